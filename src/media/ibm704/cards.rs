//! Cards, and the files that hold them.

use super::{codes, is_binary, mark, marked, octal};
use crate::media::text::span_of;
use crate::media::{format_fault, gathered};
use crate::spec::fault::Fault;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::media::{Card, Deck, with_parity};
use crate::spec::ibm704::word::Word;

/// Reads a deck in the format that its extension names, or else that its bytes show.
pub fn read(extension: &str, bytes: &[u8], text: &str) -> Result<Deck, Fault> {
    // The bytes of another format can look like anything when they are taken for text.
    let is_rows = |line: &str| line.len() > 300 && line.split_whitespace().count() == 24 && !is_binary(line);
    match extension {
        "bin" => binary(bytes),
        "cbn" | "bcd" => framed(bytes),
        _ if extension == "cards" || text.lines().next().is_some_and(is_rows) => {
            gathered(text.lines().filter(|line| !line.trim().is_empty()).map(|line| row_binary(text, line)))
        }
        _ if !is_binary(text) => read_text(text),
        _ => binary(bytes).or_else(|_| framed(bytes)).or_else(|_| {
            read_text(text).map_err(|fault| {
                if text.lines().next().is_some_and(is_binary) {
                    format_fault(0..0, "this deck is neither text, nor binary, CBN or BCD cards")
                } else {
                    fault
                }
            })
        }),
    }
}

pub fn read_text(text: &str) -> Result<Deck, Fault> {
    gathered(text.lines().map(|line| typed(text, line)))
}

fn row_binary(text: &str, line: &str) -> Result<Option<Card>, Fault> {
    let words = line
        .split_whitespace()
        .map(|field| octal(text, field, 1 << 36, "a word").map(Word))
        .collect::<Result<Vec<_>, _>>()?;
    if words.len() == 24 {
        Ok(Some(Card::of_rows(&words)))
    } else {
        Err(format_fault(span_of(text, line), "a card is 24 words"))
    }
}

fn binary(bytes: &[u8]) -> Result<Deck, Fault> {
    let card =
        |bytes: &[u8]| Some(Card::of_columns(bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]) >> 4)));
    if let Some(at) =
        bytes.chunks(160).position(|card| card.len() < 160 || card.iter().step_by(2).any(|low| low & 15 != 0))
    {
        let message = format!(
            "this is not a deck of binary cards, of 160 bytes each: card {} is cut short, or has stray bits",
            at + 1
        );
        return Err(format_fault(0..0, message));
    }
    gathered(bytes.chunks(160).map(card).map(Ok))
}

/// CBN has odd parity, and BCD even.
fn framed(bytes: &[u8]) -> Result<Deck, Fault> {
    let card = |(number, frames): (usize, Vec<u8>)| {
        let all = |odd| frames.iter().all(|&frame| with_parity(frame & 63, odd) == frame);
        match frames.len() {
            1 if frames == [0o17] => Ok(None),
            160 if all(true) => Ok(Some(Card::of_columns(
                frames.chunks(2).map(|pair| u16::from(pair[0] & 63) << 6 | u16::from(pair[1] & 63)),
            ))),
            ..=84 if all(false) => {
                Ok(Some(Card::of_columns(frames.iter().map(|frame| bcd::holes(bcd::from_tape(frame & 63))))))
            }
            _ => Err(format_fault(
                0..0,
                format!("card {} has the wrong length or parity for CBN, and for BCD", number + 1),
            )),
        }
    };
    gathered(marked(bytes).enumerate().map(card))
}

fn typed(text: &str, line: &str) -> Result<Option<Card>, Fault> {
    let columns = match line.trim_end() {
        "~" => return Ok(None),
        "~eor" => vec![0o7],
        "~eof" => vec![0o15],
        "~eoi" => vec![0o17],
        raw if raw.starts_with("~raw") && raw.is_ascii() && raw.len().is_multiple_of(4) && raw.len() <= 324 => (4..raw
            .len())
            .step_by(4)
            .map(|at| Ok(octal(text, &raw[at..at + 4], 4096, "a column")? as u16))
            .collect::<Result<_, _>>()?,
        raw if raw.starts_with("~raw") => {
            return Err(format_fault(
                span_of(text, line),
                "~raw is followed by up to 80 columns, each of four octal digits",
            ));
        }
        _ => codes(text, line, 80)?.into_iter().map(bcd::holes).collect(),
    };
    Ok(Some(Card::of_columns(columns)))
}

/// SIMH's text format. A card that is not all characters is written `~raw`.
pub fn write_text(deck: &Deck) -> String {
    let line = |card: &Card| {
        let characters: Option<String> = card.0.iter().map(|&column| bcd::character(bcd::punched(column)?)).collect();
        let raw = || card.0.iter().fold("~raw".to_owned(), |line, column| line + &format!("{column:04o}"));
        characters.map_or_else(raw, |characters| characters.trim_end().into())
    };
    deck.iter().map(|card| card.as_ref().map_or("~".into(), line) + "\n").collect()
}

/// In the format that an extension names, or else as text.
pub fn write(extension: &str, deck: &Deck) -> Vec<u8> {
    let card = |card: &Card| match extension {
        "cbn" => mark(
            card.0
                .iter()
                .flat_map(|column| [column >> 6, column & 63])
                .map(|half| with_parity(half as u8, true))
                .collect(),
        ),
        "bin" => card.0.iter().flat_map(|column| (column << 4).to_le_bytes()).collect(),
        _ => (card.rows().iter().map(Word::to_string).collect::<Vec<_>>().join(" ") + "\n").into_bytes(),
    };
    let end_of_file = if extension == "cbn" { mark(vec![0o17]) } else { Vec::new() };
    if ["cbn", "bin", "cards"].contains(&extension) {
        deck.iter().flat_map(|it| it.as_ref().map_or_else(|| end_of_file.clone(), card)).collect()
    } else {
        write_text(deck).into_bytes()
    }
}
