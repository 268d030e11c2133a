//! What one order does. Every result is worked out exactly, then cut to the word.

use super::in_out::{InOut, RESET_FLIP_FLOPS, Stop};
use super::orders::{Operation::*, Order};
use super::word::{Address, FLIP_FLOPS, LARGEST, State, Word};

/// WW-1.3: takes the order at PC, advances PC, and does the order.
pub fn step(state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    let word = state.memory[state.pc.index()];
    state.pc = state.pc.plus(1);
    state.orders += 1;
    let order = Order::of(word).ok_or(Stop::NoSuchOrder)?;
    state.time += order.time;

    let x = word.address();
    let m = state.memory[x.index()];
    let (ac, br) = (state.ac, state.br);
    let carry = Word::signed(state.sam < 0, state.sam.unsigned_abs().into());
    let places = u32::from(x.get() % 32);
    if order.hold.is_some() {
        state.time += order.time_per_place * u64::from(places);
    }

    // WW-R3: an alarm leaves the registers as they were, so each `?` comes before any change.
    match order.operation {
        // WW-3.1
        Ca => state.result(sum(carry, m)?, Word::PLUS_ZERO, m),
        Cs => state.result(sum(carry, m.negated())?, Word::PLUS_ZERO, m),
        Cm => state.result(sum(carry, m.absolute())?, Word::PLUS_ZERO, m.absolute()),
        // WW-3.2
        Ad => state.result(sum(ac, m)?, br, m),
        Su => state.result(sum(ac, m.negated())?, br, m),
        Dm => state.result(sum(ac.absolute(), m.absolute().negated())?, ac, m.absolute()),
        // WW-3.3
        Ao | Ab => {
            let addend = if order.operation == Ao { Word(1) } else { br };
            state.result(sum(m, addend)?, br, m);
            state.store(x, state.ac);
        }
        // WW-3.4
        Sa => {
            let exact = ac.value() + m.value();
            let rest = Word::signed(exact < 0, (exact.abs() % (LARGEST + 1)) as u16);
            state.result(sum(ac, m).unwrap_or(rest), br, m);
            state.sam = (exact / (LARGEST + 1)) as i8;
        }
        // WW-3.5
        Mr | Mh => {
            let product = u64::from(ac.magnitude()) * u64::from(m.magnitude());
            let negative = ac.is_negative() != m.is_negative();
            let (ac, br) = split(negative, product * 2, order.operation == Mh)?;
            state.result(ac, br, m.absolute());
        }
        // WW-3.6
        Dv => {
            let quotient = match (u32::from(ac.magnitude()), u32::from(m.magnitude())) {
                (0, _) => 0,
                (u, v) if u > v => return Err(Stop::Divide),
                (u, v) => (u * 65536 - 1) / v,
            };
            let zero = Word::signed(ac.is_negative() != m.is_negative(), 0);
            state.result(zero, Word(quotient as u16), m.absolute());
        }
        // WW-3.7
        Slr | Slh | Srr | Srh => {
            let shifted = match order.operation {
                Slr | Slh => state.magnitude() * 2u64.pow(places) % 2u64.pow(31),
                _ => state.magnitude() / 2u64.pow(places),
            };
            let (ac, br) = split(ac.is_negative(), shifted, order.hold == Some(true))?;
            state.result(ac, br, state.ar);
        }
        // WW-3.8
        Sf => {
            let magnitude = state.magnitude();
            let count = (0..31).find(|&n| magnitude * 2u64.pow(n) >= 2u64.pow(30)).unwrap_or(33);
            let (ac, br) = split(ac.is_negative(), magnitude * 2u64.pow(count), true)?;
            state.result(ac, br, Word(count as u16));
            state.store(x, m.with_address(state.ar.address()));
            state.time += order.time_per_place * u64::from(count.min(32));
        }
        // WW-3.9
        Clc | Clh => {
            let both = (u32::from(ac.0) * 65536 + u32::from(br.0)).rotate_left(places);
            state.ac = Word((both / 65536) as u16);
            state.br = if order.operation == Clh { Word((both % 65536) as u16) } else { Word::PLUS_ZERO };
        }
        // WW-3.10
        Sd => state.result(Word(ac.0 ^ m.0), br, state.ar),
        Md => (state.ac, state.ar) = (Word(ac.0 & m.0), Word(ac.0 & m.0).negated()),
        // WW-4.1
        Ts => state.store(x, ac),
        Td => state.store(x, m.with_address(ac.address())),
        Ta => state.store(x, m.with_address(state.ar.address())),
        Ex => {
            state.store(x, ac);
            (state.ac, state.ar) = (m, m);
        }
        // WW-4.2
        Sp | Cp => {
            state.ar = Word(state.pc.get());
            if order.operation == Sp || ac.is_negative() {
                state.pc = x;
            }
        }
        // WW-4.3
        Ck if ac == m => {}
        Ck => return Err(Stop::Check),
        Cf => change_fields(state, x.get())?,
        // WW-5.1
        Si => match x.get() {
            0 | 1 => return Err(Stop::Halt),
            RESET_FLIP_FLOPS => FLIP_FLOPS.for_each(|n| state.store(Address::wrapping(n), Word::PLUS_ZERO)),
            _ => devices.select(x, ac)?,
        },
        Rd => state.ac = devices.read()?,
        Rc => devices.record(ac)?,
        // WW-5.5
        Bi | Bo => {
            let count = u16::try_from(ac.value()).map_err(|_| Stop::NoSuchTransfer)?;
            for address in (0..count).map(|n| x.plus(n)) {
                match order.operation {
                    Bi => state.store(address, devices.read()?),
                    _ => devices.record(state.memory[address.index()])?,
                }
            }
            (state.ac, state.ar) = (Word(x.plus(count).get()), Word(x.get()));
        }
    }
    Ok(())
}

/// WW-4.4
fn change_fields(state: &mut State, x: u16) -> Result<(), Stop> {
    let asks = |bit| x & bit != 0;
    let lower = if asks(0o200) { x / 8 % 8 } else { state.fields[0] };
    let upper = if asks(0o100) { x % 8 } else { state.fields[1] };
    state.connect_fields([lower, upper]).ok_or(Stop::NoSuchOrder)?;
    if asks(0o400) {
        (state.pc, state.ar) = (state.ac.address(), Word(state.pc.get()));
    }
    if asks(0o1000) {
        state.ac = Word(lower * 8 + upper);
    }
    Ok(())
}

/// WW-2.1 and WW-2.2: a zero sum is −0 unless both addends are +0.
fn sum(a: Word, b: Word) -> Result<Word, Stop> {
    match a.value() + b.value() {
        exact if exact.abs() > LARGEST => Err(Stop::Overflow),
        0 => Ok(Word::signed(a.is_negative() || b.is_negative(), 0)),
        exact => Ok(Word::signed(exact < 0, exact.unsigned_abs() as u16)),
    }
}

/// Puts a 31-bit magnitude into AC and BR, or rounds it into AC alone.
fn split(negative: bool, magnitude: u64, hold: bool) -> Result<(Word, Word), Stop> {
    let (upper, lower) = if hold { (magnitude / 65536, magnitude % 65536) } else { ((magnitude + 32768) / 65536, 0) };
    if upper > LARGEST as u64 {
        return Err(Stop::Overflow);
    }
    Ok((Word::signed(negative, upper as u16), Word(lower as u16)))
}

impl State {
    /// The end of an arithmetic order, which also clears SAM.
    fn result(&mut self, ac: Word, br: Word, ar: Word) {
        (self.ac, self.br, self.ar, self.sam) = (ac, br, ar, 0);
    }

    /// AC and BR as one number. BR is a magnitude whatever the sign of AC.
    fn magnitude(&self) -> u64 {
        u64::from(self.ac.magnitude()) * 65536 + u64::from(self.br.0)
    }

    fn store(&mut self, address: Address, word: Word) {
        if !address.is_switch() {
            self.memory[address.index()] = word;
        }
    }
}
