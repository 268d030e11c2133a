//! A checked program, and what can be done with it.

use super::diagnostic::{Diagnostic, Error};
use super::source::{Source, Tapes};
use crate::registry::watch::Watch;
use crate::registry::{Checked, Language, media};
use crate::spec::ibm704::media::Record;
use crate::spec::laning_zierler::check::Edition;
use crate::spec::lgp30::word::Console;
use crate::spec::run::{Ending, Limit, Page};
use std::collections::BTreeMap;
use std::io::Write;

/// A way to run a program.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = 3/4, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// let mut options = Options::default();
/// options.engine = Engine::Spec;
/// let outcome = program.run(&options, &mut std::io::sink())?;
/// assert_eq!((&*outcome.values["x"], outcome.machine_seconds), ("0.75", None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Compile for the period computer, and emulate that.
    #[default]
    Machine,
    /// Follow the simple semantics, which is the definition.
    Spec,
    /// The 704's Intercom only: interpret it with a BC NELIAC program, on the emulated 704.
    Simulator,
}

/// Start from [`Options::default`], and set what you need.
///
/// ```
/// # use incunabula::*;
/// let mut options = Options::default();
/// options.input = Some(Source::new("data", "+12'"));
/// let source = Source::new("a.act", "iread'n''n'ix'n';'sq''stop'''");
/// let program = Program::read(Language::Act3, vec![source], &options)?;
/// assert_eq!(program.run(&options, &mut std::io::sink())?.values["sq"], "144");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub engine: Engine,
    /// In the engine's own steps. By default 1,000,000,000 machine instructions, or 25,000,000
    /// steps of the semantics.
    pub max_steps: Option<u64>,
    /// On by default. It never changes a digit or an alarm.
    pub optimise: bool,
    /// Laning and Zierler: enforce the temporary restrictions of this edition's section 18.
    pub restrictions: Option<Edition>,
    /// The data that the program reads as it runs.
    pub input: Option<Source>,
    /// Show the data on the page, where the period reader typed what it read.
    pub echo: bool,
    /// Keep a tape of all output in [`Outcome::punched`], where the period printer could punch one.
    pub punch: bool,
    /// Press START again after a programmed stop, so many times.
    pub restarts: u64,
    /// ACT III: the LGP-30's switches.
    pub console: Console,
    /// 704: the sense switches that are down, with switch 1 in the lowest bit.
    pub switches: u8,
    /// 704: the words of core, which are 4,096, 8,192 or, by default, 32,768.
    pub core: Option<usize>,
    /// 704: the magnetic tapes that are mounted, by their units of 1 to 10. For Intercom's keys, unit 1 is
    /// Bendix's paper tape.
    pub tapes: BTreeMap<u64, Source>,
    /// ABC and SAP: decks of the user's own routines, which are added to the library.
    pub library: Vec<Source>,
    /// BC NELIAC and Intercom: part-words, elements and words that [`Outcome::values`] is to have, beside those that it always has.
    pub show: Vec<String>,
    /// Take sources and data character for character, without the conventions for typed text (TXT-1).
    pub as_punched: bool,
    #[doc(hidden)]
    pub watch: Option<Watch>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            engine: Engine::Machine,
            max_steps: None,
            optimise: true,
            restrictions: None,
            input: None,
            echo: false,
            punch: false,
            restarts: 0,
            console: Console::default(),
            switches: 0,
            core: None,
            tapes: BTreeMap::new(),
            library: Vec::new(),
            show: Vec::new(),
            as_punched: false,
            watch: None,
        }
    }
}

impl Options {
    pub(crate) fn step_limit(&self) -> u64 {
        self.max_steps.unwrap_or(match self.engine {
            Engine::Machine | Engine::Simulator => 1_000_000_000,
            Engine::Spec => 25_000_000,
        })
    }

    /// For a language's semantics, which is about to run.
    pub(crate) fn spec_limit(&self) -> Limit {
        let steps = Options { engine: Engine::Spec, ..self.clone() }.step_limit();
        Limit { steps, is_asked: self.watch.as_ref().map(Watch::listen).unwrap_or_default() }
    }
}

/// How a run ended, and what it cost.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = 2 + 3, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// let outcome = program.run(&Options::default(), &mut std::io::sink())?;
/// assert_eq!(outcome.values["x"], "5");
/// assert!(outcome.machine_seconds.is_some_and(|seconds| seconds < 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    pub ending: Ending,
    /// Where in the source the run ended, and why, unless the program plainly asked for that.
    pub alarm: Option<Diagnostic>,
    /// Machine instructions, or steps of the semantics.
    pub instructions: u64,
    /// The period machine's time, waits for devices included. The `spec` engine has none.
    pub machine_seconds: Option<f64>,
    /// As [`Compiled::code_words`]. The `spec` engine has none.
    pub code_words: Option<usize>,
    /// What was punched, as the text of a tape or card file.
    pub punched: String,
    /// The exact value of each variable that has one: in decimal, but for words of SAP and chains. See [`Program::variable`].
    pub values: BTreeMap<String, String>,
    /// The 704's magnetic tapes that have been written, by their units.
    #[doc(hidden)]
    pub tapes: BTreeMap<u64, Vec<Record>>,
    /// What a 704 that is waiting wants.
    #[doc(hidden)]
    pub waits_for: Option<String>,
    /// The statement or location that a language's semantics had in hand at the end.
    #[doc(hidden)]
    pub place: Option<String>,
    /// The printer is one that may still add to a line after it has been written to the page.
    pub(crate) overprints: bool,
    /// It comes from original software, which does not say why it has stopped.
    pub(crate) is_original: bool,
}

impl Outcome {
    pub(crate) fn new(ending: Ending, instructions: u64) -> Outcome {
        let (punched, values, tapes) = Default::default();
        Outcome {
            ending,
            alarm: None,
            instructions,
            machine_seconds: None,
            code_words: None,
            punched,
            values,
            tapes,
            waits_for: None,
            place: None,
            overprints: false,
            is_original: false,
        }
    }
}

/// A program for the period computer, with its run-time library.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = 2, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// let compiled = program.compile(&Options::default())?;
/// // A program for Whirlwind starts at 040.
/// assert!(compiled.image.lines().any(|line| line.starts_with("0040 ")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compiled {
    /// Lines of an address and a word.
    pub image: String,
    /// Assembly source.
    pub asm: String,
    /// The source beside the addresses and words that it makes.
    pub listing: String,
    /// A tape for the machine's standard loader, if it has one.
    pub tape: Option<String>,
    /// 704: the binary cards that SAP punches, in SIMH's text format.
    pub cards: Option<String>,
    /// 704: the same behind a loader, so that LOAD CARDS runs them.
    pub deck: Option<String>,
    /// The storage map or symbol table, if the period compiler printed one.
    pub map: Option<String>,
    /// The program's own instructions and constants, without the run-time library.
    pub code_words: usize,
}

/// A program that has passed its language's checks.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = 6/2/5, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// assert_eq!(program.warnings()[0].clause, Some("LZ-2B.2"));
/// assert_eq!(program.variable("x").as_deref(), Some("x"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Program {
    language: Language,
    tapes: Tapes,
    pub(super) checked: Box<dyn Checked>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Program {
    /// Reads and checks `sources`, as tapes or decks taken in turn. One whose name has the extension of an image is read as that.
    pub fn read(language: Language, sources: Vec<Source>, options: &Options) -> Result<Program, Error> {
        if sources.is_empty() {
            return Err(Error::Usage("a program needs at least one source".into()));
        }
        if !options.library.is_empty() && !matches!(language, Language::Abc | Language::Sap) {
            return Err(Error::Usage("only ABC and SAP have a library that can be added to".into()));
        }
        let system = language.system();
        let texts = |sources: Vec<Source>| -> Result<Vec<_>, _> {
            sources.into_iter().map(|source| media::program(language, source, options)).collect()
        };
        let tapes = Tapes::join(texts(sources)?, &texts(options.library.clone())?, system.separator);
        let (checked, warnings) = (system.read)(&tapes, options).map_err(|faults| tapes.refuse(faults))?;
        let warnings = warnings.into_iter().map(|warning| tapes.diagnostic(warning)).collect();
        Ok(Program { language, tapes, checked, warnings })
    }

    /// What is legal, but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A variable's name as [`Outcome::values`] spells it, or `None` if `text` is not a name.
    pub fn variable(&self, text: &str) -> Option<String> {
        self.checked.variable(text)
    }

    /// Fails if the program does not fit the machine.
    pub fn compile(&self, options: &Options) -> Result<Compiled, Error> {
        self.checked.compile(&self.tapes.text, options).map_err(|fault| self.tapes.refuse([fault]))
    }

    /// Only the compiler knows whether a program fits the machine.
    #[doc(hidden)]
    pub fn fits(&self, options: &Options) -> Result<(), Error> {
        if self.checked.is_compiled() { self.compile(options).map(drop) } else { Ok(()) }
    }

    /// Runs the program, and writes what the printer prints to `page` as it goes.
    pub fn run(&self, options: &Options, page: &mut dyn Write) -> Result<Outcome, Error> {
        if options.engine == Engine::Simulator && !self.checked.has_simulator() {
            return Err(Error::Usage("only Intercom's cards have a simulator".into()));
        }
        let input = options.input.as_ref().map(|source| media::data(self.language, source, options)).transpose()?;
        let mut page = Page::new(page);
        let outcome = self.checked.run(&self.tapes, &Options { input, ..options.clone() }, &mut page);
        page.finish()?;
        outcome
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Program").field("text", &self.tapes.text).finish_non_exhaustive()
    }
}
