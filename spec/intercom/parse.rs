//! The grammar, and lines of text as cards.

use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::ibm704::bcd;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../spec/intercom/grammar.pest"]
pub struct Grammar;

/// INT-R1
const MOST_CARDS: usize = 50_000;

/// The error is where the text goes wrong, and what the grammar wants there.
pub(super) fn parse(rule: Rule, text: &str) -> Result<Pair<'_, Rule>, (usize, Option<Rule>)> {
    let mut pairs = Grammar::parse(rule, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        (
            at,
            if let ErrorVariant::ParsingError { positives, .. } = error.variant {
                positives.first().copied()
            } else {
                None
            },
        )
    })?;
    pairs.next().ok_or((0, None))
}

/// A line as 80 columns, in capitals.
pub(super) struct Columns {
    pub text: String,
    pub span: Span,
}

impl Columns {
    /// From this column, counted from 0.
    pub fn span(&self, first: usize, count: usize) -> Span {
        (self.span.start + first).min(self.span.end)..(self.span.start + first + count).min(self.span.end)
    }
}

/// Every line up to the last that is not blank. One that cannot be a card gets a fault.
pub(super) fn columns(text: &str, clause: &'static str, notes: &mut Vec<Fault>) -> Vec<Columns> {
    let (mut cards, mut start) = (Vec::new(), 0);
    for whole in text.trim_end().split_inclusive('\n') {
        let (line, first) = (whole.trim_end(), start);
        start = first + whole.len();
        let fault =
            |at: usize, length: usize, message: String| Fault::new(clause, first + at..first + at + length, message);
        match line.char_indices().find(|&(_, character)| bcd::code(character).is_none()) {
            _ if cards.len() == MOST_CARDS => {
                notes.push(Fault::new("INT-R1", first..first + line.len(), "a deck may have 50,000 cards"))
            }
            Some((at, '\t')) => notes.push(
                fault(at, 1, "a card has no tabs, since its columns count".into()).help("put blanks in its place"),
            ),
            Some((at, character)) => {
                notes.push(fault(at, character.len_utf8(), format!("the 704 has no character `{character}`")))
            }
            None if line.len() > 80 => {
                notes.push(fault(80, line.len() - 80, "this line goes on past column 80".into()))
            }
            None => cards
                .push(Columns { text: format!("{:80}", line.to_ascii_uppercase()), span: first..first + line.len() }),
        }
        if notes.len() > MOST_FAULTS {
            break;
        }
    }
    cards
}
