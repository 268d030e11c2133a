//! From any state, the fast emulator of Whirlwind goes the way of its simple semantics, in state and in time.

#![no_main]

#[path = "../../tests/support/devices.rs"]
mod devices;

use incunabula::spec::whirlwind::word::{Address, State, Word};
use incunabula::{Engine, registry::whirlwind::run};

libfuzzer_sys::fuzz_target!(|input: ([u16; 4], u8, Vec<u16>)| {
    let ([ac, br, ar, pc], sam, words) = input;
    let (pc, sam) = (Address::wrapping(pc), (sam % 3) as i8 - 1);
    let mut simple = State { ac: Word(ac), br: Word(br), ar: Word(ar), pc, sam, ..State::default() };
    // The words are repeated, so that every address finds one.
    simple.memory[2..].iter_mut().zip(words.iter().cycle()).for_each(|(cell, &word)| *cell = Word(word));

    let (mut fast, mut logs) = (simple.clone(), [devices::Log::default(), devices::Log::default()]);
    for limit in [1, 3, 10, 50, 200] {
        let pause = run(Engine::Spec, &mut simple, &mut logs[0], limit);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], limit), pause);
        assert!(fast == simple && logs[0] == logs[1], "after {pause:?}");
    }
});
