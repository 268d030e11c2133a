//! Intercom 500, in the dialects of the G-15 and the 704, and Symbolic Intercom. `README.md` has the clauses.
//!
//! [`read`] is the front end, which all engines share. `semantics/` is the `spec` engine, and the compiler imports
//! none of it.
//!
//! Imports nothing but `spec/`.

pub mod alarm;
pub mod cards;
pub mod command;
pub mod keys;
pub mod loading;
pub mod parse;
pub mod semantics;
pub mod symbolic;

use crate::spec::fault::{self, Fault};
use cards::Card;
use keys::Line;
use symbolic::Assembly;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Cards,
    Symbolic,
    Keys,
}

pub enum Program {
    /// With the assembly that it came from, if it was symbolic.
    Deck(Vec<Card>, Option<Assembly>),
    Keys(Vec<Line>),
}

impl Form {
    /// INT-R1: by a file's extension, or else by its lines.
    pub fn of(extension: &str, text: &str) -> Form {
        match extension {
            "icm" => Form::Cards,
            "sic" => Form::Symbolic,
            "keys" => Form::Keys,
            _ if text
                .lines()
                .any(|line| line.get(6..10).is_some_and(|it| [" END", " ORG"].contains(&&*it.to_uppercase()))) =>
            {
                Form::Symbolic
            }
            _ if text.lines().any(|line| line.trim_end().len() > 63 && !line.contains('#')) => Form::Cards,
            _ => Form::Keys,
        }
    }
}

/// Gives the program with any warnings, or all that is wrong with it.
pub fn read(text: &str, form: Form) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let mut notes = Vec::new();
    let program = match form {
        Form::Keys => Program::Keys(keys::read(text, &mut notes)),
        Form::Cards => Program::Deck(cards::read(text, &mut notes), None),
        Form::Symbolic => {
            let (deck, assembly) = symbolic::assemble(text, &mut notes);
            Program::Deck(deck, Some(assembly))
        }
    };
    match &program {
        _ if text.trim().is_empty() => notes = vec![Fault::new("INT-R1", 0..0, "the program is empty")],
        Program::Deck(deck, assembly) if notes.iter().all(|note| note.warning) => {
            notes.extend(loading::Loaded::of(deck).warnings(deck, assembly.as_ref().map(|it| &it.data)))
        }
        _ => {}
    }
    fault::sorted(program, notes)
}
