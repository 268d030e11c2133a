//! `incunabula emulate`

use super::outcome::OutcomeArguments;
use super::{Failure, Status, arguments, files, messages};
use incunabula::Engine;
use incunabula::registry::{Job, Machine};
use std::io;
use std::path::{Path, PathBuf};

/// Run machine code on a period computer
#[derive(clap::Args)]
pub struct Emulate {
    #[arg(value_parser = arguments::machine())]
    machine: &'static dyn Machine,

    /// What is in storage at the start: an image, or assembly source named *.ww or *.asm
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,

    /// The address of the first instruction [default for Whirlwind: 40, in octal]
    #[arg(long, value_name = "ADDRESS")]
    start: Option<String>,

    /// Put a tape in a reader; may be repeated
    #[arg(long, value_name = "[UNIT=]FILE")]
    tape: Vec<PathBuf>,

    /// Write what is punched to this file
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    /// Press START again after a programmed stop, this many times
    #[arg(long, value_name = "N", default_value_t = 0)]
    restarts: u64,

    /// `machine` is the fast emulator; `spec` is the simple semantics
    #[arg(long, default_value = "machine", value_parser = arguments::engine())]
    engine: Engine,

    #[command(flatten)]
    outcome: OutcomeArguments,
}

impl Emulate {
    pub fn execute(self) -> Result<Status, Failure> {
        let tapes: Vec<_> = self.tape.iter().map(|argument| unit_and_path(argument)).collect();
        for output in [&self.punch, &self.outcome.report] {
            files::protect(output.as_ref(), tapes.iter().map(|(_, path)| path).chain(&self.image))?;
        }
        let mut job = Job { start: self.start, restarts: self.restarts, ..Job::default() };
        (job.options.engine, job.options.max_steps) = (self.engine, self.outcome.max_steps);
        job.image = self.image.as_deref().map(files::read).transpose()?;
        for (unit, path) in tapes {
            job.tapes.push((unit, files::read(&path)?));
        }

        let outcome = self.machine.emulate(&job, &mut io::stdout().lock())?;
        match &self.punch {
            Some(path) => files::write(path, &outcome.punched)?,
            None if !outcome.punched.is_empty() => messages::note("the program punched a tape: --punch FILE keeps it"),
            None => {}
        }
        self.outcome.tell(&outcome, true)
    }
}

/// A file that exists is taken whole, even if its name has an equals sign.
fn unit_and_path(argument: &Path) -> (Option<String>, PathBuf) {
    match argument.to_str().and_then(|text| text.split_once('=')) {
        Some((unit, path)) if !argument.exists() => (Some(unit.into()), path.into()),
        _ => (None, argument.into()),
    }
}
