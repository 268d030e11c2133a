//! Every function at every exponent of its argument, against MPFR. `docs/functions.md` has the tables that this makes.

use crate::support::Random;
use crate::{abc, act3, ibm704, intercom, laning_zierler};
use incunabula::spec::ibm704::word::Word;
use incunabula::spec::intercom::semantics as dialects;
use incunabula::spec::{self, laning_zierler::syntax::Function};
use rug::{Float, ops::Pow};

/// A kind of number. Its fraction is a whole number, from `least` to below 2 to the power `bits`.
struct Format {
    base: u32,
    bits: u32,
    least: u64,
    exponents: std::ops::RangeInclusive<i32>,
}

const OF_704: Format = Format { base: 2, bits: 27, least: 1 << 26, exponents: -128..=127 };

/// A sign, a fraction and an exponent.
type Argument = (bool, u64, i32);

impl Format {
    fn value(&self, (negative, fraction, exponent): Argument) -> Float {
        (Float::with_val(200, self.base).pow(exponent) * fraction * if negative { -1 } else { 1 }) >> self.bits
    }

    /// A row: the worst errors, and how often there is no result though the true one is a number of this kind.
    fn row(&self, name: &str, ours: impl Fn(Argument) -> Option<Float>, truth: impl Fn(Float) -> Float) -> String {
        let (mut random, most) = (Random::new(7), (1 << self.bits) - 1);
        let sizes =
            self.value((false, self.least, *self.exponents.start()))..self.value((false, most, *self.exponents.end()));
        let (mut moderate, mut worst, mut refused) = (0f64, (0f64, 0f64), None);
        for exponent in self.exponents.clone() {
            let others = [(); 8].map(|()| self.least + random.below(most - self.least));
            for fraction in [self.least, self.least + 1, most - 1, most].into_iter().chain(others) {
                for argument in [false, true].map(|negative| (negative, fraction, exponent)) {
                    let (x, result) = (self.value(argument), ours(argument));
                    let (due, x) = (truth(x.clone()), x.to_f64());
                    match result {
                        _ if !sizes.contains(&due.clone().abs()) => {}
                        None => refused = refused.or(Some(x)),
                        Some(result) => {
                            let power = (due.to_f64().abs().log(self.base.into()) + 1e-12).floor() as i32 + 1;
                            let error = ((result - due) / self.value((false, 1, power))).to_f64().abs();
                            moderate = if x.abs() <= 1.0 { moderate.max(error) } else { moderate };
                            worst = if error > worst.0 { (error, x) } else { worst };
                        }
                    }
                }
            }
        }
        let units = |error: f64| if error < 1000.0 { format!("{error:.2}") } else { format!("{error:.0e}") };
        let at = if worst.0 > 0.0 { format!(" {:.3e}", worst.1) } else { String::new() };
        let refused = refused.map_or(String::new(), |x| format!(" {x:.3e}"));
        format!("| {name} | {} | {} |{at} |{refused} |\n", units(moderate), units(worst.0))
    }
}

fn stands_in_the_document(rows: impl Iterator<Item = String>) {
    let table = String::from_iter(rows);
    assert!(include_str!("../../docs/functions.md").contains(&table), "the table should be:\n{table}");
}

fn word((negative, fraction, exponent): Argument) -> Word {
    Word::signed(negative, ((exponent + 128) as u64) << 27 | fraction)
}

#[test]
fn laning_and_zierlers() {
    let format = Format { base: 2, bits: 24, least: 1 << 23, exponents: -63..=63 };
    stands_in_the_document((1..).zip(Function::ALL).map(|(number, function)| {
        let ours = |(negative, fraction, exponent)| {
            let x = spec::whirlwind::number::Number { negative, fraction: fraction as u32, exponent };
            spec::laning_zierler::functions::apply(function, x).ok().map(laning_zierler::functions::float)
        };
        format.row(&format!("{number}, {function:?}"), ours, |x| laning_zierler::functions::truth(function, x))
    }));
}

#[test]
fn act_iiis() {
    let format = Format { base: 10, bits: 24, least: 1_677_722, exponents: -32..=31 };
    stands_in_the_document(act3::functions::ROWS.into_iter().map(|(name, _, function, truth, _)| {
        let ours = |(negative, fraction, exponent): Argument| {
            let x = spec::act3::number::Float { negative, fraction: fraction as i64 * 64, exponent: exponent.into() };
            function(x).ok().map(|word| Float::with_val(200, act3::exact(word)))
        };
        format.row(name, ours, truth)
    }));
}

#[test]
fn abcs() {
    stands_in_the_document(abc::functions::CASES.into_iter().map(|(name, truth, ..)| {
        let ours =
            |x| Some(Float::with_val(200, ibm704::value(spec::abc::semantics::functions::function(name, word(x)))));
        OF_704.row(name, ours, truth)
    }));
}

#[test]
fn intercoms_on_the_704() {
    stands_in_the_document(intercom::ENTRIES.into_iter().map(|entry| {
        let result = |x| dialects::ibm704::subroutines::result(entry.1 as u64, entry.0 == 3, word(x), Word(0));
        let name = format!("{}{:02}", entry.0, entry.1);
        OF_704.row(&name, |x| result(x).map(intercom::floating), |x| intercom::exact(entry, x))
    }));
}

#[test]
fn intercoms_on_the_g15() {
    let format = Format { base: 2, bits: 20, least: 1 << 19, exponents: -126..=127 };
    stands_in_the_document(intercom::ENTRIES[..12].iter().map(|&entry| {
        let ours = |(negative, fraction, exponent): Argument| {
            let x = dialects::g15::arithmetic::Number { negative, fraction, exponent: 128 - i64::from(exponent) };
            dialects::g15::functions::function(entry.0, entry.1, x)?.ok().map(intercom::value)
        };
        format.row(&format!("{}{:02}", entry.0, entry.1), ours, |x| intercom::exact(entry, x))
    }));
}
