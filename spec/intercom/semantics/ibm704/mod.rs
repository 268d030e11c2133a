//! The Intercom computer of chapter 3. Its arithmetic is the 704's, and its page is that of Appendix F's formats.

mod cards;
mod page;
pub mod subroutines;

use crate::spec::ibm704::in_out::{InOut, Stop};
use crate::spec::ibm704::word::{Accumulator, State, Word};
use crate::spec::intercom::alarm::{End, Stopped};
use crate::spec::intercom::cards::Card;
use crate::spec::intercom::command::{ADDRESSES, ASSIGNED, CHANNEL_BASE, Command, INCREMENTED, MEMORY, WORD_BASE};
use crate::spec::run::{Ending, Limit};

/// Why the command in hand is not followed by the next in order.
enum Break {
    End(Result<End, Ending>),
    /// The mode has changed.
    Mode,
}

impl From<End> for Break {
    fn from(end: End) -> Break {
        Break::End(Ok(end))
    }
}

impl From<Stop> for Break {
    fn from(stop: Stop) -> Break {
        Break::End(Err(stop.ending("")))
    }
}

type Going<T = ()> = Result<T, Break>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Manual,
    /// By command 50 or 52, at this address.
    Loading(u64, u64),
    Automatic,
}

/// Section 3.1.1.
#[derive(Default)]
struct Computer {
    memory: Vec<Word>,
    accumulator: Word,
    mq: Word,
    index_accumulator: u64,
    registers: [[u64; 6]; 11],
    marks: [u64; 2],
    /// Of the command in hand, and of the next.
    location: u64,
    next: u64,
    mode: Mode,
    /// The pattern and the mask of selective print; and whether its heading is still to be printed.
    selectors: Option<[[u64; 8]; 2]>,
    needs_heading: bool,
    /// The columns of the line that is being made.
    columns: Vec<String>,
    decimals: i64,
    /// Of subroutines 1, 3, 4 and 12.
    channels: [u64; 4],
}

struct Run<'a> {
    it: Computer,
    deck: &'a [Card],
    cards_read: usize,
    devices: &'a mut dyn InOut,
    steps: u64,
    limit: Limit,
}

/// Also gives the steps that it took.
pub fn run(deck: &[Card], devices: &mut dyn InOut, limit: Limit) -> (Stopped, u64) {
    let it =
        Computer { memory: vec![Word(0); MEMORY as usize], decimals: 7, channels: [0, 3, 4, 1], ..Computer::default() };
    let mut run = Run { it, deck, cards_read: 0, devices, steps: 0, limit };
    let mut result = run.obey(Command { code: 67, ..Command::default() });
    let end = loop {
        result = match result {
            Err(Break::End(end)) => break end,
            _ if run.it.mode == Mode::Automatic => run.automatic(),
            _ => run.manual(),
        };
    };
    // If the page has been closed, its owner says so.
    let _ = end.is_ok().then(|| run.finish_line());
    let Computer { memory, accumulator, mq, index_accumulator, location, mode, .. } = run.it;
    let location = (mode == Mode::Automatic).then_some(location);
    (Stopped { end, location, cards_read: run.cards_read, memory, accumulator, mq, index_accumulator }, run.steps)
}

/// INT-3.1.3.2: FAD, FSB, FMP or FDP, by Intercom's code for it. `None` is a divide check.
fn arithmetic(code: u64, left: Word, right: Word) -> Option<Word> {
    let mut unit = State { ac: Accumulator::of(left), mq: left, ..State::cleared(0) };
    match code {
        43 => unit.floating_add(Accumulator::of(right), true),
        41 => unit.floating_add(Accumulator::of(right).negated(), true),
        44 => unit.floating_multiply(right, true),
        _ => return unit.floating_divide(right).then_some(unit.mq),
    }
    Some(unit.ac.word())
}

/// Zero less it, which is never −0.
fn negated(word: Word) -> Word {
    Word::signed(!word.is_negative() && word.magnitude() != 0, word.magnitude())
}

impl Run<'_> {
    fn count(&mut self) -> Going {
        if self.limit.is_reached(self.steps) {
            return Err(Break::End(Err(Ending::StepLimit)));
        }
        self.steps += 1;
        Ok(())
    }

    fn cell(&mut self, address: u64) -> Going<&mut Word> {
        self.it.memory.get_mut(address as usize).ok_or(End::Address.into())
    }

    /// INT-3.1.3.4
    fn effective(&self, command: Command) -> u64 {
        let parts = self
            .it
            .registers
            .get(command.register as usize)
            .filter(|_| command.is_indexed() && !command.names_accumulator());
        (command.address + parts.map_or(0, |parts| parts[WORD_BASE] + parts[CHANNEL_BASE])) % ADDRESSES
    }

    /// INT-R2
    fn operand(&mut self, command: Command) -> Going<&mut Word> {
        if command.names_accumulator() { Ok(&mut self.it.accumulator) } else { self.cell(self.effective(command)) }
    }

    /// INT-3.1.3.1: one card.
    fn manual(&mut self) -> Going {
        let Mode::Loading(code, address) = self.it.mode else {
            return self.card().and_then(|card| self.execute(&card));
        };
        if self.load(code, address)? {
            self.it.mode = Mode::Loading(code, address + 1);
        }
        Ok(())
    }

    /// One command of the program.
    fn automatic(&mut self) -> Going {
        self.count()?;
        (self.it.location, self.it.next) = (self.it.next, self.it.next + 1);
        let command = Command::of(*self.cell(self.it.location)?);
        match self.it.selectors {
            Some(selectors) => self.obey_listed(command, selectors),
            None => self.obey(command),
        }
    }

    fn obey(&mut self, command: Command) -> Going {
        if command.mnemonic().is_none() {
            return self.refuse(End::Code, &format!("OP CODE = {} NOT DEFINED", page::two_digits(command.code)));
        }
        let (code, address, register) = (command.code, self.effective(command), command.register as usize);
        let (accumulator, is_zero) = (self.it.accumulator, self.it.accumulator.magnitude() == 0);
        match code {
            // INT-3.1.3.2
            40..=48 => {
                let operand = *self.operand(command)?;
                self.it.accumulator = match code {
                    42 => operand,
                    40 => negated(operand),
                    45 => Word(operand.magnitude()),
                    47 => arithmetic(48, operand, accumulator).ok_or(End::Divide)?,
                    _ => arithmetic(code, accumulator, operand).ok_or(End::Divide)?,
                };
            }
            49 => *self.operand(command)? = accumulator,
            // INT-3.1.3.3
            29 => self.it.next = address,
            20 if is_zero || !accumulator.is_negative() => self.it.next = address,
            22 if !is_zero && accumulator.is_negative() => self.it.next = address,
            23 if is_zero => self.it.next = address,
            26 | 28 => self.it.marks[usize::from(code == 28)] = std::mem::replace(&mut self.it.next, address),
            16 | 18 => self.it.next = self.it.marks[usize::from(code == 18)],
            // INT-3.1.3.4
            70..=75 => self.it.registers[register][ASSIGNED[code as usize - 70]] = address,
            76 | 77 => {
                let ([base, difference, limit], parts) =
                    (INCREMENTED[code as usize - 76], &mut self.it.registers[register]);
                parts[base] = (parts[base] + parts[difference]) % ADDRESSES;
                self.it.next = if parts[base] <= parts[limit] { address } else { self.it.next };
            }
            9 => self.it.index_accumulator = address,
            78 => self.it.index_accumulator = *self.it.registers[register].get(address as usize).ok_or(End::Address)?,
            79 => {
                *self.it.registers[register].get_mut(address as usize).ok_or(End::Address)? = self.it.index_accumulator
            }
            // INT-3.1.3.6
            64 => self.it.accumulator = Word(0),
            65 => self.it.mq = *self.operand(command)?,
            66 => *self.operand(command)? = self.it.mq,
            81 => {
                if let 8..=18 = address / 100 {
                    self.it.registers[register] = self.it.registers[address as usize / 100 - 8];
                }
                for word in 0..address % 100 {
                    *self.cell(100 * (8 + command.register) + word)? = *self.cell(address / 100 * 100 + word)?;
                }
            }
            80 => return Err(End::Job.into()),
            68 => return self.refuse(End::Job, "BREAKPOINT HALT NOT ALLOWED"),
            63 => self.announce(&["", "  DING DONG", ""])?,
            // INT-3.1.3.1
            67 | 69 => {
                self.announce(if code == 67 {
                    &["1MANUAL MODE", "", "", "           K OP  ADDR"]
                } else {
                    &["1AUTOMATIC MODE", "", ""]
                })?;
                (self.it.mode, self.it.next) =
                    if code == 67 { (Mode::Manual, self.it.next) } else { (Mode::Automatic, address) };
                self.it.needs_heading = true;
                return Err(Break::Mode);
            }
            50 | 52 => {
                self.announce(&["", if code == 50 { "  STORE    K OP  ADDR" } else { "  STORE       DATA" }])?;
                match self.it.mode {
                    Mode::Automatic => _ = self.load(code, address)?,
                    _ => self.it.mode = Mode::Loading(code, address),
                }
            }
            61 => self.read_selectors()?,
            62 => {
                self.print(&["", " END SELECTIVE PRINT", ""])?;
                self.it.selectors = None;
            }
            7 => self.load_subroutines()?,
            8 => self.subroutine(address / 100, address % 100)?,
            39 => self.punch(address)?,
            55 => self.read_binary()?,
            6 | 30..=38 => self.write(command, address)?,
            _ => {}
        }
        Ok(())
    }
}
