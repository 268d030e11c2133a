//! The fast emulator. It works on bit patterns where the simple semantics works on values, and
//! `tests/differential/` holds the two to the same state and time after every order.
//!
//! It is threaded code, as the 704's is: each order has a routine, which ends by calling the next order's.

use super::Pause;
use crate::machine::rarely;
use crate::spec::whirlwind::in_out::{InOut, RESET_FLIP_FLOPS, Stop};
use crate::spec::whirlwind::orders::{HOLD, ORDERS};
use crate::spec::whirlwind::word::{Address, FLIP_FLOPS, REGISTERS, State, TEST_STORAGE, Word};

const ADDRESS: u16 = REGISTERS as u16 - 1;
const SIGN: u16 = 0o100000;
/// The orders in one chain of calls. This bounds the stack in a build that does not make them jumps.
const CHAIN: u64 = if cfg!(debug_assertions) { 64 } else { 512 };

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

type Memory = [Word; REGISTERS];

#[derive(Clone, Copy)]
struct Registers {
    ac: u16,
    br: u16,
    ar: u16,
    /// As the word that `ca` adds.
    sam: u16,
    time: u64,
}

struct Processor {
    r: Registers,
    pc: u16,
    /// Where the last order was taken from.
    at: u16,
    /// The orders that may still be begun.
    left: u64,
    stop: Option<Stop>,
}

/// Runs until the machine stops or `state.orders` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    let sam = Word::signed(state.sam < 0, state.sam.unsigned_abs().into()).0;
    let r = Registers { ac: state.ac.0, br: state.br.0, ar: state.ar.0, sam, time: state.time };
    let (pc, allowed) = (state.pc.get(), limit.saturating_sub(state.orders));
    let mut it = Processor { r, pc, at: pc, left: allowed, stop: None };

    while it.left > 0 && it.stop.is_none() {
        let (pc, chain, time, ac) = (it.pc, it.left.min(CHAIN), it.r.time, it.r.ac);
        it.left -= chain;
        if fetch(&mut it, &mut state.memory, pc.into(), chain, time, ac) {
            let word = state.memory[usize::from(it.at)].0;
            it.r.time += TIMES[usize::from(word >> 11)].0;
            match rare_order(state, devices, word, (it.pc, it.r.ac, it.r.ar)) {
                Ok(registers) => (it.pc, it.r.ac, it.r.ar) = registers,
                Err(stop) => it.stop = Some(stop),
            }
        }
    }

    let Processor { r, pc, at, left, stop } = it;
    (state.pc, state.ac, state.br, state.ar) = (Address::wrapping(pc), Word(r.ac), Word(r.br), Word(r.ar));
    (state.sam, state.orders, state.time) = (Word(r.sam).value() as i8, state.orders + (allowed - left), r.time);
    Pause { stop, at: Address::wrapping(at) }
}

/// The last four are the order's address, the length of the chain from it on, the time, and AC. As arguments they stay in
/// the host's registers. It is true if the chain's last order was only begun, and is for the caller to do.
type Routine = fn(&mut Processor, &mut Memory, usize, u64, u64, u16) -> bool;

#[inline(always)]
fn fetch(it: &mut Processor, memory: &mut Memory, pc: usize, chain: u64, time: u64, ac: u16) -> bool {
    ROUTINES[usize::from(memory[pc % REGISTERS].0 >> 11)](it, memory, pc % REGISTERS, chain, time, ac)
}

fn leave(it: &mut Processor, _: &mut Memory, at: usize, chain: u64, time: u64, ac: u16) -> bool {
    end(it, at + 1, at, chain, time, ac);
    true
}

static ROUTINES: [Routine; 32] = {
    macro_rules! table {
        ($($code:literal)*) => {{
            let mut table = [leave as Routine; 32];
            $(table[$code] = routine::<$code>;)*
            table
        }};
    }
    table!(6 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
};

fn routine<const CODE: usize>(
    it: &mut Processor,
    memory: &mut Memory,
    at: usize,
    chain: u64,
    time: u64,
    ac: u16,
) -> bool {
    let (mut r, x) =
        (Registers { ac, time: time + const { TIMES[CODE].0 }, ..it.r }, memory[at % REGISTERS].0 & ADDRESS);
    let result = obey::<CODE>(&mut r, memory, x, at as u16);
    it.r = Registers { ac: it.r.ac, time: it.r.time, ..r };
    // Each way has its own call, so that the host guesses at the way and need not wait for the test.
    match result {
        Ok(true) if chain != 1 => fetch(it, memory, x.into(), chain - 1, r.time, r.ac),
        Ok(false) if chain != 1 => fetch(it, memory, at + 1, chain - 1, r.time, r.ac),
        Ok(is_taken) => end(it, if is_taken { x.into() } else { at + 1 }, at, chain, r.time, r.ac),
        Err(stop) => {
            it.stop = Some(stop);
            end(it, at + 1, at, chain, r.time, r.ac)
        }
    }
}

#[inline(always)]
fn end(it: &mut Processor, pc: usize, at: usize, chain: u64, time: u64, ac: u16) -> bool {
    rarely();
    (it.at, it.pc, it.left, it.r.time, it.r.ac) = (at as u16, pc as u16 & ADDRESS, it.left + chain - 1, time, ac);
    false
}

/// Whether control goes to `x`.
#[inline(always)]
fn obey<const CODE: usize>(r: &mut Registers, memory: &mut Memory, x: u16, at: u16) -> Result<bool, Stop> {
    let Registers { ac, br, ar, sam, time } = r;
    let (m, place_time) = (memory[usize::from(x)].0, const { TIMES[CODE].1 });
    match CODE {
        0o20 => (*ac, *br, *ar, *sam) = (cleared_add(*sam, m)?, 0, m, 0),
        0o21 => (*ac, *br, *ar, *sam) = (cleared_add(*sam, !m)?, 0, m, 0),
        0o24 => (*ac, *br, *ar, *sam) = (cleared_add(*sam, size(m))?, 0, size(m), 0),
        0o22 => (*ac, *ar, *sam) = (add(*ac, m)?, m, 0),
        0o23 => (*ac, *ar, *sam) = (add(*ac, !m)?, m, 0),
        0o27 => (*ac, *br, *ar, *sam) = (end_around(size(*ac), !size(m)), *ac, size(m), 0),
        0o25 => {
            (*ac, *sam) = match add(*ac, m) {
                Ok(sum) => (sum, 0),
                Err(_) => (end_around(*ac, m) ^ SIGN, 1 ^ signs(m)),
            };
            *ar = m;
        }
        0o26 | 0o14 => {
            (*ac, *ar, *sam) = (add(m, if CODE == 0o26 { 1 } else { *br })?, m, 0);
            store(memory, x, *ac);
        }
        0o10 => store(memory, x, *ac),
        0o11 => store(memory, x, m & !ADDRESS | *ac & ADDRESS),
        0o12 => store(memory, x, m & !ADDRESS | *ar & ADDRESS),
        0o15 => {
            store(memory, x, *ac);
            (*ac, *ar) = (m, m);
        }
        0o16 | 0o17 => {
            *ar = (at + 1) & ADDRESS;
            return Ok(CODE == 0o17 || *ac & SIGN != 0);
        }
        0o30 => {
            let product = u32::from(size(*ac)) * u32::from(size(m));
            (*ac, *br, *ar, *sam) = (((product + (1 << 14)) >> 15) as u16 ^ signs(*ac ^ m), 0, size(m), 0);
        }
        0o31 => {
            let product = (u32::from(size(*ac)) * u32::from(size(m))) << 1;
            (*ac, *br, *ar, *sam) = ((product >> 16) as u16 ^ signs(*ac ^ m), product as u16, size(m), 0);
        }
        0o32 => {
            if size(*ac) > size(m) {
                return Err(Stop::Divide);
            }
            let dividend = (u32::from(size(*ac)) << 16).saturating_sub(1);
            (*ac, *br, *ar, *sam) = (signs(*ac ^ m), (dividend / u32::from(size(m).max(1))) as u16, size(m), 0);
        }
        0o33 | 0o34 => {
            *time += place_time * u64::from(x & 31);
            let both = join(size(*ac), *br);
            let mut both = if CODE == 0o33 { (both << (x & 31)) & 0x7fff_ffff } else { both >> (x & 31) };
            if x & HOLD == 0 {
                both = (both + 0x8000) & 0xffff_0000;
                if both >> 31 != 0 {
                    return Err(Stop::Overflow);
                }
            }
            (*ac, *br, *sam) = ((both >> 16) as u16 ^ signs(*ac), both as u16, 0);
        }
        0o35 => {
            let both = join(size(*ac), *br);
            let count = if both == 0 { 33 } else { both.leading_zeros() - 1 };
            *time += place_time * u64::from(count.min(32));
            let both = both.wrapping_shl(count);
            (*ac, *br, *ar, *sam) = ((both >> 16) as u16 ^ signs(*ac), both as u16, count as u16, 0);
            store(memory, x, m & !ADDRESS | *ar);
        }
        0o36 => {
            *time += place_time * u64::from(x & 31);
            let both = join(*ac, *br).rotate_left(u32::from(x & 31));
            (*ac, *br) = ((both >> 16) as u16, if x & HOLD == 0 { 0 } else { both as u16 });
        }
        0o06 => (*ac, *sam) = (*ac ^ m, 0),
        0o37 => (*ac, *ar) = (*ac & m, !(*ac & m)),
        // Only `ck` is left.
        _ if *ac == m => {}
        _ => return Err(Stop::Check),
    }
    Ok(false)
}

/// The in-out orders and `cf`, which have no routine. Takes and gives PC, AC and AR.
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
        0o00 if x == RESET_FLIP_FLOPS => FLIP_FLOPS.for_each(|register| store(&mut state.memory, register, 0)),
        0o00 => devices.select(Address::wrapping(x), Word(ac))?,
        0o03 => ac = devices.read()?.0,
        0o05 => devices.record(Word(ac))?,
        code @ (0o02 | 0o04) => {
            if ac & SIGN != 0 && ac != 0xffff {
                return Err(Stop::NoSuchTransfer);
            }
            for address in (x..x + size(ac)).map(|address| address & ADDRESS) {
                match code {
                    0o02 => store(&mut state.memory, address, devices.read()?.0),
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

#[inline(always)]
fn store(memory: &mut Memory, address: u16, word: u16) {
    if address >= TEST_STORAGE || is_flip_flop(address) {
        memory[usize::from(address & ADDRESS)] = Word(word);
    }
}

#[inline(always)]
fn is_flip_flop(address: u16) -> bool {
    rarely();
    FLIP_FLOPS.contains(&address)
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

/// SAM is nearly always clear.
#[inline(always)]
fn cleared_add(sam: u16, word: u16) -> Result<u16, Stop> {
    if sam == 0 {
        return Ok(word);
    }
    rarely();
    add(sam, word)
}
