//! Where the programmer's own instructions meet the translator's: ABC-R6, ABC-R10 and ABC-A5.1.

use super::operations::Operand;
use super::{Break, Machine, undefined};
use crate::spec::abc::catalogue::{Class, Entry};
use crate::spec::abc::layout::Owner;
use crate::spec::abc::syntax::{Argument, Call, Subscript};
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::semantics;
use crate::spec::ibm704::word::{Accumulator, Word};
use crate::spec::run::{Ending, OWN_ORDERS};
use crate::spec::sap::symbols::Symbol;
use crate::spec::share::registers::{Access, access};

const CLA: u64 = 0o0500 << 24;
const CLS: u64 = 0o0502 << 24;

pub(super) fn own_orders<T>(what: &str) -> Result<T, Break> {
    undefined(OWN_ORDERS, "ABC-R10", what)
}

impl Machine<'_> {
    fn is_translators(&self, address: u64) -> bool {
        matches!(self.layout.owners[address as usize], Owner::Statement(_) | Owner::WorkingSpace | Owner::Library)
    }

    pub(super) fn load(&self, address: u64) -> Result<Word, Break> {
        if self.is_translators(address) && !self.lent[address as usize] {
            return own_orders("the program reads a word of the translator's or the library's");
        }
        Ok(self.state.memory[address as usize])
    }

    pub(super) fn store(&mut self, address: u64, word: Word) -> Result<(), Break> {
        if self.is_translators(address) {
            return own_orders("the program changes a word of the translator's or the library's");
        }
        self.state.memory[address as usize] = word;
        Ok(())
    }

    /// One instruction of the programmer's own.
    pub(super) fn instruction(&mut self) -> Result<(), Break> {
        if self.is_translators(self.state.ic) {
            return own_orders("control goes into the working space or the library");
        }
        self.at = self.state.ic;
        let word = self.state.memory[self.at as usize];
        let Some(known) = self.known.after(word) else {
            return undefined(
                "register",
                "ABC-R6",
                "this instruction uses a register that an ABC statement has left undefined",
            );
        };
        self.known = known;
        match access(word, self.state) {
            Some(Access::Store(address)) => self.store(address, self.state.memory[address as usize])?,
            Some(Access::Load(address)) => _ = self.load(address)?,
            None => {}
        }
        match semantics::step(self.state, self.devices) {
            Err(Stop::Halt) => self.halt(Ending::Stop),
            other => Ok(other?),
        }
    }

    /// Calls a routine of the programmer's from the word `from`, and gives what it leaves in the accumulator.
    pub(super) fn external(&mut self, name: Symbol, from: u64) -> Result<Option<Accumulator>, Break> {
        self.call(self.layout.address(name), from)?;
        self.known.index &= 3;
        Ok(self.known.ac.then_some(self.state.ac))
    }

    /// ABC-A5.1: each argument is an instruction that brings it, with the first just before the TSX.
    pub(super) fn external_operation(
        &mut self,
        name: Symbol,
        call: &Call,
        operands: &[Operand],
    ) -> Result<Option<Accumulator>, Break> {
        let Owner::Statement(index) = self.layout.owners[self.at as usize] else { return Ok(None) };
        let (register, tsx) =
            (self.program.statements[index].registers.first().copied(), self.at + operands.len() as u64);
        for (n, (argument, &operand)) in call.arguments.iter().zip(operands).enumerate() {
            let (negative, address, tag) = match (argument, operand) {
                (Argument::Place(_, place), Operand::Place(negative, address)) => match (place.subscript, register) {
                    (Subscript::Sap(tag, _), _) => (negative, address, tag),
                    (Subscript::Variable(subscript), Some(tag)) => {
                        self.state.index[tag.ilog2() as usize] =
                            self.counted(self.load(self.layout.address(subscript))?);
                        self.known.index |= tag;
                        (negative, address, tag)
                    }
                    _ => (negative, address, 0),
                },
                (Argument::Value(_, Some(cell)), Operand::Value(word)) => {
                    (false, self.lend(self.layout.address(Symbol::of(&self.program.working_space())) + cell, word), 0)
                }
                _ => continue,
            };
            let unindexed = self.wrapped((address + self.state.tagged(Word(tag << 15))) as i64);
            self.lend(tsx - 1 - n as u64, Word(if negative { CLS } else { CLA } | tag << 15 | unindexed));
        }
        let first = self.value(operands[0])?;
        self.leave(Some(Accumulator::of(first)));
        self.external(name, tsx)
    }

    fn lend(&mut self, address: u64, word: Word) -> u64 {
        let address = self.wrapped(address as i64);
        (self.state.memory[address as usize], self.lent[address as usize]) = (word, true);
        address
    }

    /// A SAP card has called a routine of the library.
    pub(super) fn library_call(&mut self, entry: &'static Entry) -> Result<(), Break> {
        if self.known.index & 4 == 0 || entry.class == Class::Function && !self.known.ac {
            return undefined("register", "ABC-A5.1", "a routine is entered without its link or its argument");
        }
        self.count(1)?;
        let (link, takes_word) = (self.state.index[2], entry.class == Class::Sap);
        self.at = self.wrapped(i64::from(takes_word) - link as i64);
        let mut operands = Vec::new();
        match entry.class {
            Class::Function => operands.push(Operand::Value(self.state.ac.word())),
            Class::Sap => operands.push(Operand::Value(self.load(self.at)?)),
            Class::InOut(_) => return undefined("argument", "ABC-A5.1", "only an ABC statement can call this routine"),
            Class::Term | Class::Alone => {
                let before = (1..self.state.memory.len()).map(|n| self.load(self.wrapped(self.at as i64 - n as i64)));
                let brings = |word: &Word| {
                    [CLA, CLS].contains(&(word.0 >> 24 << 24)) && word.tag() & !(self.known.index & 3) == 0
                };
                let place = |word: Word| {
                    Operand::Place(word.0 >= CLS, self.wrapped(word.address() as i64 - self.state.tagged(word) as i64))
                };
                operands.extend(before.map_while(|word| word.ok().filter(brings)).map(place));
            }
        }
        let result = self.routine(entry, &operands)?;
        self.leave(result);
        self.link(self.wrapped(self.at as i64 + 1), self.at);
        Ok(())
    }
}
