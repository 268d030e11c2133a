//! Programs at the manual's limits, which the compiler must page.

use crate::support::{options, read, run};
use incunabula::{Ending, Engine, Error, Options, Verdict};

/// 100 numbered statements and 100 unnumbered equations; all 250 places taken, `derivatives` pairs of
/// them by D equations; 3071 variables on the drum; every letter, function and kind of transfer; four
/// parentheses open.
pub fn at_every_limit(derivatives: usize) -> String {
    let free = 250 - 4 - 2 * derivatives;
    let mut text = String::from("p|N = 1 (1) 1023, q|N = .5 (.5) 511.5, r|N = -1 (-1) -1023, ASSIGN s|2,\n");
    text.extend(('a'..='z').map(|letter| format!("{letter} = .5,\n")));
    text += &format!("n = 0, 1 n = n + 1, x|n = p|n + q|n + r|n, e = n - {}.5, CP 1,\n", free - 1);
    text += "u = 99, SR u, s|2 = 0,\n";
    for label in 2..=99 {
        let function = label % 23 + 1;
        text += &format!(
            "{label} y = y/2 + F^{function}(.25 + a/(2 + (x|{})²/(1 + b/(c + q|{label})))),\n",
            label % free + 1
        );
    }
    text.extend((1..=derivatives).map(|n| format!("D p|{n} = F²(y) - p|{n},\n")));
    text.extend((31 + derivatives..100).map(|n| format!("z = z + y/{n} - x|n,\n")));
    text + "100 PRINT y, z, x|n, p|1, r|1023. STOP"
}

#[test]
fn a_program_at_every_limit_runs_alike_on_both_engines() {
    for derivatives in [0, 1, 60] {
        let program = read(&at_every_limit(derivatives)).unwrap();
        let options = Options::default();
        assert_eq!(program.verify(&options).unwrap(), Verdict::Agree { lines: 2, ending: Ending::Stop });
        assert!(program.compile(&options).unwrap().code_words > 2048);
    }
}

#[test]
fn that_program_has_no_room_for_one_more_of_anything() {
    let clause = |more: &str| match read(&format!("{more}{}", at_every_limit(1))) {
        Err(Error::Refused(faults)) => faults[0].clause,
        Ok(program) => run(&program, &options(Engine::Machine)).1.ending.cause().map(|cause| cause.clause),
        Err(other) => panic!("{other}"),
    };
    assert_eq!(clause("a = 1,"), Some("LZ-17.11"));
    assert_eq!(clause("ASSIGN w|1,"), Some("LZ-14.4"));
    let one_more_variable = at_every_limit(1).replace("n - 243.5", "n - 244.5");
    let (_, outcome) = run(&read(&one_more_variable).unwrap(), &options(Engine::Machine));
    assert_eq!(outcome.ending.cause().unwrap().name, "storage");
}

#[test]
fn orders_that_do_not_fit_on_the_drum_are_refused_by_the_compiler_alone() {
    let program = read(&format!("a = 1, x = a{}, STOP", " + a".repeat(5000))).unwrap();
    assert_eq!(run(&program, &options(Engine::Spec)).1.values["x"], "5001");
    match program.compile(&Options::default()) {
        Err(Error::Refused(faults)) => assert_eq!((faults[0].clause, faults[0].column), (Some("LZ-R13"), 8)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_page_may_end_at_any_order() {
    // Each added term moves every later page boundary along by a few words.
    let body = "1 y|n = g|n (a + F²(n))/(a - g|2)³ + a⁵, PRINT y|n. n = n + 1, e = n - 2.5, SR 2, CP 1, 2 b = e,";
    for terms in 0..140 {
        let filler = format!("c = a{}{},", " + a".repeat(300 + terms), " a".repeat(terms % 3));
        let program = read(&format!("g|N = 2, 3, a = 1.5, n = 1, {filler} {body} STOP")).unwrap();
        let mut options = Options::default();
        options.optimise = terms % 4 > 0;
        assert_eq!(program.verify(&options).unwrap(), Verdict::Agree { lines: 4, ending: Ending::Stop });
    }
}
