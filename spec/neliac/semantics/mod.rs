//! What a BC NELIAC program does. Its variables are words of a 704's core, and its arithmetic is that machine's.
//! This file has the statements of section 2.7.

mod expression;
mod in_out;
mod words;

use super::alarm;
use super::layout::{Layout, Use};
use super::syntax::{Action, Expression, Owner, Place, Program, Relation};
use super::values;
use crate::spec::ibm704::in_out::{InOut, Stop};
use crate::spec::ibm704::word::State;
use crate::spec::run::{Cause, Ending, Limit, OWN_ORDERS};
use crate::spec::share::Finish;
use crate::spec::share::registers::Known;
use expression::{compare, signed};
use std::collections::BTreeMap;

/// The error is how the run ends.
type Going<T> = Result<T, Ending>;

fn undefined<T>(name: &'static str, clause: &'static str, message: &str) -> Going<T> {
    Err(Ending::Undefined(Cause { name, clause, message: message.into() }))
}

fn own_orders<T>(message: &str) -> Going<T> {
    undefined(OWN_ORDERS, "NEL-R19", message)
}

/// The ending, if a device has stopped the machine.
fn device<T>(result: Result<T, Stop>) -> Going<T> {
    result.map_err(alarm::machine)
}

struct Machine<'a> {
    program: &'a Program,
    layout: &'a Layout,
    state: &'a mut State,
    devices: &'a mut dyn InOut,
    indices: [u64; 6],
    /// Where each procedure goes back to, by the statement that starts it.
    returns: BTreeMap<usize, u64>,
    /// NEL-R20: the registers that MCH may use, and whether it may test each of the two overflow indicators.
    known: Known,
    indicators: [bool; 2],
    /// The word in hand.
    at: u64,
    restarts: u64,
    limit: Limit,
}

/// What the operator and the user ask of a run.
pub struct Orders<'a> {
    pub restarts: u64,
    pub limit: Limit,
    pub shown: &'a [String],
}

/// Runs on a cleared machine, whose `instructions` then count the steps.
pub fn run(program: &Program, layout: &Layout, state: &mut State, devices: &mut dyn InOut, orders: Orders) -> Finish {
    state.load(layout.words(program), layout.statements[0]);
    let (known, Orders { restarts, limit, shown }) = (Known { ac: true, mq: true, index: 7 }, orders);
    let (indices, returns, at) = Default::default();
    let mut machine = Machine {
        program,
        layout,
        state,
        devices,
        indices,
        returns,
        known,
        indicators: [true; 2],
        at,
        restarts,
        limit,
    };
    let ending = loop {
        if let Err(ending) = machine.step() {
            break ending;
        }
    };
    let memory = &machine.state.memory;
    Finish {
        explanation: alarm::explanation(program, layout, memory, &ending, machine.at),
        place: alarm::place(program, layout, machine.at),
        values: values::all(program, layout, memory, machine.indices, shown),
        ending,
    }
}

impl Machine<'_> {
    fn core(&self) -> u64 {
        self.state.memory.len() as u64
    }

    fn count(&mut self, steps: u64) -> Going<()> {
        if self.limit.is_reached(self.state.instructions) {
            return Err(Ending::StepLimit);
        }
        self.state.instructions += steps;
        Ok(())
    }

    /// A halt, after which the operator may press START.
    fn halt(&mut self, ending: Ending) -> Going<()> {
        self.restarts = self.restarts.checked_sub(1).ok_or(ending)?;
        Ok(())
    }

    /// Obeys whatever is at the instruction counter.
    fn step(&mut self) -> Going<()> {
        self.at = self.state.ic;
        let Use::Code(number) = self.layout.uses[self.at as usize] else { return self.instruction() };
        if self.state.trapping {
            return undefined("trapping", "NEL-R20", "a statement is obeyed in the trapping mode");
        }
        self.count(1)?;
        let action = &self.program.statements[number].action;
        self.state.ic = self.obey(number, action)?.unwrap_or_else(|| self.layout.statements[number + 1]);
        // NEL-R20
        match action {
            Action::Skip(_) | Action::Enter => {}
            Action::Return(_) => self.known.index &= 3,
            _ => (self.known, self.indicators) = Default::default(),
        }
        Ok(())
    }

    /// Gives where control goes, if not to the next statement.
    fn obey(&mut self, number: usize, action: &Action) -> Going<Option<u64>> {
        let labelled = |label| self.layout.address(self.program, Owner::Label(label), 0);
        match action {
            // NEL-2.7.1.1
            Action::Assign(expression, targets) => {
                let value = self.evaluate(expression)?;
                targets.iter().try_for_each(|target| self.assign(target, value))?;
            }
            Action::Switch(place) => return self.switch(place).map(Some),
            // NEL-2.7.3.1
            Action::For(index, first) => self.indices[*index] = self.evaluate(first)?.magnitude % self.core(),
            Action::Repeat { index, increment, limit, heading } => {
                return Ok(self.repeat(*index, increment, limit)?.then(|| self.layout.statements[heading + 1]));
            }
            // NEL-2.7.4.1 and NEL-R12: DO has left minus its own address in index register 4.
            Action::Enter if self.known.index & 4 == 0 => _ = self.returns.remove(&number),
            Action::Enter => _ = self.returns.insert(number, (self.core() + 1 - self.state.index[2]) % self.core()),
            Action::Return(start) => {
                let Some(&back) = self.returns.get(start) else {
                    return undefined(
                        "procedure",
                        "NEL-R12",
                        "control comes to the END of a procedure that no DO has entered",
                    );
                };
                return self.entered(back).map(Some);
            }
            // NEL-2.7.5.1
            Action::Test(left, relation, right, label) => {
                let goes_to = labelled(*label);
                return Ok(relation
                    .holds(compare(signed(self.evaluate(left)?), self.compared(right)?))
                    .then_some(goes_to));
            }
            Action::Skip(label) => return Ok(Some(labelled(*label))),
            Action::Read(unit, list) => self.read(*unit, list)?,
            Action::Print(unit, list) => self.print(*unit, list)?,
            // NEL-2.3.2
            Action::Stop => return Err(Ending::Stop),
            // The 704 obeys these: see `words.rs`.
            Action::Word(..) => {}
        }
        Ok(None)
    }

    /// NEL-R10. Says whether the body is done again.
    fn repeat(&mut self, index: usize, increment: &Expression, limit: &Expression) -> Going<bool> {
        let increment = self.operand(increment)?;
        let (next, beyond) = (
            self.indices[index] as i64 + signed(increment),
            if increment.negative { Relation::LESS } else { Relation::GREATER },
        );
        let goes_on = (0..self.core() as i64).contains(&next) && !beyond.holds(compare(next, self.compared(limit)?));
        if goes_on {
            self.indices[index] = next as u64;
        }
        Ok(goes_on)
    }

    /// NEL-2.7.2.2
    fn switch(&mut self, place: &Place) -> Going<u64> {
        let (to, from) = (self.locate(place)?, self.layout.address(self.program, place.owner, 0));
        let is_word = |address: u64| matches!(self.layout.uses[address as usize], Use::Word(_));
        if !self.program.sees_addresses && !(to.min(from)..to.max(from)).all(is_word) {
            return undefined(
                "switch",
                "NEL-2.7.2.2",
                "the subscript reaches beyond the GO TO statements of its switch",
            );
        }
        self.entered(to)
    }
}
