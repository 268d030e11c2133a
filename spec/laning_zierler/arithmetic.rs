//! LZ-3.4: (24,6) arithmetic, bit for bit as the laboratory's routine PA 2.2 did it.

use super::alarm::Alarm;
use crate::spec::whirlwind::number::Number;

/// A result not yet stored: ±`magnitude` · 2^(`exponent` − 30).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accumulator {
    pub negative: bool,
    /// Below 2³⁰.
    pub magnitude: i64,
    pub exponent: i32,
}

/// The weight of the upper of a magnitude's two 15-bit halves.
const HALF: i64 = 1 << 15;

pub const ONE: Number = Number::nearest(1, 1);
pub const TEN: Number = Number::nearest(10, 1);

pub fn load(number: Number) -> Accumulator {
    Accumulator { negative: number.negative, magnitude: i64::from(number.fraction) * 64, exponent: number.exponent }
}

impl Accumulator {
    /// Rounds half away from zero. LZ-3.6: too small an exponent becomes −63, and the fraction stays.
    pub fn store(self) -> Result<Number, Alarm> {
        let (fraction, exponent) = match (self.magnitude + 32) / 64 {
            carried @ 0x100_0000 => (carried / 2, self.exponent + 1),
            fraction => (fraction, self.exponent),
        };
        if exponent > 63 {
            return Err(Alarm::Overflow);
        }
        Ok(Number { negative: self.negative, fraction: fraction as u32, exponent: exponent.max(-63) })
    }

    /// Nothing is rounded, and exponents alone decide what is shifted: a zero can swallow an addend.
    pub fn plus(self, addend: Number) -> Accumulator {
        let (a, b) = if addend.exponent > self.exponent { (load(addend), self) } else { (self, load(addend)) };
        let difference = a.exponent - b.exponent;
        if difference > 29 {
            return a;
        }
        let sum = a.sign() * (a.magnitude >> 1) + b.sign() * (b.magnitude >> (difference + 1));
        let negative = if sum == 0 { a.negative || b.negative } else { sum < 0 };
        normalised(negative, sum.abs(), a.exponent + 1)
    }

    pub fn minus(self, subtrahend: Number) -> Accumulator {
        self.plus(subtrahend.negated())
    }

    pub fn times(self, factor: Number) -> Accumulator {
        let (upper, lower) = load(factor).halves();
        normalised(self.negative != factor.negative, self.product(upper, lower), self.exponent + factor.exponent)
    }

    /// Multiplies by an approximate reciprocal, so that even 1/2 is inexact until it is stored.
    pub fn over(self, divisor: Number) -> Result<Accumulator, Alarm> {
        if divisor.is_zero() {
            return Err(Alarm::Divide);
        }
        // Whirlwind's `dv` leaves an exact quotient one unit short (WW-3.6).
        let quotient = |a: i64, b: i64| if a == 0 { 0 } else { (a * HALF - 1) / b };
        let (v, w) = load(divisor).halves();
        let upper = quotient(1 << 13, v);
        let lower = quotient((1 << 28) - upper * v, v) - quotient(w / 4, v * v / HALF);
        let product = self.product(upper, lower);
        // A zero is plus only if all three of its partial products are.
        let lower_negative = lower == 0 || (lower < 0) != divisor.negative;
        let negative = self.negative != divisor.negative || (product == 0 && self.negative != lower_negative);
        Ok(normalised(negative, product, self.exponent + 2 - divisor.exponent))
    }

    /// Multiplies by 2ⁿ, exactly.
    pub fn scaled(self, n: i32) -> Accumulator {
        Accumulator { exponent: self.exponent + n, ..self }
    }

    fn sign(self) -> i64 {
        if self.negative { -1 } else { 1 }
    }

    fn halves(self) -> (i64, i64) {
        (self.magnitude / HALF, self.magnitude % HALF)
    }

    /// The two cross products are rounded separately, and the product of the lower halves is left out.
    fn product(self, other_upper: i64, other_lower: i64) -> i64 {
        let rounded = |x: i64| x.signum() * ((x.abs() + HALF / 2) / HALF);
        let (upper, lower) = self.halves();
        upper * other_upper + rounded(upper * other_lower) + rounded(lower * other_upper)
    }
}

/// A zero counts as 33 places, as it does for Whirlwind's `sf` (WW-3.8).
fn normalised(negative: bool, magnitude: i64, exponent: i32) -> Accumulator {
    let places = (0..30).find(|&n| magnitude << n >= 1 << 29).unwrap_or(33);
    Accumulator { negative, magnitude: magnitude << places, exponent: exponent - places }
}
