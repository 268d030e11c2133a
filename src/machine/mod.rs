//! The fast emulators, with their devices, assemblers and disassemblers.
//!
//! Imports `media`, and `spec`'s words, codes and tables; never a machine's simple semantics.

mod assembly;
pub mod g15;
pub mod ibm704;
pub mod lgp30;
pub mod vectors;
pub mod whirlwind;

/// Marks a branch that the compiler should keep out of the straight line.
#[cold]
fn rarely() {}
