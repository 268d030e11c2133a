//! `incunabula emulate`

use super::arguments::{self, CoreArgument, OperatorArguments, UnitAndPath, unit_and_path};
use super::outcome::OutcomeArguments;
use super::paper::Paper;
use super::watch::Debugger;
use super::{Failure, Status, files, usage};
use clap::builder::{OsStringValueParser, TypedValueParser};
use incunabula::registry::{Job, Machine};
use incunabula::{Engine, Source};
use std::path::PathBuf;

/// Run machine code on a period computer
#[derive(clap::Args)]
pub struct Emulate {
    #[arg(value_parser = arguments::machine())]
    machine: &'static dyn Machine,

    /// What is in storage at the start: an image, or assembly source named *.ww, *.lgp, *.asm, *.sap or *.g15. The LGP-30 also takes a tape for routine 10.4
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,

    /// The address of the first instruction [default: 40 on Whirlwind, in octal; 0000 on the LGP-30; the image's own on the 704 and the G-15]
    #[arg(long, value_name = "ADDRESS")]
    start: Option<String>,

    /// Put a tape in a reader, or mount it on a unit of the 704; may be repeated
    #[arg(long, value_name = "[UNIT=]FILE", value_parser = OsStringValueParser::new().map(unit_and_path))]
    tape: Vec<UnitAndPath>,

    /// 704: put a deck in the card reader; may be repeated. Without an image, LOAD CARDS is pressed
    #[arg(long, value_name = "FILE")]
    cards: Vec<PathBuf>,

    /// 704: press LOAD TAPE, although there are cards
    #[arg(long)]
    load_tape: bool,

    /// G-15: the first block of the tape is the number track, which is read when the power comes on
    #[arg(long)]
    number_track: bool,

    #[command(flatten)]
    core: CoreArgument,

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

    /// Run under the prompt of `debug`
    #[arg(long, conflicts_with = "interactive")]
    debug: bool,

    #[command(flatten)]
    outcome: OutcomeArguments,
}

impl Emulate {
    pub fn execute(self) -> Result<Status, Failure> {
        if self.number_track && self.machine.name() != "g15" {
            return Err(usage("only the G-15 has a number track"));
        }
        if self.outcome.interactive && !["lgp30", "g15"].contains(&self.machine.name()) {
            return Err(usage("only the LGP-30 and the G-15 have a keyboard"));
        }
        let paths = self.tape.iter().map(|(_, path)| path).chain(&self.keys).chain(&self.image).chain(&self.cards);
        self.outcome.protect(&paths.collect::<Vec<_>>())?;
        let mut job =
            Job { start: self.start, load_tape: self.load_tape, number_track: self.number_track, ..Job::default() };
        job.options.core = self.core.words;
        job.options.engine = self.engine;
        (job.options.console.transfer_control, job.options.console.six_bit) = (self.transfer_control, self.six_bit);
        self.operator.set(&mut job.options);
        job.image = self.image.as_deref().map(files::read).transpose()?;
        job.cards = self.cards.iter().map(|path| files::read(path)).collect::<Result<_, _>>()?;
        let mut paper = self.tape;
        if self.machine.has_magnetic_tapes() {
            arguments::mount(&std::mem::take(&mut paper), &mut job.options)?;
        }
        for (unit, path) in paper.into_iter().chain(self.keys.map(|path| (Some("keyboard".into()), path))) {
            job.tapes.push((unit, files::read(&path)?));
        }

        let post = self.outcome.set(&mut job.options, self.debug.then(|| Debugger::new(None)).transpose()?);
        let given = job.tapes.len();
        let outcome = Paper::default().converse(self.outcome.interactive.then_some(&post), |typed, page| {
            job.tapes.truncate(given);
            job.tapes.extend((!typed.is_empty()).then(|| (Some("keyboard".into()), Source::new("<keyboard>", typed))));
            Ok(self.machine.emulate(&job, page)?)
        })?;
        self.outcome.tell(&outcome, post, true)
    }
}
