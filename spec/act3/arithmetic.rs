//! The arithmetic operators of chapter V, but for those that are machine orders. ACT-R5 gives the basis.
//!
//! A fraction is worked to 30 places, as the LGP-30 works it, and is then rounded to 24.

use super::alarm::Alarm;
use super::number::*;
use crate::spec::lgp30::word::Word;

pub const HALF: i64 = ONE / 2;

/// The fraction nearest to a ratio.
pub const fn ratio(above: i64, below: i64) -> i64 {
    ((2 * above.abs() as i128 * ONE as i128 / below as i128 + 1) / 2) as i64 * above.signum()
}

/// The M order: the product is cut off downward.
pub const fn product(a: i64, b: i64) -> i64 {
    (a * b).div_euclid(ONE)
}

/// With a fraction of .1 or more, unless it is zero.
pub fn normal(mut x: Float) -> Float {
    while (1..TENTH).contains(&x.fraction) {
        (x.fraction, x.exponent) = (x.fraction * 10, x.exponent - 1);
    }
    x
}

/// ACT-I.B: the nearest number. No fraction is .1 exactly, so a power of ten becomes .99999994.
pub fn rounded(x: Float) -> Result<Word, Alarm> {
    /// Halfway from .99999994 to 1.0000002, over ten.
    const MIDPOINT: i64 = 107_374_192;
    let x = normal(x);
    let (fraction, exponent) = match x.fraction {
        0 => return Ok(Word::ZERO),
        ..MIDPOINT => (ONE - PLACE, x.exponent - 1),
        fraction => (((fraction + PLACE / 2) / PLACE * PLACE).min(ONE - PLACE), x.exponent),
    };
    match exponent {
        32.. => Err(Alarm::Floating),
        // The least power of ten has only its other form.
        -33 if fraction == ONE - PLACE => Ok(Float { fraction: 1_677_722 * PLACE, exponent: -32, ..x }.word()),
        ..-32 => Ok(Word::ZERO),
        _ => Ok(Float { fraction, exponent, ..x }.word()),
    }
}

/// Twice a number, whose fraction may so reach 2.
pub fn doubled(x: Float) -> Float {
    match x.fraction {
        ..HALF => Float { fraction: 2 * x.fraction, ..x },
        _ => Float { fraction: product(x.fraction, ratio(1, 5)), exponent: x.exponent + 1, ..x },
    }
}

/// ACT-V.A.2
pub fn plus(a: Float, b: Float) -> Result<Word, Alarm> {
    rounded(sum(a, b))
}

/// Before it is rounded.
pub fn sum(a: Float, b: Float) -> Float {
    let (larger, smaller) = if a.exponent >= b.exponent { (a, b) } else { (b, a) };
    let gap = (larger.exponent - smaller.exponent).min(10) as u32;
    let aligned = product(smaller.fraction, ratio(1, 2 * 10i64.pow(gap)));
    let half = larger.fraction / 2 + if a.negative == b.negative { aligned } else { -aligned };
    doubled(Float { negative: larger.negative != (half < 0), fraction: half.abs(), ..larger })
}

/// ACT-V.A.3, before it is rounded.
pub fn times(a: Float, b: Float) -> Float {
    Float {
        negative: a.negative != b.negative,
        fraction: product(a.fraction, b.fraction),
        exponent: a.exponent + b.exponent,
    }
}

/// ACT-V.A.3
pub fn over(a: Float, b: Float) -> Result<Word, Alarm> {
    if b.fraction < TENTH {
        return Err(Alarm::Divide);
    }
    let (negative, exponent) = (a.negative != b.negative, a.exponent - b.exponent);
    if a.fraction < b.fraction {
        return rounded(Float { negative, fraction: ratio(a.fraction, b.fraction), exponent });
    }
    let sixteenth = ratio(a.fraction / 16, b.fraction);
    rounded(Float { negative, fraction: sixteenth + product(sixteenth, ratio(6, 10)), exponent: exponent + 1 })
}

/// ACT-V.C.1: ±`size` · 10^`exponent`.
pub fn float(negative: bool, mut size: i64, mut exponent: i64) -> Result<Word, Alarm> {
    while (1..100_000_000).contains(&size) {
        (size, exponent) = (size * 10, exponent - 1);
    }
    rounded(Float { negative, fraction: ratio(size, 1_000_000_000), exponent: exponent + 9 })
}

/// The whole part of a number's size, and the fraction that is left.
pub fn separated(x: Float) -> Result<(i64, i64), Alarm> {
    let (mut whole, mut fraction) = (0, x.fraction);
    // A hundred places either way decide every case.
    for _ in 0..x.exponent.min(100) {
        whole = fit(whole * 10)? + fraction * 10 / ONE;
        fraction = fraction * 10 % ONE;
    }
    Ok((whole, (x.exponent.max(-100)..0).fold(fraction, |fraction, _| product(fraction, TENTH))))
}

/// ACT-V.C.2: `unflo` rounds, and `fix` does not.
pub fn unfloat(x: Float, rounding: bool) -> Result<i64, Alarm> {
    let (whole, fraction) = separated(x)?;
    let size = fit(whole + i64::from(rounding && fraction >= HALF))?;
    Ok(if x.negative { -size } else { size })
}

/// ACT-I.A
pub fn fit(exact: i64) -> Result<i64, Alarm> {
    if exact.abs() > LARGEST_INTEGER { Err(Alarm::Integer) } else { Ok(exact) }
}

/// ACT-V.B.5: the remainder takes the sign of the divisor.
pub fn divide(n: i64, d: i64) -> Result<(i64, i64), Alarm> {
    let quotient = (n * d.signum()).checked_div_euclid(d.abs()).ok_or(Alarm::Divide)?;
    Ok((fit(quotient)?, n - quotient * d))
}

/// ACT-V.B.6
pub fn integer_power(a: i64, b: i64) -> Result<i64, Alarm> {
    match (a, b) {
        (_, 0) => Ok(1),
        (0, ..0) => Err(Alarm::Divide),
        (-1..=1, _) => Ok(a.pow(2 - (b % 2).unsigned_abs() as u32)),
        (_, ..0) => Ok(0),
        _ => (0..b).try_fold(1, |power, _| fit(power * a)),
    }
}
