//! Instructions before they have addresses, and the words that they refer to.

use crate::spec::ibm704::word::Word;
use crate::spec::neliac::syntax::{Owner, Program};
use std::collections::{BTreeMap, BTreeSet};

/// The index register that an index is brought to. A subscript that is no index goes to register 4.
pub fn register(index: usize) -> u64 {
    1 << (index % 3)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    None,
    Number(u64),
    /// With its subscript.
    Element(Owner, i64),
    /// The word whose decrement always holds this index.
    Home(usize),
    Constant(usize),
    Temporary(usize),
    /// The word that keeps register 4, for the procedure that starts at this statement.
    Link(usize),
    Format(u64),
    Routine(&'static str),
    /// A place in the code. The first marks are the statements.
    Mark(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub operation: &'static str,
    pub address: Address,
    pub tag: u64,
    pub decrement: Option<u64>,
}

/// A word that an instruction can name.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub address: Address,
    pub tag: u64,
    /// The index that must be brought to that register first.
    pub index: Option<usize>,
}

impl From<Address> for Cell {
    fn from(address: Address) -> Cell {
        Cell { address, tag: 0, index: None }
    }
}

pub struct Writer<'a> {
    pub program: &'a Program,
    pub optimise: bool,
    pub core: u64,
    pub instructions: Vec<Instruction>,
    /// The instruction that each mark is on.
    pub marks: Vec<usize>,
    /// Where the END of a FOR goes back to, by its heading.
    pub loops: BTreeMap<usize, usize>,
    /// Each with its number.
    pub constants: BTreeMap<u64, usize>,
    /// Those in use.
    pub temporaries: usize,
    pub routines: BTreeSet<&'static str>,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, optimise: bool, core: u64) -> Self {
        let (instructions, loops, constants, temporaries, routines) = Default::default();
        let marks = vec![0; program.statements.len()];
        Writer { program, optimise, core, instructions, marks, loops, constants, temporaries, routines }
    }

    pub fn tagged(&mut self, operation: &'static str, address: Address, tag: u64) {
        self.instructions.push(Instruction { operation, address, tag, decrement: None });
    }

    pub fn plain(&mut self, operation: &'static str) {
        self.tagged(operation, Address::None, 0);
    }

    pub fn on(&mut self, operation: &'static str, cell: impl Into<Cell>) {
        let Cell { address, tag, index } = cell.into();
        index.into_iter().for_each(|index| self.tagged("LXD", Address::Home(index), tag));
        self.tagged(operation, address, tag);
    }

    pub fn on_constant(&mut self, operation: &'static str, bits: u64) {
        let constant = self.constant(Word(bits));
        self.on(operation, constant);
    }

    pub fn shift(&mut self, operation: &'static str, places: u32) {
        if places > 0 {
            self.on(operation, Address::Number(places.into()));
        }
    }

    /// TXI, TIX, TXH or TXL, on an index.
    pub fn indexed(&mut self, operation: &'static str, mark: usize, index: usize, decrement: u64) {
        self.tagged("LXD", Address::Home(index), register(index));
        self.instructions.push(Instruction {
            operation,
            address: Address::Mark(mark),
            tag: register(index),
            decrement: Some(decrement),
        });
    }

    pub fn go(&mut self, operation: &'static str, mark: usize) {
        self.on(operation, Address::Mark(mark));
    }

    pub fn call(&mut self, routine: &'static str) {
        self.routines.insert(routine);
        self.tagged("TSX", Address::Routine(routine), 4);
    }

    pub fn constant(&mut self, word: Word) -> Address {
        let next = self.constants.len();
        Address::Constant(*self.constants.entry(word.0).or_insert(next))
    }

    pub fn temporary(&mut self) -> Address {
        self.temporaries += 1;
        Address::Temporary(self.temporaries - 1)
    }

    pub fn new_mark(&mut self) -> usize {
        self.marks.push(0);
        self.marks.len() - 1
    }

    /// Puts a mark on the next instruction.
    pub fn put(&mut self, mark: usize) {
        self.marks[mark] = self.instructions.len();
    }
}
