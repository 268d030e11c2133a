//! The fast emulator. It works on bit patterns where the simple semantics works on values, and
//! `tests/differential/` holds the two to the same state and time after every order.

use super::Pause;
use crate::spec::whirlwind::in_out::{InOut, RESET_FLIP_FLOPS, Stop};
use crate::spec::whirlwind::orders::{HOLD, ORDERS};
use crate::spec::whirlwind::word::{Address, FLIP_FLOPS, REGISTERS, State, TEST_STORAGE, Word};

const ADDRESS: u16 = REGISTERS as u16 - 1;
const SIGN: u16 = 0o100000;

/// For each of the 32 codes, its time and its time for each place shifted.
const TIMES: [(u64, u64); 32] = {
    let mut times = [(0, 0); 32];
    let mut n = 0;
    while n < ORDERS.len() {
        times[ORDERS[n].code as usize] = (ORDERS[n].time, ORDERS[n].time_per_place);
        n += 1;
    }
    times
};

/// Runs until the machine stops or `state.orders` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    // The registers live in locals, and go back to `state` only at the end.
    let (mut pc, mut ac, mut br, mut ar) = (state.pc.get(), state.ac.0, state.br.0, state.ar.0);
    // SAM as the word that `ca` adds.
    let mut sam = Word::signed(state.sam < 0, state.sam.unsigned_abs().into()).0;
    let (mut orders, mut time, mut at) = (state.orders, state.time, pc);

    let stop = 'run: loop {
        if orders >= limit {
            break None;
        }
        at = pc;
        let word = state.memory[usize::from(pc & ADDRESS)].0;
        let (code, x) = (word >> 11, word & ADDRESS);
        let m = state.memory[usize::from(x)].0;
        let (order_time, place_time) = TIMES[usize::from(code)];
        pc = (pc + 1) & ADDRESS;
        orders += 1;
        time += order_time;

        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(stop) => break 'run Some(stop),
                }
            };
        }

        match code {
            0o20 => (ac, br, ar, sam) = (attempt!(add(sam, m)), 0, m, 0),
            0o21 => (ac, br, ar, sam) = (attempt!(add(sam, !m)), 0, m, 0),
            0o24 => (ac, br, ar, sam) = (attempt!(add(sam, size(m))), 0, size(m), 0),
            0o22 => (ac, ar, sam) = (attempt!(add(ac, m)), m, 0),
            0o23 => (ac, ar, sam) = (attempt!(add(ac, !m)), m, 0),
            0o27 => (ac, br, ar, sam) = (end_around(size(ac), !size(m)), ac, size(m), 0),
            0o25 => {
                (ac, sam) = match add(ac, m) {
                    Ok(sum) => (sum, 0),
                    Err(_) => (end_around(ac, m) ^ SIGN, 1 ^ signs(m)),
                };
                ar = m;
            }
            0o26 | 0o14 => {
                (ac, ar, sam) = (attempt!(add(m, if code == 0o26 { 1 } else { br })), m, 0);
                store(state, x, ac);
            }
            0o10 => store(state, x, ac),
            0o11 => store(state, x, m & !ADDRESS | ac & ADDRESS),
            0o12 => store(state, x, m & !ADDRESS | ar & ADDRESS),
            0o15 => {
                store(state, x, ac);
                (ac, ar) = (m, m);
            }
            0o16 => (ar, pc) = (pc, if ac & SIGN != 0 { x } else { pc }),
            0o17 => (ar, pc) = (pc, x),
            0o30 => {
                let product = u32::from(size(ac)) * u32::from(size(m));
                (ac, br, ar, sam) = (((product + (1 << 14)) >> 15) as u16 ^ signs(ac ^ m), 0, size(m), 0);
            }
            0o31 => {
                let product = (u32::from(size(ac)) * u32::from(size(m))) << 1;
                (ac, br, ar, sam) = ((product >> 16) as u16 ^ signs(ac ^ m), product as u16, size(m), 0);
            }
            0o32 => {
                if size(ac) > size(m) {
                    break Some(Stop::Divide);
                }
                let dividend = (u32::from(size(ac)) << 16).saturating_sub(1);
                (ac, br, ar, sam) = (signs(ac ^ m), (dividend / u32::from(size(m).max(1))) as u16, size(m), 0);
            }
            0o33 | 0o34 => {
                time += place_time * u64::from(x & 31);
                let both = join(size(ac), br);
                let mut both = if code == 0o33 { (both << (x & 31)) & 0x7fff_ffff } else { both >> (x & 31) };
                if x & HOLD == 0 {
                    both = (both + 0x8000) & 0xffff_0000;
                    if both >> 31 != 0 {
                        break Some(Stop::Overflow);
                    }
                }
                (ac, br, sam) = ((both >> 16) as u16 ^ signs(ac), both as u16, 0);
            }
            0o35 => {
                let both = join(size(ac), br);
                let count = if both == 0 { 33 } else { both.leading_zeros() - 1 };
                time += place_time * u64::from(count.min(32));
                let both = both.wrapping_shl(count);
                (ac, br, ar, sam) = ((both >> 16) as u16 ^ signs(ac), both as u16, count as u16, 0);
                store(state, x, m & !ADDRESS | ar);
            }
            0o36 => {
                time += place_time * u64::from(x & 31);
                let both = join(ac, br).rotate_left(u32::from(x & 31));
                (ac, br) = ((both >> 16) as u16, if x & HOLD == 0 { 0 } else { both as u16 });
            }
            0o06 => (ac, sam) = (ac ^ m, 0),
            0o37 => (ac, ar) = (ac & m, !(ac & m)),
            0o13 if ac == m => {}
            0o13 => break Some(Stop::Check),
            _ => (pc, ac, ar) = attempt!(rare_order(state, devices, word, (pc, ac, ar))),
        }
    };

    (state.pc, state.ac, state.br, state.ar) = (Address::wrapping(pc), Word(ac), Word(br), Word(ar));
    (state.sam, state.orders, state.time) = (Word(sam).value() as i8, orders, time);
    Pause { stop, at: Address::wrapping(at) }
}

/// The in-out orders and `cf`, kept out of the main loop. Takes and gives PC, AC and AR.
#[cold]
fn rare_order(
    state: &mut State,
    devices: &mut dyn InOut,
    word: u16,
    (mut pc, mut ac, mut ar): (u16, u16, u16),
) -> Result<(u16, u16, u16), Stop> {
    let x = word & ADDRESS;
    match word >> 11 {
        0o00 if x <= 1 => return Err(Stop::Halt),
        0o00 if x == RESET_FLIP_FLOPS => FLIP_FLOPS.for_each(|register| store(state, register, 0)),
        0o00 => devices.select(Address::wrapping(x), Word(ac))?,
        0o03 => ac = devices.read()?.0,
        0o05 => devices.record(Word(ac))?,
        code @ (0o02 | 0o04) => {
            if ac & SIGN != 0 && ac != 0xffff {
                return Err(Stop::NoSuchTransfer);
            }
            for address in (x..x + size(ac)).map(|address| address & ADDRESS) {
                match code {
                    0o02 => store(state, address, devices.read()?.0),
                    _ => devices.record(state.memory[usize::from(address)])?,
                }
            }
            (ac, ar) = ((x + size(ac)) & ADDRESS, x);
        }
        0o07 => {
            let [lower, upper] = state.fields;
            let fields = [if x & 0o200 != 0 { x >> 3 & 7 } else { lower }, if x & 0o100 != 0 { x & 7 } else { upper }];
            state.connect_fields(fields).ok_or(Stop::NoSuchOrder)?;
            if x & 0o400 != 0 {
                (pc, ar) = (ac & ADDRESS, pc);
            }
            if x & 0o1000 != 0 {
                ac = fields[0] << 3 | fields[1];
            }
        }
        _ => return Err(Stop::NoSuchOrder),
    }
    Ok((pc, ac, ar))
}

fn store(state: &mut State, address: u16, word: u16) {
    if address >= TEST_STORAGE || FLIP_FLOPS.contains(&address) {
        state.memory[usize::from(address & ADDRESS)] = Word(word);
    }
}

/// All ones for a negative word, so that xor with it negates.
fn signs(word: u16) -> u16 {
    ((word as i16) >> 15) as u16
}

fn size(word: u16) -> u16 {
    word ^ signs(word)
}

fn join(upper: u16, lower: u16) -> u32 {
    u32::from(upper) << 16 | u32::from(lower)
}

fn end_around(a: u16, b: u16) -> u16 {
    let (sum, carry) = a.overflowing_add(b);
    sum + u16::from(carry)
}

fn add(a: u16, b: u16) -> Result<u16, Stop> {
    let sum = end_around(a, b);
    if (a ^ sum) & (b ^ sum) & SIGN != 0 { Err(Stop::Overflow) } else { Ok(sum) }
}
