//! Where the computer meets its devices, and the ways in which it stops.

use super::word::State;
use crate::spec::run::{Cause, Ending};

pub trait InOut {
    /// The special command with this source, which is 0, 6 to 10, 12, 15 or 17.
    fn command(&mut self, state: &mut State, source: usize);

    /// Does what is due, which is one frame or one code of a format.
    fn act(&mut self, state: &mut State) -> Result<(), Stop>;
}

/// Why the computer is not running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Halt,
    NoTape,
    NoKeys,
    PageClosed,
    /// A special command, by its source.
    NotModelled(usize),
}

impl Stop {
    /// The word that test vectors use.
    pub fn name(self) -> &'static str {
        match self {
            Stop::Halt => "halt",
            Stop::NoTape | Stop::NoKeys => "waiting",
            Stop::PageClosed => "page-closed",
            Stop::NotModelled(_) => "unit",
        }
    }

    pub fn ending(self) -> Ending {
        match self {
            Stop::Halt | Stop::PageClosed => Ending::Stop,
            Stop::NoTape | Stop::NoKeys => Ending::Waiting,
            Stop::NotModelled(source) => Ending::Undefined(Cause {
                name: self.name(),
                clause: "G15-R3",
                message: format!("special command {source} is for a device that is not modelled"),
            }),
        }
    }
}
