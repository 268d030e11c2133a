//! Intercom's cards on its three engines.

use crate::generate::intercom::{cards, keys, symbolic};
use crate::programs::{endings, is_refused_or_runs_alike};
use crate::support::{Random, options, read_intercom, run};
use incunabula::{Ending, Engine, Language, Options, Program, Source, Verdict};

#[test]
fn generated_cards_give_the_same_page_ending_and_memory() {
    let endings = endings(Language::Intercom, cards, 200, 400);
    assert!(endings.len() > 4, "{endings:?}");
}

#[test]
fn generated_symbolic_programs_do_too() {
    endings(Language::Intercom, symbolic, 40, 300);
}

#[test]
fn damaged_decks_are_refused_with_a_place_or_run_alike() {
    let marks: Vec<char> = "AZ0179-*,? \t\né".chars().collect();
    let (mut random, mut refused) = (Random::new(37), 0);
    for program in [cards, symbolic].repeat(50) {
        let (text, options) = program(&random.bytes(150));
        refused += usize::from(is_refused_or_runs_alike(Language::Intercom, &random.damaged(&text, &marks), options));
    }
    assert!((30..90).contains(&refused), "{refused}");
}

#[test]
fn damaged_keys_are_refused_or_come_to_an_end() {
    let marks: Vec<char> = "uz0179-/>@ \né".chars().collect();
    let (mut random, mut options, mut ended) = (Random::new(41), options(Engine::Spec), 0);
    options.max_steps = Some(20_000);
    for _ in 0..1000 {
        let text = keys(&random.bytes(200)).0;
        let source = Source::new("test.keys", &random.damaged(&text, &marks));
        let program = Program::read(Language::Intercom, vec![source], &options);
        ended += usize::from(program.is_ok_and(|program| run(&program, &options).1.ending != Ending::StepLimit));
    }
    assert!((600..950).contains(&ended), "{ended}");
}

#[test]
fn a_program_that_is_too_large_to_compile_is_partly_simulated() {
    let body = "       FAD ONE\n".repeat(9000);
    let text =
        format!("*      LDD 0\nONE    EXD 5110000\n*      ORG 3000\n{body}       EJB\n*      AUT 3000\n       END\n");
    let program = read_intercom("test.sic", &text);
    let outcome = run(&program, &options(Engine::Machine)).1;
    assert_eq!(outcome.values["ACC"], "9000");
    assert!(outcome.code_words.is_some_and(|words| (100..9000).contains(&words)), "{:?}", outcome.code_words);
    assert!(matches!(program.verify(&Options::default()).unwrap(), Verdict::Agree { ending: Ending::Stop, .. }));
}

#[test]
fn compiled_code_takes_far_less_machine_time_than_the_simulator() {
    let time = |engine| incunabula::registry::intercom::experiment::time(engine, None).unwrap();
    let (simulated, compiled) = (time(Engine::Simulator), time(Engine::Machine));
    assert_eq!(simulated.result, compiled.result);
    assert!(simulated.seconds > 15.0 * compiled.seconds, "{} {}", simulated.seconds, compiled.seconds);
}
