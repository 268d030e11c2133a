//! ACT III's numbers.

mod arithmetic;
mod conversion;
pub mod functions;

use crate::support::Random;
use incunabula::spec::act3::number::Float;
use incunabula::spec::lgp30::word::Word;
use rug::{Rational, ops::Pow};

fn ten_to(power: i64) -> Rational {
    Rational::from(10).pow(power as i32)
}

/// Straight from the bits, as ACT-XI.B lays them out.
pub fn exact(word: Word) -> Rational {
    Rational::from((word.0 as i32 >> 7, 1 << 24)) * ten_to(i64::from(word.0 >> 1 & 63) - 32)
}

/// The last place of a number of this size.
fn place(value: &Rational) -> Rational {
    let size = value.clone().abs();
    // Up to 1.0000002, the nearest numbers are those of the next power of ten.
    ten_to(
        (-40..40)
            .find(|&power| size < ten_to(power) * Rational::from((16_777_215, 16_777_216)) + ten_to(power - 9))
            .unwrap(),
    ) >> 24u32
}

/// Numbers that are not zero, with exponents in a range.
fn numbers(seed: u64, lowest: i32, highest: i32) -> impl Iterator<Item = Float> {
    let mut random = Random::new(seed);
    (0..8000).map(move |_| {
        let fractions = [random.bits(24), random.below(1 << 24), random.below(1 << 21), random.below(1 << 24)];
        let fraction = random.pick(&fractions).max(1_677_722) as i64 * 64;
        Float { negative: random.flip(), fraction, exponent: random.within(lowest, highest).into() }
    })
}
