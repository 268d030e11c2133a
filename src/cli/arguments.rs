//! Arguments that several commands share.

use super::{Failure, files, messages, usage};
use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use incunabula::media::medium::{IMAGES, Medium, imaged};
use incunabula::registry::ibm704::tape_unit;
use incunabula::registry::{MACHINES, Machine, lookalikes, media};
use incunabula::{Edition, Engine, Language, Options, Program, Source};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(Clone, clap::Args)]
pub struct ProgramArguments {
    /// Source files, read in turn as tapes; `-` is standard input
    #[arg(required = true, value_name = "PROGRAM")]
    pub paths: Vec<PathBuf>,

    /// The language, where the first file's extension does not tell
    #[arg(long, value_name = "NAME", value_parser = language())]
    pub language: Option<Language>,

    /// Laning and Zierler: enforce section 18 of this edition of the manual
    #[arg(long, value_name = "EDITION", value_parser = edition())]
    restrictions: Option<Edition>,

    /// Compile every operation and test as the specification writes it
    #[arg(long)]
    no_optimise: bool,

    /// ABC and SAP: a deck of your own routines, to add to the library; may be repeated
    #[arg(long, value_name = "FILE")]
    library: Vec<PathBuf>,

    /// Take sources and data character for character, and mend no quotes, dashes, tabs or indents
    #[arg(long)]
    as_punched: bool,

    #[command(flatten)]
    core: CoreArgument,
}

#[derive(clap::Args)]
pub struct MediumArguments {
    /// A source, a tape or a deck; `-` is standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,

    /// Its format, where its extension does not tell
    #[arg(long, value_name = "FORMAT", value_parser = PossibleValuesParser::new(IMAGES.map(|(format, _)| format).into_iter().chain(["text"])))]
    from: Option<String>,

    /// The machine whose text it is, where no format tells
    #[arg(long, value_name = "NAME", value_parser = machine())]
    machine: Option<&'static dyn Machine>,

    /// Take text character for character, and mend no quotes, dashes, tabs or indents
    #[arg(long)]
    pub as_punched: bool,
}

impl MediumArguments {
    fn format(&self) -> String {
        self.from.clone().unwrap_or_else(|| files::extension(&self.path))
    }

    /// Whether it is plainly meant as a tape or deck.
    pub fn is_medium(&self) -> bool {
        self.from.is_some() || self.machine.is_some() || imaged(&self.format()).is_some()
    }

    /// `machine` is the one that it is wanted for.
    pub fn read(&self, machine: Option<&str>) -> Result<(Source, Medium), Failure> {
        let (source, machine) = (files::read(&self.path)?, machine.or(self.machine.map(Machine::name)));
        let medium = media::read(&source, &self.format(), machine, self.as_punched)?;
        Ok((source, medium))
    }
}

#[derive(Clone, clap::Args)]
pub struct CoreArgument {
    /// 704: the size of core [default: 32k]
    #[arg(long = "core", value_name = "SIZE", ignore_case = true, value_parser = choice(vec![("4k", 4096usize), ("8k", 8192), ("32k", 32768)]))]
    pub words: Option<usize>,
}

impl ProgramArguments {
    /// The same for one of its files alone.
    pub fn alone(&self, path: &Path) -> ProgramArguments {
        ProgramArguments { paths: vec![path.into()], ..self.clone() }
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.paths.iter().chain(&self.library)
    }

    /// Reads and checks the program, and tells its warnings.
    pub fn read(&self) -> Result<(Program, Options), Failure> {
        self.read_with(None).inspect(|(program, _)| program.warnings().iter().for_each(messages::diagnostic))
    }

    /// Tells nothing. `last` is one more source.
    pub fn read_with(&self, last: Option<Source>) -> Result<(Program, Options), Failure> {
        // Whirlwind and the LGP-30 have one language each.
        let of_tape = || match imaged(&files::extension(&self.paths[0]))? {
            "whirlwind" => Some(Language::LaningZierler),
            machine => (machine == "lgp30").then_some(Language::Act3),
        };
        let sources = self.paths.iter().map(|path| files::read(path)).chain(last.map(Ok)).collect::<Result<_, _>>()?;
        let language =
            self.language.or_else(|| Language::of_path(&self.paths[0])).or_else(of_tape).ok_or_else(|| {
                let names = Language::ALL.iter().map(|language| language.name()).collect::<Vec<_>>().join(", ");
                usage(format!(
                    "the name `{}` does not tell its language: give --language ({names})",
                    self.paths[0].display()
                ))
            })?;
        let mut options = Options::default();
        (options.restrictions, options.optimise) = (self.restrictions, !self.no_optimise);
        options.library = self.library.iter().map(|path| files::read(path)).collect::<Result<_, _>>()?;
        (options.core, options.as_punched) = (self.core.words, self.as_punched);
        let program = lookalikes::read(language, sources, &options)?;
        Ok((program, options))
    }
}

/// What the operator does, whichever program is run.
#[derive(clap::Args)]
pub struct OperatorArguments {
    /// Press START again after a programmed stop, this many times
    #[arg(long, value_name = "N", default_value_t = 0)]
    restarts: u64,

    /// Show the data on the page, as the Flexowriter typed it while it read
    #[arg(long)]
    echo: bool,

    /// LGP-30: the breakpoint switches that are down
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice(vec![("4", 4u8), ("8", 8), ("16", 16), ("32", 32)]))]
    breakpoints: Vec<u8>,

    /// LGP-30: the logic board; the modified one tests overflow and breakpoints, where the standard one stops
    #[arg(long, value_name = "BOARD", value_parser = choice(vec![("standard", false), ("modified", true)]))]
    logic_board: Option<bool>,

    /// 704: the sense switches that are down
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(1..=6))]
    switches: Vec<u8>,
}

impl OperatorArguments {
    pub fn set(&self, options: &mut Options) {
        (options.restarts, options.echo) = (self.restarts, self.echo);
        options.console.breakpoints = self.breakpoints.iter().fold(0, |sum, switch| sum | switch);
        options.switches = self.switches.iter().fold(0, |down, switch| down | 1 << (switch - 1));
        options.console.modified_board = self.logic_board.unwrap_or(false);
    }
}

#[derive(clap::Args)]
pub struct InputArguments {
    /// The data tape or cards that the program reads; `-` is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// 704: mount a magnetic tape; may be repeated. For Intercom's keys: Bendix's tape, with no unit
    #[arg(long, value_name = "UNIT=FILE", value_parser = OsStringValueParser::new().map(unit_and_path))]
    tape: Vec<UnitAndPath>,

    #[command(flatten)]
    operator: OperatorArguments,
}

impl InputArguments {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.input.iter().chain(self.tape.iter().map(|(_, path)| path))
    }

    pub fn set(&self, options: &mut Options) -> Result<(), Failure> {
        self.operator.set(options);
        options.input = self.input.as_deref().map(files::read).transpose()?;
        mount(&self.tape, options)
    }
}

pub type UnitAndPath = (Option<String>, PathBuf);

/// A file that exists is taken whole, even if its name has an equals sign.
pub fn unit_and_path(argument: OsString) -> UnitAndPath {
    match argument.to_str().and_then(|text| text.split_once('=')) {
        Some((unit, path)) if !Path::new(&argument).exists() => (Some(unit.into()), path.into()),
        _ => (None, argument.into()),
    }
}

/// Mounts the 704's tapes.
pub fn mount(tapes: &[UnitAndPath], options: &mut Options) -> Result<(), Failure> {
    for (unit, path) in tapes {
        let unit = tape_unit(unit.as_deref())?;
        if options.tapes.insert(unit, files::read(path)?).is_some() {
            return Err(usage(format!("two tapes are given for unit {unit}")));
        }
    }
    Ok(())
}

/// One of some named things.
fn choice<T: Clone + Send + Sync + 'static>(choices: Vec<(&'static str, T)>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(move |given| {
        choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&given))
            .map(|(_, value)| value.clone())
            .ok_or("no such choice")
    })
}

pub fn language() -> impl TypedValueParser<Value = Language> {
    choice(Language::ALL.iter().map(|&language| (language.name(), language)).collect())
}

fn edition() -> impl TypedValueParser<Value = Edition> {
    choice(vec![("final", Edition::Final), ("draft", Edition::Draft)])
}

pub fn engine() -> impl TypedValueParser<Value = Engine> {
    choice(vec![("machine", Engine::Machine), ("spec", Engine::Spec)])
}

pub fn language_engine() -> impl TypedValueParser<Value = Engine> {
    choice(vec![("machine", Engine::Machine), ("spec", Engine::Spec), ("simulator", Engine::Simulator)])
}

pub fn machine() -> impl TypedValueParser<Value = &'static dyn Machine> {
    choice(MACHINES.iter().map(|&machine| (machine.name(), machine)).collect())
}
