//! INT-G.7: the channels, and the addresses that reach them.

use super::{ACCUMULATOR, CHANNELS, Computer, Going, Run};
use crate::spec::g15::word::Word;
use crate::spec::intercom::command::{CHANNEL_BASE, Command, WORD_BASE};

const ADDRESSES: u64 = 3200;

#[derive(Clone)]
pub(super) enum Channel {
    Words(Box<[Word; 100]>),
    /// By its number.
    Subroutine(u32),
}

impl Computer {
    pub(super) fn fill_memory(&mut self, word: Word) {
        self.channels = CHANNELS.map(|_| Channel::Words(Box::new([word; 100]))).collect();
    }

    pub(super) fn channel(&mut self, address: u64) -> Option<&mut Channel> {
        self.channels.get_mut((address as usize / 100).checked_sub(CHANNELS.start)?)
    }

    /// `None` if the word is Intercom's own, or a subroutine's.
    pub fn word(&mut self, address: u64) -> Option<&mut Word> {
        if let Channel::Words(words) = self.channel(address)? { Some(&mut words[address as usize % 100]) } else { None }
    }
}

impl Run<'_, '_> {
    pub(super) fn fetch(&mut self, address: u64) -> Going<Word> {
        if address == ACCUMULATOR {
            return self.known(
                self.it.accumulator,
                "accumulator",
                "the accumulator is used after an error has spoilt it",
            );
        }
        let word = self.it.word(address).copied();
        self.known(
            word,
            "address",
            &format!("{address} is outside the memory, which is 900 to 1899 without the subroutines' channels"),
        )
    }

    pub(super) fn store(&mut self, address: u64, word: Word) -> Going {
        match self.it.word(address) {
            Some(place) => *place = word,
            None if address == ACCUMULATOR => self.it.accumulator = Some(word),
            None => _ = self.fetch(address)?,
        }
        Ok(())
    }

    pub(super) fn address(&self, sum: u64) -> Going<u64> {
        self.known(Some(sum).filter(|&sum| sum < ADDRESSES), "address", "an address or a base is above 3199")
    }

    /// INT-3.1.3.4
    pub(super) fn effective(&self, command: Command) -> Going<u64> {
        let parts =
            self.known(self.it.registers.get(command.register as usize), "code", "there is no index register above u")?;
        self.address(command.address + if command.is_indexed() { parts[WORD_BASE] + parts[CHANNEL_BASE] } else { 0 })
    }
}
