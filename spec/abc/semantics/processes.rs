//! ABC-A3.24: GAUSS, ROOT and RUKU, in the 704's floating arithmetic.

use super::operations::Operand;
use super::{Break, Machine, undefined};
use crate::spec::abc::catalogue::Entry;
use crate::spec::abc::syntax::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::spec::ibm704::word::{Accumulator, Word};
use crate::spec::sap::symbols::Symbol;

// Each is the nearest word to its value. `tests/oracles/abc/` derives them again.
const HALF: Word = Word(0o200400000000);
const ONE: Word = Word(0o201400000000);
const TWO: Word = Word(0o202400000000);
const THREE: Word = Word(0o202600000000);
/// The zeros of Legendre's fifth polynomial, with their weights.
pub const GAUSS: [[Word; 2]; 5] = [
    [Word(0o600717755470), Word(0o176745163661)],
    [Word(0o600423544377), Word(0o177752073211)],
    [Word(0), Word(0o200443212636)],
    [Word(0o200423544377), Word(0o177752073211)],
    [Word(0o200717755470), Word(0o176745163661)],
];
/// Gill's a, b and c for each stage: ½, 1 − √½, 1 + √½ and ⅙ among them.
pub const GILL: [[Word; 3]; 4] = [
    [HALF, TWO, HALF],
    [Word(0o177453730315), ONE, Word(0o177453730315)],
    [Word(0o201665011715), ONE, Word(0o201665011715)],
    [Word(0o176525252525), TWO, HALF],
];

/// One use of a process.
#[derive(Clone, Copy)]
struct Use {
    entry: &'static Entry,
    number: u64,
    section: u64,
    /// The first argument.
    variable: u64,
}

impl Machine<'_> {
    pub(super) fn process(&mut self, entry: &'static Entry, given: &[Operand]) -> Result<Option<Accumulator>, Break> {
        let number = *self.begun.entry(entry.name).and_modify(|count| *count += 1).or_default();
        let this = Use {
            entry,
            number,
            section: self.address(given[entry.takes.len() - 1])?,
            variable: self.address(given[0])?,
        };
        let (index, known) = (self.state.index, self.known.index);
        let result = match entry.name {
            "GAUSS" => Some(self.gauss(this, self.value(given[1])?, self.value(given[2])?)?),
            "ROOT" => Some(self.root(this, self.value(given[1])?, self.value(given[2])?, self.value(given[3])?)?),
            _ => self.ruku(this, given).map(|()| None)?,
        };
        result.map_or(Ok(()), |word| self.store(this.variable, word))?;
        (self.state.index, self.known.index) = (index, known);
        Ok(result.map(Accumulator::of))
    }

    fn section(&mut self, this: Use) -> Result<(), Break> {
        self.leave(None);
        self.known.index = 0;
        self.call(this.section, self.layout.address(Symbol::of(this.entry.name)))?;
        if self.begun[this.entry.name] == this.number {
            Ok(())
        } else {
            undefined("nested", "ABC-R8", "a process has been used within its own section")
        }
    }

    fn function(&mut self, this: Use, x: Word) -> Result<Word, Break> {
        self.store(this.variable, x)?;
        self.section(this)?;
        self.load(this.variable)
    }

    /// A word, and what is then done to it in the arithmetic unit.
    fn chain<const N: usize>(&mut self, first: Word, steps: [(Operator, Word); N]) -> Word {
        steps
            .into_iter()
            .fold(Accumulator::of(first), |value, (operator, operand)| self.floating(operator, value, operand))
            .word()
    }

    /// ABC-A3.24.1
    fn gauss(&mut self, this: Use, from: Word, to: Word) -> Result<Word, Break> {
        let middle = self.chain(from, [(Add, to), (Multiply, HALF)]);
        let half = self.chain(to, [(Subtract, from), (Multiply, HALF)]);
        let mut sum = Word(0);
        for [node, weight] in GAUSS {
            let x = self.chain(node, [(Multiply, half), (Add, middle)]);
            let y = self.function(this, x)?;
            sum = self.chain(y, [(Multiply, weight), (Add, sum)]);
        }
        Ok(self.chain(sum, [(Multiply, half)]))
    }

    /// ABC-A3.24.2. A point is an argument and the function's value there.
    fn root(&mut self, this: Use, estimate: Word, mut step: Word, tolerance: Word) -> Result<Word, Break> {
        let point = |machine: &mut Self, x| machine.function(this, x).map(|y| (x, y));
        let mut old = point(self, estimate)?;
        if old.1.magnitude() == 0 {
            return Ok(estimate);
        }
        let x = self.chain(estimate, [(Add, step)]);
        let mut new = point(self, x)?;
        let same_side = |a: Word, b: Word| a.is_negative() == b.is_negative();
        if same_side(old.1, new.1) && new.1.magnitude() > old.1.magnitude() {
            (old, new, step) = (new, old, Accumulator::of(step).negated().word());
        }
        while new.1.magnitude() != 0 && same_side(old.1, new.1) {
            let x = self.chain(new.0, [(Add, step)]);
            (old, new) = (new, point(self, x)?);
        }
        if new.1.magnitude() == 0 {
            return Ok(new.0);
        }
        loop {
            let (rise, back) = (self.chain(new.1, [(Subtract, old.1)]), self.chain(old.0, [(Subtract, new.0)]));
            let x = self.chain(new.1, [(Divide, rise), (Multiply, back), (Add, new.0)]);
            if x == old.0 || x == new.0 {
                return Ok(x);
            }
            let next = point(self, x)?;
            if next.1.magnitude() < tolerance.magnitude().max(1) {
                return Ok(x);
            }
            *if same_side(next.1, new.1) { &mut new } else { &mut old } = next;
        }
    }

    /// ABC-A3.24.3
    fn ruku(&mut self, this: Use, given: &[Operand]) -> Result<(), Break> {
        let (interval, count) = (self.value(given[3])?, self.counted(self.value(given[4])?));
        let (values, slopes, errors) =
            (self.elements(count, given[0])?, self.elements(count, given[1])?, self.elements(count, given[2])?);
        for [a, b, c] in GILL {
            self.section(this)?;
            self.count(count)?;
            for n in 0..count as usize {
                let (y, q) = (self.load(values[n])?, self.load(errors[n])?);
                let k = self.chain(self.load(slopes[n])?, [(Multiply, interval)]);
                let bq = self.chain(b, [(Multiply, q)]);
                let next = self.chain(k, [(Subtract, bq), (Multiply, a), (Add, y)]);
                // The change that was really made, so that q keeps what was cut off.
                let ck = self.chain(k, [(Multiply, c)]);
                let q = self.chain(next, [(Subtract, y), (Multiply, THREE), (Subtract, ck), (Add, q)]);
                self.store(values[n], next)?;
                self.store(errors[n], q)?;
            }
        }
        Ok(())
    }
}
