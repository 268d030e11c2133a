//! ACT-III.B.3: a floating-point constant, as the translator converts it for both engines.

use super::number::{Float, ONE, PLACE};
use crate::spec::lgp30::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutOfRange {
    TooLarge,
    TooSmall,
}

/// `digits` stand after the point, and there are at most nine.
pub fn floating(digits: &str, exponent: i64) -> Result<Word, OutOfRange> {
    let significant = digits.trim_start_matches('0');
    let Ok(integer) = significant.parse::<i64>() else { return Ok(Word::ZERO) };
    let scale = 10i64.pow(significant.len() as u32);
    let places = (2 * integer * (ONE / PLACE) + scale) / (2 * scale);
    match exponent - (digits.len() - significant.len()) as i64 {
        32.. => Err(OutOfRange::TooLarge),
        ..-32 => Err(OutOfRange::TooSmall),
        exponent => Ok(Float { negative: false, fraction: (places * PLACE).min(ONE - PLACE), exponent }.word()),
    }
}
