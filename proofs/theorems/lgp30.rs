//! Statements about the LGP-30, and ACT III's package.

use crate::machine::lgp30::emulator::run;
use crate::spec::act3::arithmetic::{rounded, sum, times};
use crate::spec::act3::number::Float;
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::lgp30::in_out::{InOut, Stop};
use crate::spec::lgp30::semantics::step;
use crate::spec::lgp30::word::{Address, State, Word};
use crate::{Numbers, Unplugged};

impl InOut for Unplugged {
    fn print(&mut self, _: Code) -> Result<(), Stop> {
        Err(Stop::NoTape)
    }

    fn read(&mut self, _: Address) -> Result<(Vec<Code>, u64), Stop> {
        Err(Stop::NoTape)
    }
}

fn stored(bits: u64) -> Word {
    Word(bits as u32).without_spacer()
}

/// The fast emulator and the simple semantics leave the same state, time and stop after one order.
pub fn order(numbers: &mut Numbers) -> bool {
    let mut simple = State { accumulator: Word(numbers.next() as u32), overflow: numbers.flag(), ..State::default() };
    let console = &mut simple.console;
    (console.modified_board, console.transfer_control, console.breakpoints) =
        (numbers.flag(), numbers.flag(), 4 * numbers.next() as u8);
    let [negative, code, address] = [numbers.next(), numbers.next(), numbers.next()];
    (simple.counter, simple.memory[address as usize]) = (Address::wrapping(70), stored(numbers.next()));
    simple.memory[70] = stored(negative << 31 | code << 16 | address << 2);

    let mut fast = simple.clone();
    let stop = step(&mut simple, &mut Unplugged).err();
    run(&mut fast, &mut Unplugged, 1).stop == stop && fast == simple
}

/// A start, and words.
fn loaded(numbers: &mut Numbers) -> State {
    let mut state = State { counter: Address::wrapping(numbers.next() as i64), ..State::default() };
    numbers.rows().iter().for_each(|&[address, word]| state.memory[address as usize] = stored(word));
    state
}

/// A routine of the package does what ACT-V.A.2, ACT-V.A.3 or ACT-I.B says, whatever its working cells hold.
///
/// A sum or a product is followed as far as `finish`, where it must be the definition's before rounding. `finish` is then
/// proved for every such number.
pub fn routine(numbers: &mut Numbers) -> bool {
    let mut state = loaded(numbers);
    let [left, sign, fraction, exponent, good_end, bad_end] = [(); 6].map(|()| numbers.next() as usize);
    let (which, [a, b]) = (numbers.next(), [(); 2].map(|()| stored(numbers.next() << 7 | numbers.next() << 1)));
    let in_cells = |state: &State| Float {
        negative: state.memory[sign].is_negative(),
        fraction: state.memory[fraction].value() / 2,
        exponent: state.memory[exponent].value() / 2,
    };
    let is_in_range = |x: Float| x.fraction >= 0 && (-100..100).contains(&x.exponent);
    let mut ends_at = |end: usize| {
        (state.memory[left], state.accumulator) = (a, b);
        let pause = run(&mut state, &mut Unplugged, 1000);
        (pause.stop == Some(Stop::Halt) && pause.at.index() == end).then_some((in_cells(&state), state.accumulator))
    };
    let [x, y] = [a, b].map(Float::of);
    let negated = |x: Float| Float { negative: !x.negative, ..x };
    let due = match which {
        0 => sum(x, y),
        1 => sum(x, negated(y)),
        2 => sum(y, negated(x)),
        3 => times(x, y),
        4 => sum(y, x),
        5 => times(y, x),
        _ => {
            let given = Float {
                negative: numbers.flag(),
                fraction: numbers.next() as i64,
                exponent: numbers.next() as i64 - 128,
            };
            if (1..numbers.next() as i64).contains(&given.fraction) {
                return true;
            }
            state.memory[sign] = stored(u64::from(given.negative) << 31 | u64::from(a.0) >> 1);
            [state.memory[fraction], state.memory[exponent]] =
                [given.fraction, given.exponent].map(|it| Word::wrapping(2 * it));
            let (due, pause) = (rounded(given), run(&mut state, &mut Unplugged, 1000));
            return pause.stop == Some(Stop::Halt)
                && due.map_or(pause.at.index() == bad_end, |word| {
                    pause.at.index() == good_end && state.accumulator == word
                });
        }
    };
    // The sign of a zero is lost in rounding, and so is its exponent.
    let is_alike = |x: Float| x == due || x.fraction == 0 && due.fraction == 0;
    ends_at(good_end).is_some_and(|(got, _)| is_in_range(got) && is_alike(got))
}

/// Two programs, from the same values of their variables, end with the same stop and values.
pub fn programs(numbers: &mut Numbers) -> bool {
    let mut states = [loaded(numbers), loaded(numbers)];
    let (modified_board, variables) = (numbers.flag(), numbers.rows::<3>());
    let stops = [0, 1].map(|n| {
        variables.iter().for_each(|row| states[n].memory[row[n] as usize] = stored(row[2]));
        states[n].console.modified_board = modified_board;
        run(&mut states[n], &mut Unplugged, 1000).stop
    });
    let [a, b] = &states;
    stops[0].is_some()
        && (stops[0], a.overflow) == (stops[1], b.overflow)
        && variables.iter().all(|row| a.memory[row[0] as usize] == b.memory[row[1] as usize])
}
