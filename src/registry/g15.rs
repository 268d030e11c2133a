//! The Bendix G-15 on its two emulators, and its operator.

use super::watch::{Bench, Rest};
use super::{Job, Machine};
use crate::machine::g15::assembly::{self, Image, disassembled};
use crate::machine::g15::devices::{Devices, READ};
use crate::machine::g15::emulator;
use crate::machine::vectors::generate::{self, Generator};
use crate::machine::vectors::{Snapshot, Stepped};
use crate::media::g15::read_tape;
use crate::spec::g15::frames::{self, Frame};
use crate::spec::g15::in_out::{InOut, Stop};
use crate::spec::g15::keys::{self, Act};
use crate::spec::g15::semantics;
use crate::spec::g15::word::{
    AR, COMMAND_LINES, ID, MQ, NUMBER_TRACK, PN, State, TURN, WORD, WORD_NANOSECONDS, Word, length,
};
use crate::spec::run::{Ending, Page};
use crate::{Compiled, Engine, Error, Options, Outcome, Source};
use std::collections::VecDeque;
use std::io::{self, Write};

pub struct G15;

/// Runs either emulator until it stops, or `state.commands` reaches `limit`.
pub fn run(engine: Engine, state: &mut State, devices: &mut dyn InOut, limit: u64) -> Option<Stop> {
    if engine != Engine::Spec {
        return emulator::run(state, devices, limit);
    }
    (state.commands..limit).find_map(|_| semantics::step(state, devices).err())
}

/// G15-6.5
pub struct Operator<'a> {
    options: &'a Options,
    acts: VecDeque<Act>,
    /// Those that are not yet mounted.
    tapes: VecDeque<Vec<Frame>>,
    /// So much of what is punched has been torn off.
    torn: usize,
}

impl<'a> Operator<'a> {
    /// The first tape is put in the reader.
    pub fn new(options: &'a Options, acts: Vec<Act>, tapes: &[&Source], devices: &mut Devices) -> Result<Self, Error> {
        super::no_lgp30_console(options)?;
        let read = |source: &&Source| read_tape(source.text()).map_err(|fault| source.refuse(fault));
        let mut tapes: VecDeque<_> = tapes.iter().map(read).collect::<Result<_, _>>()?;
        devices.mount(tapes.pop_front().unwrap_or_default());
        Ok(Operator { options, acts: acts.into(), tapes, torn: 0 })
    }

    pub fn load(state: &mut State, devices: &mut Devices) -> Result<(), Stop> {
        [0, READ].into_iter().for_each(|source| devices.command(state, source));
        (state.command_line, state.next, state.test, state.from_ar) = (23, 0, false, false);
        devices.finish(state)
    }

    /// Runs to the end of the keys. `None` is the limit on commands.
    pub fn operate(&mut self, state: &mut State, devices: &mut Devices) -> Option<Stop> {
        let limit = Options { engine: Engine::Machine, ..self.options.clone() }.step_limit();
        let mut restarts = 0..self.options.restarts;
        loop {
            let mut stop = Bench::bare(state, devices).drive(
                self.options,
                limit,
                |state, devices, limit| run(self.options.engine, state, devices, limit),
                |_, stop| match stop {
                    Some(Stop::NoKeys | Stop::NoTape) => Rest::Waiting,
                    _ => Rest::of(stop.is_some(), *stop == Some(Stop::Halt)),
                },
            )?;
            if stop == Stop::Halt {
                stop = devices.finish(state).err().unwrap_or(stop);
            }
            let is_restarted = stop == Stop::Halt
                && !matches!(self.acts.front(), Some(Act::Go | Act::Load))
                && restarts.next().is_some();
            if !is_restarted && let Err(stop) = self.attend(stop, state, devices) {
                return Some(stop);
            }
        }
    }

    /// Does what comes next, until the computer can go on.
    fn attend(&mut self, stop: Stop, state: &mut State, devices: &mut Devices) -> Result<(), Stop> {
        loop {
            match (stop, self.acts.pop_front().ok_or(stop)?) {
                (Stop::PageClosed | Stop::NotModelled(_), _) | (Stop::Halt | Stop::NoTape, Act::Type(_)) => {
                    return Err(stop);
                }
                (_, Act::Type(entry)) => {
                    devices.keys.extend(entry.iter().copied().chain([Frame::Tab, Frame::Stop]));
                    let echo = if self.options.echo { keys::echo(&entry) } else { String::new() };
                    return devices.page.print(&echo).map_err(|_| Stop::PageClosed);
                }
                (_, Act::Load) => return Operator::load(state, devices),
                (_, Act::Go) => return Ok(()),
                (_, Act::Mount) => devices.mount(self.tapes.pop_front().unwrap_or_default()),
                (_, Act::MountPunched) => {
                    devices.mount(devices.punched[std::mem::replace(&mut self.torn, devices.punched.len())..].into())
                }
            }
            if stop == Stop::NoTape {
                return Ok(());
            }
        }
    }
}

/// All of an outcome but its values.
pub(super) fn outcome(stop: Option<Stop>, state: &State, devices: &Devices) -> Outcome {
    Outcome {
        machine_seconds: Some((state.time * WORD_NANOSECONDS) as f64 / 1e9),
        punched: frames::text(&devices.punched),
        waits_for: Some(if stop == Some(Stop::NoKeys) { "more keys" } else { "more tape" }.into()),
        ..Outcome::new(stop.map_or(Ending::StepLimit, Stop::ending), state.commands)
    }
}

/// The registers that are no lines, under the names that test vectors use.
pub fn registers(state: &State) -> [(&'static str, u64); 8] {
    [
        ("line", state.command_line as u64),
        ("n", state.next),
        ("l", state.time % TURN),
        ("mark", state.mark),
        ("ip", state.ip.into()),
        ("overflow", state.overflow.into()),
        ("test", state.test.into()),
        ("from_ar", state.from_ar.into()),
    ]
}

impl Machine for G15 {
    fn name(&self) -> &'static str {
        "g15"
    }

    fn translates(&self, extension: &str) -> bool {
        extension == "g15"
    }

    fn translate(&self, source: &Source) -> Result<Compiled, Error> {
        let image = Image::read(source.text()).map_err(|fault| source.refuse(fault))?;
        let (listing, code_words) =
            (image.text(|word| format!("{word:>8}  {}", disassembled(word))), image.words.len());
        let (image, asm) = (image.text(|word| format!("{word:>8}")), image.text(disassembled));
        Ok(Compiled { image, asm, listing, tape: None, cards: None, deck: None, map: None, code_words })
    }

    fn emulate(&self, job: &Job, page: &mut dyn Write) -> Result<Outcome, Error> {
        super::no_704_equipment(&job.options, job.load_tape || !job.cards.is_empty())?;
        let (mut acts, mut tapes) = (Vec::new(), Vec::new());
        for (unit, source) in &job.tapes {
            match unit.as_deref() {
                None => tapes.push(source),
                Some("keyboard") => acts.extend(keys::read(source.text()).map_err(|fault| source.refuse(fault))?),
                Some(unit) => return Err(Error::Usage(format!("the G-15 has one reader, and no unit `{unit}`"))),
            }
        }
        let image = job
            .image
            .as_ref()
            .map(|source| Image::read(source.text()).map_err(|fault| source.refuse(fault)))
            .transpose()?;
        if image.is_none() && (tapes.is_empty() || job.start.is_some()) {
            return Err(Error::Usage(
                "give the G-15 a tape to start from with --tape, or else --image, with or without --start".into(),
            ));
        }
        let mut state = image.as_ref().map_or_else(State::cleared, Image::loaded);
        if let Some(start) = &job.start {
            let (line, word) = assembly::start(start)
                .ok_or_else(|| Error::Usage("--start takes LINE.WORD, in line 0 to 5, 19 or 23".into()))?;
            (state.command_line, state.next) = (line, word as u64);
        }

        let mut page = Page::new(page);
        let mut devices = Devices::new(&mut page);
        let mut operator = Operator::new(&job.options, acts, &tapes, &mut devices)?;
        let mut begin = || {
            if job.number_track {
                devices.command(&mut state, READ);
                devices.finish(&mut state)?;
                state.lines[NUMBER_TRACK] = state.lines[19];
            }
            if image.is_none() { Operator::load(&mut state, &mut devices) } else { Ok(()) }
        };
        let stop = begin().err().or_else(|| operator.operate(&mut state, &mut devices));

        let pair = |line: usize| format!("{} {}", state.lines[line][1], state.lines[line][0]);
        let words = [("ar", state.lines[AR][0].to_string()), ("mq", pair(MQ)), ("id", pair(ID)), ("pn", pair(PN))];
        let numbers = registers(&state)
            .into_iter()
            .chain([("bells", devices.bells)])
            .map(|(name, value)| (name, value.to_string()));
        let outcome = Outcome {
            values: numbers.chain(words).map(|(name, value)| (name.into(), value)).collect(),
            ..outcome(stop, &state, &devices)
        };
        page.finish()?;
        Ok(outcome)
    }

    fn generator(&self) -> (Generator, bool) {
        (generate::g15, false)
    }

    fn step(&self, before: &Snapshot, engine: Engine) -> Result<Stepped, String> {
        let mut state = State::cleared();
        for (name, &value) in &before.registers {
            match (name.as_str(), value) {
                ("line", _) if COMMAND_LINES.contains(&(value as usize)) => state.command_line = value as usize,
                ("n", 0..108) => state.next = value as u64,
                ("l", 0..108) => state.time = value as u64,
                ("mark", 0..108) => state.mark = value as u64,
                ("ip", 0 | 1) => state.ip = value == 1,
                ("overflow", 0 | 1) => state.overflow = value == 1,
                ("test", 0 | 1) => state.test = value == 1,
                ("from_ar", 0 | 1) => state.from_ar = value == 1,
                _ => return Err(format!("this machine has no {name} that can be {value}")),
            }
        }
        // An address is a thousand times the line, plus the word.
        for (&at, &value) in &before.memory {
            let (line, place) = (at as usize / 1000, at as usize % 1000);
            let word = u32::try_from(value).ok().filter(|&bits| bits < WORD && place < length(line));
            state.lines[line.min(NUMBER_TRACK)][place % TURN as usize] =
                Word(word.ok_or(format!("this machine has no word {at} that can be {value}"))?);
        }

        let mut paper = io::sink();
        let stop = run(engine, &mut state, &mut Devices::new(&mut Page::new(&mut paper)), 1);
        let line = |line: &[Word]| {
            line.iter().map(|word| word.0.into()).chain(std::iter::repeat(0)).take(1000).collect::<Vec<_>>()
        };
        Ok(Stepped {
            registers: registers(&state).into_iter().map(|(name, value)| (name.into(), value as i64)).collect(),
            memory: state.lines.iter().flat_map(|words| line(words)).collect(),
            stop: stop.map(|stop| stop.name().into()),
        })
    }
}
