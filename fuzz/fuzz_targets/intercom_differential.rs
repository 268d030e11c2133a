//! A generated program gives the same page, ending and variables on all three engines, optimised or not.

#![no_main]

#[path = "../../tests/support/generate/mod.rs"]
mod generate;

use incunabula::{Language, Verdict};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, options) = [generate::intercom::cards, generate::intercom::symbolic][bytes.len() % 2](bytes);
    for verdict in generate::verdicts(Language::Intercom, &text, options.clone(), 2_000_000).into_iter().flatten() {
        if let Verdict::Differ(difference) = verdict {
            panic!(
                "the engines differ in {difference}\n\n`incunabula verify` takes this program:\n{text}\n{options:?}"
            );
        }
    }
});
