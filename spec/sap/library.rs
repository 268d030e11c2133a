//! SAP-4.8: routines that the user has added to the library.

use super::symbols::Symbol;
use super::syntax::Statement;
use super::{card, no_end, parse};
use crate::spec::fault::Fault;
use std::collections::BTreeMap;

/// Each routine without its END card, by the first location that is punched in it.
pub struct Library(pub BTreeMap<Symbol, Vec<Statement>>);

impl Library {
    /// Reads what is in `text` from `start` on.
    pub fn read(text: &str, start: usize) -> Result<Library, Vec<Fault>> {
        let mut routines = BTreeMap::new();
        for routine in parse::statements(card::cards(text, start..text.len())?)?.split_inclusive(Statement::is_end) {
            let routine = &routine[routine.iter().take_while(|statement| statement.card.is_blank()).count()..];
            let Some((last, cards)) = routine.split_last() else { continue };
            let fault = |message| vec![Fault::new("SAP-4.8", routine[0].card.whole(), message)];
            match cards.iter().find_map(|statement| statement.location) {
                _ if !last.is_end() => return Err(vec![no_end(last.card.whole())]),
                None => return Err(fault("a routine is named by its first location, and this has none".into())),
                Some(name) if routines.contains_key(&name) => {
                    return Err(fault(format!("the library already has a routine {name}")));
                }
                Some(name) => routines.insert(name, cards.to_vec()),
            };
        }
        Ok(Library(routines))
    }

    /// The deck with a routine after each of its LIB cards.
    pub fn insert(&self, deck: &[Statement]) -> Result<Vec<Statement>, Vec<Fault>> {
        let (mut whole, mut unlisted) = (Vec::new(), true);
        for statement in deck {
            whole.push(statement.clone());
            unlisted ^= statement.operation == "PLR";
            if statement.operation == "LIB" {
                let Some(routine) = statement.location.and_then(|name| self.0.get(&name)) else {
                    let fault =
                        Fault::new("SAP-4.8", statement.card.span(0..10), "the library has no routine of this name");
                    return Err(vec![fault.help("give a deck of routines with --library")]);
                };
                if whole.len() > super::assemble::MOST_LINES {
                    return Err(vec![super::assemble::too_long(statement)]);
                }
                whole.extend(routine.iter().map(|statement| Statement { unlisted, ..statement.clone() }));
            }
        }
        Ok(whole)
    }
}
