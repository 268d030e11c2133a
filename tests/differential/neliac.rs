//! BC NELIAC on both engines.

use crate::generate::neliac::program;
use crate::programs::{endings, is_refused_or_runs_alike};
use crate::support::{Random, options, read_neliac, run};
use incunabula::registry::neliac::convert;
use incunabula::{Ending, Engine, Language, Options, Source, Verdict};

#[test]
fn generated_programs_give_the_same_page_ending_and_variables() {
    let endings = endings(Language::Neliac, program, 500, 1500);
    assert!(endings.len() > 3, "{endings:?}");
}

#[test]
fn damaged_programs_are_refused_with_a_place_or_run_alike() {
    let marks: Vec<char> = "AHIX019+-*×/=→(){}[],.:;$  \né".chars().collect();
    let (mut random, mut refused) = (Random::new(29), 0);
    for _ in 0..600 {
        let (text, options) = program(&random.bytes(300));
        refused += usize::from(is_refused_or_runs_alike(Language::Neliac, &random.damaged(&text, &marks), options));
    }
    assert!((300..580).contains(&refused), "{refused}");
}

#[test]
fn a_converted_program_compiles_to_the_same_words() {
    for seed in 0..40 {
        let reference = program(&Random::new(seed).bytes(1500)).0;
        let hardware = convert(&Source::new("", &reference), None).unwrap();
        assert!(hardware.chars().all(|it| it.is_ascii_alphanumeric() || "=+-*/(),.$ \n".contains(it)), "{hardware}");
        let back = convert(&Source::new("", &hardware), None).unwrap();
        let [a, b, c] =
            [&reference, &hardware, &back].map(|text| read_neliac(text).compile(&Options::default()).unwrap().image);
        assert!(a == b && b == c, "{reference}\n{hardware}");
    }
}

#[test]
fn any_field_is_read_and_printed_alike() {
    let (mut random, mut good) = (Random::new(31), 0);
    for _ in 0..500 {
        let mut field = || {
            let (letter, width) = (random.pick(&["C", "N", "K", "E", "F"]), random.within(1, 18));
            match letter {
                "C" => format!("C{}", width % 6 + 1),
                "E" | "F" => format!("{letter}{width}.{}", random.below(14)),
                _ => format!("{letter}{width}"),
            }
        };
        let text =
            format!("A; IOH READ (1,0, A), IOH PRINT (2,0, A, A).. CONTROL 1({}) 2({}/X{})", field(), field(), field());
        let mut card: String = (0..random.below(14)).map(|_| random.pick(b"0123456777 ") as char).collect();
        for mark in [".", random.pick(&["E", "E-1", "E+", "-", "B"])] {
            card.insert_str(random.below(card.len() as u64 + 1) as usize, if random.below(3) == 0 { mark } else { "" });
        }
        let mut options = Options::default();
        options.input = Some(Source::new("data", &format!("{}{card}\n", random.pick(&["", "", " -", "+"]))));
        match read_neliac(&text).verify(&options).unwrap() {
            Verdict::Agree { ending, .. } => good += usize::from(ending == Ending::Stop),
            other => panic!("{other:?}\n{text}\n{options:?}"),
        }
    }
    assert!((250..450).contains(&good), "{good}");
}

#[test]
fn the_optimiser_saves_words_and_machine_time() {
    let program = read_neliac(
        "A(100), B(100): {LOW(0 → 14)}, SUM;
        FOR I = 0 STEP 1 UNTIL 99 DO BEGIN I → A[I], 0 → B[I] END,
        FOR I = 0 STEP 1 UNTIL 99 DO BEGIN FOR J = 99 STEP -1 UNTIL 0 DO BEGIN
            IF A[J] > A[I] THEN A[J] + B[I] → LOW[I];; END, SUM + B[I] → SUM END..",
    );
    let mut options = options(Engine::Machine);
    let optimised = run(&program, &options).1;
    options.optimise = false;
    let plain = run(&program, &options).1;
    let ratio = plain.machine_seconds.unwrap() / optimised.machine_seconds.unwrap();
    println!("optimised code is {ratio:.2} times as fast");
    // Each j is counted once for every i below it, and the squares to 99 make 328,350.
    assert_eq!([&optimised.values["SUM"], &plain.values["SUM"]], ["328350"; 2]);
    assert!(ratio > 2.0 && optimised.code_words < plain.code_words, "{ratio}");
}

#[test]
fn only_the_routines_that_are_called_are_loaded() {
    let words = |logic: &str| {
        read_neliac(&format!("; {logic}.. CONTROL 1()")).compile(&Options::default()).unwrap().image.lines().count()
    };
    assert_eq!(words(""), 2);
    assert!(words("IOH READ (1,0)") + 200 < words("IOH READ (1,0), IOH PRINT (1,0)"));
}
