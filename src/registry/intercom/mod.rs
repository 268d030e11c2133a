//! Intercom on its engines. Cards run on the 704, and keys on the G-15.

mod cards;
pub mod experiment;
mod keys;

use super::System;
use crate::spec::intercom::{Form, Program, read};

pub(super) const SYSTEM: System = System {
    name: "intercom",
    extensions: &["icm", "sic", "keys"],
    separator: "",
    read: |tapes, _| {
        Ok(match read(&tapes.text, Form::of(&tapes.extension(), &tapes.text))? {
            (Program::Deck(deck, assembly), warnings) => (Box::new(cards::Deck { deck, assembly }), warnings),
            (Program::Keys(lines), warnings) => (Box::new(keys::Keys(lines)), warnings),
        })
    },
};
