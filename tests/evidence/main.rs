//! Checks against material that this project did not make, and does not hold.
//!
//! `INCUNABULA_EVIDENCE` names its folder, and `INCUNABULA_TRANSLATOR` the restored 1953 translator's
//! image. A test whose material is not named is reported as ignored.

#[path = "../support/mod.rs"]
mod support;

mod machine;
mod programs;

use libtest_mimic::{Arguments, Trial};
use serde_json::Value;
use std::path::PathBuf;
use std::{env, fs, process::ExitCode};

const EVIDENCE: &str = "INCUNABULA_EVIDENCE";
const TRANSLATOR: &str = "INCUNABULA_TRANSLATOR";

macro_rules! trials {
    ($($test:path: $needs:expr,)*) => {
        vec![$(trial(stringify!($test), $test, &$needs)),*]
    };
}

fn main() -> ExitCode {
    let trials = trials![
        programs::the_1954_page_is_reproduced: [EVIDENCE],
        programs::the_manuals_programs_do_what_it_says: [EVIDENCE],
        programs::runs_of_the_1953_translator_store_the_same_values: [EVIDENCE],
        machine::both_emulators_pass_the_vectors: [EVIDENCE],
        machine::both_arithmetics_pass_the_vectors_of_pa_2_2: [EVIDENCE],
        machine::recovered_tapes_end_as_recorded: [EVIDENCE],
        machine::the_restored_translator_types_the_recorded_text: [EVIDENCE, TRANSLATOR],
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trial(name: &str, test: fn(), needs: &[&str]) -> Trial {
    let missing = needs.iter().find(|variable| env::var_os(variable).is_none());
    if let Some(variable) = missing {
        eprintln!("{name} is skipped: {variable} is not set");
    }
    let run = move || {
        test();
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(missing.is_some())
}

fn path(name: &str) -> PathBuf {
    PathBuf::from(env::var_os(EVIDENCE).expect(EVIDENCE)).join("whirlwind").join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{}: {error}", path(name).display()))
}

fn records(name: &str) -> Vec<Value> {
    let records: Vec<Value> = text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!records.is_empty(), "{name} is empty");
    records
}
