//! ABC-A3.2: which routine does what; and the operations on arrays and collections.

use super::{Break, Machine, functions, undefined};
use crate::spec::abc::alarm;
use crate::spec::abc::catalogue::{Class, Entry};
use crate::spec::abc::syntax::{Argument, Call, Operator, Routine};
use crate::spec::ibm704::semantics::compare;
use crate::spec::ibm704::word::{Accumulator, Word};
use std::cmp::Ordering;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Value(Word),
    /// With whether it has a minus sign.
    Place(bool, u64),
}

/// ABC-A3.21.2: the order of CAS, or its reverse.
fn order(a: Word, b: Word, reversed: bool) -> Ordering {
    let order = compare(Accumulator::of(a), Accumulator::of(b));
    if reversed { order.reverse() } else { order }
}

/// What MAX, MIN, MAXM or MINM chooses, and its place from 1. The first wins a tie, and none gives zeros.
fn extreme(name: &str, words: Vec<Word>) -> (Word, u64) {
    let words = words.into_iter().map(|word| if name[3..].starts_with('M') { Word(word.magnitude()) } else { word });
    words
        .zip(1..)
        .reduce(|best, next| if order(next.0, best.0, name.starts_with("MIN")).is_gt() { next } else { best })
        .unwrap_or_default()
}

impl Machine<'_> {
    /// ABC-3.5.2: the bracketed arguments are worked out from the left, and then the variables are found.
    pub(super) fn operands(&mut self, call: &Call) -> Result<Vec<Operand>, Break> {
        let mut operands = vec![Operand::Value(Word(0)); call.arguments.len()];
        for (operand, argument) in operands.iter_mut().zip(&call.arguments) {
            if let Argument::Value(expression, _) = argument {
                *operand = Operand::Value(self.evaluate(expression)?.word());
            }
        }
        for (operand, argument) in operands.iter_mut().zip(&call.arguments) {
            if let Argument::Place(negative, place) = argument {
                *operand = Operand::Place(*negative, self.locate(place)?);
            }
        }
        Ok(operands)
    }

    pub(super) fn operation(&mut self, call: &Call) -> Result<Option<Accumulator>, Break> {
        let operands = self.operands(call)?;
        match call.routine {
            Routine::Library(entry) => self.routine(entry, &operands),
            Routine::External(name) => self.external_operation(name, call, &operands),
        }
    }

    pub(super) fn value(&self, operand: Operand) -> Result<Word, Break> {
        match operand {
            Operand::Value(word) => Ok(word),
            Operand::Place(negative, address) => {
                self.load(address).map(|word| Word::signed(word.is_negative() != negative, word.magnitude()))
            }
        }
    }

    fn values(&self, operands: &[Operand]) -> Result<Vec<Word>, Break> {
        operands.iter().map(|&operand| self.value(operand)).collect()
    }

    pub(super) fn address(&self, operand: Operand) -> Result<u64, Break> {
        if let Operand::Place(_, address) = operand {
            Ok(address)
        } else {
            undefined("argument", "ABC-A3.2", "a value is given where a variable is needed")
        }
    }

    /// Where the first `count` elements of an array are.
    pub(super) fn elements(&self, count: u64, array: Operand) -> Result<Vec<u64>, Break> {
        let name = self.address(array)? as i64;
        Ok((1..=count as i64).map(|n| self.wrapped(name - n)).collect())
    }

    pub(super) fn contents(&self, places: &[u64]) -> Result<Vec<Word>, Break> {
        places.iter().map(|&address| self.load(address)).collect()
    }

    /// Gives the result, if the routine has one.
    pub(super) fn routine(&mut self, entry: &'static Entry, given: &[Operand]) -> Result<Option<Accumulator>, Break> {
        self.known.index &= 3;
        let count =
            if entry.takes.starts_with('n') && !given.is_empty() { self.counted(self.value(given[0])?) } else { 0 };
        let listed = match entry.name {
            "POLY2" => count as usize + 4,
            // ABC-R11
            name if name.ends_with('3') => given.len().clamp(2, count as usize + 2),
            _ if entry.class == Class::Alone && entry.takes.contains('*') => count as usize + 2,
            _ => entry.least(),
        };
        if given.len() < listed {
            return undefined(
                "argument",
                "ABC-A3.2",
                "an operation is given fewer arguments than it needs, or than its count says",
            );
        }
        self.count(count)?;
        let result = match (entry.class, entry.name) {
            (Class::InOut(_) | Class::Sap, _) | (_, "PUNCH") => return self.in_out(entry, given).map(|()| None),
            (_, "RANDOM") => functions::random(self.value(given[0])?, &mut self.random),
            (Class::Function, name) => functions::function(name, self.value(given[0])?),
            (_, "GAUSS" | "ROOT" | "RUKU") => return self.process(entry, given),
            (Class::Term, _) if !entry.takes.starts_with('n') => {
                self.of_two(entry.name, self.value(given[0])?, self.value(given[1])?)?
            }
            (_, name) if name.starts_with(['M', 'P', 'R']) || name == "SUMSQS" => {
                self.of_many(name, count, &given[..listed])?
            }
            (_, name) => return self.rearrange(name, count, &given[..listed]).map(|()| None),
        };
        Ok(Some(Accumulator::of(result)))
    }

    /// ABC-A3.21
    fn of_two(&mut self, name: &str, x: Word, y: Word) -> Result<Word, Break> {
        Ok(match (name, functions::modulo(x, y)) {
            ("PWR", _) => functions::pwr(x, y),
            ("POWER", _) => functions::power(x, y),
            ("MODULO", Some(rest)) => rest,
            ("MODULO", None) => self.halt(alarm::stop(alarm::MODULO)).map(|()| x)?,
            ("SIGN", _) => Word::signed(y.is_negative(), x.magnitude()),
            _ => extreme(name, vec![x, y]).0,
        })
    }

    /// ABC-A3.22.1 and ABC-A3.23
    fn of_many(&mut self, name: &str, count: u64, given: &[Operand]) -> Result<Word, Break> {
        let words = match name {
            "POLY2" => self.values(&given[3..])?,
            _ if name.ends_with('3') => self.values(&given[2..])?,
            _ => self.contents(&self.elements(count + u64::from(name == "POLY1"), given[given.len() - 1])?)?,
        };
        let product_plus = |this: &mut Self, a, b, c| {
            let product = this.floating(Operator::Multiply, Accumulator::of(a), b);
            this.floating(Operator::Add, product, c).word()
        };
        let (result, place) = match name {
            "SUMSQS" | "RADIUS" => {
                let sum = words.into_iter().fold(Word(0), |sum, x| product_plus(self, x, x, sum));
                (if name == "RADIUS" { functions::function("SQRT", sum) } else { sum }, 0)
            }
            "POLY1" | "POLY2" => {
                let x = self.value(given[2])?;
                (
                    words
                        .into_iter()
                        .rev()
                        .reduce(|sum, coefficient| product_plus(self, sum, x, coefficient))
                        .unwrap_or_default(),
                    0,
                )
            }
            _ => extreme(name, words),
        };
        if name.starts_with('P') || name.ends_with(['3', '4']) {
            self.store(self.address(given[1])?, result)?;
        }
        if name.ends_with('4') {
            self.store(self.address(given[2])?, Word(place))?;
        }
        Ok(result)
    }

    /// ABC-A3.22.2, and SET2.
    fn rearrange(&mut self, name: &str, count: u64, given: &[Operand]) -> Result<(), Break> {
        let last = given[given.len() - 1];
        if let "SET1" | "SET2" = name {
            let value = self.value(last)?;
            let places = if name == "SET1" {
                self.elements(count, given[1])?
            } else {
                given[1..given.len() - 1].iter().map(|&it| self.address(it)).collect::<Result<_, _>>()?
            };
            return places.into_iter().try_for_each(|address| self.store(address, value));
        }
        let (firsts, seconds) = (self.elements(count, given[1])?, self.elements(count, last)?);
        let mut sorted: Vec<_> = self.contents(&firsts)?.into_iter().zip(self.contents(&seconds)?).collect();
        sorted.sort_by(|a, b| order(a.0, b.0, name.ends_with('D')));
        for ((a, b), sorted) in firsts.into_iter().zip(seconds).zip(sorted) {
            let (first, second) = match name {
                "EXCHNG" => (self.load(b)?, self.load(a)?),
                "TRANSF" => (self.load(a)?, self.load(a)?),
                _ => sorted,
            };
            self.store(a, first)?;
            self.store(b, second)?;
        }
        Ok(())
    }
}
