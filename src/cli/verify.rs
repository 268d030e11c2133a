//! `incunabula verify`

use super::arguments::{InputArguments, ProgramArguments};
use super::{Failure, Status, files, messages};
use incunabula::media::text::visible;
use incunabula::{Options, Program, Verdict};
use rayon::prelude::*;
use std::path::PathBuf;

/// Run a program on each of its engines, and report the first difference
#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    program: ProgramArguments,

    #[command(flatten)]
    input: InputArguments,

    /// Cut each engine off after this many of its steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Take each file as a program of its own, and use all cores
    #[arg(long)]
    each: bool,
}

impl Verify {
    pub fn execute(self) -> Result<Status, Failure> {
        if !self.each {
            let (status, verdict) = self.verdict(self.program.read()?)?;
            return files::print(verdict + "\n").map(|()| status);
        }
        let one = |path: &PathBuf| self.verdict(self.program.alone(path).read_with(None)?);
        let (results, mut statuses): (Vec<_>, _) = (self.program.paths.par_iter().map(one).collect(), Vec::new());
        for (path, result) in self.program.paths.iter().zip(results) {
            let (status, verdict) = result.unwrap_or_else(|failure| (messages::failure(failure), "not run".into()));
            files::print(format!("{}: {verdict}\n", visible(&path.display().to_string())))?;
            statuses.push(status);
        }
        // A disagreement matters most.
        let worst = statuses.into_iter().max_by_key(|&status| (status == Status::Disagreement, status as u8));
        Ok(worst.unwrap_or(Status::Success))
    }

    fn verdict(&self, (program, mut options): (Program, Options)) -> Result<(Status, String), Failure> {
        self.input.set(&mut options)?;
        options.max_steps = self.max_steps;
        Ok(match program.verify(&options)? {
            Verdict::Agree { lines, ending } => {
                let cause = ending.cause().map_or(String::new(), |cause| format!("{} ", cause.name));
                let ending = ending.name();
                (
                    Status::Success,
                    format!("the engines agree: {lines} lines, the ending ({cause}{ending}) and every variable"),
                )
            }
            Verdict::Unfinished { lines } => (
                Status::StepLimit,
                format!(
                    "cut off at the step limit: the pages agree as far as both go ({lines} lines); nothing else was compared"
                ),
            ),
            Verdict::Undefined { lines, cause } => (
                Status::Undefined,
                format!(
                    "undefined after {lines} lines, on which the engines agree: {} [{}]",
                    cause.message, cause.clause
                ),
            ),
            Verdict::CompiledOnly { lines, cause } => (
                Status::Success,
                format!(
                    "{} [{}], so the spec engine cannot run it\nonly optimised and plain code were compared: they agree in {lines} lines and the ending",
                    cause.message, cause.clause
                ),
            ),
            Verdict::Differ(difference) => (Status::Disagreement, format!("the engines differ in {difference}")),
        })
    }
}
