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
mod recover;
pub mod representation;
pub mod semantics;
mod statement;
pub mod syntax;
mod tokens;
mod traps;
pub mod values;

use crate::spec::fault::{self, Fault};
use crate::spec::ibm704::word::CORES;
use layout::{Layout, least_room};
use parse::Reader;
use syntax::Program;

/// Parses and checks `source`. Gives the program with any warnings, or all that is wrong with it.
pub fn read(source: &str) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (mut source, mut faults) = (source.to_owned(), Vec::new());
    let mut text = recover::scanned(&mut source, &mut faults).ok_or_else(|| faults.clone())?;
    let (replaced, is_readable) = recover::parsed(&mut text, &mut faults);
    let mut reader = Reader::new(&text);
    if is_readable {
        reader.program(text.parse().map_err(|fault| vec![fault])?);
    }
    let Reader { program, mut notes, .. } = reader;
    // What is said of a stand-in is beside the point, and it may have lost a name that others use.
    let has_lost = |note: &Fault| !faults.is_empty() && (note.warning || replaced.lose(note));
    notes.retain(|note| !has_lost(note));
    notes.extend(faults);
    if notes.iter().all(|note| note.warning) {
        notes.extend(Layout::new(&program, &least_room(&program), CORES[2]).err());
        notes.extend(traps::idle_indices(&program));
    }
    fault::sorted(program, notes)
}
