//! What several test programs share.

// Each test program uses a different part.
#![allow(dead_code)]

pub mod devices;
pub mod grammar;
pub mod routines;

use incunabula::{Engine, Error, Language, Options, Outcome, Program, Source};
use quickcheck::{Arbitrary, Gen};

pub const ENGINES: [(&str, Engine); 2] = [("spec", Engine::Spec), ("machine", Engine::Machine)];

pub fn options(engine: Engine) -> Options {
    let mut options = Options::default();
    options.engine = engine;
    options
}

pub fn read(text: &str) -> Result<Program, Error> {
    Program::read(Language::LaningZierler, vec![Source::new("test.lz", text)], &Options::default())
}

pub fn read_act3(text: &str) -> Result<Program, Error> {
    Program::read(Language::Act3, vec![Source::new("test.act", text)], &Options::default())
}

pub fn read_neliac(text: &str) -> Program {
    Program::read(Language::Neliac, vec![Source::new("test.nel", text)], &Options::default()).unwrap()
}

pub fn read_intercom(name: &str, text: &str) -> Program {
    Program::read(Language::Intercom, vec![Source::new(name, text)], &Options::default()).unwrap()
}

pub fn run(program: &Program, options: &Options) -> (String, Outcome) {
    let mut page = Vec::new();
    let outcome = program.run(options, &mut page).unwrap();
    (String::from_utf8(page).unwrap(), outcome)
}

/// Each `name=number` of a page.
pub fn items(page: &str) -> Vec<(&str, &str)> {
    page.split_whitespace().filter_map(|item| item.split_once('=')).collect()
}

/// The value of a number as PRINT types it.
pub fn printed(number: &str) -> f64 {
    format!("{}e{}", &number[..10], &number[10..]).parse().unwrap()
}

/// So many generated inputs, or `INCUNABULA_SCALE` times as many.
pub fn scaled(count: u64) -> u64 {
    count
        * std::env::var("INCUNABULA_SCALE")
            .map_or(1, |scale| scale.parse().expect("INCUNABULA_SCALE is a whole number"))
}

/// Seeded choices, so that a failure comes back every time.
pub struct Random(Gen);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(Gen::from_size_and_seed(100, seed))
    }

    /// Even over `0..limit`. quickcheck favours a number type's edge values, so the bits are drawn singly.
    pub fn below(&mut self, limit: u64) -> u64 {
        (0..(limit.ilog2() + 8).min(64)).fold(0, |bits, _| bits << 1 | u64::from(bool::arbitrary(&mut self.0))) % limit
    }

    pub fn within(&mut self, low: i32, high: i32) -> i32 {
        low + self.below((high - low + 1) as u64) as i32
    }

    pub fn flip(&mut self) -> bool {
        bool::arbitrary(&mut self.0)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.0.choose(choices).unwrap()
    }

    /// So many bits, often in the long runs of ones or zeros that make carries.
    pub fn bits(&mut self, width: u32) -> u64 {
        let (bits, run) = (self.below(1 << width), (1 << self.below(u64::from(width) + 1)) - 1);
        let others = !run & ((1 << width) - 1);
        self.pick(&[bits, bits, bits, bits | run, bits & !run, bits | others, bits & run, run])
    }

    /// A text with one character dropped, added or changed, or with its end cut off.
    pub fn damaged(&mut self, text: &str, marks: &[char]) -> String {
        let mut text: Vec<char> = text.chars().collect();
        let at = self.below(text.len() as u64) as usize;
        match self.below(4) {
            0 => _ = text.remove(at),
            1 => text.insert(at, self.pick(marks)),
            2 => text[at] = self.pick(marks),
            _ => text.truncate(at),
        }
        String::from_iter(text)
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.below(256) as u8).collect()
    }
}

/// An ABC program, from statements with semicolons between them. `F:` starts a location, and `|` a layout's first card.
pub fn read_abc(statements: &str) -> Program {
    let card =
        |statement: &str| match (statement.strip_prefix('|'), statement.split_once(':').unwrap_or(("", statement))) {
            (Some(layout), _) => format!("{layout}\n\n"),
            (_, (location, statement)) => format!("{location:6} ABC {statement}\n"),
        };
    let text: String = statements.split(';').map(card).collect();
    let source = Source::new("test.abc", &(text + "       ABC COMPILE\n       END\n"));
    Program::read(Language::Abc, vec![source], &Options::default()).unwrap()
}

impl Random {
    /// A 704 word of any kind, and most often a normal floating number of a moderate size.
    pub fn floating(&mut self) -> u64 {
        let characteristics = [self.below(256), 120 + self.below(18), 126 + self.below(8), 128 + self.below(34)];
        let fractions =
            [self.bits(26) | 1 << 26, self.below(1 << 26) | 1 << 26, (self.below(32) + 32) << 21, self.bits(27)];
        let word = self.pick(&characteristics) << 27 | self.pick(&fractions);
        self.below(2) << 35 | if self.below(60) == 0 { 0 } else { word }
    }
}
