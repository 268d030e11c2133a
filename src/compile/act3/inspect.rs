//! Reads the ending and the variables out of a machine that has run a compiled program.

use super::{Compiled, symbol};
use crate::machine::lgp30::Pause;
use crate::spec::act3::alarm::{Alarm, Finish};
use crate::spec::act3::syntax::{Datum, Program};
use crate::spec::act3::values;
use crate::spec::fault::Span;
use crate::spec::lgp30::in_out::Stop;
use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::word::{Address, State, Word};
use crate::spec::run::Ending;
use std::ops::Range;

/// Whether the next order is a transfer to itself, as a switch is until it is set.
pub fn is_stuck(state: &State) -> bool {
    state.memory[state.counter.index()] == Order::U.word(state.counter)
}

impl Compiled {
    fn address(&self, name: &str) -> Option<Address> {
        self.assembly.symbols.get(name).map(|&at| Address::wrapping(at))
    }

    /// Of a variable's word. One that no order mentions has none.
    pub fn place(&self, variable: usize, back: i64) -> Option<Address> {
        self.address(&symbol(variable)).map(|at| at.plus(-back))
    }

    /// What the I order at an address reads.
    pub fn datum(&self, at: Address) -> Datum {
        let kinds = [Datum::Fraction, Datum::Exponent, Datum::Integer, Datum::Alphabetic];
        let reads = |datum: &Datum| self.address(&format!("datum.{datum:?}").to_lowercase()) == Some(at);
        kinds.into_iter().find(reads).unwrap_or(Datum::Hexadecimal)
    }

    fn error(&self, at: Address) -> Option<Alarm> {
        Alarm::OF_THE_PACKAGE
            .into_iter()
            .find(|alarm| self.address(&format!("error.{}", alarm.cause().name)) == Some(at))
    }

    /// Whether pressing START would let the program go on.
    pub fn can_restart(&self, pause: Pause) -> bool {
        pause.stop == Some(Stop::Halt) && self.error(pause.at).is_none() && self.addresses.last() != Some(&pause.at)
    }

    /// The orders of each operation, with the place of its statement.
    pub fn statements(&self, program: &Program) -> impl Iterator<Item = (Range<u64>, Span)> {
        let words = self.addresses.windows(2).map(|pair| pair[0].index() as u64..pair[1].index() as u64);
        words.zip(program.operations.iter().map(|operation| operation.statement.clone()))
    }

    pub fn finish(&self, program: &Program, state: &State, pause: Pause) -> Finish {
        let caller = || self.address("exit").map(|exit| state.memory[exit.index()].address().plus(-1));
        let (ending, at) = match (pause.stop, self.error(pause.at)) {
            (None, _) => (Ending::StepLimit, is_stuck(state).then_some(state.counter)),
            (Some(Stop::Overflow), _) => (Ending::Alarm(Alarm::Overflow.cause()), Some(pause.at)),
            (Some(Stop::Halt), Some(alarm)) => (Ending::Alarm(alarm.cause()), caller()),
            (Some(stop), _) => (stop.ending(pause.at), Some(pause.at).filter(|_| stop == Stop::Halt)),
        };
        let operation = at.and_then(|at| self.addresses.partition_point(|&start| start <= at).checked_sub(1));
        let word_of = |variable, back| self.place(variable, back).map_or(Word::ZERO, |at| state.memory[at.index()]);
        let is_cut_off = pause.stop.is_none() && at.is_none();
        Finish { ending: Ok(ending), operation, is_cut_off, values: values::all(program, word_of) }
    }
}
