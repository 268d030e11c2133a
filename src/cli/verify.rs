//! `incunabula verify`

use super::arguments::{InputArguments, ProgramArguments};
use super::{Failure, Status, files};
use incunabula::Verdict;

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
}

impl Verify {
    pub fn execute(self) -> Result<Status, Failure> {
        let (program, mut options) = self.program.read()?;
        self.input.set(&mut options)?;
        options.max_steps = self.max_steps;
        let (status, verdict) = match program.verify(&options)? {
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
        };
        files::print(verdict + "\n")?;
        Ok(status)
    }
}
