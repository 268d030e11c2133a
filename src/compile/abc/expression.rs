//! Code for formulae and calls.
//!
//! The optimiser leaves out a load whose word is in the register already, moves a minus sign to where it costs
//! nothing, and shifts where an integer meets a power of two. All leave every bit of the result as it was: signs are
//! apart from magnitudes on this machine.

use super::code::{Cell, Known, Writer};
use crate::spec::abc::syntax::{Argument, Call, Constant, Expression, Mode, Operator, Routine};
use crate::spec::ibm704::word::Word;

/// Where a result is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Register {
    Ac,
    Mq,
}

/// Whether the accumulator's overflow bits will have any effect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bits {
    All,
    Word,
}

fn cell(expression: &Expression) -> Option<Cell> {
    match expression {
        Expression::Constant(constant) => Some(Cell::Constant(constant.clone())),
        Expression::Variable(place) => Some(Cell::Place(*place)),
        _ => None,
    }
}

/// The exponent of a constant that is a positive power of two.
fn power_of_two(expression: &Expression) -> Option<u32> {
    let Expression::Constant(Constant { word, .. }) = expression else { return None };
    (!word.is_negative() && word.0.is_power_of_two()).then(|| word.0.ilog2())
}

/// The unnormalised zero that fixes and floats an integer, and the mask of a fraction.
fn units() -> Cell {
    Cell::Constant(Constant { text: "155B8".into(), word: Word(155 << 27) })
}

fn fraction() -> Cell {
    Cell::Constant(Constant::integer((1 << 27) - 1))
}

impl Writer<'_> {
    pub fn load(&mut self, cell: Cell, negated: bool, bits: Bits) {
        if self.optimise && !negated && self.known.ac.contains(&cell) && (self.known.is_clean || bits == Bits::Word) {
            return;
        }
        self.refer(if negated { "CLS" } else { "CLA" }, &cell);
        (self.known.ac, self.known.is_clean) = (Vec::from_iter((!negated).then_some(cell)), true);
    }

    fn operate(&mut self, operation: &'static str, cell: &Cell) {
        self.refer(operation, cell);
        self.forget_arithmetic();
    }

    /// Stores a result in a temporary.
    fn hold(&mut self, register: Register) -> Cell {
        let temporary = self.temporary();
        self.put(register, &temporary);
        temporary
    }

    pub fn put(&mut self, register: Register, cell: &Cell) {
        self.store(if register == Register::Ac { "STO" } else { "STQ" }, cell);
    }

    /// The 704 has no exchange, so a result goes from one register to the other through storage.
    pub fn bring(&mut self, register: Register, negated: bool) {
        if register == Register::Mq {
            let temporary = self.hold(register);
            self.release(&temporary);
            self.load(temporary, negated, Bits::All);
        } else if negated {
            self.write("CHS", "");
            self.known.ac.clear();
        }
    }

    pub fn bring_value(&mut self, expression: &Expression, negated: bool, bits: Bits) {
        let register = self.evaluate(expression, negated, bits);
        self.bring(register, false);
    }

    fn load_mq(&mut self, expression: &Expression) {
        let cell = match cell(expression) {
            Some(cell) => cell,
            None if self.evaluate(expression, false, Bits::Word) == Register::Mq => return,
            None => self.hold(Register::Ac),
        };
        self.release(&cell);
        if !(self.optimise && self.known.mq.contains(&cell)) {
            self.refer("LDQ", &cell);
        }
    }

    /// Leaves the value, or its negative, in a register.
    pub fn evaluate(&mut self, expression: &Expression, negated: bool, bits: Bits) -> Register {
        let register = match expression {
            Expression::Constant(_) | Expression::Variable(_) => {
                cell(expression).into_iter().for_each(|cell| self.load(cell, negated, bits));
                return Register::Ac;
            }
            Expression::Negate(operand) => return self.evaluate(operand, !negated, bits),
            Expression::Modulus(operand) => {
                self.bring_value(operand, false, bits);
                self.write(if negated { "SSM" } else { "SSP" }, "");
                self.known.ac.clear();
                return Register::Ac;
            }
            Expression::Float(operand) => {
                self.bring_value(operand, false, Bits::All);
                self.operate("ORA", &units());
                self.operate("FAD", &units());
                Register::Ac
            }
            Expression::Fix(operand) => {
                self.bring_value(operand, false, Bits::All);
                self.operate("UFA", &units());
                // ANA clears the sign, so it is kept in MQ.
                self.compute("LRS", 0);
                self.operate("ANA", &fraction());
                self.compute("LLS", 0);
                self.known.is_clean = true;
                Register::Ac
            }
            Expression::Binary(operator, mode, first, second) => {
                return self.binary(*operator, *mode, [first, second], negated);
            }
            Expression::Function(routine, argument) => {
                self.bring_value(
                    argument,
                    false,
                    if matches!(routine, Routine::Library(_)) { Bits::Word } else { Bits::All },
                );
                self.enter(routine);
                Register::Ac
            }
            Expression::Operation(call) => {
                self.call(call);
                Register::Ac
            }
        };
        self.bring(register, negated);
        register
    }

    fn binary(
        &mut self,
        operator: Operator,
        mode: Mode,
        [first, second]: [&Expression; 2],
        mut negated: bool,
    ) -> Register {
        if let Some(register) = self.shifted(operator, mode, [first, second]) {
            if negated {
                self.bring(register, true);
            }
            return if negated { Register::Ac } else { register };
        }
        let mut operand = cell(second).unwrap_or_else(|| {
            let register = self.evaluate(second, false, Bits::Word);
            self.hold(register)
        });
        let is_fixed = mode == Mode::Fixed;
        if let (Cell::Constant(constant), Operator::Multiply | Operator::Divide, true) =
            (&operand, operator, self.optimise && negated)
        {
            (operand, negated) = (Cell::Constant(constant.negated()), false);
        }
        match operator {
            Operator::Add | Operator::Subtract => self.bring_value(first, false, Bits::All),
            Operator::Multiply => self.load_mq(first),
            // The whole product is the dividend.
            Operator::Divide if is_fixed && first.is_fixed_product() => _ = self.evaluate(first, false, Bits::All),
            Operator::Divide => {
                self.bring_value(first, self.optimise && negated, if is_fixed { Bits::All } else { Bits::Word });
                negated &= !self.optimise;
                if is_fixed {
                    self.compute("LRS", 35);
                }
            }
        }
        let [floating, fixed] = [["FAD", "ADD"], ["FSB", "SUB"], ["FMP", "MPY"], ["FDP", "DVP"]][operator as usize];
        self.operate(if is_fixed { fixed } else { floating }, &operand);
        self.release(&operand);

        let is_in_mq = operator == Operator::Divide || operator == Operator::Multiply && is_fixed;
        let register = if is_in_mq { Register::Mq } else { Register::Ac };
        if negated {
            self.bring(register, true);
        }
        if negated { Register::Ac } else { register }
    }

    /// An integer's product or quotient by a power of two, without the 20 cycles of MPY or DVP.
    fn shifted(&mut self, operator: Operator, mode: Mode, [first, second]: [&Expression; 2]) -> Option<Register> {
        if !self.optimise || mode != Mode::Fixed {
            return None;
        }
        match (operator, power_of_two(first), power_of_two(second)) {
            (Operator::Multiply, None, Some(places)) => Some(self.doubled(first, places)),
            (Operator::Multiply, Some(places), _) => Some(self.doubled(second, places)),
            // A divisor of 4 or more exceeds the overflow bits, so the division could not have failed.
            (Operator::Divide, _, Some(places @ 2..)) if !first.is_fixed_product() => {
                self.bring_value(first, false, Bits::All);
                self.compute("ARS", places);
                Some(Register::Ac)
            }
            _ => None,
        }
    }

    /// It leaves both registers as MPY would.
    fn doubled(&mut self, expression: &Expression, places: u32) -> Register {
        self.load_mq(expression);
        self.compute("PXD", "0,0");
        self.compute("LLS", places);
        Register::Mq
    }

    fn enter(&mut self, routine: &Routine) {
        match routine {
            Routine::Library(entry) => {
                self.compute("TSX", format!("{},4", entry.name));
                self.known.is_clean = true;
            }
            Routine::External(name) => {
                self.write("TSX", format!("{name},4"));
                self.known = Known::default();
            }
        }
    }

    /// ABC-A5.1
    pub fn call(&mut self, call: &Call) {
        let mut cells = Vec::new();
        for argument in &call.arguments {
            cells.push(match argument {
                Argument::Place(negative, place) => (*negative, Cell::Place(*place)),
                Argument::Value(Expression::Constant(constant), None) => (false, Cell::Constant(constant.clone())),
                Argument::Value(expression, word) => {
                    let register = self.evaluate(expression, false, Bits::Word);
                    let cell = word.map_or_else(|| self.temporary(), |word| Cell::Working(word as usize));
                    self.put(register, &cell);
                    (false, cell)
                }
            });
        }
        // Nothing may stand between the arguments, so the subscript is loaded first.
        if let Some(subscript) = call.subscript() {
            self.index(subscript);
        }
        // ABC-R11: a search ends at a word that is no argument, which the card before might not supply.
        let may_run_over = !matches!(cells.first(), Some((_, Cell::Constant(count))) if count.word.magnitude() as usize + 2 <= cells.len());
        let is_fenced = self.instructions.last().is_some_and(|(operation, ..)| !operation.starts_with("CL"));
        if matches!(call.routine, Routine::Library(entry) if entry.name.ends_with('3')) && may_run_over && !is_fenced {
            self.write("NOP", "");
        }
        for (negative, cell) in cells.iter().rev() {
            self.refer(if *negative { "CLS" } else { "CLA" }, cell);
            self.release(cell);
        }
        self.enter(&call.routine);
    }
}
