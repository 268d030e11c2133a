//! A case of a machine.

use crate::support::ENGINES;
use crate::{expect, set_console, stop};
use incunabula::machine::{g15, ibm704, lgp30, whirlwind};
use incunabula::spec::lgp30::word::Address;
use incunabula::spec::run::{Ending, Page};
use incunabula::spec::{ibm704::word::State, sap};
use incunabula::{Engine, Options, Source, media, registry};
use libtest_mimic::{Failed, Trial};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub clauses: Vec<String>,
    source: String,
    /// For Whirlwind's readers A and B, the LGP-30's Flexowriter and photoelectric reader, or the 704's card reader and tape 1,
    /// or the G-15's reader and keys.
    #[serde(default)]
    tapes: [String; 2],
    #[serde(default)]
    console: Vec<String>,
    #[serde(default)]
    page: String,
    punched: Option<String>,
    #[serde(default = "stop")]
    ending: String,
    cause: Option<String>,
    /// Registers, and words by their labels or addresses.
    #[serde(default)]
    values: BTreeMap<String, String>,
    /// In microseconds on Whirlwind and the 704, and in word times on the LGP-30 and the G-15.
    time: Option<f64>,
}

/// The ending, the punched tape, the time, and the values that the case names.
type Observed = (Ending, String, f64, BTreeMap<String, String>);

const LIMIT: u64 = 10_000;

impl Case {
    pub fn trials(&self, name: &str, machine: &'static str) -> [Trial; 2] {
        ENGINES.map(|(engine_name, engine)| {
            let case = self.clone();
            Trial::test(format!("{name}::{engine_name}"), move || case.check(machine, engine))
        })
    }

    fn check(&self, machine: &str, engine: Engine) -> Result<(), Failed> {
        let mut paper = Vec::new();
        let run = match machine {
            "lgp30" => Case::on_lgp30,
            "g15" => Case::on_g15,
            "ibm704" => Case::on_ibm704,
            _ => Case::on_whirlwind,
        };
        let (ending, punched, time, values) = run(self, engine, &mut Page::new(&mut paper));
        expect("ending", ending.name(), &self.ending)?;
        expect("cause", ending.cause().map(|cause| cause.name), self.cause.as_deref())?;
        expect("punched", self.punched.as_ref().map(|_| punched.trim()), self.punched.as_deref())?;
        expect("time", self.time.map(|_| time), self.time)?;
        expect("values", &values, &self.values)?;
        expect("page", &String::from_utf8(paper)?, &self.page)
    }

    fn values(&self, value: impl Fn(&str) -> String) -> BTreeMap<String, String> {
        self.values.keys().map(|name| (name.clone(), value(name))).collect()
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        set_console(&mut options, &self.console);
        options
    }

    /// The source is SAP cards without END, which start at 0; or nothing, for LOAD CARDS.
    fn on_ibm704(&self, engine: Engine, page: &mut Page) -> Observed {
        use ibm704::devices::{Devices, READER, Tape};
        let (text, options) = (format!("{}       END\n", self.source), self.options());
        let assembly = sap::read(&text, text.len()).unwrap().0.0.remove(0);
        let mut state = State { switches: options.switches, ..State::cleared(options.core.unwrap_or(32768)) };
        state.load(assembly.words.clone(), 0);
        let mut devices = Devices::new(page);
        devices.hopper.extend(media::ibm704::cards::read_text(&self.tapes[0]).unwrap());
        if !self.tapes[1].is_empty() {
            devices.tapes.insert(1, Tape::of(media::ibm704::tapes::read("", &[], &self.tapes[1]).unwrap()));
        }
        if self.source.is_empty() {
            registry::ibm704::load(&mut state, &mut devices, READER).unwrap();
        }
        let pause = registry::ibm704::run(engine, &mut state, &mut devices, LIMIT);
        devices.finish().unwrap();
        let values = self.values(|name| {
            match registry::ibm704::registers(&state).into_iter().find(|(register, _)| *register == name) {
                Some((_, value)) => format!("{value:o}"),
                None => {
                    format!("{:o}", state.memory[assembly.address(sap::symbols::Symbol::of(name)).unwrap() as usize].0)
                }
            }
        });
        (
            pause.ending(),
            media::ibm704::cards::write_text(&devices.stacker),
            (12 * state.cycles + devices.waited) as f64,
            values,
        )
    }

    /// The source is an image, or nothing, for the key `p`.
    fn on_g15(&self, engine: Engine, page: &mut Page) -> Observed {
        use incunabula::spec::g15::{frames, in_out::Stop, keys, word::State};
        use registry::g15::{Operator, registers};
        let mut options = self.options();
        (options.engine, options.max_steps) = (engine, Some(LIMIT));
        let mut devices = g15::devices::Devices::new(page);
        let (tape, acts) = (Source::new("tape", &self.tapes[0]), keys::read(&self.tapes[1]).unwrap());
        let mut operator = Operator::new(&options, acts, &[&tape], &mut devices).unwrap();
        let mut state = if self.source.is_empty() {
            State::cleared()
        } else {
            g15::assembly::Image::read(&self.source).unwrap().loaded()
        };
        if self.source.is_empty() {
            Operator::load(&mut state, &mut devices).unwrap();
        }
        let stop = operator.operate(&mut state, &mut devices);
        let values = self.values(|name| match g15::assembly::address(name) {
            Some((line, word)) => state.lines[line][word].to_string(),
            None => registers(&state)
                .into_iter()
                .chain([("bells", devices.bells)])
                .find(|it| it.0 == name)
                .unwrap()
                .1
                .to_string(),
        });
        (stop.map_or(Ending::StepLimit, Stop::ending), frames::text(&devices.punched), state.time as f64, values)
    }

    fn on_whirlwind(&self, engine: Engine, page: &mut Page) -> Observed {
        let assembly = whirlwind::assembler::assemble(&self.source).unwrap();
        let mut state = whirlwind::loaded(&assembly.image);
        let tapes = self.tapes.each_ref().map(|tape| media::whirlwind::read_tape(tape).unwrap());
        let mut devices = whirlwind::devices::Devices::new(page, &assembly.image, tapes);
        let pause = registry::whirlwind::run(engine, &mut state, &mut devices, LIMIT);
        let values = self.values(|name| match name {
            "pc" => state.pc.to_string(),
            "ac" => state.ac.to_string(),
            "br" => state.br.to_string(),
            "ar" => state.ar.to_string(),
            "sam" => state.sam.to_string(),
            label => state.memory[assembly.symbols[label] as usize].to_string(),
        });
        let ending = pause.stop.map_or(Ending::StepLimit, |stop| stop.ending(pause.at));
        (ending, media::whirlwind::write_tape(&devices.punched), (state.time + devices.waited) as f64 / 10.0, values)
    }

    /// The source is assembly, which starts at 0300; or a tape for routine 10.4; or nothing, for a bootstrap.
    fn on_lgp30(&self, engine: Engine, page: &mut Page) -> Observed {
        use lgp30::devices::{Devices, Reader};
        let (image, symbols) = match self.source.contains('\'') {
            true => (media::lgp30::Image::read(&self.source).unwrap(), Default::default()),
            false => lgp30::assembler::assemble(&format!(".start 0300\n{}", self.source))
                .map(|it| (it.image, it.symbols))
                .unwrap(),
        };
        let mut state = lgp30::loaded(&image, self.options().console);
        let frames = self.tapes.iter().zip([Reader::Flexowriter, Reader::Photoelectric]);
        let frames = frames.flat_map(|(tape, reader)| {
            media::lgp30::punch_text(tape).unwrap().into_iter().map(move |(code, _)| (code, reader))
        });
        let mut devices = Devices::new(page, frames.collect());
        (devices.echo, devices.punched) = (!self.page.is_empty(), Some(Vec::new()));
        if self.source.is_empty() {
            registry::lgp30::bootstrap(&mut state, &mut devices).unwrap();
        }
        let pause = registry::lgp30::run(engine, &mut state, &mut devices, LIMIT);
        devices.typewriter.settle().unwrap();
        let values = self.values(|name| match name {
            "a" => state.accumulator.to_string(),
            "c" => state.counter.to_string(),
            label => {
                state.memory[Address::read(label).map_or_else(|| symbols[label] as usize, Address::index)].to_string()
            }
        });
        let ending = pause.stop.map_or(Ending::StepLimit, |stop| stop.ending(pause.at));
        (ending, media::lgp30::write_text(&devices.punched.unwrap()), state.time as f64, values)
    }
}
