//! ACT-I.B, and chapter V without its functions.

use super::{exact, numbers, place, ten_to};
use crate::bounded;
use crate::support::Random;
use incunabula::spec::act3::alarm::Alarm;
use incunabula::spec::act3::arithmetic::*;
use incunabula::spec::act3::number::{Float, LARGEST_INTEGER};
use incunabula::spec::lgp30::word::Word;
use rug::{Integer, Rational, ops::Pow};

fn pairs(lowest: i32, highest: i32) -> impl Iterator<Item = (Float, Float)> {
    numbers(19, lowest, highest).zip(numbers(20, lowest, highest))
}

fn value(x: Float) -> Rational {
    exact(x.word())
}

/// In last places, with the ends of the range checked on the way.
fn error(result: Result<Word, Alarm>, truth: Rational) -> f64 {
    match result {
        Err(alarm) => assert!(alarm == Alarm::Floating && truth.abs() > ten_to(31)),
        Ok(Word::ZERO) => assert!(truth.abs() < ten_to(-33)),
        // The least number, .10000002 e-32, is in the places of its own exponent.
        Ok(word) if truth.clone().abs() < ten_to(-33) * Rational::from((10_000_001, 10_000_000)) => {
            assert_eq!(word.0 & 0x7e, 0)
        }
        Ok(word) => return ((exact(word) - &truth) / place(&truth)).to_f64(),
    }
    0.0
}

#[test]
fn a_sum_is_within_its_bound() {
    let errors = pairs(-1, 1).chain(pairs(-6, 6)).map(|(a, b)| {
        let truth = value(a) + value(b);
        let unit = place(&value(a)).max(place(&value(b))).max(place(&truth));
        ((exact(plus(a, b).unwrap()) - truth) / unit).to_f64()
    });
    bounded("ACT addition", errors, 0.7);
    for x in numbers(21, -32, 31) {
        assert_eq!(plus(x, Float::of(Word::ZERO)), Ok(x.word()));
        assert_eq!(plus(x, Float { negative: !x.negative, ..x }), Ok(Word::ZERO));
    }
}

#[test]
fn a_product_or_quotient_is_within_its_bound() {
    bounded("ACT multiplication", pairs(-32, 31).map(|(a, b)| error(rounded(times(a, b)), value(a) * value(b))), 0.7);
    bounded("ACT division", pairs(-32, 31).map(|(a, b)| error(over(a, b), value(a) / value(b))), 0.7);
}

#[test]
fn rounding_gives_the_nearest_number_even_across_a_power_of_ten() {
    let candidates = [(1_677_722, 1), (1_677_723, 1), (16_777_215, 0), (16_777_214, 0)];
    let candidates =
        candidates.map(|(places, exponent)| Float { negative: false, fraction: places * 64, exponent }.word());
    for fraction in 107_374_172..107_374_290 {
        let truth = Rational::from((fraction, 1 << 30)) * 10u8;
        let distance = |word: Word| (exact(word) - &truth).abs();
        let result = rounded(Float { negative: false, fraction, exponent: 1 }).unwrap();
        assert_eq!(Some(distance(result)), candidates.map(distance).into_iter().min(), "{fraction}");
    }
}

fn integers(seed: u64) -> impl Iterator<Item = i64> {
    let mut random = Random::new(seed);
    (0..10_000).map(move |_| {
        let width = 1 + random.below(29) as u32;
        random.bits(width) as i64 * random.pick(&[1, -1])
    })
}

fn fitted(exact: Integer) -> Result<i64, Alarm> {
    exact.to_i64().filter(|n| n.abs() <= LARGEST_INTEGER).ok_or(Alarm::Integer)
}

#[test]
fn integer_division_and_powers_are_exact() {
    for (n, d) in integers(22).zip(integers(23)).filter(|&(_, d)| d != 0) {
        let (quotient, remainder) = Integer::from(n).div_rem_floor(d.into());
        assert_eq!(divide(n, d), Ok((quotient.to_i64().unwrap(), remainder.to_i64().unwrap())));
        let (base, power) = (n % 1000, d.abs() % 32);
        assert_eq!(integer_power(base, power), fitted(Integer::from(base).pow(power as u32)), "{base} {power}");
    }
}

#[test]
fn floating_an_integer_is_within_its_bound_and_unfloating_is_exact() {
    let errors = integers(24).zip(integers(25)).filter(|&(n, _)| n != 0);
    bounded("flo", errors.map(|(n, shift)| error(float(n < 0, n.abs(), shift % 45), ten_to(shift % 45) * n)), 0.6);
    for x in numbers(26, -2, 10) {
        assert_eq!(unfloat(x, true), fitted(value(x).round().into_numer_denom().0));
        assert_eq!(unfloat(x, false), fitted(value(x).trunc().into_numer_denom().0));
    }
}
