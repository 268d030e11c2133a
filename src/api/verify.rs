//! Runs a program on both engines, and finds the first difference.

use super::diagnostic::Error;
use super::program::{Engine, Options, Outcome, Program};
use crate::spec::run::Ending;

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
    Differ(String),
}

type Run = (String, Outcome);

impl Program {
    #[doc(hidden)]
    pub fn verify(&self, options: &Options) -> Result<Verdict, Error> {
        let run = |engine| -> Result<Run, Error> {
            let mut page = Vec::new();
            let outcome = self.run(&Options { engine, ..options.clone() }, &mut page)?;
            Ok((String::from_utf8_lossy(&page).into_owned(), outcome))
        };
        Ok(compare(&run(Engine::Spec)?, &run(Engine::Machine)?))
    }
}

fn compare((spec_page, spec): &Run, (machine_page, machine): &Run) -> Verdict {
    let differ = |what: &str, spec: Option<&str>, machine: Option<&str>| {
        let [spec, machine] = [spec, machine].map(|text| text.unwrap_or("(none)"));
        Verdict::Differ(format!("{what}\n  spec:    {spec}\n  machine: {machine}"))
    };
    let cut_short =
        |outcome: &Outcome, page: &str, other: &str| outcome.ending == Ending::StepLimit && other.starts_with(page);
    if cut_short(spec, spec_page, machine_page) || cut_short(machine, machine_page, spec_page) {
        return Verdict::Unfinished { lines: spec_page.matches('\n').count().min(machine_page.matches('\n').count()) };
    }
    if spec_page != machine_page {
        let same = spec_page.split('\n').zip(machine_page.split('\n')).take_while(|(a, b)| a == b).count();
        let [spec, machine] = [spec_page, machine_page].map(|page| page.split('\n').nth(same));
        return differ(&format!("line {} of the page", same + 1), spec, machine);
    }
    if (&spec.ending, &spec.alarm) != (&machine.ending, &machine.alarm) {
        let [spec, machine] = [spec, machine].map(|outcome| match &outcome.alarm {
            Some(alarm) => alarm.to_string(),
            None => format!("{:?}", outcome.ending),
        });
        return differ("the ending", Some(&spec), Some(&machine));
    }
    let mut names = spec.values.keys().chain(machine.values.keys());
    if let Some(name) = names.find(|&name| spec.values.get(name) != machine.values.get(name)) {
        let [spec, machine] = [spec, machine].map(|outcome| outcome.values.get(name).map(String::as_str));
        return differ(&format!("the last value of {name}"), spec, machine);
    }
    Verdict::Agree { lines: spec_page.matches('\n').count(), ending: spec.ending.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(page: &str, ending: Ending, x: &str) -> Run {
        (page.into(), Outcome { values: [("x".into(), x.into())].into(), ..Outcome::new(ending, 0) })
    }

    fn difference(other: Run) -> String {
        match compare(&run("a\nb\n", Ending::Stop, "1"), &other) {
            Verdict::Differ(text) => text,
            verdict => panic!("{verdict:?}"),
        }
    }

    #[test]
    fn each_kind_of_difference_is_named() {
        assert_eq!(difference(run("a\nc\n", Ending::Stop, "1")), "line 2 of the page\n  spec:    b\n  machine: c");
        assert!(difference(run("a\nb\n", Ending::Waiting, "1")).starts_with("the ending"));
        assert!(difference(run("a\nb\n", Ending::Stop, "2")).starts_with("the last value of x"));
    }

    #[test]
    fn a_run_that_is_cut_off_must_still_agree_as_far_as_it_goes() {
        let whole = run("a\nb\n", Ending::Stop, "1");
        assert_eq!(compare(&whole, &run("a\n", Ending::StepLimit, "0")), Verdict::Unfinished { lines: 1 });
        assert!(difference(run("c", Ending::StepLimit, "1")).starts_with("line 1"));
        assert!(difference(run("a\nb\nc", Ending::StepLimit, "1")).starts_with("line 3"));
    }
}
