//! A case of a language.

use crate::support::options;
use crate::{expect, set_console};
use incunabula::media::ibm704::{cards, tapes};
use incunabula::registry::{Job, Machine, ibm704::Ibm704, media, neliac};
use incunabula::spec::intercom::Form;
use incunabula::suite::case::{self as suite, Place};
use incunabula::{Diagnostic, Edition, Engine, Error, Language, Options, Program, Source};
use libtest_mimic::{Failed, Trial};
use serde::Deserialize;
use std::ops::Deref;

#[derive(Clone, Deserialize)]
#[serde(transparent)]
pub struct Case(suite::Case);

impl Deref for Case {
    type Target = suite::Case;

    fn deref(&self) -> &suite::Case {
        &self.0
    }
}

impl Case {
    pub fn trials(&self, name: &str, language: Language) -> Vec<Trial> {
        let mut literal = Options::default();
        literal.optimise = false;
        let engines =
            [("spec", options(Engine::Spec)), ("machine", options(Engine::Machine)), ("unoptimised", literal)];
        let form = (language == Language::Intercom).then(|| Form::of("", &self.source));
        let engines = match (&self.refused, &self.input) {
            // The engines share the front end, so a refusal is tried once.
            (Some(_), None) => vec![("refused", Options::default())],
            // Keys have no other engine but Bendix's tape, which the tests of evidence use.
            _ if self.ending == "undefined" || form == Some(Form::Keys) => engines[..1].into(),
            _ if form.is_some() => engines.into_iter().chain([("simulator", options(Engine::Simulator))]).collect(),
            _ => engines.into(),
        };
        let trial = |(engine, options)| {
            let case = self.clone();
            Trial::test(format!("{name}::{engine}"), move || case.check(language, options))
        };
        let mut trials: Vec<_> = engines.into_iter().map(trial).collect();
        if language == Language::Neliac && self.refused.is_none() && self.warning.is_none() {
            let case = self.clone();
            trials.push(Trial::test(format!("{name}::converted"), move || {
                let source = neliac::convert(&media::neliac(Source::new("case", &case.source), false)?, None)?;
                Case(suite::Case { source, ..case.0 }).check(language, options(Engine::Spec))
            }));
        }
        trials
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
        (options.echo, options.restarts, options.as_punched) = (self.echo, self.restarts, self.as_punched);
        set_console(&mut options, &self.console);
        options.library.extend(self.library.iter().map(|text| Source::new("library", text)));
        options.tapes.extend(self.mounted.iter().map(|(unit, text)| (*unit, Source::new("tape", text))));
        options.show = self.values.keys().cloned().collect();
        options.punch = self.punched.is_some();

        let sources = self.sources().iter().map(|text| Source::new("case", text)).collect();
        let program = match Program::read(language, sources, &options) {
            Err(Error::Refused(notes)) => {
                self.diagnosed("warning", notes.iter().find(|note| note.warning), &self.warning)?;
                return self.diagnosed("refusal", notes.iter().find(|note| !note.warning), &self.refused);
            }
            other => other?,
        };
        self.diagnosed("warning", program.warnings().first(), &self.warning)?;

        self.check_compiled(&program, &options)?;
        let mut page = Vec::new();
        let outcome = program.run(&options, &mut page);
        if self.changes_itself && options.engine == Engine::Spec {
            return expect("cause", outcome?.ending.cause().map(|cause| cause.name), Some("own-orders"));
        }
        let page = String::from_utf8(page)?;
        let (printed, expected) = self.compared(&page);
        expect("page", printed, expected)?;
        let outcome = match outcome {
            Err(Error::Refused(faults)) => return self.diagnosed("refusal", faults.first(), &self.refused),
            other => other?,
        };
        self.diagnosed("refusal", None, &self.refused)?;
        expect("punched", outcome.punched.as_str(), self.punched.as_deref().unwrap_or_default())?;
        for (unit, text) in &self.written {
            expect(
                "tape",
                outcome
                    .tapes
                    .get(unit)
                    .and_then(|records| tapes::write("txt", records))
                    .map(String::from_utf8)
                    .transpose()?
                    .as_ref(),
                Some(text),
            )?;
        }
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
            if (got - expected).abs() > self.error() * expected.abs() {
                return expect(name, got, expected);
            }
        }
        Ok(())
    }

    fn check_compiled(&self, program: &Program, options: &Options) -> Result<(), Failed> {
        if self.words.is_none() && self.cards.is_none() && self.listed.is_empty() && !self.loads {
            return Ok(());
        }
        let compiled = program.compile(options)?;
        if self.loads {
            let (cards, mut page) =
                (Vec::from_iter(compiled.deck.as_deref().map(|deck| Source::new("deck", deck))), Vec::new());
            Ibm704.emulate(&Job { options: options.clone(), cards, ..Job::default() }, &mut page)?;
            expect("the deck's page", &String::from_utf8(page)?, &self.page)?;
        }
        if let Some((first, words)) = &self.words {
            let lines = compiled
                .image
                .lines()
                .skip_while(|line| !line.starts_with(first.as_str()))
                .filter(|line| !line.starts_with("start"));
            expect("words", lines.map(|line| &line[6..]).collect::<Vec<_>>(), words.split_whitespace().collect())?;
        }
        if let Some(expected) = &self.cards {
            let rows = cards::write(
                "cards",
                &cards::read_text(&compiled.cards.unwrap_or_default()).map_err(|fault| fault.message)?,
            );
            let rows = String::from_utf8(rows)?;
            expect(
                "cards",
                rows.lines().map(|card| card.trim_end_matches(" 000000000000")).collect::<Vec<_>>(),
                expected.iter().map(String::as_str).collect(),
            )?;
        }
        match self.listed.iter().find(|part| !compiled.listing.contains(part.as_str())) {
            Some(part) => Err(format!("the listing lacks {part:?}\n{}", compiled.listing).into()),
            None => Ok(()),
        }
    }

    fn diagnosed(&self, what: &str, got: Option<&Diagnostic>, expected: &Option<Place>) -> Result<(), Failed> {
        let (Some(got), Some(place)) = (got, expected) else {
            return expect(what, got.map(Diagnostic::to_string), expected.as_ref().map(|place| place.says.clone()));
        };
        // Only what is missing at the end of a line has nothing to mark.
        let [_, marked, rest] = &got.excerpt;
        if marked.is_empty() && rest.contains(char::is_alphanumeric) && (got.line, got.column) != (1, 1) {
            return Err(format!("the {what} marks nothing: {got}").into());
        }
        let says = if got.message.contains(&place.says) { &place.says } else { &got.message };
        expect(
            what,
            (got.clause, got.line, got.column, says),
            (Some(place.clause.as_ref().unwrap_or(&self.clauses[0])), place.line, place.column, &place.says),
        )
    }
}
