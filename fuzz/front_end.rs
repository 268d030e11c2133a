//! What must hold of any bytes that are offered as a program.

use incunabula::{Clause, Error, Language, Options, Program, Source};

pub fn check(language: Language, bytes: &[u8]) {
    let options = Options::default();
    let read = Program::read(language, vec![Source::from_bytes("fuzz", bytes)], &options);
    let diagnostics = match read.and_then(|program| program.compile(&options).map(|_| program)) {
        Ok(program) => program.warnings().to_vec(),
        Err(Error::Refused(faults)) if faults.iter().any(|fault| !fault.warning) => faults,
        Err(other) => panic!("refused without a cause: {other}"),
    };
    for diagnostic in diagnostics {
        assert!(diagnostic.clause.and_then(Clause::find).is_some(), "{diagnostic}");
        assert!(diagnostic.line + diagnostic.column <= bytes.len() + 2, "{diagnostic}");
    }
}
