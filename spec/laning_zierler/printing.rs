//! LZ-4.2: a number as PRINT types it.

use super::arithmetic::{TEN, load};
use crate::spec::whirlwind::number::Number;

const TENTH: Number = Number::nearest(1, 10);
const WHOLE: i64 = 1 << 30;

/// Such as `+.50000000+01`.
pub fn typed(number: Number) -> String {
    let mut scaled = load(number);
    scaled.magnitude += 1;
    let mut power: i32 = 0;
    while scaled.exponent >= 1 {
        scaled = scaled.times(TENTH);
        power += 1;
    }
    while scaled.exponent <= -4 {
        scaled = scaled.times(TEN);
        power -= 1;
    }

    let mut fraction = scaled.magnitude >> -scaled.exponent;
    if fraction * 10 < WHOLE {
        fraction *= 10;
        power -= 1;
    }
    let digits = fraction * 100_000_000 / WHOLE;

    let sign = |negative| if negative { '-' } else { '+' };
    format!("{}.{digits:08}{}{:02}", sign(number.negative), sign(number.exponent <= 0), power.abs())
}
