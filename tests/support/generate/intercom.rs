//! Intercom 500: one kind of program, as cards, as symbolic cards, or as keys.
//!
//! Commands start at 900, and a subroutine follows them. Channel 10 has twenty numbers, and channel 11 is for results.

use super::Dice;
use arbitrary::Result;
use incunabula::Options;
use incunabula::spec::intercom::command::MNEMONICS;

#[derive(Clone, Copy)]
enum Line {
    /// K, the operation and the address.
    Command(u32, u32, u32),
    /// One with an execution mark.
    Obeyed(u32, u32, u32),
    Datum(bool, u32),
    /// After command 61: the operation code that is listed, if not all are.
    Selectors(Option<u32>),
    /// A whole part and a fraction, which only the G-15 takes.
    Fixed(u32, u32),
}
use Line::{Command, Datum, Fixed, Obeyed, Selectors};

struct Writer<'a> {
    dice: Dice<'a>,
    is_g15: bool,
    commands: Vec<Line>,
    /// What the program reads while it runs.
    read: Vec<Line>,
}

impl Writer<'_> {
    fn here(&self) -> u32 {
        900 + self.commands.len() as u32
    }

    fn put(&mut self, register: u32, code: u32, address: u32) {
        self.commands.push(Command(register, code, address));
    }

    fn one_of(&mut self, choices: &[u32]) -> Result<u32> {
        self.dice.bytes.choose(choices).copied()
    }

    fn datum(&mut self) -> Result<Line> {
        let exponent = if self.dice.risk(6)? { 13 + self.dice.below(76)? } else { 48 + self.dice.below(6)? };
        let digits = [10_000 * (1 + self.dice.below(9)?), 10_000 + self.dice.below(90_000)?, self.dice.below(10_000)?];
        let digits = digits[if self.dice.risk(20)? { 2 } else { self.dice.below(2)? as usize }];
        Ok(Datum(self.dice.once_in(3)?, if self.dice.risk(12)? { 0 } else { 100_000 * exponent + digits }))
    }

    /// Registers 1 and 2 are for loops, and 3 is left as it falls.
    fn operand(&mut self, code: u32, channel: u32) -> Result<()> {
        let (register, word) = (self.one_of(&[0, 0, 1, 2, 3])?, self.dice.below(10)?);
        match () {
            _ if self.dice.once_in(12)? => self.put(0, code, 2101),
            _ if !self.is_g15 && self.dice.risk(40)? => {
                let address = self.one_of(&[23_499, 23_500, 32_767, 899, 905, 0, 2150])?;
                self.put(register, code, address)
            }
            _ => self.put(register, code, 100 * channel + word),
        }
        Ok(())
    }

    fn block(&mut self, depth: u32, most: u32) -> Result<()> {
        for _ in 0..1 + self.dice.below(most)? {
            if self.commands.len() < 70 {
                self.statement(depth)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, depth: u32) -> Result<()> {
        match self.dice.below(20)? {
            0..=7 => {
                let (code, channel) = (self.one_of(&[42, 42, 40, 45, 43, 43, 41, 44, 44, 48, 47])?, 10);
                self.operand(code, channel)?
            }
            8 | 9 => {
                let channel = self.one_of(&[10, 11, 11])?;
                self.operand(49, channel)?
            }
            10..=12 => {
                let code = self.one_of(&[32, 33, 34, 37, 38])?;
                if self.dice.once_in(2)? { self.put(0, code, 2101) } else { self.operand(code, 10)? }
            }
            13 if depth < 2 => {
                let (register, code) = (depth + 1, self.one_of(&[76, 76, 77])?);
                let (first, scale) = if code == 76 { (70, 1) } else { (73, if self.is_g15 { 1 } else { 2 }) };
                let parts = [self.dice.below(2)?, 1 + self.dice.below(2)?, self.dice.below(3)?];
                (0..3).for_each(|part| self.put(register, first + part, scale * parts[part as usize]));
                let start = self.here();
                self.block(depth + 1, 4)?;
                self.put(register, code, start);
            }
            14 | 15 => {
                let (at, code) = (self.commands.len(), self.one_of(&[20, 22, 23, 29])?);
                self.put(0, 0, 0);
                self.block(depth, 2)?;
                self.commands[at] = Command(0, code, self.here());
            }
            16 => {
                let second = self.dice.below(2)?;
                self.put(0, 26 + 2 * second, 990 + 3 * second)
            }
            17 => self.indexes()?,
            18 => self.function()?,
            _ => self.rarity()?,
        }
        Ok(())
    }

    fn indexes(&mut self) -> Result<()> {
        let (part, small) = (self.dice.below(6)?, self.dice.below(5)?);
        match self.dice.below(3)? {
            0 => self.put(3, 70 + part, small),
            1 => self.commands.extend([Command(0, 9, small), Command(3, 79, part)]),
            _ => self.commands.extend([Command(1 + small % 3, 78, part), Command(0, 8, 1201), Command(3, 31, small)]),
        }
        Ok(())
    }

    /// Bendix's functions are not ours bit for bit (INT-R12), so keys leave them out.
    fn function(&mut self) -> Result<()> {
        let entries = [297, 214, 317, 308, 371, 422, 408, 472, 411, 412, 413, 542, 539, 526, 523, 624, 625, 709, 710];
        let entry = match self.dice.below(4)? {
            0 => 1300 + self.dice.below(8)?,
            1 if self.dice.wild => 1200,
            _ if self.is_g15 => 1304,
            _ => self.one_of(&entries)?,
        };
        if !self.is_g15 && !self.dice.wild {
            self.commands.extend([Command(0, 45, 1019), Command(0, 65, 1019)]);
        }
        self.put(0, 8, entry);
        Ok(())
    }

    fn rarity(&mut self) -> Result<()> {
        let (small, target) = (self.dice.below(3)?, self.here() + 2);
        match self.dice.below(12)? {
            0 => self.put(0, 30, 100 * small + target % 3),
            1 => self.put(0, 35, 900 + small),
            2 => self.put(small, if small == 0 { 6 } else { 63 }, 0),
            3 => self.put(3, 81, 1001 + 4 * small),
            4 => self.put(0, 39, 1001 + 11 * small),
            // It changes one of its commands, by a copy or from the reader.
            5 => self.commands.extend([
                Command(0, 42, 996),
                Command(0, 49, target),
                Command(0, 0, 0),
                Command(0, 42, 1000),
            ]),
            6 => {
                self.commands.extend([Command(0, 50, target - 1), Command(0, 0, 0)]);
                self.read.push(Command(0, 31, 77));
            }
            7 => {
                self.put(0, 52, 1000 + small);
                let datum = self.datum()?;
                self.read.push(datum);
            }
            8 if !self.is_g15 => self.operand(65 + small % 2, 11)?,
            9 if !self.is_g15 && self.dice.wild => {
                let (code, address) = (self.dice.below(100)?, 890 + self.dice.below(200)?);
                self.put(small, code, address)
            }
            _ => self.put(0, 0, small),
        }
        Ok(())
    }

    fn program(&mut self) -> Result<Vec<Line>> {
        let (mut lines, selection) = (vec![Obeyed(0, 52, 1000)], self.dice.below(12)?);
        for _ in 0..19 {
            lines.push(self.datum()?);
        }
        lines.push(Datum(false, 5_115_000));
        if self.is_g15 && self.dice.once_in(3)? {
            lines.extend([Obeyed(0, 51, 1017), Fixed(self.dice.below(100)?, self.dice.below(1000)?)]);
        }
        self.put(0, 42, 1000);
        while self.commands.len() < 70 && !self.dice.bytes.is_empty() {
            self.statement(0)?;
        }
        self.put(0, 67, 0);
        lines.extend([Obeyed(0, 50, 900)].into_iter().chain(self.commands.iter().copied()));
        lines.extend([Obeyed(0, 50, 990), Command(0, 43, 1001), Command(0, 28, 993), Command(0, 16, 0)]);
        lines.extend([Command(0, 44, 1019), Command(0, 49, 1150), Command(0, 18, 0), Command(0, 31, 55)]);
        if selection > 8 && self.read.is_empty() {
            let code = [None, Some(43), Some(49)][selection as usize % 3];
            lines.extend([Obeyed(0, 61, 0), Selectors(code)]);
        }
        lines.push(Obeyed(0, 69, 900));
        lines.append(&mut self.read);
        Ok(lines)
    }
}

fn lines(bytes: &[u8], is_g15: bool) -> Vec<Line> {
    Writer { dice: Dice::new(bytes), is_g15, commands: Vec::new(), read: Vec::new() }.program().unwrap_or_default()
}

/// From its eight digits, its sign and its mark.
fn card(digits: &str, is_negative: bool, is_marked: bool) -> String {
    let mut card = vec![' '; 80];
    [63, 65, 67, 68, 69, 71, 73, 75].into_iter().zip(digits.chars()).for_each(|(column, digit)| card[column] = digit);
    (card[77], card[79]) = (if is_negative { '-' } else { ' ' }, if is_marked { '-' } else { ' ' });
    String::from_iter(card).trim_end().to_owned() + "\n"
}

pub fn cards(bytes: &[u8]) -> (String, Options) {
    let preparation = [Command(0, 7, 0), Command(0, 1, 1300), Command(0, 12, 1200), Command(0, 0, 0)];
    let line = |line| match line {
        Command(k, code, address) | Obeyed(k, code, address) => {
            card(&format!("{k}{code:02}{address:05}"), false, matches!(line, Obeyed(..)))
        }
        Datum(is_negative, digits) => {
            card(&format!("{:03} {:04}", digits / 10_000, digits % 10_000), is_negative, false)
        }
        Selectors(None) => card("00000000", false, false).repeat(2),
        Selectors(Some(code)) => card(&format!("0{code}00000"), false, false) + &card("0ZZ00000", false, false),
        Fixed(..) => String::new(),
    };
    let all = preparation.into_iter().chain(lines(bytes, false)).chain([Obeyed(0, 80, 0)]);
    (all.map(line).collect(), Options::default())
}

pub fn keys(bytes: &[u8]) -> (String, Options) {
    let line = |line| match line {
        Command(k, code, address) => format!("{k}{code:02}{address:04}\n"),
        Obeyed(k, code, address) => format!("{k}{code:02}{address:04}//\n"),
        Datum(is_negative, digits) => format!("{}{digits:07}\n", if is_negative { "-" } else { "" }),
        Selectors(None) => "0\n".into(),
        Selectors(Some(code)) => format!("0{code}0000>0zz0000\n"),
        Fixed(whole, fraction) => format!("{whole}/{fraction}\n"),
    };
    let entries: String = lines(bytes, true).into_iter().map(line).collect();
    (format!("@p\n3\n1\n1212u0\n113u0\n0\n{entries}"), Options::default())
}

/// Every command from 900 on has a symbol, and so has each word of channel 10.
pub fn symbolic(bytes: &[u8]) -> (String, Options) {
    let (mut text, mut next) =
        (String::from("RESULT EQU 1100\n       LSR\n       FRS 1300\n       IRU 1200\n       ELS\n"), 0);
    let lines = lines(bytes, false);
    let commands = lines.iter().skip(22).take_while(|line| matches!(line, Command(..))).count() as u32;
    let name = |address: u32| match address {
        _ if (900..900 + commands).contains(&address) => format!("C{address}"),
        1000..1020 => format!("D{}", address - 1000),
        1100 => "RESULT".into(),
        2101 => "ACC".into(),
        _ => address.to_string(),
    };
    for line in lines.iter().copied().take_while(|line| !matches!(line, Obeyed(_, 61 | 69, _))) {
        let label = Some(name(next)).filter(|name| name.starts_with(['C', 'D'])).unwrap_or_default();
        next += 1;
        text += &match line {
            Obeyed(_, code, address) => {
                next = address;
                format!("*      {} {address}\n", if code == 50 { "ORG" } else { "LDD" })
            }
            Command(k, code, address) => {
                // ORG and LDD are not for a running program.
                let mnemonic =
                    MNEMONICS.iter().find(|(name, it)| *it == u64::from(code) && !["ORG", "LDD"].contains(name));
                let index = if k == 0 { String::new() } else { format!(",{k}") };
                format!("{label:6} {} {}{index}\n", mnemonic.map_or("NOP", |it| it.0), name(address % 10_000))
            }
            Datum(is_negative, digits) => format!("{label:6} EXD {digits:07}{}\n", if is_negative { "-" } else { "" }),
            Selectors(_) | Fixed(..) => String::new(),
        };
    }
    (text + "*      AUT C900\n*      EJB\n       END\n", Options::default())
}
