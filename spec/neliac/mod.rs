//! BC NELIAC, as Love's thesis describes and uses it. `README.md` has the clauses.
//!
//! [`read`] is the front end, which both engines share. `semantics/` is the `spec` engine, and the compiler
//! imports none of it.
//!
//! Imports nothing but `spec/`.

pub mod alarm;
mod assignment;
mod declare;
mod diagnose;
mod expression;
pub mod format;
mod in_out;
pub mod layout;
mod names;
mod number;
mod one_word;
pub mod parse;
pub mod representation;
pub mod semantics;
mod statement;
pub mod syntax;
mod tokens;
pub mod values;

use crate::spec::fault::{self, Fault};
use crate::spec::ibm704::word::CORES;
use layout::{Layout, Room};
use parse::{Reader, Text};
use syntax::Program;

/// Parses and checks `source`. Gives the program with any warnings, or all that is wrong with it.
pub fn read(source: &str) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let text = Text::read(source).map_err(|fault| vec![fault])?;
    let mut reader = Reader::new(&text);
    reader.program(text.parse().map_err(|fault| vec![fault])?);
    let Reader { program, mut notes, .. } = reader;
    if notes.iter().all(|note| note.warning) {
        notes.extend(Layout::new(&program, &Room::least(&program), CORES[2]).err());
    }
    fault::sorted(program, notes)
}
