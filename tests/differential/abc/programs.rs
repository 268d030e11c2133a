//! Generated programs on both engines.

use crate::generate::{abc::program, verdicts};
use crate::support::{Random, options, read_abc, run};
use incunabula::{Clause, Engine, Error, Language, Options, Program, Source, Verdict};
use std::collections::BTreeMap;

#[test]
fn generated_programs_give_the_same_page_ending_and_variables() {
    const PROGRAMS: usize = 300;
    let mut endings: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in 0..PROGRAMS {
        let (text, options) = program(&Random::new(seed as u64).bytes(1500));
        let ending = match verdicts(Language::Abc, &text, options.clone(), 3_000_000) {
            None => panic!(
                "seed {seed}: {:?}\n{text}",
                Program::read(Language::Abc, vec![Source::new("", &text)], &options).err()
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
    // The comparison is worth little unless most programs run to the end, and the others fail in many ways.
    println!("{endings:?}");
    assert!(endings["stop"] > PROGRAMS * 4 / 5 && endings.len() > 4, "{endings:?}");
}

#[test]
fn damaged_programs_are_refused_with_a_place_or_run_alike() {
    let marks: Vec<char> = "AEFIX019+-*/=(),.$  \t\né".chars().collect();
    let (mut random, mut refused) = (Random::new(23), 0);
    for _ in 0..300 {
        let (text, options) = program(&random.bytes(300));
        let (definitions, rest) = text.split_at(text.find("       ABC INTEGERS").unwrap());
        let text = definitions.to_owned() + &random.damaged(rest, &marks);
        if let Err(Error::Refused(notes)) = Program::read(Language::Abc, vec![Source::new("", &text)], &options) {
            refused += 1;
            assert!(notes.iter().any(|note| !note.warning), "{text}");
            assert!(notes.iter().all(|note| note.clause.and_then(Clause::find).is_some()), "{notes:?}");
        }
        for verdict in verdicts(Language::Abc, &text, options, 200_000).into_iter().flatten() {
            assert!(!matches!(verdict, Verdict::Differ(_)), "{verdict:?}\n{text}");
        }
    }
    assert!((100..290).contains(&refused), "{refused}");
}

#[test]
fn the_optimiser_saves_words_and_machine_time() {
    let program = read_abc(
        "INTEGER I;DIMENSION A 50;DO S I=49,-1,0;STOP;SECTION S;A(I+1)=-I/4.;X=A(I+1)/3;Y=X Y-A(I+1)/2;END OF SECTION S",
    );
    let mut options = options(Engine::Machine);
    let optimised = run(&program, &options).1;
    options.optimise = false;
    let plain = run(&program, &options).1;
    let ratio = plain.machine_seconds.unwrap() / optimised.machine_seconds.unwrap();
    println!("optimised code is {ratio:.2} times as fast");
    assert!(ratio > 1.1 && optimised.code_words < plain.code_words, "{ratio}");
}

#[test]
fn only_the_routines_that_are_called_are_loaded() {
    let words = |text: &str| read_abc(text).compile(&Options::default()).unwrap().image.lines().count();
    assert_eq!(words("FUNCTION SIN;OPERATION OUTPUT;STOP"), 1);
    let [root, secant] = ["SQRT", "SEC"].map(|name| words(&format!("FUNCTION {name};X={name} X;STOP")));
    assert!(root + 50 < secant && secant < 600, "{root} {secant}");
}
