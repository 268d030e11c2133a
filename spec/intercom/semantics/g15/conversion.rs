//! INT-G.4 and INT-G.5: from decimal to binary and back, bit for bit as Bendix's tape does it.
//!
//! The tape multiplies in the double registers ID and PN, and clears only their upper words. What earlier steps have
//! left in the lower words is added into each product, and now and then decides the last digit. So it is here too.

use super::arithmetic::Number;

const LOWER: u64 = (1 << 29) - 1;

/// ID and PN.
#[derive(Clone, Copy)]
struct Registers {
    multiplicand: u64,
    product: u64,
}

fn upper(both: u64) -> u64 {
    both >> 29
}

/// An upper word, which loses its last bit, over what is left in a lower one.
fn over(upper: u64, lower: u64) -> u64 {
    (upper & !1) << 29 | lower & LOWER
}

impl Registers {
    /// G15-5.2, by a fraction of so many bits. Where it starts at an odd word time, its first step is on the upper words alone.
    fn multiply(mut self, multiplier: u64, bits: u32, starts_odd: bool) -> Registers {
        for bit in (0..bits).rev() {
            let untouched = if starts_odd && bit == bits - 1 { LOWER } else { 0 };
            let addend = (self.multiplicand >> 1) & !1 & !untouched;
            self.multiplicand = addend | self.multiplicand & untouched;
            self.product += addend * (multiplier >> bit & 1);
        }
        self
    }
}

/// A power of ten as a fraction of 20 bits and a power of two. It is the nearest, but 10⁻⁸ is one unit too large.
pub fn power_of_ten(power: i64) -> (u64, i64) {
    let fives = 5u128.pow(power.unsigned_abs() as u32);
    let bits = fives.ilog2() + 1;
    // Its first 21 bits, by long division where the power is negative.
    let divided = |(quotient, rest): (u128, u128), _| (2 * quotient + 2 * rest / fives, 2 * rest % fives);
    let (first, twos) = if power >= 0 {
        ((fives << 21) >> bits, i64::from(bits))
    } else {
        ((0..bits + 20).fold((0, 1), divided).0, 1 - i64::from(bits))
    };
    (first.div_ceil(2) as u64 + u64::from(power == -8), twos + power)
}

/// 0.`digits` times 10 to the power of `exponent` − 50. `None` if the exponent is too large.
pub fn from_decimal(negative: bool, exponent: u64, digits: u64) -> Option<Number> {
    if exponent < 13 || digits == 0 {
        return Some(Number::ZERO);
    }
    let (eights, rest) = ((exponent < 89).then_some(exponent - 7)? / 8, (exponent - 7) % 8);
    let (coarse, mut twos) = power_of_ten(8 * eights as i64 - 48);
    let left = Registers { multiplicand: over(coarse << 9, 2 * rest), product: (eights << 24) + rest * 0xcd000 };
    let mut registers = left.multiply(digits, 17, true);
    if rest > 0 {
        let (fine, more) = power_of_ten(rest as i64);
        let multiplicand = over(upper(registers.product), registers.multiplicand);
        (registers, twos) = (
            Registers { multiplicand, product: registers.product & LOWER }.multiply(fine >> 3, 17, false),
            twos + more,
        );
    }
    let fraction = upper(registers.product) & !1;
    let places = (fraction.leading_zeros() - 35).min(5);
    Some(Number { negative, fraction: (fraction << places) >> 9, exponent: 111 - twos + i64::from(places) })
}

/// The exponent in excess fifty, and the five digits, of a number whose fraction is not zero.
pub fn to_decimal(Number { fraction, exponent, .. }: Number) -> (i64, u64) {
    // 77/256 stands for log 2.
    let twice = 2 * exponent as u64;
    let estimate = (47 << 25) + ((twice * 77) << 21);
    let eights = (estimate >> 33) as i64;
    let (coarse, twos) = power_of_ten(8 * eights - 40);
    let first = Registers { multiplicand: over(coarse << 9, twice << 21), product: estimate & LOWER }
        .multiply(fraction, 20, true);

    let halvings = (exponent - 128 - twos).rem_euclid(256);
    let rest = halvings * 77 / 256;
    let (fine, twos) = if rest == 0 { (0xfffff, 0) } else { power_of_ten(rest) };
    let left =
        Registers { multiplicand: over(fine << 9, (2 * halvings as u64) << 21), product: over(2 * twos as u64, 0) };
    let second = left.multiply(first.product >> 38, 20, false);
    let scaled = (over(upper(second.product), second.multiplicand) >> (halvings - twos).min(3)) & !1;

    // It is multiplied by ten if that leaves it below 1, and is then rounded.
    let (value, decimal_exponent) = (upper(scaled) & !1, 90 - 8 * eights - rest);
    let four_times = 4 * over(value, second.product);
    let ten_times = upper(four_times) + value + ((upper(four_times) + value) & !1);
    let (value, decimal_exponent) =
        if ten_times <= LOWER { (ten_times, decimal_exponent - 1) } else { (value, decimal_exponent) };
    if value + 0xa7c > LOWER {
        return (decimal_exponent + 1, 10_000);
    }

    // Each digit is the whole part of what is left, times ten sixteenths.
    let mut registers = Registers { multiplicand: over(value + 0xa7c, scaled), product: four_times & LOWER };
    let digit = |digits: u64, place: u32| {
        let Registers { multiplicand, product } = registers.multiply(0b101, 3, place > 0);
        let (digit, left) = (upper(product) >> (25 - 4 * place), upper(product) % (1 << (25 - 4 * place)));
        registers = Registers { multiplicand: left << 29 | multiplicand & LOWER, product: product & LOWER };
        10 * digits + digit
    };
    (decimal_exponent, (0..5).fold(0, digit))
}
