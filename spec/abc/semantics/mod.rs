//! What an ABC program does. Its variables are words of a 704's core, its arithmetic is that machine's, and its SAP
//! cards are obeyed by that machine's simple semantics. This file is the sequencing of ABC-3.8.

mod binary;
mod formula;
pub mod functions;
mod input;
mod operations;
mod output;
pub mod processes;
mod sap_cards;
pub mod wide;

use super::alarm;
use super::catalogue::Entry;
use super::layout::{Layout, Owner};
use super::syntax::{Action, Loop, Program, Test};
use crate::spec::ibm704::in_out::{InOut, Stop};
use crate::spec::ibm704::word::{State, Word};
use crate::spec::run::{Cause, Ending, Limit};
use crate::spec::sap::symbols::Symbol;
use crate::spec::share::Finish;
use crate::spec::share::registers::Known;
use std::collections::BTreeMap;

/// ABC-R8: calls that have not returned.
const DEEPEST: usize = 100;

/// Why the next thing in order is not done.
enum Break {
    End(Ending),
    /// Control has come back from the call at this depth.
    Return(usize),
    /// The statement that made the call at this depth is begun afresh.
    Again(usize),
}

impl From<Stop> for Break {
    fn from(stop: Stop) -> Break {
        Break::End(stop.ending(""))
    }
}

fn undefined<T>(name: &'static str, clause: &'static str, message: &str) -> Result<T, Break> {
    Err(Break::End(Ending::Undefined(Cause { name, clause, message: message.into() })))
}

struct Machine<'a> {
    program: &'a Program,
    layout: &'a Layout,
    state: &'a mut State,
    devices: &'a mut dyn InOut,
    /// ABC-R6
    known: Known,
    /// The statement or card in hand.
    at: u64,
    /// Each call that has not returned: who made it, and where it comes back to.
    calls: Vec<(u64, u64)>,
    /// Index register 4 as each section was entered.
    sections: BTreeMap<Symbol, u64>,
    entries: BTreeMap<u64, &'static Entry>,
    /// The translator's words that an external operation may read.
    lent: Vec<bool>,
    /// How often each mathematical process has begun.
    begun: BTreeMap<&'static str, u64>,
    /// OUTPUT is working out an item.
    printing: bool,
    random: Option<u64>,
    restarts: u64,
    limit: Limit,
}

/// Runs on a cleared machine, whose `instructions` then count the steps.
pub fn run(
    program: &Program,
    layout: &Layout,
    state: &mut State,
    devices: &mut dyn InOut,
    restarts: u64,
    limit: Limit,
) -> Finish {
    state.load(layout.assembly.words.iter().copied(), layout.assembly.start);
    let entries = program.routines.values().map(|&entry| (layout.address(Symbol::of(entry.name)), entry)).collect();
    let (known, lent) = (Known { ac: true, mq: true, index: 3 }, vec![false; state.memory.len()]);
    let (at, calls, sections, begun, printing, random) = Default::default();
    let mut machine = Machine {
        program,
        layout,
        state,
        devices,
        known,
        at,
        calls,
        sections,
        entries,
        lent,
        begun,
        printing,
        random,
        restarts,
        limit,
    };
    let ending = loop {
        if let Err(Break::End(ending)) = machine.step() {
            break ending;
        }
    };
    alarm::finish(program, layout, &machine.state.memory, ending, machine.at)
}

impl Machine<'_> {
    fn wrapped(&self, address: i64) -> u64 {
        address.rem_euclid(self.state.memory.len() as i64) as u64
    }

    fn count(&mut self, steps: u64) -> Result<(), Break> {
        if self.limit.is_reached(self.state.instructions) {
            return Err(Break::End(Ending::StepLimit));
        }
        self.state.instructions += steps;
        Ok(())
    }

    /// A halt, after which the operator may press START.
    fn halt(&mut self, ending: Ending) -> Result<(), Break> {
        self.restarts = self.restarts.checked_sub(1).ok_or(Break::End(ending))?;
        Ok(())
    }

    fn stop<T>(&self, number: u64) -> Result<T, Break> {
        Err(Break::End(alarm::stop(number)))
    }

    /// Obeys whatever is at the instruction counter.
    fn step(&mut self) -> Result<(), Break> {
        let (here, depth) = (self.state.ic, self.calls.len());
        if let Some(depth) = self.calls.iter().rposition(|&(_, back)| back == here) {
            return Err(Break::Return(depth));
        }
        self.count(0)?;
        let result = match self.layout.owners[here as usize] {
            Owner::Statement(index) => self.enter(index),
            Owner::Library if self.entries.contains_key(&here) => self.library_call(self.entries[&here]),
            _ => self.instruction(),
        };
        match result {
            Err(Break::Again(made_at)) if made_at == depth => Ok(()),
            other => other,
        }
    }

    /// Does what `TSX target,4` would at the word `from`, and goes on until control comes back.
    fn call(&mut self, target: u64, from: u64) -> Result<(), Break> {
        let (caller, depth) = (self.at, self.calls.len());
        if depth == DEEPEST {
            return undefined("depth", "ABC-R8", "100 calls have been made that have not returned");
        }
        self.calls.push((caller, self.wrapped(from as i64 + 1)));
        self.link(target, from);
        let ended = std::iter::repeat_with(|| self.step()).find_map(Result::err);
        self.calls.truncate(depth);
        match ended {
            Some(Break::Return(made_at)) if made_at == depth => self.at = caller,
            other => other.map_or(Ok(()), Err)?,
        }
        Ok(())
    }

    fn link(&mut self, target: u64, from: u64) {
        (self.state.ic, self.state.index[2]) = (target, self.wrapped(-(from as i64)));
        self.known.index |= 4;
    }

    /// Control has come to a statement's first word, or back to its second from a section.
    fn enter(&mut self, index: usize) -> Result<(), Break> {
        let (statement, words) = (&self.program.statements[index], self.layout.statements[index].clone());
        let (first, next) = (self.wrapped(words.start as i64), self.wrapped(words.end as i64));
        let resumes =
            matches!(statement.action, Action::Do(..)) && self.state.ic == self.wrapped(words.start as i64 + 1);
        if self.state.ic != first && !resumes {
            return sap_cards::own_orders("control goes into the middle of a statement");
        }
        if let Some(depth) = self.calls.iter().position(|&(caller, _)| caller == first).filter(|_| !resumes) {
            return Err(Break::Again(depth));
        }
        self.at = first;
        if self.state.trapping {
            return undefined("trapping", "ABC-R10", "an ABC statement is obeyed in the trapping mode");
        }
        self.count(1)?;

        // ABC-3.2.3
        self.known.index &= !statement.registers.iter().sum::<u64>();
        let goes_to = match &statement.action {
            Action::Do(section, repeat) => self.repeat(repeat.as_deref(), resumes)?.then(|| {
                self.link(self.layout.address(*section), first);
                self.state.ic
            }),
            action => self.obey(action)?,
        };
        self.known.index &= !statement.registers.iter().sum::<u64>();
        self.state.ic = goes_to.unwrap_or(next);
        Ok(())
    }

    /// ABC-3.73.2 and ABC-3.73.3. Says whether the section is to be done.
    fn repeat(&mut self, repeat: Option<&Loop>, resumes: bool) -> Result<bool, Break> {
        let Some(Loop { variable, first, next, remaining }) = repeat else { return Ok(!resumes) };
        if resumes && self.evaluate(remaining)?.magnitude == 0 {
            self.leave(None);
            return Ok(false);
        }
        self.assign(variable, if resumes { next } else { first })?;
        Ok(true)
    }

    /// Gives where control goes, if not to the next card.
    fn obey(&mut self, action: &Action) -> Result<Option<u64>, Break> {
        match action {
            Action::Nothing | Action::Do(..) => {}
            Action::Assign(place, expression) => self.assign(place, expression)?,
            Action::Call(call) => {
                let result = self.operation(call)?;
                self.leave(result);
            }
            Action::Input(call, places) => self.input(call, places)?,
            Action::Output(call, items) => self.output(call, items)?,
            // ABC-3.71 and ABC-3.72
            Action::GoTo(label) => return Ok(Some(self.layout.address(*label))),
            Action::If(test, wanted, label) => {
                return Ok((self.test(test)? == *wanted).then(|| self.layout.address(*label)));
            }
            Action::Branch(choice, labels) => {
                let choice = self.evaluate(choice)?;
                self.leave(None);
                self.known.index &= 3;
                return Ok(labels
                    .get(choice.magnitude.saturating_sub(1) as usize)
                    .map(|label| self.layout.address(*label)));
            }
            Action::Light(light, on) => {
                self.state.lights = self.state.lights & !(1 << (light - 1)) | u8::from(*on) << (light - 1)
            }
            Action::LightsOff => self.state.lights = 0,
            // ABC-3.73.1
            Action::Section(name) if self.known.index & 4 != 0 => _ = self.sections.insert(*name, self.state.index[2]),
            Action::Section(name) => _ = self.sections.remove(name),
            Action::EndOfSection(name) => {
                let Some(link) = self.sections.remove(name) else {
                    return undefined(
                        "section",
                        "ABC-3.73.1",
                        "control comes to the end of a section that no DO has entered",
                    );
                };
                self.known.index &= 3;
                return Ok(Some(self.wrapped(1 - link as i64)));
            }
            // ABC-3.74
            Action::Pause(_) => self.halt(Ending::Stop)?,
            Action::Stop => return Err(Break::End(Ending::Stop)),
            Action::Tape(operation, unit) => self.devices.control(*operation, 0o200 + unit)?,
        }
        Ok(None)
    }

    fn test(&mut self, test: &Test) -> Result<bool, Break> {
        if let Test::Positive(Some(value)) | Test::Zero(Some(value)) = test {
            let value = self.evaluate(value)?;
            self.leave(Some(value));
        }
        let state = &mut *self.state;
        Ok(match test {
            Test::Positive(_) | Test::Zero(_) if !self.known.ac => {
                return undefined("it", "ABC-R6", "IT is tested, and nothing has just been computed");
            }
            Test::Positive(_) => !state.ac.negative,
            Test::Zero(_) => state.ac.magnitude == 0,
            Test::Overflow => std::mem::take(&mut state.ac_overflow),
            Test::QuotientOverflow => std::mem::take(&mut state.mq_overflow),
            Test::DivideCheck => std::mem::take(&mut state.divide_check),
            Test::Light(light) => {
                let was_on = state.lights >> (light - 1) & 1 == 1;
                state.lights &= !(1 << (light - 1));
                was_on
            }
            Test::Switch(switch) => state.switches >> (switch - 1) & 1 == 1,
        })
    }

    /// ABC-A3.2: a subscript or a count goes through an index register, which has no sign and is as wide as an address.
    fn counted(&self, word: Word) -> u64 {
        word.magnitude() % self.state.memory.len() as u64
    }
}
