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
use crate::spec::sap::symbols::Symbol;
use layout::{Layout, least_room};
use syntax::Program;

/// Parses and checks the cards of `text`, in which the user's library begins at `library`. Gives the program with
/// any warnings, or all that is wrong with it.
pub fn read(text: &str, library: usize) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (program, mut notes) = deck::read(text, library)?;
    let is_whole = notes.iter().all(|note| note.warning);
    match Layout::bare(&program, &least_room(&program), CORES[2]) {
        Ok(layout) if is_whole => notes.extend(layout.faults(&program).into_iter().chain(traps::warnings(&program))),
        // A location may stand on a card that could not be read.
        Ok(layout) if !program.end.is_empty() => {
            let start = |note: &Fault| text[..note.span.start].rfind('\n').map_or(0, |at| at + 1);
            let cards = notes.iter().filter_map(|note| text[start(note)..].lines().next().filter(|_| !note.warning));
            let unsure =
                cards.flat_map(|card| card.split(|c: char| !c.is_ascii_alphanumeric())).map(Symbol::of).collect();
            notes.extend(layout.missing(&program, &unsure));
        }
        result => notes.extend(result.err().filter(|_| is_whole)),
    }
    fault::sorted(program, notes)
}
