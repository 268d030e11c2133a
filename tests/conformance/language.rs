//! A case of a language.

use crate::support::{options, run};
use crate::{expect, stop};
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

/// The first diagnostic, which must cite the case's first clause.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct Place {
    line: usize,
    column: usize,
    says: String,
}

impl Case {
    pub fn trials(&self, name: &str) -> Vec<Trial> {
        let mut literal = Options::default();
        literal.optimise = false;
        let engines =
            [("spec", options(Engine::Spec)), ("machine", options(Engine::Machine)), ("unoptimised", literal)];
        // The engines share the front end, so a refusal is tried once.
        let engines = if self.refused.is_some() { vec![("refused", Options::default())] } else { engines.into() };
        let trial = |(engine, options)| {
            let case = self.clone();
            Trial::test(format!("{name}::{engine}"), move || case.check(options))
        };
        engines.into_iter().map(trial).collect()
    }

    fn check(&self, mut options: Options) -> Result<(), Failed> {
        options.max_steps = Some(if options.engine == Engine::Spec { 500_000 } else { 20_000_000 });
        options.restrictions = match self.restrictions.as_deref() {
            None => None,
            Some("final") => Some(Edition::Final),
            Some("draft") => Some(Edition::Draft),
            Some(other) => return Err(format!("there is no edition {other}").into()),
        };
        let sources = self.tapes.iter().chain([&self.source]).map(|text| Source::new("case.lz", text)).collect();
        let program = match Program::read(Language::LaningZierler, sources, &options) {
            Err(Error::Refused(faults)) => return self.diagnosed("refusal", faults.first(), &self.refused),
            other => other?,
        };
        self.diagnosed("refusal", None, &self.refused)?;
        self.diagnosed("warning", program.warnings().first(), &self.warning)?;

        let (page, outcome) = run(&program, &options);
        expect("page", &page, &self.page)?;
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
            (Some(&self.clauses[0]), place.line, place.column, &place.says),
        )
    }
}
