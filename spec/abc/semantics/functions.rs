//! ABC-A3.11 to ABC-A3.14 and ABC-A3.21.1: the functions, bit for bit. `tests/oracles/abc/` derives each constant
//! again, and bounds each error.

use super::wide::{Wide, wide};
use crate::spec::ibm704::word::{MAGNITUDE, Word};

pub const HALF_PI: Wide = wide(26986075409, 1);
pub const SIXTH_PI: Wide = wide(17990716939, 0);
pub const LOG_2: Wide = wide(23816355775, 0);
pub const ROOT_3: Wide = wide(29756406294, 1);
pub const ROOT_HALF: Wide = wide(24296004000, 0);
/// For each period: its reciprocal, its first 17 bits, and the rest of it.
pub const QUADRANT: [Wide; 3] = [wide(21874088818, 0), wide(26985889792, 1), wide(24329197196, -16)];
pub const OCTAVE: [Wide; 3] = [wide(24785312075, 1), wide(23816306688, 0), wide(25735492574, -19)];
/// Taylor's series for 1/Γ(1 + y), times 2³⁴.
pub const GAMMA: [i64; 15] = [
    17179869184,
    9916489614,
    -11267899469,
    -721599775,
    2861111558,
    -724951560,
    -165304212,
    124020501,
    -20017427,
    -3697824,
    2199887,
    -345914,
    -21483,
    19465,
    -3533,
];
/// 87.3
const LARGEST_POWER: Wide = wide(23434415309, 7);
const THIRTY: Wide = wide(30 << 30, 5);

/// 2³⁴/k! for k from `first` to `last`, in steps of `step`.
fn factorials(first: i64, step: usize, last: i64) -> impl DoubleEndedIterator<Item = i64> {
    (first..=last).step_by(step).map(|k| (1 << 34) / (1..=k).product::<i64>()).collect::<Vec<_>>().into_iter()
}

/// 2³⁴/k for odd k up to 19.
fn odd_numbers() -> impl DoubleEndedIterator<Item = i64> {
    (0..10).map(|k| (1 << 34) / (2 * k + 1))
}

/// The nearest whole number of periods, and what is left.
fn reduced(x: Wide, [reciprocal, upper, lower]: [Wide; 3]) -> (i64, Wide) {
    let count = (x * reciprocal + Wide::HALF).whole();
    (count.aligned(35), x - count * upper - count * lower)
}

pub fn sine(x: Wide, more_quadrants: i64) -> Wide {
    let (quadrants, r) = reduced(x, QUADRANT);
    let quadrant = (quadrants + more_quadrants) % 4;
    let value = if quadrant % 2 == 0 {
        (-(r * r)).series(factorials(1, 2, 13)) * r
    } else {
        (-(r * r)).series(factorials(0, 2, 12))
    };
    if quadrant < 2 { value } else { -value }
}

/// The angle of the point (x, y) in the first quadrant.
pub fn angle(y: Wide, x: Wide) -> Wide {
    let t = if y > x { x / y } else { y / x };
    let (base, t) = if t.exponent < -1 { (Wide::ZERO, t) } else { (SIXTH_PI, (t * ROOT_3 - Wide::ONE) / (t + ROOT_3)) };
    let smaller = (-(t * t)).series(odd_numbers()) * t + base;
    if y > x { HALF_PI - smaller } else { smaller }
}

pub fn exponential(x: Wide) -> Wide {
    let grown = if x.exponent > 7 {
        Wide::HUGE
    } else {
        let (octaves, r) = reduced(x.abs(), OCTAVE);
        let value = r.series(factorials(0, 1, 10));
        wide(value.fraction, value.exponent + octaves)
    };
    if x.is_negative() { Wide::ONE / grown } else { grown }
}

fn sinh(x: Wide) -> Wide {
    if x < Wide::ONE {
        (x * x).series(factorials(1, 2, 13)) * x
    } else {
        (exponential(x) - Wide::ONE / exponential(x)) * Wide::HALF
    }
}

fn cosh(x: Wide) -> Wide {
    (exponential(x) + Wide::ONE / exponential(x)) * Wide::HALF
}

pub fn logarithm(x: Wide) -> Wide {
    if x == Wide::ZERO {
        return -Wide::HUGE;
    }
    let m = wide(x.fraction, i64::from(x.fraction <= ROOT_HALF.fraction));
    let u = (m - Wide::ONE) / (m + Wide::ONE);
    (u * u).series(odd_numbers()) * u / Wide::HALF + Wide::normal(x.exponent - m.exponent, 35) * LOG_2
}

fn gamma(mut x: Wide) -> Wide {
    match (x.is_negative() || x == Wide::ZERO, x.whole() == x) {
        (true, true) => return Wide::HUGE,
        (true, false) if x.exponent > 6 => return Wide::ZERO,
        (false, _) if x > THIRTY => return Wide::HUGE,
        _ => {}
    }
    let mut factor = Wide::ONE;
    while (x - Wide::HALF).is_negative() {
        (factor, x) = (factor / x, x + Wide::ONE);
    }
    while x - Wide::HALF > Wide::ONE {
        x = x - Wide::ONE;
        factor = factor * x;
    }
    factor / (x - Wide::ONE).series(GAMMA.into_iter())
}

/// The word for a value, with its sign turned if `x` is negative.
fn odd(x: Word, value: Wide) -> Word {
    let word = value.word();
    Word::signed(word.is_negative() != x.is_negative(), word.magnitude())
}

/// Any function but RANDOM.
pub fn function(name: &str, word: Word) -> Word {
    let x = Wide::of(word).abs();
    let within = |limit: Wide, value: &dyn Fn() -> Wide, beyond| if x > limit { beyond } else { value() };
    let (leg, other_leg) = (x.min(Wide::ONE), |leg: Wide| ((Wide::ONE - leg) * (leg + Wide::ONE)).sqrt());
    match name {
        "SIN" | "COS" if x.exponent > 30 => Word(0),
        "SIN" => odd(word, sine(x, 0)),
        "COS" => sine(x, 1).word(),
        "TAN" if x > wide(HALF_PI.fraction, 28) => Word(0),
        "TAN" => odd(word, sine(x, 0) / sine(x, 1)),
        "ASIN" => odd(word, angle(leg, other_leg(leg))),
        "ACOS" if word.is_negative() => (HALF_PI + angle(leg, other_leg(leg))).word(),
        "ACOS" => angle(other_leg(leg), leg).word(),
        "ATAN" => odd(word, angle(x, Wide::ONE)),
        "EXP" => within(
            LARGEST_POWER,
            &|| exponential(Wide::of(word)),
            if word.is_negative() { Wide::ZERO } else { Wide::HUGE },
        )
        .word(),
        "SINH" => odd(word, within(LARGEST_POWER, &|| sinh(x), Wide::HUGE)),
        "COSH" => within(LARGEST_POWER, &|| cosh(x), Wide::HUGE).word(),
        "TANH" => odd(word, within(LARGEST_POWER, &|| sinh(x) / cosh(x), Wide::ONE)),
        "LOG" => logarithm(x).word(),
        "SQRT" => x.sqrt().word(),
        "GAMMA" => gamma(Wide::of(word)).word(),
        "INTEGP" => odd(word, x.whole()),
        "FRACTP" => odd(word, x - x.whole()),
        "RECIP" => odd(word, Wide::ONE / x),
        _ => {
            let pairs = [("COSEC", "SIN"), ("SEC", "COS"), ("COT", "TAN"), ("COSECH", "SINH"), ("SECH", "COSH")];
            function(
                "RECIP",
                function(pairs.into_iter().find(|pair| pair.0 == name).map_or("TANH", |pair| pair.1), word),
            )
        }
    }
}

/// ABC-A3.14.2
pub fn random(argument: Word, pattern: &mut Option<u64>) -> Word {
    let next = pattern.unwrap_or(argument.magnitude() | 1).wrapping_mul(5u64.pow(15)) % MAGNITUDE;
    *pattern = Some(next);
    Wide::normal(next as i64 >> 8, 8).word()
}

pub fn pwr(x: Word, power: Word) -> Word {
    let (mut result, mut square, mut bits) = (Wide::ONE, Wide::of(x), power.magnitude());
    while bits > 0 {
        result = if bits % 2 == 1 { result * square } else { result };
        (square, bits) = (square * square, bits / 2);
    }
    if power.is_negative() { Wide::ONE / result } else { result }.word()
}

pub fn power(x: Word, y: Word) -> Word {
    exponential(logarithm(Wide::of(x).abs()) * Wide::of(y)).word()
}

/// It is exact. `None` is stop 70001.
pub fn modulo(word: Word, y: Word) -> Option<Word> {
    let (x, y) = (Wide::of(word).abs(), Wide::of(y).abs());
    if y == Wide::ZERO || x != Wide::ZERO && !(-128..128).contains(&(x / y).exponent) {
        return None;
    }
    let rest = (y.exponent..x.exponent).fold(x.fraction % y.fraction, |rest, _| 2 * rest % y.fraction);
    Some(odd(word, if x < y { x } else { Wide::normal(rest, y.exponent) }))
}
