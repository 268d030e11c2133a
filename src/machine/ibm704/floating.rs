//! Floating point for the fast emulator. It normalises by counting zeros, where the simple semantics loops.

use super::emulator::{Registers, SIGN};

const FRACTION: u64 = (1 << 27) - 1;

impl Registers {
    fn put_ac(&mut self, negative: bool, characteristic: i64, fraction: u64) {
        self.ac_overflow |= characteristic as u64 > 255;
        (self.negative, self.ac) = (negative, (characteristic as u64 & 1023) << 27 | fraction);
    }

    fn put_mq(&mut self, negative: bool, characteristic: i64, fraction: u64) {
        self.mq_overflow |= characteristic as u64 > 255;
        self.mq = u64::from(negative) << 35 | (characteristic as u64 & 255) << 27 | fraction;
    }

    #[inline]
    pub(super) fn floating_add(&mut self, word: u64, normalising: bool) {
        let (ours, theirs) = ((self.negative, self.ac), (word & SIGN != 0, word & !SIGN));
        let ((lesser, small), (greater, big)) =
            if self.ac >> 27 <= theirs.1 >> 27 { (ours, theirs) } else { (theirs, ours) };
        let mut c = (big >> 27 & 255) as i64;
        let mut both = (small & FRACTION) << 27 >> ((big >> 27) - (small >> 27)).min(54);
        let mut negative = lesser;
        if lesser == greater {
            both += (big & FRACTION) << 27;
            let carry = both >> 54;
            (c, both) = (c + carry as i64, both >> carry);
        } else {
            negative ^= big & FRACTION > both >> 27;
            both = (big & FRACTION).abs_diff(both >> 27) << 27 | both & FRACTION;
        }
        let (mut f, mut g) = (both >> 27, both & FRACTION);

        if normalising && f == 0 {
            self.put_ac(negative, 0, 0);
            return self.put_mq(lesser, 0, g);
        }
        let unit = u64::from(normalising && negative != lesser);
        if normalising {
            // Below f come the bits of g and then zeros, all inverted if a unit has been borrowed.
            let window = (f - unit) << 37 | ((g << 10) ^ ((unit << 37) - unit));
            let places = window.leading_zeros();
            f = (window << places | (((1 << places) - 1) * unit)) >> 37;
            (c, g) = (c - i64::from(places), g << places & FRACTION);
        }
        self.put_mq(lesser, c - 27, g);
        let carry = (f + unit) >> 27;
        self.put_ac(negative, c + carry as i64, (f + unit) >> carry);
    }

    #[inline]
    pub(super) fn floating_multiply(&mut self, word: u64, normalising: bool) {
        let (negative, product) = ((self.mq ^ word) & SIGN != 0, (self.mq & FRACTION) * (word & FRACTION));
        let places = u64::from(normalising && product >> 53 == 0);
        let (c, product) =
            (((self.mq >> 27 & 255) + (word >> 27 & 255)) as i64 - 128 - places as i64, product << places);
        let [upper, lower] = if word == 0 || normalising && product >> 27 == 0 { [0, 0] } else { [c, c - 27] };
        self.put_ac(negative, upper, product >> 27);
        self.put_mq(negative, lower, product & FRACTION);
    }

    /// Says whether it could divide.
    #[inline]
    pub(super) fn floating_divide(&mut self, word: u64) -> bool {
        let (negative, f, d) = (self.negative != (word & SIGN != 0), self.ac & FRACTION, word & FRACTION);
        self.put_mq(negative, 0, 0);
        if f == 0 && d != 0 {
            self.ac = 0;
        } else if f < 2 * d {
            let halved = u64::from(f >= d);
            let (c, dividend) = (((self.ac >> 27 & 255) + halved) as i64, f << (27 - halved));
            self.put_mq(negative, c + 128 - (word >> 27 & 255) as i64, dividend / d);
            self.put_ac(self.negative, c - 27, dividend % d);
        }
        f < 2 * d
    }
}
