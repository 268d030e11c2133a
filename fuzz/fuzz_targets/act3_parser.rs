//! Any bytes are either a program, or are refused with a place and a clause that exists.

#![no_main]

#[path = "../front_end.rs"]
mod front_end;
#[path = "../../tests/support/generate/mod.rs"]
mod generate;
#[path = "../mutate.rs"]
mod mutate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| front_end::check(incunabula::Language::Act3, bytes));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate::or_renew(data, size, max_size, seed, |choices| generate::act3::program(choices).0.into_bytes())
});
