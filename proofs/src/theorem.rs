//! What is to be proved, and the fault that the proof must catch.

use crate::execute::Input::{self, Fixed};
use crate::execute::Manner;

/// In the order of the list in `theorems/lib.rs`.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Statement {
    Instruction704, Programs704, OrderLgp30, RoutineLgp30, ProgramsLgp30, OrderWhirlwind, RoutineWhirlwind, CommandG15,
}

/// The inputs of a statement. Together, a theorem's cases are its scope.
pub type Case = Vec<Input>;

pub enum Fault {
    /// In a file of the product: an expression that stands there once, and what takes its place.
    Rust(&'static str, &'static str, &'static str),
    /// Machine code that has been spoilt, in place of the theorem's own cases.
    Code(Vec<Case>),
}

pub struct Theorem {
    pub name: &'static str,
    pub statement: Statement,
    pub cases: Vec<Case>,
    pub fault: Fault,
}

impl Theorem {
    pub fn manner(&self) -> Manner {
        match self.statement {
            Statement::Instruction704 => Manner::MergedShifts,
            _ if ["multiply", "round and store"].iter().any(|it| self.name.ends_with(it)) => Manner::ByForks,
            _ => Manner::Whole,
        }
    }
}

/// A count, and then these rows.
pub fn rows<const N: usize>(rows: impl IntoIterator<Item = [Input; N]>) -> Case {
    let rows = Vec::from_iter(rows);
    [Fixed(rows.len() as u64)].into_iter().chain(rows.concat()).collect()
}

/// A source with one thing changed.
pub fn spoilt(source: &str, [old, new]: [&str; 2]) -> String {
    assert_eq!(source.matches(old).count(), 1, "`{old}` must stand once");
    source.replace(old, new)
}
