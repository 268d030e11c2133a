//! Where the computer meets its devices, and the ways in which it stops.

use super::flexowriter::Code;
use super::word::Address;
use crate::spec::run::{Cause, Ending, PageClosed};

/// LGP-4.4: word times to type a character, or to read one on the Flexowriter.
pub const CHARACTER_TIME: u64 = 375;

pub trait InOut {
    fn print(&mut self, code: Code) -> Result<(), Stop>;

    /// Reads up to a stop code, for the order at `at`. Gives the codes before it, and the word times taken.
    fn read(&mut self, at: Address) -> Result<(Vec<Code>, u64), Stop>;
}

/// Why the computer is not running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Halt,
    Overflow,
    /// The reader has run out of tape.
    NoTape,
    PageClosed,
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
            Stop::NoTape => "no-tape",
            Stop::PageClosed => "page-closed",
        }
    }

    /// The ending of a run that stopped for this reason in the order at `at`.
    pub fn ending(self, at: Address) -> Ending {
        match self {
            Stop::Halt | Stop::PageClosed => Ending::Stop,
            Stop::NoTape => Ending::Waiting,
            Stop::Overflow => {
                Ending::Alarm(Cause { name: "overflow", clause: "LGP-3.1", message: format!("overflow at {at}") })
            }
        }
    }
}
