//! The Intercom computer as Bendix's tape makes it of a G-15. This file has its commands.

pub mod arithmetic;
pub mod conversion;
pub mod functions;
mod memory;
mod operator;
mod tape;
mod typing;

use crate::spec::fault::{Fault, Span};
use crate::spec::g15::frames::Frame;
use crate::spec::g15::word::Word;
use crate::spec::intercom::command::{ASSIGNED, Command, INCREMENTED};
use crate::spec::intercom::keys::Line;
use crate::spec::run::{Cause, Ending, Limit, Page};
use arithmetic::{Failure, Number};
use memory::Channel;
use std::collections::VecDeque;
use std::ops::Range;

/// INT-G.7
pub const CHANNELS: Range<usize> = 9..19;
pub const ACCUMULATOR: u64 = 2101;
/// INT-G.9: as it is usually typed, and when a sign that has been left behind garbles its format.
pub const ERRORS: [&str; 2] = [" z0z\ty000\t", "z "];

/// Why the command in hand is not followed by the next in order.
enum Break {
    End(Ending),
    /// To the manual mode, from wherever it was.
    Manual,
    /// The operator has pressed `p`.
    Prepare,
}

type Going<T = ()> = Result<T, Break>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Manual,
    /// By command 50, 51 or 52, at this address.
    Loading(u64, u64),
    Automatic,
}

#[derive(Default)]
pub struct Computer {
    /// From channel 9 on.
    channels: Vec<Channel>,
    /// An error may leave it with nothing that we know.
    pub accumulator: Option<Word>,
    index_accumulator: Option<u64>,
    registers: [[u64; 6]; 11],
    marks: [Option<u64>; 2],
    /// Of the command in hand, and of the next.
    location: u64,
    next: u64,
    mode: Mode,
    decimals: usize,
    can_select: bool,
    is_garbled: bool,
    /// The pattern and the mask of selective print, and the accumulator as it was last listed.
    selectors: Option<[u64; 2]>,
    listed: Option<Word>,
}

/// What the operator has, and is asked to do.
pub struct Orders {
    /// Those that `@mount` takes.
    pub tapes: VecDeque<Vec<Frame>>,
    pub echo: bool,
    pub restarts: u64,
    pub limit: Limit,
}

pub struct Finish {
    pub ending: Ending,
    pub explanation: Option<Fault>,
    /// Of the command in hand, if the program was running.
    pub location: Option<u64>,
    pub computer: Computer,
    pub punched: Vec<Frame>,
    pub steps: u64,
}

struct Run<'a, 'p> {
    it: Computer,
    lines: std::iter::Peekable<std::slice::Iter<'a, Line>>,
    /// Of the last line that has been taken.
    span: Span,
    page: &'a mut Page<'p>,
    orders: Orders,
    /// What is left of the tape in the reader, unless that is Intercom's own.
    reader: Option<VecDeque<Frame>>,
    punched: Vec<Frame>,
    /// So much of that has been torn off.
    torn: usize,
    steps: u64,
}

pub fn run(lines: &[Line], page: &mut Page, orders: Orders) -> Finish {
    let mut it = Computer { accumulator: Some(Word(0)), decimals: 7, ..Computer::default() };
    it.fill_memory(Word(0));
    let mut run = Run {
        it,
        lines: lines.iter().peekable(),
        span: 0..0,
        page,
        orders,
        reader: None,
        punched: Vec::new(),
        torn: 0,
        steps: 0,
    };
    let mut result = Ok(());
    let ending = loop {
        result = match (result, run.it.mode) {
            (Err(Break::End(ending)), _) => break ending,
            (Err(Break::Prepare), _) => run.prepare(),
            (Err(Break::Manual), _) | (_, Mode::Manual) => run.manual(),
            (_, Mode::Loading(code, address)) => run.load(code, address),
            (_, Mode::Automatic) => run.automatic(),
        };
    };
    let explanation = ending.cause().map(|cause| Fault::new(cause.clause, run.span, &cause.message));
    let location = (run.it.mode == Mode::Automatic).then_some(run.it.location);
    Finish { ending, explanation, location, computer: run.it, punched: run.punched, steps: run.steps }
}

impl Run<'_, '_> {
    fn cause(&self, name: &'static str, clause: &'static str, what: &str) -> Cause {
        let place =
            if self.it.mode == Mode::Automatic { format!(", at location {}", self.it.location) } else { String::new() };
        Cause { name, clause, message: format!("{what}{place}") }
    }

    /// INT-R11
    fn known<T>(&self, value: Option<T>, name: &'static str, what: &str) -> Going<T> {
        value.ok_or_else(|| Break::End(Ending::Undefined(self.cause(name, "INT-R11", what))))
    }

    fn type_out(&mut self, text: &str) -> Going {
        self.it.is_garbled = false;
        self.page.print(text).map_err(|_| Break::End(Ending::Stop))
    }

    fn count(&mut self) -> Going {
        if self.orders.limit.is_reached(self.steps) {
            return Err(Break::End(Ending::StepLimit));
        }
        self.steps += 1;
        Ok(())
    }

    /// One command of the program.
    fn automatic(&mut self) -> Going {
        self.count()?;
        (self.it.location, self.it.next) = (self.it.next, self.it.next + 1);
        let word = self.fetch(self.it.location)?;
        let command = self.known(typing::command(word), "code", "control has come to a word that is no command")?;

        // INT-G.10
        let is_listed = self.it.selectors.is_some_and(|[pattern, mask]| typing::digits(command) & mask == pattern);
        if is_listed {
            let indexed = Command { address: self.effective(command)?, ..command };
            self.type_out(&format!("\n{}{}", typing::as_address(self.it.location), typing::as_command(indexed)))?;
        }
        self.obey(command)?;
        if is_listed
            && matches!(command.code, 0..=9 | 20..=23 | 40..=49)
            && std::mem::replace(&mut self.it.listed, self.it.accumulator) != self.it.accumulator
        {
            let accumulator = Number::of(self.fetch(ACCUMULATOR)?);
            self.type_out(&(typing::as_floating(accumulator) + "\t"))?;
        }
        Ok(())
    }

    fn obey(&mut self, command: Command) -> Going {
        let (code, is_automatic) = (command.code, self.it.mode == Mode::Automatic);
        let (register, address) = (command.register as usize, self.effective(command)?);
        let (channel, word) = (address / 100, address % 100);
        self.it.is_garbled &= register == 0 && matches!(code, 0 | 9 | 16..=29 | 39..=48 | 63);
        match code {
            40..=45 | 47 | 48 => self.arithmetic(code, address)?,
            49 => {
                let accumulator = self.fetch(ACCUMULATOR)?;
                self.store(address, accumulator)?;
                self.it.is_garbled = accumulator.is_negative();
            }
            // INT-3.1.3.3
            16 | 18 | 20 | 22 | 23 | 26 | 28 | 29 | 76 | 77 if !is_automatic => {
                self.known(None, "mode", "a transfer is obeyed in the manual mode")?
            }
            29 => self.it.next = address,
            20 | 22 | 23 => {
                let accumulator = Number::of(self.fetch(ACCUMULATOR)?);
                let goes = match code {
                    23 => accumulator.fraction == 0,
                    _ => accumulator.negative == (code == 22) || accumulator.word() == Word(0),
                };
                self.it.next = if goes { address } else { self.it.next };
            }
            26 | 28 => self.it.marks[usize::from(code == 28)] = Some(std::mem::replace(&mut self.it.next, address)),
            16 | 18 => {
                self.it.next = self.known(
                    self.it.marks[usize::from(code == 18)],
                    "mark",
                    "there is a return to a mark that has not been set",
                )?
            }
            // INT-3.1.3.4
            70..=79 | 81 if register == 0 => self.known(None, "code", "an index command or a block copy has no K")?,
            70..=75 => self.it.registers[register][ASSIGNED[code as usize - 70]] = address,
            76 | 77 => {
                let ([base, difference, limit], parts) = (INCREMENTED[code as usize - 76], self.it.registers[register]);
                self.it.registers[register][base] = self.address(parts[base] + parts[difference])?;
                self.it.next = if parts[base] + parts[difference] <= parts[limit] { address } else { self.it.next };
            }
            9 => self.it.index_accumulator = Some(address),
            78 | 79 if word > 5 => self.known(None, "address", "an index register has the parts 0 to 5")?,
            78 => self.it.index_accumulator = Some(self.it.registers[register][word as usize]),
            79 => self.it.registers[register][word as usize] = self.index_accumulator()?,
            // INT-G.6
            30 if channel > 28 || word > 28 => {
                self.known(None, "address", "the paper is moved by more than 28 returns or tabs")?
            }
            30 => self.type_out(&("\n".repeat(word as usize) + &"\t".repeat(channel as usize)))?,
            31 => self.type_out(&typing::as_address(address))?,
            6 => self.type_out(&format!("\n{}", typing::as_address(self.it.location)))?,
            32..=35 | 37 | 38 => self.fetch(address).and_then(|word| self.type_word(code, word))?,
            // INT-3.1.3.1
            50..=52 if is_automatic => self.load(code, address)?,
            50..=52 => self.it.mode = Mode::Loading(code, address),
            67 => return Err(Break::Manual),
            69 => (self.it.mode, self.it.next) = (Mode::Automatic, address),
            68 => self.halt(Ending::Stop)?,
            // INT-G.10
            61 | 62 if !self.it.can_select => self.known(None, "subroutine", "selective print has not been loaded")?,
            61 => self.read_selectors()?,
            62 => self.it.selectors = None,
            8 => self.subroutine(address)?,
            39 => self.punch(address)?,
            55 => self.read_tape(address)?,
            // INT-3.1.3.6
            81 => {
                self.fetch(100 * channel)?;
                self.it.registers[register] = self.it.registers[channel as usize - 8];
                for it in 0..word {
                    self.fetch(100 * channel + it)
                        .and_then(|word| self.store(100 * (8 + command.register) + it, word))?;
                }
            }
            0 | 63 => {}
            _ => self.known(
                None,
                "code",
                &format!("Bendix's Intercom has no operation {code:02}, and does not trap it"),
            )?,
        }
        Ok(())
    }

    fn index_accumulator(&self) -> Going<u64> {
        self.known(
            self.it.index_accumulator,
            "accumulator",
            "the index accumulator has not been set since the start, or since a command 51 or 52",
        )
    }

    /// INT-G.3
    fn arithmetic(&mut self, code: u64, address: u64) -> Going {
        let operand = Number::of(self.fetch(address)?);
        let result = match code {
            42 => Ok(operand.held()),
            40 => Ok(operand.negated().held()),
            45 => Ok(Number { negative: false, ..operand }),
            _ => {
                let accumulator = Number::of(self.fetch(ACCUMULATOR)?);
                self.it.is_garbled &= match code {
                    41 | 43 => accumulator.exponent.abs_diff(operand.exponent) > 20,
                    _ => accumulator.fraction == 0 || operand.fraction == 0,
                };
                match code {
                    43 => accumulator.plus(operand),
                    41 => accumulator.plus(operand.negated()),
                    44 => accumulator.times(operand),
                    48 => accumulator.over(operand),
                    _ => operand.over(accumulator),
                }
            }
        };
        // Only this error leaves the accumulator as it was.
        self.set_accumulator(result, code == 48 && operand.fraction == 0)
    }

    fn set_accumulator(&mut self, result: Result<Number, Failure>, is_kept: bool) -> Going {
        let (name, what) = match result {
            Ok(number) => return self.store(ACCUMULATOR, number.word()),
            Err(Failure::SmallDivisor) => {
                return self.known(None, "divisor", "the divisor is too far from being a normal number");
            }
            Err(Failure::Overflow) => ("overflow", "a result is too large"),
            Err(Failure::ZeroDivisor) => ("divide", "division by zero"),
            Err(Failure::Argument) => ("argument", "a subroutine has no result for this argument"),
        };
        self.it.accumulator = self.it.accumulator.filter(|_| is_kept);
        self.error(name, what)
    }

    /// INT-G.8
    fn subroutine(&mut self, address: u64) -> Going {
        let number =
            if let Some(Channel::Subroutine(number)) = self.it.channel(address) { Some(*number) } else { None };
        let number = self.known(number, "subroutine", "no subroutine has been loaded into this channel")?;
        match (number, address as usize % 100) {
            (1, decimals @ 0..=7) => self.it.decimals = decimals,
            (12, 1) => self.it.accumulator = Some(functions::floated(self.index_accumulator()?).word()),
            _ if self.fetch(ACCUMULATOR)? == Word(0) => {
                self.known(None, "accumulator", "a subroutine is given a blank word")?
            }
            (12, 0) => match functions::nearest(Number::of(self.fetch(ACCUMULATOR)?)) {
                None => self.set_accumulator(Err(Failure::Argument), false)?,
                integer => self.it.index_accumulator = integer,
            },
            (_, entry) => {
                let result = functions::function(number, entry, Number::of(self.fetch(ACCUMULATOR)?));
                self.set_accumulator(
                    self.known(
                        result,
                        "subroutine",
                        "the subroutine has no such entry, or the angle is above a million",
                    )?,
                    false,
                )?;
            }
        }
        Ok(())
    }

    fn type_word(&mut self, code: u64, word: Word) -> Going {
        let text = match code {
            37 => typing::as_hexadecimal(word),
            35 => typing::as_command(self.known(
                typing::command(word).or((word == Word(0)).then(Command::default)),
                "code",
                "a number is typed as a command",
            )?),
            32 | 34 => typing::as_floating(Number::of(word)) + if code == 32 { "\t" } else { "\n" },
            _ => typing::as_fixed(Number::of(word), self.it.decimals) + if code == 33 { "\t" } else { "\n" },
        };
        self.type_out(&text)
    }
}
