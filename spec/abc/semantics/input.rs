//! ABC-A2.1 and ABC-A2.5: reading characters and numbers. Also which routine of input or output does what.

use super::operations::Operand;
use super::{Break, Machine, undefined};
use crate::spec::abc::alarm;
use crate::spec::abc::catalogue::{Device, Entry};
use crate::spec::abc::syntax::{Call, Place};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::in_out::Copied;
use crate::spec::ibm704::instructions::Operation::{Bst, Mse, Rds};
use crate::spec::ibm704::media::Card;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use crate::spec::sap::decimal::Decimal;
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

/// `None` if it is no number, or is out of range.
pub fn number(item: &str) -> Option<Word> {
    let unsigned = |part: &str| part.strip_prefix(['+', '-']).unwrap_or(part).to_owned();
    let is_digits = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit());
    let mut parts = item.split(['E', 'B']);
    let mantissa = parts.next()?;
    let fits = item != mantissa
        || mantissa.contains('.')
        || unsigned(mantissa).parse().is_ok_and(|size: u64| size < MAGNITUDE);
    let is_well_formed = is_digits(&unsigned(mantissa).replacen('.', "", 1))
        && item.matches('E').count() < 2
        && item.matches('B').count() < 2;
    let mut decimal = (fits && is_well_formed).then(|| Decimal::of(mantissa))?;
    for (letter, part) in item.matches(['E', 'B']).zip(parts) {
        (is_digits(&unsigned(part)) && unsigned(part).trim_start_matches('0').len() < 3).then_some(())?;
        if letter == "E" { decimal.exponent(part) } else { decimal.scale(part) }
    }
    decimal.word()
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

    /// Selects a unit, and reads up to so many words of a record. `None` is an end of file.
    pub(super) fn record(&mut self, address: u64, most: usize) -> Result<Option<Vec<Word>>, Break> {
        self.count(1)?;
        self.devices.control(Rds, address)?;
        let mut words = Vec::new();
        while words.len() < most {
            match self.devices.copy(Word(0))? {
                Copied::Read(word) => words.push(word),
                Copied::EndOfFile => return Ok(None),
                _ => break,
            }
        }
        Ok(Some(words))
    }

    /// Says whether the tape check is off, and turns it off.
    pub(super) fn tape_is_good(&mut self) -> Result<bool, Break> {
        Ok(self.devices.sense(Mse, 0o12)?)
    }

    /// ABC-A2.1.3: the codes of a card, or of a record.
    fn read_line(&mut self, (device, number): Unit, check_stop: u64) -> Result<Vec<u8>, Break> {
        let mut has_failed = false;
        loop {
            let is_tape = device == Device::Tape;
            if is_tape {
                self.tape_is_good()?;
            }
            let Some(words) = (if is_tape { self.record(0o200 + number, 20)? } else { self.record(0o321, 24)? }) else {
                self.halt(alarm::stop(alarm::END_OF_FILE))?;
                continue;
            };
            if !is_tape {
                return Card::of_rows(&words).0[..72]
                    .iter()
                    .map(|&column| bcd::punched(column).map_or_else(|| self.stop(alarm::DATA), Ok))
                    .collect();
            }
            if !self.tape_is_good()? {
                if !std::mem::replace(&mut has_failed, true) {
                    self.devices.control(Bst, 0o200 + number)?;
                    continue;
                }
                self.halt(alarm::stop(check_stop))?;
            }
            let width = if words.len() > 14 { 120 } else { 72 };
            return Ok(words
                .into_iter()
                .flat_map(bcd::codes)
                .chain(std::iter::repeat(bcd::BLANK))
                .take(width)
                .collect());
        }
    }
}
