//! SAP-6.1 to SAP-6.4: binary cards.

use super::symbols::Relocation;
use crate::spec::ibm704::word::Word;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Absolute,
    Relocatable,
    Full,
}

/// A card's words, from 9 left. The rest of it is blank.
pub type Rows = Vec<Word>;

/// Bit 1 of 9 left.
const RELOCATABLE: u64 = 1 << 34;

#[derive(Default)]
pub struct Punch {
    pub mode: Mode,
    pub cards: Vec<Rows>,
    /// Each word with its load address, in order.
    pub loaded: Vec<(u64, Word)>,
    /// The words that are not yet punched, where they load, and their relocation bits.
    block: Vec<Word>,
    origin: u64,
    bits: Vec<bool>,
}

fn checked(first: Word, rest: &[Word]) -> Rows {
    [&[first, rest.iter().fold(first, |sum, &word| sum.carried_sum(word))], rest].concat()
}

/// Whether a card has a count and the right sum, as absolute and relocatable cards do.
pub fn is_checked(rows: &[Word]) -> bool {
    (1..=22).contains(&((rows[0].0 & !RELOCATABLE) >> 18)) && checked(rows[0], &rows[2..]) == rows
}

/// SAP-6.1
pub fn absolute(origin: u64, words: &[Word]) -> Vec<Rows> {
    let card =
        |(n, words): (u64, &[Word])| checked(Word((words.len() as u64) << 18 | ((origin + 22 * n) % (1 << 15))), words);
    (0..).zip(words.chunks(22)).map(card).collect()
}

impl Punch {
    /// `next` is the location after this word. The relocations are of its decrement and address.
    pub fn store(&mut self, word: Word, relocations: [Relocation; 2], next: u64) {
        self.loaded.push(((self.origin + self.block.len() as u64) % (1 << 15), word));
        self.block.push(word);
        for relocation in relocations {
            self.bits.extend((relocation != Relocation::Absolute).then_some(true));
            self.bits.push(relocation == Relocation::Complemented);
        }
        let is_full = match self.mode {
            Mode::Absolute => self.block.len() == 110,
            Mode::Full => self.block.len() == 96,
            Mode::Relocatable => self.block.len() == 20 || self.bits.len() > 68,
        };
        if is_full {
            // After LOC, the load address is not the location.
            let following = (self.origin + self.block.len() as u64) % (1 << 15);
            self.flush(if self.mode == Mode::Relocatable { following } else { next });
        }
    }

    /// Punches what is waiting. The next card loads at `origin`.
    pub fn flush(&mut self, origin: u64) {
        let (block, bits) = (std::mem::take(&mut self.block), std::mem::take(&mut self.bits));
        match self.mode {
            Mode::Absolute => self.cards.extend(absolute(self.origin, &block)),
            // SAP-6.3
            Mode::Full => self.cards.extend(block.chunks(24).map(<[Word]>::to_vec)),
            Mode::Relocatable if block.is_empty() => {}
            // SAP-6.2
            Mode::Relocatable => {
                let row = |first: usize| {
                    Word((first..first + 36).fold(0, |row, n| 2 * row + u64::from(bits.get(n) == Some(&true))))
                };
                let first = Word(RELOCATABLE | (block.len() as u64) << 18 | self.origin);
                self.cards.push(checked(first, &[&[row(0), row(36)], &block[..]].concat()));
            }
        }
        self.origin = origin;
    }

    /// SAP-6.4
    pub fn transfer(&mut self, to: u64, next: u64) {
        self.flush(next);
        self.cards.push(vec![Word(to | if self.mode == Mode::Relocatable { RELOCATABLE } else { 0 })]);
    }
}
