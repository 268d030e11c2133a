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

/// TXT-6: the cards of a deck, or the records of a magnetic tape.
fn gathered<T>(items: impl Iterator<Item = Result<T, Fault>>) -> Result<Vec<T>, Fault> {
    let too_many = || Err(Fault::new("TXT-6", 0..0, "a deck or a magnetic tape may have 250,000 cards or records"));
    items.enumerate().map(|(count, item)| if count < 250_000 { item } else { too_many() }).collect()
}

/// TXT-6
pub(crate) fn fits_a_reel(text: &str) -> Result<(), Fault> {
    let too_long =
        |_| Err(Fault::new("TXT-6", 0..0, "a tape for the LGP-30 or the G-15 may have 2 million characters"));
    text.chars().nth(2_000_000).map_or(Ok(()), too_long)
}
