//! ACT III, as its Programmer's Manual describes it. `README.md` has the clauses.
//!
//! [`read`] is the front end, which both engines share. `semantics`, `arithmetic`, `functions` and
//! `printing` are the `spec` engine, and the compiler imports none of them.
//!
//! Imports nothing but `spec/`.

pub mod alarm;
pub mod arithmetic;
pub mod constant;
pub mod data;
mod declare;
mod diagnose;
pub mod functions;
pub mod number;
pub mod parse;
mod phrase;
pub mod printing;
pub mod semantics;
mod storage;
mod symbols;
pub mod syntax;
pub mod tape;
mod traps;
mod types;
pub mod values;

use crate::spec::fault::{Fault, MOST_FAULTS};
use syntax::Program;

/// Parses and checks a program. Gives it with any warnings, or all that is wrong with it. The
/// warnings about its words come with the faults too, because they often explain them.
pub fn read(text: &str) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (statements, mut notes) = tape::statements(text).map_err(|fault| vec![fault])?;
    let program = parse::program(text, &statements, &mut notes);
    let refused = notes.iter().any(|note| !note.warning);
    if !refused {
        notes.extend(traps::warnings(&program));
    }
    notes.sort_by_key(|note| note.span.start);
    let mut counts = [0, 0];
    notes.retain(|note| {
        counts[usize::from(note.warning)] += 1;
        counts[usize::from(note.warning)] <= MOST_FAULTS
    });
    if refused { Err(notes) } else { Ok((program, notes)) }
}
