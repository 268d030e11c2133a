//! Bendix's own tapes on both emulators of the G-15.

use crate::support::{ENGINES, options};
use crate::{path, records, text};
use incunabula::registry::{Job, Machine, g15::G15};
use incunabula::{Ending, Engine, Outcome, Source};
use std::fs;

pub fn tape(name: &str) -> Source {
    Source::new(name, &text(&format!("g15/tapes/{name}.pti")))
}

/// The names of the recorded runs that have a file with this extension.
pub fn runs(extension: &str) -> Vec<String> {
    let names =
        fs::read_dir(path("g15/original-runs")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter_map(|name| Some(format!("g15/original-runs/{}", name.strip_suffix(extension)?))).collect()
}

fn emulate(engine: Engine, tapes: &[&str], keys: &str, limit: u64) -> (String, Outcome) {
    let mut job = Job { options: options(engine), number_track: tapes[0] == "BXTST", ..Job::default() };
    job.options.max_steps = Some(limit);
    job.tapes = tapes
        .iter()
        .map(|name| (None, tape(name)))
        .chain([(Some("keyboard".into()), Source::new("keys", keys))])
        .collect();
    let mut page = Vec::new();
    let outcome = G15.emulate(&job, &mut page).unwrap();
    (String::from_utf8(page).unwrap(), outcome)
}

pub fn intercom_500_types_every_recorded_run() {
    assert_eq!(runs(".keys").len(), 41);
    for ((_, engine), name) in
        ENGINES.into_iter().flat_map(|engine| runs(".keys").into_iter().map(move |name| (engine, name)))
    {
        let (page, outcome) = emulate(engine, &["Int-500_ss"], &text(&format!("{name}.keys")), 5_000_000);
        let bells: u64 = records(&format!("{name}.jsonl")).iter().map(|entry| entry["bells"].as_u64().unwrap()).sum();
        assert_eq!(
            (page, &outcome.ending, &outcome.values["bells"]),
            (text(&format!("{name}.out")), &Ending::Waiting, &bells.to_string()),
            "{name}"
        );
        if name.ends_with("punch-read") {
            assert_eq!(outcome.punched.trim(), text(&format!("{name}.punched.pti")).trim());
        }
    }
}

pub fn the_machine_test_passes_its_two_tests() {
    for (_, engine) in ENGINES {
        // Test 1 types once, and then only rings. Any other type-out is a fault.
        let (page, outcome) = emulate(engine, &["BXTST"], "0000002", 300_000);
        assert_eq!(
            (page.split_whitespace().collect::<Vec<_>>(), &outcome.ending),
            (vec!["1", "xxxxxxx"], &Ending::StepLimit)
        );
        assert!(outcome.values["bells"].parse::<u64>().unwrap() > 3, "{:?}", outcome.values);

        let (page, pass) =
            (emulate(engine, &["BXTST"], "0000005\n0000002", 300_000).0, text("g15/tapes/BXTST-test2-one-pass.out"));
        let again = pass.split_once('\n').unwrap().1;
        assert!(
            page.starts_with(&(pass.clone() + again)) && (pass.clone() + &again.repeat(1000)).starts_with(&page),
            "{page}"
        );
    }
}

pub fn intercom_1000_types_the_published_banner() {
    let keys = "@p\n3\n2\n1\n0\n@mount\n550952\n690932";
    let lines = |text: &str| {
        text.lines().map(|line| line.trim_end().to_owned()).filter(|line| !line.is_empty()).collect::<Vec<_>>()
    };
    for (_, engine) in ENGINES {
        let (page, _) =
            emulate(engine, &["intercom_1000d_dg_patched", "HELLORLD-20251218-Tape-Image"], keys, 5_000_000);
        assert_eq!(lines(&page), lines(&text("g15/tapes/HELLORLD.published.txt")));
    }
}
