//! ACT-V.A.5 to ACT-V.A.8

use super::{exact, numbers, place};
use crate::bounded;
use incunabula::spec::act3::alarm::Alarm;
use incunabula::spec::act3::arithmetic::rounded;
use incunabula::spec::act3::functions::*;
use incunabula::spec::act3::number::Float as Number;
use incunabula::spec::lgp30::word::Word;
use rug::{Float, Rational, float::Constant, ops::Pow};

fn real(x: impl Into<Rational>) -> Float {
    Float::with_val(160, x.into())
}

/// The error as a share of what the clause allows. Error stops must come where MPFR has no value, or too large a one.
fn share(result: Result<Word, Alarm>, truth: Float, allowed: impl Fn(f64, f64) -> f64) -> f64 {
    let size = truth.to_f64().abs();
    match result {
        Err(Alarm::Argument) => assert!(truth.is_nan()),
        Err(_) => assert!(size > 0.999_99e31),
        Ok(Word::ZERO) if size < 1.000_01e-33 => {}
        Ok(word) => {
            return (real(exact(word)) - &truth).to_f64()
                / allowed(place(&truth.to_rational().unwrap()).to_f64(), size);
        }
    }
    0.0
}

type Row = (&'static str, i32, fn(Number) -> Result<Word, Alarm>, fn(Float) -> Float, fn(f64, f64) -> f64);

/// The further error is a function of the argument's size and the result's.
pub const ROWS: [Row; 7] = [
    ("sqrt", 31, square_root, Float::sqrt, |_, _| 0.0),
    ("artan", 31, arctangent, Float::atan, |_, _| 0.0),
    ("ln", 31, natural_logarithm, Float::ln, |_, y| 3e-8 + 0.3 * place(&Rational::from_f64(y).unwrap()).to_f64()),
    ("log", 31, |x| rounded(logarithm(x)?), Float::log10, |_, _| 2e-8),
    ("exp", 3, exponential, Float::exp, |x, y| 3e-8 * x * y),
    ("sin", 8, |x| sine(x, 0), Float::sin, |x, _| 2e-8 * x + 1e-8),
    ("cos", 8, |x| sine(x, 1), Float::cos, |x, _| 2e-8 * x + 1e-8),
];

#[test]
fn each_function_is_within_one_last_place_and_its_further_error() {
    for (name, highest, ours, truth, further) in ROWS {
        let shares = numbers(30, -32, highest).chain(numbers(31, -1, 2)).map(|x| {
            let argument = real(exact(x.word()));
            share(ours(x), truth(argument.clone()), |place, size| place + further(argument.to_f64().abs(), size))
        });
        bounded(&format!("{name}, as a share of its bound"), shares, 1.0);
    }
}

#[test]
fn a_power_is_within_its_bound() {
    let shares = numbers(32, -3, 4).zip(numbers(33, -2, 2)).map(|(a, b)| {
        let a = Number { negative: false, ..a };
        let (base, exponent) = (real(exact(a.word())), real(exact(b.word())));
        let (b_size, logarithm) = (exponent.to_f64().abs(), base.to_f64().ln().abs());
        share(power(a, b), base.pow(exponent), |_, size| size * (4e-7 + 2e-7 * b_size * logarithm + 2e-8 * b_size))
    });
    bounded("pwr, as a share of its bound", shares, 1.0);
}

#[test]
fn each_constant_is_the_nearest_fraction_to_what_it_stands_for() {
    let (pi, ln_10) = (|| Float::with_val(160, Constant::Pi), || real(10).ln());
    let factorial = |n: u32| real(rug::Integer::from(rug::Integer::factorial(n)));
    let sign = |k: u32| if k.is_multiple_of(2) { 1 } else { -1 };
    let mut constants = vec![
        (ROOT_TENTH, real((1, 10)).sqrt()),
        (HALF_LOG_2, real(2).log10() / 2),
        (TENTH_LN_10, ln_10() / 10),
        (TWO_OVER_PI, 2 / pi()),
        (EIGHTH_PI, pi() / 8),
    ];
    constants.extend((0..).zip(LOGARITHM).map(|(k, it)| (it, (ln_10() * (2 * k + 1u32)).recip())));
    constants
        .extend((0..).zip(EXPONENTIAL).map(|(k, it)| (it, (ln_10() / 4u8).pow(k + 1) / factorial(k + 1) * sign(k))));
    constants
        .extend((0..).zip(SINE).map(|(k, it)| (it, (pi() / 2u8).pow(2 * k + 1) / factorial(2 * k + 1) / 2 * sign(k))));
    constants.extend((0..).zip(ARCTANGENT).map(|(k, it)| (it, real((sign(k), 4 * k + 2)))));
    for (constant, truth) in constants {
        assert_eq!((truth << 30u32).round(), constant);
    }
}

#[test]
fn random_numbers_and_their_pairs_are_spread_evenly() {
    let (mut seed, mut counts) = (FIRST_SEED, [0.0f64; 100]);
    let mut digit = || (exact(random(&mut seed).unwrap()).to_f64() * 10.0) as usize;
    (0..20_000).for_each(|_| counts[10 * digit() + digit()] += 1.0);
    // With 99 degrees of freedom, χ² lies outside this range about one time in 500.
    let chi_squared: f64 = counts.iter().map(|count| (count - 200.0).powi(2) / 200.0).sum();
    assert!((61.0..149.0).contains(&chi_squared), "{chi_squared}");
}
