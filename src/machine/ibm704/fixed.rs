//! The fast emulator's arithmetic unit, but for floating point. What a sprint uses is always inlined.

use crate::spec::ibm704::instructions::Operation::{self, *};

pub const SIGN: u64 = 1 << 35;
pub const WORD: u64 = (1 << 36) - 1;
pub const AC: u64 = (1 << 37) - 1;

#[derive(Clone, Copy)]
pub struct Registers {
    /// The accumulator's, as in a word.
    pub sign: u64,
    pub ac: u64,
    pub mq: u64,
    /// Each is on if it has any bit.
    pub ac_overflow: u64,
    pub mq_overflow: u64,
}

#[inline(always)]
pub fn merge(old: u64, new: u64, field: u64) -> u64 {
    old & !field | new & field
}

/// Orders words as numbers, with −0 below +0.
#[inline(always)]
pub fn rank(word: u64) -> i64 {
    (word & !SIGN) as i64 ^ -((word >> 35) as i64)
}

impl Registers {
    #[inline(always)]
    pub fn rank(&self) -> i64 {
        self.ac as i64 ^ -((self.sign >> 35) as i64)
    }

    #[inline(always)]
    pub fn add(&mut self, word: u64) {
        let size = word & !SIGN;
        if self.sign == word & SIGN {
            let sum = self.ac + size;
            self.ac_overflow |= (sum ^ self.ac) & SIGN;
            self.ac = sum & AC;
        } else if size > self.ac {
            (self.sign, self.ac) = (word & SIGN, size - self.ac);
        } else {
            self.ac -= size;
        }
    }

    #[inline(always)]
    pub fn add_logically(&mut self, word: u64) {
        let sum = (self.ac & WORD) + word;
        self.ac = merge(self.ac, sum + (sum >> 36), WORD);
    }

    #[inline(always)]
    pub fn multiply(&mut self, word: u64, rounding: u128) {
        let (sign, product) = ((self.mq ^ word) & SIGN, u128::from(self.mq & !SIGN) * u128::from(word & !SIGN));
        (self.sign, self.ac, self.mq) = (sign, ((product + rounding) >> 35) as u64, sign | product as u64 & (SIGN - 1));
    }

    #[inline(always)]
    pub fn can_divide(&self, word: u64) -> bool {
        word & !SIGN > self.ac
    }

    /// Only if it can.
    #[inline(always)]
    pub fn divide(&mut self, word: u64) {
        let (dividend, divisor) = (u128::from(self.ac) << 35 | u128::from(self.mq & !SIGN), u128::from(word & !SIGN));
        (self.ac, self.mq) = ((dividend % divisor) as u64, (self.sign ^ word) & SIGN | (dividend / divisor) as u64);
    }

    #[inline(always)]
    pub fn shift_left(&mut self, places: u32) {
        let places = places.min(37);
        self.ac_overflow |= self.ac << 29 >> 1 >> (63 - places);
        self.ac = self.ac << places & AC;
    }

    #[inline(always)]
    pub fn shift_long(&mut self, operation: Operation, places: u32) {
        match operation {
            Rql => self.mq = (self.mq << (places % 36) | self.mq >> (36 - places % 36)) & WORD,
            Lrs => {
                let both = (u128::from(self.ac) << 35 | u128::from(self.mq & !SIGN)) >> places.min(72);
                (self.ac, self.mq) = ((both >> 35) as u64, self.sign | both as u64 & (SIGN - 1));
            }
            _ => {
                // So many bits of MQ follow the accumulator.
                let width = if operation == Lls { 35 } else { 36 };
                let lower = (1 << width) - 1;
                let both = u128::from(self.ac) << width | u128::from(self.mq & lower);
                let below_p = both & ((1 << (35 + width)) - 1);
                self.ac_overflow |= u64::from(below_p >> (35 + width as u32).saturating_sub(places) != 0);
                self.sign = if operation == Lls { self.mq & SIGN } else { self.sign };
                let both = both << places.min(80);
                (self.ac, self.mq) = ((both >> width) as u64 & AC, merge(self.mq, both as u64, lower));
            }
        }
    }
}
