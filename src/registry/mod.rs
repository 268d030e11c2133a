//! The languages and machines. A new one gets a file here and a line in [`Language`] or [`MACHINES`].
//!
//! This is the one place where a semantics meets its compiler or emulator. It imports anything but `cli`.

mod abc;
mod act3;
pub mod console;
pub mod g15;
pub mod ibm704;
pub mod intercom;
mod laning_zierler;
pub mod lgp30;
pub mod lookalikes;
pub mod media;
pub mod neliac;
mod sap;
pub mod watch;
pub mod whirlwind;

use crate::api::source::Tapes;
use crate::machine::vectors::generate::{Dice, Generator};
use crate::machine::vectors::{self, Snapshot, Stepped};
use crate::media::ibm704::cards;
use crate::spec::fault::Fault;
use crate::spec::run::Page;
use crate::{Compiled, Engine, Error, Options, Outcome, Source};
use std::io::Write;
use std::path::Path;

/// A programming system.
///
/// ```
/// # use incunabula::*;
/// assert_eq!(Language::of_path("SORT.ACT"), Some(Language::Act3));
/// assert_eq!(Language::named("neliac").map(Language::name), Some("neliac"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Laning and Zierler's algebraic system for Whirlwind I.
    LaningZierler,
    /// ACT III, for the LGP-30.
    Act3,
    /// The ABC automatic coding system, for the IBM 704.
    Abc,
    /// SAP, the SHARE assembly program for the IBM 704.
    Sap,
    /// BC NELIAC, for the IBM 704.
    Neliac,
    /// Intercom 500, for the Bendix G-15 and the IBM 704, and Symbolic Intercom.
    Intercom,
}

impl Language {
    /// Every language. Later releases add to these.
    pub const ALL: &[Language] =
        &[Language::LaningZierler, Language::Act3, Language::Abc, Language::Sap, Language::Neliac, Language::Intercom];

    pub(crate) fn system(self) -> &'static System {
        match self {
            Language::LaningZierler => &laning_zierler::SYSTEM,
            Language::Act3 => &act3::SYSTEM,
            Language::Abc => &abc::SYSTEM,
            Language::Sap => &sap::SYSTEM,
            Language::Neliac => &neliac::SYSTEM,
            Language::Intercom => &intercom::SYSTEM,
        }
    }

    /// Such as `laning_zierler`.
    pub fn name(self) -> &'static str {
        self.system().name
    }

    /// The language of this [`name`](Language::name).
    pub fn named(name: &str) -> Option<Language> {
        Language::ALL.iter().copied().find(|language| language.name() == name)
    }

    /// The language that a file's extension implies, in either case of letters.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Language> {
        let extension = path.as_ref().extension()?;
        let claims =
            |language: &Language| language.system().extensions.iter().any(|ours| extension.eq_ignore_ascii_case(ours));
        Language::ALL.iter().copied().find(claims)
    }
}

/// A checked program and its warnings, or the faults.
type Reading = Result<(Box<dyn Checked>, Vec<Fault>), Vec<Fault>>;

pub(crate) struct System {
    name: &'static str,
    pub extensions: &'static [&'static str],
    /// What stands between one source and the next. Where that is nothing, a source's last line is ended.
    pub separator: &'static str,
    pub read: fn(&Tapes, &Options) -> Reading,
}

/// `text` is always what the program was read from.
pub(crate) trait Checked: Send + Sync {
    fn variable(&self, name: &str) -> Option<String>;
    fn compile(&self, text: &str, options: &Options) -> Result<Compiled, Fault>;
    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error>;

    /// Whether `compile` can succeed.
    fn is_compiled(&self) -> bool {
        true
    }

    /// Whether [`Engine::Simulator`] runs it.
    fn has_simulator(&self) -> bool {
        false
    }

    /// Enough instructions for the machine to get as far as so many steps of the `spec` engine, where that is known.
    fn instructions_for(&self, _steps: u64) -> Option<u64> {
        None
    }

    /// Why [`Engine::Machine`] would only give way to [`Engine::Spec`].
    fn lacks_machine(&self, _: &Options) -> Option<&'static str> {
        None
    }
}

pub const MACHINES: &[&dyn Machine] = &[&whirlwind::Whirlwind, &lgp30::Lgp30, &ibm704::Ibm704, &g15::G15];

/// What the operator sets up.
#[derive(Default)]
pub struct Job {
    pub options: Options,
    pub image: Option<Source>,
    pub start: Option<String>,
    /// Each with its unit, if one was named.
    pub tapes: Vec<(Option<String>, Source)>,
    pub cards: Vec<Source>,
    /// Press LOAD TAPE, although there are cards in the reader.
    pub load_tape: bool,
    /// The G-15's first block of tape is its number track.
    pub number_track: bool,
}

fn no_lgp30_console(options: &Options) -> Result<(), Error> {
    let wrong = || Error::Usage("this machine has none of the LGP-30's switches".into());
    (options.console == Default::default()).then_some(()).ok_or_else(wrong)
}

fn no_704_equipment(options: &Options, has_cards: bool) -> Result<(), Error> {
    let wrong = || Error::Usage("only the 704 has sense switches, sizes of core, cards and magnetic tapes".into());
    (options.switches == 0 && options.core.is_none() && options.tapes.is_empty() && !has_cards)
        .then_some(())
        .ok_or_else(wrong)
}

/// What was punched, in the format that a file's extension names.
pub fn punch_file(punched: &str, extension: &str) -> Result<Vec<u8>, Error> {
    let bytes = match extension {
        "raw" => lgp30::transposed(punched).ok(),
        "cbn" | "bin" | "cards" => cards::read_text(punched).ok().map(|deck| cards::write(extension, &deck)),
        _ => Some(punched.into()),
    };
    bytes.ok_or_else(|| Error::Usage(format!("a .{extension} file cannot hold what this machine punches")))
}

impl Job {
    /// A step of either emulator is one order, so both get the limit for orders.
    fn limit(&self) -> u64 {
        Options { engine: Engine::Machine, ..self.options.clone() }.step_limit()
    }

    /// Runs, and presses START after a programmed stop as often as the options say.
    fn with_restarts<Pause>(&self, mut run: impl FnMut() -> Pause, is_stop: impl Fn(&Pause) -> bool) -> Pause {
        let mut restarts = 0..self.options.restarts;
        loop {
            let pause = run();
            if !is_stop(&pause) || restarts.next().is_none() {
                return pause;
            }
        }
    }
}

pub trait Machine: Sync {
    fn name(&self) -> &'static str;

    /// Whether files with this extension are its assembly sources or images.
    fn translates(&self, extension: &str) -> bool;

    /// Assembles a source, or disassembles an image.
    fn translate(&self, source: &Source) -> Result<Compiled, Error>;

    /// The outcome's `values` are the registers at the end.
    fn emulate(&self, job: &Job, page: &mut dyn Write) -> Result<Outcome, Error>;

    /// Whether its tapes are those of [`Options::tapes`], and not the paper tapes of [`Job::tapes`].
    fn has_magnetic_tapes(&self) -> bool {
        false
    }

    /// The state after one instruction, or why `before` is no state of this machine.
    fn step(&self, before: &Snapshot, engine: Engine) -> Result<Stepped, String>;

    /// What makes its vectors, and whether they are written in octal.
    fn generator(&self) -> (Generator, bool);

    /// As many lines of vectors as are taken. The simple semantics gives their results.
    fn vectors(&self, seed: u64) -> Box<dyn Iterator<Item = Result<String, String>> + '_> {
        let ((generate, is_octal), mut dice) = (self.generator(), Dice::new(seed));
        // A cleared Whirlwind has a 1 in its second register.
        let cleared = self.step(&Snapshot::default(), Engine::Spec).map(|it| it.memory).unwrap_or_default();
        Box::new((0..).map(move |n| {
            let (name, before) = generate(&mut dice, n);
            let stepped = self.step(&before, Engine::Spec)?;
            Ok(vectors::Vector::of(format!("{name}-{n}"), before, stepped, &cleared).write(is_octal))
        }))
    }

    /// Each vector's id, and the ways in which this engine differs from it.
    fn check_vectors(&self, source: &Source, engine: Engine) -> Result<Vec<(String, Vec<String>)>, Error> {
        let vectors = vectors::read(source.text()).map_err(|fault| source.refuse(fault))?;
        let check = |vector: vectors::Vector| match self.step(&vector.before, engine) {
            Ok(actual) => (vector.id, vector.after.differences(&actual)),
            Err(why) => (vector.id, vec![why]),
        };
        Ok(vectors.into_iter().map(check).collect())
    }
}
