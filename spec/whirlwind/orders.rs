//! The order code: one table for the semantics, the assembler, the disassembler and the clock.

use super::word::{Address, Word};

/// In a shift or cycle, this bit of the address chooses the form that holds BR.
pub const HOLD: u16 = 0o1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Operation {
    Si, Bi, Rd, Bo, Rc, Sd, Cf, Ts, Td, Ta, Ck, Ab, Ex, Cp, Sp, Ca, Cs,
    Ad, Su, Cm, Sa, Ao, Dm, Mr, Mh, Dv, Slr, Slh, Srr, Srh, Sf, Clc, Clh, Md,
}

/// One line of the order code.
#[derive(Debug, PartialEq, Eq)]
pub struct Order {
    pub operation: Operation,
    pub mnemonic: &'static str,
    /// Bits 0 to 4.
    pub code: u16,
    /// For a shift or cycle, whether [`HOLD`] is set.
    pub hold: Option<bool>,
    /// WW-6.1: tenths of a microsecond, and so many more for each place shifted.
    pub time: u64,
    pub time_per_place: u64,
    /// WW-R2: whether the machine had the order in January 1954.
    pub in_1954: bool,
}

const fn order(operation: Operation, mnemonic: &'static str, code: u16, time: u64) -> Order {
    Order { operation, mnemonic, code, hold: None, time, time_per_place: 0, in_1954: true }
}

const fn later(operation: Operation, mnemonic: &'static str, code: u16, time: u64) -> Order {
    Order { in_1954: false, ..order(operation, mnemonic, code, time) }
}

const fn shift(operation: Operation, mnemonic: &'static str, code: u16, hold: bool) -> Order {
    Order { hold: Some(hold), time_per_place: 8, ..order(operation, mnemonic, code, 150) }
}

pub const ORDERS: [Order; 34] = {
    use Operation::*;
    [
        order(Si, "si", 0o00, 300),
        order(Bi, "bi", 0o02, 150),
        order(Rd, "rd", 0o03, 150),
        order(Bo, "bo", 0o04, 220),
        order(Rc, "rc", 0o05, 220),
        later(Sd, "sd", 0o06, 220),
        later(Cf, "cf", 0o07, 150),
        order(Ts, "ts", 0o10, 220),
        order(Td, "td", 0o11, 290),
        order(Ta, "ta", 0o12, 290),
        order(Ck, "ck", 0o13, 220),
        later(Ab, "ab", 0o14, 290),
        order(Ex, "ex", 0o15, 290),
        order(Cp, "cp", 0o16, 150),
        order(Sp, "sp", 0o17, 150),
        order(Ca, "ca", 0o20, 220),
        order(Cs, "cs", 0o21, 220),
        order(Ad, "ad", 0o22, 220),
        order(Su, "su", 0o23, 220),
        order(Cm, "cm", 0o24, 220),
        order(Sa, "sa", 0o25, 260),
        order(Ao, "ao", 0o26, 290),
        order(Dm, "dm", 0o27, 220),
        order(Mr, "mr", 0o30, 375),
        order(Mh, "mh", 0o31, 375),
        order(Dv, "dv", 0o32, 710),
        shift(Slr, "slr", 0o33, false),
        shift(Slh, "slh", 0o33, true),
        shift(Srr, "srr", 0o34, false),
        shift(Srh, "srh", 0o34, true),
        Order { time_per_place: 15, ..order(Sf, "sf", 0o35, 300) },
        shift(Clc, "clc", 0o36, false),
        shift(Clh, "clh", 0o36, true),
        later(Md, "md", 0o37, 220),
    ]
};

impl Order {
    /// The order that a word is. Code 01 is none.
    pub fn of(word: Word) -> Option<&'static Order> {
        let held = word.0 & HOLD != 0;
        ORDERS.iter().find(|order| order.code == word.0 >> 11 && order.hold.is_none_or(|hold| hold == held))
    }

    pub fn named(mnemonic: &str) -> Option<&'static Order> {
        ORDERS.iter().find(|order| order.mnemonic == mnemonic)
    }

    /// This order as a word. In a shift or cycle, the mnemonic decides the [`HOLD`] bit.
    pub fn word(&self, address: Address) -> Word {
        let address = match self.hold {
            Some(true) => address.get() | HOLD,
            Some(false) => address.get() & !HOLD,
            None => address.get(),
        };
        Word(self.code << 11 | address)
    }
}
