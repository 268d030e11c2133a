//! Whirlwind I: the fast emulator, its devices, and an assembler and disassembler.
//!
//! Imports `media`, and `spec`'s words, codes and tables.

pub mod assembler;
pub mod devices;
pub mod disassembler;
pub mod emulator;

use crate::media::whirlwind::Image;
use crate::spec::whirlwind::in_out::Stop;
use crate::spec::whirlwind::word::{Address, State};

/// How a stretch of running ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pause {
    /// `None` at the limit on orders.
    pub stop: Option<Stop>,
    /// Where the last order was taken from.
    pub at: Address,
}

/// A cleared machine with an image in core, ready to start at 040.
pub fn loaded(image: &Image) -> State {
    let mut state = State::default();
    for (address, &word) in &image.core {
        state.memory[address.index()] = word;
    }
    state
}

/// Tenths of a microsecond, as seconds.
pub fn seconds(time: u64) -> f64 {
    time as f64 / 1e7
}
