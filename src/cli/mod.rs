//! The command line: a file for each command. It may import anything, and nothing imports it.

mod arguments;
mod check;
mod compile;
mod conform;
mod convert;
mod draw;
mod emulate;
mod example;
mod experiment;
mod explain;
mod files;
mod help;
mod messages;
mod outcome;
mod paper;
mod run;
mod vectors;
mod verify;
mod watch;

use clap::{FromArgMatches, Parser};
use std::process::ExitCode;

/// The first programming systems, on emulators of their own machines
#[derive(Parser)]
#[command(name = "incunabula", version)]
enum Command {
    Run(run::Run),
    /// Run a program under a prompt that can stop it, step it and look inside
    Debug(run::Run),
    Check(check::Check),
    Verify(verify::Verify),
    Compile(compile::Compile),
    Convert(convert::Convert),
    Draw(draw::Draw),
    Emulate(emulate::Emulate),
    /// Work with single-instruction test vectors
    #[command(subcommand)]
    Vectors(vectors::Vectors),
    Conform(conform::Conform),
    Explain(explain::Explain),
    Example(example::Example),
    Experiment(experiment::Experiment),
    Completions(help::Completions),
    Man(help::Man),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success = 0,
    Refused = 1,
    Usage = 2,
    Alarm = 3,
    StepLimit = 4,
    Disagreement = 5,
    Undefined = 6,
    Interrupted = 130,
}

/// Why a command could not do its work.
enum Failure {
    Library(incunabula::Error),
    File(String),
}

impl<E: Into<incunabula::Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Library(error.into())
    }
}

fn usage(message: impl Into<String>) -> Failure {
    incunabula::Error::Usage(message.into()).into()
}

pub fn main() -> ExitCode {
    let command = Command::from_arg_matches(&help::command().get_matches()).unwrap_or_else(|error| error.exit());
    let result = match command {
        Command::Conform(command) => command.execute(),
        Command::Example(command) => command.execute(),
        Command::Completions(command) => command.execute(),
        Command::Man(command) => command.execute(),
        Command::Run(command) => command.execute(false),
        Command::Debug(command) => command.execute(true),
        Command::Check(command) => command.execute(),
        Command::Verify(command) => command.execute(),
        Command::Compile(command) => command.execute(),
        Command::Convert(command) => command.execute(),
        Command::Draw(command) => command.execute(),
        Command::Emulate(command) => command.execute(),
        Command::Vectors(command) => command.execute(),
        Command::Experiment(command) => command.execute(),
        Command::Explain(command) => command.execute(),
    };
    ExitCode::from(result.unwrap_or_else(messages::failure) as u8)
}
