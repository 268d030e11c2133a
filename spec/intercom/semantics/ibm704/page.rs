//! INT-3.1.3.5 and INT-3.2: what is printed. A line's first character is for the carriage.

use super::{Going, Run};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::Word;
use crate::spec::intercom::alarm::End;
use crate::spec::intercom::command::Command;
use crate::spec::share::lines;
use crate::spec::share::printing::{Field, characters};

const COLUMNS: usize = 6;
/// 10¹⁰, as a floating word.
const TOO_LARGE: u64 = 0o242_452013710;

pub(super) fn number(word: Word, letter: char, width: usize, decimals: i64) -> String {
    characters(word, Field { letter, width, decimals, scale: 0 })
}

pub(super) fn two_digits(code: u64) -> String {
    number(Word(code), 'I', 2, 0)
}

pub(super) fn spelt(Command { register, code, address }: Command) -> String {
    format!("{register:2} {} {address:5}", two_digits(code))
}

impl Run<'_> {
    pub(super) fn print(&mut self, texts: &[impl AsRef<str>]) -> Going {
        for text in texts {
            lines::print_controlled(self.devices, &text.as_ref().chars().filter_map(bcd::code).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn return_carriage(&mut self) -> Going {
        let line = std::mem::take(&mut self.it.columns).concat();
        self.print(&[line])
    }

    pub(super) fn finish_line(&mut self) -> Going {
        if self.it.columns.is_empty() { Ok(()) } else { self.return_carriage() }
    }

    pub(super) fn announce(&mut self, texts: &[&str]) -> Going {
        self.finish_line()?;
        self.print(texts)
    }

    pub(super) fn refuse(&mut self, end: End, why: &str) -> Going {
        self.announce(&["", &format!("  {why}. TRANSFERRED TO ENDJOB.")])?;
        Err(end.into())
    }

    /// INT-R7
    fn column(&mut self, text: &str) -> Going {
        if self.it.columns.len() == COLUMNS {
            self.return_carriage()?;
        }
        self.it.columns.push(format!("{text:>20}"));
        Ok(())
    }

    pub(super) fn write(&mut self, command: Command, address: u64) -> Going {
        let text = match command.code {
            30 => {
                (0..address % 100).try_for_each(|_| self.return_carriage())?;
                return (0..address / 100).try_for_each(|_| self.column(""));
            }
            31 => address.to_string(),
            6 => format!("COMMAND LOC={:5}", self.it.location as i64 - 1),
            code => match *self.operand(command)? {
                word if code == 37 => format!("OCT= {word}"),
                word if code == 35 => format!(
                    "COMM={:2} {} {:3}{:3}",
                    word.field(25, 28),
                    two_digits(word.field(29, 35)),
                    word.field(9, 17),
                    word.field(18, 24)
                ),
                word if matches!(code, 33 | 38) && word.magnitude() < TOO_LARGE => {
                    number(word, 'F', 20, self.it.decimals)
                }
                word => number(word, 'E', 20, 7),
            },
        };
        self.column(&text)?;
        if matches!(command.code, 34 | 38) { self.return_carriage() } else { Ok(()) }
    }

    /// INT-3.2
    pub(super) fn obey_listed(&mut self, command: Command, [pattern, mask]: [[u64; 8]; 2]) -> Going {
        if std::mem::take(&mut self.it.needs_heading) {
            self.print(&[
                " BEGIN SELECTIVE PRINT",
                "",
                "   LOCATION       COMMAND          ACCUMULATOR",
                "                 K OP  ADDR",
            ])?;
        }
        let (listed, before) = (Command { address: self.effective(command), ..command }, self.it.accumulator);
        let digits = [listed.register, listed.code / 10, listed.code % 10]
            .into_iter()
            .chain((0..5).rev().map(|place| listed.address / 10u64.pow(place) % 10));
        if mask != [0; 8] && !digits.zip(mask).map(|(digit, mask)| digit & mask).eq(pattern) {
            return self.obey(command);
        }

        let line = format!("    {:5}       {}", self.it.location, spelt(listed));
        if matches!(command.code, 10..30 | 76 | 77) {
            self.print(&[line])?;
            return self.obey(command);
        }
        self.obey(command)?;
        let after = self.it.accumulator;
        let is_same = after == before || after.magnitude() + before.magnitude() == 0;
        self.print(&[if is_same { line } else { format!("{line}     {}", number(after, 'E', 15, 7)) }])
    }
}
