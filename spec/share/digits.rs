//! The exact decimal digits of a word.

use crate::spec::ibm704::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Fixed,
    Floating,
}

/// An integer, divided by a power of ten.
pub struct Digits {
    /// From the least significant. Zero has none.
    pub digits: Vec<u8>,
    /// How many of them follow the point. It may be negative, or more than there are.
    pub places: i64,
}

impl Digits {
    /// Of the magnitude.
    pub fn of(word: Word, mode: Mode) -> Digits {
        let (integer, twos) = if mode == Mode::Fixed {
            (word.magnitude(), 0)
        } else {
            (word.field(9, 35), word.field(1, 8) as i64 - 155)
        };
        Digits::scaled(integer, twos)
    }

    /// An integer times a power of two.
    pub fn scaled(integer: u64, twos: i64) -> Digits {
        let mut number = Digits { digits: Vec::new(), places: if integer == 0 { 0 } else { (-twos).max(0) } };
        number.multiply_and_add(0, 1, integer);
        // Halving is multiplying by 5 and moving the point.
        (0..twos.abs()).for_each(|_| number.multiply_and_add(0, if twos < 0 { 5 } else { 2 }, 0));
        number
    }

    /// The digits below `first` are left as they are.
    pub fn multiply_and_add(&mut self, first: usize, factor: u64, mut carry: u64) {
        for digit in self.digits.iter_mut().skip(first) {
            carry += u64::from(*digit) * factor;
            (*digit, carry) = ((carry % 10) as u8, carry / 10);
        }
        while carry > 0 {
            self.digits.push((carry % 10) as u8);
            carry /= 10;
        }
    }

    pub fn length(&self) -> i64 {
        self.digits.len() as i64
    }

    /// The digits before the point, without leading zeros; and so many after it.
    pub fn parts(&self, decimals: i64) -> (String, String) {
        let digit =
            |at: i64| char::from(b'0' + usize::try_from(at).ok().and_then(|at| self.digits.get(at)).unwrap_or(&0));
        (
            (self.places..self.length()).rev().map(digit).collect(),
            (self.places - decimals..self.places).rev().map(digit).collect(),
        )
    }

    /// All of it.
    pub fn text(&self, is_negative: bool) -> String {
        let (whole, fraction) = self.parts(self.places);
        let text = format!("{}{whole:0>1}.{}", if is_negative { "-" } else { "" }, fraction.trim_end_matches('0'));
        text.trim_end_matches('.').into()
    }
}

pub fn exact(word: Word, mode: Mode) -> String {
    Digits::of(word, mode).text(word.is_negative())
}
