//! The ABC automatic coding system, as its manual describes it. `README.md` has the clauses.
//!
//! [`read`] is the front end, which both engines share. `semantics/` is the `spec` engine, and the compiler
//! imports none of it.
//!
//! Imports nothing but `spec/`.

pub mod alarm;
mod calls;
pub mod catalogue;
pub mod deck;
mod formula;
mod generator;
mod glossary;
pub mod layout;
mod parse;
pub mod semantics;
mod sentence;
pub mod syntax;
mod traps;
pub mod values;

use crate::spec::fault::{self, Fault};
use crate::spec::ibm704::word::CORES;
use layout::{Layout, Room};
use syntax::Program;

/// Parses and checks the cards of `text`, in which the user's library begins at `library`. Gives the program with
/// any warnings, or all that is wrong with it.
pub fn read(text: &str, library: usize) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (program, mut notes) = deck::read(text, library)?;
    if notes.iter().all(|note| note.warning) {
        match Layout::bare(&program, &Room::least(&program), CORES[2]) {
            Ok(layout) => notes.extend(layout.faults(&program).into_iter().chain(traps::warnings(&program))),
            Err(fault) => notes.push(fault),
        }
    }
    fault::sorted(program, notes)
}
