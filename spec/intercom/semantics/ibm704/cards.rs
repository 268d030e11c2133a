//! The commands that read or punch cards.

use super::page::{number, spelt};
use super::{Going, Run, arithmetic, negated};
use crate::spec::ibm704::word::Word;
use crate::spec::intercom::alarm::End;
use crate::spec::intercom::cards::Card;
use crate::spec::intercom::command::{Command, MEMORY};
use crate::spec::sap::punch;
use crate::spec::share::lines::{self, PUNCH, READER};

/// INT-B.1: the address on a binary card of Intercom's word 0. The others are below it.
const ORIGIN: u64 = 0o65000;
pub(super) const TEN: Word = Word(0o204_500000000);
/// A whole number under this characteristic is that number, but is not normal.
const UNITS: u64 = 0o233_000000000;

pub(super) fn floated(integer: u64) -> Word {
    arithmetic(43, Word(UNITS), Word(UNITS + integer)).unwrap_or_default()
}

/// INT-R5
fn datum(card: &Card) -> Word {
    let (exponent, digits) = card.datum();
    let scale = |word, _| arithmetic(if exponent > 55 { 44 } else { 48 }, word, TEN).unwrap_or_default();
    let size = (0..exponent.abs_diff(55)).fold(floated(digits), scale);
    if card.is_negative() { negated(size) } else { size }
}

impl Run<'_> {
    pub(super) fn card(&mut self) -> Going<Card> {
        self.count()?;
        let card = self.deck.get(self.cards_read).ok_or(End::NoCards)?;
        self.cards_read += 1;
        Ok(card.clone())
    }

    pub(super) fn execute(&mut self, card: &Card) -> Going {
        self.print(&[format!(" EXECUTE  {}     {}", spelt(card.command()), card.comment())])?;
        self.obey(Command::of(card.command().word()))
    }

    /// INT-3.1.3.1. Says whether the card was stored, and not obeyed.
    pub(super) fn load(&mut self, code: u64, address: u64) -> Going<bool> {
        let card = self.card()?;
        if card.is_marked() {
            return self.execute(&card).map(|()| false);
        }
        let (word, text) = match code {
            50 => (card.command().word(), format!(" {}   ", spelt(card.command()))),
            _ => (datum(&card), number(datum(&card), 'E', 15, 7)),
        };
        *self.cell(address)? = word;
        self.print(&[format!("  {address:5}  {text}  {}", card.comment())]).map(|()| true)
    }

    /// INT-3.2
    pub(super) fn read_selectors(&mut self) -> Going {
        let mut selector = || {
            let card = self.card()?;
            let (text, digits) = (String::from_iter(card.characters()), card.digits());
            self.print(&[format!(" SELECTOR  {} {} {}     {}", &text[..1], &text[1..3], &text[3..], card.comment())])?;
            Going::Ok(std::array::from_fn(|place| if &text[place..=place] == "Z" { 15 } else { digits[place] }))
        };
        (self.it.selectors, self.it.needs_heading) = (Some([selector()?, selector()?]), true);
        Ok(())
    }

    /// INT-B.1. Each card has the highest of its words first, and so at the lowest address.
    pub(super) fn punch(&mut self, end: u64) -> Going {
        let words =
            (end / 100 * 100..end).rev().map(|address| self.cell(address).copied()).collect::<Going<Vec<_>>>()?;
        for card in punch::absolute((ORIGIN + 1).saturating_sub(end), &words) {
            lines::write_record(self.devices, PUNCH, &card)?;
        }
        Ok(lines::write_record(self.devices, PUNCH, &[Word(0)])?)
    }

    pub(super) fn read_binary(&mut self) -> Going {
        loop {
            self.count()?;
            let Some(rows) = lines::read_record(self.devices, READER, 24)? else {
                return self.refuse(End::EndOfFile, "END OF FILE WHILE READING CARDS");
            };
            let (count, highest) = (rows[0].decrement(), ORIGIN.wrapping_sub(rows[0].address()));
            let words = rows[2..]
                .get(..count as usize)
                .filter(|words| words.iter().copied().fold(rows[0], Word::carried_sum) == rows[1]);
            match words.filter(|_| highest < MEMORY && highest + 1 >= count) {
                _ if count == 0 => return Ok(()),
                Some(words) => {
                    words.iter().enumerate().for_each(|(below, &word)| self.it.memory[highest as usize - below] = word)
                }
                None => return self.refuse(End::CheckSum, "ERROR WHILE READING CARDS"),
            }
        }
    }
}
