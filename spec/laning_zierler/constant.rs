//! From decimal notation to (24,6) numbers. This is done as the tape is read, for both engines.

use super::arithmetic::{TEN, load};
use super::syntax::HIGHEST_INDEX;
use crate::spec::whirlwind::number::Number;

/// LZ-3.2: 2⁶³ − 2³⁹.
pub const LARGEST: i128 = (1 << 63) - (1 << 39);

/// A constant as it is written: `integer` / 10^`places`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub integer: i128,
    pub places: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// LZ-3.3
    TooManyDigits,
    /// LZ-14.3
    NeverArrives,
    TooManyValues,
}

impl Decimal {
    /// Reads digits and a point. Anything else in `text` is a nullify.
    pub fn read(text: &str) -> Result<Decimal, Refusal> {
        let mut decimal = Decimal { integer: 0, places: 0 };
        let mut after_point = false;
        for character in text.chars() {
            after_point |= character == '.';
            if let Some(digit) = character.to_digit(10) {
                decimal.integer = decimal.integer * 10 + i128::from(digit);
                decimal.places += u32::from(after_point);
            }
            if decimal.integer > LARGEST {
                return Err(Refusal::TooManyDigits);
            }
        }
        Ok(decimal)
    }

    pub fn negated(self) -> Decimal {
        Decimal { integer: -self.integer, ..self }
    }

    /// LZ-3.3: reads the digits as an integer, then divides by ten for each place after the point.
    pub fn convert(self) -> Result<Number, Refusal> {
        if self.integer.abs() > LARGEST {
            return Err(Refusal::TooManyDigits);
        }
        if self.integer == 0 {
            return Ok(Number::ZERO);
        }
        let mut value = load(Number::ZERO);
        for digit in self.integer.unsigned_abs().to_string().bytes() {
            value = value.times(TEN).plus(Number::nearest((digit - b'0').into(), 1));
        }
        let number = (0..self.places).try_fold(value, |value, _| value.over(TEN)).and_then(|value| value.store());
        Ok(Number { negative: self.integer < 0, ..number.map_err(|_| Refusal::TooManyDigits)? })
    }

    /// LZ-3.6: whether this is not zero, yet is below 2⁻⁶⁴, the smallest number that can be stored.
    pub fn underflows(self) -> bool {
        let scaled = self.integer.unsigned_abs() << 64;
        scaled != 0 && 10u128.checked_pow(self.places).is_none_or(|scale| scaled < scale)
    }

    /// The same value without zeros at the end of its fraction.
    fn shortest(mut self) -> Decimal {
        while self.places > 0 && self.integer % 10 == 0 {
            (self.integer, self.places) = (self.integer / 10, self.places - 1);
        }
        self
    }

    fn in_places(self, places: u32) -> Result<i128, Refusal> {
        let scaled = 10i128.checked_pow(places - self.places).and_then(|scale| scale.checked_mul(self.integer));
        scaled.filter(|scaled| scaled.abs() < i128::MAX / 4).ok_or(Refusal::TooManyDigits)
    }
}

/// LZ-14.3: writes out `first (increment) limit (increment) limit …` in exact decimals (LZ-R14).
pub fn range(first: Decimal, stretches: &[(Decimal, Decimal)]) -> Result<Vec<Decimal>, Refusal> {
    let mut values = vec![first];
    let mut last = first;
    for &(increment, limit) in stretches {
        let places = last.places.max(increment.places).max(limit.places);
        let (start, step) = (last.in_places(places)?, increment.in_places(places)?);
        let distance = limit.in_places(places)? - start;
        if step == 0 || distance.signum() == -step.signum() {
            return Err(Refusal::NeverArrives);
        }
        for n in 1..=distance / step {
            if values.len() == usize::from(HIGHEST_INDEX) {
                return Err(Refusal::TooManyValues);
            }
            last = Decimal { integer: start + n * step, places }.shortest();
            values.push(last);
        }
    }
    Ok(values)
}
