//! SAP, the SHARE assembly program for the IBM 704. `README.md` has the clauses.
//!
//! A deck means the words that [`assemble`](assemble::assemble) makes of it, so there is one assembler, for
//! both engines and for the compilers that write SAP.
//!
//! Imports nothing but `spec/`.

pub mod assemble;
pub mod card;
pub mod decimal;
pub mod library;
pub mod listing;
pub mod operations;
pub mod parse;
pub mod punch;
pub mod symbols;
pub mod syntax;

use crate::spec::fault::{Fault, MOST_FAULTS};
use assemble::{Assembly, Tables};
use library::Library;
use syntax::Statement;

/// The assemblies of a batch. There is at least one.
pub struct Batch(pub Vec<Assembly>);

/// Assembles the cards of `text`, whose routines for LIB begin at `library`. Flags are warnings.
pub fn read(text: &str, library: usize) -> Result<(Batch, Vec<Fault>), Vec<Fault>> {
    let statements = parse::statements(card::cards(text, 0..library)?)?;
    let library = Library::read(text, library)?;
    let (mut batch, mut tables) = (Vec::new(), Tables::new());
    let count = statements.iter().position(|statement| statement.operation == "FIN").unwrap_or(statements.len());
    for deck in statements[..count].split_inclusive(Statement::is_end) {
        match deck.last() {
            // SAP-R1
            _ if deck.iter().all(|statement| statement.card.is_blank()) => {}
            Some(last) if !last.is_end() => return Err(vec![no_end(last.card.whole())]),
            _ => batch.push(assemble::assemble(library.insert(deck)?, &mut tables).map_err(|fault| vec![fault])?),
        }
    }
    let warnings = batch.iter().flat_map(Assembly::faults).take(MOST_FAULTS).map(Fault::into_warning).collect();
    if batch.is_empty() { Err(vec![no_end(0..0)]) } else { Ok((Batch(batch), warnings)) }
}

pub fn no_end(span: crate::spec::fault::Span) -> Fault {
    Fault::new("SAP-4.9", span, "the deck has no END card after this").help("END stands in columns 8 to 10")
}
