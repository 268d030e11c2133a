//! A program's memory, in which a byte may be a part of a term. A copy shares all that it has not changed.

use crate::term::{Operator::*, Term, Terms};
use std::sync::Arc;

const PAGE: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub enum Byte {
    /// It belongs to no object.
    Outside,
    Constant(u8),
    /// A node, its width, and which of its bytes this is.
    Part(u32, u8, u8),
}

#[derive(Clone, Default)]
pub struct Memory {
    pages: Vec<Arc<[Byte; PAGE]>>,
    end: usize,
}

impl Memory {
    /// It starts as zeros, and is never used again.
    pub fn allocate(&mut self, size: usize) -> u128 {
        let start = (self.end + 16).next_multiple_of(16);
        self.end = start + size;
        self.pages.resize(self.end / PAGE + 1, Arc::new([Byte::Outside; PAGE]));
        self.fill(start as u128, &vec![0; size]);
        start as u128
    }

    pub fn fill(&mut self, address: u128, bytes: &[u8]) {
        self.put(address, bytes.iter().map(|&byte| Byte::Constant(byte)));
    }

    pub fn put(&mut self, address: u128, bytes: impl IntoIterator<Item = Byte>) {
        for (at, byte) in (address as usize..).zip(bytes) {
            Arc::make_mut(&mut self.pages[at / PAGE])[at % PAGE] = byte;
        }
    }

    pub fn bytes(&self, address: u128, count: usize) -> impl DoubleEndedIterator<Item = Byte> + Clone {
        (address as usize..address as usize + count)
            .map(|at| self.pages.get(at / PAGE).map_or(Byte::Outside, |page| page[at % PAGE]))
    }

    pub fn store(&mut self, address: u128, term: Term) {
        let byte = |n: u32| match term {
            Term::Constant(_, bits) => Byte::Constant((bits >> (8 * n)) as u8),
            Term::Node(width, number) => Byte::Part(number as u32, width as u8, n as u8),
        };
        self.put(address, (0..term.width().div_ceil(8)).map(byte));
    }

    /// `None` outside all objects.
    pub fn load(&self, terms: &mut Terms, address: u128, width: u32) -> Option<Term> {
        let (bytes, wide) = (self.bytes(address, width.div_ceil(8) as usize), width.next_multiple_of(8));
        let constant =
            |bits: u128, byte| if let Byte::Constant(byte) = byte { Some(bits << 8 | u128::from(byte)) } else { None };
        let whole = match (bytes.clone().rev().try_fold(0, constant), bytes.clone().next()?) {
            (Some(bits), _) => Term::Constant(wide, bits),
            (_, Byte::Part(node, own, 0))
                if (0..).zip(bytes.clone()).all(|(n, byte)| byte == Byte::Part(node, own, n)) =>
            {
                Term::Node(own.into(), node as usize)
            }
            _ => bytes.rev().try_fold(Term::Constant(wide, 0), |sum, byte| {
                let byte = match byte {
                    Byte::Outside => return None,
                    Byte::Constant(bits) => Term::Constant(8, bits.into()),
                    Byte::Part(node, own, n) => {
                        let shifted = terms.with(Right, Term::Node(own.into(), node as usize), 8 * n);
                        terms.resize(shifted, 8)
                    }
                };
                let (upper, byte) = (terms.with(Left, sum, 8u8), terms.resize(byte, wide));
                Some(terms.binary(Or, upper, byte))
            })?,
        };
        Some(terms.resize(whole, width))
    }
}
