//! A two-pass assembler. `docs/whirlwind.md` describes its language.

use crate::machine::assembly::{Symbols, fields, listing, ratio};
use crate::media::text::span_of;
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
    symbols: Symbols<'a>,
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
            _ => return Err(assembler.symbols.fault(text, "this lies outside storage")),
        };
        if earlier.is_some() {
            return Err(assembler.symbols.fault(text, "an earlier word has this address"));
        }
        words.push((*place, word, span_of(source, text).start));
    }
    Ok(Assembly { image, symbols: assembler.symbols.into_values(), words })
}

/// How many words a piece of source makes. Its operands need not be defined.
pub fn size(source: &str) -> Result<usize, Fault> {
    Ok(Assembler::first_pass(source)?.items.len())
}

impl Assembly {
    /// The source, with the address and word of what each line made. `D` marks a drum address.
    pub fn listing(&self, source: &str) -> String {
        let margin = |&(place, word, offset): &(Place, Word, usize)| {
            let drum = place.drum.map_or(String::new(), |drum| format!("D{drum:05o}"));
            (format!("{drum:6} {:04o} {word}", place.address), offset)
        };
        listing(source, 20, self.words.iter().map(margin))
    }
}

fn number(digits: &str) -> Result<i64, &'static str> {
    let number = u32::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 });
    number.map(i64::from).map_err(|_| "expected a decimal number, or an octal one with a leading 0")
}

impl<'a> Assembler<'a> {
    fn first_pass(source: &'a str) -> Result<Self, Fault> {
        let place = Place { drum: None, address: TEST_STORAGE.into() };
        let mut assembler = Assembler { symbols: Symbols::new(source, number), place, items: Vec::new() };
        fields(source).try_for_each(|field| assembler.field(field))?;
        Ok(assembler)
    }

    fn field(&mut self, field: &'a str) -> Result<(), Fault> {
        let Some((name, operand)) = self.symbols.definitions(field, self.place.address)? else { return Ok(()) };
        let here = self.place.address;
        let words = match name {
            ".at" => {
                self.place = Place { drum: None, address: self.symbols.sum(operand, here)? };
                Vec::new()
            }
            ".drum" => {
                let (drum, address) = operand.split_once(" for ").unwrap_or((operand, operand));
                self.place =
                    Place { drum: Some(self.symbols.sum(drum, here)?), address: self.symbols.sum(address, here)? };
                Vec::new()
            }
            ".word" => vec![Item::Expression(operand)],
            ".number" => self.number(operand)?.words().map(Item::Word).into(),
            ".flex" => self.characters(operand, 1)?,
            ".pack" => self.characters(operand, 2)?,
            ".space" => match self.symbols.sum(operand, here)? {
                count @ 0..=0o60000 => (0..count).map(|_| Item::Word(Word::PLUS_ZERO)).collect(),
                _ => return Err(self.symbols.fault(operand, "there is no room for this many words")),
            },
            _ => match Order::named(name) {
                Some(order) => vec![Item::Order(order, operand)],
                None => return Err(self.symbols.fault(name, "this is neither an order nor a directive")),
            },
        };
        for item in words {
            self.items.push((self.place, item, field));
            self.place = Place { drum: self.place.drum.map(|drum| drum + 1), address: self.place.address + 1 };
        }
        if self.items.len() > 2 * (REGISTERS + DRUM_WORDS) {
            return Err(self.symbols.fault(field, "this lies outside storage"));
        }
        Ok(())
    }

    fn word(&self, item: &Item, here: i64) -> Result<Word, Fault> {
        match *item {
            Item::Word(word) => Ok(word),
            // Only these two make no use of their address.
            Item::Order(order, "") if matches!(order.mnemonic, "rd" | "rc") => Ok(order.word(Address::default())),
            Item::Order(_, operand @ "") => Err(self.symbols.fault(operand, "an address is missing")),
            Item::Order(order, operand) => match Address::new(self.symbols.sum(operand, here)?) {
                Some(address) if order.hold == Some(false) && address.get() & HOLD != 0 => {
                    Err(self.symbols.fault(operand, "this address has the bit that makes the order hold BR"))
                }
                Some(address) => Ok(order.word(address)),
                None => Err(self.symbols.fault(operand, "an address must be from 0 to 2047")),
            },
            Item::Expression(text) => match self.symbols.sum(text, here)? {
                0 => Ok(Word::signed(text.starts_with('-'), 0)),
                value @ 1..=0xffff => Ok(Word(value as u16)),
                value if (-i64::from(LARGEST)..0).contains(&value) => Ok(Word::signed(true, -value as u16)),
                _ => Err(self.symbols.fault(text, "this does not fit in a word")),
            },
        }
    }

    /// `3.25` or `-1/3`: the nearest (24,6) number.
    fn number(&self, text: &str) -> Result<Number, Fault> {
        let number = ratio(text).and_then(|(above, below)| Number::checked_nearest(above, below));
        number
            .ok_or_else(|| self.symbols.fault(text, "expected a decimal or a ratio of integers, of at most 18 digits"))
    }

    /// So many Flexowriter codes a word, from the left, where `rc` types the first.
    fn characters(&self, text: &str, per_word: usize) -> Result<Vec<Item<'a>>, Fault> {
        let inside = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let inside = inside.ok_or_else(|| self.symbols.fault(text, "expected text between double quotes"))?;
        let codes = flexowriter::encode(&inside.replace("\\n", "\n").replace("\\t", "\t")).map_err(|missing| {
            self.symbols.fault(text, format!("the Flexowriter has no key for U+{:04X}", u32::from(missing)))
        })?;
        let word = |codes: &[Code]| Word(codes.iter().zip([10, 4]).map(|(code, shift)| code.get() << shift).sum());
        Ok(codes.chunks(per_word).map(word).map(Item::Word).collect())
    }
}
