//! LZ-3.1 to LZ-3.6

use super::{exact, held};
use crate::support::Random;
use crate::{bounded, two_to};
use incunabula::spec::laning_zierler::alarm::Alarm;
use incunabula::spec::laning_zierler::arithmetic::Accumulator;
use incunabula::spec::whirlwind::number::Number;
use rug::Rational;

fn operands() -> impl Iterator<Item = (Accumulator, Number)> {
    let mut random = Random::new(4);
    (0..60_000).map(move |_| {
        let number = random.number(-63, 63);
        (random.accumulator(number), number)
    })
}

/// In units of 2⁻³⁰ of the true result. A zero must be exact.
fn relative(result: Accumulator, truth: Rational) -> f64 {
    assert_eq!(result.magnitude >> 29, i64::from(truth != 0), "{result:?} for {truth}");
    if truth == 0 { 0.0 } else { ((held(result) / truth - 1u8) << 30u32).to_f64() }
}

#[test]
fn a_sum_or_difference_is_within_its_bound() {
    let error = |result, truth: Rational, exponent: i32| ((held(result) - truth) / two_to(exponent - 30)).to_f64();
    let errors = operands().flat_map(|(a, x)| {
        let exponent = a.exponent.max(x.exponent);
        [error(a.plus(x), held(a) + exact(x), exponent), error(a.minus(x), held(a) - exact(x), exponent)]
    });
    bounded("addition", errors, 4.0);
}

#[test]
fn a_product_is_within_its_bound() {
    bounded("multiplication", operands().map(|(a, x)| relative(a.times(x), held(a) * exact(x))), 8.0);
}

#[test]
fn a_quotient_is_within_its_bound_or_its_divisor_is_zero() {
    let errors = operands().filter_map(|(a, x)| {
        assert_eq!(a.over(x).err(), x.is_zero().then_some(Alarm::Divide));
        a.over(x).ok().map(|quotient| relative(quotient, held(a) / exact(x)))
    });
    bounded("division", errors, 32.0);
}

#[test]
fn storing_rounds_to_nearest_with_ties_away_and_never_underflows() {
    for (a, _) in operands().filter(|(a, _)| a.magnitude != 0) {
        // rug also rounds a tie away from zero.
        let rounded = (held(a) / two_to(a.exponent - 24)).round() * two_to(a.exponent - 24);
        let mut expected = rounded.clone();
        while expected.clone().abs() < two_to(-64) {
            expected *= 2;
        }
        let fits = rounded.abs() <= two_to(63) - two_to(39);
        assert_eq!(a.store().map(exact), if fits { Ok(expected) } else { Err(Alarm::Overflow) }, "{a:?}");
    }
}
