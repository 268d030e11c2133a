//! Between decimals and (24,6) numbers: LZ-3.3, LZ-4.2, LZ-12.3, LZ-14.3, WW-7.1 and `--show`.

use super::exact;
use crate::support::{ENGINES, Random, options, read, run};
use crate::{bounded, decimal, two_to};
use incunabula::spec::laning_zierler::constant::Decimal;
use incunabula::spec::laning_zierler::printing::typed;
use incunabula::spec::whirlwind::number::Number;
use rug::ops::Pow;
use rug::{Float, Rational};

fn numbers() -> impl Iterator<Item = Number> {
    let mut random = Random::new(5);
    (0..30_000).map(move |_| random.number(-63, 63))
}

/// In units of the last place.
fn constant_errors(most_digits: u64, most_places: u64) -> impl Iterator<Item = f64> {
    let mut random = Random::new(6);
    (0..30_000).map(move |_| {
        let limit = 10u64.pow(1 + random.below(most_digits) as u32);
        let digits = format!("{:020}", 1 + random.below(limit - 1));
        let (whole, part) = digits.split_at(20 - random.below(most_places + 1) as usize);
        let text = format!("{whole}.{part}");
        let number = Decimal::read(&text).and_then(Decimal::convert).unwrap();
        ((exact(number) - decimal(&text)) / two_to(number.exponent - 24)).to_f64()
    })
}

#[test]
fn a_constant_is_within_its_bound() {
    bounded("integers of up to 7 digits", constant_errors(7, 0), 0.0);
    bounded("constants of up to 8 digits and places", constant_errors(8, 8), 1.5);
    bounded("constants of up to 18 digits and places", constant_errors(18, 18), 2.5);
}

#[test]
fn a_printed_number_is_within_its_bound() {
    let errors = |exponents: std::ops::RangeInclusive<i32>| {
        numbers().filter(move |number| !number.is_zero() && exponents.contains(&number.exponent)).map(|number| {
            let text = typed(number);
            assert!(text.len() == 13 && text.as_bytes()[2] != b'0', "{text}");
            let value = decimal(&text[..10]) * Rational::from(10).pow(text[10..].parse::<i32>().unwrap());
            (value / exact(number) - 1u8).to_f64() * 1e7
        })
    };
    bounded("printing below 1, in parts in 10⁷", errors(-63..=0), 1.5);
    bounded("printing from 1 to 2²⁰, in parts in 10⁷", errors(1..=20), 1.5);
    bounded("printing above 2²⁰, in parts in 10⁷", errors(21..=63), 3.5);
}

#[test]
fn only_the_exponent_minus_63_types_zero_as_whirlwind_did() {
    let matches = (-63..=63).filter(|&exponent| typed(Number { exponent, ..Number::ZERO }) == "+.16155871-27");
    assert_eq!(Vec::from_iter(matches), [-63]);
}

#[test]
fn a_shown_value_is_exact_and_two_words_hold_it_whole() {
    for number in numbers() {
        assert_eq!(decimal(&number.to_string()), exact(number));
        assert_eq!(Number::from_words(number.words()), number);
    }
}

#[test]
fn the_nearest_number_to_a_ratio_is_mpfrs() {
    let mut random = Random::new(7);
    for _ in 0..20_000 {
        // An odd denominator rules out ties, which MPFR breaks the other way.
        let (above, below) = (random.bits(24) as i64 - (1 << 23), random.bits(40) | 1);
        assert_eq!(exact(Number::nearest(above, below)), Float::with_val(24, Rational::from((above, below))));
    }
}

#[test]
fn an_index_is_the_nearest_integer() {
    let mut random = Random::new(8);
    for _ in 0..150 {
        let whole = random.bits(10);
        let text = format!("{whole}.{}", random.pick(&["5", "4999", "5001", "49999997", "50000003", "0", "9"]));
        let program = read(&format!("n = {text}, x|n = 1, STOP")).unwrap();
        for (_, engine) in ENGINES {
            let values = run(&program, &options(engine)).1.values;
            let n = decimal(&values["n"]);
            let allowed = n == 0 || n > Rational::from((1, 2)) && n < Rational::from((2047, 2));
            let expected = allowed.then(|| program.variable(&format!("x|{}", n.round())).unwrap());
            assert_eq!(values.keys().find(|name| name.starts_with('x')), expected.as_ref(), "{text}");
        }
    }
}

#[test]
fn a_range_does_not_drift() {
    let program = read("a|N = -10 (.02) 10, STOP").unwrap();
    let values = run(&program, &options(ENGINES[0].1)).1.values;
    assert_eq!(values.len(), 1001);
    let errors = (0..=1000).filter(|&n| n != 500).map(|n| {
        let value = decimal(&values[&program.variable(&format!("a|{}", n + 1)).unwrap()]);
        ((value / Rational::from((n - 500, 50)) - 1u8) << 24u32).to_f64()
    });
    bounded("a range, in parts in 2²⁴", errors, 1.5);
}
