//! The 704's arithmetic against exact rationals.

use crate::support::Random;
use crate::{bounded, two_to};
use incunabula::spec::ibm704::word::{Accumulator, State, Word};
use rug::{Integer, Rational};

/// A floating word's value.
pub fn value(word: Word) -> Rational {
    let size = word.field(9, 35) * two_to(word.field(1, 8) as i32 - 155);
    if word.is_negative() { -size } else { size }
}

/// How far a word is from a value, in units of its own last place.
pub fn error(word: Word, exact: Rational) -> f64 {
    ((value(word) - exact) / two_to(word.field(1, 8) as i32 - 155)).to_f64()
}

fn normal(random: &mut Random) -> Word {
    Word(random.below(2) << 35 | (110 + random.below(36)) << 27 | 1 << 26 | random.bits(26))
}

fn unit(ac: Word, mq: Word) -> State {
    State { ac: Accumulator::of(ac), mq, ..State::cleared(0) }
}

#[test]
fn a_floating_result_is_within_one_unit_and_mq_holds_the_rest() {
    let (mut random, mut errors) = (Random::new(51), [vec![], vec![], vec![]]);
    for _ in 0..20_000 {
        let (a, b) = (normal(&mut random), normal(&mut random));
        let [mut sum, mut product, mut quotient] = [0; 3].map(|_| unit(a, a));
        sum.floating_add(Accumulator::of(b), true);
        // When the upper parts cancel, all that there is may be left in MQ (IBM-4.2).
        if sum.ac.magnitude != 0 {
            errors[0].push(error(sum.ac.word(), value(a) + value(b)));
        }

        product.floating_multiply(b, true);
        assert_eq!(value(product.ac.word()) + value(product.mq), value(a) * value(b), "{a} {b}");
        errors[1].push(error(product.ac.word(), value(a) * value(b)));

        assert!(quotient.floating_divide(b));
        assert_eq!(value(quotient.mq) * value(b) + value(quotient.ac.word()), value(a), "{a} {b}");
        errors[2].push(error(quotient.mq, value(a) / value(b)));
    }
    ["FAD", "FMP", "FDP"].into_iter().zip(errors).for_each(|(name, errors)| bounded(name, errors, 1.0));
}

#[test]
fn fixed_multiplication_and_division_are_exact() {
    let mut random = Random::new(52);
    let signed = |it: Accumulator| Integer::from(it.magnitude) * if it.negative { -1i32 } else { 1 };
    for _ in 0..20_000 {
        let [a, b, c] = [0; 3].map(|_| Word(random.bits(36)));
        let [x, y, z] = [a, b, c].map(|word| signed(Accumulator::of(word)));
        let mut unit = unit(Word(0), a);
        unit.multiply(b);
        assert_eq!((signed(unit.ac) << 35u32) + signed(Accumulator::of(unit.mq)), x.clone() * &y);
        let exact = (z != 0)
            .then(|| (x * y).div_rem(z))
            .filter(|(quotient, _): &(Integer, _)| quotient.significant_bits() <= 35);
        assert_eq!(unit.divide(c).then(|| (signed(Accumulator::of(unit.mq)), signed(unit.ac))), exact, "{a} {b} {c}");
    }
}
