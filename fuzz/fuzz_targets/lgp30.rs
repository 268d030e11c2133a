//! From any state, the fast emulator of the LGP-30 goes the way of its simple semantics, in state and in time.

#![no_main]

#[path = "../../tests/support/devices.rs"]
mod devices;

use incunabula::spec::lgp30::word::{Address, State, Word};
use incunabula::{Engine, registry::lgp30::run};

libfuzzer_sys::fuzz_target!(|input: (u32, [u16; 3], [bool; 5], u8, Vec<u32>)| {
    let (accumulator, [counter, time, busy], [overflow, is_typing, modified, six_bit, transfer], breakpoints, words) =
        input;
    let mut simple = State { accumulator: Word(accumulator), overflow, time: time.into(), ..State::default() };
    (simple.counter, simple.typing_until) = (Address::wrapping(counter.into()), is_typing.then_some(busy.into()));
    let console = &mut simple.console;
    (console.modified_board, console.six_bit, console.transfer_control) = (modified, six_bit, transfer);
    console.breakpoints = breakpoints & 60;
    // The words are repeated, so that every address finds one.
    simple.memory.iter_mut().zip(words.iter().cycle()).for_each(|(cell, &word)| *cell = Word(word).without_spacer());

    let (mut fast, mut logs) = (simple.clone(), [devices::Log::default(), devices::Log::default()]);
    for limit in [1, 3, 10, 50, 200] {
        let pause = run(Engine::Spec, &mut simple, &mut logs[0], limit);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], limit), pause);
        assert!(fast == simple && logs[0] == logs[1], "after {pause:?}");
    }
});
