//! The Bendix G-15: the fast emulator, its devices, and its assembly language.
//!
//! Imports `media`, and `spec`'s words, codes and tables.

pub mod assembly;
mod counted;
pub mod devices;
pub mod emulator;
mod transfer;
