//! INT-R12: the function subroutines. Each is worked out to 35 bits, as ABC's is, and rounded to 20.

use super::arithmetic::{Failure, Number};
use crate::spec::abc::semantics::functions::{HALF_PI, LOG_2, angle, exponential, logarithm, sine};
use crate::spec::abc::semantics::wide::Wide;

fn whole(number: i64) -> Wide {
    Wide::normal(number, 35)
}

fn size(number: Number) -> Wide {
    Wide::normal(number.fraction as i64, 143 - number.exponent)
}

fn number(value: Wide, is_turned: bool) -> Result<Number, Failure> {
    if value == Wide::ZERO {
        return Ok(Number::ZERO);
    }
    Number::rounded(value.is_negative() != is_turned, value.fraction.unsigned_abs() >> 7, 0, 128 - value.exponent)
}

/// The sine of so many degrees and so many more right angles.
fn sine_of_degrees(degrees: Wide, more: i64) -> Wide {
    let quadrants = (degrees / whole(90) + Wide::HALF).whole();
    let rest = (degrees - quadrants * whole(90)) / whole(90) * HALF_PI;
    let turns = (quadrants.aligned(35) + more) % 4;
    if rest.is_negative() && turns % 2 == 0 { -sine(-rest, turns) } else { sine(rest.abs(), turns) }
}

/// By the number of a subroutine, and its entry. `None` if we have no meaning for the call.
pub fn function(subroutine: u32, entry: usize, x: Number) -> Option<Result<Number, Failure>> {
    let (size, log_10) = (size(x), logarithm(whole(10)));
    let signed = if x.negative { -size } else { size };
    Some(match (subroutine, entry) {
        (2, 97) | (3, 17 | 8 | 71) if x.negative && x.fraction != 0 => Err(Failure::Argument),
        (3, 17 | 8 | 71) if x.fraction == 0 => Err(Failure::Argument),
        (2, 97) => number(size.sqrt(), false),
        (3, 17) => number(logarithm(size), false),
        (3, 8) => number(logarithm(size) / LOG_2, false),
        (3, 71) => number(logarithm(size) / log_10, false),
        (4, 22) => number(exponential(signed), false),
        (4, 8) => number(exponential(signed * LOG_2), false),
        (4, 72) => number(exponential(signed * log_10), false),
        // Such an angle has no bits left for its quadrant.
        (5, _) if size.exponent > 20 => return None,
        (5, 42) => number(sine(size, 0), x.negative),
        (5, 26) => number(sine(size, 1), false),
        (5, 39) => number(sine_of_degrees(size, 0), x.negative),
        (5, 23) => number(sine_of_degrees(size, 1), false),
        (6, 24) => number(angle(size, Wide::ONE), x.negative),
        _ => return None,
    })
}

pub fn floated(integer: u64) -> Number {
    number(whole(integer as i64), false).unwrap_or(Number::ZERO)
}

/// The whole number that is nearest to its magnitude, if that is an address.
pub fn nearest(x: Number) -> Option<u64> {
    let rounded = size(x) + Wide::HALF;
    (rounded < whole(3200)).then(|| rounded.aligned(35) as u64)
}
