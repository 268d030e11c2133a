//! The functions and their constants against MPFR. The bounds are those of ABC-A3.1.2.

use crate::ibm704::{error, value};
use crate::support::Random;
use crate::{bounded, two_to};
use incunabula::spec::abc::semantics::functions::{self, function, modulo, power, pwr};
use incunabula::spec::abc::semantics::processes::{GAUSS, GILL};
use incunabula::spec::abc::semantics::wide::Wide;
use incunabula::spec::ibm704::word::Word;
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Rational};

fn real(number: impl Into<Rational>) -> Float {
    Float::with_val(200, number.into())
}

fn pi() -> Float {
    Float::with_val(200, Constant::Pi)
}

fn off(word: Word, exact: Float) -> f64 {
    error(word, exact.to_rational().unwrap())
}

/// Below 2 to the power `most`, and often near that.
fn argument(random: &mut Random, most: i32) -> Word {
    let exponents = [random.within(-100, most), random.within(most.min(1) - 4, most), random.within(-2, most.min(3))];
    Word(random.below(2) << 35 | ((128 + random.pick(&exponents)) as u64) << 27 | 1 << 26 | random.below(1 << 26))
}

type Case = (&'static str, fn(Float) -> Float, i32, f64);

/// A name, the true function, the greatest exponent that is tried, and the bound.
pub const CASES: [Case; 20] = [
    ("SIN", Float::sin, 8, 0.6),
    ("COS", Float::cos, 8, 0.6),
    ("TAN", Float::tan, 8, 0.6),
    ("COSEC", Float::csc, 8, 1.6),
    ("SEC", Float::sec, 8, 1.6),
    ("COT", Float::cot, 8, 1.6),
    ("ASIN", Float::asin, 0, 0.6),
    ("ACOS", Float::acos, 0, 0.6),
    ("ATAN", Float::atan, 120, 0.6),
    ("EXP", Float::exp, 6, 0.6),
    ("SINH", Float::sinh, 6, 0.6),
    ("COSH", Float::cosh, 6, 0.6),
    ("TANH", Float::tanh, 8, 0.6),
    ("COSECH", Float::csch, 6, 1.6),
    ("SECH", Float::sech, 6, 1.6),
    ("COTH", Float::coth, 8, 1.6),
    ("LOG", |x| x.abs().ln(), 127, 0.6),
    ("SQRT", |x| x.abs().sqrt(), 127, 0.6),
    ("RECIP", Float::recip, 120, 0.6),
    ("GAMMA", Float::gamma, 4, 0.7),
];

#[test]
fn each_function_is_within_its_bound() {
    let mut random = Random::new(62);
    for (name, exact, most, bound) in CASES {
        let errors =
            (0..8000).map(|_| argument(&mut random, most)).map(|x| off(function(name, x), exact(real(value(x)))));
        bounded(name, errors, bound);
    }
}

#[test]
fn a_large_angle_loses_little() {
    let mut random = Random::new(63);
    for (most, loss) in [(17, -48), (30, -33)] {
        let errors = (0..8000).map(|_| {
            let x = Word((128 + most - random.below(8)) << 27 | 1 << 26 | random.below(1 << 26));
            let wrong = (real(value(function("SIN", x))) - real(value(x)).sin()).abs();
            (wrong / real(value(x) * two_to(loss) + two_to(-27))).to_f64()
        });
        bounded(&format!("SIN below 2^{most}"), errors, 1.0);
    }
}

#[test]
fn powers_are_within_their_bound_and_the_parts_of_a_number_are_exact() {
    let (mut random, mut errors) = (Random::new(64), [vec![], vec![]]);
    for _ in 0..20_000 {
        let (x, y, n) = (argument(&mut random, 20), argument(&mut random, 8), random.within(-255, 255));
        let results = [
            (power(x, y), real(value(x)).abs().pow(real(value(y)))),
            (pwr(x, Word::signed(n < 0, n.unsigned_abs().into())), real(value(x)).pow(n)),
        ];
        for (errors, (word, exact)) in errors.iter_mut().zip(results) {
            errors.extend(exact.get_exp().is_some_and(|it| it.abs() < 127).then(|| off(word, exact)));
        }
        assert_eq!(value(function("INTEGP", x)), value(x).trunc());
        assert_eq!(value(function("FRACTP", x)), value(x).rem_trunc());
        assert_eq!(value(modulo(x, y).unwrap()), value(x) - value(y) * (value(x) / value(y)).trunc(), "{x} {y}");
    }
    ["POWER", "PWR"].into_iter().zip(errors).for_each(|(name, errors)| bounded(name, errors, 3.0));
}

#[test]
fn each_constant_is_the_nearest_to_its_value() {
    let wide = |it: Wide| real(it.fraction * two_to(it.exponent as i32 - 35));
    let wrong = |(it, exact): (Wide, Float)| ((wide(it) - exact) / real(two_to(it.exponent as i32 - 35))).to_f64();
    let (half_pi, log_2): (Float, _) = (pi() / 2, real(2).ln());
    let mut constants = vec![
        (functions::HALF_PI, half_pi.clone()),
        (functions::SIXTH_PI, pi() / 6),
        (functions::LOG_2, log_2.clone()),
        (functions::ROOT_3, real(3).sqrt()),
        (functions::ROOT_HALF, real((1, 2)).sqrt()),
    ];
    for ([reciprocal, upper, lower], period) in [(functions::QUADRANT, half_pi), (functions::OCTAVE, log_2)] {
        assert!(upper.fraction.trailing_zeros() >= 18);
        constants.extend([(reciprocal, period.clone().recip()), (lower, period - wide(upper))]);
    }
    bounded("constants", constants.into_iter().map(wrong), 0.5);

    // The series of 1/Γ(1 + y) follows from Euler's constant and the zeta function.
    let mut series = vec![real(1)];
    for n in 1..15 {
        let zeta = |k: usize| {
            if k == 1 {
                Float::with_val(200, Constant::Euler)
            } else {
                real(k as u32).zeta() * if k.is_multiple_of(2) { -1 } else { 1 }
            }
        };
        series.push((1..=n).fold(real(0), |sum, k| sum + zeta(k) * &series[n - k]) / n as u32);
    }
    bounded(
        "GAMMA's series",
        series.into_iter().zip(functions::GAMMA).map(|(exact, ours)| ((exact << 34u32) - ours).to_f64()),
        0.5,
    );

    let node = |sign: i32| (real((10, 7)).sqrt() * 2i32 * sign + 5i32).sqrt() / 3i32;
    let weight = |sign: i32| (real(70).sqrt() * 13i32 * sign + 322i32) / 900i32;
    let gauss = [
        [-node(1), weight(-1)],
        [-node(-1), weight(1)],
        [real(0), real((128, 225))],
        [node(-1), weight(1)],
        [node(1), weight(-1)],
    ];
    let [less, more] = [-1i32, 1].map(|sign| real((1, 2)).sqrt() * sign + 1i32);
    let gill = [
        [real((1, 2)), real(2), real((1, 2))],
        [less.clone(), real(1), less],
        [more.clone(), real(1), more],
        [real((1, 6)), real(2), real((1, 2))],
    ];
    let pairs = GAUSS
        .into_iter()
        .flatten()
        .chain(GILL.into_iter().flatten())
        .zip(gauss.into_iter().flatten().chain(gill.into_iter().flatten()));
    bounded("GAUSS and RUKU", pairs.map(|(word, exact)| off(word, exact)), 0.5);
}
