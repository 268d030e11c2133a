//! A generated program gives the same page, ending and variables on each engine, optimised or not.

#![no_main]

#[path = "../../tests/support/generate/mod.rs"]
mod generate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, options) = [generate::intercom::cards, generate::intercom::symbolic][bytes.len() % 2](bytes);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/artifacts");
    generate::shrink::must_agree(incunabula::Language::Intercom, &text, &options, 2_000_000, folder.as_ref());
});
