//! The run-time routines that the 704's languages share, in `runtime/`, and the linker of their libraries.
//!
//! Imports the assembler.

use crate::spec::fault::Span;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::State;
use crate::spec::sap::assemble::Assembly;
use crate::spec::sap::card::{Card, line};
use crate::spec::sap::operations::PSEUDO_OPERATIONS;
use crate::spec::sap::parse;
use crate::spec::sap::symbols::Symbol;
use crate::spec::sap::syntax::Statement;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

const SHARED: [&str; 5] = [
    include_str!("runtime/common.sap"),
    include_str!("runtime/lines.sap"),
    include_str!("runtime/format.sap"),
    include_str!("runtime/edit.sap"),
    include_str!("runtime/scan.sap"),
];

/// It keeps the library's symbols apart from the program's.
pub const HEADING: char = ')';

pub struct Library {
    /// Each without its END card.
    routines: Vec<Routine>,
    /// Which routine defines each symbol.
    homes: BTreeMap<Symbol, usize>,
}

/// Its cards are parsed only if it is called, since most programs call few.
struct Routine {
    cards: Vec<&'static str>,
    parsed: OnceLock<Vec<Statement>>,
}

impl Routine {
    fn statements(&self) -> &[Statement] {
        self.parsed.get_or_init(|| self.cards.iter().map(|card| parse::statement(Card::made(card, 0..0))).collect())
    }
}

impl Library {
    /// The shared routines, and a language's own.
    pub fn with(own: &[&'static str]) -> Library {
        let cards: Vec<_> =
            SHARED.iter().chain(own).flat_map(|source| source.lines()).filter(|card| !card.is_empty()).collect();
        let routine = |cards: &[_]| Routine { cards: cards.into(), parsed: OnceLock::new() };
        let routines: Vec<_> = cards.split(|card| &card[7..10] == "END").map(routine).collect();
        let homes = routines.iter().enumerate().flat_map(|(index, routine)| {
            let located = routine.cards.iter().filter(|card| &card[7..10] != "OPD" && !card.starts_with("      "));
            located.map(move |card| (Symbol::of(card[..6].trim()), index))
        });
        Library { homes: homes.collect(), routines }
    }

    /// The cards of these routines and of all that they use, and how many words they take.
    pub fn link<'a>(&self, called: impl IntoIterator<Item = &'a str>, span: &Span) -> (Vec<Statement>, u64) {
        let mut waiting: Vec<_> = called.into_iter().map(Symbol::of).collect();
        let mut needed = BTreeSet::new();
        while let Some(symbol) = waiting.pop() {
            if let Some(&home) = self.homes.get(&symbol).filter(|&&home| needed.insert(home)) {
                waiting.extend(self.routines[home].statements().iter().flat_map(Statement::symbols));
            }
        }

        let head =
            |heading: char| parse::statement(Card::made(&line(&heading.to_string(), "HED", "", ""), span.clone()));
        let placed = |card: &Statement| Statement {
            card: Card::made(&card.card.text, span.clone()),
            unlisted: true,
            ..card.clone()
        };
        let mut cards = vec![head(HEADING)];
        cards.extend(needed.into_iter().flat_map(|home| self.routines[home].statements()).map(placed));
        cards.push(head('0'));
        let size = cards.iter().map(words).sum();
        (cards, size)
    }
}

/// The library's sizes are all written as numbers.
fn words(card: &Statement) -> u64 {
    match card.operation.as_str() {
        "BSS" | "BES" => card.fields[0][0].1.name.number().unwrap_or(0),
        "DEC" | "OCT" | "BCD" => card.words.len() as u64,
        operation => u64::from(!PSEUDO_OPERATIONS.contains(&operation)),
    }
}

/// The address from which the library was last called.
pub fn caller(assembly: &Assembly, state: &State) -> Option<u64> {
    let (link, core) = (assembly.address(Symbol::of("LINK").headed(bcd::code(HEADING)?))?, state.memory.len() as u64);
    Some((core - state.memory[(link % core) as usize].decrement() % core) % core)
}
