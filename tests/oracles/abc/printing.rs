//! Printed numbers against exact rationals.

use crate::decimal;
use crate::ibm704::value;
use crate::support::Random;
use incunabula::spec::ibm704::word::Word;
use incunabula::spec::share::digits::{Mode, exact};
use incunabula::spec::share::printing::{Field, characters};
use rug::Rational;
use rug::ops::Pow;

#[test]
fn every_printed_digit_is_correctly_rounded() {
    let (mut random, ten) = (Random::new(61), |power: i64| Rational::from(10).pow(power as i32));
    for _ in 0..6000 {
        let (word, decimals, scale) =
            (Word(random.floating()), random.below(12) as i64 + 1, random.within(-3, 3).into());
        assert_eq!(decimal(&exact(word, Mode::Floating)), value(word));
        let text = |letter| characters(word, Field { letter, width: 70, decimals, scale }).trim().to_owned();
        let rounded = |value: Rational| (value * ten(decimals)).round() / ten(decimals);
        assert_eq!(decimal(&text('F')), rounded(value(word) * ten(scale)), "{word}");

        let floating = text('E');
        let (digits, exponent) =
            floating.split_once('E').map(|(digits, exponent)| (decimal(digits), exponent.parse().unwrap())).unwrap();
        assert_eq!(digits, rounded(value(word) / ten(exponent)), "{word} {floating}");
        assert!(value(word) == 0 || (ten(scale.max(0) - 1)..ten(scale.max(0))).contains(&digits.abs()), "{floating}");
    }
}
