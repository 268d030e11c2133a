//! LZ-15.3: the arithmetic of Gill's step.

use super::alarm::Alarm;
use super::arithmetic::{ONE, load};
use crate::spec::whirlwind::number::Number;

const HALF: Number = Number::nearest(1, 2);
const TWO: Number = Number::nearest(2, 1);
const THREE: Number = Number::nearest(3, 1);
/// 1 − √½ and 1 + √½.
const LESS: Number = Number::nearest(2_928_932_188, 10_000_000_000);
const MORE: Number = Number::nearest(17_071_067_812, 10_000_000_000);

/// a, b and c for each pass.
pub const PASSES: [[Number; 3]; 4] =
    [[HALF, TWO, HALF], [LESS, ONE, LESS], [MORE, ONE, MORE], [Number::nearest(1, 6), TWO, HALF]];

/// One pass for one variable: the new y, and the new q.
pub fn advance(pass: usize, h: Number, slope: Number, y: Number, q: Number) -> Result<(Number, Number), Alarm> {
    let [a, b, c] = PASSES[pass];
    let k = load(slope).times(h).store()?;
    let ck = load(k).times(c).store()?;
    let r = load(q.negated()).times(b).plus(k).times(a).store()?;
    let q = load(r).times(THREE).minus(ck).plus(q).store()?;
    Ok((load(r).plus(y).store()?, q))
}

/// t after a pass: it moves by two halves of h, each rounded.
pub fn time_after(pass: usize, h: Number, t: Number) -> Result<Number, Alarm> {
    if pass.is_multiple_of(2) { load(h).scaled(-1).plus(t).store() } else { Ok(t) }
}
