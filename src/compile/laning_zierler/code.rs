//! Orders whose addresses are still names, because it is not yet known what will be in core.

use super::library::File;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operand {
    /// Assembly text for an address that is always in core, or is within the same piece.
    Core(String),
    /// A register that holds this integer.
    Integer(u16),
    /// A register that holds the address of this name.
    AddressOf(String),
    /// A (24,6) constant's two words, and which of them is meant.
    Constant([u16; 2], u16),
    /// A label of the program, which may be on another page.
    Label(String),
    /// A register that holds a label's place, for `go`. After `.word`, the place itself.
    Place(String),
    /// An entry to a routine that may be on the drum.
    Routine(File, String),
}

pub fn core(name: impl Into<String>) -> Operand {
    Operand::Core(name.into())
}

impl Operand {
    /// The second word of the number whose first word this is.
    pub fn second(&self) -> Operand {
        match self {
            Operand::Constant(words, _) => Operand::Constant(*words, 1),
            Operand::Core(name) => core(format!("{name}+1")),
            other => other.clone(),
        }
    }
}

pub type Line = (&'static str, Operand);

/// Orders that must lie together on one page. AC survives from one piece to the next.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    pub comment: Option<String>,
    pub labels: Vec<String>,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub pieces: Vec<Piece>,
    /// The library files that the pieces use.
    pub files: BTreeSet<File>,
    /// Working registers, by name and size.
    pub working: BTreeSet<(String, usize)>,
    next: Piece,
    labels: usize,
}

/// The labels at which a run starts, and at which it goes on after an alarm.
pub const START: &str = "s0";
pub const POST_MORTEM: &str = "post.mortem";

impl Code {
    pub fn piece(&mut self, lines: impl IntoIterator<Item = Line>) {
        self.pieces.push(Piece { lines: lines.into_iter().collect(), ..std::mem::take(&mut self.next) });
    }

    pub fn comment(&mut self, text: &str) {
        self.next.comment = Some(text.into());
    }

    pub fn label(&mut self, label: String) {
        self.next.labels.push(label);
    }

    pub fn new_label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    pub fn call(&mut self, file: File, entry: &str) {
        self.files.extend(file.with_needs());
        self.piece([("sp", Operand::Routine(file, entry.into()))]);
    }

    pub fn working(&mut self, name: String, words: usize) -> String {
        self.working.insert((name.clone(), words));
        name
    }
}
