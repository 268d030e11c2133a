//! NEL-R13, NEL-R19 and NEL-R20: the words that a program may touch, and the statements that are one word.
//!
//! GO TO, DO and MCH are words of core, which the program may have changed. So the 704's own semantics obeys them.

use super::{Going, Machine, device, own_orders, undefined};
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::instructions::Operation::{Sxd, Tno, Tov, Tqo};
use crate::spec::ibm704::semantics;
use crate::spec::ibm704::word::Word;
use crate::spec::neliac::alarm;
use crate::spec::neliac::layout::Use;
use crate::spec::share::registers::{Access, access, operation};

impl Machine<'_> {
    /// A word that may be read may also be changed.
    pub(super) fn load(&self, address: u64) -> Going<Word> {
        match (self.layout.is_programmers(self.program, address), self.program.sees_addresses) {
            (true, _) => Ok(self.state.memory[address as usize]),
            (_, true) => own_orders("the program reads or changes a word of the translator's or the library's"),
            _ => undefined("subscript", "NEL-R19", "a subscript reaches outside all the declared variables"),
        }
    }

    /// An address that control has been sent to.
    pub(super) fn entered(&self, address: u64) -> Going<u64> {
        match self.layout.uses[address as usize] {
            Use::Code(number) if self.layout.statements[number] == address && self.program.is_entry(number) => {
                Ok(address)
            }
            Use::Code(_) | Use::WorkingSpace | Use::Library => {
                own_orders("control goes into the translator's words, where there is no label")
            }
            _ => Ok(address),
        }
    }

    pub(super) fn instruction(&mut self) -> Going<()> {
        self.count(0)?;
        let word = self.state.memory[self.at as usize];
        let operand = access(word, self.state).map(|(Access::Load(address) | Access::Store(address))| address);
        self.use_registers(word, operand)?;
        operand.map(|address| self.load(address)).transpose()?;
        match semantics::step(self.state, self.devices) {
            Err(Stop::Halt) => self.halt(alarm::halt(self.program, self.layout, self.at))?,
            other => device(other)?,
        }
        self.entered(self.state.ic).map(drop)
    }

    fn use_registers(&mut self, word: Word, operand: Option<u64>) -> Going<()> {
        let operation = operation(word);
        let indicator = [Tov, Tno, Tqo].iter().position(|&test| test == operation).map(|place| place / 2);
        // A transfer to the next word only turns the indicator off.
        let tests_unknown = indicator.is_some_and(|it| !std::mem::replace(&mut self.indicators[it], true))
            && word.address() != self.at + 1;
        let shows_unknown = operation == Sxd
            && word.tag() & !self.known.index != 0
            && operand.is_some_and(|address| !matches!(self.layout.uses[address as usize], Use::Word(_)));
        match self.known.after(word) {
            Some(known) if !tests_unknown && !shows_unknown => self.known = known,
            _ => {
                return undefined(
                    "register",
                    "NEL-R20",
                    "this instruction uses a register or an indicator that a statement has left undefined",
                );
            }
        }
        Ok(())
    }
}
