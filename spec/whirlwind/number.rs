//! WW-7.1: a (24,6) number, as the laboratory's routines kept it in two words.

use super::word::Word;
use std::fmt;

/// ±`fraction` · 2^(`exponent` − 24). Zero has a sign and an exponent like any other number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    pub negative: bool,
    /// Zero, or from 2²³ to 2²⁴ − 1.
    pub fraction: u32,
    /// From −63 to 63.
    pub exponent: i32,
}

impl Number {
    /// The zero that `x = 0` stores (LZ-R2).
    pub const ZERO: Number = Number { negative: false, fraction: 0, exponent: -63 };

    /// The number nearest to a ratio, or `None` if it is out of range. A tie goes away from zero.
    pub const fn checked_nearest(numerator: i64, denominator: u64) -> Option<Number> {
        if denominator == 0 {
            return None;
        }
        if numerator == 0 {
            return Some(Number::ZERO);
        }
        let (mut above, mut below) = (numerator.unsigned_abs() as u128, denominator as u128);
        let mut exponent = 0;
        while above >= below {
            below *= 2;
            exponent += 1;
        }
        while above * 2 < below {
            above *= 2;
            exponent -= 1;
        }
        let mut fraction = ((above << 25) / below).div_ceil(2) as u32;
        if fraction == 1 << 24 {
            fraction /= 2;
            exponent += 1;
        }
        if exponent > 63 {
            return None;
        }
        Some(Number { negative: numerator < 0, fraction, exponent })
    }

    /// [`Number::checked_nearest`] for constants, where a bad ratio fails the build.
    pub const fn nearest(numerator: i64, denominator: u64) -> Number {
        Number::checked_nearest(numerator, denominator).expect("a constant in range")
    }

    pub const fn is_zero(self) -> bool {
        self.fraction == 0
    }

    pub const fn negated(self) -> Number {
        Number { negative: !self.negative, ..self }
    }

    pub const fn absolute(self) -> Number {
        Number { negative: false, ..self }
    }

    /// The two words. An exponent of zero is written as −0, the form that arithmetic produces.
    pub const fn words(self) -> [Word; 2] {
        let second = self.exponent.unsigned_abs() * 512 + self.fraction % 512;
        [Word::signed(self.negative, (self.fraction / 512) as u16), Word::signed(self.exponent <= 0, second as u16)]
    }

    pub const fn from_words([first, second]: [Word; 2]) -> Number {
        Number {
            negative: first.is_negative(),
            fraction: first.magnitude() as u32 * 512 + second.magnitude() as u32 % 512,
            exponent: second.value() / 512,
        }
    }
}

/// The exact value in decimal, however many digits that takes.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Dividing by two is multiplying by five and moving the point.
        let power = self.exponent - 24;
        let (factor, places) = if power < 0 { (5, power.unsigned_abs() as usize) } else { (2, 0) };
        let mut digits: Vec<u8> = self.fraction.to_string().bytes().rev().map(|digit| digit - b'0').collect();
        for _ in 0..power.abs() {
            let mut carry = 0;
            for digit in &mut digits {
                let product = *digit * factor + carry;
                (*digit, carry) = (product % 10, product / 10);
            }
            digits.extend((carry > 0).then_some(carry));
        }
        digits.resize(digits.len().max(places + 1), 0);
        let text: String = digits.iter().rev().map(|digit| char::from(b'0' + digit)).collect();
        let (whole, part) = text.split_at(text.len() - places);
        let part = part.trim_end_matches('0');
        let sign = if self.negative { "-" } else { "" };
        write!(f, "{sign}{whole}{}{part}", if part.is_empty() { "" } else { "." })
    }
}
