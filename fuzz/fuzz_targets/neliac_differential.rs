//! A generated program gives the same page, ending and variables on both engines, optimised or not.

#![no_main]

#[path = "../../tests/support/generate/mod.rs"]
mod generate;

use incunabula::{Language, Verdict};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, options) = generate::neliac::program(bytes);
    for verdict in generate::verdicts(Language::Neliac, &text, options.clone(), 200_000).into_iter().flatten() {
        if let Verdict::Differ(difference) = verdict {
            panic!(
                "the engines differ in {difference}\n\n`incunabula verify` takes this program:\n{text}\n{options:?}"
            );
        }
    }
});
