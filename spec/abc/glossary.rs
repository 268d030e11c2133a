//! ABC-3.1: what the definitions have said of each symbol, so far.

use super::catalogue::{self, Class};
use super::parse::{Node, Rule};
use super::syntax::{Mode, Program, Routine, Variable};
use crate::spec::fault::{Fault, Span};
use crate::spec::sap::library::Library;
use crate::spec::sap::symbols::Symbol;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Single,
    Array(u64),
    Function,
    Operation,
}

#[derive(Clone, Debug)]
pub struct Meaning {
    pub kind: Kind,
    pub mode: Mode,
    /// A statement has used it.
    used: bool,
    /// Where it first stands.
    span: Span,
}

/// All that the statements are read against.
pub struct Reader {
    pub program: Program,
    pub meanings: BTreeMap<Symbol, Meaning>,
    pub library: Library,
    /// The names of the deck's FORMAT cards, wherever they stand.
    pub formats: BTreeSet<Symbol>,
    pub notes: Vec<Fault>,
    /// The symbols that some statement may give a value.
    pub given: BTreeSet<Symbol>,
    /// Of the statement in hand: the registers that its SAP subscripts name, and whether it has ABC ones that need a register.
    pub named_registers: u64,
    pub needs_register: bool,
}

impl Reader {
    pub fn warn(&mut self, fault: Fault) {
        self.notes.push(fault.into_warning());
    }

    pub fn kind(&self, name: Symbol) -> Option<Kind> {
        self.meanings.get(&name).map(|meaning| meaning.kind)
    }

    fn meaning(&mut self, node: &Node) -> Result<(Symbol, &mut Meaning), Fault> {
        let name = node.symbol()?;
        Ok((
            name,
            self.meanings.entry(name).or_insert(Meaning {
                kind: Kind::Single,
                mode: Mode::Floating,
                used: false,
                span: node.span.clone(),
            }),
        ))
    }

    /// Notes that a statement uses this symbol.
    pub fn used(&mut self, node: &Node) -> Result<(Symbol, Mode), Fault> {
        let (name, meaning) = self.meaning(node)?;
        meaning.used = true;
        let mode = meaning.mode;
        if self.program.externals.contains(&name) {
            self.program.wanted.push((name, node.span.clone()));
        }
        Ok((name, mode))
    }

    /// ABC-3.1.2 to ABC-3.1.6
    pub fn define(&mut self, definition: &Node) -> Result<(), Fault> {
        let (word, items) = (definition.parts[0].text.trim_end_matches('S'), &definition.parts[1..]);
        let (items, dimension) = match (word, items) {
            ("DIMENSION", [_, size]) if size.rule == Rule::integer => {
                (&items[..1], size.number(1..=32767, "ABC-3.1.6", "a dimension")?)
            }
            ("DIMENSION", _) => {
                return Err(definition
                    .fault("ABC-3.1.6", "a DIMENSION card has one array and its size, such as DIMENSION A 10"));
            }
            (_, []) => return Err(definition.fault("ABC-3.1.2", "this definition names no symbol")),
            _ => (items, 0),
        };
        for item in items {
            let result = self.define_one(word, dimension, item);
            self.notes.extend(result.err());
        }
        Ok(())
    }

    fn define_one(&mut self, word: &str, dimension: u64, item: &Node) -> Result<(), Fault> {
        let (name, meaning) = self.meaning(item)?;
        let kind = match word {
            "FUNCTION" => Kind::Function,
            "OPERATION" => Kind::Operation,
            "DIMENSION" => Kind::Array(dimension),
            _ => meaning.kind,
        };
        let mode = if word == "INTEGER" { Mode::Fixed } else { meaning.mode };
        if meaning.used && (word == "EXTERNAL" || (kind, mode) != (meaning.kind, meaning.mode)) {
            return Err(item
                .fault("ABC-3.1.2", format!("{name} is defined after it has been used"))
                .help("put the definitions first"));
        }
        if ![Kind::Single, kind].contains(&meaning.kind) || item.text == "MOD" {
            return Err(item.fault("ABC-3.1.2", format!("{name} already has another meaning")));
        }
        (meaning.kind, meaning.mode) = (kind, mode);
        if word == "EXTERNAL" {
            self.program.externals.insert(name);
        }
        Ok(())
    }

    /// ABC-3.1.5: a routine is the library's, unless it is external or the user has added one of its name.
    pub fn routine(&self, name: Symbol) -> Option<Routine> {
        let is_own = self.program.externals.contains(&name) || self.library.0.contains_key(&name);
        if is_own { Some(Routine::External(name)) } else { catalogue::find(&name.to_string()).map(Routine::Library) }
    }

    /// Checks the routines, and gives storage to the variables: the single ones, and then the arrays.
    pub fn close(&mut self) -> BTreeSet<Symbol> {
        let mut meanings: Vec<_> = self.meanings.clone().into_iter().collect();
        meanings.sort_by_key(|(_, meaning)| (matches!(meaning.kind, Kind::Array(_)), meaning.span.start));
        let mut called = BTreeSet::new();
        let has_own = !self.program.externals.is_empty() || !self.library.0.is_empty();
        let is_whole = self.notes.iter().all(|note| note.warning);
        for (name, Meaning { kind, mode, used, span }) in meanings {
            let fault = |clause, message: String| Fault::new(clause, span.clone(), message);
            match (kind, self.routine(name)) {
                (Kind::Array(size), _) => {
                    self.program.variables.push(Variable { name, mode, dimension: Some(size), span })
                }
                (Kind::Single, routine) => {
                    if matches!(routine, Some(Routine::Library(entry)) if entry.class == Class::Function)
                        && !self.given.contains(&name)
                    {
                        self.warn(
                            fault("ABC-3.1.4", format!("{name} is not defined as a function, so it is a variable"))
                                .help(format!("define it with FUNCTION {name}")),
                        );
                    } else if used
                        && !self.given.contains(&name)
                        && !self.program.sees_addresses
                        && !has_own
                        && is_whole
                    {
                        self.warn(fault("ABC-3.1.1", format!("{name} is never given a value, and so is zero")));
                    }
                    self.program.variables.push(Variable { name, mode, dimension: None, span });
                }
                (_, None) => self.notes.push(unknown(name, span)),
                (_, Some(Routine::Library(entry))) if (entry.class == Class::Function) != (kind == Kind::Function) => {
                    let class = if kind == Kind::Function { "an OPERATION" } else { "a FUNCTION" };
                    self.notes.push(fault("ABC-3.1.4", format!("the library has {name} as {class}")));
                }
                _ => called.extend(used.then_some(name)),
            }
        }
        called
    }

    /// Notes the left of a formula, the count of a DO, and all that an operation is handed.
    pub fn note_given(&mut self, node: &Node, is_given: bool) {
        self.given.extend((is_given && matches!(node.rule, Rule::symbol | Rule::word)).then(|| Symbol::of(&node.text)));
        for (n, part) in node.parts.iter().enumerate() {
            let is_given = match node.rule {
                Rule::formula => n == 0,
                Rule::operation | Rule::repetition => part.rule != Rule::limit,
                rule => is_given && rule != Rule::element,
            };
            self.note_given(part, is_given);
        }
    }
}

fn unknown(name: Symbol, span: Span) -> Fault {
    Fault::new("ABC-3.1.5", span, format!("the library has no routine {name}"))
        .help("a routine of your own is defined as EXTERNAL too, or added with --library")
}
