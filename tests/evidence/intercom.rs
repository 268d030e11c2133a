//! Our Intercom beside Bendix's tape, and beside the two programs of Love's thesis.

use crate::g15::{runs, tape};
use crate::generate::intercom::{keys, symbolic};
use crate::neliac::{assembled, commands, with_cards, with_monitor};
use crate::support::{Random, options, read_intercom, run};
use crate::text;
use incunabula::registry::intercom::experiment::time;
use incunabula::{Ending, Engine, Options, Verdict};
use std::collections::BTreeMap;

fn typed(keys: &str) -> String {
    run(&read_intercom("test.keys", keys), &options(Engine::Spec)).0
}

/// The fraction of a word that command 37 has typed.
fn fraction(item: &str) -> Option<i64> {
    let digits = item.trim_start_matches('-').strip_prefix('.').filter(|digits| digits.len() == 7)?;
    digits[..5].chars().try_fold(0, |sum, digit| Some(16 * sum + "0123456789uvwxyz".find(digit)? as i64))
}

pub fn the_semantics_types_every_recorded_run() {
    for name in runs(".keys") {
        let (ours, recorded) = (typed(&text(&format!("{name}.keys"))), text(&format!("{name}.out")));
        if !["logarithms", "powers", "sin-cos-radians"].iter().any(|it| name.ends_with(it)) {
            assert_eq!(ours, recorded, "{name}");
        }
        // INT-R12: every decimal digit is the same, and the twentieth bit may not be.
        assert_eq!(ours.len(), recorded.len(), "{name}");
        for (a, b) in ours.split_whitespace().zip(recorded.split_whitespace()).filter(|(a, b)| a != b) {
            let apart = fraction(a).zip(fraction(b)).map(|(a, b)| (a - b).abs());
            assert!(apart == Some(1) && a[a.len() - 2..] == b[b.len() - 2..], "{name}: {a} {b}");
        }
    }
}

pub fn the_semantics_matches_the_table_of_arithmetic() {
    let table = text("g15/original-runs/arithmetic.tsv");
    assert_eq!(table.lines().count(), 589);
    for row in table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>()) {
        let results = [43, 41, 44, 48, 47].map(|code| format!("421000\n{code}1001\n372101\n322101\n")).concat();
        let page = typed(&format!("521000\n{}\n{}\n0670000//\n371000\n371001\n{results}", row[0], row[1]));
        assert_eq!(page.split_once("1002").unwrap().1.split_whitespace().collect::<Vec<_>>(), row[2..]);
    }
}

fn on_tape() -> Options {
    let mut options = Options::default();
    options.tapes.insert(1, tape("Int-500_ss"));
    options.max_steps = Some(5_000_000);
    options
}

pub fn generated_keys_type_what_bendixs_tape_types() {
    let mut endings = BTreeMap::<_, usize>::new();
    for seed in 0..200 {
        let text = keys(&Random::new(seed).bytes(400)).0;
        let ending = match read_intercom("test.keys", &text).verify(&on_tape()).unwrap() {
            Verdict::Agree { ending, .. } => ending.name(),
            Verdict::Undefined { .. } => "undefined",
            other => panic!("seed {seed}: {other:#?}\n{text}"),
        };
        *endings.entry(ending).or_default() += 1;
    }
    println!("{endings:?}");
    assert!(endings["waiting"] > 120 && endings["alarm"] > 5, "{endings:?}");
}

pub fn the_cases_of_keys_hold_on_bendixs_tape() {
    let cases: toml::Table = include_str!("../conformance/intercom/keys.toml").parse().unwrap();
    for (name, case) in
        cases.iter().filter(|(_, case)| case.get("ending").is_some_and(|it| it.as_str() != Some("undefined")))
    {
        let (page, outcome) = run(&read_intercom("test.keys", case["source"].as_str().unwrap()), &on_tape());
        assert_eq!(
            [Some(&*page), Some(outcome.ending.name())],
            ["page", "ending"].map(|key| case[key].as_str()),
            "{name}"
        );
    }
}

pub fn the_g15_gets_the_704s_result_in_the_experiment() {
    let [original, compiled] = [Some(&tape("Int-500_ss")), None].map(|tape| time(Engine::Machine, tape).unwrap());
    // The 704 has 0.1482333E+01.
    assert_eq!(original.result.strip_prefix("51.").map(|digits| &digits[..4]), Some(&compiled.result[2..6]));
    assert!(original.seconds > 500.0 * compiled.seconds);
}

pub fn the_three_engines_agree_on_the_recorded_programs() {
    assert_eq!(runs(".icm").len(), 13);
    for name in runs(".icm") {
        let verdict = read_intercom("test.icm", &text(&format!("{name}.icm"))).verify(&Options::default()).unwrap();
        assert!(matches!(verdict, Verdict::Agree { ending: Ending::Stop, .. }), "{name}: {verdict:?}");
    }
}

pub fn appendix_e_makes_our_cards() {
    let generated = (0..25).map(|seed| symbolic(&Random::new(seed).bytes(300)).0);
    for deck in generated.chain([text("g15/programs/appc-card-layout.sic")]) {
        let ours = read_intercom("test.sic", &deck).compile(&Options::default()).unwrap().asm;
        assert_eq!(commands(&ours), assembled(Engine::Machine, &deck).1, "{deck}");
    }
}

pub fn appendix_f_prints_our_pages() {
    let loves = with_monitor("appf-simulator.nel");
    for name in runs(".icm") {
        let deck = text(&format!("{name}.icm"));
        let (page, outcome) = run(&loves, &with_cards(Engine::Machine, &deck));
        // INT-R7: that one has more than six columns in a line.
        assert_eq!(outcome.ending == Ending::Stop, !name.ends_with("index-components"), "{name}");
        if outcome.ending == Ending::Stop {
            assert_eq!(run(&read_intercom("test.icm", &deck), &options(Engine::Spec)).0, page, "{name}");
        }
    }
}
