//! A generated program gives the same page, ending and variables on each engine, optimised or not.

#![no_main]

#[path = "../../tests/support/generate/mod.rs"]
mod generate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, options) = generate::laning_zierler::program(bytes);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/artifacts");
    generate::shrink::must_agree(incunabula::Language::LaningZierler, &text, &options, 500_000, folder.as_ref());
});
