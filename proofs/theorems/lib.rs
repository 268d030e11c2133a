//! The statements that are proved. Each is a function of some numbers, which must be true for all of them.
//!
//! The files of the product are compiled in here as they stand, so the prover follows the code that ships.

// Only a part of those files is used.
#![allow(dead_code)]

mod g15;
mod ibm704;
mod lgp30;
mod whirlwind;

#[path = "../../spec"]
mod spec {
    pub mod fault;
    pub mod g15;
    pub mod ibm704;
    pub mod lgp30;
    pub mod run;
    pub mod whirlwind;

    pub mod laning_zierler {
        pub mod alarm;
        pub mod arithmetic;
        pub mod syntax;
    }

    pub mod act3 {
        pub mod alarm;
        pub mod arithmetic;
        pub mod number;
        pub mod syntax;
    }
}

#[path = "../../src/machine"]
mod machine {
    fn rarely() {}

    pub mod g15 {
        mod counted;
        pub mod emulator;
        mod transfer;
    }

    pub mod ibm704 {
        pub mod emulator;
        mod fixed;
        mod floating;
        mod sprint;
        pub struct Pause {
            pub stop: Option<crate::spec::ibm704::in_out::Stop>,
            pub at: u64,
        }
    }

    pub mod lgp30 {
        pub mod emulator;
        pub struct Pause {
            pub stop: Option<crate::spec::lgp30::in_out::Stop>,
            pub at: crate::spec::lgp30::word::Address,
        }
    }

    pub mod whirlwind {
        pub mod emulator;
        pub struct Pause {
            pub stop: Option<crate::spec::whirlwind::in_out::Stop>,
            pub at: crate::spec::whirlwind::word::Address,
        }
    }
}

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The numbers that a statement is about, in the order in which it takes them.
struct Numbers<'a>(std::slice::Iter<'a, u64>);

impl Numbers<'_> {
    fn next(&mut self) -> u64 {
        *self.0.next().expect("one more number")
    }

    fn flag(&mut self) -> bool {
        self.next() == 1
    }

    /// A count, and then so many rows.
    fn rows<const N: usize>(&mut self) -> &[[u64; N]] {
        let count = self.next() as usize;
        let (rows, rest) = self.0.as_slice().split_at(N * count);
        self.0 = rest.iter();
        rows.as_chunks().0
    }
}

/// No statement is about devices.
struct Unplugged;

static PLANTED: AtomicU64 = AtomicU64::new(0);

/// Only a copy of the product that has faults planted in it asks which one is on.
fn is_planted(fault: u64) -> bool {
    PLANTED.load(Relaxed) == fault
}

/// The first number is the fault that is on, or 0. The second is the statement's place in this list.
#[unsafe(no_mangle)]
pub fn holds(numbers: &[u64]) -> bool {
    let numbers = &mut Numbers(numbers.iter());
    PLANTED.store(numbers.next(), Relaxed);
    let statements = [
        ibm704::instruction,
        ibm704::programs,
        lgp30::order,
        lgp30::routine,
        lgp30::programs,
        whirlwind::order,
        whirlwind::routine,
        g15::command,
    ];
    statements[numbers.next() as usize](numbers)
}
