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

use crate::spec::fault::{self, Fault};
use syntax::Program;

/// Parses and checks a program. Gives it with any warnings, or all that is wrong with it. The
/// warnings about its words come with the faults too, because they often explain them.
pub fn read(text: &str) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (text, mut notes) = tape::punchable(text);
    let (statements, of_words) = match tape::statements(&text) {
        Ok(read) => read,
        Err(fault) => return Err([notes, vec![fault]].concat()),
    };
    // What is said of a word that has lost a character would only mislead.
    let (lost, mut later) = (notes.clone(), of_words);
    let program = parse::program(&text, &statements, &mut later);
    let is_beside = |note: &Fault, lost: &Fault| {
        let [from, to] = [note.span.start.min(lost.span.start), note.span.start.max(lost.span.start)];
        !text[from..to].contains("''")
    };
    notes.extend(later.into_iter().filter(|note| !lost.iter().any(|lost| is_beside(note, lost))));
    if notes.iter().all(|note| note.warning) {
        notes.extend(traps::warnings(&program));
    }
    fault::sorted(program, notes)
}
