//! `incunabula emulate`

use super::arguments::{self, OperatorArguments};
use super::outcome::OutcomeArguments;
use super::{Failure, Status, files};
use incunabula::Engine;
use incunabula::registry::{Job, Machine};
use std::io;
use std::path::{Path, PathBuf};

/// Run machine code on a period computer
#[derive(clap::Args)]
pub struct Emulate {
    #[arg(value_parser = arguments::machine())]
    machine: &'static dyn Machine,

    /// What is in storage at the start: an image, or assembly source named *.ww, *.lgp or *.asm. The LGP-30 also takes a tape for routine 10.4
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,

    /// The address of the first instruction [default: 40 on Whirlwind, in octal; 0000 on the LGP-30]
    #[arg(long, value_name = "ADDRESS")]
    start: Option<String>,

    /// Put a tape in a reader; may be repeated
    #[arg(long, value_name = "[UNIT=]FILE")]
    tape: Vec<PathBuf>,

    /// What is typed at the keyboard, after the tapes
    #[arg(long, value_name = "FILE")]
    keys: Option<PathBuf>,

    #[command(flatten)]
    operator: OperatorArguments,

    /// LGP-30: put the transfer control switch down
    #[arg(long)]
    transfer_control: bool,

    /// LGP-30: read six bits of each character, and not four
    #[arg(long)]
    six_bit: bool,

    /// `machine` is the fast emulator; `spec` is the simple semantics
    #[arg(long, default_value = "machine", value_parser = arguments::engine())]
    engine: Engine,

    #[command(flatten)]
    outcome: OutcomeArguments,
}

impl Emulate {
    pub fn execute(self) -> Result<Status, Failure> {
        let tapes = self.tape.iter().map(|argument| unit_and_path(argument));
        let tapes: Vec<_> = tapes.chain(self.keys.map(|path| (Some("keyboard".into()), path))).collect();
        self.outcome.protect(&tapes.iter().map(|(_, path)| path).chain(&self.image).collect::<Vec<_>>())?;
        let mut job = Job { start: self.start, ..Job::default() };
        job.options.engine = self.engine;
        (job.options.console.transfer_control, job.options.console.six_bit) = (self.transfer_control, self.six_bit);
        self.operator.set(&mut job.options);
        self.outcome.set(&mut job.options);
        job.image = self.image.as_deref().map(files::read).transpose()?;
        for (unit, path) in tapes {
            job.tapes.push((unit, files::read(&path)?));
        }

        let outcome = self.machine.emulate(&job, &mut io::stdout().lock())?;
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
