//! NEL-R14 and NEL-R16 to NEL-R18: IOH.

use super::{Going, Machine, device};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use crate::spec::neliac::alarm;
use crate::spec::neliac::format::{Field, Format, Item};
use crate::spec::neliac::syntax::{Expression, INPUT_TAPE, Program, Target, Unit};
use crate::spec::share::lines::{self, TAPES};
use crate::spec::share::{printing, reading};

fn format(program: &Program, unit: Unit) -> Going<&Format> {
    program.formats.get(&unit.format).ok_or_else(|| alarm::stop(alarm::FORMAT))
}

/// NEL-R17
fn codes(word: Word, Field { letter, width, decimals }: Field) -> Vec<u8> {
    let text = match letter {
        'C' => return bcd::codes(word)[..width].into(),
        'K' => format!("{:>width$}", &word.to_string()[12usize.saturating_sub(width)..]),
        _ => printing::characters(
            word,
            printing::Field {
                letter: if letter == 'N' { 'I' } else { letter },
                width,
                decimals: decimals as i64,
                scale: 0,
            },
        ),
    };
    text.chars().filter_map(bcd::code).collect()
}

/// NEL-R18. `None` if the columns hold no such number.
fn word(columns: &[u8], Field { letter, decimals, .. }: Field) -> Option<Word> {
    let text: String =
        columns.iter().filter(|&&code| code != bcd::BLANK).map(|&code| bcd::character(code).unwrap_or('#')).collect();
    match letter {
        'C' => Some(bcd::word(columns.iter().copied().chain([bcd::BLANK; 6]).take(6))),
        _ if text.is_empty() => Some(Word(0)),
        'K' => text
            .chars()
            .try_fold(0, |bits, digit| Some((8 * bits + u64::from(digit.to_digit(8)?)) % (2 * MAGNITUDE)))
            .map(Word),
        _ if text.contains('B') || letter == 'N' && text.contains(['.', 'E']) => None,
        _ if letter == 'N' || text.contains('.') => reading::number(&text),
        _ => {
            let (mantissa, exponent) = text.split_at(text.find('E').unwrap_or(text.len()));
            let (sign, digits) = mantissa.split_at(usize::from(mantissa.starts_with(['+', '-'])));
            let padded = Some(format!("{digits:0>decimals$}")).filter(|_| !digits.is_empty())?;
            let (whole, fraction) = padded.split_at(padded.len() - decimals);
            reading::number(&format!("{sign}{whole}.{fraction}{exponent}"))
        }
    }
}

impl Machine<'_> {
    pub(super) fn print(&mut self, unit: Unit, list: &[Expression]) -> Going<()> {
        let mut items = format(self.program, unit)?.items(list.len());
        let (mut line, mut is_first) = (Vec::new(), true);
        // Each value is worked out before the format is followed to its field.
        for value in list.iter().map(Some).chain([None]) {
            let word = value.map(|value| self.word(value)).transpose()?;
            for item in &mut items {
                self.count(1)?;
                match item {
                    Item::Text(text) => line.extend(text),
                    Item::NewLine => {
                        self.write_line(unit.tape, &std::mem::take(&mut line))?;
                        is_first = false;
                    }
                    Item::Field(field) => {
                        line.extend(codes(word.unwrap_or_default(), *field));
                        break;
                    }
                }
            }
        }
        if is_first || !line.is_empty() { self.write_line(unit.tape, &line) } else { Ok(()) }
    }

    fn write_line(&mut self, tape: u64, line: &[u8]) -> Going<()> {
        device(if tape == 0 {
            lines::print_controlled(self.devices, line)
        } else {
            lines::write_line(self.devices, TAPES + tape, line)
        })
    }

    pub(super) fn read(&mut self, unit: Unit, list: &[Target]) -> Going<()> {
        let (items, mut targets) = (format(self.program, unit)?.items(list.len()), list.iter());
        let mut line = self.read_line(unit.tape)?;
        for item in items {
            self.count(1)?;
            match item {
                Item::Text(text) => _ = line.drain(..text.len()),
                Item::NewLine => line = self.read_line(unit.tape)?,
                Item::Field(field) => {
                    let word =
                        word(line.drain(..field.width).as_slice(), *field).ok_or_else(|| alarm::stop(alarm::DATA))?;
                    targets.next().map_or(Ok(()), |target| self.receive(target, word))?;
                }
            }
        }
        Ok(())
    }

    fn read_line(&mut self, tape: u64) -> Going<Vec<u8>> {
        loop {
            self.count(1)?;
            match device(lines::read_tape(self.devices, if tape == 0 { INPUT_TAPE } else { tape }))? {
                Some(line) if line.is_good => return Ok(line.codes),
                Some(line) => return self.halt(alarm::stop(alarm::TAPE_CHECK)).map(|()| line.codes),
                None => self.halt(alarm::stop(alarm::END_OF_FILE))?,
            }
        }
    }
}
