//! Users' files: text in its various encodings, and each machine's images and tapes.
//!
//! Imports only `spec`'s words and codes.

pub mod drawing;
pub mod g15;
pub mod ibm704;
pub mod lgp30;
pub mod medium;
pub mod text;
pub mod typography;
pub mod whirlwind;

use crate::spec::fault::{Fault, Span};

/// The clause cited for a fault in a file's format, as against its language.
pub const FORMAT: &str = "";

pub(crate) fn format_fault(span: Span, message: impl Into<String>) -> Fault {
    Fault::new(FORMAT, span, message)
}
