//! Where the computer meets its devices, and the ways in which it stops.

use super::word::{Address, Word};
use crate::spec::run::{Cause, Ending, PageClosed};

/// WW-5.1: `si 010` resets the flip-flop registers and selects nothing.
pub const RESET_FLIP_FLOPS: u16 = 0o10;

/// The in-out system. `bi` and `bo` are so many reads or records.
pub trait InOut {
    fn select(&mut self, device: Address, ac: Word) -> Result<(), Stop>;
    fn read(&mut self) -> Result<Word, Stop>;
    fn record(&mut self, word: Word) -> Result<(), Stop>;
}

/// Why the computer is not running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Halt,
    Overflow,
    Divide,
    Check,
    /// The reader has run out of tape.
    NoTape,
    PageClosed,
    /// Code 01, or `cf` asking for fields that cannot be had.
    NoSuchOrder,
    NoSuchDevice(Address),
    /// The selected device cannot do this transfer, or a block has a negative length.
    NoSuchTransfer,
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
            Stop::Halt => "halt",
            Stop::Overflow => "overflow",
            Stop::Divide => "divide",
            Stop::Check => "check",
            Stop::NoTape => "no-tape",
            Stop::PageClosed => "page-closed",
            Stop::NoSuchOrder => "order",
            Stop::NoSuchDevice(_) => "device",
            Stop::NoSuchTransfer => "transfer",
        }
    }

    /// The ending of a run that stopped for this reason in the order at `at`.
    pub fn ending(self, at: Address) -> Ending {
        let cause = |clause, what: &str| Cause { name: self.name(), clause, message: format!("{what} at {at}") };
        match self {
            Stop::Halt | Stop::PageClosed => Ending::Stop,
            Stop::NoTape => Ending::Waiting,
            Stop::Overflow => Ending::Alarm(cause("WW-2.2", "overflow alarm")),
            Stop::Divide => Ending::Alarm(cause("WW-3.6", "divide alarm")),
            Stop::Check => Ending::Alarm(cause("WW-4.3", "check alarm")),
            Stop::NoSuchOrder => Ending::Undefined(cause("WW-R2", "an order that this machine lacks")),
            Stop::NoSuchDevice(device) => {
                Ending::Undefined(cause("WW-R5", &format!("device {device}, which is not modelled, is selected")))
            }
            Stop::NoSuchTransfer => {
                Ending::Undefined(cause("WW-R5", "a transfer that the selected device cannot make"))
            }
        }
    }
}
