//! Any tape or deck, whatever file it is kept in. `docs/media.md` describes the conversions.

use super::ibm704::{cards, tapes};
use super::{format_fault, g15, lgp30, whirlwind};
use crate::spec::fault::Fault;
use crate::spec::g15::frames::{self, Frame};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::media::{Card, Deck, Record};
use crate::spec::lgp30::flexowriter as lgp30_code;
use crate::spec::whirlwind::flexowriter as whirlwind_code;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Medium {
    Whirlwind(Vec<whirlwind_code::Code>),
    Lgp30(Vec<lgp30_code::Code>),
    G15(Vec<Frame>),
    Deck(Deck),
    Magnetic(Vec<Record>),
}

/// Each format that is not plain text, by its extension, and its machine.
#[rustfmt::skip]
pub const IMAGES: [(&str, &str); 9] = [
    ("tape", "whirlwind"), ("raw", "lgp30"), ("pti", "g15"), ("cbn", "ibm704"), ("bcd", "ibm704"), ("bin", "ibm704"),
    ("cards", "ibm704"), ("p7b", "ibm704"), ("tap", "ibm704"),
];

/// The machine whose image has this extension.
pub fn imaged(format: &str) -> Option<&'static str> {
    IMAGES.iter().find(|(name, _)| *name == format).map(|(_, machine)| *machine)
}

impl Medium {
    /// A format that is no image's is that machine's text.
    pub fn read(machine: &str, format: &str, bytes: &[u8], text: &str) -> Result<Medium, Fault> {
        Ok(match (machine, format) {
            ("whirlwind", "tape") => Medium::Whirlwind(whirlwind::read_tape(text)?),
            ("whirlwind", _) => Medium::Whirlwind(whirlwind::punch_text(text)?),
            ("lgp30", _) => Medium::Lgp30(lgp30::read_tape(format, bytes, text)?),
            ("g15", _) => Medium::G15(g15::read_tape(text)?),
            (_, "p7b" | "tap") => Medium::Magnetic(tapes::read(format, bytes, text)?),
            _ => Medium::Deck(cards::read(format, bytes, text)?),
        })
    }

    pub fn machine(&self) -> &'static str {
        match self {
            Medium::Whirlwind(_) => "whirlwind",
            Medium::Lgp30(_) => "lgp30",
            Medium::G15(_) => "g15",
            Medium::Deck(_) | Medium::Magnetic(_) => "ibm704",
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Medium::Whirlwind(codes) => codes.is_empty(),
            Medium::Lgp30(codes) => codes.is_empty(),
            Medium::G15(frames) => frames.is_empty(),
            Medium::Deck(deck) => deck.is_empty(),
            Medium::Magnetic(records) => records.is_empty(),
        }
    }

    /// Refuses where the format cannot hold all of it.
    pub fn write(&self, format: &str) -> Result<Vec<u8>, Fault> {
        let refuse = |message: String| Err(format_fault(0..0, message));
        match (self, format) {
            (Medium::Whirlwind(codes), "tape") => Ok(whirlwind::write_tape(codes).into()),
            (Medium::Whirlwind(codes), _) => Ok(whirlwind_code::decode(codes).into()),
            (Medium::Lgp30(codes), "raw") => Ok(lgp30::write_transposed(codes)),
            (Medium::Lgp30(codes), _) => Ok(lgp30::write_text(codes).into()),
            (Medium::G15(tape), _) => Ok(tape.iter().map(|&frame| frames::written(frame)).collect::<String>().into()),
            (Medium::Deck(deck), "p7b" | "tap") => Medium::Magnetic(tapes::of_deck(deck)?).write(format),
            (_, "bcd") => refuse("BCD decks are only read: write CBN, which holds any card".into()),
            (Medium::Deck(deck), _) => {
                let is_lost = |card: &Option<Card>| match card {
                    None => ["bin", "cards"].contains(&format),
                    Some(card) => format == "cards" && card.0[72..] != [0; 8],
                };
                match deck.iter().position(is_lost).map(|at| (at + 1, deck[at].is_some())) {
                    Some((card, true)) => {
                        refuse(format!("card {card} has holes in columns 73 to 80, which `cards` cannot hold"))
                    }
                    Some((card, false)) => {
                        refuse(format!("card {card} is an end of file, which `{format}` cannot hold"))
                    }
                    None => Ok(cards::write(format, deck)),
                }
            }
            (Medium::Magnetic(records), "cbn" | "bin" | "cards") => Medium::Deck(deck_of(records)?).write(format),
            (Medium::Magnetic(records), "p7b") if tapes::lost_in_p7b(records).is_some() => {
                let record = tapes::lost_in_p7b(records).unwrap_or_default() + 1;
                refuse(format!("record {record} is one frame, which P7B takes for a file mark or the tape's end"))
            }
            (Medium::Magnetic(records), _) => match tapes::write(format, records) {
                Some(bytes) => Ok(bytes),
                None => {
                    let binary = records.chunks(1).take_while(|record| tapes::write(format, record).is_some()).count();
                    refuse(format!("record {} is not all characters, so this tape cannot be text", binary + 1))
                }
            },
        }
    }

    /// As a language reads it: without what types nothing, or the marks that end a deck.
    pub fn program(&self) -> Result<String, Fault> {
        let text = String::from_utf8_lossy(&self.write("text")?).into_owned();
        Ok(match self {
            Medium::Whirlwind(codes) => {
                let mut case = whirlwind_code::Case::Lower;
                codes
                    .iter()
                    .filter_map(|code| code.typed(&mut case).or(code.mark().filter(|it| "␡␃".contains(*it))))
                    .collect()
            }
            Medium::Deck(_) | Medium::Magnetic(_) => {
                if let Some(card) = text.lines().position(|line| line.starts_with("~raw")) {
                    return Err(format_fault(0..0, format!("card {} is binary, so this deck is no source", card + 1)));
                }
                text.trim_end_matches("~\n").into()
            }
            _ => text,
        })
    }
}

/// What off-line tape-to-card would punch. The last file mark stands for the end of the deck.
fn deck_of(records: &[Record]) -> Result<Deck, Fault> {
    let card = |(number, record): (usize, &Record)| {
        let Record::Frames(frames) = record else { return Ok(None) };
        let codes = frames.iter().map(|frame| bcd::from_tape(frame & 63));
        if record.words(true).1 && codes.clone().skip(80).all(|code| code == bcd::BLANK) {
            Ok(Some(Card::of_columns(codes.map(bcd::holes))))
        } else {
            Err(format_fault(0..0, format!("record {} is binary, or longer than a card", number + 1)))
        }
    };
    records.strip_suffix(&[Record::Mark]).unwrap_or(records).iter().enumerate().map(card).collect()
}
