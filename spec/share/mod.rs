//! What the 704's languages have in common: the characters of numbers, lines of input and output, and the place of a
//! programmer's own instructions.
//!
//! Imports nothing but `spec/`.

pub mod digits;
pub mod lines;
pub mod printing;
pub mod reading;
pub mod registers;

use crate::spec::fault::{Fault, Span};
use crate::spec::run::Ending;
use std::collections::BTreeMap;

/// The words at the top of core that are the loader's.
pub const LOADER: u64 = 24;

/// The words that a translator takes for each statement, for its constants and working space, and for the library.
#[derive(Clone, Debug)]
pub struct Room {
    pub statements: Vec<u64>,
    pub working_space: u64,
    pub library: u64,
}

/// How a run has ended, in its language's terms.
pub struct Finish {
    pub ending: Ending,
    /// Where the run ended and why, unless the program plainly asked for that.
    pub explanation: Option<Fault>,
    /// The statement in hand, in any case.
    pub place: Option<Span>,
    pub values: BTreeMap<String, String>,
}
