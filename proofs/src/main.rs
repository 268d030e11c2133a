//! Proves every theorem, and sees that each one rejects its planted fault. `README.md` lists them.
//!
//! An argument keeps only the theorems that have it in their names. `--brief` skips those that take minutes.

mod arithmetic;
mod build;
mod codes;
mod emulators;
mod execute;
mod ir;
mod memory;
mod path;
mod rewrites;
mod routines;
mod solver;
mod term;
mod theorem;

use build::Build;
use execute::{Input, Search};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;
use theorem::{Case, Fault, Theorem};

const LONG: [&str; 4] = [
    "704: floating sums",
    "Whirlwind's routine: add",
    "Whirlwind's routine: multiply",
    "LGP-30's routine: round and store",
];

fn main() -> ExitCode {
    rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build_global().expect("threads can be started");
    let wanted = std::env::args().nth(1).unwrap_or_default();
    let mut theorems: Vec<_> =
        [emulators::theorems, routines::theorems, rewrites::theorems].iter().flat_map(|it| it()).collect();
    let is_brief = wanted == "--brief";
    let wanted = if is_brief { "" } else { &wanted };
    theorems.retain(|theorem| theorem.name.contains(wanted));
    for theorem in theorems.extract_if(.., |theorem| is_brief && LONG.contains(&theorem.name)) {
        println!("skipped {}: it takes minutes, so leave out --brief", theorem.name);
    }
    let (sound, faulty) = rayon::join(|| Build::new(&[]), || Build::new(&theorems));

    let by_solver = theorems
        .iter()
        .enumerate()
        .map(|(n, theorem)| told(theorem.name, || prove(theorem, n as u64 + 1, &sound, &faulty)));
    let trips = codes::ALL.iter().filter(|trip| trip.name.contains(wanted));
    let results: Vec<bool> = by_solver.chain(trips.map(|trip| told(trip.name, || exhaust(trip)))).collect();
    let proved = results.iter().filter(|&&is_proved| is_proved).count();
    println!("{proved} proved, {} failed", results.len() - proved);
    if proved == results.len() && proved > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn told(name: &str, work: impl FnOnce() -> Result<String, String>) -> bool {
    let start = Instant::now();
    let result = catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err("the prover has given up".into()));
    let (Ok(text) | Err(text)) = &result;
    println!(
        "{} {name} ({:.0} s): {text}",
        if result.is_ok() { "proved" } else { "FAILED" },
        start.elapsed().as_secs_f64()
    );
    result.is_ok()
}

fn prove(theorem: &Theorem, number: u64, sound: &Build, faulty: &Build) -> Result<String, String> {
    let paths = AtomicU64::new(0);
    // The first of these cases that fails, and its variable inputs. The host must agree that it fails.
    let counterexample = |build: &Build, planted: u64, cases: &[Case]| {
        let prover = path::Prover { terms: Default::default(), solver: solver::Solver::new() };
        let mut search = Search { manner: theorem.manner(), module: &build.module, prover, paths: 0 };
        let head = [Input::Fixed(planted), Input::Fixed(theorem.statement as u64)];
        let found = cases.iter().find_map(|case| {
            let inputs = [&head, &case[..]].concat();
            let found = match inputs.iter().position(|input| matches!(input, Input::Each(_))) {
                Some(at) => by_trial(&inputs, at),
                None => search.counterexample("@holds", &inputs),
            };
            Some((found?, inputs))
        });
        paths.fetch_add(search.paths, Relaxed);
        let (numbers, inputs) = found?;
        assert!(!build.holds(&numbers), "the prover is wrong, since the statement holds of {numbers:?}");
        let shown = numbers.iter().zip(&inputs).filter(|(_, input)| !matches!(input, Input::Fixed(_)));
        let case = theorem.cases.iter().position(|case| case[..] == inputs[2..]);
        let shown = shown.map(|(number, _)| format!("{number:o}")).collect::<Vec<_>>().join(" ");
        Some(case.map_or(String::new(), |case| format!("case {case}, ")) + &shown)
    };
    // To start z3 costs more than an easy case does.
    let batch = (theorem.cases.len() / 16).clamp(1, 16);
    if let Some(found) = theorem.cases.par_chunks(batch).find_map_any(|cases| counterexample(sound, 0, cases)) {
        return Err(format!("it is false of {found}, in octal"));
    }
    let followed = paths.load(Relaxed);
    let caught = match &theorem.fault {
        Fault::Rust(..) => theorem.cases.chunks(batch).find_map(|cases| counterexample(faulty, number, cases)),
        Fault::Code(cases) => cases.chunks(1).find_map(|cases| counterexample(sound, 0, cases)),
    };
    Ok(format!(
        "{} cases, {followed} paths; its fault shows at {}",
        theorem.cases.len(),
        caught.ok_or("its planted fault is not caught")?
    ))
}

/// The first values that fail, where only the input in this place varies.
fn by_trial(inputs: &[Input], at: usize) -> Option<Vec<u64>> {
    let number = |input: &Input| match *input {
        Input::Fixed(number) => number,
        Input::Each(bits) => 1 << bits,
        Input::Any(_) => panic!("a case for the host has one variable"),
    };
    let numbers = Vec::from_iter(inputs.iter().map(number));
    let with = |n| [&numbers[..at], &[n], &numbers[at + 1..]].concat();
    (0..numbers[at]).into_par_iter().map(with).find_first(|numbers| !theorems::holds(numbers))
}

fn exhaust(trip: &codes::RoundTrip) -> Result<String, String> {
    let failure = |spoil| (0..trip.count).into_par_iter().find_first(|&n| (trip.back)(n, spoil) != Some(n));
    match (failure(|n| n), failure(|n| if n == 37 { 36 } else { n })) {
        (Some(n), _) => Err(format!("{n:#o} does not come back")),
        (_, None) => Err("its planted fault is not caught".into()),
        (_, Some(n)) => Ok(format!("{} values; its fault shows at {n:o}", trip.count)),
    }
}
