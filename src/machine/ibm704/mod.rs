//! The IBM 704: the fast emulator, its devices, and a disassembler. The assembler is `spec::sap`.
//!
//! Imports `media`, and `spec`'s words, codes and tables.

pub mod devices;
pub mod disassembler;
pub mod emulator;
mod fixed;
mod floating;
mod printer;
mod sprint;

use crate::spec::ibm704::in_out::Stop;
use crate::spec::run::Ending;

/// How a stretch of running ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pause {
    /// `None` at the limit on instructions.
    pub stop: Option<Stop>,
    /// Where the last instruction was taken from.
    pub at: u64,
}

impl Pause {
    pub fn ending(self) -> Ending {
        self.stop.map_or(Ending::StepLimit, |stop| stop.ending(&format!(", at {:05o}", self.at)))
    }
}
