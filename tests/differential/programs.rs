//! The checks of generated programs that several languages share.

use crate::generate::verdicts;
use crate::support::Random;
use incunabula::{Clause, Error, Language, Options, Program, Source, Verdict};
use std::collections::BTreeMap;

/// Runs so many programs, each made from so many bytes, on both engines. Counts the ways in which they end.
pub fn endings(
    language: Language,
    program: fn(&[u8]) -> (String, Options),
    count: u64,
    bytes: usize,
) -> BTreeMap<&'static str, usize> {
    let mut endings = BTreeMap::new();
    for seed in 0..count {
        let (text, options) = program(&Random::new(seed).bytes(bytes));
        let ending = match verdicts(language, &text, options.clone(), 3_000_000) {
            None => panic!(
                "seed {seed}: {:?}\n{text}",
                Program::read(language, vec![Source::new("", &text)], &options).err()
            ),
            Some([Verdict::Agree { ending, .. }, Verdict::Agree { .. }]) => {
                ending.cause().map_or(ending.name(), |cause| cause.name)
            }
            Some([Verdict::Unfinished { .. }, Verdict::Unfinished { .. }]) => "endless",
            Some([Verdict::Undefined { cause, .. }, Verdict::Undefined { .. }]) => cause.name,
            Some(other) => panic!("seed {seed}: {other:#?}\n{text}"),
        };
        *endings.entry(ending).or_default() += 1;
    }
    println!("{endings:?}");
    endings
}

/// Panics if it does neither. Says whether it is refused.
pub fn is_refused_or_runs_alike(language: Language, text: &str, options: Options) -> bool {
    if let Err(Error::Refused(notes)) = Program::read(language, vec![Source::new("", text)], &options) {
        assert!(notes.iter().any(|note| !note.warning), "{text}");
        assert!(notes.iter().all(|note| note.clause.and_then(Clause::find).is_some()), "{notes:?}");
        return true;
    }
    for verdict in verdicts(language, text, options, 200_000).into_iter().flatten() {
        assert!(!matches!(verdict, Verdict::Differ(_)), "{verdict:?}\n{text}");
    }
    false
}
