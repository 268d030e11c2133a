//! The run-time library's arithmetic and functions against the specification's.

use crate::support::routines::Routines;
use crate::support::{Random, read};
use incunabula::spec::laning_zierler::arithmetic::{ONE, load};
use incunabula::spec::whirlwind::number::Number;
use incunabula::{Options, Verdict};

#[test]
fn each_routine_gives_all_thirty_bits_of_the_definition() {
    let (mut random, mut routines) = (Random::new(1), Routines::new());
    for _ in 0..40_000 {
        let x = random.number(-63, 63);
        let a = random.accumulator(x);
        let mut call = |name| routines.call(name, a, x.words());
        let expected = [
            ("ca", Ok(load(x))),
            ("load", Ok(load(ONE).times(x))),
            ("ad", Ok(a.plus(x))),
            ("su", Ok(a.minus(x))),
            ("mr", Ok(a.times(x))),
            ("dv", a.over(x)),
        ];
        for (name, expected) in expected {
            assert_eq!(call(name).map(|after| after.0), expected, "{name} of {a:?} and {x:?}");
        }
        for (name, expected) in [("ts", a.store()), ("first", a.plus(Number::ZERO).store())] {
            assert_eq!(call(name).map(|after| after.1), expected, "{name} of {a:?}");
        }
    }
}

fn agree(text: &str) -> &'static str {
    match read(text).unwrap().verify(&Options::default()).unwrap() {
        Verdict::Agree { ending, .. } => ending.name(),
        verdict => panic!("{verdict:?}\n{text}"),
    }
}

#[test]
fn each_function_gives_the_same_digits_over_its_domain() {
    for function in 1..=23 {
        // Geometric sweeps, from the smallest numbers up to the edge of the domain.
        let (signs, top) = match function {
            1 | 21..=23 => ("1", "4·10¹⁸"),
            5 | 6 => ("-1", "1"),
            13..=16 => ("-1", "43"),
            _ => ("-1", "4·10¹⁸"),
        };
        let text = format!(
            "ASSIGN v|1023, n = 0, s = 1, a = {top}, r = .97,
             1 n = n + 1, s = ({signs})s, v|n = F^{function}(s a), a = r a, e = 150 - n, CR 2, e = a - 10⁻¹⁸, CP 3, SP 1,
             2 r = .9, 3 STOP"
        );
        assert_eq!(agree(&text), "stop", "F{function}");
    }
}

#[test]
fn each_function_ends_alike_at_the_edges_of_its_domain() {
    let edges = [
        "0",
        "1 - 1",
        "1",
        "1.0000001",
        ".99999994",
        "1.5707964",
        "3.1415927",
        "4",
        "43.66",
        "44.4",
        "64",
        "2⁶²",
        "2⁻⁶⁴",
    ];
    let mut alarms = 0;
    for function in 1..=23 {
        for (edge, sign) in edges.iter().flat_map(|edge| [(edge, "+"), (edge, "-")]) {
            alarms += usize::from(agree(&format!("x = F^{function}({sign}{edge}), PRINT x. STOP")) == "alarm");
        }
    }
    assert!(alarms > 50, "only {alarms} of these raised an alarm");
}

#[test]
fn numbers_of_every_size_and_index_print_alike() {
    let text = "ASSIGN v|1023, n = 0, a = 9·10¹⁸,
                1 n = n + 1, v|n = a, z = a - a, PRINT v|n, z. a = -.917a, e = n - 1022.5, CP 1, STOP";
    assert_eq!(agree(text), "stop");
}
