//! INT-G.2 and INT-G.3: the numbers of Bendix's Intercom, and its four operations.

use crate::spec::g15::word::Word;
use crate::spec::share::digits::Digits;

/// `fraction` over 2²⁰, times 2 to the power of 128 − `exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub negative: bool,
    pub fraction: u64,
    pub exponent: i64,
}

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Overflow,
    ZeroDivisor,
    /// The divisor is so far from normal that the quotient has no meaning.
    SmallDivisor,
    /// A function has no value there.
    Argument,
}

impl Number {
    pub const ZERO: Number = Number { negative: false, fraction: 0, exponent: 255 };

    pub fn of(word: Word) -> Number {
        Number {
            negative: word.is_negative(),
            fraction: u64::from(word.magnitude() / 256),
            exponent: i64::from(word.magnitude() % 256),
        }
    }

    pub fn word(self) -> Word {
        Word::signed(self.negative, 256 * self.fraction as u32 + self.exponent as u32)
    }

    pub fn negated(self) -> Number {
        Number { negative: !self.negative, ..self }
    }

    /// As it is once it has passed through AR, where a word of zeros loses its sign.
    pub fn held(self) -> Number {
        Number { negative: self.negative && self.word().magnitude() != 0, ..self }
    }

    pub fn exact(self) -> String {
        Digits::scaled(self.fraction, 108 - self.exponent).text(self.negative)
    }

    /// From a fraction of 28 bits, with the 29 bits that move in behind it when it is normalised.
    pub fn rounded(negative: bool, fraction: u64, behind: u64, exponent: i64) -> Result<Number, Failure> {
        let both = fraction << 30 | behind;
        let places = i64::from(both.leading_zeros() - 6).min(21);
        let (fraction, exponent) = ((((both << places) >> 30) + 128) >> 8, exponent + places);
        let (fraction, carried) =
            if fraction >> 20 == 1 { (1 << 19, (exponent - 1).max(0)) } else { (fraction, exponent) };
        match carried {
            _ if exponent < 0 => Err(Failure::Overflow),
            256.. => Ok(Number::ZERO),
            exponent => Ok(Number { negative, fraction, exponent }),
        }
    }

    pub fn plus(self, other: Number) -> Result<Number, Failure> {
        let (large, small) = if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let gap = small.exponent - large.exponent;
        if gap > 20 {
            return Ok(large.held());
        }
        let aligned =
            |it: Number, places: i64| ((it.fraction as i64) << 7 >> places) * if it.negative { -1 } else { 1 };
        match aligned(large, 0) + aligned(small, gap) {
            0 => Ok(Number::ZERO),
            sum => Number::rounded(sum < 0, sum.unsigned_abs(), 0, large.exponent - 1),
        }
    }

    pub fn times(self, other: Number) -> Result<Number, Failure> {
        match [other, self].into_iter().find(|factor| factor.fraction == 0) {
            Some(zero) => Ok(zero),
            None => Number::rounded(
                self.negative != other.negative,
                (self.fraction * other.fraction) >> 12,
                0,
                self.exponent + other.exponent - 128,
            ),
        }
    }

    pub fn over(self, divisor: Number) -> Result<Number, Failure> {
        match (self.fraction, divisor.fraction) {
            (_, 0) => Err(Failure::ZeroDivisor),
            (0, _) => Ok(self),
            (a, b) if a >= 2 * b => Err(Failure::SmallDivisor),
            (a, b) => Number::rounded(
                self.negative != divisor.negative,
                2 * ((a << 20) / b) + 1,
                divisor.word().0.into(),
                self.exponent - divisor.exponent + 121,
            ),
        }
    }
}
