//! Between decimals and floating-point words: ACT-III.B.3, ACT-VII.C, ACT-VII.E.1 and `--show`.

use super::{exact, numbers, ten_to};
use crate::decimal;
use crate::support::Random;
use incunabula::spec::act3::constant::floating;
use incunabula::spec::act3::number::from_integer;
use incunabula::spec::act3::printing::{formatted, punch};
use incunabula::spec::act3::syntax::Form;
use incunabula::spec::act3::values::exactly;
use rug::Rational;

#[test]
fn a_constant_is_rounded_within_its_own_power_of_ten() {
    let mut random = Random::new(27);
    for _ in 0..10_000 {
        let (digits, exponent) = ((100_000_000 + random.below(900_000_000)).to_string(), random.within(-32, 31).into());
        let digits = &digits[..=random.below(9) as usize];
        let fraction = (decimal(&format!(".{digits}")) << 24u32).round().min(Rational::from((1 << 24) - 1)) >> 24u32;
        assert_eq!(exact(floating(digits, exponent).unwrap()), fraction * ten_to(exponent));
    }
}

/// To a multiple of a power of ten, with a tie away from zero.
fn rounded(value: Rational, power: i64) -> Rational {
    (value / ten_to(power)).round() * ten_to(power)
}

#[test]
fn every_printed_number_is_exactly_rounded() {
    for (x, places) in numbers(28, -32, 31).chain(numbers(29, -3, 4)).zip((1..14).cycle()) {
        let (word, format) = (x.word(), from_integer(6000 + places));
        let text = formatted(Form::Print, format, word).1.replace(" e ", "e").replace(" e", "e");
        let (fraction, exponent) = text.trim().split_once('e').unwrap();
        assert_eq!(
            decimal(fraction) * ten_to(exponent.parse().unwrap()),
            rounded(exact(word), x.exponent - places),
            "{text}"
        );
        assert_eq!(decimal(formatted(Form::Dprt, format, word).1.trim()), rounded(exact(word), -places));

        let punched: Vec<i64> = punch(word).split_terminator('\'').map(|word| word.parse().unwrap()).collect();
        assert_eq!(ten_to(punched[1] - 7) * punched[0], rounded(exact(word), x.exponent - 7));
        assert_eq!(decimal(&exactly(x)), exact(word));
    }
}
