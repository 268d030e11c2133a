//! The number that some characters of a data card are.

use crate::spec::ibm704::word::{MAGNITUDE, Word};
use crate::spec::sap::decimal::Decimal;

/// `None` if it is no number, or is out of range.
pub fn number(item: &str) -> Option<Word> {
    let unsigned = |part: &str| part.strip_prefix(['+', '-']).unwrap_or(part).to_owned();
    let is_digits = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit());
    let mut parts = item.split(['E', 'B']);
    let mantissa = parts.next()?;
    let fits = item != mantissa
        || mantissa.contains('.')
        || unsigned(mantissa).parse().is_ok_and(|size: u64| size < MAGNITUDE);
    let is_well_formed = is_digits(&unsigned(mantissa).replacen('.', "", 1))
        && item.matches('E').count() < 2
        && item.matches('B').count() < 2;
    let mut decimal = (fits && is_well_formed).then(|| Decimal::of(mantissa))?;
    for (letter, part) in item.matches(['E', 'B']).zip(parts) {
        (is_digits(&unsigned(part)) && unsigned(part).trim_start_matches('0').len() < 3).then_some(())?;
        if letter == "E" { decimal.exponent(part) } else { decimal.scale(part) }
    }
    decimal.word()
}
