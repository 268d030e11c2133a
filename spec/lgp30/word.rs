//! LGP-1.1 to LGP-1.3: words, the drum that holds them, and the console.

use std::fmt;

pub const WORDS: usize = 4096;
/// Sectors on a track, and word times in a revolution.
pub const SECTORS: u64 = 64;

/// 32 bits, of which the last is the spacer.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(pub u32);

impl Word {
    pub const ZERO: Word = Word(0);

    /// The low 32 bits of a number of units of 2⁻³¹.
    pub const fn wrapping(value: i64) -> Word {
        Word(value as u32)
    }

    /// In units of 2⁻³¹.
    pub const fn value(self) -> i64 {
        self.0 as i32 as i64
    }

    pub const fn is_negative(self) -> bool {
        self.value() < 0
    }

    /// As the drum keeps it.
    pub const fn without_spacer(self) -> Word {
        Word(self.0 & !1)
    }

    /// Bits 18 to 29.
    pub const fn address(self) -> Address {
        Address::wrapping(self.0 as i64 / 4)
    }

    pub const fn with_address(self, address: Address) -> Word {
        Word(self.0 & !0x3ffc | (address.0 as u32) << 2)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:08x}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A track and a sector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(u16);

impl Address {
    pub const fn wrapping(number: i64) -> Address {
        Address(number.rem_euclid(WORDS as i64) as u16)
    }

    pub fn new(number: i64) -> Option<Address> {
        (0..WORDS as i64).contains(&number).then(|| Address::wrapping(number))
    }

    /// Up to four decimal digits: the track, then the sector.
    pub fn read(text: &str) -> Option<Address> {
        let number: i64 =
            text.parse().ok().filter(|_| text.len() <= 4 && text.bytes().all(|byte| byte.is_ascii_digit()))?;
        Address::new(number / 100 * 64 + number % 100).filter(|_| number % 100 < 64)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub const fn plus(self, count: i64) -> Address {
        Address::wrapping(self.0 as i64 + count)
    }

    pub const fn track(self) -> u8 {
        (self.0 / 64) as u8
    }

    /// LGP-4.1: the word time, within each revolution, in which it passes the heads.
    pub const fn position(self) -> u64 {
        9 * self.0 as u64 % SECTORS
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:02}{:02}", self.0 / 64, self.0 % 64)
    }
}

/// The console's switches, and which logic board is fitted.
///
/// ```
/// let mut options = incunabula::Options::default();
/// options.console.breakpoints = 8 + 32;
/// assert_ne!(options.console, incunabula::Console::default());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Console {
    /// The sum of those of the breakpoint switches 4, 8, 16 and 32 that are down.
    pub breakpoints: u8,
    /// The transfer control switch is down.
    pub transfer_control: bool,
    /// Input takes six bits of each character, and not four.
    pub six_bit: bool,
    /// The board that is modified for overflow and breakpoint tests, and not the standard one.
    pub modified_board: bool,
}

/// Everything that an order can change or consult, devices apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub counter: Address,
    pub accumulator: Word,
    pub memory: Box<[Word; WORDS]>,
    pub console: Console,
    /// The modified board's overflow indicator.
    pub overflow: bool,
    /// When the character last sent will have been typed, until a Z has waited for that.
    pub typing_until: Option<u64>,
    /// Orders begun.
    pub orders: u64,
    /// Word times gone by.
    pub time: u64,
}

impl Default for State {
    fn default() -> State {
        let (counter, accumulator, console) = Default::default();
        let memory = Box::new([Word::ZERO; WORDS]);
        State { counter, accumulator, memory, console, overflow: false, typing_until: None, orders: 0, time: 0 }
    }
}
