//! Floating point for the fast emulator. It normalises by counting zeros, where the simple semantics loops.

use super::fixed::{Registers, SIGN};

const FRACTION: u64 = (1 << 27) - 1;

impl Registers {
    #[inline(always)]
    fn put_ac(&mut self, sign: u64, characteristic: i64, fraction: u64) {
        self.ac_overflow |= characteristic as u64 >> 8;
        (self.sign, self.ac) = (sign, (characteristic as u64 & 1023) << 27 | fraction);
    }

    #[inline(always)]
    fn put_mq(&mut self, sign: u64, characteristic: i64, fraction: u64) {
        self.mq_overflow |= characteristic as u64 >> 8;
        self.mq = sign | (characteristic as u64 & 255) << 27 | fraction;
    }

    #[inline(always)]
    pub(super) fn floating_add(&mut self, word: u64, normalising: bool) {
        let (ours, theirs) = ((self.sign, self.ac), (word & SIGN, word & !SIGN));
        let ((lesser, small), (greater, big)) =
            if self.ac >> 27 <= theirs.1 >> 27 { (ours, theirs) } else { (theirs, ours) };
        let mut c = (big >> 27 & 255) as i64;
        let mut both = (small & FRACTION) << 27 >> ((big >> 27) - (small >> 27)).min(54);
        let mut sign = lesser;
        if lesser == greater {
            both += (big & FRACTION) << 27;
            let carry = both >> 54;
            (c, both) = (c + carry as i64, both >> carry);
            // The usual sum needs no normalising.
            if both >> 53 != 0 {
                self.put_mq(sign, c - 27, both & FRACTION);
                return self.put_ac(sign, c, both >> 27);
            }
        } else {
            sign = if big & FRACTION > both >> 27 { greater } else { lesser };
            both = (big & FRACTION).abs_diff(both >> 27) << 27 | both & FRACTION;
        }
        let (mut f, mut g) = (both >> 27, both & FRACTION);

        if normalising && f == 0 {
            self.put_ac(sign, 0, 0);
            return self.put_mq(lesser, 0, g);
        }
        let unit = u64::from(normalising && sign != lesser);
        if normalising {
            // Below f come the bits of g and then zeros, all inverted if a unit has been borrowed.
            let window = (f - unit) << 37 | ((g << 10) ^ ((unit << 37) - unit));
            let places = window.leading_zeros();
            f = (window << places | (((1 << places) - 1) * unit)) >> 37;
            (c, g) = (c - i64::from(places), g << places & FRACTION);
        }
        self.put_mq(lesser, c - 27, g);
        let carry = (f + unit) >> 27;
        self.put_ac(sign, c + carry as i64, (f + unit) >> carry);
    }

    #[inline(always)]
    pub(super) fn floating_multiply(&mut self, word: u64, normalising: bool) {
        let (sign, product) = ((self.mq ^ word) & SIGN, (self.mq & FRACTION) * (word & FRACTION));
        let places = u64::from(normalising && product >> 53 == 0);
        let (c, product) =
            (((self.mq >> 27 & 255) + (word >> 27 & 255)) as i64 - 128 - places as i64, product << places);
        if word == 0 || normalising && product >> 27 == 0 {
            (self.sign, self.ac, self.mq) = (sign, 0, sign | product);
        } else {
            self.put_ac(sign, c, product >> 27);
            self.put_mq(sign, c - 27, product & FRACTION);
        }
    }

    #[inline(always)]
    pub(super) fn can_divide_floating(&self, word: u64) -> bool {
        self.ac & FRACTION < 2 * (word & FRACTION)
    }

    /// Only if it can.
    #[inline(always)]
    pub(super) fn floating_divide(&mut self, word: u64) {
        let (sign, f, d) = ((self.sign ^ word) & SIGN, self.ac & FRACTION, word & FRACTION);
        if f == 0 {
            (self.ac, self.mq) = (0, sign);
        } else {
            let halved = u64::from(f >= d);
            let (c, dividend) = (((self.ac >> 27 & 255) + halved) as i64, f << (27 - halved));
            self.put_mq(sign, c + 128 - (word >> 27 & 255) as i64, dividend / d);
            self.put_ac(self.sign, c - 27, dividend % d);
        }
    }
}
