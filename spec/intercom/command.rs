//! INT-3.1.2: commands, their names, and their words in the 704's memory.

use crate::spec::ibm704::word::Word;

/// INT-3.1.1: the words of the 704's Intercom.
pub const MEMORY: u64 = 23_500;
/// INT-R3: one more than the largest address or part of an index register.
pub const ADDRESSES: u64 = 32_768;
pub const REGISTERS: u64 = 10;

// INT-3.1.3.4: the parts of an index register, in the order of commands 78 and 79.
pub const WORD_DIFFERENCE: usize = 0;
pub const WORD_LIMIT: usize = 1;
pub const WORD_BASE: usize = 2;
pub const CHANNEL_BASE: usize = 3;
pub const CHANNEL_DIFFERENCE: usize = 4;
pub const CHANNEL_LIMIT: usize = 5;
/// What commands 70 to 75 assign.
pub const ASSIGNED: [usize; 6] =
    [WORD_BASE, WORD_DIFFERENCE, WORD_LIMIT, CHANNEL_BASE, CHANNEL_DIFFERENCE, CHANNEL_LIMIT];
/// The base, difference and limit of commands 76 and 77.
pub const INCREMENTED: [[usize; 3]; 2] =
    [[WORD_BASE, WORD_DIFFERENCE, WORD_LIMIT], [CHANNEL_BASE, CHANNEL_DIFFERENCE, CHANNEL_LIMIT]];

/// The table of section 3.2, and then the names of Appendix D for the cards that follow command 07.
#[rustfmt::skip]
pub const MNEMONICS: [(&str, u64); 72] = [
    ("CLA", 42), ("CLS", 40), ("CAB", 45), ("STO", 49), ("FAD", 43), ("FSB", 41), ("FMP", 44), ("FDP", 48), ("IFD", 47),
    ("TRA", 29), ("TNN", 20), ("TRN", 22), ("TZE", 23), ("TM1", 26), ("RT1", 16), ("TM2", 28), ("RT2", 18), ("TSR", 8),
    ("AWB", 70), ("AWD", 71), ("AWL", 72), ("ACB", 73), ("ACD", 74), ("ACL", 75), ("ITW", 76), ("ITC", 77), ("SIA", 9),
    ("CLI", 78), ("STI", 79), ("ORG", 50), ("RCM", 50), ("LDD", 52), ("RED", 52), ("PBC", 39), ("RBC", 55), ("PTC", 30),
    ("WLT", 31), ("WLC", 6), ("WCT", 35), ("WMT", 37), ("WFT", 33), ("WFC", 38), ("WET", 32), ("WEC", 34), ("MAN", 67),
    ("AUT", 69), ("NOP", 0), ("BEL", 63), ("BPH", 68), ("LSR", 7), ("BLC", 81), ("ISP", 61), ("ESP", 62), ("EJB", 80),
    ("CLK", 64), ("LDQ", 65), ("STQ", 66), ("   ", 0),
    ("ELS", 0), ("LSP", 0), ("CIR", 0), ("CLM", 0), ("FRS", 1), ("SQT", 2), ("LOG", 3), ("PWR", 4), ("TRG", 5), ("ART", 6),
    ("HYB", 7), ("IRU", 12), ("EXD", 0), ("MSK", 0),
];
const COMMANDS: usize = 58;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Command {
    pub register: u64,
    pub code: u64,
    pub address: u64,
}

impl Command {
    /// INT-R4
    pub fn word(self) -> Word {
        Word((self.address / 100 % 512) << 18 | (self.address % 100) << 11 | self.register << 7 | self.code)
    }

    pub fn of(word: Word) -> Command {
        Command {
            register: word.field(25, 28),
            code: word.field(29, 35),
            address: (100 * word.field(9, 17) + word.field(18, 24)) % ADDRESSES,
        }
    }

    /// In the 704's dialect.
    pub fn mnemonic(self) -> Option<&'static str> {
        MNEMONICS[..COMMANDS]
            .iter()
            .find(|(_, code)| *code == self.code && self.register <= REGISTERS)
            .map(|(name, _)| *name)
    }

    /// INT-R2
    pub fn names_accumulator(self) -> bool {
        self.address / 100 == 21
    }

    /// INT-3.1.3.4: whether K changes its address, in either dialect.
    pub fn is_indexed(self) -> bool {
        self.register != 0 && !matches!(self.code, 70..=79 | 81)
    }
}
