//! The fast emulator. It calculates each wait for the drum, and `tests/differential/` holds it to
//! the same state and time as the simple semantics after every order.

use super::Pause;
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::lgp30::in_out::{CHARACTER_TIME, InOut, Stop};
use crate::spec::lgp30::orders::{BEFORE_JUMP, BEFORE_OPERAND, Order, Order::*};
use crate::spec::lgp30::word::{Address, State, Word};

const ADDRESS: u32 = 0x3ffc;

/// Runs until the machine stops or `state.orders` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    // The registers live in locals, and go back to `state` only at the end.
    let (mut counter, mut a) = (state.counter.index(), state.accumulator.0 as i32);
    let (mut orders, mut time, mut at) = (state.orders, state.time, counter);
    // Sector s passes at 9s mod 64, and the track's bits drop out of that.
    let passage = |address: usize, time: u64| time + ((9 * address as u64).wrapping_sub(time) & 63);

    let stop = loop {
        if orders >= limit {
            break None;
        }
        at = counter & 4095;
        let word = state.memory[at];
        let (order, x) = (Order::of(word), (word.0 >> 2 & 4095) as usize);
        let m = state.memory[x].0 as i32;
        counter = (at + 1) & 4095;
        orders += 1;
        time = passage(at, time);
        if let U | T = order {
            time += BEFORE_JUMP;
            if order == U || a < 0 || word.is_negative() && state.console.transfer_control {
                counter = x;
            }
            continue;
        }
        time = passage(x, time + BEFORE_OPERAND) + order.duration();

        let mut overflow = false;
        match order {
            B => a = m,
            H => state.memory[x] = Word(a as u32 & !1),
            C => state.memory[x] = Word(std::mem::take(&mut a) as u32 & !1),
            Y => state.memory[x] = Word(m as u32 & !ADDRESS | a as u32 & ADDRESS),
            R => state.memory[x] = Word(m as u32 & !ADDRESS | (at as u32 + 2) << 2 & ADDRESS),
            A => (a, overflow) = a.overflowing_add(m),
            S => (a, overflow) = a.overflowing_sub(m),
            E => a &= m,
            N => a = a.wrapping_mul(m),
            M => a = ((i64::from(a) * i64::from(m)) >> 31) as i32 & !1,
            D => {
                overflow = a.unsigned_abs() >= m.unsigned_abs();
                if let Some(quotient) = (u64::from(a.unsigned_abs()) << 31).checked_div(m.unsigned_abs().into()) {
                    let rounded = (quotient + 1) as i32 & !1;
                    a = if (a ^ m) < 0 { rounded.wrapping_neg() } else { rounded };
                }
            }
            _ => {
                (state.counter, state.accumulator, state.time) =
                    (Address::wrapping(counter as i64), Word(a as u32), time);
                let result = rare_order(state, devices, word);
                (counter, a, time) = (state.counter.index(), state.accumulator.0 as i32, state.time);
                if let Err(stop) = result {
                    break Some(stop);
                }
            }
        }
        if overflow {
            if !state.console.modified_board {
                break Some(Stop::Overflow);
            }
            state.overflow = true;
        }
    };

    (state.counter, state.accumulator) = (Address::wrapping(counter as i64), Word(a as u32));
    (state.orders, state.time) = (orders, time);
    Pause { stop, at: Address::wrapping(at as i64) }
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
