//! The LGP-30's images and paper tapes. `docs/formats.md` describes them.

use super::format_fault;
use super::text::{lines, span_of};
use crate::spec::fault::{Fault, Span};
use crate::spec::lgp30::flexowriter::{self, Code};
use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::word::{Address, Word};
use std::collections::BTreeMap;
use std::fmt;

/// What is on the drum at the start. All else is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub words: BTreeMap<Address, Word>,
    /// A tape for the program input routine can say where to start.
    pub start: Option<Address>,
}

impl Image {
    /// Reads `address word` lines; or, if the text has a stop code, a tape for routine 10.4.
    pub fn read(text: &str) -> Result<Image, Fault> {
        if text.lines().any(|line| line.contains('\'') && !line.contains("; ")) {
            return Image::load(text)?.runnable();
        }
        let mut image = Image::default();
        for (line, span) in lines(text) {
            let [at, word] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                return Err(format_fault(span, "a line of an image is a track and sector, and a word in hexadecimal"));
            };
            let fault = |field, why| format_fault(span_of(text, field), why);
            let at =
                Address::read(at).ok_or_else(|| fault(at, "an address is a track and a sector, of 00 to 63 each"))?;
            let bits = u32::from_str_radix(word, 16).ok().filter(|bits| bits % 2 == 0);
            let bits =
                bits.ok_or_else(|| fault(word, "a word is up to eight hexadecimal digits, with its last bit clear"))?;
            if image.words.insert(at, Word(bits)).is_some() {
                return Err(format_fault(span, "an earlier line has this address"));
            }
        }
        image.runnable()
    }

    /// An empty image would stop at once, and so pass for a good run.
    pub fn runnable(self) -> Result<Image, Fault> {
        if self.words.is_empty() { Err(format_fault(0..0, "this image has no words")) } else { Ok(self) }
    }

    /// LGP-6.2: does at once what routine 10.4 would do with a tape.
    fn load(text: &str) -> Result<Image, Fault> {
        let mut words = four_bit_words(text)?.into_iter();
        let (mut image, mut here, mut modifier) = (Image::default(), None, 0);
        while let Some((word, span)) = words.next() {
            let fault = |why: &str| format_fault(span.clone(), why);
            let decimal =
                || Address::read(&format!("{:04x}", word & 0xffff)).ok_or_else(|| fault("this is no track and sector"));
            let mut block = |count: u32| {
                let block: Vec<u32> = words.by_ref().take(count as usize).map(|(word, _)| word).collect();
                if block.len() == count as usize { Ok(block) } else { Err(fault("the tape ends within this block")) }
            };
            // Only four bits of the first character are left, so several keys serve for each.
            let stored = match word >> 28 {
                0 | 8 => {
                    let relative = word >> 20 & 15 == 0 && word != 0;
                    let address = decimal()?.plus(if relative { modifier } else { 0 });
                    vec![Order::of(Word(word)).word(address).0 | word & 1 << 31]
                }
                3 => {
                    here = Some(decimal()?);
                    continue;
                }
                4 => {
                    modifier = decimal()?.index() as i64;
                    continue;
                }
                5 => {
                    image.start = Some(decimal()?);
                    continue;
                }
                6 => block(decimal()?.index() as u32)?,
                7 => {
                    here = Some(Word(word).address());
                    let (stored, sum) = (block(word >> 16 & 0xfff)?, block(1)?[0]);
                    if stored.iter().map(|&word| u64::from(word & 0x7fff_fffe)).sum::<u64>() % 0x3fff_fffe
                        != u64::from(sum)
                    {
                        return Err(fault("this block does not agree with its checksum"));
                    }
                    stored
                }
                2 => return Err(fault("a `+` word runs an order, which only routine 10.4 itself can do")),
                _ => return Err(fault("routine 10.4 has no word of this kind")),
            };
            for word in stored {
                let at = here.ok_or_else(|| fault("no `;` word has said where this goes"))?;
                image.words.insert(at, Word(word).without_spacer());
                here = Some(at.plus(1));
            }
        }
        Ok(image)
    }

    /// A tape for routine 10.4, which must itself be left alone: words below track 03 are left out.
    pub fn tape(&self) -> String {
        let words: Vec<_> = self.words.iter().filter(|(at, _)| at.track() >= 3).collect();
        let mut text = String::new();
        for block in words.chunk_by(|(a, _), (b, _)| a.plus(1) == **b).flat_map(|run| run.chunks(63)) {
            text += &format!(";000{}',00000{:02}'\n", block[0].0, block.len());
            for line in block.chunks(8) {
                text.extend(line.iter().map(|(_, word)| format!("{}'", hexadecimal(**word))));
                text += "\n";
            }
        }
        text + &self.start.map_or(String::new(), |start| format!(".000{start}'\n"))
    }
}

impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.words.iter().try_for_each(|(address, word)| writeln!(f, "{address} {word}"))
    }
}

/// In the Flexowriter's digits.
fn hexadecimal(word: Word) -> String {
    (0..8).rev().filter_map(|place| Code::wrapping((word.0 >> (4 * place) & 15) * 4 + 2).character(false)).collect()
}

fn four_bit_words(text: &str) -> Result<Vec<(u32, Span)>, Fault> {
    let (mut words, mut word, mut start) = (Vec::new(), 0, None);
    for (code, at) in punch_text(text)? {
        if code == Code::STOP {
            words.push((std::mem::take(&mut word), start.take().unwrap_or(at)..at + 1));
        } else if code.enters() {
            word = word << 4 | code.nibble();
            start = start.or((code != Code::SPACE).then_some(at));
        }
    }
    start.map_or(Ok(words), |at| Err(format_fault(at..text.len(), "the tape ends before this word's stop code")))
}

/// The tape that is punched when `text` is typed, with the offset of each frame's character.
pub fn punch_text(text: &str) -> Result<Vec<(Code, usize)>, Fault> {
    super::fits_a_reel(text)?;
    flexowriter::encode(text).map_err(|at| flexowriter::no_key("LGP-5.5", text, at))
}

/// SIMH's ASCII format: each key as its lower-case character, and each shift marked.
pub fn write_text(codes: &[Code]) -> String {
    let frame = |code: &Code| match (*code, code.character(false)) {
        (Code::UPPER_CASE, _) => "<".into(),
        (Code::LOWER_CASE, _) => ">".into(),
        (Code::COLOUR, _) => "|".into(),
        (_, Some(character)) => character.to_string(),
        (_, None) => format!("!{:02}", code.get()),
    };
    codes.iter().map(frame).collect()
}

/// SIMH's transposed format: a byte a frame, with the code's last bit first. `Err` has a bad byte's offset.
pub fn read_transposed(bytes: &[u8]) -> Result<Vec<Code>, usize> {
    let code = |(at, &byte): (usize, &u8)| {
        if byte < 64 { Ok(Code::wrapping((byte << 1 | byte >> 5).into())) } else { Err(at) }
    };
    bytes.iter().enumerate().map(code).collect()
}

pub fn write_transposed(codes: &[Code]) -> Vec<u8> {
    codes.iter().map(|code| ((code.get() >> 1 | code.get() << 5) & 63) as u8).collect()
}

/// A tape's file: transposed if its extension says so, and otherwise text.
pub fn read_tape(extension: &str, bytes: &[u8], text: &str) -> Result<Vec<Code>, Fault> {
    if extension == "raw" {
        let bad_byte = |at| format_fault(0..0, format!("byte {at} of this transposed tape has more than six bits"));
        return read_transposed(bytes).map_err(bad_byte);
    }
    Ok(punch_text(text)?.into_iter().map(|(code, _)| code).collect())
}
