//! Programs in Laning and Zierler's language.

use crate::support::{ENGINES, items, options, printed, read, run};
use crate::{path, records, text};
use incunabula::compile::laning_zierler::compile;
use incunabula::machine::whirlwind::{devices::Devices, emulator, loaded};
use incunabula::media::whirlwind::octal;
use incunabula::spec::laning_zierler::{self, parse, semantics};
use incunabula::spec::run::Page;
use incunabula::spec::whirlwind::{number::Number, word::Word};
use incunabula::{Engine, Error, Options, Verdict};
use std::collections::BTreeSet;
use std::io;

/// The page and the ending's cause, on which both engines must agree; or the clause that refuses it.
fn outcome(source: &str) -> Result<(String, &'static str), &'static str> {
    let program = read(source).map_err(|error| match error {
        Error::Refused(faults) => faults[0].clause.unwrap(),
        other => panic!("{other}"),
    })?;
    let verdict = program.verify(&Options::default()).unwrap();
    assert!(matches!(verdict, Verdict::Agree { .. }), "{verdict:?}\n{source}");
    let (page, outcome) = run(&program, &options(Engine::Machine));
    Ok((page, outcome.ending.cause().map_or("stop", |cause| cause.name)))
}

pub fn the_1954_page_is_reproduced() {
    let (page, ending) = outcome(&text("whirlwind/programs/x-lead-pursuit.lz")).unwrap();
    let typed = text("whirlwind/programs/x-lead-pursuit.out");
    assert_eq!((ending, items(&typed).len()), ("stop", 62));
    let mut exact = 0;
    for (n, ((name, then), (our_name, now))) in items(&typed).into_iter().zip(items(&page)).enumerate() {
        // `?` is a last digit that is lost at the edge of the page.
        let then = then.replace('?', &now[12..]);
        exact += usize::from(then == now);
        // The first seven items are the program's constants and zeros.
        let tolerance = match name {
            _ if n < 7 || name == "t" => 0.0,
            "a|⁰" => 1e-5,
            _ => 5e-7,
        };
        assert_eq!(name, our_name);
        assert!((printed(now) / printed(&then) - 1.0).abs() <= tolerance, "item {n}: {name} is {now}, not {then}");
    }
    println!("{exact} of the 62 values match to the digit");
    assert!(exact >= 42, "docs/accuracy.md claims 42, and only {exact} match");
}

/// What a program must print, by plain arithmetic; or how else it must end.
fn expectation(name: &str) -> Result<(Vec<f64>, &'static str), &'static str> {
    let counted = |from: i32, to: i32| (from..=to).map(f64::from);
    // Four passes of the fourth order turn y|² + 1 + iy|¹ by this much, on section 15's equations.
    let turn = |(y1, y2): (f64, f64)| {
        let (cos, sin) = (1.0 - 0.125 + 0.0625 / 24.0, 0.5 - 0.125 / 6.0);
        (y1 * cos + (y2 + 1.0) * sin, (y2 + 1.0) * cos - y1 * sin - 1.0)
    };
    let frozen = |(y1, y2): (f64, f64)| (y1 + 0.5 * (y2 + 1.0), y2 - 0.5 * y1 - 0.125 * (y2 + 1.0));
    let after = |step: &dyn Fn((f64, f64)) -> (f64, f64), steps: i32| {
        let (y1, y2) = (0..steps).fold((0.0, 0.0), |y, _| step(y));
        [2.0 + 0.5 * f64::from(steps), y1, y2]
    };
    let root = 4.0 * 0.5f64.sin() + 1.0;
    let values: Vec<f64> = match name {
        "s02-bad-unset" => return Err("LZ-2.5"),
        "s02a-bad-five-parentheses" => return Err("LZ-2A.1"),
        "s04-bad-print" => return Err("LZ-4.1"),
        "s02d-exponents" => return Ok((vec![], "overflow")),
        "x-tpk" => {
            let inputs = [5.5, 4.5, 3.5, 3.25, 3.0, 2.75, 2.5, 2.25, 2.0, 1.5f64];
            let f = |a: f64| Some(a.sqrt() + 5.0 * a.powi(3)).filter(|&y| y < 400.0).unwrap_or(999.0);
            return Ok((counted(1, 10).rev().zip(inputs).flat_map(|(i, a)| [i, f(a)]).collect(), "index"));
        }
        "s02-first-equations" => vec![5.0, -31.5, 0.0053 * 36.5 / -315.0],
        "s02-reassign" => vec![3.0, -3.0],
        "s02a-four-parentheses" => vec![1.5 * (2.0 + 3.0 * (4.0 + 5.0 / (6.0 + 7.0 * 17.0 * 9.0)))],
        "s02b-division" => {
            vec![14.0 + 10.0 / 7.0, 3.0 + 10.0 / 18.0, 13.0 / 18.0, 77.0 / 36.0 + 11.0, 4.2, 33.0 / 62.0]
        }
        "s02c-numbers" => vec![0.012, 12.0, 0.012, 48.0, 321.0],
        "s03-large-numbers" => vec![9.22331404e18; 2],
        "s04-print-commas" => vec![1.0, 2.0, 1.0, 2.0],
        "s04-print-layout" => counted(1, 9).chain(counted(1, 9)).collect(),
        "s04-print-values" => vec![5.0, 0.05, -std::f64::consts::PI],
        "s05-cp" => vec![-2.0, 1.0, 2.0],
        "s05-numbered" => vec![2.0, 1.5],
        "s05-ten-times" => counted(0, 9).collect(),
        "s08-spaces" => vec![23.0, 6.0],
        "s09-dot" => vec![50000.0; 2],
        "s10-cosine-iterative" | "s10-cosine-series" => {
            counted(0, 10).flat_map(|n| [n / 10.0, (n / 10.0).cos()]).collect()
        }
        "s11-functions" => vec![root, (root + 0.25).cos(), (4.0 + 0.5f64.acos()).tan(), 3.0],
        "s12-interpolation" => vec![10.75],
        "s12-superscripts" => vec![1.0, 5.0, 2.0, 6.0, 7.0, 8.0, 9.0],
        "s13-variable-jump" => vec![1.0],
        "s14-assign-1000" => vec![7.0],
        "s14-assign" | "s14-list" => vec![2.0, 4.0, 6.0, 0.0],
        "s14-drum-to-core" => vec![1.0, 100.0],
        "s14-integers" => vec![1.0, 2.0, 10.0],
        "s14-range" => vec![1.0, 1.5, 2.0, 2.25, 2.5, 3.5, 4.5],
        "s15-differential" => (0..=8).flat_map(|n| after(&turn, 2 * n)).collect(),
        "s15-innocuous-change" => (0..=8).flat_map(|n| after(&frozen, 2 * n)).collect(),
        "x-summer-session-1954" => after(&turn, 17).into(),
        _ => panic!("nothing is expected of {name}"),
    };
    Ok((values, "stop"))
}

pub fn the_manuals_programs_do_what_it_says() {
    let files =
        path("whirlwind/programs").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: BTreeSet<String> = files.filter_map(|file| Some(file.strip_suffix(".lz")?.to_owned())).collect();
    for name in names.iter().filter(|&name| name != "x-lead-pursuit") {
        match (outcome(&text(&format!("whirlwind/programs/{name}.lz"))), expectation(name)) {
            (Ok((page, ending)), Ok((values, expected_ending))) => {
                assert_eq!((ending, items(&page).len()), (expected_ending, values.len()), "{name}");
                // Differences of nearly equal numbers lose a figure in these.
                let (relative, floor) =
                    if name.starts_with("s15") || name.starts_with("s11") { (1e-6, 2e-6) } else { (5e-7, 1e-27) };
                for ((variable, number), value) in items(&page).into_iter().zip(values) {
                    let error = (printed(number) - value).abs();
                    assert!(error <= relative * value.abs() + floor, "{name}: {variable} is {number}, not {value}");
                }
            }
            (got, expected) => assert_eq!(got.err(), expected.err(), "{name}"),
        }
    }
    let page = |name: &str| outcome(&text(&format!("whirlwind/programs/{name}.lz"))).unwrap().0;
    assert_eq!(items(&page("s04-print-values")), items(&text("whirlwind/programs/s04-print-values.out")));
    let lines: Vec<_> = page("s04-print-layout").lines().map(|line| items(line).len()).collect();
    assert_eq!(lines, [0, 6, 3, 0, 3, 0, 3, 0, 3]);
    assert!(page("s12-superscripts").contains("\nb|³="));
}

/// Paper that runs out at the equals sign of a certain item, which stops the run just there.
struct ShortPaper(usize);

impl io::Write for ShortPaper {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        let signs = text.iter().filter(|&&byte| byte == b'=').count();
        self.0 = self.0.checked_sub(signs).ok_or(io::ErrorKind::StorageFull)?;
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a variable holds as item number `item` is printed.
fn stored(source: &str, engine: Engine, item: usize, name: &str) -> Number {
    let (program, mut paper) = (laning_zierler::read(source, None).unwrap().0, ShortPaper(item));
    let mut page = Page::new(&mut paper);
    let finish = if engine == Engine::Spec {
        semantics::run(&program, &mut page, u64::MAX).0
    } else {
        let compiled = compile(&program, source, true).unwrap();
        let mut state = loaded(&compiled.assembly.image);
        let mut devices = Devices::new(&mut page, &compiled.assembly.image, Default::default());
        let pause = emulator::run(&mut state, &mut devices, u64::MAX);
        compiled.finish(&program, &state, &devices.drum, pause)
    };
    finish.values[&parse::name(name).unwrap()]
}

pub fn runs_of_the_1953_translator_store_the_same_values() {
    // These show what the 1953 language did otherwise than E-364.
    const DIALECT: [u32; 14] = [12, 13, 14, 15, 19, 30, 38, 45, 46, 57, 58, 68, 70, 71];
    let mut compared = 0;
    for record in records("whirlwind/original-runs/results.jsonl") {
        let name = record["name"].as_str().unwrap();
        let (number, source) = (name[..2].parse().unwrap(), text(&format!("whirlwind/original-runs/{name}.lz")));
        let ours = outcome(&source);
        // Run 37's constant overflowed as it was read, and we refuse it (LZ-R17).
        if DIALECT.contains(&number) || number == 37 {
            assert!(number != 37 || ours == Err("LZ-3.3"));
            continue;
        }
        let (page, ending) = ours.unwrap();
        assert_eq!(ending.replace("stop", "halt"), record["stop"], "{name}");

        let words: Vec<_> = record["words"].as_str().unwrap().split_whitespace().collect();
        assert_eq!(items(&page).len() * 2, words.len(), "{name}");
        for (item, pair) in words.chunks(2).enumerate() {
            let (variable, first) = pair[0].split_once('=').unwrap();
            let then = Number::from_words([first, pair[1]].map(|word| Word(octal(word).unwrap())));
            assert_eq!(items(&page)[item].0, variable, "{name}");
            for (_, engine) in ENGINES {
                // A zero had another exponent in 1953 (LZ-R2).
                let now = stored(&source, engine, item, variable);
                assert!(now == then || now.is_zero() && then.is_zero(), "{name}, item {item}: {now} is not {then}");
            }
            compared += 1;
        }
    }
    println!("{compared} stored values are the same");
}
