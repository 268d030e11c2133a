//! A case of a language.

use crate::support::options;
use crate::{console, expect, stop};
use incunabula::{Diagnostic, Edition, Engine, Error, Language, Options, Program, Source};
use libtest_mimic::{Failed, Trial};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub clauses: Vec<String>,
    /// Tapes that are read before `source`.
    #[serde(default)]
    tapes: Vec<String>,
    pub source: String,
    restrictions: Option<String>,
    input: Option<String>,
    #[serde(default)]
    echo: bool,
    #[serde(default)]
    restarts: u64,
    #[serde(default)]
    console: Vec<String>,
    punched: Option<String>,
    /// The rest of the case is about the compiled program, and the `spec` engine must give up on it.
    #[serde(default)]
    changes_itself: bool,
    refused: Option<Place>,
    warning: Option<Place>,
    #[serde(default)]
    page: String,
    #[serde(default = "stop")]
    ending: String,
    cause: Option<String>,
    #[serde(default)]
    values: BTreeMap<String, String>,
    #[serde(default)]
    near: BTreeMap<String, f64>,
    within: Option<f64>,
}

/// The first diagnostic, which cites the case's first clause unless it names another.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct Place {
    line: usize,
    column: usize,
    says: String,
    clause: Option<String>,
}

impl Case {
    pub fn trials(&self, name: &str, language: Language) -> Vec<Trial> {
        let mut literal = Options::default();
        literal.optimise = false;
        let engines =
            [("spec", options(Engine::Spec)), ("machine", options(Engine::Machine)), ("unoptimised", literal)];
        let engines = match (&self.refused, &self.input) {
            // The engines share the front end, so a refusal is tried once.
            (Some(_), None) => vec![("refused", Options::default())],
            _ if self.ending == "undefined" => engines[..1].into(),
            _ => engines.into(),
        };
        let trial = |(engine, options)| {
            let case = self.clone();
            Trial::test(format!("{name}::{engine}"), move || case.check(language, options))
        };
        engines.into_iter().map(trial).collect()
    }

    fn check(&self, language: Language, mut options: Options) -> Result<(), Failed> {
        options.max_steps = Some(if options.engine == Engine::Spec { 500_000 } else { 20_000_000 });
        options.restrictions = match self.restrictions.as_deref() {
            None => None,
            Some("final") => Some(Edition::Final),
            Some("draft") => Some(Edition::Draft),
            Some(other) => return Err(format!("there is no edition {other}").into()),
        };
        options.input = self.input.as_ref().map(|text| Source::new("data", text));
        (options.echo, options.restarts, options.console) = (self.echo, self.restarts, console(&self.console));
        options.punch = self.punched.is_some();

        let sources = self.tapes.iter().chain([&self.source]).map(|text| Source::new("case", text)).collect();
        let program = match Program::read(language, sources, &options) {
            Err(Error::Refused(notes)) => {
                self.diagnosed("warning", notes.iter().find(|note| note.warning), &self.warning)?;
                return self.diagnosed("refusal", notes.iter().find(|note| !note.warning), &self.refused);
            }
            other => other?,
        };
        self.diagnosed("warning", program.warnings().first(), &self.warning)?;

        let mut page = Vec::new();
        let outcome = program.run(&options, &mut page);
        if self.changes_itself && options.engine == Engine::Spec {
            return expect("cause", outcome?.ending.cause().map(|cause| cause.clause), Some("ACT-XI.D"));
        }
        expect("page", &String::from_utf8(page)?, &self.page)?;
        let outcome = match outcome {
            Err(Error::Refused(faults)) => return self.diagnosed("refusal", faults.first(), &self.refused),
            other => other?,
        };
        self.diagnosed("refusal", None, &self.refused)?;
        expect("punched", outcome.punched.as_str(), self.punched.as_deref().unwrap_or_default())?;
        expect("ending", outcome.ending.name(), &self.ending)?;
        expect("cause", outcome.ending.cause().map(|cause| cause.name), self.cause.as_deref())?;
        let value = |name: &str| -> Result<&str, Failed> {
            let name = program.variable(name).ok_or(format!("{name} is not a name"))?;
            Ok(outcome.values.get(&name).map_or("unset", String::as_str))
        };
        for (name, expected) in &self.values {
            // The sign of a zero is part of its value.
            expect(name, value(name)?, expected)?;
        }
        for (name, &expected) in &self.near {
            let got: f64 = value(name)?.parse()?;
            if (got - expected).abs() > self.within.unwrap_or(5e-7) * expected.abs() {
                return expect(name, got, expected);
            }
        }
        Ok(())
    }

    fn diagnosed(&self, what: &str, got: Option<&Diagnostic>, expected: &Option<Place>) -> Result<(), Failed> {
        let (Some(got), Some(place)) = (got, expected) else {
            return expect(what, got.map(Diagnostic::to_string), expected.as_ref().map(|place| place.says.clone()));
        };
        let says = if got.message.contains(&place.says) { &place.says } else { &got.message };
        expect(
            what,
            (got.clause, got.line, got.column, says),
            (Some(place.clause.as_ref().unwrap_or(&self.clauses[0])), place.line, place.column, &place.says),
        )
    }
}
