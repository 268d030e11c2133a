//! Instructions as they are written, the working space, and what the registers are known to hold.

use super::counts::{Count, REGISTER};
use crate::spec::abc::syntax::{Constant, Item, Place, Program, Statement, Subscript};
use crate::spec::sap::card::line;
use crate::spec::sap::symbols::Symbol;
use std::collections::{BTreeMap, BTreeSet};

/// Something in storage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell {
    Place(Place),
    Constant(Constant),
    /// So many words into the working space.
    Working(usize),
}

#[derive(Clone, Default)]
pub struct Known {
    /// The accumulator, but for any overflow bits, is the word in each of these.
    pub ac: Vec<Cell>,
    /// Its overflow bits are off.
    pub is_clean: bool,
    pub mq: Vec<Cell>,
    /// The subscripts that are in registers 1 and 2, and which was used last.
    index: [Option<Symbol>; 2],
    latest: usize,
}

/// A field of an instruction.
pub enum Field {
    Text(String),
    /// A transfer within the statement: so many words from its first.
    Within(usize),
    /// The same, with a tag and a decrement.
    Indexed(usize, String),
}

pub struct Writer<'a> {
    pub program: &'a Program,
    pub optimise: bool,
    pub known: Known,
    /// Each word of the working space: a constant, or else a temporary.
    working: Vec<Option<Constant>>,
    /// The temporaries that nothing is held in.
    pub spare: Vec<usize>,
    /// By their sections, and that of the section in hand.
    pub counts: BTreeMap<Symbol, Count>,
    pub count: Option<Count>,
    /// Of the statement in hand.
    pub registers: &'a [u64],
    pub instructions: Vec<(&'static str, Field, String)>,
    /// The programmer's locations.
    taken: BTreeSet<Symbol>,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, optimise: bool) -> Writer<'a> {
        let (known, spare, instructions) = Default::default();
        let cards = program.items.iter().filter_map(|item| if let Item::Sap(card) = item { Some(card) } else { None });
        let labels = program.statements.iter().flat_map(|statement| statement.labels.iter().copied());
        Writer {
            taken: cards.chain(&program.closing).filter_map(|card| card.location).chain(labels).collect(),
            program,
            optimise,
            known,
            working: vec![None; program.cells as usize],
            spare,
            counts: BTreeMap::new(),
            count: None,
            registers: &[],
            instructions,
        }
    }

    /// An instruction that changes nothing that is known.
    pub fn write(&mut self, operation: &'static str, field: impl ToString) {
        self.instructions.push((operation, Field::Text(field.to_string()), String::new()));
    }

    /// One that changes the accumulator and MQ.
    pub fn compute(&mut self, operation: &'static str, field: impl ToString) {
        self.write(operation, field);
        self.forget_arithmetic();
    }

    pub fn forget_arithmetic(&mut self) {
        self.known = Known { index: self.known.index, latest: self.known.latest, ..Known::default() };
    }

    /// A word of working space that nothing else will use.
    pub fn reserve(&mut self) -> usize {
        self.working.push(None);
        self.working.len() - 1
    }

    pub fn temporary(&mut self) -> Cell {
        Cell::Working(self.spare.pop().unwrap_or_else(|| self.reserve()))
    }

    pub fn release(&mut self, cell: &Cell) {
        if let &Cell::Working(index) = cell {
            self.spare.extend((index >= self.program.cells as usize).then_some(index));
        }
    }

    pub fn working_field(&self, index: usize) -> String {
        self.program.working_space() + &if index == 0 { String::new() } else { format!("+{index}") }
    }

    /// The register that holds this subscript, which is loaded if need be.
    pub fn index(&mut self, subscript: Symbol) -> u64 {
        let registers = match self.count {
            Some(count) if count.variable == subscript => return REGISTER,
            Some(_) => &[1],
            None => self.registers,
        };
        let holds = |tag: &&u64| self.known.index[**tag as usize - 1] == Some(subscript);
        let found = registers.iter().find(holds).copied();
        let age = |tag: &&u64| (self.known.index[**tag as usize - 1].is_some(), **tag as usize == self.known.latest);
        let tag = found.or(registers.iter().min_by_key(age).copied()).unwrap_or(1);
        if found.is_none() {
            self.write("LXA", format!("{subscript},{tag}"));
        }
        (self.known.index[tag as usize - 1], self.known.latest) = (Some(subscript), tag as usize);
        tag
    }

    /// An instruction on a cell. What it changes is for the caller to note.
    pub fn refer(&mut self, operation: &'static str, cell: &Cell) {
        let (field, remark) = match cell {
            Cell::Working(index) => (self.working_field(*index), String::new()),
            Cell::Constant(constant) => {
                let found = self.working.iter().position(|it| it.as_ref().is_some_and(|it| it.word == constant.word));
                let index = found.unwrap_or_else(|| self.reserve());
                self.working[index].get_or_insert_with(|| constant.clone());
                (self.working_field(index), constant.text.clone())
            }
            Cell::Place(Place { name, offset, subscript }) => {
                let index = match *subscript {
                    Subscript::None | Subscript::Constant => String::new(),
                    Subscript::Variable(subscript) => format!(",{}", self.index(subscript)),
                    Subscript::Sap(tag, None) => format!(",{tag}"),
                    Subscript::Sap(tag, Some((negative, symbol))) => {
                        format!("{}{symbol},{tag}", if negative { '-' } else { '+' })
                    }
                };
                (
                    if *offset == 0 { format!("{name}{index}") } else { format!("{name}{offset:+}{index}") },
                    String::new(),
                )
            }
        };
        self.instructions.push((operation, Field::Text(field), remark));
    }

    pub fn load_count(&mut self, first: u64) {
        self.refer("LXA", &Cell::Constant(Constant::integer(first)));
        if let Some((_, Field::Text(field), _)) = self.instructions.last_mut() {
            *field += &format!(",{REGISTER}");
        }
    }

    /// STO or STQ.
    pub fn store(&mut self, operation: &'static str, cell: &Cell) {
        self.refer(operation, cell);
        let is_external = |name: &Symbol| self.program.externals.contains(name);
        // By ABC-3.2.1 an element of the translator's arrays is among them. An external name may be any word's.
        let may_be_anywhere = |place: &Place| is_external(&place.name) || matches!(place.subscript, Subscript::Sap(..));
        let changes = |other: &Cell| match (cell, other) {
            (Cell::Place(stored), Cell::Place(other)) => {
                let are_elements = stored.subscript != Subscript::None && other.subscript != Subscript::None;
                let is_subscript =
                    matches!(other.subscript, Subscript::Variable(name) if name == stored.name || is_external(&name));
                may_be_anywhere(stored)
                    || may_be_anywhere(other)
                    || stored.name == other.name
                    || are_elements
                    || is_subscript
            }
            _ => cell == other,
        };
        self.known.ac.retain(|other| !changes(other));
        self.known.mq.retain(|other| !changes(other));
        self.known.index = self.known.index.map(|held| held.filter(|&name| !changes(&Cell::Place(Place::of(name)))));
        // Storing may have changed the cell's own subscript.
        if !matches!(cell, Cell::Place(place) if may_be_anywhere(place) && place.subscript != Subscript::None) {
            if operation == "STO" { &mut self.known.ac } else { &mut self.known.mq }.push(cell.clone());
        }
    }

    /// The cards of the statement that has been written. `number` makes a location for it, if it needs one.
    pub fn cards(&mut self, statement: &Statement, number: usize) -> Vec<String> {
        let instructions = std::mem::take(&mut self.instructions);
        statement.cards(|mut label| {
            // No field can name a location that has one of SAP's signs in it.
            let is_nameless = label.is_empty() || label.contains(['+', '-', '*', '/', ',', '$']);
            let mut own = None;
            if is_nameless && instructions.iter().any(|(_, field, _)| !matches!(field, Field::Text(_))) {
                own = Some(std::mem::replace(&mut label, self.free_location(number))).filter(|it| !it.is_empty());
            }
            let card = |(n, (operation, field, remark)): (usize, (_, _, String))| {
                let field = match field {
                    Field::Text(text) => text,
                    Field::Within(0) => label.clone(),
                    Field::Within(words) => format!("{label}+{words}"),
                    Field::Indexed(words, rest) => format!("{label}+{words},{rest}"),
                };
                line(if n == 0 { &label } else { "" }, operation, &field, &remark)
            };
            own.map(|it| line(&it, "BSS", "0", ""))
                .into_iter()
                .chain(instructions.into_iter().enumerate().map(card))
                .collect()
        })
    }

    /// It is neither the programmer's nor another statement's.
    fn free_location(&self, mut number: usize) -> String {
        while self.taken.contains(&Symbol::of(&format!("{number})"))) {
            number += self.program.statements.len();
        }
        format!("{number})")
    }

    pub fn working_space(&self) -> Vec<String> {
        let name = self.program.working_space.map_or("0000()".into(), |name| name.to_string());
        let card = |(n, word): (usize, &Option<Constant>)| {
            let (operation, field) = word.as_ref().map_or(("PZE", ""), |it| ("DEC", &it.text));
            line(if n == 0 { &name } else { "" }, operation, field, "")
        };
        self.working.iter().enumerate().map(card).collect()
    }
}
