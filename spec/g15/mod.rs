//! The Bendix G-15: its words, codes and keys, and what one command does. `README.md` has the clauses.
//!
//! Imports nothing but `spec/`.

mod counted;
pub mod frames;
pub mod in_out;
pub mod keys;
pub mod semantics;
mod transfer;
pub mod word;
