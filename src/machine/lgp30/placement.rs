//! Chooses sectors for working cells and constants, so that orders need not wait a revolution (LGP-4.3).

use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::word::Address;
use std::collections::BTreeSet;

/// An order that refers to a word whose place is still open.
#[derive(Clone, Copy)]
pub struct Use {
    pub order: Order,
    pub at: Address,
    /// How often it is done, compared with the others.
    pub weight: u64,
}

/// The words that nothing occupies yet.
pub struct Pool {
    /// By their sectors.
    free: [BTreeSet<Address>; 64],
    optimum: bool,
}

impl Pool {
    pub fn new(free: impl Iterator<Item = Address>, optimum: bool) -> Pool {
        let mut pool = Pool { free: std::array::from_fn(|_| BTreeSet::new()), optimum };
        free.for_each(|address| pool.give(address));
        pool
    }

    fn give(&mut self, address: Address) {
        self.free[address.index() % 64].insert(address);
    }

    pub fn left(&self) -> usize {
        self.free.iter().map(BTreeSet::len).sum()
    }

    /// Takes the free word that suits the greatest weight of uses, and of those the lowest.
    pub fn take(&mut self, uses: &[Use]) -> Option<Address> {
        let mut gains = [0; 64];
        for (sector, gain) in gains.iter_mut().enumerate().filter(|_| self.optimum) {
            *gain = uses.iter().filter(|one| one.suits(Address::wrapping(sector as i64))).map(|one| one.weight).sum();
        }
        let lowest = self.free.iter().filter_map(|sector| sector.first().copied());
        let best = lowest.max_by_key(|&address| (gains[address.index() % 64], std::cmp::Reverse(address)))?;
        self.free[best.index() % 64].pop_first()
    }

    /// Gives each use of a constant its address. The constant is copied for as long as a copy helps
    /// and more than `reserve` words are left.
    pub fn take_copies(&mut self, uses: &[Use], reserve: usize) -> Option<Vec<Address>> {
        let mut copies = vec![self.take(uses)?];
        while self.optimum && self.left() > reserve {
            let waiting: Vec<Use> =
                uses.iter().copied().filter(|one| !copies.iter().any(|&copy| one.suits(copy))).collect();
            let copy = self.take(&waiting)?;
            if !waiting.iter().any(|one| one.suits(copy)) {
                self.give(copy);
                break;
            }
            copies.push(copy);
        }
        Some(uses.iter().map(|one| copies.iter().copied().find(|&copy| one.suits(copy)).unwrap_or(copies[0])).collect())
    }
}

impl Use {
    fn suits(&self, operand: Address) -> bool {
        self.order.is_optimum(self.at, operand)
    }
}
