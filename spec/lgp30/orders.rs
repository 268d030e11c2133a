//! The order code: one table for the semantics, the assembler, the disassembler and the clock.

use super::word::{Address, SECTORS, Word};

/// In the order of their codes, under their letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Order { Z, B, Y, R, I, D, N, M, P, E, U, T, H, C, A, S }

use Order::*;

pub const ORDERS: [Order; 16] = [Z, B, Y, R, I, D, N, M, P, E, U, T, H, C, A, S];
pub const LETTERS: &str = "zbyridnmpeuthcas";

/// LGP-4.2: the word times between reading an order and the first in which it can use its operand,
/// and between reading U or T and the first in which the next order can be read.
pub const BEFORE_OPERAND: u64 = 2;
pub const BEFORE_JUMP: u64 = 4;

impl Order {
    /// Bits 12 to 15.
    pub const fn of(word: Word) -> Order {
        ORDERS[(word.0 >> 16 & 15) as usize]
    }

    pub fn named(letter: &str) -> Option<Order> {
        LETTERS.find(letter).filter(|_| letter.len() == 1).map(|code| ORDERS[code])
    }

    pub fn letter(self) -> &'static str {
        &LETTERS[self as usize..][..1]
    }

    pub const fn word(self, address: Address) -> Word {
        Word((self as u32) << 16).with_address(address)
    }

    /// LGP-4.2: word times from finding the operand until the next order can be read.
    pub const fn duration(self) -> u64 {
        match self {
            N => 65,
            M => 67,
            D => 68,
            _ => 2,
        }
    }

    /// LGP-4.3: whether this order, standing at `at`, loses no revolution on its operand.
    pub const fn is_optimum(self, at: Address, operand: Address) -> bool {
        let wait = (operand.position() + SECTORS - at.position()) % SECTORS;
        wait >= BEFORE_OPERAND && wait + self.duration() % SECTORS <= 9
    }
}
