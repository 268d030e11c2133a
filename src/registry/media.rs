//! Users' files as tapes and decks, and as the text that a language reads.

use super::neliac::convert;
use crate::media::ibm704::cards;
use crate::media::medium::{Medium, imaged};
use crate::media::text::{LONGEST_TEXT, is_binary};
use crate::media::typography::Kind;
use crate::media::{fits_a_reel, format_fault};
use crate::spec::fault::Fault;
use crate::spec::intercom::Form;
use crate::spec::neliac::representation::Representation;
use crate::{Error, Language, Options, Source};

/// The columns of the operation and the variable field, on the cards of SAP and ABC; and then of Symbolic Intercom.
const SAP: Kind = Kind::Cards(&[7, 11]);
const SYMBOLIC: Kind = Kind::Cards(&[7, 11, 24]);
const DATA: Kind = Kind::Cards(&[]);

/// What a language's source is punched in, and on which machine.
fn punched(language: Language, source: &Source) -> (Kind, &'static str) {
    match language {
        Language::LaningZierler => (Kind::Whirlwind, "whirlwind"),
        Language::Act3 => (Kind::Lgp30Program, "lgp30"),
        Language::Abc | Language::Sap => (SAP, "ibm704"),
        Language::Neliac => (Kind::FreeCards, "ibm704"),
        Language::Intercom => match Form::of(&source.extension(), source.text()) {
            Form::Cards => (DATA, "ibm704"),
            Form::Symbolic => (SYMBOLIC, "ibm704"),
            Form::Keys => (Kind::Keys, "g15"),
        },
    }
}

// TXT-6
const LONGEST_DECK: usize = 10_000_000;
const LONGEST: usize = 2_000_000;
const LONGEST_FOR_WHIRLWIND: usize = 400_000;

/// The text of a source, which may be an image of its tape or deck.
pub(crate) fn program(language: Language, source: Source, options: &Options) -> Result<Source, Error> {
    let source = if imaged(&source.extension()).is_some() { source } else { within_limits(language, source)? };
    within_limits(language, text(language, source, options)?)
}

fn within_limits(language: Language, source: Source) -> Result<Source, Error> {
    let exceeds = |most| source.text().chars().nth(most).is_some();
    let mut marks = source.text().chars().filter(|character| !character.is_whitespace());
    let message = match language {
        _ if exceeds(LONGEST_DECK) || source.bytes().len() > LONGEST_TEXT => {
            "a source may have 10 million characters, in 20 million bytes"
        }
        _ if exceeds(LONGEST) && !matches!(punched(language, &source).0, Kind::Cards(_)) => {
            "a source that is not in columns may have 2 million characters"
        }
        Language::LaningZierler if marks.nth(LONGEST_FOR_WHIRLWIND).is_some() => {
            "a tape for Whirlwind may have 400,000 characters that are not blanks"
        }
        _ => return Ok(source),
    };
    let start = source.text().chars().take_while(|&character| character != '\n').take(80).collect::<String>();
    Err(Source::new(source.name(), &start).refuse(Fault::new("TXT-6", 0..0, message)))
}

fn text(language: Language, source: Source, options: &Options) -> Result<Source, Error> {
    let format = source.extension();
    if let Some(machine) = imaged(&format) {
        match Medium::read(machine, &format, source.bytes(), source.text()).and_then(|medium| medium.program()) {
            Ok(text) if machine != "g15" => {
                let text = Source::new(source.name(), &text);
                let own = if language == Language::Intercom { "ibm704" } else { punched(language, &text).1 };
                let wrong =
                    || Error::Usage(format!("{} is for {machine}, and {} is not", source.name(), language.name()));
                return if own == machine { Ok(text) } else { Err(wrong()) };
            }
            // Under whatever name, words are no image.
            Err(fault) if !is_listing(source.text()) => return Err(source.refuse(fault)),
            _ => {}
        }
    }
    let (kind, machine) = punched(language, &source);
    // The text of a magnetic tape ends with its file mark.
    let source = match source.text().strip_suffix("\n~\n").filter(|_| machine == "ibm704") {
        Some(cards) => Source::new(source.name(), &format!("{cards}\n")),
        None => source,
    };
    Ok(if options.as_punched { source } else { source.mended(kind) })
}

fn is_listing(text: &str) -> bool {
    !is_binary(text) && text.split_whitespace().any(|word| word.chars().filter(char::is_ascii_alphabetic).count() > 2)
}

/// The data that a program reads. An image of a deck is left for the card reader.
pub(crate) fn data(language: Language, source: &Source, options: &Options) -> Result<Source, Error> {
    let format = source.extension();
    let refuse = |fault| Source::new(source.name(), "").refuse(fault);
    if source.bytes().len() > LONGEST_DECK {
        return Err(refuse(Fault::new("TXT-6", 0..0, "the data may have 10 million bytes")));
    } else if language == Language::Act3 {
        fits_a_reel(source.text()).map_err(refuse)?;
    }
    Ok(match (language, imaged(&format)) {
        (Language::Act3, Some("lgp30")) => text(language, source.clone(), options)?,
        // What is no tape of characters may be cards under a tape's name.
        (_, Some(_)) if language != Language::Act3 && matches!(&*format, "p7b" | "tap") => {
            Medium::read("ibm704", &format, source.bytes(), source.text())
                .and_then(|tape| tape.program())
                .map_or_else(|_| source.clone(), |text| Source::new(source.name(), &text))
        }
        (_, Some(_)) => source.clone(),
        _ if options.as_punched => source.clone(),
        (Language::Act3, _) => source.clone().mended(Kind::Lgp30Data),
        _ if is_binary(source.text()) => source.clone(),
        _ => source.clone().mended(DATA),
    })
}

/// A file as a tape or deck. `machine` is needed for text whose name tells none.
pub fn read(source: &Source, format: &str, machine: Option<&str>, as_punched: bool) -> Result<Medium, Error> {
    let language = Language::of_path(source.name());
    let named = language.map(|language| punched(language, source)).filter(|(kind, _)| *kind != Kind::Keys);
    let own = imaged(format).or(named.map(|(_, machine)| machine)).or((format == "pir").then_some("lgp30"));
    let machine = match (own, machine) {
        (Some(own), Some(other)) if own != other => {
            return Err(Error::Usage(format!(
                "{} is for {own}, and cannot be put on the media of {other}",
                source.name()
            )));
        }
        _ => own.or(machine).ok_or_else(|| {
            Error::Usage(format!("the name `{}` does not tell its machine: give --machine", source.name()))
        })?,
    };
    let kind = match (machine, named) {
        ("whirlwind", _) => Kind::WhirlwindTape,
        (_, Some((kind, _))) => kind,
        ("lgp30", _) => Kind::Lgp30Data,
        _ => DATA,
    };
    let is_kept = as_punched || imaged(format).is_some() || machine == "ibm704" && is_binary(source.text());
    let source = if is_kept { source.clone() } else { source.clone().mended(kind) };
    let is_punchable = || cards::read_text(source.text()).is_ok();
    let source = if kind == Kind::FreeCards && !is_kept && !is_punchable() { for_cards(&source)? } else { source };
    match Medium::read(machine, format, source.bytes(), source.text()) {
        Ok(medium) if medium.is_empty() => Err(source.refuse(format_fault(0..0, "this file is empty"))),
        result => result.map_err(|fault| source.refuse(fault)),
    }
}

/// BC NELIAC in its hardware representation, with long lines broken at a blank. A format is never broken.
fn for_cards(source: &Source) -> Result<Source, Error> {
    let (hardware, mut text, mut is_format) = (convert(source, Some(Representation::Hardware))?, String::new(), false);
    for mut line in hardware.lines() {
        is_format |= line.split_whitespace().any(|word| word == "CONTROL");
        while let Some(at) =
            line.get(..72).and_then(|first| first.rfind(' ')).filter(|&at| at > 0 && line.len() > 80 && !is_format)
        {
            text += &format!("{}\n", &line[..at]);
            line = &line[at..];
        }
        text += &format!("{line}\n");
    }
    Ok(Source::new(source.name(), &text))
}

/// `source` is the file that `medium` came from.
pub fn write(source: &Source, medium: &Medium, format: &str) -> Result<Vec<u8>, Error> {
    medium.write(format).map_err(|fault| source.refuse(fault))
}

/// A source that is to be turned into BC NELIAC's other representation.
pub fn neliac(source: Source, as_punched: bool) -> Result<Source, Error> {
    program(Language::Neliac, source, &Options { as_punched, ..Options::default() })
}
