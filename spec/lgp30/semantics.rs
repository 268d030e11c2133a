//! What one order does. Every result is worked out exactly, then cut to the word.

use super::flexowriter::Code;
use super::in_out::{CHARACTER_TIME, InOut, Stop};
use super::orders::{BEFORE_JUMP, BEFORE_OPERAND, Order, Order::*};
use super::word::{Address, SECTORS, State, Word};

const ONE: i64 = 1 << 31;

/// LGP-2.1: waits for the order at the counter, advances the counter, and does the order.
pub fn step(state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    let at = state.counter;
    let word = state.memory[at.index()];
    let (order, x, a) = (Order::of(word), word.address(), state.accumulator);
    let m = state.memory[x.index()];
    state.counter = at.plus(1);
    state.orders += 1;

    // LGP-4.2
    let read = next_passage(at, state.time);
    state.time = match order {
        U | T => read + BEFORE_JUMP,
        _ => next_passage(x, read + BEFORE_OPERAND) + order.duration(),
    };

    match order {
        // LGP-2.2
        B => state.accumulator = m,
        H => state.memory[x.index()] = a.without_spacer(),
        C => (state.memory[x.index()], state.accumulator) = (a.without_spacer(), Word::ZERO),
        // LGP-2.3
        Y => state.memory[x.index()] = m.with_address(a.address()),
        R => state.memory[x.index()] = m.with_address(at.plus(2)),
        // LGP-2.4
        U => state.counter = x,
        T if a.is_negative() || word.is_negative() && state.console.transfer_control => state.counter = x,
        T => {}
        Z => stop(state, word)?,
        // LGP-3.1
        A | S | M | N | D | E => {
            let (result, overflow) = arithmetic(order, a, m);
            state.accumulator = result;
            state.overflow |= overflow && state.console.modified_board;
            if overflow && !state.console.modified_board {
                return Err(Stop::Overflow);
            }
        }
        // LGP-5.2. Track 0 starts the reader.
        P if x.track() == 0 => {}
        P => {
            state.time = state.time.max(state.typing_until.unwrap_or(0));
            state.typing_until = Some(state.time + CHARACTER_TIME);
            devices.print(Code::wrapping(x.track().into()))?;
        }
        // LGP-5.3
        I => {
            let (codes, time) = devices.read(at)?;
            state.time += time;
            state.accumulator = shifted_in(a, &codes, state.console.six_bit);
        }
    }
    Ok(())
}

/// The first word time, from `time` on, in which an address passes the heads.
fn next_passage(address: Address, time: u64) -> u64 {
    (time..).find(|time| time % SECTORS == address.position()).unwrap_or(time)
}

/// LGP-2.5, LGP-2.6 and LGP-5.2
fn stop(state: &mut State, word: Word) -> Result<(), Stop> {
    let asked = word.address().track() & (4 + 8 + 16 + 32);
    let switch_is_down = asked & state.console.breakpoints != 0;
    if let Some(typed) = state.typing_until.take() {
        state.time = state.time.max(typed);
    } else if state.console.modified_board && (word.is_negative() || asked != 0) {
        let overflowed = word.is_negative() && std::mem::take(&mut state.overflow);
        state.counter = state.counter.plus((overflowed || switch_is_down).into());
    } else if !switch_is_down {
        return Err(Stop::Halt);
    }
    Ok(())
}

/// LGP-3.1 to LGP-3.4: the result of A, S, M, N, D or E, and whether it overflows.
pub fn arithmetic(order: Order, accumulator: Word, operand: Word) -> (Word, bool) {
    let (a, m) = (accumulator.value(), operand.value());
    let fitted = |exact: i64| (Word::wrapping(exact), !(-ONE..ONE).contains(&exact));
    match order {
        A => fitted(a + m),
        S => fitted(a - m),
        M => (Word::wrapping((a * m).div_euclid(ONE)).without_spacer(), false),
        N => (Word::wrapping(a * m), false),
        D if m == 0 => (accumulator, true),
        D => {
            let rounded = (a.abs() * ONE / m.abs() + 1) / 2 * 2;
            (Word::wrapping(rounded * a.signum() * m.signum()), a.abs() >= m.abs())
        }
        _ => (Word(accumulator.0 & operand.0), false),
    }
}

/// LGP-5.3
pub fn shifted_in(accumulator: Word, codes: &[Code], six_bit: bool) -> Word {
    let shift = |a: u32, code: &Code| if six_bit { a << 6 | code.get() } else { a << 4 | code.nibble() };
    Word(codes.iter().filter(|code| code.enters()).fold(accumulator.0, shift))
}
