//! ACT-XI.B: how integers and floating-point numbers lie in a word.

use crate::spec::lgp30::word::Word;

/// ACT-I.A
pub const LARGEST_INTEGER: i64 = (1 << 29) - 1;
/// A fraction of 1, in the units of [`Float::fraction`].
pub const ONE: i64 = 1 << 30;
/// The first fraction that is not below .1.
pub const TENTH: i64 = ONE / 10 + 1;
/// The last of the 24 places that are stored.
pub const PLACE: i64 = 64;

pub const fn from_integer(integer: i64) -> Word {
    Word::wrapping(integer * 4)
}

/// Bit 30 is not looked at.
pub const fn integer(word: Word) -> i64 {
    word.value().div_euclid(4)
}

/// ±`fraction` · 2⁻³⁰ · 10^`exponent`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Float {
    pub negative: bool,
    pub fraction: i64,
    pub exponent: i64,
}

impl Float {
    /// Any word will do, so that mixed arithmetic has a meaning. A fraction of −1 counts as zero.
    pub const fn of(word: Word) -> Float {
        let fraction = word.value().div_euclid(2 * PLACE).abs() * PLACE % ONE;
        Float { negative: word.is_negative(), fraction, exponent: (word.0 as i64 % 128) / 2 - 32 }
    }

    /// The fraction must have no more than 24 places, and the exponent must be from −32 to 31.
    pub const fn word(self) -> Word {
        Word::wrapping(2 * (if self.negative { -self.fraction } else { self.fraction } + self.exponent + 32))
    }
}
