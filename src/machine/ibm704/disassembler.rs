//! From an image to SAP cards that assemble to the same words.

use crate::media::ibm704::Image;
use crate::spec::ibm704::instructions::decode;
use crate::spec::ibm704::word::Word;
use crate::spec::sap::card::line;
use crate::spec::sap::operations::{ADDRESS, OPERATIONS};

pub fn disassemble(image: &Image) -> String {
    let (mut cards, mut next) = (Vec::new(), 0);
    for (&address, &word) in &image.words {
        if address != next {
            cards.push(line("", "ORG", &address.to_string(), ""));
        }
        let (operation, field) = instruction(word).unwrap_or(("OCT", word.to_string()));
        cards.push(line("", operation, &field, &format!("{address:05o} {word}")));
        next = address + 1;
    }
    cards.push(line("", "END", &image.start.to_string(), ""));
    cards.join("\n") + "\n"
}

pub fn instruction(word: Word) -> Option<(&'static str, String)> {
    let (operation, _) = decode(word)?;
    let is_type_a = word.field(1, 2) != 0;
    let entries = || OPERATIONS.iter().map(|(name, entry)| (name.as_str(), *entry));
    // An extended operation that needs no field, such as CHS, is the better name.
    let whole = entries()
        .find(|(name, entry)| *entry == word && entry.tag() & ADDRESS == 0 && word.field(3, 11) != 0 && *name != "SLF");
    if let Some((name, _)) = whole.filter(|_| word.tag() == 0) {
        return Some((name, String::new()));
    }
    let (name, entry) = entries().find(|(name, _)| name.eq_ignore_ascii_case(&format!("{operation:?}")))?;
    let fits = is_type_a || word.field(12, 17) == 0 && word.0 & entry.address() == entry.address();
    let address = word.address() - entry.address().min(word.address());
    let field = match (is_type_a, word.tag()) {
        (true, tag) => format!("{address},{tag},{}", word.decrement()),
        (false, 0) => address.to_string(),
        (false, tag) => format!("{address},{tag}"),
    };
    fits.then_some((name, field))
}
