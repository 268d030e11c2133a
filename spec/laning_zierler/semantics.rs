//! What a program does. This is the `spec` engine.

use super::alarm::{Alarm, Finish, TERM_EXPONENT_LIMIT};
use super::arithmetic::{Accumulator, ONE, load};
use super::storage::Storage;
use super::syntax::*;
use super::{functions, gill, printing};
use crate::spec::run::{Ending, Limit, Page, PageClosed};
use crate::spec::whirlwind::number::Number;
use std::collections::BTreeMap;

/// Runs a checked program. Gives its end, and the steps it took: one for each statement, for each
/// multiplication or division in a term, and for each value printed or entered in a table.
pub fn run(program: &Program, page: &mut Page, limit: impl Into<Limit>) -> (Finish, u64) {
    let mut computer = Computer {
        program,
        storage: Storage::of(program).0,
        page,
        values: BTreeMap::new(),
        at: 0,
        preceding: None,
        last_negative: false,
        callers: BTreeMap::new(),
        pass: 0,
        slopes: BTreeMap::new(),
        carried: BTreeMap::new(),
        steps: 0,
        limit: limit.into(),
    };
    let halt = loop {
        match computer.statement() {
            Ok(next) => {
                computer.preceding = program.statements[computer.at].number.or(computer.preceding);
                computer.at = next;
            }
            Err(halt) => break halt,
        }
    };
    let ending = match halt {
        Halt::Stop => Ending::Stop,
        Halt::StepLimit => Ending::StepLimit,
        Halt::Alarm(alarm) => match computer.post_mortem(alarm) {
            Err(Halt::StepLimit) => Ending::StepLimit,
            _ => Ending::Alarm(alarm.cause()),
        },
    };
    let statement = (ending != Ending::Stop).then_some(computer.at);
    (Finish { ending, statement, values: computer.values }, computer.steps)
}

/// The manual's "computer within a computer".
struct Computer<'a, 'p> {
    program: &'a Program,
    storage: Storage,
    page: &'a mut Page<'p>,
    values: BTreeMap<Name, Number>,
    /// Where the present statement stands.
    at: usize,
    /// LZ-16.2: the last equation number before the present statement.
    preceding: Option<u16>,
    /// LZ-5.3: the sign of the last computed quantity.
    last_negative: bool,
    /// LZ-5.4: for a statement that an SR or CR has called, where that instruction stands.
    callers: BTreeMap<usize, usize>,
    /// LZ-15.2: which of the four passes this is, from 0.
    pass: usize,
    /// For each D equation, its variable and its latest right-hand side.
    slopes: BTreeMap<usize, (Name, Number)>,
    /// For each D equation, Gill's q.
    carried: BTreeMap<usize, Number>,
    steps: u64,
    limit: Limit,
}

enum Halt {
    Stop,
    Alarm(Alarm),
    StepLimit,
}

impl From<Alarm> for Halt {
    fn from(alarm: Alarm) -> Halt {
        Halt::Alarm(alarm)
    }
}

impl From<PageClosed> for Halt {
    fn from(_: PageClosed) -> Halt {
        Halt::Stop
    }
}

impl Computer<'_, '_> {
    /// Does the present statement, and says where the next stands.
    fn statement(&mut self) -> Result<usize, Halt> {
        self.count_step()?;
        match &self.program.statements[self.at].action {
            // LZ-2.1
            Action::Equation(variable, expression) => {
                let value = self.expression(expression)?;
                self.set(self.name(variable)?, value)?;
                self.last_negative = value.negative;
            }
            // LZ-15.2
            Action::Differential(variable, expression) => {
                let slope = self.expression(expression)?;
                self.slopes.insert(self.at, (self.name(variable)?, slope));
                self.last_negative = slope.negative;
                if let Some((first, _)) = self.program.step_range().filter(|&(_, last)| last == self.at) {
                    self.end_pass()?;
                    if self.pass != 0 {
                        return Ok(first);
                    }
                }
            }
            // LZ-4.1
            Action::Print(variables) => self.print(variables, false)?,
            // LZ-5.2 to LZ-5.5
            Action::Transfer(transfer) if self.last_negative || !transfer.conditional => {
                let target = self.target(transfer.target)?;
                if transfer.returns {
                    self.callers.insert(target, self.at);
                }
                return Ok(target);
            }
            Action::Transfer(_) => {}
            // LZ-14.1: the space was reserved when the tape was read.
            Action::Assign(..) => {}
            // LZ-14.2
            Action::Table(letter, values) => {
                for (index, &value) in (1..).zip(values) {
                    self.count_step()?;
                    self.set(letter.indexed(index), value)?;
                    self.last_negative = value.negative;
                }
            }
            // LZ-6.1
            Action::Stop => return Err(Halt::Stop),
        }
        Ok(self.callers.remove(&self.at).unwrap_or(self.at) + 1)
    }

    /// LZ-2B.3: the sum starts as zero, and is rounded after each term.
    fn expression(&mut self, expression: &Expression) -> Result<Number, Halt> {
        let mut sum = Number::ZERO;
        for term in &expression.terms {
            sum = self.term(term)?.plus(sum).store()?;
        }
        Ok(sum)
    }

    /// LZ-2B.3 and LZ-2D.2: the term starts as ±1, and each factor multiplies or divides it so many times.
    fn term(&mut self, term: &Term) -> Result<Accumulator, Halt> {
        let mut product = load(Number { negative: term.negative, ..ONE });
        for Power { factor, exponent } in &term.powers {
            let value = self.factor(factor)?;
            for _ in 0..exponent.abs() {
                self.count_step()?;
                product = if *exponent > 0 { product.times(value) } else { product.over(value)? };
                if product.exponent.abs() > TERM_EXPONENT_LIMIT {
                    return Err(Alarm::Overflow.into());
                }
            }
        }
        Ok(product)
    }

    fn factor(&mut self, factor: &Factor) -> Result<Number, Halt> {
        Ok(match factor {
            Factor::Number(number) => *number,
            Factor::Variable(variable) => self.value(self.name(variable)?)?,
            Factor::Function(function, argument) => functions::apply(*function, self.expression(argument)?)?,
            Factor::Parenthesis(inner) => self.expression(inner)?,
        })
    }

    /// LZ-12.2
    fn name(&self, variable: &Variable) -> Result<Name, Alarm> {
        Ok(match variable.index {
            Index::None => variable.letter.name(),
            Index::Number(index) => variable.letter.indexed(index),
            Index::Letter(letter) => variable.letter.indexed(self.index(letter)?),
        })
    }

    /// LZ-12.3
    fn index(&self, letter: Letter) -> Result<u16, Alarm> {
        let value = self.value(letter.name())?;
        if value == Number::ZERO {
            return Ok(0);
        }
        // The value is exactly this many units of 2⁻²⁴.
        let units = match value.exponent {
            0..=10 if !value.negative => u64::from(value.fraction) << value.exponent,
            _ => return Err(Alarm::Index),
        };
        let half = 1 << 23;
        let nearest = ((units + half) >> 24) as u16;
        if units > half && nearest <= HIGHEST_INDEX { Ok(nearest) } else { Err(Alarm::Index) }
    }

    /// LZ-13.1
    fn target(&self, target: Target) -> Result<usize, Alarm> {
        let label = match target {
            Target::Number(label) => label,
            Target::Letter(letter) => self.index(letter)?,
        };
        self.program.labelled(label).ok_or(Alarm::Transfer)
    }

    /// LZ-2.5
    fn value(&self, name: Name) -> Result<Number, Alarm> {
        self.values.get(&name).copied().ok_or(Alarm::Unset)
    }

    /// LZ-17.10
    fn set(&mut self, name: Name, value: Number) -> Result<(), Alarm> {
        if self.storage.needs_place(name) && !self.values.contains_key(&name) {
            self.storage.free = self.storage.free.checked_sub(1).ok_or(Alarm::Storage)?;
        }
        self.values.insert(name, value);
        Ok(())
    }

    /// LZ-15.3: moves every dependent variable, and then t.
    fn end_pass(&mut self) -> Result<(), Alarm> {
        let (h, t) = (self.value(Letter::H.name())?, self.value(Letter::T.name())?);
        for (at, _) in self.program.differentials() {
            let &(name, slope) = self.slopes.get(&at).ok_or(Alarm::Unset)?;
            let q = self.carried.get(&at).copied().unwrap_or(Number::ZERO);
            let (y, q) = gill::advance(self.pass, h, slope, self.value(name)?, q)?;
            self.carried.insert(at, q);
            self.set(name, y)?;
        }
        self.set(Letter::T.name(), gill::time_after(self.pass, h, t)?)?;
        self.pass = (self.pass + 1) % gill::PASSES.len();
        Ok(())
    }

    /// LZ-4.3. A post-mortem leaves out a variable that would raise another alarm.
    fn print(&mut self, variables: &[Variable], post_mortem: bool) -> Result<(), Halt> {
        self.page.print("\n")?;
        let mut printed = 0;
        for variable in variables {
            self.count_step()?;
            let (name, value) = match self.name(variable).and_then(|name| Ok((name, self.value(name)?))) {
                Err(_) if post_mortem => continue,
                item => item?,
            };
            let separator = match printed {
                0 => "",
                _ if printed % 6 == 0 => "\n",
                _ => " ",
            };
            self.page.print(&format!("{separator}{name}={}", printing::typed(value)))?;
            printed += 1;
        }
        Ok(self.page.print("\n")?)
    }

    /// LZ-16.2 and LZ-16.3
    fn post_mortem(&mut self, alarm: Alarm) -> Result<(), Halt> {
        let place = match self.program.statements[self.at].number {
            Some(number) => format!("equation {number}"),
            None => "an instruction".into(),
        };
        let after = self.preceding.map(|number| format!(" after equation {number}")).unwrap_or_default();
        self.page.print(&format!("\n{} alarm in {place}{after}\n", alarm.cause().name))?;
        self.program.post_mortem().map_or(Ok(()), |variables| self.print(variables, true))
    }

    fn count_step(&mut self) -> Result<(), Halt> {
        if self.limit.is_reached(self.steps) {
            return Err(Halt::StepLimit);
        }
        self.steps += 1;
        Ok(())
    }
}
