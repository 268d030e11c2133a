//! Generated programs on both engines.

use crate::generate::abc::program;
use crate::programs::{endings, is_refused_or_runs_alike};
use crate::support::{Random, options, read_abc, run};
use incunabula::{Engine, Language, Options};

#[test]
fn generated_programs_give_the_same_page_ending_and_variables() {
    let endings = endings(Language::Abc, program, 300, 1500);
    assert!(endings.len() > 4, "{endings:?}");
}

#[test]
fn damaged_programs_are_refused_with_a_place_or_run_alike() {
    let marks: Vec<char> = "AEFIX019+-*/=(),.$  \t\né".chars().collect();
    let (mut random, mut refused) = (Random::new(23), 0);
    for _ in 0..300 {
        let (text, options) = program(&random.bytes(300));
        let (definitions, rest) = text.split_at(text.find("       ABC INTEGERS").unwrap());
        let text = definitions.to_owned() + &random.damaged(rest, &marks);
        refused += usize::from(is_refused_or_runs_alike(Language::Abc, &text, options));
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
