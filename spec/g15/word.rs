//! G15-1.1 to G15-2.1: words, commands, and all that the machine holds.

use super::frames::DIGITS;
use std::fmt;

/// One more than the largest word.
pub const WORD: u32 = 1 << 29;
/// One more than the largest magnitude.
pub const MAGNITUDE: u32 = 1 << 28;
/// The word times of one revolution.
pub const TURN: u64 = 108;
pub const WORD_NANOSECONDS: u64 = 269_000;

// The lines that have names.
pub const MQ: usize = 24;
pub const ID: usize = 25;
pub const PN: usize = 26;
pub const AR: usize = 28;
/// No source has this number for it.
pub const NUMBER_TRACK: usize = 29;
pub const COMMAND_LINES: [usize; 8] = [0, 1, 2, 3, 4, 5, 19, 23];

/// Its sign is bit 0, below its magnitude.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Word(pub u32);

impl Word {
    pub const fn signed(negative: bool, magnitude: u32) -> Word {
        Word(2 * magnitude + negative as u32)
    }

    pub const fn is_negative(self) -> bool {
        self.0 % 2 == 1
    }

    pub const fn magnitude(self) -> u32 {
        self.0 / 2
    }

    /// From a sign or none, and up to seven digits.
    pub fn read(text: &str) -> Option<Word> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let value = |sum: u32, digit: char| Some(16 * sum + DIGITS.find(digit.to_ascii_lowercase())? as u32);
        (1..=7)
            .contains(&digits.len())
            .then(|| Some(Word::signed(text.starts_with('-'), digits.chars().try_fold(0, value)?)))?
    }
}

/// So many of a number's last digits, in the G-15's hexadecimal.
pub fn hexadecimal(number: u128, digits: u32) -> String {
    (0..digits).rev().map(|place| char::from(DIGITS.as_bytes()[(number >> (4 * place)) as usize % 16])).collect()
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{}{}", if self.is_negative() { "-" } else { "" }, hexadecimal(self.magnitude().into(), 7)))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// G15-2.1
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Command {
    pub deferred: bool,
    pub t: u64,
    pub breakpoint: bool,
    pub n: u64,
    pub characteristic: u32,
    pub source: usize,
    pub destination: usize,
    pub double: bool,
}

impl Command {
    pub fn of(Word(bits): Word) -> Command {
        let field = |lowest: u32, count: u32| (bits >> lowest) % (1 << count);
        Command {
            deferred: field(28, 1) == 1,
            t: field(21, 7).into(),
            breakpoint: field(20, 1) == 1,
            n: field(13, 7).into(),
            characteristic: field(11, 2),
            source: field(6, 5) as usize,
            destination: field(1, 5) as usize,
            double: field(0, 1) == 1,
        }
    }

    pub fn word(self) -> Word {
        let [deferred, breakpoint, double] = [self.deferred, self.breakpoint, self.double].map(u32::from);
        let [t, n, source, destination] = [self.t as u32, self.n as u32, self.source as u32, self.destination as u32];
        Word(
            deferred << 28
                | t << 21
                | breakpoint << 20
                | n << 13
                | self.characteristic << 11
                | source << 6
                | destination << 1
                | double,
        )
    }

    /// G15-5.1: its T is a count of word times.
    pub fn is_counted(self) -> bool {
        self.destination == 31 && (24..=27).contains(&self.source)
    }
}

/// G15-1.2: how many words a line has.
pub const fn length(line: usize) -> usize {
    match line {
        0..20 | NUMBER_TRACK => TURN as usize,
        20..24 => 4,
        MQ | ID | PN => 2,
        AR => 1,
        _ => 0,
    }
}

/// Everything that a command can change or consult, devices apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// Of each, only the first [`length`] words are used.
    pub lines: Box<[[Word; TURN as usize]; 30]>,
    /// The sign that goes with MQ, ID and PN.
    pub ip: bool,
    pub overflow: bool,
    /// A test has been met, so the next command is one word later.
    pub test: bool,
    pub from_ar: bool,
    pub command_line: usize,
    /// The word time of the next command.
    pub next: u64,
    pub mark: u64,
    /// Word times since the start.
    pub time: u64,
    /// When a device next acts. It is `None` while input and output are ready.
    pub due: Option<u64>,
    pub commands: u64,
}

impl State {
    pub fn cleared() -> State {
        let (lines, [ip, overflow, test, from_ar]) = (Box::new([[Word(0); TURN as usize]; 30]), [false; 4]);
        State { lines, ip, overflow, test, from_ar, command_line: 0, next: 0, mark: 0, time: 0, due: None, commands: 0 }
    }

    /// The word of a line that is passing the heads.
    pub fn passing(&mut self, line: usize) -> &mut Word {
        &mut self.lines[line][self.time as usize % length(line)]
    }
}
