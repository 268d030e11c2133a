//! Comparisons, and the test at the END of a FOR.

use super::code::{Address, Cell, Writer, register};
use crate::spec::ibm704::word::MAGNITUDE;
use crate::spec::neliac::syntax::{Expression, Kind, Operator, Relation, Target};
use crate::spec::sap::symbols::ADDRESSES;

impl Writer<'_> {
    /// Goes to the mark if the relation holds.
    pub fn test(&mut self, left: &Expression, relation: Relation, right: &Expression, mark: usize) {
        let Relation([less, equal, greater]) = relation;
        if let (Expression::Variable(Target::Index(index)), Some(number), true) =
            (left, right.integer(), self.optimise && less != greater)
        {
            // The largest index that is on the low side of the test.
            let low = number - i64::from(equal == greater);
            if (0..self.core as i64).contains(&low) {
                return self.indexed(if greater { "TXH" } else { "TXL" }, mark, *index, low as u64);
            }
        }
        let cell = self.subtrahend(right);
        self.load_ac(left);
        self.subtract(cell, right.kind());
        self.branch(relation, mark);
    }

    fn subtrahend(&mut self, right: &Expression) -> Option<Cell> {
        (!self.optimise || right.integer() != Some(0)).then(|| self.cell(right))
    }

    fn subtract(&mut self, cell: Option<Cell>, kind: Kind) {
        let Some(cell) = cell else { return };
        if !kind.is_chain() {
            return self.on("SUB", cell);
        }
        // No word is as large as a chain's top bit, so that is taken away in two halves.
        let done = self.new_mark();
        self.on("SBM", cell);
        self.on("LDQ", cell);
        self.go("TQP", done);
        (0..2).for_each(|_| self.on_constant("SUB", MAGNITUDE / 2));
        self.put(done);
    }

    /// By the difference in the accumulator, which may be a zero of either sign.
    fn branch(&mut self, Relation([less, equal, greater]): Relation, mark: usize) {
        if less == greater {
            return self.go(if equal { "TZE" } else { "TNZ" }, mark);
        }
        let after = self.new_mark();
        // The sign is tested first, since it more often decides.
        if equal {
            self.go(if less { "TMI" } else { "TPL" }, mark);
            self.go("TZE", mark);
        } else {
            self.go(if less { "TPL" } else { "TMI" }, after);
            self.go("TNZ", mark);
        }
        self.put(after);
    }

    /// NEL-R10: goes to `again` with the next value in the index's register, or else to `done`.
    pub fn repeat(&mut self, index: usize, increment: &Expression, limit: &Expression, again: usize, done: usize) {
        let Some(step) = increment.integer().filter(|_| self.optimise) else {
            return self.repeat_by(index, increment, limit, again, done);
        };
        let (top, bound) = (self.core as i64 - 1, limit.integer());
        // The index is at its last value if it is above this, going up; or is not above it, going down.
        let last = if step > 0 { bound.unwrap_or(top).min(top) - step } else { bound.unwrap_or(0).max(0) - step - 1 };
        if !(0..=top).contains(&last) {
            return self.plain("NOP");
        }
        if bound.is_some() && last == -step {
            return self.indexed("TIX", again, index, last as u64);
        }
        self.indexed(if step > 0 { "TXH" } else { "TXL" }, done, index, last as u64);
        if bound.is_none() {
            let next = Expression::Operation(
                Operator::Add,
                Kind::Fixed,
                Box::new([Expression::Variable(Target::Index(index)), increment.clone()]),
            );
            self.test(&next, if step > 0 { Relation::GREATER } else { Relation::LESS }, limit, done);
        }
        self.indexed("TXI", again, index, step.rem_euclid(ADDRESSES as i64) as u64);
    }

    /// The same, for an increment that is not known.
    fn repeat_by(&mut self, index: usize, increment: &Expression, limit: &Expression, again: usize, done: usize) {
        // One index is added to another where they lie, and neither can be negative.
        let bound = limit.integer().filter(|bound| self.optimise && (0..self.core as i64).contains(bound));
        if let (&Expression::Variable(Target::Index(other)), Some(bound)) = (increment, bound) {
            self.on("CLA", Address::Home(index));
            self.on("ADD", Address::Home(other));
            self.on_constant("SUB", (bound as u64 + 1) << 18);
            self.go("TPL", done);
            self.on_constant("ADD", (bound as u64 + 1) << 18);
            self.tagged("PDX", Address::None, register(index));
            return self.go("TRA", again);
        }
        let (step, next) = (self.cell(increment), self.temporary());
        self.load_ac(&Expression::Variable(Target::Index(index)));
        self.on("ADD", step);
        self.branch(Relation::LESS, done);
        self.on("STO", next);
        self.on_constant("SUB", self.core);
        self.go("TPL", done);

        let (cell, upward) = (self.subtrahend(limit), self.new_mark());
        self.on("CLA", next);
        self.subtract(cell, limit.kind());
        self.on("LDQ", step);
        self.go("TQP", upward);
        self.plain("CHS");
        self.put(upward);
        self.branch(Relation::GREATER, done);
        self.tagged("LXA", next, register(index));
        self.on("TRA", Address::Mark(again));
    }
}
