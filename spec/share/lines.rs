//! Whole records and lines, to and from the 704's devices.

use crate::spec::ibm704::bcd;
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::Operation::{Bst, Mse, Pse, Rds, Wrs};
use crate::spec::ibm704::media::Card;
use crate::spec::ibm704::word::Word;

// The units' addresses. A tape's, in BCD mode, is its number more than `TAPES`.
pub const TAPES: u64 = 0o200;
pub const READER: u64 = 0o321;
pub const PUNCH: u64 = 0o341;
/// A sense hub's address is its number more than `PRINTER - 1`.
pub const PRINTER: u64 = 0o361;

/// The characters of the longest line.
pub const WIDTH: usize = 120;

pub fn write_record(devices: &mut dyn InOut, address: u64, words: &[Word]) -> Result<(), Stop> {
    devices.control(Wrs, address)?;
    words.iter().try_for_each(|&word| devices.copy(word).map(drop))?;
    devices.control(Wrs, 0o333)
}

/// IBM-6.4: for the line that is printed next.
fn pulse(devices: &mut dyn InOut, hub: u64) -> Result<(), Stop> {
    devices.sense(Pse, PRINTER - 1 + hub).map(drop)
}

/// As a card, a printed line, or a record of 20 words.
pub fn write_line(devices: &mut dyn InOut, address: u64, codes: &[u8]) -> Result<(), Stop> {
    let mut line = codes.to_vec();
    line.resize(WIDTH, bcd::BLANK);
    let rows = |codes: &[u8]| Card::of_columns(codes.iter().map(|&code| bcd::holes(code))).rows();
    if address < PUNCH {
        return write_record(devices, address, &line.chunks(6).map(|six| bcd::word(six.to_vec())).collect::<Vec<_>>());
    }
    write_record(devices, address, &rows(&line[..72]))?;
    if codes.len() > 72 {
        pulse(devices, 9)?;
        write_record(devices, address, &rows(&line[72..]))?;
    }
    Ok(())
}

/// NEL-R17: the line's first character moves the paper, and is not printed.
pub fn print_controlled(devices: &mut dyn InOut, line: &[u8]) -> Result<(), Stop> {
    let (control, rest) = line.split_first().unwrap_or((&bcd::BLANK, &[]));
    for (_, hub) in [('1', 1), ('0', 4), ('+', 5)].into_iter().filter(|(it, _)| bcd::code(*it) == Some(*control)) {
        pulse(devices, hub)?;
    }
    write_line(devices, PRINTER, rest)
}

/// Up to so many words of a record. `None` is an end of file.
pub fn read_record(devices: &mut dyn InOut, address: u64, most: usize) -> Result<Option<Vec<Word>>, Stop> {
    devices.control(Rds, address)?;
    let mut words = Vec::new();
    while words.len() < most {
        match devices.copy(Word(0))? {
            Copied::Read(word) => words.push(word),
            Copied::EndOfFile => return Ok(None),
            _ => break,
        }
    }
    Ok(Some(words))
}

/// Says whether the tape check is off, and turns it off.
pub fn tape_is_good(devices: &mut dyn InOut) -> Result<bool, Stop> {
    devices.sense(Mse, 0o12)
}

pub struct Line {
    /// Filled out with blanks to [`WIDTH`].
    pub codes: Vec<u8>,
    pub words: usize,
    pub is_good: bool,
}

/// A record that fails its check is read once more. `None` is an end of file.
pub fn read_tape(devices: &mut dyn InOut, unit: u64) -> Result<Option<Line>, Stop> {
    let mut has_failed = false;
    loop {
        tape_is_good(devices)?;
        let Some(words) = read_record(devices, TAPES + unit, WIDTH / 6)? else { return Ok(None) };
        let is_good = tape_is_good(devices)?;
        if is_good || std::mem::replace(&mut has_failed, true) {
            let codes = words.iter().flat_map(|&word| bcd::codes(word)).chain(std::iter::repeat(bcd::BLANK));
            return Ok(Some(Line { codes: codes.take(WIDTH).collect(), words: words.len(), is_good }));
        }
        devices.control(Bst, TAPES + unit)?;
    }
}
