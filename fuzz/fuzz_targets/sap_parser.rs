//! Any bytes are either a program, or are refused with a place and a clause that exists.

#![no_main]

#[path = "../front_end.rs"]
mod front_end;
#[path = "../mutate.rs"]
mod mutate;

const DECKS: [&str; 2] =
    [include_str!("../../examples/greeting.sap"), include_str!("../../benches/programs/kernels.sap")];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| front_end::check(incunabula::Language::Sap, bytes));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate::or_renew(data, size, max_size, seed, |choices| DECKS[choices.len() % 2].into())
});
