//! The 704's images, card decks and magnetic tapes. `docs/formats.md` describes them.

pub mod cards;
pub mod tapes;

use super::format_fault;
use super::text::{is_binary, lines, span_of};
use crate::spec::fault::Fault;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::Word;
use std::collections::BTreeMap;
use std::fmt;

/// What is in core, and where it starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub words: BTreeMap<u64, Word>,
    pub start: u64,
}

impl Image {
    /// Reads `address word` lines, for a core of so many words.
    pub fn read(text: &str, core: usize) -> Result<Image, Fault> {
        let mut image = Image::default();
        for (line, span) in lines(text) {
            let [at, word] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                return Err(format_fault(span, "a line of an image is an address and a word, both in octal"));
            };
            let address = |field| octal(text, field, core as u64, "an address");
            if at.eq_ignore_ascii_case("start") {
                image.start = address(word)?;
            } else if image.words.insert(address(at)?, Word(octal(text, word, 1 << 36, "a word")?)).is_some() {
                return Err(format_fault(span, "an earlier line has this address"));
            }
        }
        if image.words.is_empty() { Err(format_fault(0..0, "this image has no words")) } else { Ok(image) }
    }
}

impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.words.iter().try_for_each(|(address, word)| writeln!(f, "{address:05o} {word}"))?;
        if self.start == 0 { Ok(()) } else { writeln!(f, "start {:05o}", self.start) }
    }
}

/// `field` is a slice of `text`.
fn octal(text: &str, field: &str, limit: u64, what: &str) -> Result<u64, Fault> {
    let number = u64::from_str_radix(field, 8).ok().filter(|&number| number < limit);
    number.ok_or_else(|| {
        format_fault(span_of(text, field), format!("{what} must be an octal number up to {:o}", limit - 1))
    })
}

/// The codes of a line, which is a slice of `text`, without its trailing blanks.
fn codes(text: &str, line: &str, longest: usize) -> Result<Vec<u8>, Fault> {
    let code = |(column, (at, character)): (usize, (usize, char))| {
        let fault = |message| format_fault(span_of(text, &line[at..at + character.len_utf8()]), message);
        match bcd::code(character) {
            _ if column == longest => Err(fault(format!("this line goes on past column {longest}"))),
            Some(code) => Ok(code),
            None if character == '\t' => Err(fault("a card has no tab: use spaces to reach the column".into())),
            None => Err(fault(format!("the 704 has no character `{character}` (U+{:04X})", u32::from(character)))),
        }
    };
    line.trim_end().char_indices().enumerate().map(code).collect()
}

/// Cuts bytes into records, each of which starts with a byte that has its top bit set.
fn marked(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    bytes.chunk_by(|_, next| next & 0o200 == 0).map(|record| record.iter().map(|byte| byte & 0o177).collect())
}

fn mark(mut record: Vec<u8>) -> Vec<u8> {
    record.iter_mut().take(1).for_each(|first| *first |= 0o200);
    record
}
