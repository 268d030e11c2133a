//! ABC-A3.1.2: the arithmetic inside the functions. It has 35 bits, and all its operations cut toward zero.

use crate::spec::ibm704::word::{MAGNITUDE, Word};
use std::ops::{Add, Div, Mul, Neg, Sub};

const HALF: i64 = 1 << 34;

/// `fraction` times 2 to the power of `exponent` − 35. Magnitudes compare as these do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wide {
    pub exponent: i64,
    pub fraction: i64,
}

pub const fn wide(fraction: i64, exponent: i64) -> Wide {
    Wide { exponent, fraction }
}

impl Wide {
    pub const ZERO: Wide = wide(0, -2000);
    pub const HALF: Wide = wide(HALF, 0);
    pub const ONE: Wide = wide(HALF, 1);
    /// It stands for anything that is too large.
    pub const HUGE: Wide = wide(HALF, 1000);

    pub fn normal(mut fraction: i64, mut exponent: i64) -> Wide {
        if fraction == 0 {
            return Wide::ZERO;
        }
        while fraction.abs() < 2 * HALF {
            (fraction, exponent) = (2 * fraction, exponent - 1);
        }
        wide(fraction / 2, (exponent + 1).clamp(-1000, 1000))
    }

    pub fn of(word: Word) -> Wide {
        let size = Wide::normal(256 * word.field(9, 35) as i64, word.field(1, 8) as i64 - 128);
        if word.is_negative() { -size } else { size }
    }

    /// The nearest word; or the largest, or zero, if it is out of range.
    pub fn word(self) -> Word {
        let Wide { exponent, fraction } =
            Wide::normal(self.fraction.abs() + if self == Wide::ZERO { 0 } else { 128 }, self.exponent);
        let magnitude = match exponent + 128 {
            ..0 => 0,
            256.. => MAGNITUDE - 1,
            characteristic => (characteristic << 27 | fraction >> 8) as u64,
        };
        Word::signed(self.is_negative(), magnitude)
    }

    pub fn is_negative(self) -> bool {
        self.fraction < 0
    }

    pub fn abs(self) -> Wide {
        wide(self.fraction.abs(), self.exponent)
    }

    /// The fraction that it would have with this exponent, which is no smaller than its own.
    pub fn aligned(self, exponent: i64) -> i64 {
        self.fraction / (1 << (exponent - self.exponent).min(40))
    }

    pub fn whole(self) -> Wide {
        if self.exponent >= 35 { self } else { Wide::normal(self.aligned(35), 35) }
    }

    /// By Horner's rule in fixed point. The argument is below 1, and a coefficient of 1 is 2³⁴.
    pub fn series(self, coefficients: impl DoubleEndedIterator<Item = i64>) -> Wide {
        let times = |sum: i64| (i128::from(sum) * i128::from(self.aligned(0)) / (1 << 35)) as i64;
        Wide::normal(coefficients.rev().fold(0, |sum, coefficient| times(sum) + coefficient), 1)
    }

    /// Of a magnitude, by four of Newton's steps.
    pub fn sqrt(self) -> Wide {
        if self == Wide::ZERO {
            return self;
        }
        let exponent = self.exponent + self.exponent.rem_euclid(2);
        let square = self.aligned(exponent);
        let step = |root: i64, _| root / 2 + (i128::from(square) * i128::from(HALF) / i128::from(root)) as i64;
        Wide::normal((0..4).fold(square / 2 + HALF, step), exponent / 2)
    }
}

impl Neg for Wide {
    type Output = Wide;
    fn neg(self) -> Wide {
        wide(-self.fraction, self.exponent)
    }
}

impl Add for Wide {
    type Output = Wide;
    fn add(self, other: Wide) -> Wide {
        let exponent = self.exponent.max(other.exponent);
        Wide::normal(self.aligned(exponent) + other.aligned(exponent), exponent)
    }
}

impl Sub for Wide {
    type Output = Wide;
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;
    fn mul(self, other: Wide) -> Wide {
        let product = i128::from(self.fraction) * i128::from(other.fraction);
        Wide::normal((product / i128::from(HALF)) as i64, self.exponent + other.exponent - 1)
    }
}

impl Div for Wide {
    type Output = Wide;
    fn div(self, other: Wide) -> Wide {
        match (i128::from(self.fraction) * i128::from(HALF)).checked_div(other.fraction.into()) {
            Some(quotient) => Wide::normal(quotient as i64, self.exponent - other.exponent + 1),
            None => Wide::normal(self.fraction, 1000),
        }
    }
}
