//! WW-1.1 and WW-1.2: words and the storage that holds them.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

/// Registers of storage.
pub const REGISTERS: usize = 2048;
/// Registers below this address are test storage.
pub const TEST_STORAGE: u16 = 0o40;
/// WW-R1: the registers of test storage that are flip-flops.
pub const FLIP_FLOPS: RangeInclusive<u16> = 2..=6;
/// Words on the auxiliary drum: 12 groups of 2,048.
pub const DRUM_WORDS: usize = 12 * 2048;
/// The largest magnitude of a word, in units of 2⁻¹⁵.
pub const LARGEST: i32 = 32767;

/// Sixteen bits: a ones'-complement number, or an order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Word(pub u16);

impl Word {
    pub const PLUS_ZERO: Word = Word(0);
    pub const MINUS_ZERO: Word = Word(0o177777);

    /// The word with this sign and magnitude. A zero keeps its sign.
    pub const fn signed(negative: bool, magnitude: u16) -> Word {
        Word(if negative { !magnitude } else { magnitude })
    }

    pub const fn is_negative(self) -> bool {
        self.0 > 0o77777
    }

    pub const fn magnitude(self) -> u16 {
        if self.is_negative() { !self.0 } else { self.0 }
    }

    /// The value in units of 2⁻¹⁵. Both zeros are 0.
    pub const fn value(self) -> i32 {
        if self.is_negative() { -(self.magnitude() as i32) } else { self.magnitude() as i32 }
    }

    pub const fn negated(self) -> Word {
        Word(!self.0)
    }

    pub const fn absolute(self) -> Word {
        Word(self.magnitude())
    }

    /// Bits 5 to 15.
    pub const fn address(self) -> Address {
        Address::wrapping(self.0)
    }

    /// This word with other bits 5 to 15.
    pub const fn with_address(self, address: Address) -> Word {
        Word(self.0 & 0o174000 | address.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:06o}", self.0)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// Eleven bits: the number of a register, a device or a shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(u16);

impl Address {
    pub const fn wrapping(bits: u16) -> Address {
        Address(bits % REGISTERS as u16)
    }

    pub fn new(number: i64) -> Option<Address> {
        u16::try_from(number).ok().filter(|&n| usize::from(n) < REGISTERS).map(Address)
    }

    pub const fn get(self) -> u16 {
        self.0
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub const fn plus(self, count: u16) -> Address {
        Address::wrapping(self.0.wrapping_add(count))
    }

    /// WW-1.2: a toggle switch ignores what is stored in it.
    pub fn is_switch(self) -> bool {
        self.0 < TEST_STORAGE && !FLIP_FLOPS.contains(&self.0)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:04o}", self.0)
    }
}

/// WW-1.3: everything that an order can change, devices apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub pc: Address,
    pub ac: Word,
    pub br: Word,
    pub ar: Word,
    /// The carry that `sa` saves: -1, 0 or 1.
    pub sam: i8,
    pub memory: Box<[Word; REGISTERS]>,
    /// WW-4.4: the two fields of core that `memory` shows.
    pub fields: [u16; 2],
    /// What the other fields hold, once they have been used.
    pub idle_fields: BTreeMap<u16, Vec<Word>>,
    /// Orders begun.
    pub orders: u64,
    /// Their time in tenths of a microsecond, without any wait for a device.
    pub time: u64,
}

impl Default for State {
    /// A cleared machine, with the switches of register 1 set to 1.
    fn default() -> State {
        let mut memory = Box::new([Word::PLUS_ZERO; REGISTERS]);
        memory[1] = Word(1);
        State {
            pc: Address::wrapping(TEST_STORAGE),
            ac: Word::PLUS_ZERO,
            br: Word::PLUS_ZERO,
            ar: Word::PLUS_ZERO,
            sam: 0,
            memory,
            fields: [0, 1],
            idle_fields: BTreeMap::new(),
            orders: 0,
            time: 0,
        }
    }
}

impl State {
    /// WW-4.4: makes `memory` show two different fields of the six. Test storage belongs to none.
    pub fn connect_fields(&mut self, fields: [u16; 2]) -> Option<()> {
        const FIELD: usize = REGISTERS / 2;
        if fields[0] == fields[1] || fields.iter().any(|&field| field > 5) {
            return None;
        }
        let hidden = [usize::from(TEST_STORAGE), 0];
        for (half, words) in self.memory.chunks(FIELD).enumerate() {
            let field = self.idle_fields.entry(self.fields[half]).or_insert(vec![Word::PLUS_ZERO; FIELD]);
            field[hidden[half]..].copy_from_slice(&words[hidden[half]..]);
        }
        for (half, words) in self.memory.chunks_mut(FIELD).enumerate() {
            let field = self.idle_fields.entry(fields[half]).or_insert(vec![Word::PLUS_ZERO; FIELD]);
            words[hidden[half]..].copy_from_slice(&field[hidden[half]..]);
        }
        self.fields = fields;
        Some(())
    }
}
