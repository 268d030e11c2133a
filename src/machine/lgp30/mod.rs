//! The LGP-30: the fast emulator, its devices, and an assembler and disassembler.
//!
//! Imports `media`, and `spec`'s words, codes and tables.

pub mod assembler;
pub mod devices;
pub mod disassembler;
pub mod emulator;
mod placement;

use crate::media::lgp30::Image;
use crate::spec::lgp30::in_out::Stop;
use crate::spec::lgp30::word::{Address, Console, State};

/// How a stretch of running ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pause {
    /// `None` at the limit on orders.
    pub stop: Option<Stop>,
    /// Where the last order was taken from.
    pub at: Address,
}

/// A cleared machine with an image on its drum.
pub fn loaded(image: &Image, console: Console) -> State {
    let mut state = State { console, counter: image.start.unwrap_or_default(), ..State::default() };
    for (address, word) in &image.words {
        state.memory[address.index()] = word.without_spacer();
    }
    state
}

/// LGP-4.1: word times, as seconds.
pub fn seconds(time: u64) -> f64 {
    time as f64 / 3750.0
}
