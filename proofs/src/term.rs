//! Bit-vector terms. Equal terms are one node, and what is known of each one's bits settles most questions without a solver.

use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Term {
    /// A width, and the bits.
    Constant(u32, u128),
    Node(u32, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub enum Operator {
    Variable(usize), Add, Subtract, Multiply, Divide, Remainder, Left, Right, SignedRight, And, Or, Xor,
    Equal, Below, SignedBelow, Choose, Resize, SignedResize,
}
use Operator::*;

pub const FALSE: Term = Term::Constant(1, 0);
pub const TRUE: Term = Term::Constant(1, 1);

/// The bits that may be 1, those that must be, and the least and greatest value.
#[derive(Clone, Copy)]
pub struct Known {
    pub may: u128,
    pub must: u128,
    pub low: u128,
    pub high: u128,
}

#[derive(Default)]
pub struct Terms {
    nodes: Vec<(Operator, Vec<Term>, Known)>,
    numbers: HashMap<(u32, Operator, Vec<Term>), usize>,
}

/// A value for each variable, by its node. Other nodes' values are remembered in it too.
pub type Model = HashMap<usize, u128>;

pub fn ones(width: u32) -> u128 {
    u128::MAX.checked_shr(128 - width).unwrap_or(0)
}

pub fn length(value: u128) -> u32 {
    128 - value.leading_zeros()
}

impl Term {
    pub fn width(self) -> u32 {
        let (Term::Constant(width, _) | Term::Node(width, _)) = self;
        width
    }

    pub fn constant(self) -> Option<u128> {
        if let Term::Constant(_, bits) = self { Some(bits) } else { None }
    }

    /// A constant as wide as this term.
    pub fn like(self, bits: u128) -> Term {
        Term::Constant(self.width(), bits & ones(self.width()))
    }
}

/// As SMT-LIB defines each operator. `from` is the width of the first operand.
fn compute(width: u32, operator: Operator, from: u32, values: &[u128]) -> u128 {
    let (a, b) = (values[0], values.get(1).copied().unwrap_or(0));
    let (signed, places) = (|bits: u128| (bits << (128 - from)) as i128 >> (128 - from), b.min(128) as u32);
    ones(width)
        & match operator {
            Add => a.wrapping_add(b),
            Subtract => a.wrapping_sub(b),
            Multiply => a.wrapping_mul(b),
            Divide => a.checked_div(b).unwrap_or(u128::MAX),
            Remainder => a.checked_rem(b).unwrap_or(a),
            Left => a.checked_shl(places).unwrap_or(0),
            Right => a.checked_shr(places).unwrap_or(0),
            SignedRight => (signed(a) >> places.min(127)) as u128,
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Equal => (a == b).into(),
            Below => (a < b).into(),
            SignedBelow => (signed(a) < signed(b)).into(),
            Choose => values[2 - a as usize],
            Resize | Variable(_) => a,
            SignedResize => signed(a) as u128,
        }
}

impl Terms {
    pub fn node(&self, number: usize) -> (Operator, &[Term]) {
        (self.nodes[number].0, &self.nodes[number].1)
    }

    pub fn known(&self, term: Term) -> Known {
        match term {
            Term::Constant(_, bits) => Known { may: bits, must: bits, low: bits, high: bits },
            Term::Node(_, number) => self.nodes[number].2,
        }
    }

    pub fn variable(&mut self, width: u32) -> Term {
        self.make(width, Variable(self.nodes.len()), &[])
    }

    pub fn binary(&mut self, operator: Operator, a: Term, b: Term) -> Term {
        assert_eq!(a.width(), b.width());
        let commutes = matches!(operator, Add | Multiply | And | Or | Xor | Equal);
        // A constant stands second.
        let [a, b] = if commutes && a < b { [b, a] } else { [a, b] };
        self.make(if matches!(operator, Equal | Below | SignedBelow) { 1 } else { a.width() }, operator, &[a, b])
    }

    /// With a constant of the term's own width.
    pub fn with(&mut self, operator: Operator, a: Term, b: impl Into<u128>) -> Term {
        let b = b.into();
        if matches!(operator, Left | Right) && b >= a.width().into() {
            a.like(0)
        } else {
            self.binary(operator, a, a.like(b))
        }
    }

    pub fn not(&mut self, a: Term) -> Term {
        self.with(Xor, a, u128::MAX)
    }

    pub fn choose(&mut self, condition: Term, yes: Term, no: Term) -> Term {
        self.make(yes.width(), Choose, &[condition, yes, no])
    }

    pub fn resize(&mut self, term: Term, width: u32) -> Term {
        self.make(width, Resize, &[term])
    }

    pub fn make(&mut self, width: u32, operator: Operator, operands: &[Term]) -> Term {
        match (operator, operands) {
            (_, &[Term::Constant(from, a)]) => return Term::Constant(width, compute(width, operator, from, &[a])),
            (_, &[Term::Constant(from, a), Term::Constant(_, b)]) => {
                return Term::Constant(width, compute(width, operator, from, &[a, b]));
            }
            (Choose, &[Term::Constant(_, condition), ..]) => return operands[2 - condition as usize],
            (Choose, &[_, a, b]) | (And | Or, &[a, b]) if a == b => return a,
            (Equal, &[a, b]) if a == b => return TRUE,
            (Subtract | Xor | Below | SignedBelow, &[a, b]) if a == b => return Term::Constant(width, 0),
            (Add | Subtract | Or | Xor | Left | Right | SignedRight, &[a, Term::Constant(_, 0)]) => return a,
            (And, &[a, Term::Constant(_, mask)]) if self.known(a).may & !mask == 0 => return a,
            (Resize | SignedResize, &[a]) if a.width() == width => return a,
            (Resize, &[Term::Node(between, inner)]) if self.nodes[inner].0 == Resize => {
                let first = self.nodes[inner].1[0];
                if between >= first.width().min(width) {
                    return self.resize(first, width);
                }
            }
            _ => {}
        }
        let known = self.deduce(width, operator, operands);
        if known.low == known.high {
            return Term::Constant(width, known.low);
        }
        let number = *self.numbers.entry((width, operator, operands.into())).or_insert(self.nodes.len());
        if number == self.nodes.len() {
            self.nodes.push((operator, operands.into(), known));
        }
        Term::Node(width, number)
    }

    fn deduce(&self, width: u32, operator: Operator, operands: &[Term]) -> Known {
        let all = ones(width);
        let bits = |may: u128, must: u128| Known { may: may & all, must: must & all, low: must & all, high: may & all };
        let range = |low, high: Option<u128>| match high.filter(|&high| high <= all) {
            Some(high) => Known { may: ones(length(high)), must: 0, low, high },
            None => bits(all, 0),
        };
        let decided = |is: bool, is_not: bool| bits((!is_not).into(), is.into());
        let known: Vec<_> = operands.iter().map(|&operand| self.known(operand)).collect();
        let is_natural = |it: Known| it.high >> (operands[0].width() - 1) == 0;
        let places = operands.get(1).and_then(|it| it.constant()).filter(|&places| places < width.into());
        match (operator, &known[..], places) {
            (Add, &[a, b], _) => range(a.low.wrapping_add(b.low), a.high.checked_add(b.high)),
            (Subtract, &[a, b], _) if a.low >= b.high => range(a.low - b.high, Some(a.high - b.low)),
            (Multiply, &[a, b], _) => range(a.low.wrapping_mul(b.low), a.high.checked_mul(b.high)),
            (Left, &[a, _], Some(places)) => bits(a.may << places, a.must << places),
            (Right, &[a, _], Some(places)) => {
                Known { low: a.low >> places, high: a.high >> places, ..bits(a.may >> places, a.must >> places) }
            }
            (Right, &[a, _], _) => range(0, Some(a.high)),
            (And, &[a, b], _) => bits(a.may & b.may, a.must & b.must),
            (Or, &[a, b], _) => bits(a.may | b.may, a.must | b.must),
            (Xor, &[a, b], _) => bits((a.may | b.may) & !(a.must & b.must), a.must & !b.may | b.must & !a.may),
            (Equal, &[a, b], _) => {
                decided(false, a.high < b.low || b.high < a.low || a.must & !b.may != 0 || b.must & !a.may != 0)
            }
            (Below, &[a, b], _) => decided(a.high < b.low, a.low >= b.high),
            (SignedBelow, &[a, b], _) if is_natural(a) && is_natural(b) => decided(a.high < b.low, a.low >= b.high),
            (Choose, &[_, a, b], _) => {
                Known { low: a.low.min(b.low), high: a.high.max(b.high), ..bits(a.may | b.may, a.must & b.must) }
            }
            (Resize, &[a], _) if a.high <= all => Known { may: a.may & all, ..a },
            (SignedResize, &[a], _) if is_natural(a) && a.high <= all => {
                Known { may: a.may & ones(length(a.high)), ..a }
            }
            (Resize, &[a], _) => bits(a.may, a.must),
            _ => bits(all, 0),
        }
    }

    /// A variable that the model lacks is 0.
    pub fn value(&self, term: Term, model: &mut Model) -> u128 {
        let Term::Node(width, number) = term else { return term.constant().unwrap_or(0) };
        if let Some(&value) = model.get(&number) {
            return value;
        }
        let (operator, operands) = self.node(number);
        let values: Vec<_> = operands.iter().map(|&operand| self.value(operand, model)).collect();
        let value = operands.first().map_or(0, |first| compute(width, operator, first.width(), &values));
        let known = self.known(term);
        assert!(
            (known.low..=known.high).contains(&value) && value & !known.may == 0 && known.must & !value == 0,
            "a wrong deduction for {operator:?}"
        );
        model.insert(number, value);
        value
    }
}
