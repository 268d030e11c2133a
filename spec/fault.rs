//! What a front end says about a text that breaks a rule.

use std::collections::BTreeSet;
use std::ops::Range;

/// Byte offsets into the text that was read.
pub type Span = Range<usize>;

/// A broken rule, and where it was broken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub clause: &'static str,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// The rule is not broken, but the text probably does not mean what it says.
    pub warning: bool,
}

impl Fault {
    pub fn new(clause: &'static str, span: Span, message: impl Into<String>) -> Fault {
        Fault { clause, span, message: message.into(), help: None, warning: false }
    }

    pub fn into_warning(self) -> Fault {
        Fault { warning: true, ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Fault {
        Fault { help: Some(help.into()), ..self }
    }
}

/// A front end gives up after this many faults: past that, the file is something else altogether.
pub const MOST_FAULTS: usize = 200;

/// The program with its warnings, or else the warnings and the faults. They come in the order of the text.
pub fn sorted<Program>(program: Program, mut notes: Vec<Fault>) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    notes.sort_by_key(|note| note.span.start);
    let (mut seen, mut counts) = (BTreeSet::new(), [0, 0]);
    notes.retain(|note| seen.insert((note.span.start, note.message.clone())));
    notes.retain(|note| {
        counts[usize::from(note.warning)] += 1;
        counts[usize::from(note.warning)] <= MOST_FAULTS
    });
    if counts[0] == 0 { Ok((program, notes)) } else { Err(notes) }
}

/// Puts blanks in place of a part of a text, so that every other part keeps its offset.
pub fn blank_out(text: &mut String, span: Span) {
    text.replace_range(span.clone(), &" ".repeat(span.len()));
}
