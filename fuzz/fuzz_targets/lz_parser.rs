//! Any bytes are either a program, or are refused with a place and a clause that exists.

#![no_main]

use incunabula::{Clause, Error, Language, Options, Program, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sources = vec![Source::from_bytes("fuzz.lz", bytes)];
    let diagnostics = match Program::read(Language::LaningZierler, sources, &Options::default()) {
        Ok(program) => program.warnings().to_vec(),
        Err(Error::Refused(faults)) if !faults.is_empty() => faults,
        Err(other) => panic!("refused without a cause: {other}"),
    };
    for diagnostic in diagnostics {
        assert!(diagnostic.clause.and_then(Clause::find).is_some(), "{diagnostic}");
        assert!(diagnostic.line + diagnostic.column <= bytes.len() + 2, "{diagnostic}");
    }
});
