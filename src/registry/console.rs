//! What an operator can see and set on each machine, in that machine's own notation.

use crate::machine::{g15, ibm704, lgp30, whirlwind};
use crate::spec::g15::word as g15_word;
use crate::spec::ibm704::instructions::CYCLE_MICROSECONDS;
use crate::spec::ibm704::word as ibm704_word;
use crate::spec::lgp30::word as lgp30_word;
use crate::spec::whirlwind::word as whirlwind_word;

/// Every address that is passed in comes from `next` or `address`, or lies after such a one and has a [`word`](Self::word).
pub trait Console {
    /// The address of the next instruction.
    fn next(&self) -> u64;
    /// The instructions that have been done.
    fn count(&self) -> u64;
    /// Their time. On Whirlwind and the 704 it leaves out waits for devices.
    fn seconds(&self) -> f64;
    fn registers(&self) -> String;
    fn address(&self, text: &str) -> Option<u64>;
    /// The address, the word, and the word as an instruction.
    fn word(&self, address: u64) -> Option<[String; 3]>;
    /// `None` if the text is no word.
    fn set_word(&mut self, address: u64, text: &str) -> Option<()>;

    /// `None` if it has no such switch.
    fn set_switch(&mut self, _name: &str, _is_down: bool) -> Option<()> {
        None
    }
}

pub(super) trait Waits {
    /// The seconds that the computer has waited for these devices, unless its own clock counts them.
    fn waited(&self) -> f64 {
        0.0
    }
}

impl Waits for whirlwind::devices::Devices<'_, '_> {
    fn waited(&self) -> f64 {
        whirlwind::seconds(self.waited)
    }
}

impl Waits for ibm704::devices::Devices<'_, '_> {
    fn waited(&self) -> f64 {
        self.waited as f64 / 1e6
    }
}

impl Waits for lgp30::devices::Devices<'_, '_> {}

impl Waits for g15::devices::Devices<'_, '_> {}

fn octal(text: &str, limit: u64) -> Option<u64> {
    u64::from_str_radix(text, 8).ok().filter(|&number| number < limit)
}

impl Console for whirlwind_word::State {
    fn next(&self) -> u64 {
        self.pc.get().into()
    }

    fn count(&self) -> u64 {
        self.orders
    }

    fn seconds(&self) -> f64 {
        whirlwind::seconds(self.time)
    }

    fn registers(&self) -> String {
        format!("ac {} br {} ar {} sam {}", self.ac, self.br, self.ar, self.sam)
    }

    fn address(&self, text: &str) -> Option<u64> {
        octal(text, self.memory.len() as u64)
    }

    fn word(&self, address: u64) -> Option<[String; 3]> {
        let word = *self.memory.get(address as usize)?;
        Some([format!("{address:04o}"), word.to_string(), whirlwind::disassembler::order(word)])
    }

    fn set_word(&mut self, address: u64, text: &str) -> Option<()> {
        octal(text, 1 << 16).map(|bits| self.memory[address as usize] = whirlwind_word::Word(bits as u16))
    }
}

impl Console for lgp30_word::State {
    fn next(&self) -> u64 {
        self.counter.index() as u64
    }

    fn count(&self) -> u64 {
        self.orders
    }

    fn seconds(&self) -> f64 {
        lgp30::seconds(self.time)
    }

    fn registers(&self) -> String {
        format!("a {}", self.accumulator)
    }

    fn address(&self, text: &str) -> Option<u64> {
        lgp30_word::Address::read(text).map(|address| address.index() as u64)
    }

    fn word(&self, address: u64) -> Option<[String; 3]> {
        let (word, place) = (*self.memory.get(address as usize)?, lgp30_word::Address::wrapping(address as i64));
        Some([place.to_string(), word.to_string(), lgp30::disassembler::order(word)])
    }

    fn set_word(&mut self, address: u64, text: &str) -> Option<()> {
        let bits = u32::from_str_radix(text, 16).ok().filter(|bits| bits % 2 == 0);
        bits.map(|bits| self.memory[address as usize] = lgp30_word::Word(bits))
    }

    fn set_switch(&mut self, name: &str, is_down: bool) -> Option<()> {
        match (name, name.parse::<u8>()) {
            ("transfer", _) => self.console.transfer_control = is_down,
            (_, Ok(bit @ (4 | 8 | 16 | 32))) => {
                self.console.breakpoints = self.console.breakpoints & !bit | if is_down { bit } else { 0 }
            }
            _ => return None,
        }
        Some(())
    }
}

impl Console for ibm704_word::State {
    fn next(&self) -> u64 {
        self.ic % self.memory.len() as u64
    }

    fn count(&self) -> u64 {
        self.instructions
    }

    fn seconds(&self) -> f64 {
        (self.cycles * CYCLE_MICROSECONDS) as f64 / 1e6
    }

    fn registers(&self) -> String {
        let ([x1, x2, x4], sign) = (self.index, if self.ac.negative { '-' } else { '+' });
        format!("ac {sign}{:013o} mq {} x1 {x1:05o} x2 {x2:05o} x4 {x4:05o}", self.ac.magnitude, self.mq)
    }

    fn address(&self, text: &str) -> Option<u64> {
        octal(text, self.memory.len() as u64)
    }

    fn word(&self, address: u64) -> Option<[String; 3]> {
        let word = *self.memory.get(address as usize)?;
        let (operation, field) = ibm704::disassembler::instruction(word).unwrap_or_default();
        Some([format!("{address:05o}"), word.to_string(), format!("{operation} {field}")])
    }

    fn set_word(&mut self, address: u64, text: &str) -> Option<()> {
        octal(text, 1 << 36).map(|bits| self.memory[address as usize] = ibm704_word::Word(bits))
    }

    fn set_switch(&mut self, name: &str, is_down: bool) -> Option<()> {
        let bit = name.parse::<u8>().ok().filter(|number| (1..=6).contains(number)).map(|number| 1 << (number - 1));
        bit.map(|bit| self.switches = self.switches & !bit | if is_down { bit } else { 0 })
    }
}

/// An address is a thousand times the line, plus the word.
impl Console for g15_word::State {
    fn next(&self) -> u64 {
        let (line, word) =
            if self.from_ar { (g15_word::AR, 0) } else { (self.command_line, self.next + u64::from(self.test)) };
        1000 * line as u64 + word % g15_word::TURN % g15_word::length(line) as u64
    }

    fn count(&self) -> u64 {
        self.commands
    }

    fn seconds(&self) -> f64 {
        (self.time * g15_word::WORD_NANOSECONDS) as f64 / 1e9
    }

    fn registers(&self) -> String {
        let pair = |line: usize| format!("{} {}", self.lines[line][1], self.lines[line][0]);
        let [mq, id, pn] = [g15_word::MQ, g15_word::ID, g15_word::PN].map(pair);
        format!("ar {} mq {mq} id {id} pn {pn}", self.lines[g15_word::AR][0])
    }

    fn address(&self, text: &str) -> Option<u64> {
        g15::assembly::address(text).map(|(line, word)| (1000 * line + word) as u64)
    }

    fn word(&self, address: u64) -> Option<[String; 3]> {
        let (line, place) = (address as usize / 1000, address as usize % 1000);
        let word = *self.lines.get(line)?[..g15_word::length(line)].get(place)?;
        Some([format!("{line:02}.{place:03}"), format!("{word:>8}"), g15::assembly::disassembled(word)])
    }

    fn set_word(&mut self, address: u64, text: &str) -> Option<()> {
        g15_word::Word::read(text).map(|word| self.lines[address as usize / 1000][address as usize % 1000] = word)
    }
}
