//! The public interface, which is the same for every language.
//!
//! Imports `registry`, `media` and `spec`.

pub mod diagnostic;
pub mod program;
pub mod source;
pub mod verify;
