//! What a card says.

use super::card::Card;
use super::symbols::Symbol;
use crate::spec::ibm704::word::Word;

#[derive(Clone, Debug)]
pub struct Statement {
    pub card: Card,
    pub location: Option<Symbol>,
    pub operation: String,
    /// The expressions that are punched, of which the first three count.
    pub fields: Vec<Expression>,
    /// The words of DEC, OCT, BCD or OPD. `None` is a number out of range.
    pub words: Vec<Option<Word>>,
    /// The column after the variable field, counted from 0.
    pub end: usize,
    /// It comes from the library, and is not listed.
    pub unlisted: bool,
}

impl Statement {
    pub fn is_end(&self) -> bool {
        self.operation == "END"
    }

    /// The symbols that its fields use, where no heading is written.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let elements = self.fields.iter().flatten().map(|(_, element)| element);
        let plain = elements.filter(|element| element.heading.is_none_or(|heading| heading == 0));
        plain.map(|element| element.name).filter(|name| name.number().is_none() && *name != Symbol::HERE)
    }
}

/// Each element, with the sign before it.
pub type Expression = Vec<(Sign, Element)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    Times,
    Over,
}

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub heading: Option<u8>,
    pub name: Symbol,
}
