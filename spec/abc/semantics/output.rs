//! ABC-A2.2 and ABC-A2.3: formats.

use super::input::Unit;
use super::operations::Operand;
use super::{Break, Machine};
use crate::spec::abc::alarm;
use crate::spec::abc::catalogue::Device;
use crate::spec::abc::syntax::{Call, Expression};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::Word;
use crate::spec::share::lines::{self, PRINTER, PUNCH, TAPES};
use crate::spec::share::printing::{Field, characters};

/// A format that is being followed. Positions count characters from the start of core.
struct Scan {
    unit: Unit,
    position: u64,
    line: Vec<u8>,
    has_written: bool,
    field: Field,
    /// The numbers that the field has still to take.
    repeats: i64,
    /// Where the open inner bracket starts, and how often it is still to be done.
    group: Option<(u64, i64)>,
    /// Where the format begins again, and whether a number has been put since it last did.
    again: u64,
    has_number: bool,
}

impl Machine<'_> {
    pub(super) fn output(&mut self, call: &Call, items: &[Expression]) -> Result<(), Break> {
        let given = self.operands(call)?;
        let mut scan = self.open(&given)?;
        for item in items {
            self.known.index &= 3;
            self.printing = true;
            let value = self.evaluate(item);
            self.printing = false;
            self.put(&mut scan, value?.word())?;
        }
        self.known.index &= 3;
        self.leave(None);
        self.close(scan)
    }

    pub(super) fn out(&mut self, given: &[Operand]) -> Result<(), Break> {
        let mut scan = self.open(given)?;
        for address in self.elements(self.counted(self.value(given[3])?), given[4])? {
            self.put(&mut scan, self.load(address)?)?;
        }
        self.close(scan)
    }

    fn open(&mut self, given: &[Operand]) -> Result<Scan, Break> {
        let (line, has_written, field, repeats, group, again, has_number) = Default::default();
        let mut scan = Scan {
            unit: self.unit(given)?,
            position: 6 * (self.address(given[2])? + 1),
            line,
            has_written,
            field,
            repeats,
            group,
            again,
            has_number,
        };
        if self.token(&mut scan)?.1 == '(' {
            Ok(Scan { again: scan.position, ..scan })
        } else {
            self.stop(alarm::FORMAT)
        }
    }

    fn put(&mut self, scan: &mut Scan, word: Word) -> Result<(), Break> {
        while !self.advance(scan)? {
            if !std::mem::take(&mut scan.has_number) {
                return self.stop(alarm::FORMAT);
            }
            self.write_line(scan)?;
            scan.position = scan.again;
        }
        (scan.repeats, scan.has_number) = (scan.repeats - 1, true);
        characters(word, scan.field).chars().filter_map(bcd::code).try_for_each(|code| self.append(scan, code))
    }

    fn close(&mut self, mut scan: Scan) -> Result<(), Break> {
        let is_idle = self.advance(&mut scan)? && scan.has_written && scan.line.iter().all(|&code| code == bcd::BLANK);
        if is_idle { Ok(()) } else { self.write_line(&mut scan) }
    }

    fn character(&mut self, scan: &mut Scan) -> Result<u8, Break> {
        self.count(1)?;
        let word = self.load(self.wrapped(scan.position as i64 / 6))?;
        scan.position += 1;
        Ok(bcd::codes(word)[((scan.position - 1) % 6) as usize])
    }

    /// A number, which may be missing, and the character after it. Blanks are passed over.
    fn token(&mut self, scan: &mut Scan) -> Result<(i64, char), Break> {
        let (mut number, mut sign) = (0, 1);
        loop {
            match bcd::character(self.character(scan)?).unwrap_or('#') {
                ' ' => {}
                '-' => sign = -1,
                '0'..='9' if number > 99 => return self.stop(alarm::FORMAT),
                digit @ '0'..='9' => number = 10 * number + i64::from(digit as u8 - b'0'),
                'P' => return Ok((sign * number, 'P')),
                other => return Ok((number, other)),
            }
        }
    }

    /// ABC-A2.3.2: follows the format to a field for a number, or else to its end.
    fn advance(&mut self, scan: &mut Scan) -> Result<bool, Break> {
        while scan.repeats == 0 {
            let start = scan.position;
            match (self.token(scan)?, scan.group) {
                ((_, ','), _) => {}
                ((_, '/'), _) => self.write_line(scan)?,
                ((count, '('), None) => (scan.group, scan.again) = (Some((scan.position, count)), start),
                ((_, ')'), Some((position, count @ 2..))) => {
                    (scan.position, scan.group) = (position, Some((position, count - 1)))
                }
                ((_, ')'), Some(_)) => scan.group = None,
                ((_, ')'), None) => return Ok(false),
                ((count, 'X'), _) => (0..count).try_for_each(|_| self.append(scan, bcd::BLANK))?,
                ((count, 'H'), _) => {
                    (0..count).try_for_each(|_| self.character(scan).and_then(|code| self.append(scan, code)))?
                }
                ((scale, 'P'), _) => scan.field.scale = scale,
                ((count, letter @ ('I' | 'F' | 'E')), _) => {
                    let (width, after) = self.token(scan)?;
                    if width == 0 || letter != 'I' && after != '.' {
                        return self.stop(alarm::FORMAT);
                    }
                    let decimals = if letter == 'I' { 0 } else { self.token(scan)?.0.abs() };
                    scan.position -= 1;
                    (scan.field, scan.repeats) =
                        (Field { letter, width: width.unsigned_abs() as usize, decimals, ..scan.field }, count.max(1));
                }
                _ => return self.stop(alarm::FORMAT),
            }
        }
        Ok(true)
    }

    fn append(&self, scan: &mut Scan, code: u8) -> Result<(), Break> {
        scan.line.push(code);
        if scan.line.len() > if scan.unit.0 == Device::Cards { 72 } else { 120 } {
            self.stop(alarm::FORMAT)
        } else {
            Ok(())
        }
    }

    fn write_line(&mut self, scan: &mut Scan) -> Result<(), Break> {
        let address = match scan.unit {
            (Device::Tape, number) => TAPES + number,
            (Device::Cards, _) => PUNCH,
            _ => PRINTER,
        };
        scan.has_written = true;
        self.count(1)?;
        Ok(lines::write_line(self.devices, address, &std::mem::take(&mut scan.line))?)
    }

    pub(super) fn write(&mut self, address: u64, words: &[Word]) -> Result<(), Break> {
        self.count(1)?;
        Ok(lines::write_record(self.devices, address, words)?)
    }
}
