//! The compilers' code, in the period machines' own orders, words and time. These figures are exact.

use crate::{evidence, heading, program};
use incunabula::registry::intercom::experiment;
use incunabula::{Engine, Language, Options, Outcome, Program, Source};
use std::fs;

pub fn tables() {
    laning_zierler();
    act3_size();
    act3_time();
    kernels();
    intercom();
}

fn run(name: &str, text: &str, set: impl Fn(&mut Options)) -> Outcome {
    let mut options = Options::default();
    set(&mut options);
    let program = Program::read(Language::of_path(name).unwrap(), vec![Source::new(name, text)], &options).unwrap();
    program.run(&options, &mut std::io::sink()).unwrap()
}

/// Each equation beside PA 2.2 doing the operations of LZ-2B.3, and beside its fewest, which round less often.
fn laning_zierler() {
    let cost = |operations: &str| -> f64 {
        let orders = [("ca", 38), ("cs", 36), ("ad", 72), ("su", 76), ("mr", 49), ("dv", 74), ("ts", 48)];
        orders.iter().map(|(name, orders)| (operations.matches(name).count() * orders) as f64).sum()
    };
    heading(&["Equation", "Our orders", "PA 2.2, the same operations", "Ratio", "PA 2.2, the fewest", "Ratio"]);
    for (equation, same, fewest) in [
        ("x = a + b", "ca mr ad ts, ca mr ad ts", "ca ad ts"),
        ("x = ab", "ca mr mr ad ts", "ca mr ts"),
        ("x = a/b", "ca mr dv ad ts", "ca dv ts"),
        ("x = ab - cd", "ca mr mr ad ts, cs mr mr ad ts", "ca mr ts ca mr su ts"),
        ("x = a + b(c + bd)", "ca mr ad ts, ca mr ad ts, ca mr mr ad ts, ca mr mr ad ts", "ca mr ad mr ad ts"),
        (
            "x = (a - b)/(c + d)",
            "ca mr ad ts, cs mr ad ts, ca mr ad ts, ca mr ad ts, ca mr dv ad ts",
            "ca ad ts ca su dv ts",
        ),
    ] {
        let orders = |equation: &str| {
            let text =
                format!("a = 1.7, b = .3, c = 2.9, d = 4.1, n = 0, 1 n = n + 1, {equation} e = n - 99.5, CP 1, STOP");
            run("a.lz", &text, |_| ()).instructions as f64 / 100.0
        };
        let ours = orders(&format!("{equation},")) - orders("");
        let [same, fewest] = [same, fewest].map(cost);
        println!("| `{equation}` | {ours:.0} | {same} | {:.2} | {fewest} | {:.2} |", same / ours, fewest / ours);
    }
}

/// A map's `f` is the first word after the program's orders, which start at 0300. Constants lie elsewhere.
fn act3_size() {
    heading(&["ACT III sample", "Our orders", "The manual's map", "Less tracing", "Ratio"]);
    let size = |map: &str| {
        let end: usize = map.lines().find_map(|line| line.trim().strip_prefix("f ")?.parse().ok()).unwrap();
        end / 100 * 64 + end % 100 - 3 * 64
    };
    for sample in 1..=5 {
        let read =
            |name: &str| evidence(&format!("lgp30/programs/{name}")).map(|path| fs::read_to_string(path).unwrap());
        let text = match read(&format!("sample{sample}.act")) {
            Ok(text) => text,
            Err(why) => return println!("| skipped: {why} | | | | |"),
        };
        let (checked, _) = incunabula::spec::act3::read(&text).unwrap();
        // A procedure's statements and a switch are not traced.
        let mut statements: Vec<_> = checked.operations[checked.start..checked.operations.len() - 1]
            .iter()
            .filter(|it| it.action != incunabula::spec::act3::syntax::Action::Switch)
            .map(|it| it.statement.start)
            .collect();
        statements.dedup();
        let ours = size(&incunabula::compile::act3::compile(&checked, &text, true).unwrap().map(&checked));
        let theirs = size(&read(&format!("sample{sample}.map")).unwrap());
        let bare = theirs - 2 * statements.len();
        println!("| {sample} | {ours} | {theirs} | {bare} | {:.2} |", ours as f64 / bare as f64);
    }
}

fn act3_time() {
    heading(&["ACT III program", "Seconds", "With no care for the drum", "Ratio"]);
    let tpk = ["tpk.act", "tpk.act.in"].map(|name| fs::read_to_string(crate::own("examples").join(name)).unwrap());
    for (name, [text, data]) in [("orbit.act", [program("orbit.act"), "+50'".into()]), ("tpk.act", tpk)] {
        let seconds = |optimise| {
            let set = |options: &mut Options| {
                (options.optimise, options.input) = (optimise, Some(Source::new("data", &data)))
            };
            run(name, &text, set).machine_seconds.unwrap()
        };
        println!("| `{name}` | {:.0} | {:.0} | {:.2} |", seconds(true), seconds(false), seconds(false) / seconds(true));
    }
}

/// SAP's values are words, and a floating one has a characteristic.
fn number(value: &str, name: &str) -> f64 {
    match u64::from_str_radix(value, 8) {
        Ok(word) if name.ends_with(".sap") && word >> 27 > 0 => {
            (word % (1 << 27)) as f64 * 2f64.powi((word >> 27) as i32 - 155)
        }
        Ok(word) if name.ends_with(".sap") => word as f64,
        _ => value.parse().unwrap(),
    }
}

fn kernels() {
    heading(&["Kernel", "SAP, in cycles", "ABC", "Ratio", "BC NELIAC", "Ratio"]);
    let zeros =
        (1..=100u64).flat_map(|i| (0..6).filter(move |place| ((12345 * i.pow(3)) >> (6 * place)) % 64 == 0)).count();
    let kernels = [
        ("dot product", "DOT", 338_350.0),
        ("polynomial", "POLY", 4.0),
        ("sort", "SORTED", 37.0),
        ("sieve", "PRIMES", 168.0),
        ("character scan", "ZEROS", zeros as f64),
    ];
    for (before, (kernel, result, expected)) in (0..).zip(kernels) {
        let [sap, abc, neliac] = ["kernels.sap", "kernels.abc", "kernels.nel"].map(|name| {
            let [start, end] =
                [before, before + 1].map(|restarts| run(name, &program(name), |options| options.restarts = restarts));
            assert!(
                (number(&end.values[result], name) / expected - 1.0).abs() < 1e-6,
                "{kernel} of {name}: {}",
                end.values[result]
            );
            (end.machine_seconds.unwrap() - start.machine_seconds.unwrap()) / 12e-6
        });
        println!("| {kernel} | {sap:.0} | {abc:.0} | {:.2} | {neliac:.0} | {:.2} |", abc / sap, neliac / sap);
    }
}

fn intercom() {
    heading(&["`heat.sic`", "Seconds", "Ratio to the compiled program"]);
    let [compiled, simulated] =
        [Engine::Machine, Engine::Simulator].map(|engine| experiment::time(engine, None).unwrap());
    let sap = run("heat.sap", &program("heat.sap"), |_| ());
    assert!((number(&sap.values["CENTRE"], "heat.sap") / compiled.result.parse::<f64>().unwrap() - 1.0).abs() < 1e-4);
    for (way, seconds) in
        [("in SAP", sap.machine_seconds.unwrap()), ("compiled", compiled.seconds), ("simulated", simulated.seconds)]
    {
        println!("| {way} | {seconds:.2} | {:.2} |", seconds / compiled.seconds);
    }
}
