//! ABC-A3.25 and ABC-A3.22.3: binary input and output.

use super::operations::Operand;
use super::{Break, Machine};
use crate::spec::abc::alarm;
use crate::spec::abc::catalogue::Device;
use crate::spec::ibm704::in_out::Copied;
use crate::spec::ibm704::instructions::Operation::{Bst, Lda, Rds, Wrs};
use crate::spec::ibm704::word::Word;
use crate::spec::sap::punch;
use crate::spec::share::lines::tape_is_good;

impl Machine<'_> {
    pub(super) fn punch(&mut self, given: &[Operand]) -> Result<(), Break> {
        let count = self.counted(self.value(given[0])?);
        let words: Vec<_> = self.contents(&self.elements(count, given[1])?)?.into_iter().rev().collect();
        let origin = (self.address(given[2])? + 32768 - count) % 32768;
        punch::absolute(origin, &words).iter().try_for_each(|card| self.write(0o341, card))
    }

    /// The arguments are the unit, a drum location, a count, and then the items or the array.
    pub(super) fn binary(&mut self, name: &str, given: &[Operand]) -> Result<(), Break> {
        let (unit, location, count) =
            (self.unit(given)?, self.value(given[2])?.magnitude() % 2048, self.counted(self.value(given[3])?));
        let items = if name.ends_with('A') {
            self.elements(count, given[4])?.into_iter().map(|it| Operand::Place(false, it)).collect()
        } else {
            given[4..].to_vec()
        };
        let mut words = items.iter().map(|&item| self.value(item)).collect::<Result<Vec<_>, _>>()?;
        self.count(count)?;
        let is_reading = name.starts_with("READ");
        let ended = match unit {
            (Device::Drum, number) => self.drum(is_reading, number, location, &mut words),
            (Device::Tape, number) if is_reading => {
                self.read_tape(number, &mut words, if name == "READ" { alarm::READ } else { alarm::READA })
            }
            (Device::Tape, number) => self.write(0o220 + number, &words),
            _ => self.cards(is_reading, &mut words),
        };
        // READ changes its variables only when it has finished.
        if name == "READA" || name == "READ" && ended.is_ok() {
            items.into_iter().zip(words).try_for_each(|(item, word)| self.store(self.address(item)?, word))?;
        }
        ended
    }

    fn drum(&mut self, is_reading: bool, number: u64, location: u64, words: &mut [Word]) -> Result<(), Break> {
        self.devices.control(if is_reading { Rds } else { Wrs }, 0o300 + number)?;
        self.devices.control(Lda, location)?;
        for word in words {
            if let Copied::Read(read) = self.devices.copy(*word)? {
                *word = read;
            }
        }
        Ok(())
    }

    /// A card is passed even for no words.
    fn cards(&mut self, is_reading: bool, words: &mut [Word]) -> Result<(), Break> {
        for first in (0..words.len().max(1)).step_by(24) {
            let end = words.len().min(first + 24);
            if !is_reading {
                self.write(0o341, &words[first..end])?;
                continue;
            }
            let card = loop {
                match self.record(0o321, end - first)? {
                    Some(card) => break card,
                    None => self.halt(alarm::stop(alarm::END_OF_FILE))?,
                }
            };
            words[first..end].copy_from_slice(&card);
        }
        Ok(())
    }

    fn read_tape(&mut self, number: u64, words: &mut [Word], first_stop: u64) -> Result<(), Break> {
        let mut has_failed = false;
        loop {
            tape_is_good(self.devices)?;
            let Some(record) = self.record(0o220 + number, words.len())? else {
                self.halt(alarm::stop(first_stop + 2))?;
                continue;
            };
            words[..record.len()].copy_from_slice(&record);
            if record.len() < words.len() {
                return self.halt(alarm::stop(first_stop));
            }
            if tape_is_good(self.devices)? || words.is_empty() {
                return Ok(());
            }
            if std::mem::replace(&mut has_failed, true) {
                return self.halt(alarm::stop(first_stop + 1));
            }
            self.devices.control(Bst, 0o220 + number)?;
        }
    }
}
