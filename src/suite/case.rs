//! A case of a language, as `docs/testing.md` describes it.

use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub clauses: Vec<String>,
    /// Tapes that are read before `source`.
    #[serde(default)]
    pub tapes: Vec<String>,
    pub source: String,
    /// The source is written so many times over.
    pub repeats: Option<usize>,
    pub restrictions: Option<String>,
    pub input: Option<String>,
    #[serde(default)]
    pub as_punched: bool,
    #[serde(default)]
    pub echo: bool,
    #[serde(default)]
    pub restarts: u64,
    #[serde(default)]
    pub console: Vec<String>,
    /// The user's own routines.
    pub library: Option<String>,
    /// Magnetic tapes as text, by their units: those that are mounted, and those that are written.
    #[serde(default)]
    pub mounted: BTreeMap<u64, String>,
    #[serde(default)]
    pub written: BTreeMap<u64, String>,
    /// What is compiled: the image's words from this address on, the cards without their blank words, and parts of the listing.
    pub words: Option<(String, String)>,
    pub cards: Option<Vec<String>>,
    #[serde(default)]
    pub listed: Vec<String>,
    /// The compiled deck prints the page too, by LOAD CARDS.
    #[serde(default)]
    pub loads: bool,
    pub punched: Option<String>,
    /// The rest of the case is about the compiled program, and the `spec` engine must give up on it.
    #[serde(default)]
    pub changes_itself: bool,
    pub refused: Option<Place>,
    pub warning: Option<Place>,
    #[serde(default)]
    pub page: String,
    /// In place of `page`, for Intercom's cards: what follows the listing of the deck.
    pub printed: Option<String>,
    #[serde(default = "stop")]
    pub ending: String,
    pub cause: Option<String>,
    #[serde(default)]
    pub values: BTreeMap<String, String>,
    #[serde(default)]
    pub near: BTreeMap<String, f64>,
    pub within: Option<f64>,
}

/// The first diagnostic, which cites the case's first clause unless it names another.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    pub says: String,
    pub clause: Option<String>,
}

fn stop() -> String {
    "stop".into()
}

impl Case {
    /// Each tape or deck, in turn.
    pub fn sources(&self) -> Vec<String> {
        self.tapes.iter().cloned().chain([self.source.repeat(self.repeats.unwrap_or(1))]).collect()
    }

    /// The part of a page that the case is about, and what it must be.
    pub fn compared<'a>(&'a self, page: &'a str) -> (&'a str, &'a str) {
        match &self.printed {
            Some(printed) => {
                (page.split_once("AUTOMATIC MODE\n\n\n").map_or("(no automatic mode)", |it| it.1), printed)
            }
            None => (page, &self.page),
        }
    }

    /// The relative error that is allowed in the values of `near`.
    pub fn error(&self) -> f64 {
        self.within.unwrap_or(5e-7)
    }
}
