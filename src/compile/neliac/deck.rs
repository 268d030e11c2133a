//! The SAP cards of a translation, in the order of NEL-R1.

use super::code::{Address, Instruction, Writer};
use super::symbols::{Symbols, home};
use crate::compile::share::HEADING;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::instructions::{Operation, decode};
use crate::spec::ibm704::word::Word;
use crate::spec::neliac::layout::LOWEST;
use crate::spec::neliac::representation;
use crate::spec::neliac::syntax::{Action, Owner, Variable};
use crate::spec::sap::card::{Card, line};
use crate::spec::sap::parse;
use crate::spec::sap::symbols::ADDRESSES;
use crate::spec::sap::syntax::Statement;
use crate::spec::share::LOADER;
use std::collections::{BTreeMap, BTreeSet};

/// A transfer over no more than so many words is written with `*`.
const NEAR: usize = 3;
const PREFIXES: [&str; 8] = ["PZE", "PON", "PTW", "PTH", "MZE", "MON", "MTW", "MTH"];

pub struct Deck<'a> {
    writer: &'a Writer<'a>,
    source: &'a str,
    symbols: Symbols,
    /// The symbols on each instruction that has any.
    locations: BTreeMap<usize, Vec<String>>,
    cards: Vec<String>,
}

fn constant(word: Word) -> (&'static str, String) {
    let sign = if word.is_negative() { "-" } else { "" };
    if word.magnitude() < ADDRESSES {
        ("DEC", format!("{sign}{}", word.magnitude()))
    } else {
        ("OCT", word.to_string())
    }
}

/// The operation, tag and decrement of a statement of one word.
fn spelt(word: Word) -> (String, u64, Option<u64>) {
    // SAP adds 200 in octal to the address of these three.
    let is_plain = |operation: &Operation| match operation {
        Operation::Bst | Operation::Wef | Operation::Rew => word.address() & 0o200 != 0,
        _ => *operation != Operation::Htr,
    };
    match decode(word).map(|(operation, _)| operation).filter(is_plain) {
        Some(operation) if word.field(1, 2) == 0 && word.field(12, 17) == 0 => {
            (format!("{operation:?}").to_uppercase(), word.tag(), None)
        }
        _ => (PREFIXES[word.field(0, 2) as usize].into(), word.tag(), Some(word.decrement()).filter(|&it| it != 0)),
    }
}

impl<'a> Deck<'a> {
    /// It starts with the variables.
    pub fn new(writer: &'a Writer<'a>, source: &'a str) -> Self {
        let (program, symbols, mut locations) =
            (writer.program, Symbols::of(writer.program), BTreeMap::<_, Vec<_>>::new());
        for (label, symbol) in program.labels.iter().zip(&symbols.labels) {
            symbol
                .iter()
                .for_each(|symbol| locations.entry(writer.marks[label.statement]).or_default().push(symbol.clone()));
        }
        let far = writer.instructions.iter().enumerate().filter_map(|(at, instruction)| match instruction.address {
            Address::Mark(mark) => Some(writer.marks[mark]).filter(|to| to.abs_diff(at) > NEAR),
            _ => None,
        });
        for (number, at) in far.chain([0]).collect::<BTreeSet<_>>().into_iter().enumerate() {
            locations.entry(at).or_insert_with(|| vec![format!(".{number}")]);
        }

        let mut deck = Deck { writer, source, symbols, locations, cards: Vec::new() };
        deck.remark("THE VARIABLES, FROM THE LAST TO THE FIRST. AN ARRAY RUNS DOWNWARD FROM ITS SYMBOL");
        deck.card("", "ORG", &LOWEST.to_string(), "");
        for (number, variable) in program.variables.iter().enumerate().rev() {
            deck.variable(number, variable);
        }
        deck
    }

    fn card(&mut self, location: &str, operation: &str, field: &str, remark: &str) {
        self.cards.push(line(location, operation, field, remark));
    }

    fn remark(&mut self, text: &str) {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut().filter(|last| last.len() + word.len() < 61) {
                Some(last) => *last += &format!(" {word}"),
                None => lines.push(word.into()),
            }
        }
        lines.iter().for_each(|text| self.card("", "REM", text, ""));
    }

    fn variable(&mut self, number: usize, variable: &Variable) {
        let symbol = self.symbols.element(Owner::Variable(number), 0);
        let remark = if symbol == variable.name { "" } else { &variable.name };
        if variable.is_absolute {
            return self.card(&symbol, "EQU", &variable.address.to_string(), remark);
        }
        let mut left = variable.dimension;
        let last = Some((0, None)).filter(|_| !variable.values.contains_key(&0));
        for (subscript, word) in
            variable.values.iter().rev().map(|(&subscript, &word)| (subscript, Some(word))).chain(last)
        {
            if left - 1 > subscript {
                self.card("", "BSS", &(left - 1 - subscript).to_string(), "");
            }
            let (operation, field) = word.map_or(("BSS", "1".into()), constant);
            if subscript == 0 {
                self.card(&symbol, operation, &field, remark)
            } else {
                self.card("", operation, &field, "")
            }
            left = subscript;
        }
    }

    fn address(&self, address: Address, at: usize) -> String {
        match address {
            Address::None => String::new(),
            Address::Number(number) => number.to_string(),
            Address::Element(owner, subscript) => self.symbols.element(owner, subscript),
            Address::Home(index) => home(index),
            Address::Constant(number) => format!(".C{number:X}"),
            Address::Temporary(number) => format!(".T{number}"),
            Address::Link(statement) => format!(".R{statement:X}"),
            Address::Format(number) => format!(".F{number}"),
            Address::Routine(name) => format!("{HEADING}${name}"),
            Address::Mark(mark) => {
                match (self.locations.get(&self.writer.marks[mark]), self.writer.marks[mark] as i64 - at as i64) {
                    (Some(symbols), _) => symbols[0].clone(),
                    (_, 0) => "*".into(),
                    (_, distance) => format!("*{distance:+}"),
                }
            }
        }
    }

    /// Adds them, and gives the words that each takes.
    pub fn statements(&mut self) -> Vec<u64> {
        let (writer, mut sizes, mut said) = (self.writer, Vec::new(), 0..0);
        let statements = &writer.program.statements;
        for (number, statement) in statements.iter().enumerate() {
            if std::mem::replace(&mut said, statement.span.clone()) != statement.span {
                let text = representation::remark(&self.source[statement.span.clone()]);
                let text: String =
                    text.chars().map(|it| if bcd::code(it).is_some() { it } else { ' ' }).take(240).collect();
                self.remark(&match statement.action {
                    Action::Repeat { .. } => format!("END OF {text}"),
                    _ => text,
                });
            }
            let end = if number + 1 == statements.len() { writer.instructions.len() } else { writer.marks[number + 1] };
            (writer.marks[number]..end).for_each(|at| self.instruction(at, &statement.action));
            sizes.push((end - writer.marks[number]) as u64);
        }
        sizes
    }

    fn instruction(&mut self, at: usize, action: &Action) {
        let Instruction { operation, address, tag, decrement } = self.writer.instructions[at];
        let (address, (operation, tag, decrement)) = match *action {
            Action::Word(word, None) => (Address::Number(word.address()), spelt(word)),
            Action::Word(word, _) => (address, spelt(word)),
            _ => (address, (operation.into(), tag, decrement)),
        };
        let field = match (self.address(address, at), tag, decrement) {
            (address, _, Some(decrement)) => format!("{address},{tag},{decrement}"),
            (address, 0, _) if operation != "PXD" => address,
            (address, ..) => format!("{address},{tag}"),
        };
        let mut symbols = self.locations.get(&at).cloned().unwrap_or_default();
        let location = symbols.pop().unwrap_or_default();
        symbols.iter().for_each(|symbol| self.card(symbol, "BSS", "0", ""));
        self.card(&location, &operation, &field, "");
    }

    /// Adds the translator's own words, and gives their number.
    pub fn working_space(&mut self) -> u64 {
        let (writer, mut words) = (self.writer, 0);
        self.remark("THE INDICES, LINKS, TEMPORARIES, CONSTANTS AND FORMATS");
        let (mut cells, mut formats) = (BTreeSet::new(), BTreeSet::new());
        for instruction in &writer.instructions {
            match instruction.address {
                Address::Home(_) | Address::Link(_) | Address::Temporary(_) => {
                    _ = cells.insert(self.address(instruction.address, 0))
                }
                Address::Format(number) => _ = formats.insert(number),
                _ => {}
            }
        }
        cells.iter().for_each(|symbol| self.card(symbol, "PZE", "", ""));
        for (&bits, &number) in &writer.constants {
            let (operation, field) = constant(Word(bits));
            self.card(&self.address(Address::Constant(number), 0), operation, &field, "");
        }
        for number in formats {
            // NEL-R16: the library stops at a format that does not start with a parenthesis.
            let text = writer.program.formats.get(&number).map_or("NONE", |format| &format.text);
            for (place, part) in text.as_bytes().chunks(54).map(String::from_utf8_lossy).enumerate() {
                let location = if place == 0 { self.address(Address::Format(number), 0) } else { String::new() };
                self.cards.push(format!("{location:6} BCD {}{part}", part.len().div_ceil(6)));
            }
            words += text.len().div_ceil(6);
        }
        (words + cells.len() + writer.constants.len()) as u64
    }

    pub fn finish(mut self, library: Vec<Statement>, library_words: u64) -> Vec<Statement> {
        for (number, variable) in self.writer.program.variables.iter().enumerate().filter(|(_, it)| it.is_absolute) {
            for (&subscript, &word) in variable.values.iter().rev() {
                if !variable.values.contains_key(&(subscript + 1)) {
                    self.card("", "ORG", &self.symbols.element(Owner::Variable(number), subscript as i64), "");
                }
                let (operation, field) = constant(word);
                self.card("", operation, &field, "");
            }
        }
        let library = if library_words == 0 { Vec::new() } else { library };
        if !library.is_empty() {
            self.card("", "ORG", &(self.writer.core - LOADER - library_words).to_string(), "THE LIBRARY");
        }
        let made = |text: &String| parse::statement(Card::made(text, 0..0));
        self.cards.iter().map(made).chain(library).chain([made(&line("", "END", &self.locations[&0][0], ""))]).collect()
    }
}
