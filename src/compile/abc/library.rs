//! The run-time library: which of its routines a program needs.

use crate::spec::abc::syntax::Program;
use crate::spec::sap::card::{Card, line};
use crate::spec::sap::operations::PSEUDO_OPERATIONS;
use crate::spec::sap::parse;
use crate::spec::sap::symbols::Symbol;
use crate::spec::sap::syntax::Statement;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

const SOURCES: [&str; 12] = [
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
];

/// It keeps the library's symbols apart from the program's.
pub const HEADING: &str = ")";

struct Library {
    /// Each without its END card.
    routines: Vec<Vec<Statement>>,
    /// Which routine defines each symbol.
    homes: BTreeMap<Symbol, usize>,
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let cards = SOURCES.iter().flat_map(|source| source.lines()).filter(|card| !card.is_empty());
    let cards: Vec<_> = cards.map(|card| parse::statement(Card::made(card, 0..0))).collect();
    let routines: Vec<_> = cards.split(Statement::is_end).map(<[_]>::to_vec).collect();
    let homes = routines.iter().enumerate().flat_map(|(index, cards)| {
        cards.iter().filter(|card| card.operation != "OPD").filter_map(move |card| Some((card.location?, index)))
    });
    Library { homes: homes.collect(), routines }
});

/// The library's sizes are all written as numbers.
fn words(card: &Statement) -> u64 {
    match card.operation.as_str() {
        "BSS" | "BES" => card.fields[0][0].1.name.number().unwrap_or(0),
        "DEC" | "OCT" | "BCD" => card.words.len() as u64,
        operation => u64::from(!PSEUDO_OPERATIONS.contains(&operation)),
    }
}

/// The cards of the routines that are called and of all that they use, and how many words they take.
pub fn link(program: &Program) -> (Vec<Statement>, u64) {
    let Library { routines, homes } = &*LIBRARY;
    let mut waiting: Vec<_> = program.routines.keys().map(|name| Symbol::of(name)).collect();
    let mut needed = BTreeSet::new();
    while let Some(symbol) = waiting.pop() {
        if let Some(&home) = homes.get(&symbol).filter(|&&home| needed.insert(home)) {
            waiting.extend(routines[home].iter().flat_map(Statement::symbols));
        }
    }

    let made = |location: &str, operation, field: &str| {
        parse::statement(Card::made(&line(location, operation, field, ""), program.compile.clone()))
    };
    let mut cards = vec![made(HEADING, "HED", "")];
    let placed = |card: &Statement| Statement {
        card: Card::made(&card.card.text, program.compile.clone()),
        unlisted: true,
        ..card.clone()
    };
    cards.extend(needed.into_iter().flat_map(|home| &routines[home]).map(placed));
    cards.push(made("0", "HED", ""));
    // A name of six characters takes no heading.
    cards.extend(
        program
            .routines
            .keys()
            .filter(|name| name.len() < 6)
            .map(|name| made(name, "SYN", &format!("{HEADING}${name}"))),
    );
    let size = cards.iter().map(words).sum();
    (cards, size)
}
