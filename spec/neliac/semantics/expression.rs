//! Sections 2.5 and 2.6. A value is a 704's accumulator (NEL-R7), and each operation is done as that machine does it.

use super::{Going, Machine};
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::word::{Accumulator, MAGNITUDE, State, Word};
use crate::spec::neliac::alarm;
use crate::spec::neliac::syntax::{Expression, Kind, Operator, Place, Target, View};
use std::cmp::Ordering;

const CHAIN: u64 = 2 * MAGNITUDE;
const ACCUMULATOR: u64 = 4 * MAGNITUDE;

fn unsigned(magnitude: u64) -> Accumulator {
    Accumulator { negative: false, magnitude }
}

/// NEL-R7: the value of a word of this kind.
fn value(word: Word, kind: Kind) -> Accumulator {
    if kind.is_chain() { unsigned(word.0) } else { Accumulator::of(word) }
}

/// NEL-R7: the word of this kind that a value makes.
fn word(value: Accumulator, kind: Kind) -> Word {
    if kind.is_chain() { value.logical() } else { value.word() }
}

pub fn signed(value: Accumulator) -> i64 {
    if value.negative { -(value.magnitude as i64) } else { value.magnitude as i64 }
}

/// NEL-2.6.2: by their difference, as the accumulator would hold it.
pub fn compare(left: i64, right: i64) -> Ordering {
    ((left - right) % ACCUMULATOR as i64).cmp(&0)
}

impl Machine<'_> {
    pub(super) fn evaluate(&self, expression: &Expression) -> Going<Accumulator> {
        Ok(match expression {
            Expression::Number(word, _) => Accumulator::of(*word),
            Expression::Variable(Target::Index(index)) => unsigned(self.indices[*index]),
            Expression::Variable(Target::Place(place)) => match (self.load(self.locate(place)?)?, place.view) {
                (word, View::Whole(kind)) => value(word, kind),
                (word, View::Part(lowest, count)) => unsigned(word.0 / (1 << lowest) % (1 << count)),
            },
            Expression::Negative(operand) => self.evaluate(operand)?.negated(),
            // NEL-R4
            Expression::Shift(operand, places) => {
                let (value, factor) = (self.evaluate(operand)?, 1u128 << places.unsigned_abs());
                let exact = if *places < 0 {
                    u128::from(value.magnitude) / factor
                } else {
                    u128::from(value.magnitude) * factor
                };
                let size = if operand.kind().is_chain() { CHAIN } else { ACCUMULATOR };
                Accumulator { magnitude: (exact % u128::from(size)) as u64, ..value }
            }
            Expression::Operation(operator, kind, operands) => {
                let [left, right] = &**operands;
                let (right, value) = (self.word(right)?, self.evaluate(left)?);
                operate(*operator, *kind, value, word(value, left.kind()), right)
                    .ok_or_else(|| alarm::machine(Stop::Divide))?
            }
        })
    }

    pub(super) fn word(&self, expression: &Expression) -> Going<Word> {
        Ok(word(self.evaluate(expression)?, expression.kind()))
    }

    /// As the right operand of arithmetic.
    pub(super) fn operand(&self, expression: &Expression) -> Going<Accumulator> {
        Ok(Accumulator::of(self.word(expression)?))
    }

    /// As the right side of a comparison.
    pub(super) fn compared(&self, expression: &Expression) -> Going<i64> {
        Ok(signed(value(self.word(expression)?, expression.kind())))
    }

    /// NEL-2.5.2 and NEL-R1
    pub(super) fn locate(&self, place: &Place) -> Going<u64> {
        let subscript = place.subscript.as_ref().map_or(Ok(0), |it| self.evaluate(it).map(signed))?;
        Ok(self.layout.address(self.program, place.owner, subscript + place.offset))
    }

    /// NEL-2.7.1.1
    pub(super) fn assign(&mut self, target: &Target, value: Accumulator) -> Going<()> {
        match target {
            Target::Index(index) => self.indices[*index] = value.magnitude % self.core(),
            Target::Place(place) => {
                let address = self.locate(place)?;
                self.state.memory[address as usize] = match (self.load(address)?, place.view) {
                    (_, View::Whole(kind)) => word(value, kind),
                    (old, View::Part(lowest, count)) => {
                        old.with_field(36 - lowest - count, 35 - lowest, value.magnitude % (1 << count))
                    }
                };
            }
        }
        Ok(())
    }

    /// NEL-R18: a whole variable gets all the bits of a word that has been read.
    pub(super) fn receive(&mut self, target: &Target, word: Word) -> Going<()> {
        self.assign(target, value(word, target.kind()))
    }
}

/// The left operand is given as a value and as a word. `None` is a divide check.
fn operate(operator: Operator, kind: Kind, left: Accumulator, left_word: Word, right: Word) -> Option<Accumulator> {
    let mut unit = State { ac: left, mq: left_word, ..State::cleared(0) };
    let addend =
        Accumulator { negative: right.is_negative() != (operator == Operator::Subtract), magnitude: right.magnitude() };
    let with_signs = |magnitude| Accumulator { negative: left_word.is_negative() != right.is_negative(), magnitude };
    match (operator, kind) {
        // NEL-2.6.1
        (Operator::Add | Operator::Subtract, Kind::Floating) => unit.floating_add(addend, true),
        (Operator::Multiply, Kind::Floating) => unit.floating_multiply(right, true),
        (Operator::Divide, Kind::Floating) => {
            unit.ac = unit.floating_divide(right).then_some(Accumulator::of(unit.mq))?
        }
        (Operator::Add | Operator::Subtract, _) => unit.add(addend),
        (Operator::Multiply, _) => {
            unit.ac = with_signs(left_word.magnitude().wrapping_mul(right.magnitude()) % MAGNITUDE)
        }
        (Operator::Divide, _) => unit.ac = with_signs(left_word.magnitude().checked_div(right.magnitude())?),
        // NEL-2.6.4
        (Operator::Catenate, Kind::Chain(bits)) => {
            unit.ac = unsigned((left_word.0 << bits) % CHAIN + right.0 % (1 << bits))
        }
        // NEL-2.6.5
        (Operator::And, _) => unit.ac = value(Word(left_word.0 & right.0), kind),
        (Operator::Or | Operator::Catenate, _) => unit.ac = value(Word(left_word.0 | right.0), kind),
    }
    Some(unit.ac)
}
