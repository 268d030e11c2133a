//! One path through a program: its conditions, an example that meets them, and its products and quotients.
//!
//! A solver is poor at multipliers and dividers. So each product or quotient is at first only a new variable, of which a few
//! true facts are assumed, and two that provably have equal operands are one. That allows more than can really happen,
//! so a proof is sound. A path that seems to fail is tried again with the real definitions.

use crate::solver::Solver;
use crate::term::{FALSE, Model, Operator::*, TRUE, Term, Terms, length, ones};

pub struct Prover {
    pub terms: Terms,
    pub solver: Solver,
}

#[derive(Clone, Default)]
pub struct Path {
    pub conditions: Vec<Term>,
    /// What is known of the stand-ins, each under the conditions that held when it was learnt.
    facts: Vec<Term>,
    pub variables: Vec<Term>,
    pub model: Model,
    /// The operands so far, without the zeros that they are sure to have at either end.
    operands: Vec<Term>,
    /// Each real product, quotient or remainder, and the variable that stands for it.
    stand_ins: Vec<(Term, Term)>,
    /// A quotient, its divisor, and their product.
    divisions: Vec<[Term; 3]>,
    /// What [`Prover::simplest`] has been asked about.
    seen: Vec<Term>,
}

impl Path {
    pub fn with(self, model: Model) -> Path {
        Path { model, ..self }
    }
}

impl Prover {
    pub fn value(&self, path: &mut Path, term: Term) -> u128 {
        self.terms.value(term, &mut path.model)
    }

    pub fn all(&mut self, conditions: &[Term]) -> Term {
        conditions.iter().fold(TRUE, |all, &condition| self.terms.binary(And, all, condition))
    }

    /// With the path's variables and facts, but with these conditions in place of its own.
    pub fn example_of(&mut self, path: &Path, conditions: &[Term]) -> Option<Model> {
        let all = self.all(&[&path.facts, conditions].concat());
        let model = self.solver.example(&self.terms, all, &path.variables)?;
        assert_eq!(self.terms.value(all, &mut model.clone()), 1, "z3 and the terms disagree");
        Some(model)
    }

    fn example(&mut self, path: &Path, condition: Term) -> Option<Model> {
        self.example_of(path, &[&path.conditions[..], &[condition]].concat())
    }

    fn always(&mut self, path: &mut Path, condition: Term) -> bool {
        let fails = self.terms.not(condition);
        self.value(path, condition) == 1 && self.example(path, fails).is_none()
    }

    /// A constant or an earlier term, if one is the same all along this path. Two shifters then become one.
    pub fn simplest(&mut self, path: &mut Path, term: Term) -> Term {
        let value = term.like(self.value(path, term));
        for other in [value].into_iter().chain(path.seen.clone()).filter(|other| other.width() == term.width()) {
            let is_same = self.terms.binary(Equal, term, other);
            if self.always(path, is_same) {
                return other;
            }
        }
        path.seen.push(term);
        term
    }

    /// An example of this path in which every product and quotient is true.
    pub fn real_example(&mut self, path: &Path) -> Option<Model> {
        // The same inputs with their true results may already be one, which spares z3 a search through a divider.
        let mut model = path.model.clone();
        model.retain(|number, _| path.variables.iter().any(|it| matches!(it, Term::Node(_, own) if own == number)));
        let mut all = TRUE;
        for &(real, stand_in) in &path.stand_ins {
            if let Term::Node(_, number) = stand_in {
                let value = self.terms.value(real, &mut model.clone());
                model.insert(number, value);
            }
            let is_true = self.terms.binary(Equal, real, stand_in);
            all = self.terms.binary(And, all, is_true);
        }
        let is_on_path = self.all(&path.conditions);
        if self.terms.value(is_on_path, &mut model) == 1 { Some(model) } else { self.example(path, all) }
    }

    /// The same number as a narrower term times a power of two. It is an earlier operand, if it can be.
    fn operand(&mut self, path: &mut Path, term: Term, shifts: bool) -> (Term, u32) {
        let value = self.value(path, term);
        if term.constant().is_some() {
            let zeros = if shifts && value > 0 { value.trailing_zeros() } else { 0 };
            return (Term::Constant(length(value >> zeros).max(1), value >> zeros), zeros);
        }
        for earlier in path.operands.clone().into_iter().rev() {
            for zeros in 0..if shifts { 9 } else { 1 } {
                let [whole, part] =
                    [term, earlier].map(|it| self.terms.resize(it, term.width().max(earlier.width() + zeros)));
                let shifted = self.terms.with(Left, part, zeros);
                let is_same = self.terms.binary(Equal, whole, shifted);
                if self.always(path, is_same) {
                    return (earlier, zeros);
                }
            }
        }
        // Examples are sought until no other bit can be 1. Each asks for the highest or the lowest that is left.
        let (mut seen, mut possible) = (value, self.terms.known(term).may);
        loop {
            let lowest = if shifts { seen.trailing_zeros().min(length(seen)) } else { 0 };
            let outside = possible & !(ones(length(seen)) & !ones(lowest));
            if outside == 0 {
                break;
            }
            let [top, bottom] = [1 << outside.ilog2(), outside & outside.wrapping_neg()];
            let mut example = |bits: u128| {
                let part = self.terms.with(And, term, bits);
                let is_set = self.terms.binary(Below, term.like(0), part);
                self.example(path, is_set).map(|mut model| self.terms.value(term, &mut model))
            };
            let end = if top > seen { top } else { bottom };
            match example(outside) {
                None => break,
                Some(value) if value & end != 0 => seen |= value,
                Some(value) => {
                    let other = example(end);
                    (seen, possible) =
                        (seen | value | other.unwrap_or(0), if other.is_some() { possible } else { possible & !end });
                }
            }
        }
        let (high, zeros) = (length(seen).max(1), if shifts && seen > 0 { seen.trailing_zeros() } else { 0 });
        let shifted = self.terms.with(Right, term, zeros);
        path.operands.push(self.terms.resize(shifted, high - zeros));
        (path.operands[path.operands.len() - 1], zeros)
    }

    /// The variable for a real result, and whether it is new.
    fn stand_in(&mut self, path: &mut Path, real: Term) -> (Term, bool) {
        if let Some(&(_, variable)) = path.stand_ins.iter().find(|(other, _)| *other == real) {
            return (variable, false);
        }
        let (variable, value) = (self.terms.variable(real.width()), self.value(path, real));
        if let Term::Node(_, number) = variable {
            path.model.insert(number, value);
        }
        path.variables.push(variable);
        path.stand_ins.push((real, variable));
        (variable, true)
    }

    /// The path's example has the true results, so it catches a fact that is false of them.
    fn fact(&mut self, path: &mut Path, left: Term, right: Term) {
        let fact = self.terms.binary(Equal, left, right);
        assert_eq!(self.value(path, fact), 1, "a false fact");
        let here = self.all(&path.conditions);
        path.facts.push(self.terms.choose(here, fact, TRUE));
    }

    /// Of two unsigned numbers, cut to their width.
    pub fn product(&mut self, path: &mut Path, a: Term, b: Term) -> Term {
        if let Some(&[.., product]) = path.divisions.iter().find(|it| it[..2] == [a, b] || it[..2] == [b, a]) {
            return product;
        }
        if [a, b].iter().any(|it| it.constant().is_some_and(|bits| bits.count_ones() < 2)) {
            return self.terms.binary(Multiply, a, b);
        }
        let [(x, x_zeros), (y, y_zeros)] = [a, b].map(|it| self.operand(path, it, true));
        let [wide_x, wide_y] = [x, y].map(|it| self.terms.resize(it, x.width() + y.width()));
        let mut product = self.terms.binary(Multiply, wide_x, wide_y);
        // A few additions are no trouble.
        if ![x, y].iter().any(|it| it.constant().is_some_and(|bits| bits.count_ones() <= 2)) {
            let (largest, is_new);
            (largest, (product, is_new)) =
                (self.terms.known(x).high * self.terms.known(y).high, self.stand_in(path, product));
            if is_new {
                let fits = self.terms.with(Below, product, largest + 1);
                self.fact(path, fits, TRUE);
                let [is_x_low, is_y_low] = [x, y].map(|it| self.terms.with(Below, it, 1u128 << (it.width() - 1)));
                let is_low = self.terms.with(Below, product, 1u128 << (product.width() - 2));
                let may_be_low = self.terms.binary(Or, is_x_low, is_y_low);
                let is_wrong = self.terms.binary(Below, may_be_low, is_low);
                self.fact(path, is_wrong, FALSE);
                let [x, y, product] = [x, y, product].map(|it| self.terms.with(Equal, it, 0u8));
                let either = self.terms.binary(Or, x, y);
                self.fact(path, either, product);
            }
        }
        let product = self.terms.resize(product, a.width());
        self.terms.with(Left, product, x_zeros + y_zeros)
    }

    /// Of two unsigned numbers. Rust has made sure that the divisor is not zero.
    pub fn quotient_and_remainder(&mut self, path: &mut Path, a: Term, b: Term) -> [Term; 2] {
        if let Some(divisor) = b.constant().filter(|divisor| divisor.is_power_of_two()) {
            return [self.terms.with(Right, a, divisor.ilog2()), self.terms.with(And, a, divisor - 1)];
        }
        let [x, y] = [a, b].map(|it| self.operand(path, it, false).0);
        let [x, y] = [x, y].map(|it| self.terms.resize(it, x.width().max(y.width())));
        let [(quotient, is_new), (remainder, _)] = [Divide, Remainder].map(|operator| {
            let real = self.terms.binary(operator, x, y);
            self.stand_in(path, real)
        });
        if is_new {
            let is_less = self.terms.binary(Below, remainder, y);
            self.fact(path, is_less, TRUE);
            for places in 0..x.width() {
                let (top, is_small) =
                    (self.terms.with(Right, x, places), self.terms.with(Below, quotient, ones(places) + 1));
                let is_less = self.terms.binary(Below, top, y);
                self.fact(path, is_less, is_small);
            }
        }
        let [quotient, remainder] = [quotient, remainder].map(|it| self.terms.resize(it, a.width()));
        path.divisions.push([quotient, b, self.terms.binary(Subtract, a, remainder)]);
        [quotient, remainder]
    }
}
