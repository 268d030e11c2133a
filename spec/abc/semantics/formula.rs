//! ABC-3.2 to ABC-3.4: the value of an expression. It is an accumulator, which keeps its overflow bits until it is stored.

use super::operations::Operand;
use super::{Break, Machine, undefined};
use crate::spec::abc::layout::Owner;
use crate::spec::abc::syntax::{Expression, Mode, Operator, Place, Routine, Subscript};
use crate::spec::ibm704::word::{Accumulator, MAGNITUDE, Word};

/// An unnormalised zero, whose fraction's last bit is worth 1.
const UNITS: Word = Word(0o233 << 27);

impl Machine<'_> {
    /// ABC-R6: a statement that computes leaves IT, or nothing, in the accumulator, and nothing in MQ.
    pub(super) fn leave(&mut self, it: Option<Accumulator>) {
        (self.state.ac, self.known.ac, self.known.mq) = (it.unwrap_or_default(), it.is_some(), false);
    }

    /// ABC-3.3
    pub(super) fn assign(&mut self, place: &Place, expression: &Expression) -> Result<(), Break> {
        let value = self.evaluate(expression)?;
        self.store(self.locate(place)?, value.word())?;
        self.leave(Some(value));
        Ok(())
    }

    /// ABC-3.2.1 and ABC-3.2.2
    pub(super) fn locate(&self, place: &Place) -> Result<u64, Break> {
        let named = self.layout.address(place.name);
        let further = match place.subscript {
            Subscript::None => return Ok(named),
            Subscript::Constant => 0,
            Subscript::Variable(name) => -(self.counted(self.load(self.layout.address(name))?) as i64),
            Subscript::Sap(tag, _) if self.known.index & tag == 0 => {
                return undefined("register", "ABC-R6", "a SAP subscript uses an index register that has been lost");
            }
            Subscript::Sap(tag, symbol) => {
                let added = symbol
                    .map_or(0, |(negative, symbol)| self.layout.address(symbol) as i64 * if negative { -1 } else { 1 });
                added - self.state.index[tag.ilog2() as usize] as i64
            }
        };
        let address = self.wrapped(named as i64 + place.offset + further);
        match (self.layout.owners[address as usize], self.program.externals.contains(&place.name)) {
            _ if matches!(place.subscript, Subscript::Sap(..)) => Ok(address),
            (Owner::Array, _) | (Owner::Programmer | Owner::Nobody, true) => Ok(address),
            (Owner::Nobody, _)
                if (1..=100)
                    .any(|back| self.layout.owners[self.wrapped(address as i64 - back) as usize] == Owner::Array) =>
            {
                Ok(address)
            }
            _ => undefined("subscript", "ABC-3.2.1", "a subscript goes outside the storage of arrays"),
        }
    }

    pub(super) fn evaluate(&mut self, expression: &Expression) -> Result<Accumulator, Break> {
        Ok(match expression {
            Expression::Constant(constant) => Accumulator::of(constant.word),
            Expression::Variable(place) => Accumulator::of(self.load(self.locate(place)?)?),
            Expression::Negate(operand) => self.evaluate(operand)?.negated(),
            Expression::Modulus(operand) => Accumulator { negative: false, ..self.evaluate(operand)? },
            // ABC-3.37.2
            Expression::Float(operand) => {
                let integer = self.evaluate(operand)?;
                self.floating(Operator::Add, Accumulator { magnitude: integer.magnitude | UNITS.0, ..integer }, UNITS)
            }
            Expression::Fix(operand) => {
                self.state.ac = self.evaluate(operand)?;
                self.state.floating_add(Accumulator::of(UNITS), false);
                Accumulator { magnitude: self.state.ac.magnitude % (1 << 27), ..self.state.ac }
            }
            // ABC-3.34.2
            Expression::Binary(operator, mode, first, second) => {
                let held = if second.is_plain() { None } else { Some(self.evaluate(second)?) };
                let accumulator = self.evaluate(first)?;
                let operand = held.map_or_else(|| self.evaluate(second), Ok)?.word();
                match mode {
                    Mode::Floating => self.floating(*operator, accumulator, operand),
                    Mode::Fixed => self.fixed(*operator, accumulator, operand, first.is_fixed_product()),
                }
            }
            Expression::Function(routine, argument) => {
                let argument = self.evaluate(argument)?;
                let result = match *routine {
                    Routine::Library(entry) => self.routine(entry, &[Operand::Value(argument.word())])?,
                    Routine::External(name) => {
                        self.leave(Some(argument));
                        self.external(name, self.at)?
                    }
                };
                result.map_or_else(no_result, Ok)?
            }
            Expression::Operation(call) => self.operation(call)?.map_or_else(no_result, Ok)?,
        })
    }

    /// ABC-3.36
    pub(super) fn floating(&mut self, operator: Operator, first: Accumulator, second: Word) -> Accumulator {
        let unit = &mut *self.state;
        (unit.ac, unit.mq) = (first, first.word());
        match operator {
            Operator::Add => unit.floating_add(Accumulator::of(second), true),
            Operator::Subtract => unit.floating_add(Accumulator::of(second).negated(), true),
            Operator::Multiply => unit.floating_multiply(second, true),
            Operator::Divide => {
                unit.divide_check |= !unit.floating_divide(second);
                return Accumulator::of(unit.mq);
            }
        }
        unit.ac
    }

    /// ABC-3.35: a product that has just been formed is divided whole, with all its 70 bits.
    fn fixed(&mut self, operator: Operator, first: Accumulator, second: Word, is_product: bool) -> Accumulator {
        let unit = &mut *self.state;
        match operator {
            Operator::Add | Operator::Subtract => {
                unit.ac = first;
                unit.add(if operator == Operator::Add {
                    Accumulator::of(second)
                } else {
                    Accumulator::of(second).negated()
                });
                return unit.ac;
            }
            Operator::Multiply => {
                unit.mq = first.word();
                unit.multiply(second);
            }
            Operator::Divide => {
                if !is_product {
                    (unit.ac, unit.mq) =
                        (Accumulator { magnitude: first.magnitude / MAGNITUDE, ..first }, first.word());
                }
                unit.divide_check |= !unit.divide(second);
            }
        }
        Accumulator::of(unit.mq)
    }
}

fn no_result() -> Result<Accumulator, Break> {
    undefined("it", "ABC-A5.1", "an external routine has left no result in the accumulator")
}
