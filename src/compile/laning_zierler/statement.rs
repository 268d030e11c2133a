//! Code for statements. `runtime/control.ww` has the registers that they keep up.

use super::analysis::{self, Facts};
use super::code::{Code, Operand, Operand::*, POST_MORTEM, core};
use super::data::{Data, entered, record, symbol};
use super::expression::constant;
use super::library::File;
use crate::spec::laning_zierler::syntax::*;
use crate::spec::whirlwind::flexowriter::Code as Key;
use crate::spec::whirlwind::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Each operation and test of the specification, with no short cut.
    Literal,
    /// Optimised for words.
    Compact,
    /// Optimised for orders in loops, and for words elsewhere.
    Fast,
}

pub struct Generator<'a> {
    program: &'a Program,
    pub data: &'a Data,
    pub style: Style,
    pub code: Code,
    /// What is known at the order now being written.
    pub facts: Facts,
}

const DISPATCH: &str = "dispatch";

fn label(at: usize) -> String {
    format!("s{at}")
}

impl Generator<'_> {
    pub fn code(program: &Program, text: &str, data: &Data, style: Style) -> Code {
        let mut this = Generator { program, data, style, code: Code::default(), facts: Facts::default() };
        for (at, facts) in analysis::facts(program, |name| !data.storage.on_drum(name)).into_iter().enumerate() {
            let words: Vec<_> = text[program.statements[at].span.clone()].split_whitespace().take(60).collect();
            this.code.comment(&words.join(" ").replace(char::is_control, ""));
            this.code.label(label(at));
            this.facts = Facts { sign_tested: facts.sign_tested || style == Style::Literal, ..facts };
            this.statement(at);
        }
        this.dispatch();
        this.post_mortem();
        this.code
    }

    fn statement(&mut self, at: usize) {
        let statement = &self.program.statements[at];
        if let Some(number) = statement.number {
            self.code.piece([("ca", Integer(number)), ("ex", core("equation")), ("ts", core("preceding"))]);
        }
        match &statement.action {
            Action::Equation(variable, expression) => {
                let cell = self.cell(variable);
                let target = core(cell.map_or("item".into(), symbol));
                self.assign(expression, &target);
                if cell.is_none() {
                    self.reference(variable);
                    self.code.call(File::Elements, "put");
                }
            }
            Action::Differential(variable, expression) => self.differential(at, variable, expression),
            Action::Print(variables) => {
                let unnumbered = statement.number.is_none();
                self.mark_instruction(unnumbered.then_some(at));
                self.code.call(File::Print, "print.line");
                variables.iter().for_each(|variable| self.print(variable));
                self.code.call(File::Print, "print.line");
                self.code.piece([("ca", Integer(0)), ("ts", core("instruction"))].into_iter().filter(|_| unnumbered));
            }
            Action::Transfer(transfer) => self.transfer(at, transfer),
            Action::Assign(..) => self.code.piece([]),
            Action::Table(letter, values) => self.table(at, *letter, values),
            // Pressing START after STOP stops the computer again.
            Action::Stop => return self.code.piece([("si", core("0")), ("sp", core(".-1"))]),
        }
        if self.facts.called {
            self.code.piece([("sp", core("resume"))]);
        }
    }

    /// So that a post-mortem can name a statement that has no number.
    fn mark_instruction(&mut self, at: Option<usize>) {
        if let Some(at) = at {
            self.code.piece([("ca", Integer(at as u16 + 1)), ("ts", core("instruction"))]);
        }
    }

    fn assign(&mut self, expression: &Expression, cell: &Operand) {
        match lone_constant(expression).filter(|_| self.style != Style::Literal) {
            Some(number) => self.copy(&constant(number), cell),
            None => {
                self.expression(expression, 0);
                self.store(cell);
            }
        }
        if self.facts.sign_tested {
            self.code.piece([("ca", cell.clone()), ("ts", core("last.sign"))]);
        }
    }

    /// LZ-15.2
    fn differential(&mut self, at: usize, variable: &Variable, expression: &Expression) {
        let first = self.program.step_range().filter(|&(_, last)| last == at).map(|(first, _)| first);
        // An SR to the last D equation returns only when the whole step is done, and others may come between.
        let called = first.is_some() && self.facts.called;
        if called {
            self.code.piece([
                ("cs", Integer(0)),
                ("ex", core("return")),
                ("cp", core(".+2")),
                ("ts", core("step.return")),
            ]);
        }
        self.assign(expression, &core(record(at)));
        if variable.name().is_none() {
            self.reference(variable);
            self.code.piece([("ts", core(format!("{}+4", record(at))))]);
        }
        let Some(first) = first else { return };

        self.defined(Letter::H.name());
        self.defined(Letter::T.name());
        for (at, variable) in self.program.differentials() {
            self.advance(at, variable);
        }
        self.code.call(File::Gill, "gill.time");
        self.code.piece([("cp", Label(label(first)))]);
        if called {
            self.code.piece([("cs", Integer(0)), ("ex", core("step.return")), ("ts", core("return"))]);
        }
    }

    /// LZ-15.3
    fn advance(&mut self, at: usize, variable: &Variable) {
        let item = core("item");
        let reference = |this: &mut Self| match variable.name() {
            Some(_) => this.reference(variable),
            None => this.code.piece([("ca", core(format!("{}+4", record(at))))]),
        };
        self.code.piece([("ca", core(record(at)).second()), ("sp", core("defined"))]);
        let cell = self.cell(variable).map(|name| self.defined(name));
        if let Some(cell) = &cell {
            self.copy(cell, &item);
        } else {
            reference(self);
            self.code.call(File::Elements, "get");
            self.put(&item);
        }
        self.code.piece([("ca", AddressOf(record(at)))]);
        self.code.call(File::Gill, "gill.advance");
        if let Some(cell) = &cell {
            self.put(cell);
        } else {
            reference(self);
            self.code.call(File::Elements, "put");
        }
    }

    fn print(&mut self, variable: &Variable) {
        let value = self.variable(variable);
        self.operate("take", "ca", &value);
        match variable.index {
            Index::None => self.code.piece([("cs", Integer(0)), ("ts", core("index"))]),
            Index::Number(index) => self.code.piece([("ca", Integer(index)), ("ts", core("index"))]),
            Index::Letter(_) => {}
        }
        self.code.piece(Key::of(variable.letter.0).map(|(key, _)| ("ca", Integer(key.get() << 10))));
        self.code.call(File::Print, "print.item");
    }

    /// LZ-5.2 to LZ-5.5
    fn transfer(&mut self, at: usize, transfer: &Transfer) {
        let direct = match transfer.target {
            Target::Number(number) => self.program.labelled(number).map(label),
            Target::Letter(_) => None,
        };
        match &direct {
            Some(target) if transfer.conditional && !transfer.returns => {
                return self.code.piece([("ca", core("last.sign")), ("cp", Label(target.clone()))]);
            }
            _ if transfer.conditional => self.code.piece([("cs", core("last.sign")), ("cp", Label(label(at + 1)))]),
            _ => {}
        }
        if transfer.returns {
            self.code.piece([("ca", Place(label(at + 1))), ("ts", core("return"))]);
        }
        if let Target::Letter(letter) = transfer.target {
            self.mark_instruction(Some(at));
            self.round(letter);
        }
        self.code.piece([("sp", Label(direct.unwrap_or(DISPATCH.into())))]);
    }

    /// LZ-13.1: goes to the statement whose number is in AC.
    fn dispatch(&mut self) {
        let statements = self.program.statements.iter();
        if !statements.clone().any(|s| matches!(s.action, Action::Transfer(Transfer { target: Target::Letter(_), .. })))
        {
            return;
        }
        let highest = statements.filter_map(Statement::label).max().unwrap_or(0);
        let mut lines = vec![
            ("su", Integer(highest)),
            ("cp", core(".+2")),
            ("sp", core("alarm.transfer")),
            ("ad", core(".+8")),
            ("td", core(".+1")),
            ("ca", core("0")),
            ("cp", core("alarm.transfer")),
            ("ex", core("instruction")),
            ("ca", Integer(0)),
            ("ex", core("instruction")),
            ("sp", core("go")),
            (".word", core(format!(".+{}", highest + 1))),
        ];
        let place = |number| self.program.labelled(number).map_or(core("-0"), |at| Place(label(at)));
        lines.extend((0..=highest).map(|number| (".word", place(number))));
        self.code.comment("Transfers through a letter.");
        self.code.label(DISPATCH.into());
        self.code.piece(lines);
    }

    /// LZ-14.2
    fn table(&mut self, at: usize, letter: Letter, values: &[Number]) {
        let sign = if values.last().is_some_and(|last| last.negative) { "cs" } else { "ca" };
        self.code.piece([(sign, Integer(0)), ("ts", core("last.sign"))]);
        if self.data.fixed.contains(&letter) {
            return self.code.piece([("ca", Integer(1)), ("ts", core(entered(letter)))]);
        }
        self.code.piece([
            ("cs", Integer(values.len() as u16 - 1)),
            ("ts", core("count")),
            ("ca", Integer(self.data.groups[&letter] + 2)),
            ("ts", core("index")),
            ("ca", Integer(self.data.lists[&at])),
        ]);
        self.code.call(File::Tables, "enter");
    }

    /// LZ-16.2 and LZ-16.3
    fn post_mortem(&mut self) {
        self.code.comment("The post-mortem.");
        self.code.label(POST_MORTEM.into());
        self.code.call(File::PostMortem, "report");
        if let Some(variables) = self.program.post_mortem() {
            self.code.call(File::Print, "print.line");
            for variable in variables {
                let next = self.code.new_label();
                self.facts = Facts::default();
                self.code.piece([("ca", Place(next.clone())), ("ts", core("recovery"))]);
                self.print(variable);
                self.code.label(next);
            }
            self.code.call(File::Print, "print.line");
        }
        // The check alarm tells the operator that this is no ordinary stop.
        self.code.piece([("ca", Integer(0)), ("ck", Integer(1)), ("sp", core(".-1"))]);
    }
}

/// The value of an expression that is one constant. Multiplying by ±1, adding the starting zero
/// and storing give back any number unchanged but for its sign, and turn −0 into that zero.
fn lone_constant(expression: &Expression) -> Option<Number> {
    let [Term { negative, powers }] = &expression.terms[..] else { return None };
    let [Power { factor: Factor::Number(number), exponent: 1 }] = powers[..] else { return None };
    Some(Number { negative: *negative && !number.is_zero(), ..number })
}
