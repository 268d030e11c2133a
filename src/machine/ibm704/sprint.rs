//! The fast emulator's inner loop. It has the usual instructions only and makes no call, so that the machine's
//! registers can stay in the host's.
//!
//! Nothing is remembered about a word between two fetches, so a program that changes itself needs no special care.

use super::fixed::{Registers, SIGN, WORD, merge, rank};
use crate::spec::ibm704::instructions::{INSTRUCTIONS, Operation, Operation::*, code, shift_cycles};
use crate::spec::ibm704::word::Word;

const ADDRESS: u64 = 0o77777;
const DECREMENT: u64 = ADDRESS << 18;

/// The operation for each value of bits S and 1 to 11.
pub static DECODED: [Option<Operation>; 4096] = {
    let mut table = [None; 4096];
    let mut n = 0;
    while n < 4096 * INSTRUCTIONS.len() {
        let (operation, bits, _) = INSTRUCTIONS[n / 4096];
        // A type B instruction has one entry, so the rest of its row is passed over.
        let top = if bits & 0o3000 == 0 { bits } else { bits | n as u64 & 0o777 };
        assert!(code(Word(top << 24)) == bits && operation as usize == n / 4096);
        table[top as usize] = Some(operation);
        n += if bits & 0o3000 == 0 || n % 4096 == 0o777 { 4096 - n % 4096 } else { 1 };
    }
    table
};

static SHIFT_CYCLES: [u8; 256] = {
    let (mut table, mut places) = ([0; 256], 0);
    while places < 256 {
        table[places] = shift_cycles(places as u64) as u8;
        places += 1;
    }
    table
};

/// The cycles that an operation takes beyond two.
pub const fn further(operation: Operation) -> u64 {
    INSTRUCTIONS[operation as usize].2 - 2
}

pub struct Processor {
    pub r: Registers,
    /// What each of the eight tags gives, so that indexing is one look-up.
    pub tags: [u64; 8],
    /// Its bits above the size of core mean nothing.
    pub ic: u64,
    /// Beyond two for each instruction.
    pub cycles: u64,
    /// The instructions that may still be begun.
    pub left: u64,
}

#[inline(always)]
fn load_index(tags: &mut [u64; 8], tag: usize, value: u64) {
    if tag & tag.wrapping_sub(1) == 0 {
        tags[tag] = value;
    } else {
        (0..3).filter(|n| tag >> n & 1 == 1).for_each(|n| tags[1 << n] = value);
    }
    let [a, b, c] = [tags[1], tags[2], tags[4]];
    [tags[0], tags[3], tags[5], tags[6], tags[7]] = [0, a | b, a | c, b | c, a | b | c];
}

/// Goes on until none are left, or the next instruction is not a usual one. `TRAPS` is the trapping mode.
#[inline(never)]
pub fn sprint<const SIZE: usize, const TRAPS: bool>(it: &mut Processor, memory: &mut [Word]) {
    let (mut r, mut ic, mut left) = (it.r, it.ic, it.left);
    // With the size of core a constant, no address needs its bounds checked.
    let (memory, mask) = (&mut memory[..SIZE], SIZE as u64 - 1);
    while let Some(fewer) = left.checked_sub(1) {
        left = fewer;
        let at = ic & mask;
        let word = memory[at as usize].0;
        let tag = (word >> 15 & 7) as usize;
        ic = at + 1;

        // These are macros so that each instruction works out only what it needs.
        macro_rules! y {
            () => {
                word.wrapping_sub(it.tags[tag]) & mask
            };
        }
        macro_rules! m {
            () => {
                memory[y!() as usize].0
            };
            (unindexed) => {
                memory[(word & mask) as usize].0
            };
        }
        macro_rules! timed {
            ($operation:expr, $result:expr) => {{
                it.cycles += const { further($operation) };
                $result
            }};
        }
        macro_rules! transfer {
            ($taken:expr, $to:expr) => {{
                if $taken {
                    ic = if TRAPS { 1 } else { $to };
                }
                if TRAPS {
                    memory[0].0 = merge(memory[0].0, at, ADDRESS);
                }
            }};
        }
        macro_rules! places {
            () => {{
                it.cycles += u64::from(SHIFT_CYCLES[(y!() & 255) as usize]);
                (y!() & 255) as u32
            }};
        }
        macro_rules! load {
            ($value:expr) => {{
                let value = $value & mask;
                load_index(&mut it.tags, tag, value)
            }};
        }

        match DECODED[(word >> 24 & 4095) as usize] {
            Some(Cla) => (r.sign, r.ac) = (m!() & SIGN, m!() & !SIGN),
            Some(Cls) => (r.sign, r.ac) = (!m!() & SIGN, m!() & !SIGN),
            Some(Cal) => (r.sign, r.ac) = (0, m!()),
            Some(Ldq) => r.mq = m!(),
            Some(Sto) => m!() = r.sign | r.ac & (SIGN - 1),
            Some(Slw) => m!() = r.ac & WORD,
            Some(Stq) => m!() = r.mq,
            Some(Std) => m!() = merge(m!(), r.ac, DECREMENT),
            Some(Sta) => m!() = merge(m!(), r.ac, ADDRESS),
            Some(Stz) => m!() = 0,
            Some(Add) => r.add(m!()),
            Some(Sub) => r.add(m!() ^ SIGN),
            Some(Mpy) => timed!(Mpy, r.multiply(m!(), 0)),
            Some(Ana) => timed!(Ana, (r.sign, r.ac) = (0, r.ac & m!())),
            Some(Ora) => r.ac |= m!(),
            Some(Ans) => timed!(Ans, m!() &= r.ac),
            Some(Ors) => m!() |= r.ac & WORD,
            Some(Als) => r.shift_left(places!()),
            Some(Ars) => r.ac >>= places!().min(37),
            Some(Cas) => timed!(Cas, ic += u64::from(r.rank() <= rank(m!())) + u64::from(r.rank() < rank(m!()))),
            Some(Fad) => timed!(Fad, r.floating_add(m!(), true)),
            Some(Fsb) => timed!(Fsb, r.floating_add(m!() ^ SIGN, true)),
            Some(Fmp) => timed!(Fmp, r.floating_multiply(m!(), true)),
            Some(Fdp | Fdh) if r.can_divide_floating(m!()) => timed!(Fdp, r.floating_divide(m!())),
            Some(Nop) => {}
            Some(Ttr) => ic = y!(),
            Some(Tra) => transfer!(true, y!()),
            Some(Tze) => transfer!(r.ac == 0, y!()),
            Some(Tnz) => transfer!(r.ac != 0, y!()),
            Some(Tpl) => transfer!(r.sign == 0, y!()),
            Some(Tmi) => transfer!(r.sign != 0, y!()),
            Some(Tov) => transfer!(std::mem::take(&mut r.ac_overflow) != 0, y!()),
            Some(Tno) => transfer!(std::mem::take(&mut r.ac_overflow) == 0, y!()),
            Some(Tqo) => transfer!(std::mem::take(&mut r.mq_overflow) != 0, y!()),
            Some(Tqp) => transfer!(r.mq & SIGN == 0, y!()),
            Some(Tlq) => transfer!(rank(r.mq) < r.rank(), y!()),
            Some(Tsx) => {
                load!(at.wrapping_neg());
                transfer!(true, word);
            }
            Some(Txi) => {
                load!(it.tags[tag] + (word >> 18));
                transfer!(true, word);
            }
            Some(operation @ (Tix | Tnx)) if it.tags[tag] > word >> 18 & mask => {
                load!(it.tags[tag] - (word >> 18 & mask));
                transfer!(operation == Tix, word);
            }
            Some(Tix) => transfer!(false, word),
            Some(Tnx) => transfer!(true, word),
            Some(Txh) => transfer!(it.tags[tag] > word >> 18 & mask, word),
            Some(Txl) => transfer!(it.tags[tag] <= word >> 18 & mask, word),
            Some(Lxa) => load!(m!(unindexed)),
            Some(Lxd) => load!(m!(unindexed) >> 18),
            Some(Pax) => load!(r.ac),
            Some(Pdx) => load!(r.ac >> 18),
            Some(Sxd) => {
                m!(unindexed) = merge(m!(unindexed), it.tags[tag] << 18, DECREMENT);
                load!(it.tags[tag]);
            }
            Some(Pxd) => {
                (r.sign, r.ac) = (0, it.tags[tag] << 18);
                load!(it.tags[tag]);
            }
            _ => {
                (ic, left) = (at, left + 1);
                break;
            }
        }
    }
    (it.r, it.ic, it.left) = (r, ic, left);
}
