//! What a program does. This is the `spec` engine.

use super::alarm::{Alarm, Finish};
use super::data::Tape;
use super::number::{Float, from_integer, integer};
use super::storage::{Storage, undefined};
use super::syntax::*;
use super::{arithmetic, functions, printing, values};
use crate::spec::fault::Fault;
use crate::spec::lgp30::flexowriter::{Code, Typewriter};
use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::semantics as machine;
use crate::spec::lgp30::word::{Console, Word};
use crate::spec::run::{Cause, Ending, Limit, PageClosed};

/// What the operator has set up.
pub struct Equipment<'a, 'p> {
    pub typewriter: Typewriter<'a, 'p>,
    pub data: Tape,
    pub console: Console,
    pub echo: bool,
    pub restarts: u64,
    /// A copy of all output, if the punch is on.
    pub punched: Option<Vec<Code>>,
}

/// Runs a checked program. Gives its end, and the steps it took: one for each operator, and each character typed.
pub fn run(program: &Program, equipment: &mut Equipment, limit: impl Into<Limit>) -> (Finish, u64) {
    let mut computer = Computer {
        program,
        equipment,
        storage: Storage::new(program),
        at: program.start,
        accumulator: Some(Word::ZERO),
        results: vec![Word::ZERO; program.operations.len()],
        input_switch: None,
        overflow: false,
        seed: functions::FIRST_SEED,
        steps: 0,
        limit: limit.into(),
    };
    let ending = loop {
        match computer.operation() {
            Ok(next) => computer.at = next,
            Err(Halt::Blank(target)) => (computer.at, computer.accumulator) = (target, None),
            Err(Halt::End(ending)) => break Ok(ending),
            Err(Halt::BadDatum(fault)) => break Err(fault),
        }
    };
    let values = values::all(program, |variable, back| computer.storage.word_of(variable, back));
    let is_cut_off = ending == Ok(Ending::StepLimit) && computer.limit.is_reached(computer.steps);
    (Finish { ending, operation: Some(computer.at), is_cut_off, values }, computer.steps)
}

struct Computer<'a, 'r, 'p> {
    program: &'a Program,
    equipment: &'a mut Equipment<'r, 'p>,
    storage: Storage<'a>,
    at: usize,
    /// ACT-XI.C: the previous result, unless an operator without one has lost it.
    accumulator: Option<Word>,
    /// The latest result of each operation.
    results: Vec<Word>,
    input_switch: Option<usize>,
    overflow: bool,
    seed: i64,
    steps: u64,
    limit: Limit,
}

/// What cuts an operation short.
enum Halt {
    End(Ending),
    BadDatum(Fault),
    /// ACT-VII.B.5
    Blank(usize),
}

impl From<Alarm> for Halt {
    fn from(alarm: Alarm) -> Halt {
        Halt::End(Ending::Alarm(alarm.cause()))
    }
}

impl From<Cause> for Halt {
    fn from(cause: Cause) -> Halt {
        Halt::End(Ending::Undefined(cause))
    }
}

impl From<PageClosed> for Halt {
    fn from(_: PageClosed) -> Halt {
        Halt::End(Ending::Stop)
    }
}

impl Computer<'_, '_, '_> {
    /// Does the present operation, and says which is next.
    fn operation(&mut self) -> Result<usize, Halt> {
        self.count_step()?;
        if let Some(target) = self.storage.diversion(self.at)? {
            return Ok(target);
        }
        match &self.program.operations[self.at].action {
            Action::Unary(operator, operand) => {
                let result = self.unary(*operator, self.value(operand)?)?;
                self.result(result);
            }
            Action::Binary(operator, left, right) => {
                let result = self.binary(*operator, self.value(left)?, self.value(right)?)?;
                self.result(result);
            }
            Action::Random => {
                let result = functions::random(&mut self.seed)?;
                self.result(result);
            }
            Action::Previous => self.result(self.previous()?),
            // ACT-V.A.1
            Action::Store(operand, variable) => self.substitute(self.value(operand)?, variable)?,
            // ACT-XI.A
            Action::Clear(variable) => {
                self.substitute(self.previous()?, variable)?;
                self.result(Word::ZERO);
            }
            Action::StoreAddress(variable) => {
                let location = self.storage.locate(variable)?;
                self.storage.store(location, self.storage.fetch(location)?.with_address(self.previous()?.address()))?;
            }

            Action::Read(datum, variable) => {
                let word = self.read(*datum)?;
                self.substitute(word, variable)?;
            }
            Action::Print(form, format, value) => {
                let (spaces, text) = printing::formatted(*form, self.value(format)?, self.value(value)?);
                self.repeat(spaces, Code::SPACE)?;
                self.text(&text)?;
            }
            Action::Punch(form, value) => self.punch(*form, self.value(value)?)?,
            // ACT-VII.D.1 and ACT-VII.D.2
            Action::Type(codes) => codes.iter().try_for_each(|&code| self.strike(code))?,
            Action::Reprint(times, code) => self.repeat(integer(self.value(times)?), *code)?,

            // ACT-VI.D and ACT-VI.E
            Action::Jump(condition, label) => {
                let (target, sign) =
                    (self.storage.locate(label)?, || self.previous().map(|word| word.value().signum()));
                let taken = match condition {
                    Condition::Always => true,
                    Condition::Negative => sign()? < 0,
                    Condition::Zero => sign()? == 0,
                    Condition::Positive => sign()? > 0,
                };
                if taken {
                    return Ok(self.storage.operation(target)?);
                }
            }
            Action::Repeat(excess, step, label) => {
                return self.repetition(self.value(excess)?, self.value(step)?, label);
            }
            Action::Sense(switch, label) => return self.sense(*switch, label),
            // ACT-VI.F
            Action::Switch => return Err(Halt::End(Ending::StepLimit)),
            Action::Set(switch, label) => _ = self.storage.set_switch(switch, self.target(label)?)?,
            Action::Return(switch) => _ = self.storage.set_switch(switch, self.at + 2)?,
            Action::ReadExit(label) => self.input_switch = Some(self.target(label)?),
            // ACT-X.C and ACT-X.F.2
            Action::Call(switch, arguments) => {
                for (formal, actual) in arguments {
                    self.storage.bind(*formal, self.storage.locate(actual)?)?;
                }
                return Ok(self.storage.set_switch(switch, self.at + 1)? + 1);
            }
            // ACT-VI.H.1 and ACT-VI.A
            Action::Stop => self.stop()?,
            Action::End => return Err(Halt::End(Ending::Stop)),
        }
        Ok(self.at + 1)
    }

    fn unary(&mut self, operator: Unary, word: Word) -> Result<Word, Alarm> {
        let x = Float::of(word);
        match operator {
            Unary::Bring => Ok(word),
            // ACT-V.A.4
            Unary::Negate => Ok(Float { negative: !x.negative, ..x }.word()),
            Unary::Abs => Ok(Float { negative: false, ..x }.word()),
            // ACT-V.B.4
            Unary::Iabs if word.is_negative() => self.order(Order::S, Word::ZERO, word),
            Unary::Iabs => Ok(word),
            // ACT-V.A.7
            Unary::Sqrt => functions::square_root(x),
            Unary::Ln => functions::natural_logarithm(x),
            Unary::Log => arithmetic::rounded(functions::logarithm(x)?),
            Unary::Exp => functions::exponential(x),
            Unary::Sin => functions::sine(x, 0),
            Unary::Cos => functions::sine(x, 1),
            Unary::Artan => functions::arctangent(x),
        }
    }

    fn binary(&mut self, operator: Binary, left: Word, right: Word) -> Result<Word, Halt> {
        let (a, b, m, n) = (Float::of(left), Float::of(right), integer(left), integer(right));
        Ok(match operator {
            Binary::Plus => arithmetic::plus(a, b)?,
            Binary::Minus => arithmetic::plus(a, Float { negative: !b.negative, ..b })?,
            Binary::Times => arithmetic::rounded(arithmetic::times(a, b))?,
            Binary::Over => arithmetic::over(a, b)?,
            Binary::Pwr => functions::power(a, b)?,
            // ACT-V.A.6
            Binary::X10p => arithmetic::rounded(Float { exponent: a.exponent + n, ..a })?,
            Binary::Flo => arithmetic::float(n < 0, n.abs(), -m)?,
            Binary::Unflo | Binary::Fix => {
                from_integer(arithmetic::unfloat(Float { exponent: b.exponent + m, ..b }, operator == Binary::Unflo)?)
            }
            // ACT-V.B.2
            Binary::Ix => from_integer(arithmetic::fit(m * n)?),
            Binary::Iover => {
                let (quotient, remainder) = arithmetic::divide(m, n)?;
                self.storage.store(self.storage.home(REMDR, 0), from_integer(remainder))?;
                from_integer(quotient)
            }
            Binary::Ipwr => from_integer(arithmetic::integer_power(m, n)?),
            // ACT-V.B.3: the product comes at q = 27, and is shifted back.
            Binary::Nx => Word::wrapping(self.order(Order::N, left, right)?.value().div_euclid(4)).without_spacer(),
            // ACT-V.B.1 and ACT-XI.A
            Binary::Iplus | Binary::Add => self.order(Order::A, left, right)?,
            Binary::Iminus | Binary::Subtr => self.order(Order::S, left, right)?,
            Binary::Mult => self.order(Order::M, left, right)?,
            Binary::Nmult => self.order(Order::N, left, right)?,
            Binary::Div => self.order(Order::D, left, right)?,
            Binary::Extrt => self.order(Order::E, left, right)?,
        })
    }

    /// ACT-XI.E.1
    fn order(&mut self, order: Order, accumulator: Word, operand: Word) -> Result<Word, Alarm> {
        let (result, overflow) = machine::arithmetic(order, accumulator, operand);
        self.overflow |= overflow;
        if overflow && !self.equipment.console.modified_board { Err(Alarm::Overflow) } else { Ok(result) }
    }

    /// ACT-VI.G
    fn repetition(&mut self, excess: Word, step: Word, label: &Reference) -> Result<usize, Halt> {
        // In sixteenths, since both are at q = 29.
        let product = excess.value() * step.value();
        if product.abs() > 16 * 134_217_727 {
            return Err(undefined(
                "loop",
                "ACT-VI.G",
                "the increment times the distance to the limit is above 134217727",
            )
            .into());
        }
        self.accumulator = None;
        let target = self.storage.locate(label)?;
        Ok(if step != Word::ZERO && product <= 0 { self.storage.operation(target)? } else { self.at + 1 })
    }

    /// ACT-XI.E.1 and ACT-XI.E.2
    fn sense(&mut self, switch: Option<u8>, label: &Reference) -> Result<usize, Halt> {
        let console = self.equipment.console;
        let on = switch.map_or_else(|| std::mem::take(&mut self.overflow), |switch| console.breakpoints & switch != 0);
        match (console.modified_board, on) {
            (true, true) => return self.target(label),
            (false, false) => self.stop()?,
            _ => {}
        }
        Ok(self.at + 1)
    }

    fn stop(&mut self) -> Result<(), Halt> {
        self.equipment.restarts = self.equipment.restarts.checked_sub(1).ok_or(Halt::End(Ending::Stop))?;
        Ok(())
    }

    fn read(&mut self, datum: Datum) -> Result<Word, Halt> {
        let digits = self.digits(datum)?;
        let number = |digits: &[u32], base| digits.iter().fold(0, |number, &digit| number * base + i64::from(digit));
        // The first digit is the sign: a minus comes in as 1.
        let signed = |digits: &[u32]| number(&digits[1..], 10) * if digits[0] == 1 { -1 } else { 1 };
        Ok(match datum {
            // ACT-VII.B.1
            Datum::Fraction | Datum::Exponent => {
                let exponent = signed(&self.digits(Datum::Exponent)?) - (digits.len() as i64 - 1);
                arithmetic::float(digits[0] == 1, signed(&digits).abs(), exponent)?
            }
            // ACT-VII.B.2
            Datum::Integer => from_integer(signed(&digits)),
            // ACT-VII.D.3
            Datum::Alphabetic => {
                let codes = digits.chunks(2).map(|pair| number(pair, 16) / 2).skip_while(|&code| code == 0);
                Word::wrapping(codes.zip([25, 19, 13, 7]).map(|(code, place)| code << place).sum())
            }
            // ACT-VII.E.5
            Datum::Hexadecimal => Word::wrapping(number(&digits, 16)).without_spacer(),
        })
    }

    /// Four bits of each of the last eight characters of the next word.
    fn digits(&mut self, datum: Datum) -> Result<Vec<u32>, Halt> {
        let codes = self.equipment.data.next(datum).map_err(Halt::BadDatum)?;
        if self.equipment.echo {
            codes.iter().try_for_each(|&code| self.equipment.typewriter.strike(code))?;
        }
        let digits: Vec<u32> = codes.iter().filter(|code| code.enters()).map(|code| code.nibble()).collect();
        let is_blank = match datum {
            Datum::Hexadecimal => false,
            Datum::Alphabetic => digits.iter().all(|&digit| digit == 0),
            _ => digits.is_empty(),
        };
        match codes.last() {
            Some(&Code::STOP) if is_blank => Err(self.input_switch.map_or(Alarm::Input.into(), Halt::Blank)),
            Some(&Code::STOP) => Ok(digits[digits.len().saturating_sub(8)..].into()),
            _ => Err(Halt::End(Ending::Waiting)),
        }
    }

    fn punch(&mut self, form: Punch, word: Word) -> Result<(), Halt> {
        match form {
            Punch::Floating => self.text(&printing::punch(word)),
            Punch::Integer => self.text(&printing::ipch(word)?),
            Punch::Hexadecimal => self.text(&printing::hxpch(word)),
            // ACT-VII.D.4
            Punch::Alphabetic => {
                self.accumulator = None;
                let codes = [25, 19, 13, 7, 1].map(|place| Code::wrapping(word.0 >> place));
                codes
                    .into_iter()
                    .filter(|&code| code != Code::BLANK && !word.is_negative())
                    .try_for_each(|code| self.strike(code))
            }
        }
    }

    fn text(&mut self, text: &str) -> Result<(), Halt> {
        self.accumulator = None;
        text.chars().filter_map(Code::of).try_for_each(|(code, _)| self.strike(code))
    }

    fn repeat(&mut self, times: i64, code: Code) -> Result<(), Halt> {
        self.accumulator = None;
        (0..times).try_for_each(|_| self.strike(code))
    }

    fn strike(&mut self, code: Code) -> Result<(), Halt> {
        self.count_step()?;
        self.equipment.punched.iter_mut().for_each(|tape| tape.push(code));
        Ok(self.equipment.typewriter.strike(code)?)
    }

    fn value(&self, operand: &Operand) -> Result<Word, Cause> {
        match operand {
            Operand::Integer(word) | Operand::Floating(word) => Ok(*word),
            Operand::Variable(variable) => self.storage.fetch(self.storage.locate(variable)?),
            Operand::Result(operation) => Ok(self.results[*operation]),
            Operand::Accumulator => self.previous(),
        }
    }

    fn previous(&self) -> Result<Word, Cause> {
        self.accumulator.ok_or_else(|| undefined("prev", "ACT-XI.C", "the operator before this left no result"))
    }

    fn target(&self, label: &Reference) -> Result<usize, Halt> {
        Ok(self.storage.operation(self.storage.locate(label)?)?)
    }

    fn substitute(&mut self, word: Word, variable: &Reference) -> Result<(), Cause> {
        self.result(word);
        self.storage.store(self.storage.locate(variable)?, word)
    }

    fn result(&mut self, word: Word) {
        (self.accumulator, self.results[self.at]) = (Some(word), word);
    }

    fn count_step(&mut self) -> Result<(), Halt> {
        if self.limit.is_reached(self.steps) {
            return Err(Halt::End(Ending::StepLimit));
        }
        self.steps += 1;
        Ok(())
    }
}
