//! A two-pass assembler. `docs/whirlwind.md` describes its language.

use crate::media::FORMAT;
use crate::media::text::{lines, span_of};
use crate::media::whirlwind::Image;
use crate::spec::fault::Fault;
use crate::spec::whirlwind::flexowriter::{self, Code};
use crate::spec::whirlwind::number::Number;
use crate::spec::whirlwind::orders::{HOLD, Order};
use crate::spec::whirlwind::word::{Address, DRUM_WORDS, LARGEST, REGISTERS, TEST_STORAGE, Word};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct Assembly {
    pub image: Image,
    pub symbols: HashMap<String, i64>,
    /// Each word, with where it went and the offset in the source of what made it.
    pub words: Vec<(Place, Word, usize)>,
}

/// Where a word is kept, and the address that it is assembled for.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub drum: Option<i64>,
    pub address: i64,
}

/// What a word is made from.
enum Item<'a> {
    Order(&'static Order, &'a str),
    Expression(&'a str),
    Word(Word),
}

struct Assembler<'a> {
    source: &'a str,
    symbols: HashMap<String, i64>,
    place: Place,
    items: Vec<(Place, Item<'a>, &'a str)>,
}

pub fn assemble(source: &str) -> Result<Assembly, Fault> {
    let assembler = Assembler::first_pass(source)?;
    let (mut image, mut words) = (Image::default(), Vec::new());
    for (place, item, text) in &assembler.items {
        let word = assembler.word(item, place.address)?;
        let earlier = match (place.drum, Address::new(place.address)) {
            (Some(drum), _) if (0..DRUM_WORDS as i64).contains(&drum) => image.drum.insert(drum as u16, word),
            (None, Some(address)) => image.core.insert(address, word),
            _ => return Err(assembler.fault(text, "this lies outside storage")),
        };
        if earlier.is_some() {
            return Err(assembler.fault(text, "an earlier word has this address"));
        }
        words.push((*place, word, span_of(source, text).start));
    }
    Ok(Assembly { image, symbols: assembler.symbols, words })
}

/// How many words a piece of source makes. Its operands need not be defined.
pub fn size(source: &str) -> Result<usize, Fault> {
    Ok(Assembler::first_pass(source)?.items.len())
}

impl Assembly {
    /// The source, with the address and word of what each line made. `D` marks a drum address.
    pub fn listing(&self, source: &str) -> String {
        let mut listing = String::new();
        let mut words = self.words.iter().peekable();
        for line in source.lines() {
            let mut text = line;
            let end = span_of(source, line).end;
            while let Some((place, word, _)) = words.next_if(|(_, _, offset)| *offset < end) {
                let drum = place.drum.map_or(String::new(), |drum| format!("D{drum:05o}"));
                let row = format!("{drum:6} {:04o} {word}  {}", place.address, std::mem::take(&mut text));
                listing = listing + row.trim_end() + "\n";
            }
            if !text.is_empty() || line.is_empty() {
                listing = listing + format!("{:20}{text}", "").trim_end() + "\n";
            }
        }
        listing
    }
}

impl<'a> Assembler<'a> {
    fn first_pass(source: &'a str) -> Result<Self, Fault> {
        let place = Place { drum: None, address: TEST_STORAGE.into() };
        let mut assembler = Assembler { source, symbols: HashMap::new(), place, items: Vec::new() };
        for (line, _) in lines(source) {
            let mut quoted = false;
            let separator = |c| {
                quoted ^= c == '"';
                c == ',' && !quoted
            };
            for field in line.split(separator) {
                assembler.field(field.trim())?;
            }
        }
        Ok(assembler)
    }

    fn field(&mut self, mut field: &'a str) -> Result<(), Fault> {
        while let Some((label, rest)) = field.split_once(':').filter(|(label, _)| !label.contains('"')) {
            self.define(label.trim(), self.place.address)?;
            field = rest.trim();
        }
        if let Some((name, value)) = field.split_once('=').filter(|(name, _)| !name.contains('"')) {
            return self.define(name.trim(), self.value(value, self.place.address)?);
        }
        let (name, operand) = field.split_once(char::is_whitespace).unwrap_or((field, &field[field.len()..]));
        let operand = operand.trim();
        let here = self.place.address;
        let words = match name {
            "" => Vec::new(),
            ".at" => {
                self.place = Place { drum: None, address: self.value(operand, here)? };
                Vec::new()
            }
            ".drum" => {
                let (drum, address) = operand.split_once(" for ").unwrap_or((operand, operand));
                self.place = Place { drum: Some(self.value(drum, here)?), address: self.value(address, here)? };
                Vec::new()
            }
            ".word" => vec![Item::Expression(operand)],
            ".number" => self.number(operand)?.words().map(Item::Word).into(),
            ".flex" => self.characters(operand, 1)?,
            ".pack" => self.characters(operand, 2)?,
            ".space" => match self.value(operand, here)? {
                count @ 0..=0o60000 => (0..count).map(|_| Item::Word(Word::PLUS_ZERO)).collect(),
                _ => return Err(self.fault(operand, "there is no room for this many words")),
            },
            _ => match Order::named(name) {
                Some(order) => vec![Item::Order(order, operand)],
                None => return Err(self.fault(name, "this is neither an order nor a directive")),
            },
        };
        for item in words {
            self.items.push((self.place, item, field));
            self.place = Place { drum: self.place.drum.map(|drum| drum + 1), address: self.place.address + 1 };
        }
        if self.items.len() > 2 * (REGISTERS + DRUM_WORDS) {
            return Err(self.fault(field, "this lies outside storage"));
        }
        Ok(())
    }

    fn define(&mut self, name: &'a str, value: i64) -> Result<(), Fault> {
        let well_formed = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '.' || c == '_');
        if !well_formed {
            return Err(self.fault(name, "a name is a letter, then letters, digits, points and underscores"));
        }
        match self.symbols.insert(name.to_owned(), value) {
            Some(_) => Err(self.fault(name, format!("`{name}` is defined twice"))),
            None => Ok(()),
        }
    }

    fn word(&self, item: &Item, here: i64) -> Result<Word, Fault> {
        match *item {
            Item::Word(word) => Ok(word),
            // Only these two make no use of their address.
            Item::Order(order, "") if matches!(order.mnemonic, "rd" | "rc") => Ok(order.word(Address::default())),
            Item::Order(_, operand @ "") => Err(self.fault(operand, "an address is missing")),
            Item::Order(order, operand) => match Address::new(self.value(operand, here)?) {
                Some(address) if order.hold == Some(false) && address.get() & HOLD != 0 => {
                    Err(self.fault(operand, "this address has the bit that makes the order hold BR"))
                }
                Some(address) => Ok(order.word(address)),
                None => Err(self.fault(operand, "an address must be from 0 to 2047")),
            },
            Item::Expression(text) => match self.value(text, here)? {
                0 => Ok(Word::signed(text.starts_with('-'), 0)),
                value @ 1..=0xffff => Ok(Word(value as u16)),
                value if (-i64::from(LARGEST)..0).contains(&value) => Ok(Word::signed(true, -value as u16)),
                _ => Err(self.fault(text, "this does not fit in a word")),
            },
        }
    }

    /// A sum of numbers, names and `.`, the present address. A number with a leading 0 is octal.
    fn value(&self, text: &str, here: i64) -> Result<i64, Fault> {
        let text = text.trim();
        let mut negative = text.starts_with('-');
        let mut sum = 0i64;
        for term in text.strip_prefix(['+', '-']).unwrap_or(text).split_inclusive(['+', '-']) {
            let atom = term.trim_end_matches(['+', '-']).trim();
            let value = match atom.chars().next() {
                _ if atom == "." => Some(here),
                Some('0') => u32::from_str_radix(atom, 8).ok().map(i64::from),
                Some('1'..='9') => atom.parse::<u32>().ok().map(i64::from),
                Some(_) => Some(*self.symbols.get(atom).ok_or_else(|| self.fault(atom, "this name is not defined"))?),
                None => None,
            };
            let value = value.ok_or_else(|| {
                self.fault(term, "expected a decimal number, an octal one with a leading 0, or a name")
            })?;
            sum += if negative { -value } else { value };
            negative = term.ends_with('-');
            if sum.abs() > i64::from(u32::MAX) {
                return Err(self.fault(text, "this is too large"));
            }
        }
        if text.trim_end_matches(['+', '-']).len() < text.len() || text.is_empty() {
            return Err(self.fault(text, "a number or a name is missing"));
        }
        Ok(sum)
    }

    /// `3.25` or `-1/3`: the nearest (24,6) number.
    fn number(&self, text: &str) -> Result<Number, Fault> {
        let ratio = || match (text.split_once('/'), text.split_once('.')) {
            (Some((above, below)), _) => Some((above.trim().parse().ok()?, below.trim().parse().ok()?)),
            (None, Some((whole, part))) => {
                Some((format!("{whole}{part}").parse().ok()?, 10u64.checked_pow(part.len().try_into().ok()?)?))
            }
            (None, None) => Some((text.parse().ok()?, 1)),
        };
        let number = ratio().and_then(|(above, below)| Number::checked_nearest(above, below));
        number.ok_or_else(|| self.fault(text, "expected a decimal or a ratio of integers, of at most 18 digits"))
    }

    /// So many Flexowriter codes a word, from the left, where `rc` types the first.
    fn characters(&self, text: &str, per_word: usize) -> Result<Vec<Item<'a>>, Fault> {
        let inside = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let inside = inside.ok_or_else(|| self.fault(text, "expected text between double quotes"))?;
        let codes = flexowriter::encode(&inside.replace("\\n", "\n").replace("\\t", "\t")).map_err(|missing| {
            self.fault(text, format!("the Flexowriter has no key for U+{:04X}", u32::from(missing)))
        })?;
        let word = |codes: &[Code]| Word(codes.iter().zip([10, 4]).map(|(code, shift)| code.get() << shift).sum());
        Ok(codes.chunks(per_word).map(word).map(Item::Word).collect())
    }

    fn fault(&self, text: &str, message: impl Into<String>) -> Fault {
        Fault::new(FORMAT, span_of(self.source, text), message)
    }
}
