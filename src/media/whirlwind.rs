//! Whirlwind's images and paper tapes as text. `docs/formats.md` describes them.

use super::format_fault;
use super::text::{lines, span_of};
use crate::spec::fault::Fault;
use crate::spec::whirlwind::flexowriter::{self, Code, RAISED_DIGITS};
use crate::spec::whirlwind::word::{Address, DRUM_WORDS, REGISTERS, Word};
use std::collections::BTreeMap;
use std::fmt;

/// What is in core and on the drum at the start. All else is +0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub core: BTreeMap<Address, Word>,
    pub drum: BTreeMap<u16, Word>,
}

impl Image {
    /// Reads `address word` and `drum address word` lines, and the `@C` lines of a `.acore` file.
    pub fn read(text: &str) -> Result<Image, Fault> {
        let mut image = Image::default();
        let number = |field: &str, limit: usize, what: &str| {
            octal(field).filter(|&n| usize::from(n) < limit).ok_or_else(|| {
                format_fault(span_of(text, field), format!("{what} must be an octal number up to {:o}", limit - 1))
            })
        };
        let word = |field| number(field, 1 << 16, "a word").map(Word);
        let address = |field| number(field, REGISTERS, "an address").map(Address::wrapping);
        for (line, span) in lines(text) {
            let repeated = match line.split_whitespace().collect::<Vec<_>>()[..] {
                [first, ref words @ ..] if first.starts_with("@C") => {
                    let start = address(first[2..].trim_end_matches(':'))?;
                    for (n, field) in (0..REGISTERS as u16).zip(words).filter(|(_, field)| **field != "None") {
                        image.core.insert(start.plus(n), word(field)?);
                    }
                    false
                }
                _ if line.starts_with(['@', '%']) => false,
                ["drum", at, field] => {
                    image.drum.insert(number(at, DRUM_WORDS, "a drum address")?, word(field)?).is_some()
                }
                [at, field] => image.core.insert(address(at)?, word(field)?).is_some(),
                _ => {
                    let fault = format_fault(span, "a line of an image is an address and a word, both in octal");
                    return Err(fault.help("assembly source must have a name that ends in .ww or .asm"));
                }
            };
            if repeated {
                return Err(format_fault(span, "an earlier line has this address"));
            }
        }
        image.runnable()
    }

    /// An empty image would stop at once, and so pass for a good run.
    pub fn runnable(self) -> Result<Image, Fault> {
        if self.core.is_empty() { Err(format_fault(0..0, "this image has no words in core")) } else { Ok(self) }
    }
}

impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.core.iter().try_for_each(|(address, word)| writeln!(f, "{address} {word}"))?;
        self.drum.iter().try_for_each(|(address, word)| writeln!(f, "drum {address:05o} {word}"))
    }
}

/// Octal digits, with or without `0o` before them.
pub fn octal(field: &str) -> Option<u16> {
    let digits = field.strip_prefix("0o").unwrap_or(field);
    u16::from_str_radix(digits, 8).ok().filter(|_| !digits.starts_with('+'))
}

/// Reads a tape written as octal codes.
pub fn read_tape(text: &str) -> Result<Vec<Code>, Fault> {
    let code = |field| {
        octal(field).filter(|&n| n < 64).map(Code::wrapping).ok_or_else(|| {
            format_fault(span_of(text, field), "a row of tape must be an octal code up to 77")
                .help("a file named *.lz or *.txt is punched from its text instead")
        })
    };
    lines(text).flat_map(|(line, _)| line.split_whitespace()).map(code).collect()
}

/// The tape that a Flexowriter punches when `text` is typed on it.
pub fn punch_text(text: &str) -> Result<Vec<Code>, Fault> {
    flexowriter::encode(&without_plain_form(text)?).map_err(|character| {
        let at = text.find(character).unwrap_or(0);
        let message = format!("the Flexowriter has no key for U+{:04X}", u32::from(character));
        format_fault(at..at + character.len_utf8(), message)
    })
}

/// LZ-1.2: `^` and `*` have no keys, so they become what they stand for.
fn without_plain_form(text: &str) -> Result<String, Fault> {
    let mut parts = text.split('^');
    let mut keys = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (sign, unsigned) = part.strip_prefix('-').map_or(("", part), |rest| ("⁻", rest));
        let (digits, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
        let is_raised = |character| RAISED_DIGITS.contains(&character);
        // On the tape, nothing would show where such an exponent starts or ends.
        let runs_on = keys.trim_end_matches(['␡', '\u{7f}']).ends_with(is_raised)
            || rest
                .trim_start_matches(['␡', '\u{7f}'])
                .starts_with(|next: char| next.is_ascii_digit() || is_raised(next))
            || rest.strip_prefix('.').is_some_and(|it| it.starts_with(|next: char| next.is_ascii_digit()));
        if digits.is_empty() || runs_on {
            let at = span_of(text, part).start;
            let fault =
                format_fault(at - 1..at, "the Flexowriter has no `^`, and this one has no plain whole number to raise");
            return Err(fault.help("write the exponent in upper-case digits, as in `x²`"));
        }
        keys += sign;
        keys.extend(digits.bytes().map(|digit| RAISED_DIGITS[usize::from(digit - b'0')]));
        keys += rest;
    }
    Ok(keys.replace('*', "·"))
}

/// A tape as [`read_tape`] takes it.
pub fn write_tape(codes: &[Code]) -> String {
    let line =
        |codes: &[Code]| codes.iter().map(|code| format!("{:02o}", code.get())).collect::<Vec<_>>().join(" ") + "\n";
    codes.chunks(24).map(line).collect()
}
