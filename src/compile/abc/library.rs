//! The run-time library: which of its routines a program needs.

use crate::compile::share::{HEADING, Library};
use crate::spec::abc::syntax::Program;
use crate::spec::sap::card::{Card, line};
use crate::spec::sap::parse;
use crate::spec::sap::syntax::Statement;
use std::sync::LazyLock;

pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    Library::with(&[
        include_str!("runtime/common.sap"),
        include_str!("runtime/wide.sap"),
        include_str!("runtime/circular.sap"),
        include_str!("runtime/exponential.sap"),
        include_str!("runtime/functions.sap"),
        include_str!("runtime/extremes.sap"),
        include_str!("runtime/arrays.sap"),
        include_str!("runtime/processes.sap"),
        include_str!("runtime/devices.sap"),
        include_str!("runtime/input.sap"),
        include_str!("runtime/output.sap"),
        include_str!("runtime/binary.sap"),
    ])
});

/// The cards of the routines that are called and of all that they use, and how many words they take.
pub fn link(program: &Program) -> (Vec<Statement>, u64) {
    let (mut cards, size) = LIBRARY.link(program.routines.keys().copied(), &program.compile);
    let synonym = |name: &str| {
        parse::statement(Card::made(&line(name, "SYN", &format!("{HEADING}${name}"), ""), program.compile.clone()))
    };
    // A name of six characters takes no heading.
    cards.extend(program.routines.keys().copied().filter(|name| name.len() < 6).map(synonym));
    (cards, size)
}
