//! Runs a program on each of its engines, and finds the first difference.

use super::diagnostic::Error;
use super::program::{Engine, Options, Outcome, Program};
use crate::spec::run::{Cause, Ending, OWN_ORDERS};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The same page of so many lines, the same ending, and the same value in every variable.
    Agree {
        lines: usize,
        ending: Ending,
    },
    /// An engine reached its step limit. The pages agree for so many whole lines, and as far as both go.
    Unfinished {
        lines: usize,
    },
    /// The specification does not say how the run goes on. The pages agree until then.
    Undefined {
        lines: usize,
        cause: Cause,
    },
    /// The program reads or changes its own orders, so only its optimised and plain code were compared.
    /// They give the same page and ending.
    CompiledOnly {
        lines: usize,
        cause: Cause,
    },
    Differ(String),
}

type Run = (String, Outcome);

impl Program {
    #[doc(hidden)]
    pub fn verify(&self, options: &Options) -> Result<Verdict, Error> {
        let run_to = |engine, optimise, max_steps| -> Result<Run, Error> {
            let mut page = Vec::new();
            let outcome =
                self.run(&Options { engine, optimise, max_steps, punch: true, ..options.clone() }, &mut page)?;
            Ok((String::from_utf8_lossy(&page).into_owned(), outcome))
        };
        let run = |engine, optimise| run_to(engine, optimise, options.max_steps);
        if let Some(why) = self.checked.lacks_machine(options) {
            return Err(Error::Usage(why.into()));
        }
        let spec = run(Engine::Spec, options.optimise)?;
        // Past what is defined, the machine may never stop.
        let is_undefined = matches!(spec.1.ending, Ending::Undefined(_));
        let enough = self.checked.instructions_for(spec.1.instructions).filter(|_| is_undefined);
        let machine = run_to(Engine::Machine, options.optimise, options.max_steps.or(enough))?;
        let mut verdict = compare(["spec", "machine"], &spec, &machine);
        if self.checked.has_simulator() && !matches!(verdict, Verdict::Differ(_)) {
            let third = compare(["spec", "simulator"], &spec, &run(Engine::Simulator, options.optimise)?);
            verdict = if matches!(third, Verdict::Agree { .. }) { verdict } else { third };
        }
        Ok(match verdict {
            Verdict::Undefined { cause, .. } if cause.name == OWN_ORDERS => {
                // A variable may hold an order, whose address depends on where things were placed.
                let bare = |(page, outcome): Run| (page, Outcome { values: Default::default(), ..outcome });
                let (other, this) = (bare(run(Engine::Machine, !options.optimise)?), bare(machine));
                match compare(
                    if options.optimise { ["plain", "optimised"] } else { ["optimised", "plain"] },
                    &other,
                    &this,
                ) {
                    Verdict::Agree { lines, .. } => Verdict::CompiledOnly { lines, cause },
                    verdict => verdict,
                }
            }
            verdict => verdict,
        })
    }
}

fn compare(names: [&str; 2], (spec_page, spec): &Run, (machine_page, machine): &Run) -> Verdict {
    let differ = |what: &str, spec: Option<&str>, machine: Option<&str>| {
        let [spec, machine] = [spec, machine].map(|text| text.unwrap_or("(none)"));
        Verdict::Differ(format!("{what}\n  {}: {spec}\n  {}: {machine}", names[0], names[1]))
    };
    let begins = |page: &str, other: &str| match spec.overprints {
        // The 704's last line is still under the wheels.
        true => {
            other.starts_with(page.trim_end_matches('\n').rsplit_once('\n').map_or("", |(done, _)| done))
                && other.lines().count() >= page.lines().count()
        }
        // The LGP-30's key for 1 and l is written by what follows it, which a run that is cut off has not typed.
        false => other.starts_with(page.trim_end_matches('1')) && other.len() >= page.len(),
    };
    let cut_short = |outcome: &Outcome, page, other| outcome.ending == Ending::StepLimit && begins(page, other);
    let lines = spec_page.matches('\n').count().min(machine_page.matches('\n').count());
    if let (Ending::Undefined(cause), true) = (&spec.ending, begins(spec_page, machine_page)) {
        return Verdict::Undefined { lines, cause: cause.clone() };
    }
    if cut_short(spec, spec_page, machine_page) || cut_short(machine, machine_page, spec_page) {
        return Verdict::Unfinished { lines };
    }
    if spec_page != machine_page {
        let same = spec_page.split('\n').zip(machine_page.split('\n')).take_while(|(a, b)| a == b).count();
        let [spec, machine] = [spec_page, machine_page].map(|page| page.split('\n').nth(same));
        return differ(&format!("line {} of the page", same + 1), spec, machine);
    }
    let ends_alike = if machine.is_original {
        spec.ending.name() == machine.ending.name()
    } else {
        (&spec.ending, &spec.alarm) == (&machine.ending, &machine.alarm)
    };
    if !ends_alike {
        let [spec, machine] = [spec, machine].map(|outcome| match &outcome.alarm {
            Some(alarm) => alarm.to_string(),
            None => format!("{:?}", outcome.ending),
        });
        return differ("the ending", Some(&spec), Some(&machine));
    }
    if spec.punched != machine.punched {
        return differ("what is punched", Some(&spec.punched), Some(&machine.punched));
    }
    if let Some(unit) = (1..=10).find(|unit| spec.tapes.get(unit) != machine.tapes.get(unit)) {
        return Verdict::Differ(format!("what is on tape {unit}"));
    }
    let mut variables = spec.values.keys().chain(machine.values.keys());
    if let Some(name) = variables.find(|&name| spec.values.get(name) != machine.values.get(name)) {
        let [spec, machine] = [spec, machine].map(|outcome| outcome.values.get(name).map(String::as_str));
        return differ(&format!("the last value of {name}"), spec, machine);
    }
    Verdict::Agree { lines, ending: spec.ending.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(page: &str, ending: Ending, x: &str) -> Run {
        (page.into(), Outcome { values: [("x".into(), x.into())].into(), ..Outcome::new(ending, 0) })
    }

    fn difference(other: Run) -> String {
        match compare(["spec", "machine"], &run("a\nb\n", Ending::Stop, "1"), &other) {
            Verdict::Differ(text) => text,
            verdict => panic!("{verdict:?}"),
        }
    }

    #[test]
    fn each_kind_of_difference_is_named() {
        assert_eq!(difference(run("a\nc\n", Ending::Stop, "1")), "line 2 of the page\n  spec: b\n  machine: c");
        assert!(difference(run("a\nb\n", Ending::Waiting, "1")).starts_with("the ending"));
        assert!(difference(run("a\nb\n", Ending::Stop, "2")).starts_with("the last value of x"));
    }

    #[test]
    fn a_704_that_is_cut_off_may_not_have_finished_its_last_line() {
        let on_704 = |(page, outcome): Run| (page, Outcome { overprints: true, ..outcome });
        let verdict = |page| {
            compare(
                ["spec", "machine"],
                &on_704(run("a\nb c\n", Ending::Stop, "1")),
                &on_704(run(page, Ending::StepLimit, "1")),
            )
        };
        assert_eq!(verdict("a\nb\n"), Verdict::Unfinished { lines: 2 });
        assert!(matches!([verdict("c\nb\n"), verdict("a\nb c\nd\n")], [Verdict::Differ(_), Verdict::Differ(_)]));
    }

    #[test]
    fn a_run_that_is_cut_off_must_still_agree_as_far_as_it_goes() {
        let whole = run("a\nb\n", Ending::Stop, "1");
        assert_eq!(
            compare(["spec", "machine"], &whole, &run("a\n", Ending::StepLimit, "0")),
            Verdict::Unfinished { lines: 1 }
        );
        assert!(difference(run("c", Ending::StepLimit, "1")).starts_with("line 1"));
        assert!(difference(run("a\nb\nc", Ending::StepLimit, "1")).starts_with("line 3"));
    }
}
