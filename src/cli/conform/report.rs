//! What `conform` has found, by clause.

use incunabula::media::text::visible;
use incunabula::suite::task::Task;
use incunabula::{Clause, Language};
use serde_json::json;
use std::collections::BTreeMap;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Junit,
}

#[derive(PartialEq)]
pub enum Verdict {
    Passed,
    Failed(String),
    Skipped(&'static str),
}

impl Verdict {
    /// Its name, and its reason.
    fn words(&self) -> (&'static str, String) {
        match self {
            Verdict::Passed => ("passed", String::new()),
            Verdict::Failed(why) => ("failed", visible(why)),
            Verdict::Skipped(why) => ("skipped", why.to_string()),
        }
    }
}

type Results<'a> = Vec<(&'a Task, &'a Verdict)>;

/// Passed, failed and skipped.
fn counts(results: &Results) -> [usize; 3] {
    ["passed", "failed", "skipped"].map(|name| results.iter().filter(|(_, verdict)| verdict.words().0 == name).count())
}

pub fn write(format: Format, language: Language, tasks: &[Task], verdicts: &[Verdict]) -> String {
    let all: Results = tasks.iter().zip(verdicts).collect();
    let citing = |clause: Clause| {
        all.iter().copied().filter(|(task, _)| task.case.clauses.iter().any(|id| id == clause.id())).collect()
    };
    let clauses: Vec<(Clause, Results)> =
        Clause::all().map(|clause| (clause, citing(clause))).filter(|(_, it): &(_, Results)| !it.is_empty()).collect();
    match format {
        Format::Text => text(&all, &clauses),
        Format::Json => format!("{:#}\n", as_json(language, &all, &clauses)),
        Format::Junit => junit(&all),
    }
}

fn text(all: &Results, clauses: &[(Clause, Results)]) -> String {
    let mut text = String::new();
    for (clause, results) in clauses {
        let [passed, failed, _] = counts(results);
        if failed > 0 {
            text += &format!("{} {}: {failed} of {} failed\n", clause.id(), clause.title(), passed + failed);
            let failures = results.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Failed(_)));
            text.extend(failures.map(|(task, verdict)| format!("    {}: {}\n", task.name, verdict.words().1)));
        }
    }
    let mut reasons = BTreeMap::<_, usize>::new();
    for (_, verdict) in all {
        if let Verdict::Skipped(why) = verdict {
            *reasons.entry(why).or_default() += 1;
        }
    }
    text.extend(reasons.iter().map(|(why, count)| format!("{count} skipped: {why}\n")));
    let [passed, failed, skipped] = counts(all);
    text + &format!("{passed} passed, {failed} failed, {skipped} skipped\n")
}

fn as_json(language: Language, all: &Results, clauses: &[(Clause, Results)]) -> serde_json::Value {
    let clause = |(clause, results): &(Clause, Results)| {
        let [passed, failed, skipped] = counts(results);
        json!({ "id": clause.id(), "title": clause.title(), "passed": passed, "failed": failed, "skipped": skipped })
    };
    let case = |(task, verdict): &(&Task, &Verdict)| {
        let (result, reason) = verdict.words();
        json!({ "name": task.name, "clauses": task.case.clauses, "result": result, "reason": reason })
    };
    let [passed, failed, skipped] = counts(all);
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "language": language.name(),
        "passed": passed,
        "failed": failed,
        "skipped": skipped,
        "clauses": Vec::from_iter(clauses.iter().map(clause)),
        "cases": Vec::from_iter(all.iter().map(case)),
    })
}

/// Each case stands once, in the suite of its first clause.
fn junit(all: &Results) -> String {
    let escaped =
        |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    let totals = |results: &Results| {
        let [_, failed, skipped] = counts(results);
        format!("tests=\"{}\" failures=\"{failed}\" skipped=\"{skipped}\"", results.len())
    };
    let mut suites = BTreeMap::<&str, Results>::new();
    all.iter().for_each(|result| suites.entry(&result.0.case.clauses[0]).or_default().push(*result));
    let mut xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", totals(all));
    for (id, results) in &suites {
        xml += &format!("  <testsuite name=\"{id}\" {}>\n", totals(results));
        for (task, verdict) in results {
            let inner = match verdict.words() {
                ("passed", _) => String::new(),
                (name, why) => {
                    format!("<{} message=\"{}\"/>", if name == "failed" { "failure" } else { name }, escaped(&why))
                }
            };
            xml += &format!("    <testcase classname=\"{id}\" name=\"{}\">{inner}</testcase>\n", escaped(&task.name));
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
