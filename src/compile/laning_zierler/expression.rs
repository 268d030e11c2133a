//! Code for expressions and variables. `runtime/arithmetic.ww` gives the calling conventions.
//!
//! Every operation of LZ-2B.3 is done, in its order. The short cuts each say why they are exact.

use super::code::{Operand, Operand::*, core};
use super::data::{entered, key, symbol};
use super::library::File;
use super::statement::{Generator, Style};
use crate::spec::laning_zierler::alarm::TERM_EXPONENT_LIMIT;
use crate::spec::laning_zierler::syntax::*;
use crate::spec::whirlwind::number::Number;

/// One operation moves the exponent by 98 at most, so this many cannot reach the limit of LZ-R4.
const SAFE_OPERATIONS: u64 = 300;

/// Where a number is.
pub enum Value {
    InHand,
    At(Operand),
}

pub fn constant(number: Number) -> Operand {
    Constant(number.words().map(|word| word.0), 0)
}

impl Generator<'_> {
    /// Works out an expression, and leaves its last sum in the accumulator, not yet stored.
    pub fn expression(&mut self, expression: &Expression, level: usize) {
        let [first, rest @ ..] = &expression.terms[..] else { return };
        let mut sum = if rest.is_empty() { None } else { self.alone(first, level) };
        if sum.is_none() {
            self.term(first, level);
            match self.style {
                Style::Literal => self.operate("plus", "ca", &Value::At(core("zero"))),
                _ => self.code.piece([("sp", core("plus.zero"))]),
            }
        }
        for term in rest {
            let sum = sum.take().unwrap_or_else(|| {
                let sum = self.sum(level);
                self.store(&sum);
                sum
            });
            self.term(term, level);
            self.operate("plus", "ca", &Value::At(sum));
        }
    }

    fn sum(&mut self, level: usize) -> Operand {
        core(self.code.working(format!("sum{level}"), 2))
    }

    /// Where the first sum is, if the term is one number or one variable. Multiplying by ±1, adding the starting zero and
    /// storing change nothing but a zero.
    fn alone(&mut self, term: &Term, level: usize) -> Option<Operand> {
        match term.powers[..] {
            [Power { factor: Factor::Number(number), exponent: 1 }]
                if self.style != Style::Literal && !number.is_zero() =>
            {
                Some(constant(Number { negative: term.negative, ..number }))
            }
            [Power { factor: Factor::Variable(ref variable), exponent: 1 }] if self.is_fast() => {
                let cell = self.defined(self.cell(variable)?);
                let sum = self.sum(level);
                self.operate("alone", if term.negative { "cs" } else { "ca" }, &Value::At(cell));
                self.put(&sum);
                Some(sum)
            }
            _ => None,
        }
    }

    fn term(&mut self, term: &Term, level: usize) {
        let guarded =
            term.powers.iter().map(|power| u64::from(power.exponent.unsigned_abs())).sum::<u64>() > SAFE_OPERATIONS;
        let signed = if term.negative { "cs" } else { "ca" };
        let one = Value::At(core("one"));

        // If nothing before the first parenthesis can raise an alarm, that parenthesis may be worked
        // out first, and the term need not be put aside for it.
        let early = term.powers.iter().position(|power| !self.is_harmless(power)).filter(|&at| {
            let bracket = matches!(term.powers[at].factor, Factor::Parenthesis(_) | Factor::Function(..));
            at > 0 && bracket && !guarded && self.style != Style::Literal
        });
        let mut part = early.map(|at| self.part(&term.powers[at].factor, level));

        let mut started = self.style == Style::Literal;
        if started {
            self.operate("take", signed, &one);
        }
        for (at, Power { factor, exponent }) in term.powers.iter().enumerate() {
            let mut value = match part.take_if(|_| early == Some(at)) {
                Some(part) => Value::At(part),
                None => self.factor(factor, level, started),
            };
            let mut times = exponent.unsigned_abs() as u16;
            if times == 0 {
                continue;
            }
            if matches!(value, Value::InHand) && (times > 1 || !started && (*exponent < 0 || term.negative)) {
                self.put(&core("item"));
                value = Value::At(core("item"));
            }
            if !started && *exponent > 0 {
                self.operate("load", signed, &value);
                times -= 1;
            } else if !started {
                self.operate("take", signed, &one);
            }
            started = true;
            self.repeat(if *exponent > 0 { "times" } else { "over" }, &value, times, guarded);
        }
        if !started {
            self.operate("take", signed, &one);
        }
    }

    fn is_harmless(&self, power: &Power) -> bool {
        power.exponent >= 0
            && match &power.factor {
                Factor::Number(_) => true,
                Factor::Variable(variable) => variable.name().is_some_and(|name| self.facts.defined.contains(&name)),
                _ => false,
            }
    }

    fn repeat(&mut self, routine: &str, value: &Value, times: u16, guarded: bool) {
        let once = |this: &mut Self| {
            this.operate(routine, "ca", value);
            if guarded {
                let limit = Integer(TERM_EXPONENT_LIMIT as u16);
                this.code.piece([
                    ("cm", core("power")),
                    ("su", limit),
                    ("cp", core(".+2")),
                    ("sp", core("alarm.overflow")),
                ]);
            }
        };
        if times <= 3 {
            return (0..times).for_each(|_| once(self));
        }
        let again = self.code.new_label();
        self.code.piece([("cs", Integer(times - 1)), ("ts", core("count"))]);
        self.code.label(again.clone());
        once(self);
        self.code.piece([("ao", core("count")), ("cp", Label(again))]);
    }

    /// `busy` says that the accumulator holds a term.
    fn factor(&mut self, factor: &Factor, level: usize, busy: bool) -> Value {
        match factor {
            Factor::Number(number) => Value::At(constant(*number)),
            Factor::Variable(variable) => self.variable(variable),
            _ if busy => {
                let aside = self.code.working(format!("aside{level}"), 4);
                self.swap(&aside);
                let part = self.part(factor, level);
                self.swap(&aside);
                Value::At(part)
            }
            Factor::Parenthesis(inner) | Factor::Function(_, inner) => {
                self.expression(inner, level + 1);
                self.code.piece([("sp", core("store"))]);
                if let Factor::Function(function, _) = factor {
                    self.code.piece([("sp", core("argument"))]);
                    self.code.call(File::of(*function), &format!("f{}", function.number()));
                }
                Value::InHand
            }
        }
    }

    /// Works a parenthesis or a function out into a working register.
    fn part(&mut self, factor: &Factor, level: usize) -> Operand {
        let part = core(self.code.working(format!("part{level}"), 2));
        if let Factor::Parenthesis(inner) = factor {
            self.expression(inner, level + 1);
            self.store(&part);
        } else {
            self.factor(factor, level, false);
            self.put(&part);
        }
        part
    }

    fn swap(&mut self, aside: &str) {
        self.code.piece([("ca", AddressOf(aside.into()))]);
        self.code.call(File::Swap, "swap");
    }

    /// A variable's value, once it is seen to have one.
    pub fn variable(&mut self, variable: &Variable) -> Value {
        match self.cell(variable) {
            Some(name) => Value::At(self.defined(name)),
            None => {
                self.reference(variable);
                self.code.call(File::Elements, "get");
                Value::InHand
            }
        }
    }

    /// The variable's name, if its address in core is known.
    pub fn cell(&self, variable: &Variable) -> Option<Name> {
        variable.name().filter(|&name| !self.data.storage.on_drum(name))
    }

    /// LZ-2.5
    pub fn defined(&mut self, name: Name) -> Operand {
        let cell = core(symbol(name));
        if self.facts.defined.insert(name) || self.style == Style::Literal {
            self.code.piece([("ca", cell.second()), ("sp", core("defined"))]);
        }
        cell
    }

    /// Leaves in AC what `get` and `put` need to find a variable that is not a [`Generator::cell`].
    pub fn reference(&mut self, variable: &Variable) {
        let mut on_drum = Vec::new();
        if self.data.fixed.contains(&variable.letter) {
            on_drum.extend([("ca", core(entered(variable.letter))), ("sp", core("defined"))]);
        }
        let Index::Letter(letter) = variable.index else {
            let address = variable.name().and_then(|name| self.data.drum_address(name));
            return self.code.piece(on_drum.into_iter().chain(address.map(|address| ("ca", Integer(address)))));
        };
        self.round(letter);
        let in_core = [("cs", core("index")), ("su", Integer(key(variable.letter, 0)))];
        let Some(&size) = self.data.storage.groups.get(&variable.letter) else { return self.code.piece(in_core) };
        let choose = [("su", Integer(0)), ("cp", core(".+3")), ("su", Integer(size)), ("cp", core(".+4"))];
        on_drum.extend([
            ("ca", core("index")),
            ("ad", core("index")),
            ("ad", Integer(self.data.groups[&variable.letter])),
        ]);
        let skip = [("sp", core(format!(".+{}", on_drum.len() + 1)))];
        self.code.piece([&choose[..], &in_core, &skip, &on_drum].concat());
    }

    /// LZ-12.3: leaves a letter's value as an index, in AC and in `index`.
    pub fn round(&mut self, letter: Letter) {
        let cell = self.defined(letter.name());
        self.hand("ca", &cell);
        self.code.call(File::Index, "round");
    }

    /// Calls an arithmetic routine. `fetch` is `ca`, or `cs` to negate a number that is not in hand.
    pub fn operate(&mut self, routine: &str, fetch: &'static str, value: &Value) {
        match value {
            Value::At(cell) if !self.is_fast() => {
                return self.code.piece([("sp", core(format!("{routine}.at"))), (fetch, cell.clone())]);
            }
            Value::At(cell) => self.hand(fetch, cell),
            Value::InHand => {}
        }
        self.code.piece([("sp", core(routine))]);
    }

    /// Stores the accumulator in a cell.
    pub fn store(&mut self, cell: &Operand) {
        if self.is_fast() {
            self.code.piece([("sp", core("store"))]);
            self.put(cell);
        } else {
            self.code.piece([("sp", core("keep")), ("ts", cell.clone())]);
        }
    }

    fn hand(&mut self, fetch: &'static str, cell: &Operand) {
        self.code.piece([("ca", cell.second()), ("ts", core("second")), (fetch, cell.clone())]);
    }

    /// Writes the number in hand to a cell.
    pub fn put(&mut self, cell: &Operand) {
        self.code.piece([("ts", cell.clone()), ("ca", core("second")), ("ts", cell.second())]);
    }

    pub fn copy(&mut self, from: &Operand, to: &Operand) {
        self.code.piece([("ca", from.second()), ("ts", to.second()), ("ca", from.clone()), ("ts", to.clone())]);
    }

    /// The long calls take twice the words and a quarter fewer orders, which pays only in a loop.
    fn is_fast(&self) -> bool {
        self.style == Style::Fast && self.facts.in_loop
    }
}
