//! The G-15's paper tapes. `docs/formats.md` describes their files.

use super::text::span_of;
use super::{fits_a_reel, format_fault};
use crate::spec::fault::Fault;
use crate::spec::g15::frames::Frame;

pub fn read_tape(text: &str) -> Result<Vec<Frame>, Fault> {
    fits_a_reel(text)?;
    let punched = text.lines().map(|line| line.split('#').next().unwrap_or(line));
    let frames = punched.flat_map(|line| {
        line.char_indices().map(move |(at, character)| {
            let place = span_of(text, &line[at..at + character.len_utf8()]);
            Frame::of(character).ok_or_else(|| format_fault(place, format!("a G-15's tape has no frame `{character}`")))
        })
    });
    frames.collect()
}
