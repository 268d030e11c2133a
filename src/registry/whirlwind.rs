//! Whirlwind I on its two emulators.

use super::watch::{Bench, Rest};
use super::{Job, Machine};
use crate::machine::vectors::generate::{self, Generator};
use crate::machine::vectors::{Snapshot, Stepped};
use crate::machine::whirlwind::assembler::assemble;
use crate::machine::whirlwind::devices::Devices;
use crate::machine::whirlwind::disassembler::disassemble;
use crate::machine::whirlwind::{Pause, emulator, loaded, seconds};
use crate::media::whirlwind::{Image, octal, punch_text, read_tape, write_tape};
use crate::spec::run::{Ending, Page};
use crate::spec::whirlwind::flexowriter::Code;
use crate::spec::whirlwind::in_out::{InOut, Stop};
use crate::spec::whirlwind::semantics;
use crate::spec::whirlwind::word::{Address, State, Word};
use crate::{Compiled, Engine, Error, Options, Outcome, Source};
use std::io::{self, Write};

pub struct Whirlwind;

/// Runs either emulator until it stops, or `state.orders` reaches `limit`.
pub fn run(engine: Engine, state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    if engine != Engine::Spec {
        return emulator::run(state, devices, limit);
    }
    let mut pause = Pause { stop: None, at: state.pc };
    while pause.stop.is_none() && state.orders < limit {
        pause = Pause { at: state.pc, stop: semantics::step(state, devices).err() };
    }
    pause
}

pub(super) fn drive(options: &Options, limit: u64, bench: Bench<State, Devices>) -> Pause {
    let rest = |_: &State, pause: &Pause| Rest::of(pause.stop.is_some(), pause.stop == Some(Stop::Halt));
    bench.drive(options, limit, |state, devices, limit| run(options.engine, state, devices, limit), rest)
}

impl Machine for Whirlwind {
    fn name(&self) -> &'static str {
        "whirlwind"
    }

    fn translates(&self, extension: &str) -> bool {
        ["ww", "oct", "acore"].contains(&extension)
    }

    fn translate(&self, source: &Source) -> Result<Compiled, Error> {
        let asm = if source.extension() == "ww" { source.text().to_owned() } else { disassemble(&image(source)?) };
        let assembly = assemble(&asm).map_err(|fault| source.refuse(fault))?;
        let image = assembly.image.clone().runnable().map_err(|fault| source.refuse(fault))?;
        let (image, listing) = (image.to_string(), assembly.listing(&asm));
        Ok(Compiled {
            image,
            listing,
            asm,
            tape: None,
            cards: None,
            deck: None,
            map: None,
            code_words: assembly.words.len(),
        })
    }

    fn emulate(&self, job: &Job, page: &mut dyn Write) -> Result<Outcome, Error> {
        super::no_lgp30_console(&job.options)?;
        super::no_704_equipment(&job.options, job.load_tape || !job.cards.is_empty())?;
        let missing = || Error::Usage("Whirlwind has no load key: give it a program with --image".into());
        let image = image(job.image.as_ref().ok_or_else(missing)?)?;
        let mut state = loaded(&image);
        if let Some(start) = &job.start {
            let address = octal(start).and_then(|start| Address::new(start.into()));
            state.pc = address.ok_or_else(|| Error::Usage("--start takes an octal address up to 3777".into()))?;
        }
        let mut page = Page::new(page);
        let mut devices = Devices::new(&mut page, &image, tapes(job)?);
        let pause = job.with_restarts(
            || drive(&job.options, job.limit(), Bench::bare(&mut state, &mut devices)),
            |pause| pause.stop == Some(Stop::Halt),
        );

        let registers = [
            ("at", pause.at.to_string()),
            ("pc", state.pc.to_string()),
            ("ac", state.ac.to_string()),
            ("br", state.br.to_string()),
            ("ar", state.ar.to_string()),
            ("sam", state.sam.to_string()),
        ];
        let outcome = Outcome {
            machine_seconds: Some(seconds(state.time + devices.waited)),
            code_words: Some(image.core.len() + image.drum.len()),
            punched: write_tape(&devices.punched),
            values: registers.into_iter().map(|(name, value)| (name.into(), value)).collect(),
            ..Outcome::new(pause.stop.map_or(Ending::StepLimit, |stop| stop.ending(pause.at)), state.orders)
        };
        page.finish()?;
        Ok(outcome)
    }

    fn generator(&self) -> (Generator, bool) {
        (generate::whirlwind, true)
    }

    fn step(&self, before: &Snapshot, engine: Engine) -> Result<Stepped, String> {
        let word = |value: i64| u16::try_from(value).map(Word).map_err(|_| format!("{value} does not fit in a word"));
        let address = |value: i64| Address::new(value).ok_or(format!("{value} is not an address"));
        let mut state = State::default();
        for (name, &value) in &before.registers {
            match (name.as_str(), value) {
                ("pc", _) => state.pc = address(value)?,
                ("ac", _) => state.ac = word(value)?,
                ("br", _) => state.br = word(value)?,
                ("ar", _) => state.ar = word(value)?,
                ("sam", -1..=1) => state.sam = value as i8,
                _ => return Err(format!("this machine has no {name} that can be {value}")),
            }
        }
        for (&at, &value) in &before.memory {
            state.memory[address(at)?.index()] = word(value)?;
        }

        let mut paper = io::sink();
        let mut page = Page::new(&mut paper);
        let pause = run(engine, &mut state, &mut Devices::new(&mut page, &Image::default(), Default::default()), 1);
        let words = [("pc", state.pc.get()), ("ac", state.ac.0), ("br", state.br.0), ("ar", state.ar.0)];
        let registers = words.into_iter().map(|(name, word)| (name, word.into())).chain([("sam", state.sam.into())]);
        Ok(Stepped {
            registers: registers.map(|(name, value)| (name.into(), value)).collect(),
            memory: state.memory.iter().map(|word| word.0.into()).collect(),
            stop: pause.stop.map(|stop| stop.name().into()),
        })
    }
}

fn image(source: &Source) -> Result<Image, Error> {
    let image = match source.extension().as_str() {
        "ww" | "asm" => assemble(source.text()).and_then(|assembly| assembly.image.runnable()),
        _ => Image::read(source.text()),
    };
    image.map_err(|fault| source.refuse(fault))
}

/// What is in readers A and B. Several tapes for one reader are spliced.
fn tapes(job: &Job) -> Result<[Vec<Code>; 2], Error> {
    let mut tapes: [Vec<Code>; 2] = Default::default();
    for (unit, source) in &job.tapes {
        let reader = match unit.as_deref() {
            None | Some("a" | "A") => 0,
            Some("b" | "B") => 1,
            Some(unit) => return Err(Error::Usage(format!("Whirlwind has readers A and B, and no unit `{unit}`"))),
        };
        let is_text = ["lz", "txt"].contains(&source.extension().as_str());
        let codes = if is_text { punch_text(source.text()) } else { read_tape(source.text()) };
        tapes[reader].extend(codes.map_err(|fault| source.refuse(fault))?);
    }
    Ok(tapes)
}
