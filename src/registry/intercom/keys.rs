//! The G-15's dialect: on the semantics, or on Bendix's own tape.

use crate::api::source::Tapes;
use crate::machine::g15::devices::Devices;
use crate::media::g15::read_tape;
use crate::registry::g15::{self, Operator};
use crate::registry::{Checked, no_704_equipment, no_lgp30_console};
use crate::spec::fault::Fault;
use crate::spec::g15::frames;
use crate::spec::g15::in_out::Stop;
use crate::spec::g15::word::{State, Word};
use crate::spec::intercom::keys::Line;
use crate::spec::intercom::semantics::g15::arithmetic::Number;
use crate::spec::intercom::semantics::g15::{ACCUMULATOR, CHANNELS, ERRORS, Orders, run};
use crate::spec::run::{Cause, Ending, Page};
use crate::{Compiled, Engine, Error, Options, Outcome, Source};
use std::collections::BTreeMap;

pub struct Keys(pub Vec<Line>);

impl Keys {
    /// Every word that is not blank or zero, and those that are asked for. A channel that has ever had a subroutine has none.
    fn values(&self, options: &Options, mut word: impl FnMut(u64) -> Option<Word>) -> BTreeMap<String, String> {
        let taken: Vec<usize> = self.0.iter().filter_map(|line| Some(line.entry.subroutine()?.1)).collect();
        let shown: Vec<String> = options.show.iter().filter_map(|name| self.variable(name)).collect();
        let addresses = CHANNELS
            .filter(|channel| !taken.contains(channel))
            .flat_map(|channel| 100 * channel as u64..100 * channel as u64 + 100);
        let value = |(name, address): (String, u64)| {
            let word = word(address).filter(|&word| {
                shown.contains(&name) || ![Word(0), Number::ZERO.word()].contains(&word) && address != ACCUMULATOR
            })?;
            Some((name, Number::of(word).exact()))
        };
        addresses
            .map(|address| (address.to_string(), address))
            .chain([("ACC".into(), ACCUMULATOR)])
            .filter_map(value)
            .collect()
    }

    fn on_tape(&self, tape: &Source, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        let (mut state, mut devices) = (State::cleared(), Devices::new(page));
        let tapes: Vec<_> = [tape].into_iter().chain(&options.input).collect();
        let mut operator =
            Operator::new(options, self.0.iter().map(|line| line.act.clone()).collect(), &tapes, &mut devices)?;
        let stop =
            Operator::load(&mut state, &mut devices).err().or_else(|| operator.operate(&mut state, &mut devices));
        let outcome = g15::outcome(stop, &state, &devices);
        let error = Cause { name: "error", clause: "INT-G.9", message: "Intercom has halted at an error".into() };
        Ok(Outcome {
            ending: if stop == Some(Stop::Halt) && ERRORS.iter().any(|error| devices.last_typed.ends_with(error)) {
                Ending::Alarm(error)
            } else {
                outcome.ending.clone()
            },
            values: self.values(options, |address| Some(state.lines[address as usize / 100][address as usize % 100])),
            is_original: true,
            ..outcome
        })
    }
}

impl Checked for Keys {
    fn variable(&self, text: &str) -> Option<String> {
        match text.trim().parse::<u64>() {
            Ok(address) if CHANNELS.contains(&(address as usize / 100)) => Some(address.to_string()),
            address => (address == Ok(ACCUMULATOR) || text.trim().eq_ignore_ascii_case("ACC")).then(|| "ACC".into()),
        }
    }

    fn compile(&self, _: &str, _: &Options) -> Result<Compiled, Fault> {
        Err(Fault::new("INT-R1", 0..0, "keys are typed to an interpreter, and are not compiled")
            .help("the 704's dialect, on cards, has a compiler"))
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        no_lgp30_console(options)?;
        no_704_equipment(&Options { tapes: options.tapes.clone().split_off(&2), ..options.clone() }, false)?;
        if let (Some(tape), Engine::Machine) = (options.tapes.get(&1), options.engine) {
            return self.on_tape(tape, options, page);
        }
        let mounted = options.input.iter().map(|source| read_tape(source.text()).map_err(|fault| source.refuse(fault)));
        let limit = options.spec_limit();
        let orders =
            Orders { tapes: mounted.collect::<Result<_, _>>()?, echo: options.echo, restarts: options.restarts, limit };
        let mut finish = run(&self.0, page, orders);
        let computer = &mut finish.computer;
        Ok(Outcome {
            values: self.values(options, |address| {
                if address == ACCUMULATOR { computer.accumulator } else { computer.word(address).copied() }
            }),
            alarm: finish.explanation.map(|fault| tapes.diagnostic(fault)),
            place: finish.location.map(|location| format!("location {location}")),
            punched: frames::text(&finish.punched),
            waits_for: Some("more keys, or more tape".into()),
            ..Outcome::new(finish.ending, finish.steps)
        })
    }

    fn is_compiled(&self) -> bool {
        false
    }

    fn instructions_for(&self, steps: u64) -> Option<u64> {
        Some(5_000_000 + 20_000 * steps)
    }

    fn lacks_machine(&self, options: &Options) -> Option<&'static str> {
        (!options.tapes.contains_key(&1))
            .then_some("keys are verified against Bendix's own tape of Intercom 500: give it with --tape FILE")
    }
}
