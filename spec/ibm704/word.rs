//! IBM-1.1 to IBM-1.3: words, the accumulator, and all else that the machine holds.

use std::fmt;

/// One more than the largest magnitude of a word. It is also the weight of the accumulator's P bit.
pub const MAGNITUDE: u64 = 1 << 35;
/// The sizes that core came in.
pub const CORES: [usize; 3] = [4096, 8192, 32768];

/// 36 bits: S, and 1 to 35.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Word(pub u64);

impl Word {
    pub const fn signed(negative: bool, magnitude: u64) -> Word {
        Word(if negative { MAGNITUDE + magnitude } else { magnitude })
    }

    pub const fn is_negative(self) -> bool {
        self.0 >= MAGNITUDE
    }

    pub const fn magnitude(self) -> u64 {
        self.0 % MAGNITUDE
    }

    /// The bits from `first` to `last`, with S as bit 0.
    pub const fn field(self, first: u32, last: u32) -> u64 {
        (self.0 >> (35 - last)) % (1 << (last - first + 1))
    }

    pub const fn with_field(self, first: u32, last: u32, value: u64) -> Word {
        Word(self.0 - (self.field(first, last) << (35 - last)) + (value << (35 - last)))
    }

    pub const fn decrement(self) -> u64 {
        self.field(3, 17)
    }

    pub const fn tag(self) -> u64 {
        self.field(18, 20)
    }

    pub const fn address(self) -> u64 {
        self.field(21, 35)
    }

    /// IBM-3.4: the sum without signs, with a carry out of the top added in at the bottom.
    pub const fn carried_sum(self, other: Word) -> Word {
        let sum = self.0 + other.0;
        Word(sum % (2 * MAGNITUDE) + sum / (2 * MAGNITUDE))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:012o}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A sign, and a magnitude of 37 bits: Q, P, and 1 to 35.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accumulator {
    pub negative: bool,
    pub magnitude: u64,
}

impl Accumulator {
    pub const fn of(word: Word) -> Accumulator {
        Accumulator { negative: word.is_negative(), magnitude: word.magnitude() }
    }

    /// S and 1 to 35, as STO stores them.
    pub const fn word(self) -> Word {
        Word::signed(self.negative, self.magnitude % MAGNITUDE)
    }

    pub const fn negated(self) -> Accumulator {
        Accumulator { negative: !self.negative, ..self }
    }

    /// P and 1 to 35, as a word.
    pub const fn logical(self) -> Word {
        Word(self.magnitude % (2 * MAGNITUDE))
    }

    /// All 38 bits, with S first.
    pub const fn bits(self) -> u64 {
        self.magnitude + if self.negative { 4 * MAGNITUDE } else { 0 }
    }
}

/// Everything that an instruction can change or consult, devices apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// The instruction counter.
    pub ic: u64,
    pub ac: Accumulator,
    pub mq: Word,
    /// The index registers 1, 2 and 4.
    pub index: [u64; 3],
    pub ac_overflow: bool,
    pub mq_overflow: bool,
    pub divide_check: bool,
    pub trapping: bool,
    /// The sense lights and switches, with number 1 in the lowest bit.
    pub lights: u8,
    pub switches: u8,
    /// One of [`CORES`] words.
    pub memory: Vec<Word>,
    /// Instructions begun, and their cycles without any wait for a device.
    pub instructions: u64,
    pub cycles: u64,
}

impl State {
    /// Stores words as a loader would, and goes to `start`.
    pub fn load(&mut self, words: impl IntoIterator<Item = (u64, Word)>, start: u64) {
        let size = self.memory.len();
        words.into_iter().for_each(|(address, word)| self.memory[address as usize % size] = word);
        self.ic = start % size as u64;
    }

    /// The machine after CLEAR.
    pub fn cleared(words: usize) -> State {
        let (ac, mq, index) = Default::default();
        let [ac_overflow, mq_overflow, divide_check, trapping] = [false; 4];
        let memory = vec![Word(0); words];
        State {
            ic: 0,
            ac,
            mq,
            index,
            ac_overflow,
            mq_overflow,
            divide_check,
            trapping,
            lights: 0,
            switches: 0,
            memory,
            instructions: 0,
            cycles: 0,
        }
    }
}
