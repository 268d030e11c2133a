//! What one instruction does. Every result is worked out exactly, then cut to the register.

use super::in_out::{Copied, InOut, Stop};
use super::instructions::{Operation, Operation::*, decode, shift_cycles};
use super::word::{Accumulator, MAGNITUDE, State, Word};
use std::cmp::Ordering;

/// IBM-1.4: takes the instruction at the counter, advances the counter, and does the instruction.
pub fn step(state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    let (here, size) = (state.ic, state.memory.len() as u64);
    let word = state.memory[here as usize];
    state.skip(1);
    state.instructions += 1;
    let (operation, cycles) = decode(word).ok_or(Stop::NoSuchInstruction)?;
    state.cycles += cycles;

    // IBM-2.1
    let (x, decrement) = (state.tagged(word), word.decrement() % size);
    let names_register = matches!(operation, Txi | Tix | Tnx | Txh | Txl | Tsx | Lxa | Lxd | Sxd | Pax | Pdx | Pxd);
    let y = (word.address() + if names_register { 0 } else { size - x }) % size;
    let (m, ac, mq) = (state.memory[y as usize], state.ac, state.mq);
    let (operand, logical) = (Accumulator::of(m), ac.logical());
    let signed = |negative| Accumulator { negative, ..operand };
    let (mut stored, mut transfers) = (None, None);

    match operation {
        // IBM-3.1
        Cla => state.ac = operand,
        Cls => state.ac = signed(!operand.negative),
        Cal => state.ac = Accumulator { negative: false, magnitude: m.0 },
        Ldq => state.mq = m,
        Sto => stored = Some(ac.word()),
        Slw => stored = Some(logical),
        Stq => stored = Some(mq),
        Slq => stored = Some(m.with_field(0, 17, mq.field(0, 17))),
        Stp => stored = Some(m.with_field(0, 2, logical.field(0, 2))),
        Std => stored = Some(m.with_field(3, 17, logical.decrement())),
        Sta => stored = Some(m.with_field(21, 35, logical.address())),
        Stz => stored = Some(Word(0)),
        // IBM-3.2
        Add => state.add(operand),
        Sub => state.add(signed(!operand.negative)),
        Adm => state.add(signed(false)),
        Sbm => state.add(signed(true)),
        // IBM-3.3
        Mpy | Mpr => {
            state.multiply(m);
            state.ac.magnitude += if operation == Mpr { state.mq.field(1, 1) } else { 0 };
        }
        Dvh | Dvp => {
            let fits = state.divide(m);
            state.checked(fits, operation == Dvh)?;
        }
        // IBM-3.4
        Acl => state.add_logically(m),
        Ana => state.ac = Accumulator { negative: false, magnitude: logical.0 & m.0 },
        Ora => state.ac.magnitude |= m.0,
        Ans => stored = Some(Word(m.0 & logical.0)),
        Ors => stored = Some(Word(m.0 | logical.0)),
        // IBM-3.5
        Als | Ars | Lls | Lrs | Lgl | Rql => {
            state.cycles += shift_cycles(y % 256);
            state.shift(operation, y % 256);
        }
        // IBM-3.6
        Cas => state.skip(match compare(ac, operand) {
            Ordering::Greater => 0,
            Ordering::Equal => 1,
            Ordering::Less => 2,
        }),
        Pse | Mse => {
            let skips = state.sense(operation, y, devices)?;
            state.skip(skips.into());
        }
        // IBM-4.2 to IBM-4.4
        Fad | Ufa => state.floating_add(operand, operation == Fad),
        Fsb | Ufs => state.floating_add(signed(!operand.negative), operation == Fsb),
        Fmp | Ufm => state.floating_multiply(m, operation == Fmp),
        Fdh | Fdp => {
            let fits = state.floating_divide(m);
            state.checked(fits, operation == Fdh)?;
        }
        // IBM-5.1
        Nop => {}
        Hpr => return Err(Stop::Halt),
        Htr => {
            state.ic = y;
            return Err(Stop::Halt);
        }
        // IBM-5.2
        Ttr => state.ic = y,
        Tra => transfers = Some(true),
        Tze | Tnz => transfers = Some((ac.magnitude == 0) == (operation == Tze)),
        Tpl | Tmi => transfers = Some(ac.negative == (operation == Tmi)),
        Tov | Tno => transfers = Some(std::mem::take(&mut state.ac_overflow) == (operation == Tov)),
        Tqo => transfers = Some(std::mem::take(&mut state.mq_overflow)),
        Tqp => transfers = Some(!mq.is_negative()),
        Tlq => transfers = Some(compare(Accumulator::of(mq), ac).is_lt()),
        // IBM-5.3
        Tsx | Txi => {
            state.load_index(word, if operation == Tsx { size - here } else { x + decrement });
            transfers = Some(true);
        }
        Tix | Tnx => {
            if x > decrement {
                state.load_index(word, x - decrement);
            }
            transfers = Some((x > decrement) == (operation == Tix));
        }
        Txh | Txl => transfers = Some((x > decrement) == (operation == Txh)),
        // IBM-2.2
        Lxa => state.load_index(word, m.address()),
        Lxd => state.load_index(word, m.decrement()),
        Pax => state.load_index(word, logical.address()),
        Pdx => state.load_index(word, logical.decrement()),
        Sxd => {
            state.load_index(word, x);
            stored = Some(m.with_field(3, 17, x));
        }
        Pxd => {
            state.load_index(word, x);
            state.ac = Accumulator::of(Word(0).with_field(3, 17, x));
        }
        // IBM-6.1 and IBM-6.2
        Rds | Wrs | Bst | Wef | Rew => devices.control(operation, y)?,
        Lda => devices.control(operation, m.field(25, 35))?,
        Cpy | Cad => match devices.copy(m)? {
            Copied::EndOfFile => state.skip(1),
            Copied::EndOfRecord => state.skip(2),
            copied => {
                state.mq = if let Copied::Read(word) = copied { word } else { m };
                stored = Some(state.mq);
                state.add_logically(if operation == Cad { state.mq } else { Word(0) });
            }
        },
    }

    state.memory[y as usize] = stored.unwrap_or(m);
    // IBM-5.4
    if transfers.is_some() && state.trapping {
        state.memory[0] = state.memory[0].with_field(21, 35, here);
    }
    if transfers == Some(true) {
        state.ic = if state.trapping { 1 } else { y };
    }
    Ok(())
}

/// IBM-3.6: +0 is above −0.
pub fn compare(a: Accumulator, b: Accumulator) -> Ordering {
    let rank = |it: Accumulator| if it.negative { -1 - it.magnitude as i64 } else { it.magnitude as i64 };
    rank(a).cmp(&rank(b))
}

impl State {
    fn skip(&mut self, count: u64) {
        self.ic = (self.ic + count) % self.memory.len() as u64;
    }

    /// IBM-2.1: the OR of the registers that a tag names.
    pub fn tagged(&self, word: Word) -> u64 {
        (0..3).filter(|n| word.tag() >> n & 1 == 1).fold(0, |x, n| x | self.index[n])
    }

    fn load_index(&mut self, word: Word, value: u64) {
        (0..3).filter(|n| word.tag() >> n & 1 == 1).for_each(|n| self.index[n] = value % self.memory.len() as u64);
    }

    /// IBM-3.2
    pub fn add(&mut self, addend: Accumulator) {
        let Accumulator { negative, magnitude } = self.ac;
        if negative == addend.negative {
            self.ac_overflow |= magnitude % MAGNITUDE + addend.magnitude >= MAGNITUDE;
            self.ac.magnitude = (magnitude + addend.magnitude) % (4 * MAGNITUDE);
        } else {
            self.ac = Accumulator {
                negative: negative != (addend.magnitude > magnitude),
                magnitude: magnitude.abs_diff(addend.magnitude),
            };
        }
    }

    /// IBM-3.3
    pub fn multiply(&mut self, operand: Word) {
        let negative = self.mq.is_negative() != operand.is_negative();
        self.split(negative, negative, u128::from(self.mq.magnitude()) * u128::from(operand.magnitude()));
    }

    /// IBM-3.3. Says whether it could divide.
    pub fn divide(&mut self, operand: Word) -> bool {
        let (fits, divisor) = (operand.magnitude() > self.ac.magnitude, u128::from(operand.magnitude()));
        let both =
            if fits { self.both() % divisor * u128::from(MAGNITUDE) + self.both() / divisor } else { self.both() };
        self.split(self.ac.negative, self.ac.negative != operand.is_negative(), both);
        fits
    }

    fn add_logically(&mut self, word: Word) {
        let logical = self.ac.logical();
        self.ac.magnitude = self.ac.magnitude - logical.0 + logical.carried_sum(word).0;
    }

    /// The magnitudes of AC and MQ, as one.
    fn both(&self) -> u128 {
        u128::from(self.ac.magnitude) * u128::from(MAGNITUDE) + u128::from(self.mq.magnitude())
    }

    fn split(&mut self, ac_negative: bool, mq_negative: bool, both: u128) {
        self.ac = Accumulator { negative: ac_negative, magnitude: (both / u128::from(MAGNITUDE)) as u64 };
        self.mq = Word::signed(mq_negative, (both % u128::from(MAGNITUDE)) as u64);
    }

    fn checked(&mut self, fits: bool, halts: bool) -> Result<(), Stop> {
        self.divide_check |= !fits;
        if halts && !fits { Err(Stop::Divide) } else { Ok(()) }
    }

    /// A place at a time.
    fn shift(&mut self, operation: Operation, places: u64) {
        match operation {
            Lls => self.ac.negative = self.mq.is_negative(),
            Lrs => self.mq = Word::signed(self.ac.negative, self.mq.magnitude()),
            _ => {}
        }
        for _ in 0..places {
            let (ac, mq) = (self.ac.magnitude, self.mq);
            let left = |entering: u64| (2 * ac + entering) % (4 * MAGNITUDE);
            (self.ac.magnitude, self.mq) = match operation {
                Als => (left(0), mq),
                Lls => (left(mq.field(1, 1)), mq.with_field(1, 35, 2 * mq.field(2, 35))),
                Lgl => (left(mq.field(0, 0)), Word(2 * mq.magnitude())),
                Rql => (ac, Word(2 * mq.magnitude() + mq.field(0, 0))),
                Ars => (ac / 2, mq),
                _ => (ac / 2, mq.with_field(1, 35, (ac % 2 * MAGNITUDE + mq.magnitude()) / 2)),
            };
            self.ac_overflow |= matches!(operation, Als | Lls | Lgl) && Word(ac).field(1, 1) == 1;
        }
    }

    /// IBM-3.7 and IBM-5.5. Says whether to skip.
    fn sense(&mut self, operation: Operation, y: u64, devices: &mut dyn InOut) -> Result<bool, Stop> {
        match (operation, y) {
            (Pse, 0o0) => self.ac.magnitude = 0,
            (Pse, 0o1) => return Ok(self.ac.magnitude % 2 == 1),
            (Mse, 0o1) => return Ok(self.ac.logical().is_negative()),
            (Pse, 0o2) => self.ac.negative = !self.ac.negative,
            (_, 0o3) => self.ac.negative = operation == Mse,
            (Pse, 0o6) => self.ac.magnitude = 4 * MAGNITUDE - 1 - self.ac.magnitude,
            (_, 0o7) => self.trapping = operation == Pse,
            (Pse, 0o10) => self.add(Accumulator { magnitude: self.mq.field(1, 1), ..self.ac }),
            (Pse, 0o12) => return Ok(!std::mem::take(&mut self.divide_check)),
            (Pse, 0o140) => self.lights = 0,
            (Pse, 0o141..=0o144) => self.lights |= 1 << (y - 0o141),
            (Mse, 0o141..=0o144) => {
                let was_on = self.lights >> (y - 0o141) & 1 == 1;
                self.lights &= !(1 << (y - 0o141));
                return Ok(was_on);
            }
            (Pse, 0o161..=0o166) => return Ok(self.switches >> (y - 0o161) & 1 == 1),
            _ => return devices.sense(operation, y),
        }
        Ok(false)
    }
}
