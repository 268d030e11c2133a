//! The IBM 704: its words, codes and instructions, and what one instruction does. `README.md` has the clauses.
//!
//! Imports nothing but `spec/`.

pub mod bcd;
pub mod floating;
pub mod in_out;
pub mod instructions;
pub mod media;
pub mod semantics;
pub mod word;
