//! `incunabula run`

use super::arguments::{self, InputArguments, ProgramArguments};
use super::outcome::OutcomeArguments;
use super::{Failure, Status, files, usage};
use incunabula::Engine;
use std::io::{self, Write};

/// Run a program and print its page
#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    program: ProgramArguments,

    /// `machine` compiles for the period computer and emulates it; `spec` follows the definition; `simulator` interprets Intercom's cards on the 704
    #[arg(long, default_value = "machine", value_parser = arguments::language_engine())]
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
        self.outcome.protect(&self.program.files().chain(self.input.files()).collect::<Vec<_>>())?;
        let (program, mut options) = self.program.read()?;
        self.input.set(&mut options)?;
        let name = |given: &String| {
            program.variable(given).ok_or_else(|| usage(format!("`{given}` is not a variable's name")))
        };
        let names = self.show.iter().map(name).collect::<Result<Vec<_>, _>>()?;

        (options.engine, options.show) = (self.engine, self.show.clone());
        self.outcome.set(&mut options);
        let mut page = Paper { at_margin: true };
        let outcome = program.run(&options, &mut page)?;
        if !page.at_margin && !names.is_empty() {
            files::print("\n")?;
        }
        for (given, name) in self.show.iter().zip(names) {
            files::print(format!("{given} = {}\n", outcome.values.get(&name).map_or("unset", String::as_str)))?;
        }
        self.outcome.tell(&outcome, false)
    }
}

/// Standard output, and whether the page has left it at the start of a line.
struct Paper {
    at_margin: bool,
}

impl Write for Paper {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.at_margin = text.last().map_or(self.at_margin, |&last| last == b'\n');
        io::stdout().write_all(text).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
