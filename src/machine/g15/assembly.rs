//! What is on the drum, as text. An image and an assembly source are one form: each line has a word, in hexadecimal or as
//! the fields of a command. `docs/g15.md` describes it.

use crate::media::format_fault;
use crate::media::text::{lines, span_of};
use crate::spec::fault::Fault;
use crate::spec::g15::word::{COMMAND_LINES, Command, State, Word, length};
use std::collections::BTreeMap;

/// A line, and a word of it.
pub type Address = (usize, usize);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub words: BTreeMap<Address, Word>,
    pub start: Address,
}

/// As `LINE.WORD`, in decimal.
pub fn address(text: &str) -> Option<Address> {
    let (line, word) = text.split_once('.')?;
    Some((line.parse().ok()?, word.parse().ok()?)).filter(|&(line, word)| word < length(line))
}

pub fn start(text: &str) -> Option<Address> {
    address(text).filter(|(line, _)| COMMAND_LINES.contains(line))
}

fn command(fields: &[&str]) -> Option<Word> {
    let (deferred, fields) = fields.strip_prefix(&["w"]).map_or((false, fields), |fields| (true, fields));
    let (breakpoint, fields) = fields.strip_suffix(&["-"]).map_or((false, fields), |fields| (true, fields));
    let numbers: Vec<u64> = fields.iter().map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let [t @ ..128, n @ ..128, c @ ..8, source @ ..32, destination @ ..32] = numbers[..] else { return None };
    let (characteristic, source, destination) = (c as u32 % 4, source as usize, destination as usize);
    Some(Command { deferred, t, breakpoint, n, characteristic, source, destination, double: c >= 4 }.word())
}

impl Image {
    pub fn read(text: &str) -> Result<Image, Fault> {
        let mut image = Image::default();
        for (line, span) in lines(text) {
            let fields: Vec<_> = line.split_whitespace().collect();
            let wrong = |field: &str, message: &str| format_fault(span_of(text, field), message);
            match fields[..] {
                ["start", at] => {
                    image.start =
                        start(at).ok_or_else(|| wrong(at, "commands are read from lines 0 to 5, 19 and 23"))?
                }
                [at, ref rest @ ..] => {
                    let place = address(at).ok_or_else(|| {
                        wrong(at, "an address is a line, a point and a word that it has, as in 19.107")
                    })?;
                    let word = if let [word] = rest { Word::read(word) } else { command(rest) };
                    let word = word.ok_or_else(|| {
                        format_fault(span.clone(), "a word is a sign and up to seven digits, or else T N C S D")
                    })?;
                    image.words.insert(place, word).map_or(Ok(()), |_| Err(wrong(at, "this word is given twice")))?;
                }
                [] => {}
            }
        }
        if image.words.is_empty() { Err(format_fault(0..0, "this image has no words")) } else { Ok(image) }
    }

    pub fn loaded(&self) -> State {
        let mut state = State { command_line: self.start.0, next: self.start.1 as u64, ..State::cleared() };
        self.words.iter().for_each(|(&(line, place), &word)| state.lines[line][place] = word);
        state
    }

    /// With each word as `spell` writes it.
    pub fn text(&self, spell: impl Fn(Word) -> String) -> String {
        let words = self.words.iter().map(|((line, place), &word)| format!("{line:02}.{place:03} {}\n", spell(word)));
        words.chain([format!("start {:02}.{:03}\n", self.start.0, self.start.1)]).collect()
    }
}

pub fn disassembled(word: Word) -> String {
    let Command { deferred, t, breakpoint, n, characteristic, source, destination, double } = Command::of(word);
    let (prefix, c) = (if deferred { 'w' } else { ' ' }, characteristic + 4 * u32::from(double));
    format!("{prefix} {t:3} {n:3} {c} {source:2} {destination:2}{}", if breakpoint { " -" } else { "" })
}
