//! From any state, the fast emulator of the 704 goes the way of its simple semantics, in state and in time.

#![no_main]

#[path = "../../tests/support/devices.rs"]
mod devices;

use incunabula::spec::ibm704::instructions::INSTRUCTIONS;
use incunabula::spec::ibm704::word::{Accumulator, State, Word};
use incunabula::{Engine, registry::ibm704::run};

/// Few of all words are instructions, so the top byte may choose an operation.
fn word(bits: u64) -> Word {
    Word(match INSTRUCTIONS.get((bits >> 56) as usize % 100) {
        Some((_, code, _)) if code & 0o3000 == 0 => code << 24 | bits & 0o777777,
        Some((_, code, _)) => code << 24 | bits & 0o077777_777777,
        None => bits % (1 << 36),
    })
}

type Input = ([u64; 2], [u16; 4], [bool; 5], [u8; 2], Vec<u64>);

libfuzzer_sys::fuzz_target!(|input: Input| {
    let ([ac, mq], counters, [negative, indicators @ ..], [lights, switches], words) = input;
    let mut simple = State::cleared(4096);
    (simple.ac, simple.mq) = (Accumulator { negative, magnitude: ac % (1 << 37) }, Word(mq % (1 << 36)));
    [simple.ic, simple.index[0], simple.index[1], simple.index[2]] = counters.map(|bits| u64::from(bits) % 4096);
    [simple.ac_overflow, simple.mq_overflow, simple.divide_check, simple.trapping] = indicators;
    (simple.lights, simple.switches) = (lights % 16, switches % 64);
    // The words are repeated, so that every address finds one.
    let words: Vec<_> = words.into_iter().map(word).collect();
    simple.memory.iter_mut().zip(words.iter().cycle()).for_each(|(cell, &word)| *cell = word);

    let (mut fast, mut logs) = (simple.clone(), [devices::Log::default(), devices::Log::default()]);
    for limit in [1, 3, 10, 50, 200] {
        let pause = run(Engine::Spec, &mut simple, &mut logs[0], limit);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], limit), pause);
        assert!(fast == simple && logs[0] == logs[1], "after {pause:?}");
    }
});
