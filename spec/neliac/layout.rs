//! NEL-R1 and NEL-R19: where everything is in core.

use super::syntax::{Action, Owner, Program};
use crate::spec::fault::{Fault, Span};
use crate::spec::ibm704::word::Word;
use crate::spec::sap::symbols::ADDRESSES;
use crate::spec::share::{LOADER, Room};

/// The address of the last word that is declared.
pub const LOWEST: u64 = 64;

pub fn least_room(program: &Program) -> Room {
    Room { statements: vec![1; program.statements.len()], working_space: 0, library: 0 }
}

/// What a word of core is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Nothing,
    Variable(usize),
    /// The one word of this statement, which is the programmer's to read and change.
    Word(usize),
    /// The translator's words for this statement.
    Code(usize),
    WorkingSpace,
    Library,
}

pub struct Layout {
    /// Of each word of core.
    pub uses: Vec<Use>,
    /// The address of each statement.
    pub statements: Vec<u64>,
}

impl Layout {
    pub fn new(program: &Program, room: &Room, core: usize) -> Result<Layout, Fault> {
        let (mut uses, mut statements) = (vec![Use::Nothing; LOWEST as usize], Vec::new());
        let top = (core as u64).saturating_sub(LOADER + room.library) as usize;
        let mut take = |words: u64, purpose, span: &Span| {
            let first = uses.len();
            if first + words as usize > top {
                return Err(Fault::new(
                    "NEL-R1",
                    span.clone(),
                    format!("the program does not fit in {core} words of core: it is full at this"),
                ));
            }
            uses.resize(first + words as usize, purpose);
            Ok(first as u64)
        };
        for (number, variable) in program.variables.iter().enumerate().rev().filter(|(_, it)| !it.is_absolute) {
            take(variable.dimension, Use::Variable(number), &variable.span)?;
        }
        for (number, (statement, &words)) in program.statements.iter().zip(&room.statements).enumerate() {
            statements.push(take(
                words,
                if program.is_word(number) { Use::Word(number) } else { Use::Code(number) },
                &statement.span,
            )?);
        }
        take(room.working_space, Use::WorkingSpace, &program.statements.last().map_or(0..0, |last| last.span.clone()))?;
        uses.resize(top, Use::Nothing);
        uses.resize(core, Use::Library);

        // NEL-2.4.6
        let mut layout = Layout { uses, statements };
        for (number, variable) in program.variables.iter().enumerate().filter(|(_, it)| it.is_absolute) {
            if variable.address >= core as u64 {
                return Err(Fault::new(
                    "NEL-2.4.6",
                    variable.span.clone(),
                    format!("a core of {core} words has no address OCT {:o}", variable.address),
                ));
            }
            for &subscript in variable.values.keys() {
                let address = layout.address(program, Owner::Variable(number), subscript as i64);
                if std::mem::replace(&mut layout.uses[address as usize], Use::Variable(number)) != Use::Nothing {
                    return Err(Fault::new(
                        "NEL-2.4.6",
                        variable.span.clone(),
                        format!("this puts a value at OCT {address:o}, where another part of the program is"),
                    ));
                }
            }
        }
        Ok(layout)
    }

    /// NEL-R1: of an element, in a core of any size.
    fn full_address(&self, program: &Program, owner: Owner, subscript: i64) -> u64 {
        let first = match owner {
            Owner::Variable(variable) => program.variables[variable].address,
            Owner::Label(label) => self.statements[program.labels[label].statement],
        };
        (first as i64 - subscript).rem_euclid(ADDRESSES as i64) as u64
    }

    pub fn address(&self, program: &Program, owner: Owner, subscript: i64) -> u64 {
        self.full_address(program, owner, subscript) % self.uses.len() as u64
    }

    /// The words that the programmer has given: values, and statements of one word.
    pub fn words(&self, program: &Program) -> Vec<(u64, Word)> {
        let mut words = Vec::new();
        for (number, variable) in program.variables.iter().enumerate() {
            words.extend(
                variable.values.iter().map(|(&subscript, &word)| {
                    (self.address(program, Owner::Variable(number), subscript as i64), word)
                }),
            );
        }
        for (statement, &address) in program.statements.iter().zip(&self.statements) {
            if let Action::Word(bits, name) = statement.action {
                words.push((
                    address,
                    Word(bits.0 | name.map_or(0, |(owner, subscript)| self.full_address(program, owner, subscript))),
                ));
            }
        }
        words
    }

    /// NEL-R19: whether the program may read and change this word.
    pub fn is_programmers(&self, program: &Program, address: u64) -> bool {
        match self.uses[address as usize] {
            Use::Variable(_) => true,
            Use::Nothing | Use::Word(_) => program.sees_addresses,
            Use::Code(_) | Use::WorkingSpace | Use::Library => false,
        }
    }
}
