//! The IBM 704 and SAP, against recorded runs and against the real assembler.

use crate::support::{ENGINES, options};
use crate::{UA_SAP, path, text};
use incunabula::media::ibm704::{cards, tapes};
use incunabula::registry::ibm704::Ibm704;
use incunabula::registry::{Job, Machine, punch_file};
use incunabula::{Compiled, Engine, Language, Options, Outcome, Program, Source};
use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs, io};

const RUNS: [&str; 8] = ["data", "decimal", "errors", "expr", "ful", "ops", "pseudo", "rel"];
/// The real SAP ends with two blank cards, its statistics, and two more.
const TRAILER: usize = 5;

pub fn both_emulators_pass_the_vectors() {
    crate::passes_its_vectors(&Ibm704);
}

fn boot(options: Options, deck: &[u8]) -> Outcome {
    Ibm704
        .emulate(&Job { options, cards: vec![Source::from_bytes("deck.cbn", deck)], ..Job::default() }, &mut io::sink())
        .unwrap()
}

pub fn the_self_loading_card_adds_as_a_704_does() {
    for (_, engine) in ENGINES {
        let registers = boot(options(engine), &fs::read(path("ibm704/sap-runs/ful.cbn")).unwrap()).values;
        assert_eq!(["at", "ac", "mq"].map(|name| &registers[name]), ["6", "201400000000", "545104560276"]);
    }
}

/// A card a line, in octal.
pub fn rows(punched: &str) -> Vec<String> {
    String::from_utf8(punch_file(punched, "cards").unwrap()).unwrap().lines().map(String::from).collect()
}

fn assembled(source: &str) -> Compiled {
    Program::read(Language::Sap, vec![Source::new("deck.sap", source)], &Options::default())
        .unwrap()
        .compile(&Options::default())
        .unwrap()
}

pub fn sap_punches_and_lists_what_the_real_one_did() {
    for name in RUNS {
        let [source, cards, listing] =
            ["sap", "cards", "lst"].map(|extension| text(&format!("ibm704/sap-runs/{name}.{extension}")));
        let (ours, cards) = (assembled(&source), cards.lines().collect::<Vec<_>>());
        assert_eq!(rows(&ours.cards.unwrap()), cards[..cards.len() - TRAILER], "{name}");

        // All but the title and the tables at the end, and without the carriage control.
        let body = |listing: &str, title| {
            let lines: Vec<String> =
                listing.lines().skip(title).map(|line| line.get(1..).unwrap_or_default().trim_end().into()).collect();
            lines[..=lines.iter().position(|line| line.get(36..39) == Some("END")).unwrap()].to_vec()
        };
        assert_eq!(body(&ours.listing, 0), body(&listing, 1), "{name}");
    }
}

fn real(name: &str) -> Vec<u8> {
    fs::read(Path::new(&env::var_os(UA_SAP).expect(UA_SAP)).join(name)).unwrap()
}

/// The real SAP's binary cards, without the blanks and statistics among them.
fn real_deck() -> Vec<u8> {
    let is_program = |(number, _): &(usize, &[u8])| !matches!(number + 1, 101..=103 | 181..=183);
    real("ualtpsap.dck").chunks(160).enumerate().filter(is_program).flat_map(|(_, card)| card.to_vec()).collect()
}

/// The cards that the real SAP punches for a source, and its listing.
pub fn by_the_real_sap(engine: Engine, source: &str) -> (Vec<String>, String) {
    static SYSTEM_TAPE: LazyLock<Vec<u8>> =
        LazyLock::new(|| tapes::write("p7b", &boot(Options::default(), &real_deck()).tapes[&1]).unwrap());
    let mut options = options(engine);
    options.tapes = [(1, Source::from_bytes("system.p7b", &SYSTEM_TAPE)), (3, Source::new("source", source))].into();
    let outcome = boot(options, &real("uatapeload.dck"));
    let mut cards = rows(&outcome.punched);
    cards.truncate(cards.len() - TRAILER);
    (cards, String::from_utf8(tapes::write("txt", &outcome.tapes[&2]).unwrap()).unwrap())
}

pub fn the_real_sap_runs_as_recorded() {
    for ((_, engine), name) in ENGINES.into_iter().flat_map(|engine| RUNS.map(|name| (engine, name))) {
        let [source, cards, listing] =
            ["sap", "cards", "lst"].map(|extension| text(&format!("ibm704/sap-runs/{name}.{extension}")));
        let (punched, listed) = by_the_real_sap(engine, &source);
        assert!(
            cards.lines().take(punched.len()).eq(&punched) && cards.lines().count() == punched.len() + TRAILER,
            "{name}"
        );
        assert!(listing.lines().map(str::trim_end).eq(listed.lines().filter(|line| *line != "~")), "{name}");
    }
}

pub fn sap_assembles_the_real_one_to_its_own_deck() {
    let ours = rows(&assembled(&String::from_utf8(real("uasap.sap")).unwrap()).cards.unwrap());
    let theirs = rows(&cards::write_text(&cards::read("cbn", &real_deck(), "").unwrap()));
    // The source starts with five call and control cards, and the deck has only the fourth of them. That stands
    // eighteenth, in place of the cards for a `TCD 0` and for the blank card after it.
    let ours = [&ours[5..22], &ours[3..4], &ours[24..]].concat();
    println!("{} cards", theirs.len());
    assert_eq!(ours.iter().zip(&theirs).enumerate().find(|(_, (a, b))| a != b), None);
    assert_eq!(ours.len(), theirs.len());
}
