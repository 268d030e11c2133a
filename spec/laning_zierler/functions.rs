//! LZ-11.2: the 23 functions, as algorithms in the language's own arithmetic (LZ-R10).
//!
//! `tests/oracles/` derives each constant again, and bounds each function's error with MPFR.

use super::alarm::Alarm;
use super::arithmetic::{Accumulator, ONE, load};
use super::syntax::Function::{self, *};
use crate::spec::whirlwind::number::Number;

const fn decimal(billionths_of_a_billionth: i64) -> Number {
    Number::nearest(billionths_of_a_billionth, 1_000_000_000_000_000_000)
}

const fn reciprocal(n: u64) -> Number {
    Number::nearest(1, n)
}

const TWO: Number = Number::nearest(2, 1);
pub const PI: Number = decimal(3_141_592_653_589_793_238);
const HALF_PI: Number = Number { exponent: 1, ..PI };
const QUARTER_PI: Number = Number { exponent: 0, ..PI };
pub const TWO_OVER_PI: Number = decimal(636_619_772_367_581_343);
pub const LN_2: Number = decimal(693_147_180_559_945_309);
pub const LN_10: Number = decimal(2_302_585_092_994_045_684);

/// sin(πt/2) is t times this polynomial in t². These are Hastings's coefficients, as the
/// laboratory's library routine FU 4 has them.
pub const SINE: [Number; 5] = [
    decimal(151_484_200_000_000),
    decimal(-4_673_765_600_000_000),
    decimal(79_689_679_300_000_000),
    decimal(-645_963_711_100_000_000),
    decimal(1_570_796_318_000_000_000),
];

/// artanh t is t times this polynomial in t², and arctan t the same in −t².
#[rustfmt::skip]
const ODD_RECIPROCALS: [Number; 10] = [
    reciprocal(19), reciprocal(17), reciprocal(15), reciprocal(13), reciprocal(11),
    reciprocal(9), reciprocal(7), reciprocal(5), reciprocal(3), ONE,
];

/// eˣ − 1 is x times this polynomial in x.
#[rustfmt::skip]
const RECIPROCAL_FACTORIALS: [Number; 8] = [
    reciprocal(40320), reciprocal(5040), reciprocal(720), reciprocal(120),
    reciprocal(24), reciprocal(6), reciprocal(2), ONE,
];

/// A period p in two parts, of which the first is so short that its multiples are exact.
pub struct Period {
    pub reciprocal: Number,
    pub short: Number,
    pub rest: Number,
}

/// 2π
pub const TURN: Period = Period {
    reciprocal: decimal(159_154_943_091_895_336),
    short: Number::nearest(201, 32),
    rest: decimal(1_935_307_179_586_477),
};

/// ln 2
pub const DOUBLING: Period = Period {
    reciprocal: decimal(1_442_695_040_888_963_407),
    short: Number::nearest(355, 512),
    rest: decimal(-212_194_440_054_691),
};

/// A sum with this has no bits left for a fraction, so storing it rounds to an integer.
const ROUNDER: Number = Number::nearest(3 * (1 << 22) + 256, 1);

pub fn apply(function: Function, argument: Number) -> Result<Number, Alarm> {
    let x = settled(load(argument))?;
    let size = x.absolute();
    let sign = Number { negative: x.negative, ..ONE };
    settled(match function {
        SquareRoot => load(square_root(x)?),
        Sine => load(sine(x)?),
        Cosine => load(cosine(x)?),
        Tangent => load(sine(x)?).over(cosine(x)?)?,
        Secant => load(ONE).over(cosine(x)?)?,
        Cosecant => load(ONE).over(sine(x)?)?,
        Cotangent => load(cosine(x)?).over(sine(x)?)?,
        Arcsine => angle(size, other_side(size)?)?.times(sign),
        Arccosine if x.negative => load(angle(other_side(size)?, size)?.store()?.negated()).plus(PI),
        Arccosine => angle(other_side(size)?, size)?,
        Arctangent => angle(size, ONE)?.times(sign),
        AbsoluteValue => load(size),
        Signum => load(if x.is_zero() { x } else { sign }),
        Exponential => exponential(limited(x))?,
        NegativeExponential => exponential(limited(x).negated())?,
        Sinh | Cosh | Tanh | Sech | Csch | Coth => hyperbolic(function, limited(size), sign)?,
        LogE => logarithm(x)?,
        Log2 => logarithm(x)?.over(LN_2)?,
        Log10 => logarithm(x)?.over(LN_10)?,
    })
}

/// Stores a value, but every zero, and all that is too small to store, becomes the zero of `x = 0`.
fn settled(value: Accumulator) -> Result<Number, Alarm> {
    if value.magnitude == 0 || value.exponent < -63 { Ok(Number::ZERO) } else { value.store() }
}

fn exceeds(a: Number, b: Number) -> bool {
    !load(a).minus(b).negative
}

/// By Horner's rule, from the highest power down.
fn polynomial(coefficients: &[Number], x: Number) -> Accumulator {
    coefficients[1..].iter().fold(load(coefficients[0]), |sum, &coefficient| sum.times(x).plus(coefficient))
}

/// The integer n nearest to x/p, plus `ROUNDER`; and x − np.
fn reduced(x: Number, period: &Period) -> Result<(Number, Number), Alarm> {
    let rounded = load(x).times(period.reciprocal).plus(ROUNDER).store()?;
    let n = load(rounded).minus(ROUNDER).store()?;
    let rest = load(n).times(period.rest).store()?;
    Ok((rounded, settled(load(n.negated()).times(period.short).plus(x).minus(rest))?))
}

/// Four of Newton's steps, from a guess that is out by half at most.
fn square_root(x: Number) -> Result<Number, Alarm> {
    if x.is_zero() {
        return Ok(Number::ZERO);
    }
    if x.negative {
        return Err(Alarm::Argument);
    }
    let guess = Number { exponent: (x.exponent + 1).div_euclid(2), ..Number::nearest(3, 4) };
    (0..4).try_fold(guess, |root, _| load(x).over(root)?.plus(root).scaled(-1).store())
}

fn sine(x: Number) -> Result<Number, Alarm> {
    wave(load(below_four(x)?))
}

fn cosine(x: Number) -> Result<Number, Alarm> {
    wave(load(below_four(x)?).plus(HALF_PI))
}

fn below_four(mut x: Number) -> Result<Number, Alarm> {
    while x.exponent >= 3 {
        x = reduced(x, &TURN)?.1;
    }
    Ok(x)
}

/// The sine: counts the angle in right angles, and reflects it until it lies within one.
fn wave(angle: Accumulator) -> Result<Number, Alarm> {
    let mut t = angle.times(TWO_OVER_PI).store()?;
    while exceeds(t.absolute(), ONE) {
        t = load(t.negated()).plus(Number { negative: t.negative, ..TWO }).store()?;
    }
    polynomial(&SINE, load(t).times(t).store()?).times(t).store()
}

/// √(1 − x²), for x not negative.
fn other_side(x: Number) -> Result<Number, Alarm> {
    let gap = load(ONE).minus(x).store()?;
    if exceeds(x, ONE) {
        return Err(Alarm::Argument);
    }
    square_root(load(ONE).plus(x).times(gap).store()?)
}

/// The angle of a right triangle, measured from the nearest of 0, π/4 and π/2.
fn angle(opposite: Number, adjacent: Number) -> Result<Accumulator, Alarm> {
    let steep = exceeds(opposite, adjacent);
    let (mut from, mut t) = match steep {
        true => (HALF_PI, load(adjacent).over(opposite)?.store()?),
        false => (Number::ZERO, load(opposite).over(adjacent)?.store()?),
    };
    // 53/128 is about tan(π/8).
    if exceeds(t, Number::nearest(53, 128)) {
        (from, t) = (QUARTER_PI, ratio_about_one(t)?);
    }
    let series = polynomial(&ODD_RECIPROCALS, load(t.negated()).times(t).store()?);
    Ok(series.times(if steep { t.negated() } else { t }).plus(from))
}

/// (x − 1)/(x + 1)
fn ratio_about_one(x: Number) -> Result<Number, Alarm> {
    load(x).minus(ONE).over(load(x).plus(ONE).store()?)?.store()
}

/// Beyond ±64 every function of the exponential kind has overflowed, vanished or become ±1.
fn limited(x: Number) -> Number {
    if x.exponent > 6 { Number { negative: x.negative, ..Number::nearest(64, 1) } } else { x }
}

fn exponential(x: Number) -> Result<Accumulator, Alarm> {
    let (rounded, rest) = reduced(x, &DOUBLING)?;
    let doublings = rounded.fraction as i32 - ROUNDER.fraction as i32;
    Ok(polynomial(&RECIPROCAL_FACTORIALS, rest).times(rest).plus(ONE).scaled(doublings))
}

/// All six from m = e⁻²ˣ − 1, which is accurate for small x and cannot overflow for large.
fn hyperbolic(function: Function, x: Number, sign: Number) -> Result<Accumulator, Alarm> {
    let twice = load(x.negated()).scaled(1).store()?;
    let m = match x.exponent {
        ..=-2 => polynomial(&RECIPROCAL_FACTORIALS, twice).times(twice).store()?,
        _ => exponential(twice)?.minus(ONE).store()?,
    };
    let odd = load(m.negated()).times(sign).store()?;
    let even = load(m).plus(TWO).store()?;
    Ok(match function {
        Sinh => exponential(x)?.times(odd).scaled(-1),
        Cosh => exponential(x)?.times(even).scaled(-1),
        Csch => exponential(x.negated())?.over(odd)?.scaled(1),
        Sech => exponential(x.negated())?.over(even)?.scaled(1),
        Tanh => load(odd).over(even)?,
        _ => load(even).over(odd)?,
    })
}

/// x is f · 2ⁿ with f between √½ and √2, and ln f = 2 artanh((f − 1)/(f + 1)).
fn logarithm(x: Number) -> Result<Accumulator, Alarm> {
    if x.is_zero() || x.negative {
        return Err(Alarm::Argument);
    }
    // 181/256 is about √½.
    let exponent = if exceeds(Number { exponent: 0, ..x }, Number::nearest(181, 256)) { 0 } else { 1 };
    let t = ratio_about_one(Number { exponent, ..x })?;
    let near_one = polynomial(&ODD_RECIPROCALS[5..], load(t).times(t).store()?).times(t).scaled(1).store()?;
    Ok(load(Number::nearest((x.exponent - exponent).into(), 1)).times(LN_2).plus(near_one))
}
