//! Magnetic tapes, and the files that hold them.

use super::{codes, is_binary, mark, marked};
use crate::media::{format_fault, gathered};
use crate::spec::fault::Fault;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::media::{Card, Deck, Record};

const MARK: u8 = 0o17;
/// Off-line card-to-tape wrote so many characters for a card.
const CARD: usize = 84;

/// Reads P7B, SIMH's own format, or lines of text, as the extension says.
pub fn read(extension: &str, bytes: &[u8], text: &str) -> Result<Vec<Record>, Fault> {
    match extension {
        "p7b" if bytes.first().is_some_and(|first| first & 0o200 == 0) => {
            Err(format_fault(0..0, "a P7B tape starts with a byte that has its top bit set"))
        }
        "p7b" => {
            let record = |frames: Vec<u8>| Ok(if frames == [MARK] { Record::Mark } else { Record::Frames(frames) });
            let mut records = gathered(marked(bytes).map(record))?;
            // One emulator leaves a byte after the last record that it wrote.
            records.pop_if(|last| last.frames() == 1);
            Ok(records)
        }
        "tap" => simh(bytes),
        _ if is_binary(text) => Err(format_fault(0..0, "this tape is not text, so its name must end in .p7b or .tap")),
        _ => {
            let record = |line: &str| {
                let codes = codes(text, line, 1 << 20)?;
                let blanks = codes.len().next_multiple_of(6).max(CARD) - codes.len();
                Ok(Record::of_codes(codes.into_iter().chain(std::iter::repeat_n(bcd::BLANK, blanks)), true))
            };
            gathered(text.lines().map(|line| if line.trim_end() == "~" { Ok(Record::Mark) } else { record(line) }))
        }
    }
}

/// The first record that would not come back from a P7B file.
pub fn lost_in_p7b(records: &[Record]) -> Option<usize> {
    let mark = records.iter().position(|record| matches!(record, Record::Frames(frames) if *frames == [MARK]));
    mark.or(records.last().filter(|last| last.frames() == 1).map(|_| records.len() - 1))
}

/// What off-line card-to-tape makes of a deck: a record for each card, and a file mark.
pub fn of_deck(deck: &Deck) -> Result<Vec<Record>, Fault> {
    let record = |(number, card): (usize, &Option<Card>)| {
        let Some(card) = card else { return Ok(Record::Mark) };
        let code = |(column, &holes): (usize, &u16)| {
            bcd::punched(holes).ok_or_else(|| {
                format_fault(0..0, format!("column {} of card {} is no character", column + 1, number + 1))
            })
        };
        let codes = card.0.iter().enumerate().map(code).collect::<Result<Vec<_>, _>>()?;
        Ok(Record::of_codes(codes.into_iter().chain([bcd::BLANK; CARD - 80]), true))
    };
    deck.iter().chain([&None]).enumerate().map(record).collect()
}

fn simh(mut bytes: &[u8]) -> Result<Vec<Record>, Fault> {
    let record = |number: usize| {
        if bytes.is_empty() || bytes.starts_with(&u32::MAX.to_le_bytes()) {
            return None;
        }
        let record = first_record(bytes).map(|(record, rest)| {
            bytes = rest;
            record
        });
        let message = || format!("record {number} of this tape is cut short, or its two lengths differ");
        Some(record.ok_or_else(|| format_fault(0..0, message())))
    };
    gathered((1..).map_while(record))
}

/// With what follows it.
fn first_record(bytes: &[u8]) -> Option<(Record, &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    let count = u32::from_le_bytes(*length) as usize;
    if count == 0 {
        return Some((Record::Mark, rest));
    }
    let (frames, rest) = rest.split_at_checked(count.next_multiple_of(2))?;
    Some((Record::Frames(frames[..count].iter().map(|frame| frame & 0o177).collect()), rest.strip_prefix(length)?))
}

/// In the format that an extension names, or else as text. `None` if text cannot hold the tape.
pub fn write(extension: &str, records: &[Record]) -> Option<Vec<u8>> {
    let bytes = |record: &Record| match (extension, record) {
        ("p7b", Record::Mark) => Some(mark(vec![MARK])),
        ("p7b", Record::Frames(frames)) => Some(mark(frames.clone())),
        ("tap", Record::Mark) => Some(vec![0; 4]),
        ("tap", Record::Frames(frames)) => {
            let length = (frames.len() as u32).to_le_bytes();
            Some([&length[..], frames, &[0][..frames.len() % 2], &length].concat())
        }
        (_, Record::Mark) => Some(b"~\n".into()),
        (_, Record::Frames(frames)) => {
            let line: String =
                frames.iter().map(|frame| bcd::character(bcd::from_tape(frame & 63))).collect::<Option<_>>()?;
            record.words(true).1.then(|| format!("{}\n", line.trim_end()).into_bytes())
        }
    };
    Some(records.iter().map(bytes).collect::<Option<Vec<_>>>()?.concat())
}
