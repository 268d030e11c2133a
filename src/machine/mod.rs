//! The fast emulators, with their devices, assemblers and disassemblers.
//!
//! Imports `media`, and `spec`'s words, codes and tables; never a machine's simple semantics.

pub mod vectors;
pub mod whirlwind;
