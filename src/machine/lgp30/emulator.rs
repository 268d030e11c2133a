//! The fast emulator. It calculates each wait for the drum, and `tests/differential/` holds it to
//! the same state and time as the simple semantics after every order.

use super::Pause;
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::lgp30::in_out::{CHARACTER_TIME, InOut, Stop};
use crate::spec::lgp30::orders::{BEFORE_JUMP, BEFORE_OPERAND, Order, Order::*};
use crate::spec::lgp30::word::{Address, State, Word};

const ADDRESS: i32 = 0x3ffc;

/// Runs until the machine stops or `state.orders` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    // The registers live in locals, and go back to `state` only at the end.
    let (mut counter, mut a) = (state.counter.index(), state.accumulator.0 as i32);
    let allowed = limit.saturating_sub(state.orders);
    let (mut left, mut time, mut at) = (allowed, state.time, counter);
    // Sector s passes at 9s mod 64, and the track's bits drop out of that. `phase` equals `time` mod 64. It follows
    // from the last order alone, so that no wait depends on the sum of those before it.
    let (position, mut phase) = (|address: usize| 9 * address as u64, time);
    let mut memory = &mut *state.memory;

    let stop = loop {
        if left == 0 {
            break None;
        }
        at = counter & 4095;
        let word = memory[at];
        let x = (word.0 >> 2 & 4095) as usize;
        (counter, left) = (at + 1, left - 1);
        time += position(at).wrapping_sub(phase) & 63;

        // Waits for the operand, and gives it.
        macro_rules! operand {
            ($order:expr) => {{
                let wait = position(x).wrapping_sub(position(at) + BEFORE_OPERAND) & 63;
                (time, phase) = (time + BEFORE_OPERAND + wait + $order.duration(), position(x) + $order.duration());
                memory[x].0 as i32
            }};
        }
        macro_rules! store {
            ($bits:expr) => {{
                let bits = $bits;
                memory[x] = Word(bits as u32)
            }};
        }
        macro_rules! checked {
            ($result:expr) => {{
                let overflow;
                (a, overflow) = $result;
                if overflow && !state.console.modified_board {
                    break Some(Stop::Overflow);
                } else if overflow {
                    state.overflow = true;
                }
            }};
        }

        match Order::of(word) {
            B => a = operand!(B),
            H => store!((operand!(H), a & !1).1),
            C => store!((operand!(C), std::mem::take(&mut a) & !1).1),
            Y => store!(operand!(Y) & !ADDRESS | a & ADDRESS),
            R => store!(operand!(R) & !ADDRESS | (at as i32 + 2) << 2 & ADDRESS),
            A => checked!(a.overflowing_add(operand!(A))),
            S => checked!(a.overflowing_sub(operand!(S))),
            E => a &= operand!(E),
            N => a = a.wrapping_mul(operand!(N)),
            M => a = ((i64::from(a) * i64::from(operand!(M))) >> 31) as i32 & !1,
            D => checked!(divide(a, operand!(D))),
            U => (time, phase, counter) = (time + BEFORE_JUMP, position(at) + BEFORE_JUMP, x),
            T if a < 0 || word.is_negative() && state.console.transfer_control => {
                (time, phase, counter) = (time + BEFORE_JUMP, position(at) + BEFORE_JUMP, x)
            }
            T => (time, phase) = (time + BEFORE_JUMP, position(at) + BEFORE_JUMP),
            order @ (Z | P | I) => {
                time += BEFORE_OPERAND + (position(x).wrapping_sub(time + BEFORE_OPERAND) & 63) + order.duration();
                (state.counter, state.accumulator, state.time) =
                    (Address::wrapping(counter as i64), Word(a as u32), time);
                let result = rare_order(state, devices, word);
                (counter, a, time) = (state.counter.index(), state.accumulator.0 as i32, state.time);
                (phase, memory) = (time, &mut *state.memory);
                if let Err(stop) = result {
                    break Some(stop);
                }
            }
        }
    };

    (state.counter, state.accumulator) = (Address::wrapping(counter as i64), Word(a as u32));
    (state.orders, state.time) = (state.orders + (allowed - left), time);
    Pause { stop, at: Address::wrapping(at as i64) }
}

/// The quotient, and whether it overflows.
fn divide(a: i32, m: i32) -> (i32, bool) {
    let Some(quotient) = (u64::from(a.unsigned_abs()) << 31).checked_div(m.unsigned_abs().into()) else {
        return (a, true);
    };
    let rounded = (quotient + 1) as i32 & !1;
    (if (a ^ m) < 0 { rounded.wrapping_neg() } else { rounded }, a.unsigned_abs() >= m.unsigned_abs())
}

/// Z, P and I, kept out of the main loop.
#[cold]
fn rare_order(state: &mut State, devices: &mut dyn InOut, word: Word) -> Result<(), Stop> {
    let (track, console) = (word.address().track(), state.console);
    match (Order::of(word), state.typing_until) {
        (I, _) => {
            let (codes, time) = devices.read(state.counter.plus(-1))?;
            let bits = if console.six_bit { 6 } else { 4 };
            for code in codes.into_iter().filter(|code| code.enters()) {
                state.accumulator.0 = state.accumulator.0 << bits | code.get() >> (6 - bits);
            }
            state.time += time;
        }
        (P, _) if track == 0 => {}
        (P, busy) => {
            state.time = busy.map_or(state.time, |busy| busy.max(state.time));
            state.typing_until = Some(state.time + CHARACTER_TIME);
            devices.print(Code::wrapping(track.into()))?;
        }
        (_, Some(busy)) => (state.time, state.typing_until) = (busy.max(state.time), None),
        _ => {
            let down = track & console.breakpoints & !3 != 0;
            if !console.modified_board || track < 4 && !word.is_negative() {
                return if down { Ok(()) } else { Err(Stop::Halt) };
            }
            if down || word.is_negative() && state.overflow {
                state.counter = state.counter.plus(1);
            }
            state.overflow &= !word.is_negative();
        }
    }
    Ok(())
}
