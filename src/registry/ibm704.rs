//! The IBM 704 on its two emulators.

use super::watch::{Bench, Rest, Statements, Values};
use super::{Job, Machine};
use crate::api::source::Tapes;
use crate::machine::ibm704::devices::{Devices, FIRST_TAPE, READER, Tape};
use crate::machine::ibm704::disassembler::disassemble;
use crate::machine::ibm704::{Pause, emulator};
use crate::machine::vectors::generate::{self, Generator};
use crate::machine::vectors::{Snapshot, Stepped};
use crate::media::FORMAT;
use crate::media::ibm704::{Image, cards, tapes};
use crate::media::text::plain_number;
use crate::spec::fault::Fault;
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::{CYCLE_MICROSECONDS, Operation};
use crate::spec::ibm704::semantics;
use crate::spec::ibm704::word::{Accumulator, CORES, MAGNITUDE, State, Word};
use crate::spec::run::{Ending, Page};
use crate::spec::sap::decimal::Decimal;
use crate::spec::sap::punch;
use crate::spec::share::Finish;
use crate::spec::share::digits::Mode;
use crate::{Compiled, Engine, Error, Language, Options, Outcome, Program, Source};
use std::io::{self, Write};

pub struct Ibm704;

/// Runs either emulator until it stops, or `state.instructions` reaches `limit`.
pub fn run(engine: Engine, state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    if engine != Engine::Spec {
        return emulator::run(state, devices, limit);
    }
    let mut pause = Pause { stop: None, at: state.ic };
    while pause.stop.is_none() && state.instructions < limit {
        pause = Pause { at: state.ic, stop: semantics::step(state, devices).err() };
    }
    pause
}

/// IBM-6.7: a load key. `None` if the unit has no two words to give.
pub fn load(state: &mut State, devices: &mut dyn InOut, unit: u64) -> Option<()> {
    devices.control(Operation::Rds, unit).ok()?;
    for address in 0..2 {
        let Ok(Copied::Read(word)) = devices.copy(Word(0)) else { return None };
        (state.memory[address], state.mq, state.ic) = (word, word, 0);
    }
    Some(())
}

/// The registers, under the names that test vectors use.
pub fn registers(state: &State) -> [(&'static str, u64); 12] {
    [
        ("ic", state.ic),
        ("ac", state.ac.bits()),
        ("mq", state.mq.0),
        ("x1", state.index[0]),
        ("x2", state.index[1]),
        ("x4", state.index[2]),
        ("ac_overflow", state.ac_overflow.into()),
        ("mq_overflow", state.mq_overflow.into()),
        ("divide_check", state.divide_check.into()),
        ("trap_mode", state.trapping.into()),
        ("lights", state.lights.into()),
        ("switches", state.switches.into()),
    ]
}

pub fn tape_unit(unit: Option<&str>) -> Result<u64, Error> {
    let number = unit.unwrap_or("1").parse().ok().filter(|number| (1..=10).contains(number));
    number.ok_or_else(|| {
        Error::Usage(format!("the 704 has tape units 1 to 10, and no unit `{}`", unit.unwrap_or_default()))
    })
}

pub(super) fn core(options: &Options) -> usize {
    options.core.filter(|words| CORES.contains(words)).unwrap_or(CORES[2])
}

/// The cleared machine, and its devices with these decks in the reader and the options' tapes mounted.
pub(super) fn prepare<'a, 'p>(
    options: &Options,
    decks: &[Source],
    page: &'a mut Page<'p>,
) -> Result<(State, Devices<'a, 'p>), Error> {
    super::no_lgp30_console(options)?;
    if options.core.is_some_and(|words| !CORES.contains(&words)) || options.switches >= 64 {
        return Err(Error::Usage("the 704 has six sense switches, and 4,096, 8,192 or 32,768 words of core".into()));
    }
    let mut devices = Devices::new(page);
    for deck in decks {
        devices
            .hopper
            .extend(cards::read(&deck.extension(), deck.bytes(), deck.text()).map_err(|fault| deck.refuse(fault))?);
    }
    for (unit, tape) in &options.tapes {
        let records = tapes::read(&tape.extension(), tape.bytes(), tape.text()).map_err(|fault| tape.refuse(fault))?;
        devices.tapes.insert(tape_unit(Some(&unit.to_string()))?, Tape::of(records));
    }
    Ok((State { switches: options.switches, ..State::cleared(core(options)) }, devices))
}

/// For the debugger: what gives the word at an address a value, as DEC would convert it.
pub(super) fn assignment(address: u64, value: &str, mode: Mode) -> Option<Vec<(u64, String)>> {
    let word = match (plain_number(value)?, mode) {
        ((negative, whole, None), Mode::Fixed) => {
            Word::signed(negative, whole.parse().ok().filter(|&size| size < MAGNITUDE)?)
        }
        (_, Mode::Fixed) => return None,
        _ => Decimal::of(&format!("{value}.")).word()?,
    };
    Some(vec![(address, word.to_string())])
}

/// What a watcher can be told of the program.
pub(super) struct Known<'a> {
    pub statements: Statements<'a>,
    pub values: &'a dyn Fn(&State) -> Values,
}

impl Default for Known<'_> {
    fn default() -> Self {
        Known { statements: Statements::default(), values: &|_| Values::new() }
    }
}

/// Runs as the operator would, who presses START after a halt as often as the options say.
pub(super) fn operate(
    options: &Options,
    state: &mut State,
    devices: &mut Devices,
    Known { statements, values }: Known,
    goes_on: impl Fn(&State, Pause) -> bool,
) -> Pause {
    let job = Job { options: options.clone(), ..Job::default() };
    let stretch = || {
        let bench = Bench { state, devices, statements: &statements, values: &|state, _| values(state) };
        let rest = |state: &State, pause: &Pause| {
            Rest::of(pause.stop.is_some(), pause.stop == Some(Stop::Halt) && goes_on(state, *pause))
        };
        let pause =
            bench.drive(options, job.limit(), |state, devices, limit| run(options.engine, state, devices, limit), rest);
        (pause, pause.stop == Some(Stop::Halt) && goes_on(state, pause))
    };
    let (pause, _) = job.with_restarts(stretch, |(_, restarts)| *restarts);
    Pause { stop: devices.finish().err().or(pause.stop), ..pause }
}

/// All of an outcome but its values.
pub(super) fn outcome(ending: Ending, state: &State, devices: Devices) -> Outcome {
    Outcome {
        machine_seconds: Some((state.cycles * CYCLE_MICROSECONDS + devices.waited) as f64 / 1e6),
        waits_for: devices.wanted,
        overprints: true,
        punched: cards::write_text(&devices.stacker),
        tapes: devices
            .tapes
            .into_iter()
            .filter(|(_, tape)| tape.written)
            .map(|(unit, tape)| (unit, tape.records))
            .collect(),
        ..Outcome::new(ending, state.instructions)
    }
}

/// The outcome of a compiled language's run. Only the `machine` engine has `code_words`.
pub(super) fn finished(
    tapes: &Tapes,
    finish: Finish,
    code_words: Option<usize>,
    state: &State,
    mut devices: Devices,
) -> Outcome {
    // If the page has been closed, `Page::finish` says so.
    let _ = devices.finish();
    let is_bad_data = finish.ending.cause().is_some_and(|cause| cause.name == "data");
    let placed =
        |fault: Fault| if is_bad_data { fault.help(format!("it is in {}", devices.last_read())) } else { fault };
    let alarm = finish.explanation.map(|fault| tapes.diagnostic(placed(fault)));
    let outcome = outcome(finish.ending, state, devices);
    Outcome {
        alarm,
        place: finish
            .place
            .filter(|_| code_words.is_none())
            .and_then(|it| tapes.place(&it))
            .map(|it| it.line_in_file()),
        values: finish.values,
        code_words,
        machine_seconds: code_words.and(outcome.machine_seconds),
        ..outcome
    }
}

impl Machine for Ibm704 {
    fn name(&self) -> &'static str {
        "ibm704"
    }

    fn translates(&self, extension: &str) -> bool {
        extension == "704"
    }

    fn translate(&self, source: &Source) -> Result<Compiled, Error> {
        let image = Image::read(source.text(), CORES[2]).map_err(|fault| source.refuse(fault))?;
        let options = Options::default();
        Program::read(Language::Sap, vec![Source::new("disassembly", &disassemble(&image))], &options)?
            .compile(&options)
    }

    fn emulate(&self, job: &Job, page: &mut dyn Write) -> Result<Outcome, Error> {
        if let Some((_, keys)) = job.tapes.first() {
            return Err(keys.refuse(Fault::new(FORMAT, 0..0, "the 704 has no keyboard, and reads no paper tape")));
        }
        let mut page = Page::new(page);
        let (mut state, mut devices) = prepare(&job.options, &job.cards, &mut page)?;
        if let Some(source) = &job.image {
            if job.load_tape {
                return Err(Error::Usage("--load-tape takes the place of --image: give only one".into()));
            }
            let text = match Language::of_path(source.name()) {
                Some(Language::Sap) => {
                    Program::read(Language::Sap, vec![source.clone()], &job.options)?.compile(&job.options)?.image
                }
                _ => source.text().into(),
            };
            let image = Image::read(&text, state.memory.len()).map_err(|fault| source.refuse(fault))?;
            state.load(image.words, image.start);
        } else {
            let unit = if job.load_tape || job.cards.is_empty() { FIRST_TAPE } else { READER };
            if unit == READER
                && devices.hopper.front().and_then(Option::as_ref).is_some_and(|card| punch::is_checked(&card.rows()))
            {
                let fault = Fault::new("SAP-6.5", 0..0, "these binary cards have no loader before them");
                return Err(job.cards[0].refuse(fault.help("compile --emit deck makes cards that load themselves")));
            }
            let nothing = "there is nothing to load: give the 704 --image, or a self-loading deck with --cards, or tape with --tape 1=FILE";
            load(&mut state, &mut devices, unit).ok_or_else(|| Error::Usage(nothing.into()))?;
        }
        if let Some(start) = &job.start {
            let address = u64::from_str_radix(start, 8).ok().filter(|&address| address < state.memory.len() as u64);
            state.ic = address.ok_or_else(|| Error::Usage("--start takes an octal address within core".into()))?;
        }

        let pause = operate(&job.options, &mut state, &mut devices, Known::default(), |_, _| true);
        let octal = |(name, value): (&str, u64)| {
            (name.into(), if matches!(name, "ac" | "mq") { format!("{value:012o}") } else { format!("{value:o}") })
        };
        let values = registers(&state).into_iter().chain([("at", pause.at)]).map(octal).collect();
        let outcome = Outcome { values, ..outcome(pause.ending(), &state, devices) };
        page.finish()?;
        Ok(outcome)
    }

    fn has_magnetic_tapes(&self) -> bool {
        true
    }

    fn generator(&self) -> (Generator, bool) {
        (generate::ibm704, true)
    }

    fn step(&self, before: &Snapshot, engine: Engine) -> Result<Stepped, String> {
        let mut state = State::cleared(CORES[2]);
        let within = |what: &str, value: i64, bits: u32| {
            u64::try_from(value)
                .ok()
                .filter(|value| value >> bits == 0)
                .ok_or(format!("this machine has no {what} that can be {value}"))
        };
        for (name, &value) in &before.registers {
            let bits = |count| within(name, value, count);
            match name.as_str() {
                "ic" => state.ic = bits(15)?,
                "ac" => {
                    state.ac =
                        Accumulator { negative: bits(38)? >= 4 * MAGNITUDE, magnitude: bits(38)? % (4 * MAGNITUDE) }
                }
                "mq" => state.mq = Word(bits(36)?),
                "x1" => state.index[0] = bits(15)?,
                "x2" => state.index[1] = bits(15)?,
                "x4" => state.index[2] = bits(15)?,
                "ac_overflow" => state.ac_overflow = bits(1)? == 1,
                "mq_overflow" => state.mq_overflow = bits(1)? == 1,
                "divide_check" => state.divide_check = bits(1)? == 1,
                "trap_mode" => state.trapping = bits(1)? == 1,
                "lights" => state.lights = bits(4)? as u8,
                "switches" => state.switches = bits(6)? as u8,
                _ => return Err(format!("this machine has no {name}")),
            }
        }
        for (&at, &value) in &before.memory {
            state.memory[within("address", at, 15)? as usize] = Word(within("word", value, 36)?);
        }

        let mut paper = io::sink();
        let pause = run(engine, &mut state, &mut Devices::new(&mut Page::new(&mut paper)), 1);
        Ok(Stepped {
            registers: registers(&state).into_iter().map(|(name, value)| (name.into(), value as i64)).collect(),
            memory: state.memory.iter().map(|word| word.0 as i64).collect(),
            stop: pause.stop.map(|stop| stop.name().into()),
        })
    }
}
