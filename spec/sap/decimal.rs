//! SAP-5.1 to SAP-5.4: the word that DEC makes of a decimal number. It is worked out in the 704's own
//! floating arithmetic, so it is neither rounded nor exactly truncated.

use crate::spec::ibm704::word::{Accumulator, MAGNITUDE, State, Word};

/// One more than the largest fraction.
const ONE: u64 = 1 << 27;
/// The powers of ten are held divided by 2 to this power, so that 10⁴⁸ fits.
const OFFSET: i64 = 35;

#[derive(Clone, Copy, Debug, Default)]
pub struct Decimal {
    digits: Word,
    /// The power of ten that the point and any dropped digits give.
    places: i64,
    exponent: i64,
    floating: bool,
    scale: Option<i64>,
}

impl Decimal {
    /// From the part before any E or B.
    pub fn of(text: &str) -> Decimal {
        let mut decimal = Decimal::default();
        decimal.digits = decimal.gather(text);
        decimal
    }

    pub fn exponent(&mut self, text: &str) {
        (self.exponent, self.floating) = (integer(self.gather(text)), true);
    }

    pub fn scale(&mut self, text: &str) {
        self.scale = Some(integer(self.gather(text)));
    }

    /// SAP-5.1
    fn gather(&mut self, text: &str) -> Word {
        let (mut negative, mut number, mut after_point) = (false, 0, false);
        for character in text.chars() {
            self.places -= i64::from(after_point && character != '.');
            match character.to_digit(10).map(|digit| 10 * number + u64::from(digit)) {
                Some(more) if more < MAGNITUDE => number = more,
                Some(_) => self.places += 1,
                None => (negative, after_point) = (negative != (character == '-'), after_point || character == '.'),
            }
        }
        self.floating |= after_point;
        Word::signed(negative, number)
    }

    /// `None` if it is out of range.
    pub fn word(self) -> Option<Word> {
        if self.digits.magnitude() == 0 || !self.floating && self.scale.is_none() {
            return Some(self.digits);
        }
        let (upper, lower) = floated(self.digits, self.places + self.exponent)?;
        let Some(scale) = self.scale else { return Some(upper) };
        // SAP-5.4
        let shift = u32::try_from(128 + scale - upper.field(1, 8) as i64).ok()?;
        let bits = upper.field(9, 35) * 256 + lower.field(9, 16);
        Some(Word::signed(lower.is_negative(), bits.checked_shr(shift % 256).unwrap_or(0)))
    }
}

fn integer(word: Word) -> i64 {
    if word.is_negative() { -(word.magnitude() as i64) } else { word.magnitude() as i64 }
}

/// SAP-5.2: 10 to the power `n`, rounded to 27 bits.
pub fn power_of_ten(n: u32) -> Word {
    let fives = 5u128.pow(n);
    let bits = fives.ilog2() + 1;
    let fraction = if bits <= 27 { fives << (27 - bits) } else { (fives >> (bits - 28)).div_ceil(2) };
    Word(u64::from(128 + bits + n - OFFSET as u32) * ONE + fraction as u64)
}

/// SAP-5.2 and SAP-5.3: AC and MQ, when `digits` has been floated and multiplied by 10 to the `power`.
fn floated(digits: Word, power: i64) -> Option<(Word, Word)> {
    let unit = &mut State::cleared(0);
    let add = |unit: &mut State, word| unit.floating_add(Accumulator::of(word), true);
    let part = |characteristic: u64, fraction| Word::signed(digits.is_negative(), characteristic * ONE + fraction);
    unit.ac = Accumulator::of(part(170, digits.field(1, 20)));
    add(unit, Word(170 * ONE));
    add(unit, part(155, digits.field(21, 35)));
    let (upper, lower) = (unit.ac.word(), unit.mq);

    let offset = match power {
        0 => 0,
        1..=38 => {
            let mut times = |word| {
                unit.mq = power_of_ten(power as u32);
                unit.floating_multiply(word, true);
                (unit.ac.word(), unit.mq)
            };
            let (high, low) = times(upper);
            times(lower);
            add(unit, low);
            add(unit, high);
            OFFSET
        }
        -48..0 => {
            let ten = power_of_ten(-power as u32);
            unit.mq_overflow = false;
            unit.floating_divide(ten);
            let high = unit.mq;
            add(unit, lower);
            unit.floating_divide(ten);
            (!unit.mq_overflow).then_some(())?;
            unit.ac = Accumulator::of(unit.mq);
            add(unit, high);
            -OFFSET
        }
        _ => return None,
    };
    let characteristic = u8::try_from(unit.ac.logical().field(0, 8) as i64 + offset).ok()?;
    Some((unit.ac.word().with_field(1, 8, characteristic.into()), unit.mq))
}
