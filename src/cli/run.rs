//! `incunabula run`

use super::arguments::{self, InputArguments, ProgramArguments};
use super::outcome::OutcomeArguments;
use super::{Failure, Status, files, usage};
use incunabula::Engine;
use std::io;

/// Run a program and print its page
#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    program: ProgramArguments,

    /// `machine` compiles for the period computer and emulates it; `spec` follows the definition
    #[arg(long, default_value = "machine", value_parser = arguments::engine())]
    engine: Engine,

    #[command(flatten)]
    input: InputArguments,

    /// After the page, print this variable's exact value; may be repeated
    #[arg(long, value_name = "VARIABLE")]
    show: Vec<String>,

    #[command(flatten)]
    outcome: OutcomeArguments,
}

impl Run {
    pub fn execute(self) -> Result<Status, Failure> {
        files::protect(self.outcome.report.as_ref(), &self.program.paths)?;
        let (program, mut options) = self.program.read()?;
        self.input.check()?;
        let name = |given: &String| {
            program.variable(given).ok_or_else(|| usage(format!("`{given}` is not a variable's name")))
        };
        let names = self.show.iter().map(name).collect::<Result<Vec<_>, _>>()?;

        (options.engine, options.max_steps) = (self.engine, self.outcome.max_steps);
        let outcome = program.run(&options, &mut io::stdout().lock())?;
        for (given, name) in self.show.iter().zip(names) {
            files::print(&format!("{given} = {}\n", outcome.values.get(&name).map_or("unset", String::as_str)))?;
        }
        self.outcome.tell(&outcome, false)
    }
}
