//! The checks of generated programs that several languages share.

use crate::generate::shrink::{must_agree, shrunk};
use crate::generate::{GENERATORS, Generator, intercom, verdicts};
use crate::support::{Random, grammar, run, scaled};
use incunabula::{Clause, Engine, Error, Language, Options, Program, Source, Verdict};
use std::collections::BTreeMap;

/// Runs so many programs, each made from so many bytes, on both engines. Counts the ways in which they end.
///
/// The comparison is worth little unless most of them print and then stop, so four in five must.
pub fn endings(language: Language, program: Generator, count: u64, bytes: usize) -> BTreeMap<&'static str, u64> {
    let (mut endings, count) = (BTreeMap::new(), scaled(count));
    for seed in 0..count {
        let (text, mut options) = program(&Random::new(seed).bytes(bytes));
        let read = |options: &Options| Program::read(language, vec![Source::new("", &text)], options);
        let ending = match verdicts(language, &text, options.clone(), 3_000_000) {
            // A wild one may use a variable that it has left unset.
            None if language == Language::LaningZierler => "refused",
            None => panic!("seed {seed}: {:?}\n{text}", read(&options).err()),
            Some([Verdict::Agree { ending, .. }, Verdict::Agree { .. }]) => {
                options.engine = Engine::Spec;
                let page = run(&read(&options).unwrap(), &options).0;
                // Intercom lists its cards in any case.
                let is_silent =
                    page.rsplit("AUTOMATIC MODE").next().unwrap().replace("MANUAL MODE", "").trim().is_empty();
                ending.cause().map_or(if is_silent { "silent" } else { ending.name() }, |cause| cause.name)
            }
            Some([Verdict::Unfinished { .. }, Verdict::Unfinished { .. }]) => "endless",
            Some([Verdict::Undefined { cause, .. }, Verdict::Undefined { .. }]) => cause.name,
            Some(other) => {
                must_agree(language, &text, &options, 3_000_000, env!("CARGO_TARGET_TMPDIR").as_ref());
                panic!("seed {seed}: {other:#?}\n{text}")
            }
        };
        *endings.entry(ending).or_default() += 1;
    }
    println!("{}: {}% print and stop, of {endings:?}", language.name(), 100 * endings["stop"] / count);
    assert!(5 * endings["stop"] >= 4 * count, "{endings:?}");
    endings
}

#[test]
fn the_generators_reach_every_rule_of_their_grammars() {
    for (language, program) in GENERATORS {
        let others: &[Generator] =
            if language == Language::Intercom { &[intercom::symbolic, intercom::keys] } else { &[] };
        let text = |bytes: Vec<u8>| [program].iter().chain(others).map(|it| it(&bytes).0).collect::<Vec<_>>();
        let inputs = (0..150).flat_map(|seed| [120, 1000].map(|count| Random::new(seed).bytes(count)));
        let texts: Vec<_> = inputs.flat_map(text).collect();
        assert_eq!(grammar::unused(language, texts.iter().map(String::as_str)), [].into(), "{language:?}");
    }
}

#[test]
fn a_failure_shrinks_to_the_lines_that_cause_it() {
    let (text, options) = crate::generate::laning_zierler::program(&Random::new(1).bytes(3000));
    let text = text.replacen("\n1 ", "\nq = 0,\nr = 1/q,\n1 ", 1);
    let divides = |text: &str| {
        let verdicts = verdicts(Language::LaningZierler, text, options.clone(), 100_000);
        text.contains("1/q")
            && matches!(verdicts, Some([Verdict::Agree { ending, .. }, _]) if ending.cause().is_some_and(|it| it.name == "divide"))
    };
    let short = shrunk(&text, divides);
    assert!(divides(&short) && short.contains("q = 0,\nr = 1/q,\n") && 4 * short.len() < text.len(), "{short}");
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
