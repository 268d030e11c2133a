//! What a name stands for while a program runs, and what is kept there: chapters IX and X, and ACT-XI.D.

use super::number::from_integer;
use super::syntax::*;
use crate::spec::lgp30::word::{Address, Word};
use crate::spec::run::Cause;
use crate::spec::run::OWN_ORDERS;
use std::collections::BTreeMap;

/// ACT-R13: no subscript, nor the product in a twoscript, may be larger than this.
const LARGEST_SUBSCRIPT: i64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    /// A variable whose address no program can see.
    Simple(usize),
    Region(Address),
    /// So many orders before a label.
    Order {
        label: usize,
        back: i64,
    },
}

/// What has been put in place of an operation's own order.
#[derive(Clone, Copy)]
pub enum Patch {
    Value(Word),
    Transfer(usize),
}

pub struct Storage<'a> {
    program: &'a Program,
    /// ACT-R8: all others hold zero.
    words: BTreeMap<Location, Word>,
    /// The formal parameters that stand for labels, whose addresses are the compiler's affair.
    links: BTreeMap<usize, Location>,
    pub patches: BTreeMap<usize, Patch>,
}

pub fn undefined(name: &'static str, clause: &'static str, message: &str) -> Cause {
    Cause { name, clause, message: message.into() }
}

fn own_orders() -> Cause {
    undefined(OWN_ORDERS, "ACT-XI.D", "the program reads or changes its own compiled orders")
}

fn astray() -> Cause {
    undefined(
        "subscript",
        "ACT-R13",
        "a subscript is not an integer, or leads outside the blocks or the transfer vector",
    )
}

impl<'a> Storage<'a> {
    pub fn new(program: &'a Program) -> Self {
        Storage { program, words: BTreeMap::new(), links: BTreeMap::new(), patches: BTreeMap::new() }
    }

    /// Word `back` of a variable.
    pub fn word_of(&self, variable: usize, back: i64) -> Word {
        self.words.get(&self.home(variable, back)).copied().unwrap_or_default()
    }

    pub fn home(&self, variable: usize, back: i64) -> Location {
        self.program.variables[variable]
            .address
            .map_or(Location::Simple(variable), |first| Location::Region(first.plus(-back)))
    }

    pub fn locate(&self, reference: &Reference) -> Result<Location, Cause> {
        let base = match reference.base {
            Base::Variable(variable) => self.home(variable, 0),
            Base::Label(label) => Location::Order { label, back: 0 },
            // ACT-X.H
            Base::Actual(formal) => match self.links.get(&formal) {
                Some(&label) => label,
                None => Location::Region(Address::new(-self.small(self.word_of(formal, 0))?).ok_or_else(astray)?),
            },
        };
        let first = self.before(base, reference.offset);
        let Some(subscript) = reference.subscript else { return first };
        let value = |back| self.small(self.word_of(subscript, back));
        let steps = match self.program.variables[subscript].kind {
            // ACT-IX.E
            Kind::Twoscript => {
                let rows = (value(0)? - 1) * self.small(self.fetch(first?)?)?;
                Some(rows).filter(|rows| rows.abs() <= LARGEST_SUBSCRIPT).ok_or_else(astray)? + value(1)?
            }
            // ACT-IX.C
            _ => value(0)?,
        };
        self.before(base, reference.offset + steps)
    }

    /// ACT-IX.B: blocks run downward, one after another.
    fn before(&self, base: Location, steps: i64) -> Result<Location, Cause> {
        match base {
            Location::Region(first) => {
                let depth = (TOP.index() as i64 - first.index() as i64) + steps;
                (0..self.program.region_words)
                    .contains(&depth)
                    .then(|| Location::Region(TOP.plus(-depth)))
                    .ok_or_else(astray)
            }
            Location::Order { label, back } => Ok(Location::Order { label, back: back + steps }),
            simple => Ok(simple),
        }
    }

    fn small(&self, word: Word) -> Result<i64, Cause> {
        Some(word.value() / 4).filter(|&n| from_integer(n) == word && n.abs() <= LARGEST_SUBSCRIPT).ok_or_else(astray)
    }

    /// ACT-IX.G and ACT-X.F.1: the operation that a location is.
    pub fn operation(&self, location: Location) -> Result<usize, Cause> {
        let Location::Order { label, back } = location else { return Err(own_orders()) };
        let reference = Reference { base: Base::Label(label), offset: back, subscript: None, span: 0..0 };
        self.program.operation_at(&reference).ok_or_else(astray)
    }

    /// The operation that a location is, if it is in a name block and so may hold a value.
    fn element(&self, location: Location) -> Result<usize, Cause> {
        self.operation(location).ok().filter(|&at| self.program.operations[at].in_name_block).ok_or_else(own_orders)
    }

    pub fn fetch(&self, location: Location) -> Result<Word, Cause> {
        match location {
            Location::Simple(formal) if self.links.contains_key(&formal) => Err(own_orders()),
            Location::Order { .. } => {
                let at = self.element(location)?;
                match (self.patches.get(&at), &self.program.operations[at].action) {
                    (Some(&Patch::Value(word)), _) => Ok(word),
                    (None, Action::Stop) => Ok(Word::ZERO),
                    _ => Err(own_orders()),
                }
            }
            _ => Ok(self.words.get(&location).copied().unwrap_or_default()),
        }
    }

    pub fn store(&mut self, location: Location, word: Word) -> Result<(), Cause> {
        if let Location::Order { .. } = location {
            self.patches.insert(self.element(location)?, Patch::Value(word));
            return Ok(());
        }
        self.links.retain(|&formal, _| location != Location::Simple(formal));
        self.words.insert(location, word);
        Ok(())
    }

    /// ACT-X.C: a formal parameter holds minus the address of its actual one.
    pub fn bind(&mut self, formal: usize, actual: Location) -> Result<(), Cause> {
        match actual {
            Location::Region(address) => {
                self.store(Location::Simple(formal), from_integer(-(address.index() as i64)))?
            }
            label => _ = self.links.insert(formal, label),
        }
        Ok(())
    }

    /// ACT-VI.F: gives the operation that the switch is.
    pub fn set_switch(&mut self, switch: &Reference, target: usize) -> Result<usize, Cause> {
        let at = self.operation(self.locate(switch)?).map_err(|_| own_orders())?;
        let action = &self.program.operations[at].action;
        let is_transfer =
            matches!(action, Action::Switch | Action::Jump(Condition::Always, _)) && action.is_one_order();
        if !is_transfer || matches!(self.patches.get(&at), Some(Patch::Value(_))) {
            return Err(own_orders());
        }
        self.patches.insert(at, Patch::Transfer(target));
        Ok(at)
    }

    /// Where a patched operation goes, if it is patched.
    pub fn diversion(&self, at: usize) -> Result<Option<usize>, Cause> {
        match self.patches.get(&at) {
            Some(Patch::Value(_)) => Err(own_orders()),
            Some(&Patch::Transfer(target)) => Ok(Some(target)),
            None => Ok(None),
        }
    }
}
