//! Where the computer meets its devices, and the ways in which it stops.

use super::instructions::Operation;
use super::word::Word;
use crate::spec::run::{Cause, Ending, PageClosed};

pub trait InOut {
    /// RDS, WRS, BST, WEF or REW on a unit; or LDA, with a drum address.
    fn control(&mut self, operation: Operation, address: u64) -> Result<(), Stop>;

    /// CPY. `word` is what would be written.
    fn copy(&mut self, word: Word) -> Result<Copied, Stop>;

    /// A PSE or MSE that belongs to a device. Says whether to skip.
    fn sense(&mut self, operation: Operation, address: u64) -> Result<bool, Stop>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Copied {
    Written,
    Read(Word),
    EndOfFile,
    EndOfRecord,
}

/// Why the computer is not running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Halt,
    /// DVH or FDH.
    Divide,
    /// A CPY with no unit to take it.
    ReadWriteCheck,
    NotMounted(u64),
    /// The tape has no more records, or the reader no more cards.
    NoRecord,
    PageClosed,
    NoSuchInstruction,
    NoSuchUnit(u64),
}

impl From<PageClosed> for Stop {
    fn from(_: PageClosed) -> Stop {
        Stop::PageClosed
    }
}

impl Stop {
    /// The word that test vectors use.
    pub fn name(self) -> &'static str {
        match self {
            Stop::Halt | Stop::Divide => "halt",
            Stop::ReadWriteCheck => "read-write",
            Stop::NotMounted(_) => "tape",
            Stop::NoRecord => "no-record",
            Stop::PageClosed => "page-closed",
            Stop::NoSuchInstruction => "instruction",
            Stop::NoSuchUnit(_) => "unit",
        }
    }

    /// The ending of a run that stopped for this reason. `place` ends its message.
    pub fn ending(self, place: &str) -> Ending {
        let cause = |name, clause, what: &str| Cause { name, clause, message: format!("{what}{place}") };
        match self {
            Stop::Halt | Stop::PageClosed => Ending::Stop,
            Stop::NoRecord => Ending::Waiting,
            Stop::Divide => Ending::Alarm(cause("divide", "IBM-3.3", "a divide check has stopped the computer")),
            Stop::ReadWriteCheck => Ending::Alarm(cause(
                self.name(),
                "IBM-6.2",
                "a CPY or LDA has found no unit selected, or its record is full",
            )),
            Stop::NotMounted(unit) => Ending::Alarm(cause(
                self.name(),
                "IBM-6.5",
                &format!("tape {unit} is read, and no tape is mounted on it"),
            )),
            Stop::NoSuchInstruction => {
                Ending::Undefined(cause(self.name(), "IBM-R4", "the 704 has no such instruction"))
            }
            Stop::NoSuchUnit(unit) => Ending::Undefined(cause(
                self.name(),
                "IBM-R4",
                &format!("unit {unit:o} cannot do this, or is not modelled"),
            )),
        }
    }
}
