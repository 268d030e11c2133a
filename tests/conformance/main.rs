//! The conformance suite: every case in the folders beside this file, as a named test on each engine.
//! `docs/testing.md` describes the cases' format.

#[path = "../support/mod.rs"]
mod support;

mod coverage;
mod language;
mod machine;

use incunabula::{Language, Options, registry::MACHINES};
use libtest_mimic::{Arguments, Failed, Trial};
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::{fs, path::Path, process::ExitCode};

fn main() -> ExitCode {
    let programs: Vec<(Language, Vec<(String, language::Case)>)> =
        Language::ALL.iter().map(|&it| (it, load(it.name()))).collect();
    let orders: Vec<(&str, Vec<(String, machine::Case)>)> =
        MACHINES.iter().map(|it| (it.name(), load(it.name()))).collect();
    let mut trials: Vec<Trial> = coverage::trials(&programs, &orders);
    for (language, cases) in &programs {
        trials.extend(cases.iter().flat_map(|(name, case)| case.trials(name, *language)));
    }
    for (machine, cases) in &orders {
        trials.extend(cases.iter().flat_map(|(name, case)| case.trials(name, machine)));
    }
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

/// From the names of what is switched on.
fn set_console(options: &mut Options, switches: &[String]) {
    for switch in switches {
        match (switch.as_str(), switch.strip_prefix("switch ")) {
            ("modified board", _) => options.console.modified_board = true,
            ("transfer control", _) => options.console.transfer_control = true,
            ("six bit", _) => options.console.six_bit = true,
            ("4k", _) => options.core = Some(4096),
            (_, Some(number)) => options.switches |= 1 << (number.parse::<u8>().unwrap() - 1),
            (breakpoint, _) => options.console.breakpoints |= breakpoint.parse::<u8>().unwrap(),
        }
    }
}
