//! DEC against exact rationals.

use crate::ibm704::error;
use crate::support::Random;
use crate::{bounded, decimal, two_to};
use incunabula::spec::sap::decimal::{Decimal, power_of_ten};
use rug::Rational;
use rug::ops::Pow;

#[test]
fn each_power_of_ten_is_the_nearest_word() {
    bounded("powers of ten", (1..=48).map(|n| error(power_of_ten(n), Rational::from(10).pow(n) / two_to(35))), 0.5);
}

#[test]
fn a_floating_constant_is_within_its_bound() {
    let mut random = Random::new(53);
    let errors = (0..30_000).map(|_| {
        let (text, exponent) =
            (format!("{}.{}", 1 + random.below(999), random.below(1_000_000)), random.within(-20, 30));
        let mut number = Decimal::of(&text);
        number.exponent(&exponent.to_string());
        error(number.word().unwrap(), decimal(&text) * Rational::from(10).pow(exponent))
    });
    bounded("DEC", errors, 2.0);
}
