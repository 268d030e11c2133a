//! ABC-A2.1 and ABC-A2.5: reading characters and numbers. Also which routine of input or output does what.

use super::operations::Operand;
use super::{Break, Machine, undefined};
use crate::spec::abc::alarm;
use crate::spec::abc::catalogue::{Device, Entry};
use crate::spec::abc::syntax::{Call, Place};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::media::Card;
use crate::spec::ibm704::word::Word;
use crate::spec::share::lines::{self, READER};
use crate::spec::share::reading::number;
use std::collections::VecDeque;

/// A device and its number.
pub(super) type Unit = (Device, u64);

const CARDS: Unit = (Device::Cards, 0);

/// ABC-A2.1.2: a line's numbers as they are punched. An empty one is zero.
fn items(line: &[u8]) -> VecDeque<String> {
    let text: String = line.iter().map(|&code| bcd::character(code).unwrap_or('#')).collect();
    let between_commas = |part: &str| {
        if part.trim().is_empty() { vec![String::new()] } else { part.split_whitespace().map(String::from).collect() }
    };
    text.split(',').flat_map(between_commas).collect()
}

impl Machine<'_> {
    /// From the first two arguments.
    pub(super) fn unit(&self, given: &[Operand]) -> Result<Unit, Break> {
        let device = [Device::Cards, Device::Print, Device::Tape, Device::Drum][self.value(given[0])?.0 as usize];
        match (device, self.value(given[1])?.magnitude()) {
            _ if self.printing => {
                undefined("nested", "ABC-R8", "input or output is begun while OUTPUT works out an item")
            }
            unit @ ((Device::Cards | Device::Print, _) | (Device::Tape, 1..=10) | (Device::Drum, 1..=8)) => Ok(unit),
            _ => self.stop(alarm::UNIT),
        }
    }

    pub(super) fn in_out(&mut self, entry: &Entry, given: &[Operand]) -> Result<(), Break> {
        match entry.name {
            "PUNCH" => self.punch(given),
            "INP1" | "RTX" => {
                // ABC-A5.3
                let (unit, word) = (self.unit(&[Operand::Value(Word(0)); 2])?, self.value(given[0])?);
                let places: Vec<_> = (0..self.counted(Word(word.decrement())))
                    .map(|n| self.wrapped((word.address() + n) as i64))
                    .collect();
                if entry.name == "INP1" {
                    return self.read_numbers(unit, &places, |_, &address| Ok(address));
                }
                let line = self.read_line(CARDS, 0)?;
                places
                    .into_iter()
                    .zip(line.chunks(6))
                    .try_for_each(|(address, six)| self.store(address, bcd::word(six.to_vec())))
            }
            "IN" => {
                let (unit, places) = (self.unit(given)?, self.elements(self.counted(self.value(given[2])?), given[3])?);
                self.read_numbers(unit, &places, |_, &address| Ok(address))
            }
            "FORM" => self.form(self.unit(given)?, self.address(given[2])?),
            "OUT" => self.out(given),
            name => self.binary(name, given),
        }
    }

    pub(super) fn input(&mut self, call: &Call, places: &[Place]) -> Result<(), Break> {
        let given = self.operands(call)?;
        self.known.index &= 3;
        self.read_numbers(self.unit(&given)?, places, Self::locate)?;
        self.leave(None);
        Ok(())
    }

    /// ABC-A2.1.1: each place is found when its number has been read.
    fn read_numbers<T>(
        &mut self,
        unit: Unit,
        places: &[T],
        locate: impl Fn(&Self, &T) -> Result<u64, Break>,
    ) -> Result<(), Break> {
        let mut waiting = VecDeque::new();
        for place in places {
            if waiting.is_empty() {
                waiting = items(&self.read_line(unit, alarm::INPUT_CHECK)?);
            }
            let item = waiting.pop_front().filter(|item| !item.is_empty());
            let word = item.map_or(Some(Word(0)), |item| number(&item)).map_or_else(|| self.stop(alarm::DATA), Ok)?;
            self.store(locate(self, place)?, word)?;
        }
        Ok(())
    }

    /// ABC-A2.5
    fn form(&mut self, unit: Unit, mut address: u64) -> Result<(), Break> {
        loop {
            let line = self.read_line(unit, alarm::FORM_CHECK)?;
            for six in line[12..72].chunks(6).take(line[11].into()) {
                address = self.wrapped(address as i64 + 1);
                self.store(address, bcd::word(six.to_vec()))?;
            }
            if line[..6] == [bcd::BLANK; 6] {
                return Ok(());
            }
        }
    }

    pub(super) fn record(&mut self, address: u64, most: usize) -> Result<Option<Vec<Word>>, Break> {
        self.count(1)?;
        Ok(lines::read_record(self.devices, address, most)?)
    }

    /// ABC-A2.1.3: the codes of a card, or of a record.
    fn read_line(&mut self, (device, number): Unit, check_stop: u64) -> Result<Vec<u8>, Break> {
        loop {
            self.count(1)?;
            if device != Device::Tape {
                if let Some(rows) = lines::read_record(self.devices, READER, 24)? {
                    let code = |&column| bcd::punched(column).map_or_else(|| self.stop(alarm::DATA), Ok);
                    return Card::of_rows(&rows).0[..72].iter().map(code).collect();
                }
            } else if let Some(mut line) = lines::read_tape(self.devices, number)? {
                if !line.is_good {
                    self.halt(alarm::stop(check_stop))?;
                }
                line.codes.truncate(if line.words > 14 { 120 } else { 72 });
                return Ok(line.codes);
            }
            self.halt(alarm::stop(alarm::END_OF_FILE))?;
        }
    }
}
