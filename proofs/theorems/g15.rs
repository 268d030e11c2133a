//! A statement about the G-15.

use crate::machine::g15::emulator::run;
use crate::spec::g15::in_out::{InOut, Stop};
use crate::spec::g15::semantics::step;
use crate::spec::g15::word::{State, Word};
use crate::{Numbers, Unplugged};

impl InOut for Unplugged {
    fn command(&mut self, _: &mut State, _: usize) {}

    fn act(&mut self, _: &mut State) -> Result<(), Stop> {
        Err(Stop::NoTape)
    }
}

/// The fast emulator and the simple semantics leave the same state, time and stop after one command.
pub fn command(numbers: &mut Numbers) -> bool {
    let mut simple = State { ip: numbers.flag(), overflow: numbers.flag(), next: numbers.next(), ..State::cleared() };
    numbers.rows().iter().for_each(|&[line, at, word]| simple.lines[line as usize][at as usize] = Word(word as u32));

    let mut fast = simple.clone();
    let stop = step(&mut simple, &mut Unplugged).err();
    run(&mut fast, &mut Unplugged, 1) == stop && fast == simple
}
