//! The numbers of Intercom's two dialects against exact rationals and MPFR.

use crate::support::Random;
use incunabula::spec::ibm704::word::Word;
use incunabula::spec::intercom::semantics::g15::arithmetic::Number;
use incunabula::spec::intercom::semantics::g15::conversion::{from_decimal, power_of_ten, to_decimal};
use incunabula::spec::intercom::semantics::g15::functions::function;
use incunabula::spec::intercom::semantics::ibm704::subroutines as ibm704;
use rug::float::Constant;
use rug::{Float, ops::Pow};

/// Enough for any sum or product here to be exact.
const BITS: u32 = 400;

fn real(value: f64) -> Float {
    Float::with_val(BITS, value)
}

pub fn value(number: Number) -> Float {
    real(number.fraction as f64 * if number.negative { -1.0 } else { 1.0 }) << (108 - number.exponent) as i32
}

/// In units of the twentieth bit.
fn error(number: Number, exact: Float) -> f64 {
    ((value(number) - exact) >> (108 - number.exponent) as i32).to_f64().abs()
}

fn number(random: &mut Random, low: i32, high: i32) -> Number {
    Number { negative: random.flip(), fraction: random.bits(19) | 1 << 19, exponent: random.within(low, high).into() }
}

#[test]
fn the_g15s_arithmetic_is_within_its_bounds() {
    let mut random = Random::new(43);
    for _ in 0..20_000 {
        let [a, b] = [(); 2].map(|()| number(&mut random, 120, 138));
        let sum = a.plus(b).unwrap();
        // The smaller term loses what lies below the seven more bits.
        assert!(error(sum, value(a) + value(b)) < 0.54, "{a:?} {b:?}");
        assert!(error(a.times(b).unwrap(), value(a) * value(b)) <= 0.5, "{a:?} {b:?}");
        assert!(error(a.over(b).unwrap(), value(a) / value(b)) <= 1.0, "{a:?} {b:?}");
    }
}

#[test]
fn the_g15s_conversions_are_within_their_bounds() {
    for power in (-48..=40).filter(|&power| power != -8) {
        let (fraction, twos) = power_of_ten(power);
        assert!(error(Number { negative: false, fraction, exponent: 128 - twos }, real(10.0).pow(power)) <= 0.5);
    }
    let mut random = Random::new(47);
    for _ in 0..20_000 {
        let (exponent, digits) = (random.within(14, 87), 10_000 + random.below(90_000));
        let typed_in = from_decimal(false, exponent as u64, digits).unwrap();
        assert!(error(typed_in, real(10.0).pow(exponent - 55) * digits) < 4.0, "{exponent} {digits}");

        let any = Number { negative: false, ..number(&mut random, 5, 250) };
        let (exponent, digits) = to_decimal(any);
        let off = (value(any) / real(10.0).pow(exponent - 55) - digits).to_f64();
        assert!(off.abs() < 1.0, "{any:?} {off}");
    }
}

/// By subroutine and entry.
pub fn exact(entry: (u32, usize), x: Float) -> Float {
    let degree = Float::with_val(BITS, Constant::Pi) / 180;
    match entry {
        (2, 97) => x.sqrt(),
        (2, 14) => x.cbrt(),
        (3, 17) => x.ln(),
        (3, 8) => x.log2(),
        (3, 71) => x.log10(),
        (4, 22) => x.exp(),
        (4, 8) => x.exp2(),
        (4, 72) => x.exp10(),
        (5, 42) => x.sin(),
        (5, 26) => x.cos(),
        (5, 39) => Float::sin(x * degree),
        (5, 23) => Float::cos(x * degree),
        (6, 24) => x.atan(),
        (6, 25) => x.atan() / degree,
        (7, 9) => x.sinh(),
        _ => x.tanh(),
    }
}

#[rustfmt::skip]
pub const ENTRIES: [(u32, usize); 16] = [
    (2, 97), (3, 17), (3, 8), (3, 71), (4, 22), (4, 8), (4, 72), (5, 42), (5, 26), (5, 39), (5, 23), (6, 24),
    (2, 14), (6, 25), (7, 9), (7, 10),
];

#[test]
fn the_g15s_functions_are_rounded_from_35_bits() {
    let mut random = Random::new(53);
    for entry in ENTRIES[..12].repeat(500) {
        let x = number(&mut random, 124, 134);
        let x = Number { negative: x.negative && entry.0 > 3, ..x };
        let (ours, exact) = (function(entry.0, entry.1, x).unwrap().unwrap(), exact(entry, value(x)));
        assert!(error(ours, exact.clone()) < 0.51 || (value(ours) - exact).abs() < 2e-9, "{entry:?} {x:?}");
    }
}

pub fn floating(word: Word) -> Float {
    real(word.field(9, 35) as f64 * if word.is_negative() { -1.0 } else { 1.0 }) << (word.field(1, 8) as i32 - 155)
}

#[test]
fn the_704s_constants_are_the_nearest_words() {
    let pi = Float::with_val(BITS, Constant::Pi);
    for (word, exact) in [
        (ibm704::LOG_2, real(2.0).ln()),
        (ibm704::LOG_10, real(10.0).ln()),
        (ibm704::THIRD, real(3.0).recip()),
        (ibm704::DEGREES_IN_A_RADIAN, real(180.0) / &pi),
        (ibm704::RADIANS_IN_A_DEGREE, pi / 180),
    ] {
        assert_eq!(floating(word), Float::with_val(27, exact), "{word}");
    }
}

#[test]
fn the_704s_functions_have_seven_digits() {
    let mut random = Random::new(59);
    for entry in ENTRIES.repeat(500) {
        let sign = u64::from(random.flip() && entry.0 > 3) << 35;
        let x =
            Word(sign | (122 + random.below(if entry.1 == 39 { 16 } else { 11 })) << 27 | 1 << 26 | random.bits(26));
        let ours = floating(ibm704::result(entry.1 as u64, entry.0 == 3, x, Word(0)).unwrap());
        let exact = exact(entry, floating(x));
        assert!((ours - &exact).abs() < exact.abs() * 5e-8 + 2e-9, "{entry:?} {x}");
    }
}
