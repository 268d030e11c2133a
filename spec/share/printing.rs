//! The characters of a number, in a field of a format.

use super::digits::{Digits, Mode};
use crate::spec::ibm704::word::Word;

#[derive(Clone, Copy, Debug, Default)]
pub struct Field {
    /// I, F or E.
    pub letter: char,
    pub width: usize,
    pub decimals: i64,
    pub scale: i64,
}

/// ABC-A2.3.3: the exact value is rounded, with a half going away from zero.
pub fn characters(word: Word, Field { letter, width, decimals, scale }: Field) -> String {
    let mut number = Digits::of(word, if letter == 'I' { Mode::Fixed } else { Mode::Floating });
    let length = number.length();
    let mut exponent = match letter {
        'F' if length > 0 => -scale,
        'E' if length > 0 => length - number.places - scale.max(0),
        _ => 0,
    };
    number.places += exponent;
    if (0..length).contains(&(number.places - decimals - 1)) {
        number.multiply_and_add((number.places - decimals - 1) as usize, 1, 5);
    }
    if letter == 'E' && number.length() > length {
        (number.places, exponent) = (number.places + 1, exponent + 1);
    }

    let (whole, fraction) = number.parts(decimals);
    let rest = match letter {
        'I' => String::new(),
        'F' => format!(".{fraction}"),
        _ => format!(".{fraction}E{}{:02}", if exponent < 0 { '-' } else { '+' }, exponent.abs() % 100),
    };
    let sign = if word.is_negative() { "-" } else { "" };
    let zero = if whole.is_empty() && (letter == 'I' || sign.len() + rest.len() < width) { "0" } else { "" };
    let text = format!("{:>width$}", [sign, zero, &whole, &rest].concat());
    text[text.len() - width..].into()
}
