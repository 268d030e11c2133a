//! An optimising assembler: it finds places for cells and constants. `docs/lgp30.md` describes its language.

use super::placement::{Pool, Use};
use crate::machine::assembly::{Symbols, fields, listing, ratio};
use crate::media::lgp30::Image;
use crate::media::text::span_of;
use crate::spec::fault::Fault;
use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::word::{Address, Word};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Tracks 00 to 02 are left to the program input routine, and track 63 to its working storage.
pub const FIRST: i64 = 3 * 64;
pub const LAST: i64 = 63 * 64 - 1;
/// The message of the fault that says that the drum is full.
pub const FULL: &str = "there is no room for this on the drum";

pub struct Assembly {
    pub image: Image,
    pub symbols: HashMap<String, i64>,
    /// Each word's address, and the offset in the source of what made it. In the order of the source.
    pub words: Vec<(Address, usize)>,
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Order { order: Order, negative: bool, operand: &'a str },
    Value(&'a str),
}

struct Assembler<'a> {
    symbols: Symbols<'a>,
    here: i64,
    weight: u64,
    optimum: bool,
    start: Option<&'a str>,
    /// Each with its field, and the weight of its use.
    items: BTreeMap<Address, (Item<'a>, &'a str, u64)>,
    cells: Vec<(&'a str, &'a str)>,
}

pub fn assemble(source: &str) -> Result<Assembly, Fault> {
    let (items, cells) = Default::default();
    let symbols = Symbols::new(source, number);
    let mut assembler = Assembler { symbols, here: FIRST, weight: 1, optimum: true, start: None, items, cells };
    fields(source).try_for_each(|field| assembler.field(field))?;
    let constants = assembler.place()?;

    let (mut image, mut words) = (Image::default(), Vec::new());
    for (&at, &(item, field, _)) in &assembler.items {
        let word = match item {
            Item::Value(text) => assembler.value(text, at)?,
            Item::Order { order, negative, operand } => {
                let address = constants.get(&at).map_or_else(|| assembler.address(operand, at), |&copy| Ok(copy))?;
                Word(order.word(address).0 | u32::from(negative) << 31)
            }
        };
        image.words.insert(at, word);
        words.push((at, span_of(source, field).start));
    }
    image.start = assembler.start.map(|start| assembler.address(start, Address::default())).transpose()?;
    words.sort_by_key(|&(_, offset)| offset);
    Ok(Assembly { image, symbols: assembler.symbols.into_values(), words })
}

impl Assembly {
    /// The source, with the address and word of what each line made.
    pub fn listing(&self, source: &str) -> String {
        listing(source, 15, self.words.iter().map(|&(at, offset)| (format!("{at} {}", self.image.words[&at]), offset)))
    }
}

/// Four digits are a track and a sector. Fewer are a count.
fn number(digits: &str) -> Result<i64, &'static str> {
    let number =
        if digits.len() == 4 { Address::read(digits).map(|at| at.index() as i64) } else { digits.parse().ok() };
    number.filter(|_| digits.len() <= 4).ok_or("expected a track and a sector of 00 to 63 each, or a count below 1000")
}

impl<'a> Assembler<'a> {
    fn field(&mut self, field: &'a str) -> Result<(), Fault> {
        let Some((name, operand)) = self.symbols.definitions(field, self.here)? else { return Ok(()) };
        match name {
            ".at" => self.here = self.symbols.sum(operand, self.here)?,
            ".start" => self.start = Some(operand),
            ".plain" => self.optimum = false,
            ".weight" => self.weight = self.symbols.sum(operand, self.here)?.unsigned_abs(),
            ".cell" => self.cells.push(operand.split_once(' ').unwrap_or((operand, &operand[operand.len()..]))),
            ".word" => self.put(Item::Value(operand), field)?,
            ".space" => {
                (0..self.symbols.sum(operand, self.here)?).try_for_each(|_| self.put(Item::Value(""), field))?
            }
            _ => {
                let order = Order::named(name.strip_prefix('-').unwrap_or(name));
                let order =
                    order.ok_or_else(|| self.symbols.fault(name, "this is neither an order nor a directive"))?;
                self.put(Item::Order { order, negative: name.starts_with('-'), operand }, field)?;
            }
        }
        if operand.trim_start_matches('#').is_empty() && name != ".plain" {
            return Err(self.symbols.fault(operand, "a number or a name is missing"));
        }
        Ok(())
    }

    fn put(&mut self, item: Item<'a>, field: &'a str) -> Result<(), Fault> {
        let at = Address::new(self.here).ok_or_else(|| self.symbols.fault(field, FULL))?;
        self.here += 1;
        match self.items.insert(at, (item, field, self.weight)) {
            Some(_) => Err(self.symbols.fault(field, "an earlier word has this address")),
            None => Ok(()),
        }
    }

    /// Places the cells and constants, the most used first. Gives the address for each order that has a constant.
    fn place(&mut self) -> Result<BTreeMap<Address, Address>, Fault> {
        let mut uses: BTreeMap<&str, Vec<Use>> = BTreeMap::new();
        let mut mentioned = BTreeSet::new();
        for (&at, &(item, _, weight)) in &self.items {
            let (Item::Order { operand: text, .. } | Item::Value(text)) = item;
            mentioned.extend(text.split(['+', '-', '#']).map(str::trim));
            if let Item::Order { order, operand, .. } = item {
                uses.entry(operand).or_default().push(Use { order, at, weight });
            }
        }
        let weight = |uses: &[Use]| std::cmp::Reverse(uses.iter().map(|one| one.weight).sum::<u64>());
        let free = (FIRST..=LAST).map(Address::wrapping).filter(|address| !self.items.contains_key(address));
        let mut pool = Pool::new(free, self.optimum);

        let mut cells = self.cells.clone();
        cells.retain(|(name, _)| mentioned.contains(name));
        let uses_of = |name| uses.get(name).map_or(&[][..], Vec::as_slice);
        cells.sort_by_key(|&(name, _)| self.optimum.then(|| weight(uses_of(name))));
        for (name, value) in cells {
            let at = pool.take(uses_of(name)).ok_or_else(|| self.symbols.fault(name, FULL))?;
            self.symbols.define(name, at.index() as i64)?;
            self.items.insert(at, (Item::Value(value.trim()), name, 0));
        }

        let mut constants: Vec<_> =
            uses.iter().filter_map(|(text, uses)| Some((text.strip_prefix('#')?, uses))).collect();
        constants.sort_by_key(|(_, uses)| weight(uses));
        let mut addresses = BTreeMap::new();
        for (done, &(text, uses)) in constants.iter().enumerate() {
            let copies =
                pool.take_copies(uses, constants.len() - done).ok_or_else(|| self.symbols.fault(text, FULL))?;
            for (one, copy) in uses.iter().zip(copies) {
                let field = self.items[&one.at].1;
                self.items.entry(copy).or_insert((Item::Value(text), field, 0));
                addresses.insert(one.at, copy);
            }
        }
        Ok(addresses)
    }

    fn address(&self, text: &str, here: Address) -> Result<Address, Fault> {
        let address = Address::new(self.symbols.sum(text, here.index() as i64)?);
        address.ok_or_else(|| self.symbols.fault(text, "an address must be from 0000 to 6363"))
    }

    /// `0x7ffffffe`, a number at some q such as `1/3@0`, or a sum at q = 29.
    fn value(&self, text: &str, here: Address) -> Result<Word, Fault> {
        let units = match (text.strip_prefix("0x"), text.split_once('@')) {
            _ if text.is_empty() => Some(0),
            (Some(digits), _) => u32::from_str_radix(digits, 16).ok().map(|bits| Word(bits).value().into()),
            (None, Some((number, q))) => scaled(number, q),
            (None, None) => Some(4 * i128::from(self.symbols.sum(text, here.index() as i64)?)),
        };
        let units = units.and_then(|units| i32::try_from(units).ok()).filter(|units| units % 2 == 0);
        units
            .map(|units| Word(units as u32))
            .ok_or_else(|| self.symbols.fault(text, "this is not a value that a word can hold"))
    }
}

/// A decimal or a ratio, in units of 2⁻³¹ at q, rounded to bit 30.
fn scaled(number: &str, q: &str) -> Option<i128> {
    let (above, below) = ratio(number)?;
    let doubled = (i128::from(above) << (31u32.checked_sub(q.parse().ok()?)?)).checked_div(below.into())?;
    Some((doubled.abs() + 1) / 2 * 2 * doubled.signum())
}
