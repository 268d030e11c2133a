//! ACT-VII.C and ACT-VII.E: numbers as they are typed.

use super::alarm::Alarm;
use super::number::{Float, ONE, integer};
use super::syntax::Form;
use crate::spec::lgp30::word::Word;

/// How many spaces come first, and what follows them.
pub fn formatted(form: Form, format: Word, value: Word) -> (i64, String) {
    // ACT-VII.C.1
    let format = integer(format).max(0);
    let (width, places) = (format / 100, format % 100);
    let text = match form {
        Form::Iprt => iprt(integer(value), places as usize),
        Form::Print => print(floating(value), places.min((width - 7).max(0))),
        Form::Dprt => dprt(floating(value), width, places),
    };
    let sign = if value.is_negative() { "-" } else { " " };
    (width - 1 - text.len() as i64, format!("{sign}{text}"))
}

/// Zero is typed with the exponent 0.
fn floating(word: Word) -> Float {
    if word == Word::ZERO { Float { exponent: 0, ..Float::of(word) } } else { Float::of(word) }
}

/// So many digits of a fraction, exactly rounded. If that carries, the digits are of .1 and the exponent is one more.
fn figures(x: Float, count: i64) -> (String, i64) {
    let (mut digits, mut rest) = (Vec::new(), x.fraction);
    for _ in 0..count {
        digits.push((rest * 10 / ONE) as u8);
        rest = rest * 10 % ONE;
    }
    let mut exponent = x.exponent;
    if count >= 0 && rest >= ONE / 2 {
        let last = digits.iter().rposition(|&digit| digit < 9);
        digits[last.map_or(0, |last| last + 1)..].fill(0);
        digits.iter_mut().skip(last.unwrap_or(0)).take(1).for_each(|digit| *digit += 1);
        exponent += i64::from(last.is_none());
    }
    (digits.into_iter().map(|digit| char::from(b'0' + digit)).collect(), exponent)
}

/// ACT-VII.C.2
fn iprt(n: i64, places: usize) -> String {
    let mut digits = format!("{:01$}", n.abs(), places + 1);
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    digits
}

/// ACT-VII.C.3
fn print(x: Float, places: i64) -> String {
    let (digits, exponent) = figures(x, places);
    format!(".{digits} e{}{:02}", if exponent < 0 { '-' } else { ' ' }, exponent.abs())
}

/// ACT-VII.C.4
fn dprt(x: Float, width: i64, places: i64) -> String {
    let fitted = |exponent: i64| places.min((width - exponent.max(0) - 2).max(0));
    let (digits, exponent) = figures(x, x.exponent + fitted(x.exponent));
    let digits = if exponent > x.exponent { "1".into() } else { digits };
    let (whole, length) = (exponent.max(0) as usize, (exponent.max(0) + fitted(exponent)) as usize);
    let digits = format!("{:0<length$}", "0".repeat((-exponent).max(0) as usize) + &digits);
    format!("{}.{}", &digits[..whole], &digits[whole..length])
}

fn sign(negative: bool) -> char {
    if negative { '-' } else { '+' }
}

/// ACT-VII.E.1
pub fn punch(word: Word) -> String {
    let (digits, exponent) = figures(floating(word), 7);
    format!("{}{digits}'{}{:02}'", sign(word.is_negative()), sign(exponent < 0), exponent.abs())
}

/// ACT-VII.E.2
pub fn ipch(word: Word) -> Result<String, Alarm> {
    let size = integer(word).abs();
    if size > 9_999_999 { Err(Alarm::Integer) } else { Ok(format!("{}{size:07}'", sign(word.is_negative()))) }
}

/// ACT-VII.E.4
pub fn hxpch(word: Word) -> String {
    let digit = |place: u32| char::from(b"0123456789fgjkqw"[(word.0 >> (4 * place) & 15) as usize]);
    (0..8).rev().map(digit).chain(['\'']).collect()
}
