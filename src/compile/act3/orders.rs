//! Code for each operation. Orders keep the order of their operators, so that a program which
//! changes its own finds them where the manual says (ACT-XI.A, ACT-XI.D).

use super::analysis::Facts;
use super::operands::Value;
use super::{label, symbol};
use crate::spec::act3::syntax::*;
use std::collections::{BTreeMap, BTreeSet};

pub struct Generator<'a> {
    pub program: &'a Program,
    facts: Facts<'a>,
    optimise: bool,
    /// Whether statements share their temporaries.
    shares: bool,
    text: String,
    /// The present operation.
    pub at: usize,
    /// Where the results that are not used at once are kept.
    pub kept: BTreeMap<usize, String>,
    cells: BTreeSet<String>,
    labels: usize,
}

/// The smallest step, which tells zero from a positive word.
const UNIT: &str = "#1@30";

impl<'a> Generator<'a> {
    pub fn code(program: &'a Program, source: &str, optimise: bool, shares: bool) -> String {
        let (text, kept, cells) = Default::default();
        let mut this =
            Generator { program, facts: Facts::of(program), optimise, shares, text, at: 0, kept, cells, labels: 0 };
        for statement in program.operations.chunk_by(|a, b| a.statement == b.statement && b.action != Action::End) {
            let words = source[statement[0].statement.clone()].chars().filter(|c| !c.is_control()).take(200);
            let comment = if statement[0].action == Action::End { "The end.".into() } else { String::from_iter(words) };
            this.text += &format!("; {comment}\n");
            this.write(format!(".weight {}", 5u32.pow(this.facts.depth[this.at].min(4))));
            let calls = statement.iter().any(|operation| matches!(operation.action, Action::Call(..)));
            this.kept.clear();
            for operation in statement {
                this.text += &format!("{}:\n", label(this.at));
                this.action(&operation.action);
                this.keep_result(calls);
                this.at += 1;
            }
        }
        std::mem::take(&mut this.cells).into_iter().for_each(|cell| this.write(format!(".cell {cell}")));
        this.text
    }

    pub fn write(&mut self, fields: impl AsRef<str>) {
        // A label that is waiting takes the same line.
        let waiting =
            self.text.strip_suffix(":\n").map(|text| text.len() - text.rfind('\n').map_or(0, |at| at + 1) + 1);
        self.text.truncate(self.text.len() - usize::from(waiting.is_some()));
        self.text +=
            &format!("{}{}\n", " ".repeat(16usize.saturating_sub(waiting.unwrap_or(0)).max(1)), fields.as_ref());
    }

    pub fn new_label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    /// A cell whose value is needed only within one operation.
    pub fn scratch(&mut self, purpose: &str) -> String {
        let name = format!("{purpose}.{}", if self.shares { 0 } else { self.at });
        self.cells.insert(name.clone());
        name
    }

    /// A call runs other statements, so a statement that `calls` never shares what it keeps.
    fn keep_result(&mut self, calls: bool) {
        if self.facts.last_use[self.at].is_some_and(|user| user > self.at + 1) {
            let name =
                if self.shares && !calls { format!("part.{}", self.kept.len()) } else { format!("result.{}", self.at) };
            self.write(format!("h {name}"));
            self.cells.insert(name.clone());
            self.kept.insert(self.at, name);
        }
    }

    /// The accumulator, unless nothing that follows can look at it.
    fn accumulator_if(&self, needed: bool) -> Option<Value<'a>> {
        (needed || !self.optimise).then_some(Value::Accumulator)
    }

    fn action(&mut self, action: &'a Action) {
        match action {
            Action::Unary(operator, operand) => {
                self.bring(&self.value(operand));
                match operator {
                    Unary::Bring => {}
                    Unary::Iabs => {
                        let held = self.scratch("held");
                        self.write(format!("t .+2, u .+3, c {held}, s {held}"));
                    }
                    function => self.call(&format!("{function:?}").to_lowercase()),
                }
            }
            Action::Binary(operator, left, right) => self.binary(*operator, self.value(left), self.value(right)),
            Action::Random => self.call("randm"),
            Action::Previous => {}
            Action::Store(operand, variable) => self.order("h", Some(self.value(operand)), self.place(variable)),
            Action::Clear(variable) => self.order("c", Some(Value::Accumulator), self.place(variable)),
            Action::StoreAddress(variable) => self.order("y", Some(Value::Accumulator), self.place(variable)),

            Action::Read(datum, variable) => {
                self.call(match datum {
                    Datum::Fraction | Datum::Exponent => "read",
                    Datum::Integer => "iread",
                    Datum::Alphabetic => "aread",
                    Datum::Hexadecimal => "rdhex",
                });
                self.order("h", Some(Value::Accumulator), self.place(variable));
            }
            Action::Print(form, format, value) => {
                self.routine(&format!("{form:?}").to_lowercase(), self.value(format), self.value(value));
            }
            Action::Punch(form, value) => {
                self.bring(&self.value(value));
                self.call(match form {
                    Punch::Floating => "punch",
                    Punch::Integer => "ipch",
                    Punch::Hexadecimal => "hxpch",
                    Punch::Alphabetic => "aprt",
                });
            }
            Action::Type(codes) => codes.iter().for_each(|code| self.write(format!("p {:02}00, z 0001", code.get()))),
            Action::Reprint(times, code) => {
                self.routine("reprt", self.value(times), Value::At(format!("#{:02}00", code.get())))
            }

            Action::Jump(Condition::Always, to) => self.transfer(to),
            Action::Jump(Condition::Negative, to) => self.order("t", Some(Value::Accumulator), self.place(to)),
            Action::Jump(condition, to) => self.test(*condition, to),
            Action::Repeat(_, step, to) => self.repeat(step, to),
            Action::Sense(switch, to) => {
                let test = switch.map_or("-z 0000".into(), |switch| format!("z {switch:02}00"));
                self.write(format!("{test}, u .+2, u {}", self.first(to)));
            }
            Action::Switch => self.write("u ."),
            Action::Set(switch, to) => self.write(format!("r {}, u .+2, u {}", self.first(switch), self.first(to))),
            Action::ReadExit(to) => self.write(format!("r input.switch, u .+2, u {}", self.first(to))),
            Action::Return(switch) => self.write(format!("r {}", self.first(switch))),
            Action::Call(switch, arguments) => self.procedure(switch, arguments),
            Action::Stop => self.write("z 0000"),
            Action::End => self.write("z 0000, u .-1"),
        }
    }

    fn binary(&mut self, operator: Binary, mut left: Value<'a>, mut right: Value<'a>) {
        use Binary::*;
        // These give the same bits, and the same stops, with their operands either way round.
        let commutes = matches!(operator, Plus | Times | Ix | Iplus | Nx | Add | Mult | Nmult | Extrt);
        if self.optimise && commutes && matches!(right, Value::Accumulator) {
            (left, right) = (right, left);
        }
        if self.optimise
            && operator == Minus
            && matches!(right, Value::Accumulator)
            && !matches!(left, Value::Accumulator)
        {
            return self.routine("from", right, left);
        }
        let order = match operator {
            Iplus | Add => "a",
            Iminus | Subtr => "s",
            Nx | Nmult => "n",
            Mult => "m",
            Div => "d",
            Extrt => "e",
            _ => return self.routine(&format!("{operator:?}").to_lowercase(), left, right),
        };
        self.order(order, Some(left), right);
        if operator == Nx {
            self.write("m #0.25@0");
        }
    }

    fn routine(&mut self, name: &str, left: Value, right: Value) {
        let right = self.safe(right);
        self.bring(&left);
        self.write("h left");
        if !(self.optimise && matches!((&left, &right), (Value::At(left), Value::At(right)) if left == right)) {
            self.bring(&right);
        }
        self.call(name);
    }

    fn call(&mut self, routine: &str) {
        self.write(format!("r exit, u {routine}"));
    }

    fn transfer(&mut self, to: &'a Reference) {
        self.order("u", Some(Value::Accumulator), self.place(to));
    }

    /// `zero` and `pos`. The test disturbs the accumulator, which is put back wherever it may be needed.
    fn test(&mut self, condition: Condition, to: &'a Reference) {
        let next = label(self.at + 1);
        let [here, there] = [self.facts.needs_accumulator(self.at + 1), self.facts.needs_accumulator_at(to)];
        let [here, there] = [here, there].map(|needed| self.accumulator_if(needed).is_some());
        let restore = |this: &mut Self, needed: bool| needed.then(|| this.write(format!("a {UNIT}")));
        self.write(format!("t {next}, s {UNIT}"));
        if condition == Condition::Zero && !there {
            self.write(format!("t {}", self.first(to)));
        } else {
            let other = self.new_label();
            self.write(if condition == Condition::Zero { format!("t .+2, u {other}") } else { format!("t {other}") });
            restore(self, there);
            self.transfer(to);
            self.text += &format!("{other}:\n");
        }
        restore(self, here);
    }

    /// ACT-VI.G. The accumulator holds the variable less its limit.
    fn repeat(&mut self, step: &'a Operand, to: &'a Reference) {
        let next = label(self.at + 1);
        match step {
            Operand::Integer(word) if self.optimise && word.value() > 0 => self.write(format!("s {UNIT}")),
            _ => {
                // The increment's sign decides, so no product is formed and none can overflow.
                let (excess, [down, join]) = (self.safe(Value::Accumulator), [(); 2].map(|()| self.new_label()));
                self.bring(&self.value(step));
                self.write(format!("t {down}, s {UNIT}, t {next}"));
                self.bring(&excess);
                self.write(format!("s {UNIT}, u {join}"));
                self.text += &format!("{down}:\n");
                self.order("s", Some(Value::At("#-1@30".into())), excess);
                self.text += &format!("{join}:\n");
            }
        }
        self.order("t", Some(Value::Accumulator), self.place(to));
    }

    /// ACT-X.C: the caller gives each formal parameter minus the address of its actual one.
    fn procedure(&mut self, switch: &'a Reference, arguments: &'a [(usize, Reference)]) {
        let entry = self.program.operation_at(switch).map(|exit| exit + 1);
        let needed = entry.is_none_or(|entry| self.facts.needs_accumulator(entry));
        let held =
            self.accumulator_if(needed).filter(|_| !arguments.is_empty()).map(|accumulator| self.safe(accumulator));
        for (formal, actual) in arguments {
            let formal = symbol(*formal);
            if actual.is_fixed() {
                self.write(format!("b #-{}, h {formal}", self.first(actual).replace('-', "+")));
            } else {
                let address = self.scratch("address");
                self.bring_address(actual);
                self.write(format!("c {address}, s {address}, h {formal}"));
            }
        }
        held.inspect(|held| self.bring(held));
        self.write(format!("r {0}, u {0}+1", self.first(switch)));
    }
}
