//! The LGP-30, and its period software.

use crate::support::{ENGINES, options};
use crate::text;
use incunabula::machine::lgp30::devices::{Devices, Reader};
use incunabula::media::lgp30::{Image, punch_text};
use incunabula::registry::lgp30::{Lgp30, bootstrap, run};
use incunabula::registry::{Job, Machine};
use incunabula::spec::lgp30::word::State;
use incunabula::spec::run::Page;
use incunabula::{Engine, Outcome, Source};

pub fn both_emulators_pass_the_vectors() {
    crate::passes_its_vectors(&Lgp30);
}

pub fn tape(name: &str) -> Source {
    Source::new(name, &text(&format!("lgp30/tapes/{name}")))
}

/// Boots routine 10.4, presses START, and lets it read these tapes with breakpoint 32 down.
pub fn through_the_loader(engine: Engine, tapes: Vec<Source>) -> (String, Outcome) {
    let tapes = [vec![tape("pir_10.4.txt")], tapes].concat().into_iter().map(|tape| (None, tape)).collect();
    let (mut job, mut page) = (Job { options: options(engine), tapes, ..Job::default() }, Vec::new());
    (job.options.restarts, job.options.console.breakpoints) = (1, 32);
    let outcome = Lgp30.emulate(&job, &mut page).unwrap();
    (String::from_utf8(page).unwrap(), outcome)
}

/// Boots routine 10.4 with more tape behind it, and presses START so many times.
fn after_booting(engine: Engine, more: &str, starts: usize) -> State {
    let frames = punch_text(&(text("lgp30/tapes/pir_10.4.txt") + more)).unwrap();
    let (mut state, mut paper) = (State::default(), std::io::sink());
    let mut page = Page::new(&mut paper);
    let mut devices =
        Devices::new(&mut page, frames.into_iter().map(|(code, _)| (code, Reader::Flexowriter)).collect());
    bootstrap(&mut state, &mut devices).unwrap();
    (0..starts).for_each(|_| _ = run(engine, &mut state, &mut devices, 100_000));
    state
}

fn holds(state: &State, image: &str) {
    for (address, word) in Image::read(&text(&format!("lgp30/tapes/{image}"))).unwrap().words {
        assert_eq!(state.memory[address.index()], word, "{address} of {image}");
    }
}

pub fn routine_10_4_boots_from_its_tape() {
    for (_, engine) in ENGINES {
        let state = after_booting(engine, "", 1);
        assert_eq!(state.counter.to_string(), "6314");
        holds(&state, "pir_10.4.mem");
    }
}

pub fn the_floating_point_interpreter_types_what_is_recorded() {
    for (_, engine) in ENGINES {
        let (page, outcome) = through_the_loader(engine, vec![tape("float_demo.txt")]);
        assert_eq!((page, outcome.values["c"].as_str()), (text("lgp30/tapes/float_demo.out"), "1026"));
    }
}

pub fn blackjack_plays_the_recorded_hands() {
    // SIMH shows the colour shift, and writes every `l` as `1`.
    let recorded = text("lgp30/tapes/blackjack.out").replace('|', "").replace("tota1", "total");
    for (_, engine) in ENGINES {
        let (image, tapes) = (Some(tape("blackjack.txt")), vec![(None, tape("blackjack.in"))]);
        let (mut job, mut page) =
            (Job { options: options(engine), image, start: Some("4500".into()), tapes, ..Job::default() }, Vec::new());
        (job.options.echo, job.options.console.breakpoints) = (true, 4 + 32);
        assert_eq!(Lgp30.emulate(&job, &mut page).unwrap().ending.name(), "waiting");
        assert_eq!(String::from_utf8(page).unwrap(), recorded);

        // The real loader, which checks the sums, stores the same words.
        let state = after_booting(engine, &text("lgp30/tapes/blackjack.txt"), 2);
        holds(&state, "blackjack.txt");
    }
}
