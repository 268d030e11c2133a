//! (24,6) numbers.

mod arithmetic;
mod conversion;
pub mod functions;

use incunabula::spec::laning_zierler::arithmetic::{Accumulator, load};
use incunabula::spec::whirlwind::number::Number;
use rug::Rational;

fn held(accumulator: Accumulator) -> Rational {
    let sign = if accumulator.negative { -1 } else { 1 };
    Rational::from(sign * accumulator.magnitude) << (accumulator.exponent - 30)
}

fn exact(number: Number) -> Rational {
    held(load(number))
}
