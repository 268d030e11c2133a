//! ACT-V.A.5 to ACT-V.A.8: the functions, as algorithms in the machine's fixed point (ACT-R6).
//!
//! `tests/oracles/` derives each constant again, and bounds each function's error with MPFR.

use super::alarm::Alarm;
use super::arithmetic::{HALF, doubled, normal, product, ratio, rounded, separated, times};
use super::number::{Float, ONE};
use crate::spec::lgp30::word::Word;

const fn decimal(parts_in_a_trillion: i64) -> i64 {
    ratio(parts_in_a_trillion, 1_000_000_000_000)
}

/// The largest fraction, which stands for 1.
const ALMOST_ONE: i64 = ONE - 1;
pub const ROOT_TENTH: i64 = decimal(316_227_766_017);
pub const HALF_LOG_2: i64 = decimal(150_514_997_832);
pub const LOG_E: i64 = decimal(434_294_481_903);
pub const TENTH_LN_10: i64 = decimal(230_258_509_299);
pub const TWO_OVER_PI: i64 = decimal(636_619_772_368);
pub const QUARTER_PI: i64 = decimal(785_398_163_397);
pub const EIGHTH_PI: i64 = decimal(392_699_081_699);

// Taylor series, from the lowest power up.

/// log₁₀e · artanh(t)/t, in t².
#[rustfmt::skip]
pub const LOGARITHM: [i64; 9] = [
    LOG_E, decimal(144_764_827_301), decimal(86_858_896_381), decimal(62_042_068_843), decimal(48_254_942_434),
    decimal(39_481_316_537), decimal(33_407_267_839), decimal(28_952_965_460), decimal(25_546_734_230),
];

/// (1 − 10^(−w/4))/w, in w.
#[rustfmt::skip]
pub const EXPONENTIAL: [i64; 10] = [
    decimal(575_646_273_249), decimal(-165_684_315_952), decimal(31_791_853_005), decimal(-4_575_215_426),
    decimal(526_741_142), decimal(-50_536_096), decimal(4_155_845), decimal(-299_037), decimal(19_127), decimal(-1_101),
];

/// sin(πr/2)/2r, in r².
#[rustfmt::skip]
pub const SINE: [i64; 7] = [
    QUARTER_PI, decimal(-322_982_048_753), decimal(39_846_313_123), decimal(-2_340_877_068), decimal(80_220_592),
    decimal(-1_799_422), decimal(28_461),
];

/// arctan(t)/2t, in t².
#[rustfmt::skip]
pub const ARCTANGENT: [i64; 10] = [
    ratio(1, 2), ratio(-1, 6), ratio(1, 10), ratio(-1, 14), ratio(1, 18),
    ratio(-1, 22), ratio(1, 26), ratio(-1, 30), ratio(1, 34), ratio(-1, 38),
];

/// ACT-V.A.8
pub const FIRST_SEED: i64 = 314_159_265;
pub const MULTIPLIER: i64 = 177_911_525;

/// By Horner's rule.
fn series(coefficients: &[i64], x: i64) -> i64 {
    coefficients.iter().rev().fold(0, |sum, coefficient| product(sum, x) + coefficient)
}

/// (1 − x)/(1 + x)
fn turned(x: i64) -> i64 {
    ratio(HALF - x / 2, HALF + x / 2)
}

/// Newton's method from above, for as long as it comes down.
pub fn square_root(x: Float) -> Result<Word, Alarm> {
    let x = normal(x);
    match (x.fraction, x.negative) {
        (0, _) => return Ok(Word::ZERO),
        (_, true) => return Err(Alarm::Argument),
        _ => {}
    }
    let mut root = ALMOST_ONE;
    while ratio(x.fraction, root) < root {
        root += product(ratio(x.fraction, root) - root, HALF);
    }
    let fraction = if x.exponent % 2 == 0 { root } else { product(root, ROOT_TENTH) };
    rounded(Float { fraction, exponent: (x.exponent + 1).div_euclid(2), ..x })
}

/// The common logarithm, before it is rounded.
pub fn logarithm(x: Float) -> Result<Float, Alarm> {
    let mut x = normal(x);
    if x.negative || x.fraction == 0 {
        return Err(Alarm::Argument);
    }
    // Half of minus the fraction's logarithm.
    let mut half = 0;
    while x.fraction < HALF {
        (x.fraction, half) = (2 * x.fraction, half + HALF_LOG_2);
    }
    let t = turned(x.fraction);
    let half = (half + product(series(&LOGARITHM, product(t, t)), t)).min(HALF - 1);
    // With these two exponents the logarithm is below 1, and all 30 places are needed.
    Ok(normal(match x.exponent {
        0 => Float { negative: true, fraction: 2 * half, exponent: 0 },
        1 => Float { negative: false, fraction: 2 * (HALF - 1 - half), exponent: 0 },
        whole => {
            let sixty_fourths = whole * (ONE / 64) - half / 32;
            Float { negative: whole < 0, fraction: product(sixty_fourths.abs(), ratio(64, 100)), exponent: 2 }
        }
    }))
}

pub fn natural_logarithm(x: Float) -> Result<Word, Alarm> {
    rounded(times(logarithm(x)?, Float { negative: false, fraction: TENTH_LN_10, exponent: 1 }))
}

pub fn exponential(x: Float) -> Result<Word, Alarm> {
    ten_to(Float { fraction: product(x.fraction, LOG_E), ..x })
}

/// ACT-V.A.5
pub fn power(a: Float, b: Float) -> Result<Word, Alarm> {
    ten_to(times(logarithm(a)?, b))
}

/// The fraction is 10⁻ʷ, with w from 0 to 1: the fourth power of 1 − d.
fn ten_to(y: Float) -> Result<Word, Alarm> {
    let y = normal(y);
    if y.fraction == 0 {
        return rounded(Float { negative: false, fraction: ALMOST_ONE, exponent: 0 });
    }
    if y.exponent > 2 {
        return if y.negative { Ok(Word::ZERO) } else { Err(Alarm::Floating) };
    }
    let (whole, part) = separated(y)?;
    let (w, exponent) = if y.negative { (part, -whole) } else { (ALMOST_ONE - part, whole + 1) };
    let square = |d| 2 * d - product(d, d);
    let d = square(square(product(series(&EXPONENTIAL, w), w)));
    rounded(Float { negative: false, fraction: ALMOST_ONE - d, exponent })
}

/// The sine of x and so many right angles: 0 for `sin`, and 1 for `cos`.
pub fn sine(x: Float, right_angles: i64) -> Result<Word, Alarm> {
    let x = normal(x);
    if x.exponent > 8 {
        return Err(Alarm::Argument);
    }
    let angle = Float { negative: x.negative && right_angles == 0, fraction: product(x.fraction, TWO_OVER_PI), ..x };
    let (whole, part) = separated(angle)?;
    let quadrant = whole + right_angles;
    let r = if quadrant % 2 == 1 { ALMOST_ONE - part } else { part };
    // In the first quadrant, a small angle keeps its own exponent and so all its figures.
    let reflected = Float { negative: angle.negative != (quadrant % 4 >= 2), fraction: r, exponent: 0 };
    let factor = if quadrant == 0 { angle } else { reflected };
    rounded(doubled(Float { fraction: product(series(&SINE, product(r, r)), factor.fraction), ..factor }))
}

/// Measures the angle from the nearest of 0, π/4 and π/2.
pub fn arctangent(x: Float) -> Result<Word, Alarm> {
    let x = normal(x);
    if x.fraction == 0 {
        return Ok(Word::ZERO);
    }
    let steep = x.exponent > 0;
    let slope = if steep { Float { fraction: ratio(ONE / 10, x.fraction), exponent: 1 - x.exponent, ..x } } else { x };
    let t = separated(slope)?.1;
    let half_angle = |t, factor| product(series(&ARCTANGENT, product(t, t)), factor);
    // 53/128 is about tan(π/8).
    let half = match t >= ratio(53, 128) {
        true => EIGHTH_PI - half_angle(turned(t), turned(t)),
        false if steep => half_angle(t, t),
        false => return rounded(doubled(Float { fraction: half_angle(t, x.fraction), ..x })),
    };
    rounded(doubled(Float { fraction: if steep { QUARTER_PI - half } else { half }, exponent: 0, ..x }))
}

/// ACT-V.A.8
pub fn random(seed: &mut i64) -> Result<Word, Alarm> {
    *seed = *seed * MULTIPLIER % ONE;
    rounded(Float { negative: false, fraction: *seed, exponent: 0 })
}
