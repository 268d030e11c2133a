//! Makes well-formed programs out of any bytes. The tests and `fuzz/` both use this.

// Each fuzz target uses one language.
#![allow(dead_code)]

pub mod abc;
pub mod act3;
pub mod intercom;
pub mod laning_zierler;
pub mod neliac;
pub mod shrink;

use arbitrary::{Result, Unstructured};
use incunabula::{Error, Language, Options, Program, Source, Verdict};

pub type Generator = fn(&[u8]) -> (String, Options);

pub const GENERATORS: [(Language, Generator); 5] = [
    (Language::LaningZierler, laning_zierler::program),
    (Language::Act3, act3::program),
    (Language::Abc, abc::program),
    (Language::Neliac, neliac::program),
    (Language::Intercom, intercom::cards),
];

/// What the engines say of a program, with and without optimising. `None` if it is refused.
pub fn verdicts(language: Language, text: &str, mut options: Options, max_steps: u64) -> Option<[Verdict; 2]> {
    options.max_steps = Some(max_steps);
    let program = match Program::read(language, vec![Source::new("generated", text)], &options) {
        Err(Error::Refused(_)) => return None,
        other => other.expect("a source was given"),
    };
    let verdicts = [true, false].map(|optimise| {
        options.optimise = optimise;
        match program.verify(&options) {
            Err(Error::Refused(faults)) if faults[0].clause.is_some() => None,
            other => Some(other.unwrap_or_else(|error| Verdict::Differ(error.to_string()))),
        }
    });
    let [optimised, plain] = verdicts;
    Some([optimised?, plain?])
}

/// The choices that a generator makes.
struct Dice<'a> {
    bytes: Unstructured<'a>,
    /// Whether to court alarms.
    wild: bool,
}

impl<'a> Dice<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let mut dice = Dice { bytes: Unstructured::new(bytes), wild: false };
        dice.wild = dice.once_in(7).unwrap_or(false);
        dice
    }

    fn below(&mut self, limit: u32) -> Result<u32> {
        self.bytes.int_in_range(0..=limit - 1)
    }

    fn pick(&mut self, choices: &[&'static str]) -> Result<&'static str> {
        self.bytes.choose(choices).copied()
    }

    /// Never, once the bytes have run out.
    fn once_in(&mut self, times: u32) -> Result<bool> {
        Ok(self.below(times)? == times - 1)
    }

    fn risk(&mut self, times: u32) -> Result<bool> {
        Ok(self.wild && self.once_in(times)?)
    }
}
