//! A case of a machine.

use crate::support::ENGINES;
use crate::{expect, stop};
use incunabula::Engine;
use incunabula::machine::whirlwind::{assembler::assemble, devices::Devices, loaded};
use incunabula::media::whirlwind::{read_tape, write_tape};
use incunabula::registry::whirlwind::run;
use incunabula::spec::run::{Ending, Page};
use libtest_mimic::{Failed, Trial};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub clauses: Vec<String>,
    source: String,
    /// For readers A and B.
    #[serde(default)]
    tapes: [String; 2],
    #[serde(default)]
    page: String,
    #[serde(default)]
    punched: String,
    #[serde(default = "stop")]
    ending: String,
    cause: Option<String>,
    /// Registers, and words by their labels.
    #[serde(default)]
    values: BTreeMap<String, String>,
    microseconds: Option<f64>,
}

impl Case {
    pub fn trials(&self, name: &str) -> [Trial; 2] {
        ENGINES.map(|(engine_name, engine)| {
            let case = self.clone();
            Trial::test(format!("{name}::{engine_name}"), move || case.check(engine))
        })
    }

    fn check(&self, engine: Engine) -> Result<(), Failed> {
        let assembly = assemble(&self.source).map_err(|fault| format!("{fault:?}"))?;
        let (mut state, mut paper) = (loaded(&assembly.image), Vec::new());
        let mut page = Page::new(&mut paper);
        let mut devices =
            Devices::new(&mut page, &assembly.image, self.tapes.each_ref().map(|tape| read_tape(tape).unwrap()));
        let pause = run(engine, &mut state, &mut devices, 10_000);

        let ending = pause.stop.map_or(Ending::StepLimit, |stop| stop.ending(pause.at));
        expect("ending", ending.name(), &self.ending)?;
        expect("cause", ending.cause().map(|cause| cause.name), self.cause.as_deref())?;
        expect("punched", write_tape(&devices.punched).trim(), &self.punched)?;
        if let Some(microseconds) = self.microseconds {
            expect("microseconds", (state.time + devices.waited) as f64 / 10.0, microseconds)?;
        }
        for (name, expected) in &self.values {
            let got = match name.as_str() {
                "pc" => state.pc.to_string(),
                "ac" => state.ac.to_string(),
                "br" => state.br.to_string(),
                "ar" => state.ar.to_string(),
                "sam" => state.sam.to_string(),
                label => state.memory[assembly.symbols[label] as usize].to_string(),
            };
            expect(name, &got, expected)?;
        }
        expect("page", &String::from_utf8(paper)?, &self.page)
    }
}
