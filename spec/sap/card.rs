//! SAP-1.1: a line of text as a card.

use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::ibm704::bcd;
use std::ops::Range;

/// More than the longest deck that is known, FORTRAN II's.
const MOST_CARDS: usize = 100_000;

const BLANKS: &str = match str::from_utf8(&[b' '; 80]) {
    Ok(blanks) => blanks,
    Err(_) => unreachable!(),
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Card {
    /// 80 columns in ASCII, with capitals for small letters.
    pub text: String,
    /// The line that it was read from, or that it was made for.
    span: Span,
    /// So many columns are each one byte of `span`.
    exact: usize,
    /// The first character that the 704 lacks, and its column.
    foreign: Option<(usize, char)>,
}

/// The cards in a part of `text`.
pub fn cards(text: &str, part: Span) -> Result<Vec<Card>, Vec<Fault>> {
    let (mut cards, mut faults, mut start) = (Vec::new(), Vec::new(), part.start);
    for line in text[part].split_inclusive('\n') {
        let card = Card::read(line.trim_end(), start);
        if line.trim_end().chars().count() > 80 && faults.len() < MOST_FAULTS {
            faults.push(Fault::new("SAP-1.1", card.whole(), "this line goes on past column 80"));
        }
        if cards.len() == MOST_CARDS {
            return Err(vec![Fault::new("SAP-R5", card.whole(), "a deck may have 100,000 cards")]);
        }
        cards.push(card);
        start += line.len();
    }
    if faults.is_empty() { Ok(cards) } else { Err(faults) }
}

impl Card {
    fn read(line: &str, start: usize) -> Card {
        let shown = |c: char| if c == ' ' || c.is_ascii_graphic() { c.to_ascii_uppercase() } else { '#' };
        let mut text = String::with_capacity(80);
        text.extend(line.chars().take(80).map(shown));
        text.push_str(&BLANKS[text.len()..]);
        Card {
            text,
            span: start..start + line.len(),
            exact: line.bytes().take_while(u8::is_ascii).count(),
            foreign: line.chars().enumerate().find(|&(_, c)| bcd::code(c).is_none()),
        }
    }

    /// A card that a translator has written on behalf of the source at `span`.
    pub fn made(line: &str, span: Span) -> Card {
        Card { span, exact: 0, ..Card::read(line, 0) }
    }

    pub fn is_blank(&self) -> bool {
        self.text[..72].trim().is_empty()
    }

    pub fn whole(&self) -> Span {
        self.span.clone()
    }

    /// Columns are counted from 0.
    pub fn span(&self, columns: Range<usize>) -> Span {
        if self.exact == 0 {
            self.whole()
        } else {
            self.span.start + columns.start.min(self.exact)..self.span.start + columns.end.min(self.exact)
        }
    }

    /// Only a remark may have characters that the 704 lacks, so they are looked for in the first `columns`.
    pub fn punchable(&self, columns: usize) -> Result<(), Fault> {
        let Some((column, character)) = self.foreign.filter(|(column, _)| *column < columns) else { return Ok(()) };
        let span = self.span.start + column..self.span.start + column + character.len_utf8();
        Err(match character {
            '\t' => Fault::new("SAP-1.1", span, "a card has no tab").help(COLUMNS),
            _ => Fault::new(
                "IBM-6.8",
                span,
                format!("the 704 has no character `{character}` (U+{:04X})", u32::from(character)),
            ),
        })
    }
}

pub const COLUMNS: &str = "the location is in columns 1 to 6, the operation in 8 to 10, and the rest starts in 12";

/// A card's text, from its fields. A remark is cut to fit.
pub fn line(location: &str, operation: &str, field: &str, remark: &str) -> String {
    let mut line = String::with_capacity(80);
    for (text, width) in [(location, 6), (operation, 3), (field, 13), (remark, 0)] {
        line.extend([text, &BLANKS[text.chars().count().min(width)..=width]]);
    }
    let cut = line.char_indices().nth(72).map_or(line.len(), |(at, _)| at);
    line.truncate(line[..cut].trim_end().len());
    line
}
