//! Statements about the 704.

use crate::machine::ibm704::emulator::run;
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::Operation;
use crate::spec::ibm704::semantics::step;
use crate::spec::ibm704::word::{Accumulator, State, Word};
use crate::{Numbers, Unplugged};

impl InOut for Unplugged {
    fn control(&mut self, _: Operation, _: u64) -> Result<(), Stop> {
        Err(Stop::NoRecord)
    }

    fn copy(&mut self, _: Word) -> Result<Copied, Stop> {
        Err(Stop::NoRecord)
    }

    fn sense(&mut self, _: Operation, _: u64) -> Result<bool, Stop> {
        Err(Stop::NoRecord)
    }
}

/// A machine with any registers and indicators.
fn any(numbers: &mut Numbers) -> State {
    let mut state = State::cleared(numbers.next() as usize);
    (state.ac, state.mq) = (Accumulator { negative: numbers.flag(), magnitude: numbers.next() }, Word(numbers.next()));
    state.index = [numbers.next(), numbers.next(), numbers.next()];
    [state.ac_overflow, state.mq_overflow, state.divide_check] = [numbers.flag(), numbers.flag(), numbers.flag()];
    state
}

/// The fast emulator and the simple semantics leave the same state, cycles and stop after one instruction.
pub fn instruction(numbers: &mut Numbers) -> bool {
    let mut simple = any(numbers);
    (simple.trapping, simple.lights, simple.switches) = (numbers.flag(), numbers.next() as u8, numbers.next() as u8);
    let [code, decrement, tag, address] = [numbers.next(), numbers.next(), numbers.next(), numbers.next()];
    (simple.ic, simple.memory[0]) = (1000, Word(numbers.next()));
    simple.memory[address as usize] = Word(numbers.next());
    simple.memory[1000] = Word(code << 24 | decrement << 18 | tag << 15 | address);

    let mut fast = simple.clone();
    let pause = run(&mut fast, &mut Unplugged, 1);
    let stop = step(&mut simple, &mut Unplugged).err();
    (pause.stop, pause.at) == (stop, 1000) && fast == simple
}

/// Two programs, from the same values of their variables, end with the same stop, indicators and values.
pub fn programs(numbers: &mut Numbers) -> bool {
    let first = any(numbers);
    let mut states = [first.clone(), first];
    for state in &mut states {
        state.ic = numbers.next();
        numbers.rows().iter().for_each(|&[address, word]| state.memory[address as usize] = Word(word));
    }
    let variables = numbers.rows::<3>();
    let stops = [0, 1].map(|n| {
        variables.iter().for_each(|row| states[n].memory[row[n] as usize] = Word(row[2]));
        run(&mut states[n], &mut Unplugged, 1000).stop
    });
    let [a, b] = &states;
    stops[0].is_some()
        && stops[0] == stops[1]
        && (a.ac_overflow, a.mq_overflow, a.divide_check) == (b.ac_overflow, b.mq_overflow, b.divide_check)
        && variables.iter().all(|row| a.memory[row[0] as usize] == b.memory[row[1] as usize])
}
