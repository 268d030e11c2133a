//! Whirlwind, and its period software.

use crate::support::ENGINES;
use crate::support::routines::Routines;
use crate::{TRANSLATOR, records, text};
use incunabula::Engine;
use incunabula::machine::whirlwind::{devices::Devices, loaded};
use incunabula::media::whirlwind::{Image, octal, read_tape};
use incunabula::registry::whirlwind::{Whirlwind, run};
use incunabula::spec::laning_zierler::alarm::Alarm;
use incunabula::spec::laning_zierler::arithmetic::{Accumulator, load};
use incunabula::spec::run::Page;
use incunabula::spec::whirlwind::in_out::{InOut, Stop};
use incunabula::spec::whirlwind::number::Number;
use incunabula::spec::whirlwind::word::{Address, Word};
use serde_json::{Value, json};

pub fn both_emulators_pass_the_vectors() {
    crate::passes_its_vectors(&Whirlwind);
}

fn word(value: &Value) -> Word {
    Word(octal(value.as_str().unwrap()).unwrap())
}

fn accumulator(words: &Value) -> Accumulator {
    let [major, minor, exponent] = [0, 1, 2].map(|n| word(&words[n]));
    let magnitude = i64::from(major.magnitude()) << 15 | i64::from(minor.magnitude());
    Accumulator { negative: major.is_negative(), magnitude, exponent: exponent.value() }
}

/// The specification's arithmetic, and the run-time library's. The two forms of a zero exponent count as one.
pub fn both_arithmetics_pass_the_vectors_of_pa_2_2() {
    let mut routines = Routines::new();
    let words = |words: &Value| [0, 1].map(|n| word(&words[n]));
    for vector in records("whirlwind/float-vectors.jsonl") {
        let (before, operand) = (accumulator(&vector["mra"]), words(&vector["mem"]));
        let (op, x) = (vector["op"].as_str().unwrap(), Number::from_words(operand));
        let expected = match vector["alarm"].as_str() {
            Some(name) => Err(*Alarm::ALL.iter().find(|alarm| alarm.cause().name == name).unwrap()),
            None => Ok((accumulator(&vector["mra_after"]), Number::from_words(words(&vector["mem_after"])))),
        };
        // The language has no use for `ex`, nor for what `ts` leaves in the accumulator. Both are a store and a load.
        let stored = |number| (load(if op == "ts" { number } else { x }), number);
        let (defined, compiled) = match op {
            "ts" | "ex" => {
                (before.store().map(stored), routines.call("ts", before, operand).map(|after| stored(after.1)))
            }
            _ => {
                let after = match op {
                    "ca" => Ok(load(x)),
                    "cs" => Ok(load(x.negated())),
                    "cm" => Ok(load(x.absolute())),
                    "ad" => Ok(before.plus(x)),
                    "su" => Ok(before.minus(x)),
                    "mr" => Ok(before.times(x)),
                    _ => before.over(x),
                };
                (after.map(|after| (after, x)), routines.call(op, before, operand))
            }
        };
        assert_eq!(defined, expected, "the specification, on {vector}");
        assert_eq!(compiled, expected, "the library, on {vector}");
    }
}

/// Notes each code that is sent to a printer.
struct Tap<'a, 'p> {
    devices: Devices<'a, 'p>,
    printing: bool,
    codes: Vec<String>,
}

impl InOut for Tap<'_, '_> {
    fn select(&mut self, device: Address, ac: Word) -> Result<(), Stop> {
        self.printing = (0o224..=0o237).contains(&device.get());
        self.devices.select(device, ac)
    }

    fn read(&mut self) -> Result<Word, Stop> {
        self.devices.read()
    }

    fn record(&mut self, word: Word) -> Result<(), Stop> {
        self.codes.extend(self.printing.then(|| format!("{:02o}", word.0 >> 10)));
        self.devices.record(word)
    }
}

/// Runs an image, and compares every field of `record` but those that say what was run.
fn ends_as_recorded(name: &str, engine: Engine, image: &Image, start: &str, tape: &str, record: &Value) {
    let (mut state, mut paper) = (loaded(image), Vec::new());
    state.pc = Address::wrapping(octal(start).unwrap());
    let mut page = Page::new(&mut paper);
    let devices = Devices::new(&mut page, image, [read_tape(tape).unwrap(), Vec::new()]);
    let mut tap = Tap { devices, printing: false, codes: Vec::new() };
    let limit = if record["stop"] == "limit" { record["orders"].as_u64().unwrap() } else { 1_000_000 };
    let pause = run(engine, &mut state, &mut tap, limit);

    let codes = tap.codes.join(" ");
    let ours = json!({
        "stop": pause.stop.map_or("limit", Stop::name), "at": pause.at.to_string(), "orders": state.orders,
        "pc": state.pc.to_string(), "ac": state.ac.to_string(), "br": state.br.to_string(), "ar": state.ar.to_string(),
        "sam": state.sam, "memory_sum": state.memory[0o40..].iter().map(|word| u64::from(word.0)).sum::<u64>(),
        "codes": codes, "text": String::from_utf8(paper).unwrap(),
    });
    for (field, recorded) in record.as_object().unwrap() {
        if !["name", "source", "start"].contains(&field.as_str()) {
            assert_eq!(&ours[field], recorded, "{field} of {name} on {engine:?}");
        }
    }
}

pub fn recovered_tapes_end_as_recorded() {
    for record in records("whirlwind/tapes/results.jsonl") {
        let name = record["name"].as_str().unwrap();
        let image = Image::read(&text(&format!("whirlwind/tapes/{name}.oct"))).unwrap();
        for (_, engine) in ENGINES {
            ends_as_recorded(name, engine, &image, record["start"].as_str().unwrap(), "", &record);
        }
    }
}

pub fn the_restored_translator_types_the_recorded_text() {
    let image = Image::read(&std::fs::read_to_string(std::env::var_os(TRANSLATOR).unwrap()).unwrap()).unwrap();
    for record in records("whirlwind/original-runs/results.jsonl") {
        let name = record["name"].as_str().unwrap();
        let tape = text(&format!("whirlwind/original-runs/{name}.tape"));
        for (_, engine) in ENGINES {
            ends_as_recorded(name, engine, &image, "1002", &tape, &record["restored"]);
        }
    }
}
