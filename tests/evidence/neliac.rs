//! The examples and the listings of Love's thesis.

use crate::generate::neliac::program as generated;
use crate::ibm704::{by_the_real_sap, rows};
use crate::support::{ENGINES, Random, options, read_neliac, run};
use crate::{path, text};
use incunabula::media::ibm704::tapes;
use incunabula::registry::neliac::convert;
use incunabula::{Ending, Engine, Error, Language, Options, Program, Source, Verdict};
use std::fs;

const MONITOR: &str = include_str!("../../examples/monitor.nel");

fn file(name: &str) -> String {
    text(&format!("g15/programs/{name}"))
}

pub fn with_monitor(name: &str) -> Program {
    read_neliac(&(file(name) + MONITOR))
}

pub fn with_cards(engine: Engine, cards: &str) -> Options {
    let mut options = options(engine);
    options.input = Some(Source::new("cards", cards));
    options
}

pub fn the_examples_run_in_both_representations() {
    let names =
        fs::read_dir(path("g15/programs")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let stems: Vec<String> = names.filter_map(|name| Some(name.strip_suffix(".ref.nel")?.into())).collect();
    assert_eq!(stems.len(), 16);
    for stem in stems {
        let forms = [".ref.nel", ".nel"].map(|extension| file(&format!("{stem}{extension}")));
        for (from, to) in [(&forms[0], &forms[1]), (&forms[1], &forms[0])] {
            assert_eq!(convert(&Source::new("", from), None).unwrap().replace(' ', ""), to.replace(' ', ""));
            match Program::read(Language::Neliac, vec![Source::new("", from)], &Options::default()) {
                // Section 3.2 only sketches a program, and it declares an index.
                Err(Error::Refused(faults)) if stem.starts_with("s3") => {
                    assert_eq!(faults[0].clause, Some("NEL-2.5.3"))
                }
                read => assert_eq!(
                    read.unwrap().verify(&Options::default()).unwrap(),
                    Verdict::Agree { lines: 0, ending: Ending::Stop }
                ),
            }
        }
    }
}

/// Appendix E's page, and columns 64 to 80 of the cards that it writes on tape 5.
pub fn assembled(engine: Engine, cards: &str) -> (String, Vec<String>) {
    let (page, outcome) = run(&with_monitor("appe-assembler.nel"), &with_cards(engine, cards));
    assert_eq!(outcome.ending, Ending::Stop);
    (page, commands(&String::from_utf8(tapes::write("txt", &outcome.tapes[&5]).unwrap()).unwrap()))
}

/// A blank digit is a zero.
pub fn commands(cards: &str) -> Vec<String> {
    cards.lines().filter(|card| *card != "~").map(|card| format!("{card:80}")[63..].replace(' ', "0")).collect()
}

fn words_after<'a>(page: &'a str, heading: &str) -> Vec<&'a str> {
    page.split_once(heading).unwrap().1.split("\n\n\n").next().unwrap().split_whitespace().collect()
}

pub fn the_assembler_of_appendix_e_assembles_appendix_c() {
    for (_, engine) in ENGINES {
        let (page, cards) = assembled(engine, &file("appc-card-layout.sic"));
        assert_eq!(cards, commands(&file("appc-card-layout.icm")));
        assert_eq!(words_after(&page, "SYMBOL TABLE"), ["START", "0900", "X", "1000", "Y", "1001"]);
        assert!(!page.contains("SYMBOLS"), "{page}");
    }
}

pub fn the_assembler_of_appendix_e_reports_faulty_symbols() {
    let deck = "*      ORG 900\nTWICE  CLA NONE\nTWICE  FAD LONGER,3\nTEN    EQU 1010\nLONGER STO TEN,2\n       FDP LOST,4\n       END\n";
    for (_, engine) in ENGINES {
        let (page, cards) = assembled(engine, deck);
        assert_eq!(words_after(&page, "MULTIPLY DEFINED SYMBOLS"), ["TWICE"]);
        assert_eq!(words_after(&page, "UNDEFINED SYMBOLS"), ["NONE", "LOST"]);
        // FAD is 43 and STO is 49. The index comes first, and every other column is blank.
        assert_eq!(cards[2..4], ["30403000900020000", "20409010001000000"]);
    }
}

pub fn the_simulator_of_appendix_f_compiles_and_adds() {
    let (program, options) =
        (with_monitor("appf-simulator.nel"), with_cards(Engine::Machine, &file("appc-card-layout.icm")));
    let warnings: Vec<_> = program.warnings().iter().map(|warning| &warning.message).collect();
    assert!(warnings.len() == 1 && warnings[0].contains("no format 23"), "{warnings:?}");
    // 12.5 and −2.5.
    let (page, outcome) = run(&program, &options);
    assert_eq!(
        (words_after(&page.replace("\n\n", ""), "AUTOMATIC MODE"), outcome.ending),
        (vec!["0.1000000E+02"], Ending::Stop)
    );
    assert!(matches!(program.verify(&options).unwrap(), Verdict::CompiledOnly { .. }));
}

pub fn the_real_sap_assembles_our_translations_to_the_same_cards() {
    let listings = ["appe-assembler.nel", "appf-simulator.nel"].map(with_monitor);
    for program in
        listings.into_iter().chain((0..8).map(|seed| read_neliac(&generated(&Random::new(seed).bytes(1500)).0)))
    {
        let compiled = program.compile(&Options::default()).unwrap();
        assert!(
            by_the_real_sap(Engine::Machine, &compiled.asm).0 == rows(&compiled.cards.unwrap()),
            "{}",
            compiled.asm
        );
    }
}
