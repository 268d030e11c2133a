//! The conformance suite: every case in the folders beside this file, as a named test on each engine.
//! `docs/testing.md` describes the cases' format.

#[path = "../support/mod.rs"]
mod support;

mod coverage;
mod language;
mod machine;

use libtest_mimic::{Arguments, Failed, Trial};
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::{fs, path::Path, process::ExitCode};

fn main() -> ExitCode {
    let programs: Vec<(String, language::Case)> = load("laning_zierler");
    let orders: Vec<(String, machine::Case)> = load("whirlwind");
    let mut trials: Vec<Trial> = coverage::trials(&programs, &orders);
    trials.extend(programs.iter().flat_map(|(name, case)| case.trials(name)));
    trials.extend(orders.iter().flat_map(|(name, case)| case.trials(name)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Each case in a folder, named `folder::file::case`.
fn load<Case: DeserializeOwned>(folder: &str) -> Vec<(String, Case)> {
    let mut cases = BTreeMap::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance").join(folder)).unwrap() {
        let path = entry.unwrap().path();
        let file: BTreeMap<String, Case> = toml::from_str(&fs::read_to_string(&path).unwrap())
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let stem = path.file_stem().unwrap().to_string_lossy();
        cases.extend(file.into_iter().map(|(name, case)| (format!("{folder}::{stem}::{name}"), case)));
    }
    cases.into_iter().collect()
}

fn expect<T: PartialEq + Debug>(what: &str, got: T, expected: T) -> Result<(), Failed> {
    if got == expected { Ok(()) } else { Err(format!("{what}\n  expected: {expected:?}\n       got: {got:?}").into()) }
}

fn stop() -> String {
    "stop".into()
}
