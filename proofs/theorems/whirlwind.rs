//! Statements about Whirlwind, and the run-time library of Laning and Zierler's system.

use crate::machine::whirlwind::emulator::run;
use crate::spec::laning_zierler::arithmetic::{Accumulator, ONE, load};
use crate::spec::whirlwind::in_out::{InOut, Stop};
use crate::spec::whirlwind::number::Number;
use crate::spec::whirlwind::semantics::step;
use crate::spec::whirlwind::word::{Address, State, Word};
use crate::{Numbers, Unplugged};

impl InOut for Unplugged {
    fn select(&mut self, _: Address, _: Word) -> Result<(), Stop> {
        Err(Stop::NoTape)
    }

    fn read(&mut self) -> Result<Word, Stop> {
        Err(Stop::NoTape)
    }

    fn record(&mut self, _: Word) -> Result<(), Stop> {
        Err(Stop::NoTape)
    }
}

fn any(numbers: &mut Numbers) -> State {
    let [ac, br, ar] = [(); 3].map(|()| Word(numbers.next() as u16));
    State { ac, br, ar, ..State::default() }
}

/// The fast emulator and the simple semantics leave the same state, time and stop after one order.
pub fn order(numbers: &mut Numbers) -> bool {
    let mut simple = any(numbers);
    simple.sam = numbers.next() as i8 - numbers.next() as i8;
    let word = Word(numbers.next() as u16);
    (simple.pc, simple.memory[word.address().index()]) = (Address::wrapping(1500), Word(numbers.next() as u16));
    simple.memory[1500] = word;

    let mut fast = simple.clone();
    let stop = step(&mut simple, &mut Unplugged).err();
    run(&mut fast, &mut Unplugged, 1).stop == stop && fast == simple
}

/// The routines do what LZ-3.4 says, for any normal or zero operands, whatever their working registers hold.
pub fn routine(numbers: &mut Numbers) -> bool {
    let mut state = any(numbers);
    state.pc = Address::wrapping(numbers.next() as u16);
    numbers.rows().iter().for_each(|&[address, word]| state.memory[address as usize] = Word(word as u16));
    let [sign, high, low, power, operand, good_end, bad_end] = [(); 7].map(|()| numbers.next() as usize);
    let which = numbers.next();
    let mut normal =
        |width: u32| if numbers.flag() { (numbers.next(), 0).1 } else { 1 << (width - 1) | numbers.next() };
    let (fraction, magnitude) = (normal(24) as u32, normal(30) as i64);
    let x = Number { negative: numbers.flag(), fraction, exponent: numbers.next() as i32 - 63 };
    let a = Accumulator { negative: numbers.flag(), magnitude, exponent: numbers.next() as i32 - 32768 };
    // LZ-R4 keeps a term's exponent within this.
    if x.exponent > 63 || a.exponent.abs() > 32640 {
        return true;
    }
    state.memory[sign] = Word::signed(a.negative, 0);
    (state.memory[high], state.memory[low]) = (Word((magnitude >> 15) as u16), Word(magnitude as u16 & 0o77777));
    state.memory[power] =
        Word::signed(a.exponent < 0 || a.exponent == 0 && numbers.flag(), a.exponent.unsigned_abs() as u16);
    [state.memory[operand], state.memory[operand + 1]] = x.words();

    // The machine goes first, since it has fewer paths than the definition has.
    let pause = run(&mut state, &mut Unplugged, 500);
    let (in_accumulator, in_operand) = match which {
        0 => (Some(a.plus(x)), None),
        1 => (Some(a.times(x)), None),
        2 => (None, Some(a.store())),
        3 => (Some(load(ONE).times(x)), None),
        4 => (None, Some(a.plus(Number::ZERO).store())),
        _ => (None, Some(load(ONE).times(x).plus(Number::ZERO).store())),
    };
    let word = |at: usize| state.memory[at];
    let has = |due: Accumulator| {
        (word(sign), word(power).value()) == (Word::signed(due.negative, 0), due.exponent)
            && (i64::from(word(high).0), i64::from(word(low).0)) == (due.magnitude >> 15, due.magnitude & 0o77777)
    };
    pause.stop == Some(Stop::Halt)
        && match in_operand {
            Some(Err(_)) => pause.at.index() == bad_end,
            Some(Ok(due)) => pause.at.index() == good_end && [word(operand), word(operand + 1)] == due.words(),
            None => pause.at.index() == good_end && in_accumulator.is_some_and(has),
        }
}
