//! The data tape, and the forms that its words must have: ACT-VII.B, ACT-VII.D.3 and ACT-R10.
//!
//! The machine sees only four bits of each character, so it would misread a bad word in silence.
//! Both engines therefore take each word through [`Tape::next`], which refuses such a word.

use super::syntax::Datum;
use super::tape::lower_case;
use crate::spec::fault::Fault;
use crate::spec::lgp30::flexowriter::{Code, encode, no_key};

#[derive(Clone, Debug, Default)]
pub struct Tape {
    /// Each with the offset of its character.
    frames: Vec<(Code, usize)>,
    position: usize,
}

impl Tape {
    pub fn read(text: &str) -> Result<Tape, Fault> {
        Ok(Tape { frames: encode(text).map_err(|at| no_key("ACT-VII.A", text, at))?, position: 0 })
    }

    pub fn codes(&self) -> impl Iterator<Item = Code> {
        self.frames.iter().map(|&(code, _)| code)
    }

    /// The next word with its stop code, or what is left of the tape if that has none.
    pub fn next(&mut self, datum: Datum) -> Result<Vec<Code>, Fault> {
        let frames =
            self.frames[self.position..].split_inclusive(|(code, _)| *code == Code::STOP).next().unwrap_or_default();
        self.position += frames.len();
        let codes: Vec<Code> = frames.iter().map(|&(code, _)| code).collect();
        if let (Some(&(last, end)), Some(&(_, start))) = (frames.last(), frames.iter().find(|(code, _)| code.enters()))
            && last != Code::STOP
            && lower_case(codes.iter().copied()).trim_end().ends_with(|c: char| c.is_ascii_digit())
        {
            return Err(Fault::new("ACT-VII.A", start..end, "the tape ends before this word's stop code"));
        }
        let (Some(&(Code::STOP, end)), Some(&(_, start))) =
            (frames.last(), frames.iter().find(|(code, _)| code.enters()))
        else {
            return Ok(codes);
        };
        let text = lower_case(codes.iter().copied());
        let (good, clause, rule) = match datum {
            Datum::Fraction => {
                (is_signed(&text, false), "ACT-VII.B.1", "a fraction is a sign and one to seven digits, with no point")
            }
            Datum::Exponent => (is_signed(&text, true), "ACT-VII.B.1", "an exponent is a sign and one or two digits"),
            Datum::Integer => (is_signed(&text, true), "ACT-VII.B.2", "an integer is a sign and one to seven digits"),
            Datum::Alphabetic => {
                (is_coded(&text), "ACT-VII.D.3", "`aread` takes one to four of the two-digit codes of Appendix B")
            }
            Datum::Hexadecimal => return Ok(codes),
        };
        let fault = Fault::new(clause, start..end, format!("this word would be misread: {rule}"));
        match datum {
            _ if good => Ok(codes),
            Datum::Alphabetic => Err(fault),
            _ => Err(fault
                .help("a space counts as a digit, and text may come first only if a sign and seven digits follow it")),
        }
    }
}

/// Only the last eight characters are kept, and the first of those is the sign.
fn is_signed(text: &str, integer: bool) -> bool {
    let (remark, kept) = text.split_at(text.len().saturating_sub(8));
    let (sign, digits) = kept.split_at(1);
    let digits = if integer { digits.trim_start_matches(' ') } else { digits };
    let signed = match sign {
        "+" | "-" => true,
        " " => remark.trim() != "-",
        "0" => integer && remark.is_empty(),
        _ => false,
    };
    signed && !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Appendix B writes the digit 14 as `a`, which reads the same as `q`.
fn is_coded(text: &str) -> bool {
    text.len() <= 8
        && text.as_bytes().chunks(2).all(|pair| matches!(pair, [b'0'..=b'7', low] if b"02468fjqa".contains(low)))
}
