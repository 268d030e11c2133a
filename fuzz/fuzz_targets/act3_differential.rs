//! A generated program gives the same page, ending and variables on each engine, optimised or not.

#![no_main]

#[path = "../../tests/support/generate/mod.rs"]
mod generate;
#[path = "../mutate.rs"]
mod mutate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, options) = generate::act3::program(bytes);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/artifacts");
    generate::shrink::must_agree(incunabula::Language::Act3, &text, &options, 200_000, folder.as_ref());
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate::or_renew(data, size, max_size, seed, <[u8]>::to_vec)
});
