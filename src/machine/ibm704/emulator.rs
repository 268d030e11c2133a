//! The fast emulator. It works on bit patterns where the simple semantics works on values, and
//! `tests/differential/` holds the two to the same state and cycles after every instruction.

use super::Pause;
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::{INSTRUCTIONS, Operation, Operation::*, code, shift_cycles};
use crate::spec::ibm704::word::{Accumulator, State, Word};

pub(super) const SIGN: u64 = 1 << 35;
const WORD: u64 = (1 << 36) - 1;
const AC: u64 = (1 << 37) - 1;
const ADDRESS: u64 = 0o77777;
const DECREMENT: u64 = ADDRESS << 18;

/// For each value of bits S and 1 to 11: the operation, its cycles, and whether it is indexed.
static DECODED: [Option<(Operation, u8, bool)>; 4096] = {
    let mut table = [None; 4096];
    let mut n = 0;
    while n < 4096 * INSTRUCTIONS.len() {
        let (operation, bits, cycles) = INSTRUCTIONS[n / 4096];
        // A type B instruction has one entry, so the rest of its row is passed over.
        let top = if bits & 0o3000 == 0 { bits } else { bits | n as u64 & 0o777 };
        let indexed = bits & 0o3000 == 0 && !matches!(operation, Tsx | Lxa | Lxd | Sxd | Pax | Pdx | Pxd);
        assert!(code(Word(top << 24)) == bits);
        table[top as usize] = Some((operation, cycles as u8, indexed));
        n += if bits & 0o3000 == 0 || n % 4096 == 0o777 { 4096 - n % 4096 } else { 1 };
    }
    table
};

/// The arithmetic unit, kept in locals while the machine runs.
pub(super) struct Registers {
    pub negative: bool,
    pub ac: u64,
    pub mq: u64,
    pub ac_overflow: bool,
    pub mq_overflow: bool,
}

/// Runs until the machine stops or `state.instructions` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    let (ac_overflow, mq_overflow) = (state.ac_overflow, state.mq_overflow);
    let mut r =
        Registers { negative: state.ac.negative, ac: state.ac.magnitude, mq: state.mq.0, ac_overflow, mq_overflow };
    let (mut ic, mut at, mut count, mut cycles) = (state.ic, state.ic, state.instructions, state.cycles);
    let mask = state.memory.len() as u64 - 1;
    // What each of the eight tags gives, so that indexing is one look-up.
    let mut tags = combined(state.index);

    let stop = 'run: loop {
        if count >= limit {
            break None;
        }
        at = ic & mask;
        let word = state.memory[at as usize].0;
        (ic, count) = (at + 1, count + 1);
        let Some((operation, time, indexed)) = DECODED[(word >> 24 & 4095) as usize] else {
            break Some(Stop::NoSuchInstruction);
        };
        cycles += u64::from(time);
        let tag = (word >> 15 & 7) as usize;
        let (x, decrement) = (tags[tag], word >> 18 & mask);
        let y = word.wrapping_sub(if indexed { x } else { 0 }) & mask;
        let cell = &mut state.memory[y as usize].0;
        let m = *cell;

        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(stop) => break 'run Some(stop),
                }
            };
        }
        macro_rules! transfer {
            ($taken:expr) => {{
                if $taken {
                    ic = if state.trapping { 1 } else { y };
                }
                if state.trapping {
                    state.memory[0].0 = state.memory[0].0 & !ADDRESS | at;
                }
            }};
        }
        let mut load =
            |value: u64| tags = combined([1, 2, 4].map(|bit| if tag & bit != 0 { value & mask } else { tags[bit] }));

        match operation {
            Cla => (r.negative, r.ac) = (m & SIGN != 0, m & !SIGN),
            Cls => (r.negative, r.ac) = (m & SIGN == 0, m & !SIGN),
            Cal => (r.negative, r.ac) = (false, m),
            Ldq => r.mq = m,
            Sto => *cell = u64::from(r.negative) << 35 | r.ac & (SIGN - 1),
            Slw => *cell = r.ac & WORD,
            Stq => *cell = r.mq,
            Slq => *cell = merge(m, r.mq, 0o777777 << 18),
            Stp => *cell = merge(m, r.ac, 7 << 33),
            Std => *cell = merge(m, r.ac, DECREMENT),
            Sta => *cell = merge(m, r.ac, ADDRESS),
            Stz => *cell = 0,
            Add => r.add(m),
            Sub => r.add(m ^ SIGN),
            Adm => r.add(m & !SIGN),
            Sbm => r.add(m | SIGN),
            Mpy | Mpr => {
                let (sign, product) = ((r.mq ^ m) & SIGN, u128::from(r.mq & !SIGN) * u128::from(m & !SIGN));
                let rounding = if operation == Mpr { 1 << 34 } else { 0 };
                (r.negative, r.ac, r.mq) =
                    (sign != 0, ((product + rounding) >> 35) as u64, sign | product as u64 & (SIGN - 1));
            }
            Dvh | Dvp | Fdh | Fdp => {
                let fits = if matches!(operation, Dvh | Dvp) { r.divide(m) } else { r.floating_divide(m) };
                state.divide_check |= !fits;
                if !fits && matches!(operation, Dvh | Fdh) {
                    break Some(Stop::Divide);
                }
            }
            Acl => r.add_logically(m),
            Ana => (r.negative, r.ac) = (false, r.ac & m),
            Ora => r.ac |= m,
            Ans => *cell &= r.ac,
            Ors => *cell |= r.ac & WORD,
            Als | Ars | Lls | Lrs | Lgl | Rql => {
                cycles += shift_cycles(y & 255);
                r.shift(operation, (y & 255) as u32);
            }
            Cas => ic += u64::from(r.rank() <= rank(m)) + u64::from(r.rank() < rank(m)),
            Pse | Mse => ic += u64::from(attempt!(sense(&mut r, state, devices, operation, y))),
            Fad | Ufa => r.floating_add(m, operation == Fad),
            Fsb | Ufs => r.floating_add(m ^ SIGN, operation == Fsb),
            Fmp | Ufm => r.floating_multiply(m, operation == Fmp),
            Nop => {}
            Hpr | Htr => {
                ic = if operation == Htr { y } else { ic };
                break Some(Stop::Halt);
            }
            Ttr => ic = y,
            Tra => transfer!(true),
            Tze => transfer!(r.ac == 0),
            Tnz => transfer!(r.ac != 0),
            Tpl => transfer!(!r.negative),
            Tmi => transfer!(r.negative),
            Tov => transfer!(std::mem::take(&mut r.ac_overflow)),
            Tno => transfer!(!std::mem::take(&mut r.ac_overflow)),
            Tqo => transfer!(std::mem::take(&mut r.mq_overflow)),
            Tqp => transfer!(r.mq & SIGN == 0),
            Tlq => transfer!(rank(r.mq) < r.rank()),
            Tsx | Txi => {
                load(if operation == Tsx { at.wrapping_neg() } else { x + decrement });
                transfer!(true);
            }
            Tix | Tnx => {
                if x > decrement {
                    load(x - decrement);
                }
                transfer!((x > decrement) == (operation == Tix));
            }
            Txh => transfer!(x > decrement),
            Txl => transfer!(x <= decrement),
            Lxa => load(m),
            Lxd => load(m >> 18),
            Pax => load(r.ac),
            Pdx => load(r.ac >> 18),
            Sxd => {
                *cell = merge(m, x << 18, DECREMENT);
                load(x);
            }
            Pxd => {
                (r.negative, r.ac) = (false, x << 18);
                load(x);
            }
            Rds | Wrs | Bst | Wef | Rew => attempt!(devices.control(operation, y)),
            Lda => attempt!(devices.control(operation, m & 2047)),
            Cpy | Cad => {
                let moved = match attempt!(devices.copy(Word(m))) {
                    Copied::Written => m,
                    Copied::Read(word) => word.0,
                    end => {
                        ic += if end == Copied::EndOfFile { 1 } else { 2 };
                        continue;
                    }
                };
                (r.mq, *cell) = (moved, moved);
                if operation == Cad {
                    r.add_logically(moved);
                }
            }
        }
    };

    (state.ac, state.mq) = (Accumulator { negative: r.negative, magnitude: r.ac }, Word(r.mq));
    (state.ac_overflow, state.mq_overflow, state.index) = (r.ac_overflow, r.mq_overflow, [tags[1], tags[2], tags[4]]);
    (state.ic, state.instructions, state.cycles) = (ic & mask, count, cycles);
    Pause { stop, at }
}

fn combined([a, b, c]: [u64; 3]) -> [u64; 8] {
    [0, a, b, a | b, c, a | c, b | c, a | b | c]
}

fn merge(old: u64, new: u64, field: u64) -> u64 {
    old & !field | new & field
}

/// Orders words as numbers, with −0 below +0.
fn rank(word: u64) -> i64 {
    (word & !SIGN) as i64 ^ -((word >> 35) as i64)
}

impl Registers {
    fn rank(&self) -> i64 {
        self.ac as i64 ^ -i64::from(self.negative)
    }

    fn add(&mut self, word: u64) {
        let size = word & !SIGN;
        if self.negative == (word & SIGN != 0) {
            let sum = self.ac + size;
            self.ac_overflow |= (sum ^ self.ac) & SIGN != 0;
            self.ac = sum & AC;
        } else {
            self.negative ^= size > self.ac;
            self.ac = self.ac.abs_diff(size);
        }
    }

    fn add_logically(&mut self, word: u64) {
        let sum = (self.ac & WORD) + word;
        self.ac = merge(self.ac, sum + (sum >> 36), WORD);
    }

    fn divide(&mut self, word: u64) -> bool {
        let (fits, divisor) = (word & !SIGN > self.ac, u128::from(word & !SIGN));
        if fits {
            let dividend = u128::from(self.ac) << 35 | u128::from(self.mq & !SIGN);
            (self.ac, self.mq) = ((dividend % divisor) as u64, (dividend / divisor) as u64);
        }
        self.mq = merge(self.mq, u64::from(self.negative) << 35 ^ word, SIGN);
        fits
    }

    fn shift(&mut self, operation: Operation, places: u32) {
        match operation {
            Ars => self.ac = self.ac.checked_shr(places).unwrap_or(0),
            Rql => self.mq = (self.mq << (places % 36) | self.mq >> (36 - places % 36)) & WORD,
            Lrs => {
                let both = (u128::from(self.ac) << 35 | u128::from(self.mq & !SIGN)) >> places.min(72);
                (self.ac, self.mq) = ((both >> 35) as u64, u64::from(self.negative) << 35 | both as u64 & (SIGN - 1));
            }
            _ => {
                // So many bits of MQ follow the accumulator.
                let width = match operation {
                    Als => 0,
                    Lls => 35,
                    _ => 36,
                };
                let lower = (1 << width) - 1;
                let both = u128::from(self.ac) << width | u128::from(self.mq & lower);
                let below_p = both & ((1 << (35 + width)) - 1);
                self.ac_overflow |= below_p >> (35 + width as u32).saturating_sub(places) != 0;
                self.negative = if operation == Lls { self.mq & SIGN != 0 } else { self.negative };
                let both = both << places.min(80);
                (self.ac, self.mq) = ((both >> width) as u64 & AC, merge(self.mq, both as u64, lower));
            }
        }
    }
}

/// PSE and MSE. Says whether to skip.
#[inline]
fn sense(
    r: &mut Registers,
    state: &mut State,
    devices: &mut dyn InOut,
    operation: Operation,
    y: u64,
) -> Result<bool, Stop> {
    // The bit of a light or a switch.
    let (minus, bit) = (operation == Mse, (1u32 << (y & 7) >> 1) as u8);
    let mut skips = false;
    match (y, minus) {
        (0o0, false) => r.ac = 0,
        (0o1, _) => skips = r.ac & if minus { SIGN } else { 1 } != 0,
        (0o2, false) => r.negative ^= true,
        (0o3, _) => r.negative = minus,
        (0o6, false) => r.ac ^= AC,
        (0o7, _) => state.trapping = !minus,
        (0o10, false) => r.add(u64::from(r.negative) << 35 | r.mq >> 34 & 1),
        (0o12, false) => skips = !std::mem::take(&mut state.divide_check),
        (0o140, false) => state.lights = 0,
        (0o141..=0o144, false) => state.lights |= bit,
        (0o141..=0o144, true) => (skips, state.lights) = (state.lights & bit != 0, state.lights & !bit),
        (0o161..=0o166, false) => skips = state.switches & bit != 0,
        _ => return devices.sense(operation, y),
    }
    Ok(skips)
}
