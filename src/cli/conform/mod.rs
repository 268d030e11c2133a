//! `incunabula conform`

mod report;
mod subject;

use super::{Failure, Status, arguments, files, usage};
use include_dir::{Dir, include_dir};
use incunabula::Language;
use incunabula::suite::{case::Case, task::Task};
use rayon::prelude::*;
use report::{Format, Verdict};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io, time::Duration};
use subject::Subject;

static CASES: Dir = include_dir!("$CARGO_MANIFEST_DIR/tests/conformance");

/// Run the conformance cases against any implementation, and report by clause
#[derive(clap::Args)]
pub struct Conform {
    /// The language whose cases are run
    #[arg(long, value_name = "NAME", value_parser = arguments::language())]
    language: Language,

    /// Only the cases that cite this clause or section, or have this in their names
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,

    /// Leave out the cases that rest on nothing but our own decisions
    #[arg(long)]
    no_own_rulings: bool,

    /// Let each number be out by this part of its size, and let white space differ
    #[arg(long, value_name = "ERROR", value_parser = positive)]
    tolerance: Option<f64>,

    /// The time that each case may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = positive)]
    timeout: f64,

    /// The form of the report
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,

    /// Write the cases as plain files into this new folder, and run nothing
    #[arg(long, value_name = "FOLDER", conflicts_with = "command")]
    export: Option<PathBuf>,

    /// The implementation and its arguments, with {source}, {input}, {flags} and {show} for what each case gives
    #[arg(last = true, required_unless_present = "export", value_name = "COMMAND")]
    command: Vec<String>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number| (0.0..=1e6).contains(number)).ok_or("expected a number from 0 to a million")
}

impl Conform {
    pub fn execute(self) -> Result<Status, Failure> {
        let mut tasks = tasks(self.language)?;
        let cites = |task: &Task, id: &str| {
            task.case.clauses.iter().any(|it| format!("{it}.").starts_with(&format!("{}.", id.to_uppercase())))
        };
        tasks.retain(|task| self.only.as_ref().is_none_or(|text| task.name.contains(text) || cites(task, text)));
        tasks.retain(|task| !(self.no_own_rulings && task.is_our_own()));
        if tasks.is_empty() {
            return Err(usage("no case is left to run"));
        }
        if let Some(folder) = &self.export {
            export(&tasks, folder)
                .map_err(|error| Failure::File(format!("cannot write {}: {error}", folder.display())))?;
            files::print(format!("{} cases are in {}\n", tasks.len(), folder.display()))?;
            return Ok(Status::Success);
        }

        let subject = Subject::new(self.command, Duration::from_secs_f64(self.timeout))?;
        let verdict = |task: &Task| match task.obstacle(subject.abilities) {
            Some(why) => Ok(Verdict::Skipped(why)),
            None => Ok(subject
                .run(task)?
                .and_then(|(output, status)| task.judge(&output, status, subject.abilities.show, self.tolerance))
                .map_or_else(Verdict::Failed, |()| Verdict::Passed)),
        };
        let verdicts = tasks.par_iter().map(verdict).collect::<Result<Vec<_>, Failure>>()?;
        // The status is the verdict, even if nobody reads the report to its end.
        let written = files::print(report::write(self.format, self.language, &tasks, &verdicts));
        match verdicts.iter().any(|verdict| matches!(verdict, Verdict::Failed(_))) {
            true => Ok(Status::Disagreement),
            false if !verdicts.contains(&Verdict::Passed) => Err(usage("every case was skipped")),
            false => written.map(|()| Status::Success),
        }
    }
}

fn tasks(language: Language) -> Result<Vec<Task>, Failure> {
    let mut tasks = Vec::new();
    for file in CASES.get_dir(language.name()).into_iter().flat_map(Dir::files) {
        let cases: BTreeMap<String, Case> =
            toml::from_slice(file.contents()).map_err(|error| Failure::File(error.to_string()))?;
        let stem = file.path().file_stem().unwrap_or_default().to_string_lossy();
        tasks.extend(
            cases
                .into_iter()
                .map(|(name, case)| Task::new(language, format!("{}::{stem}::{name}", language.name()), case)),
        );
    }
    Ok(tasks)
}

fn export(tasks: &[Task], folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    for task in tasks {
        let (own, case) = (folder.join(task.name.split("::").skip(1).collect::<Vec<_>>().join("-")), &task.case);
        fs::create_dir(&own)?;
        task.files.iter().try_for_each(|(name, text)| fs::write(own.join(name), text))?;
        fs::write(own.join(if case.printed.is_some() { "printed" } else { "page" }), task.page())?;
        case.punched.iter().try_for_each(|text| fs::write(own.join("punched"), text))?;
        case.written.iter().try_for_each(|(unit, text)| fs::write(own.join(format!("written{unit}.txt")), text))?;
        let facts = serde_json::json!({
            "name": task.name,
            "clauses": case.clauses,
            "sources": task.sources,
            "flags": task.flags,
            "ending": if case.refused.is_some() { "refused" } else { &case.ending },
            "cause": case.cause,
            "values": case.values,
            "near": case.near,
            "within": case.error(),
            "words": case.words,
            "cards": case.cards,
        });
        fs::write(own.join("case.json"), format!("{facts:#}\n"))?;
    }
    Ok(())
}
