//! The LGP-30 on its two emulators.

use super::watch::{Bench, Rest};
use super::{Job, Machine};
use crate::machine::lgp30::assembler::{Assembly, assemble};
use crate::machine::lgp30::devices::{Devices, Reader};
use crate::machine::lgp30::disassembler::disassemble;
use crate::machine::lgp30::{Pause, emulator, loaded, seconds};
use crate::machine::vectors::generate::{self, Generator};
use crate::machine::vectors::{Snapshot, Stepped};
use crate::media::lgp30::{Image, read_tape, write_text, write_transposed};
use crate::spec::fault::Fault;
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::lgp30::in_out::{InOut, Stop};
use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::semantics;
use crate::spec::lgp30::word::{Address, State, Word};
use crate::spec::run::{Ending, Page};
use crate::{Compiled, Engine, Error, Outcome, Source};
use std::io::{self, Write};

pub struct Lgp30;

/// Runs either emulator until it stops, or `state.orders` reaches `limit`.
pub fn run(engine: Engine, state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    if engine != Engine::Spec {
        return emulator::run(state, devices, limit);
    }
    let mut pause = Pause { stop: None, at: state.counter };
    while pause.stop.is_none() && state.orders < limit {
        pause = Pause { at: state.counter, stop: semantics::step(state, devices).err() };
    }
    pause
}

/// LGP-6.1: what the operator does in manual mode, to start a machine whose drum is empty.
pub fn bootstrap(state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    loop {
        let mut read = |a| devices.read(Address::default()).map(|(codes, _)| semantics::shifted_in(a, &codes, false));
        let order = read(Word::ZERO)?;
        let datum = read(order)?;
        match Order::of(order) {
            Order::C => state.memory[order.address().index()] = datum.without_spacer(),
            Order::U => {
                state.counter = order.address();
                return Ok(());
            }
            _ => return Err(Stop::Halt),
        }
    }
}

pub(super) fn translated(asm: String, assembly: &Assembly) -> Compiled {
    let (image, tape, listing) = (assembly.image.to_string(), Some(assembly.image.tape()), assembly.listing(&asm));
    Compiled { image, listing, asm, tape, cards: None, deck: None, map: None, code_words: assembly.words.len() }
}

impl Machine for Lgp30 {
    fn name(&self) -> &'static str {
        "lgp30"
    }

    fn translates(&self, extension: &str) -> bool {
        ["lgp", "mem", "pir"].contains(&extension)
    }

    fn translate(&self, source: &Source) -> Result<Compiled, Error> {
        let asm = if source.extension() == "lgp" { source.text().to_owned() } else { disassemble(&image(source)?) };
        let assembly = assemble(&asm).map_err(|fault| source.refuse(fault))?;
        assembly.image.clone().runnable().map_err(|fault| source.refuse(fault))?;
        Ok(translated(asm, &assembly))
    }

    fn emulate(&self, job: &Job, page: &mut dyn Write) -> Result<Outcome, Error> {
        super::no_704_equipment(&job.options, job.load_tape || !job.cards.is_empty())?;
        let image = job.image.as_ref().map(image).transpose()?.unwrap_or_default();
        let mut state = loaded(&image, job.options.console);
        let mut page = Page::new(page);
        let mut devices = Devices::new(&mut page, tape(job)?);
        (devices.echo, devices.punched) = (job.options.echo, job.options.punch.then(Vec::new));
        if job.image.is_none() && bootstrap(&mut state, &mut devices).is_err() {
            let Some((_, tape)) = job.tapes.first() else {
                return Err(Error::Usage("give the LGP-30 a program with --image, or a bootstrap with --tape".into()));
            };
            let fault = Fault::new("LGP-6.1", 0..0, "this tape does not start with a bootstrap");
            return Err(tape.refuse(fault.help("a tape for routine 10.4 is loaded with --image")));
        }
        if let Some(start) = &job.start {
            let wrong = || Error::Usage("--start takes a track and a sector, of 00 to 63 each".into());
            state.counter = Address::read(start).ok_or_else(wrong)?;
        }

        let pause = job.with_restarts(
            || {
                Bench::bare(&mut state, &mut devices).drive(
                    &job.options,
                    job.limit(),
                    |state, devices, limit| run(job.options.engine, state, devices, limit),
                    |_, pause| Rest::of(pause.stop.is_some(), pause.stop == Some(Stop::Halt)),
                )
            },
            |pause| pause.stop == Some(Stop::Halt),
        );
        // If the page has been closed, `Page::finish` says so.
        let _ = devices.typewriter.settle();
        let registers =
            [("at", pause.at.to_string()), ("c", state.counter.to_string()), ("a", state.accumulator.to_string())];
        let outcome = Outcome {
            machine_seconds: Some(seconds(state.time)),
            code_words: Some(image.words.len()),
            punched: write_text(&devices.punched.unwrap_or_default()),
            values: registers.into_iter().map(|(name, value)| (name.into(), value)).collect(),
            ..Outcome::new(pause.stop.map_or(Ending::StepLimit, |stop| stop.ending(pause.at)), state.orders)
        };
        page.finish()?;
        Ok(outcome)
    }

    fn generator(&self) -> (Generator, bool) {
        (generate::lgp30, false)
    }

    fn step(&self, before: &Snapshot, engine: Engine) -> Result<Stepped, String> {
        let word = |value: i64| u32::try_from(value).map(Word).map_err(|_| format!("{value} does not fit in a word"));
        let address = |value: i64| Address::new(value).ok_or(format!("{value} is not an address"));
        let mut state = State::default();
        for (name, &value) in &before.registers {
            match (name.as_str(), value) {
                ("c", _) => state.counter = address(value)?,
                ("a", _) => state.accumulator = word(value)?,
                ("transfer_switch", 0 | 1) => state.console.transfer_control = value == 1,
                ("breakpoints", 0..64) if value % 4 == 0 => state.console.breakpoints = value as u8,
                _ => return Err(format!("this machine has no {name} that can be {value}")),
            }
        }
        for (&at, &value) in &before.memory {
            state.memory[address(at)?.index()] = word(value)?.without_spacer();
        }

        let mut paper = io::sink();
        let pause = run(engine, &mut state, &mut Devices::new(&mut Page::new(&mut paper), Vec::new()), 1);
        let registers = [
            ("c", state.counter.index() as i64),
            ("a", state.accumulator.0.into()),
            ("transfer_switch", state.console.transfer_control.into()),
            ("breakpoints", state.console.breakpoints.into()),
        ];
        Ok(Stepped {
            registers: registers.into_iter().map(|(name, value)| (name.into(), value)).collect(),
            memory: state.memory.iter().map(|word| word.0.into()).collect(),
            stop: pause.stop.map(|stop| stop.name().into()),
        })
    }
}

/// What was punched, in SIMH's transposed format.
pub(super) fn transposed(punched: &str) -> Result<Vec<u8>, Fault> {
    Ok(write_transposed(&read_tape("", &[], punched)?))
}

fn image(source: &Source) -> Result<Image, Error> {
    let image = match source.extension().as_str() {
        "lgp" | "asm" => assemble(source.text()).and_then(|assembly| assembly.image.runnable()),
        _ => Image::read(source.text()),
    };
    image.map_err(|fault| source.refuse(fault))
}

/// The operator puts each tape in its reader when the one before has run out.
fn tape(job: &Job) -> Result<Vec<(Code, Reader)>, Error> {
    let mut tape = Vec::new();
    for (unit, source) in &job.tapes {
        let reader = match unit.as_deref() {
            None | Some("flexowriter" | "keyboard") => Reader::Flexowriter,
            Some("photo") => Reader::Photoelectric,
            Some(unit) => {
                return Err(Error::Usage(format!(
                    "the LGP-30 has readers `flexowriter` and `photo`, and no unit `{unit}`"
                )));
            }
        };
        let frames = read_tape(&source.extension(), source.bytes(), source.text());
        tape.extend(frames.map_err(|fault| source.refuse(fault))?.into_iter().map(|code| (code, reader)));
    }
    Ok(tape)
}
