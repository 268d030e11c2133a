//! IBM-4.1 to IBM-4.4: floating point. Nothing rounds, and nothing traps.

use super::word::{Accumulator, State, Word};

/// One more than the largest fraction.
const ONE: u64 = 1 << 27;

#[derive(Clone, Copy)]
struct Float {
    negative: bool,
    characteristic: i64,
    fraction: u64,
}

/// Q and P count as the top of the accumulator's characteristic.
fn float(number: Accumulator) -> Float {
    Float {
        negative: number.negative,
        characteristic: (number.magnitude / ONE) as i64,
        fraction: number.magnitude % ONE,
    }
}

impl State {
    /// IBM-4.1
    fn set_ac(&mut self, negative: bool, characteristic: i64, fraction: u64) {
        self.ac_overflow |= !(0..256).contains(&characteristic);
        self.ac = Accumulator { negative, magnitude: characteristic.rem_euclid(1024) as u64 * ONE + fraction };
    }

    fn set_mq(&mut self, negative: bool, characteristic: i64, fraction: u64) {
        self.mq_overflow |= !(0..256).contains(&characteristic);
        self.mq = Word::signed(negative, characteristic.rem_euclid(256) as u64 * ONE + fraction);
    }

    /// IBM-4.2. `f` is the upper fraction, and `g` the lower.
    pub fn floating_add(&mut self, operand: Accumulator, normalising: bool) {
        let (a, b) = (float(self.ac), float(operand));
        let (small, big) = if a.characteristic <= b.characteristic { (a, b) } else { (b, a) };
        let shifted = (small.fraction * ONE) >> (big.characteristic - small.characteristic).min(54);
        let (mut c, mut f, mut g) = (big.characteristic % 256, shifted / ONE, shifted % ONE);

        let negative = if big.fraction > f { big.negative } else { small.negative };
        f = if big.negative == small.negative { f + big.fraction } else { f.abs_diff(big.fraction) };
        if f >= ONE {
            (c, f, g) = (c + 1, f / 2, (f % 2 * ONE + g) / 2);
        }
        if normalising && f == 0 {
            self.set_ac(negative, 0, 0);
            return self.set_mq(small.negative, 0, g);
        }

        // Where g has the other sign, a unit is borrowed while normalising, and then paid back.
        let unit = u64::from(normalising && negative != small.negative);
        f -= unit;
        while normalising && f < ONE / 2 {
            (c, f, g) = (c - 1, 2 * f + ((2 * g / ONE) ^ unit), 2 * g % ONE);
        }
        self.set_mq(small.negative, c - 27, g);
        if f + unit == ONE { self.set_ac(negative, c + 1, ONE / 2) } else { self.set_ac(negative, c, f + unit) }
    }

    /// IBM-4.3
    pub fn floating_multiply(&mut self, operand: Word, normalising: bool) {
        let (a, b) = (float(Accumulator::of(self.mq)), float(Accumulator::of(operand)));
        let negative = a.negative != b.negative;
        let (mut c, mut product) = (a.characteristic + b.characteristic - 128, a.fraction * b.fraction);
        if normalising && product < ONE * ONE / 2 {
            (c, product) = (c - 1, 2 * product);
        }
        let vanishes = operand == Word(0) || normalising && product < ONE;
        self.set_ac(negative, if vanishes { 0 } else { c }, product / ONE);
        self.set_mq(negative, if vanishes { 0 } else { c - 27 }, product % ONE);
    }

    /// IBM-4.4. Says whether it could divide.
    pub fn floating_divide(&mut self, operand: Word) -> bool {
        let (a, b) = (float(self.ac), float(Accumulator::of(operand)));
        let negative = a.negative != b.negative;
        self.set_mq(negative, 0, 0);
        if a.fraction >= 2 * b.fraction {
            return false;
        }
        if a.fraction == 0 {
            self.set_ac(a.negative, 0, 0);
            return true;
        }
        let halved = a.fraction >= b.fraction;
        let (c, dividend) =
            (a.characteristic % 256 + i64::from(halved), a.fraction * if halved { ONE / 2 } else { ONE });
        self.set_mq(negative, c - b.characteristic + 128, dividend / b.fraction);
        self.set_ac(a.negative, c - 27, dividend % b.fraction);
        true
    }
}
