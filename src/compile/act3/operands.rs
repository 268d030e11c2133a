//! Code that reaches an operand: ACT-IX.B to ACT-IX.G, and ACT-X.H.
//!
//! The LGP-30 has no index register, so a variable subscript is worked out and planted in the order.

use super::orders::Generator;
use super::{constant, label, symbol};
use crate::spec::act3::number::from_integer;
use crate::spec::act3::syntax::*;

/// Where a value is.
#[derive(Clone)]
pub enum Value<'a> {
    Accumulator,
    /// An operand of the assembler's.
    At(String),
    Subscripted(&'a Reference),
}

/// A count in the assembler's notation, in which four digits would be an address.
fn less(mut count: i64) -> String {
    let mut text = String::new();
    while count > 0 {
        text += &format!("-{}", count.min(999));
        count -= 999;
    }
    text
}

impl<'a> Generator<'a> {
    pub fn value(&self, operand: &'a Operand) -> Value<'a> {
        match operand {
            Operand::Integer(word) | Operand::Floating(word) => Value::At(constant(*word)),
            Operand::Variable(reference) => self.place(reference),
            Operand::Result(earlier) if *earlier + 1 < self.at => Value::At(self.kept[earlier].clone()),
            Operand::Result(_) | Operand::Accumulator => Value::Accumulator,
        }
    }

    pub fn place(&self, reference: &'a Reference) -> Value<'a> {
        if reference.is_fixed() { Value::At(self.first(reference)) } else { Value::Subscripted(reference) }
    }

    /// The address of a variable or a label, with its integer subscripts.
    pub fn first(&self, reference: &Reference) -> String {
        let base = match reference.base {
            Base::Variable(variable) | Base::Actual(variable) => symbol(variable),
            Base::Label(number) => label(self.program.labels[number].at.unwrap_or(0)),
        };
        base + &less(reference.offset)
    }

    /// Leaves in the accumulator the address of a reference's word, but for its variable subscript.
    fn bring_first(&mut self, reference: &Reference) {
        match reference.base {
            Base::Actual(formal) => {
                self.write(format!("b {}, s {}", constant(from_integer(-reference.offset)), symbol(formal)))
            }
            _ => self.write(format!("b #{}", self.first(reference))),
        }
    }

    /// Leaves a reference's address in the accumulator, at q = 29.
    pub fn bring_address(&mut self, reference: &Reference) {
        let Some(subscript) = reference.subscript else { return self.bring_first(reference) };
        let name = symbol(subscript);
        if self.program.variables[subscript].kind != Kind::Twoscript {
            self.bring_first(reference);
            return self.write(format!("s {name}"));
        }
        // The number of columns is in the first word. N leaves the product at q = 27.
        let columns = Reference { subscript: None, ..reference.clone() };
        let columns = if columns.is_fixed() {
            format!("n {}", self.first(&columns))
        } else {
            self.bring_first(&columns);
            self.write("y .+3");
            "n 0000".into()
        };
        let steps = self.scratch("steps");
        self.write(format!("b {name}, s #1, {columns}, m #0.25@0, a {name}-1, h {steps}"));
        self.bring_first(reference);
        self.write(format!("s {steps}"));
    }

    pub fn bring(&mut self, value: &Value) {
        match value {
            Value::Accumulator => {}
            Value::At(address) => self.write(format!("b {address}")),
            Value::Subscripted(reference) => {
                self.bring_address(reference);
                self.write("y .+1, b 0000");
            }
        }
    }

    /// The same value, safe from whatever is next brought to the accumulator.
    pub fn safe<'v>(&mut self, value: Value<'v>) -> Value<'v> {
        let Value::Accumulator = value else { return value };
        let held = self.scratch("held");
        self.write(format!("h {held}"));
        Value::At(held)
    }

    /// Does an order on `right`, with `left` in the accumulator. With no `left`, the accumulator does not matter.
    pub fn order(&mut self, order: &str, left: Option<Value>, right: Value) {
        match self.safe(right) {
            Value::Subscripted(reference) => {
                let (left, planted) = (left.map(|left| self.safe(left)), self.new_label());
                self.bring_address(reference);
                self.write(format!("y {planted}"));
                left.inspect(|left| self.bring(left));
                self.write(format!("{planted}: {order} 0000"));
            }
            Value::At(address) => {
                left.inspect(|left| self.bring(left));
                self.write(format!("{order} {address}"));
            }
            Value::Accumulator => {}
        }
    }
}
