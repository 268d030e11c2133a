//! From any state, the fast emulator of the G-15 goes the way of its simple semantics, in state and in time.

#![no_main]

use incunabula::machine::g15::devices::Devices;
use incunabula::spec::g15::word::{AR, COMMAND_LINES, State, Word, length};
use incunabula::{Engine, registry::g15::run, spec::run::Page};

libfuzzer_sys::fuzz_target!(|input: ([u8; 4], [bool; 4], Vec<u32>)| {
    let ([line, places @ ..], flags, words) = input;
    let mut before = State::cleared();
    [before.time, before.next, before.mark] = places.map(|place| u64::from(place) % 108);
    [before.ip, before.test, before.from_ar, before.overflow] = flags;
    before.command_line = COMMAND_LINES[usize::from(line) % COMMAND_LINES.len()];
    // The words are repeated, so that every address finds one.
    for ((line, at), word) in
        (0..=AR).flat_map(|line| (0..length(line)).map(move |at| (line, at))).zip(words.iter().cycle())
    {
        before.lines[line][at] = Word(word % (1 << 29));
    }

    let [simple, fast] = [Engine::Spec, Engine::Machine].map(|engine| {
        let (mut state, mut paper) = (before.clone(), Vec::new());
        let mut page = Page::new(&mut paper);
        let mut devices = Devices::new(&mut page);
        let stops = [1, 3, 10, 40].map(|limit| (run(engine, &mut state, &mut devices, limit), state.time));
        (stops, state, paper)
    });
    assert!(simple == fast, "{:?} and {:?}", simple.0, fast.0);
});
