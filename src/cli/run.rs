//! `incunabula run` and `incunabula debug`

use super::arguments::{self, InputArguments, ProgramArguments};
use super::outcome::OutcomeArguments;
use super::paper::Paper;
use super::watch::Debugger;
use super::{Failure, Status, files, usage};
use incunabula::{Engine, Source};
use std::sync::Arc;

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
    pub fn execute(self, debugs: bool) -> Result<Status, Failure> {
        if self.engine == Engine::Spec && (debugs || self.outcome.trace.is_some()) {
            return Err(usage("only a machine can be traced or debugged: leave out --engine spec"));
        }
        if debugs && self.outcome.interactive {
            return Err(usage("the debugger has the keyboard: give the program its data with --input"));
        }
        self.outcome.protect(&self.program.files().chain(self.input.files()).collect::<Vec<_>>())?;
        let (program, mut options) = self.program.read()?;
        let program = Arc::new(program);
        self.input.set(&mut options)?;
        let name = |given: &String| {
            program.variable(given).ok_or_else(|| usage(format!("`{given}` is not a variable's name")))
        };
        let names = self.show.iter().map(name).collect::<Result<Vec<_>, _>>()?;

        (options.engine, options.show) = (self.engine, self.show.clone());
        let debugger = debugs.then(|| Debugger::new(Some(program.clone()))).transpose()?;
        let post = self.outcome.set(&mut options, debugger);
        let mut page = Paper::default();
        // What is typed to the G-15's Intercom is its program.
        let is_keys = files::extension(&self.program.paths[0]) == "keys";
        let outcome = page.converse(self.outcome.interactive.then_some(&post), |typed, page| {
            let mut options = options.clone();
            match typed {
                "" => return Ok(program.run(&options, page)?),
                _ if is_keys => {
                    return Ok(self
                        .program
                        .read_with(Some(Source::new("<keyboard>", typed)))?
                        .0
                        .run(&options, page)?);
                }
                _ => options.input = Some(options.input.unwrap_or(Source::new("<keyboard>", "")).followed_by(typed)),
            }
            Ok(program.run(&options, page)?)
        })?;
        if page.is_in_line && !names.is_empty() {
            files::print("\n")?;
        }
        for (given, name) in self.show.iter().zip(names) {
            files::print(format!("{given} = {}\n", outcome.values.get(&name).map_or("unset", String::as_str)))?;
        }
        self.outcome.tell(&outcome, post, false)
    }
}
