//! Finds the DO loops that can count in an index register, at the end of their own section.

use super::flow::Flow;
use crate::spec::abc::syntax::{Action, Expression, Loop, Mode, Operator, Program, Statement, Test};
use crate::spec::sap::symbols::Symbol;
use std::collections::BTreeMap;

/// The count is kept in this register, and its section has only register 1 for other subscripts.
pub const REGISTER: u64 = 2;
/// The smallest core's index registers have twelve bits.
const LIMIT: i64 = 1 << 12;

#[derive(Clone, Copy)]
pub struct Count {
    pub variable: Symbol,
    pub first: u64,
    pub step: i64,
    pub last: u64,
    /// The section uses it as a number, and not only as a subscript.
    pub is_read: bool,
}

/// By their sections. Such a section is called by one DO alone, calls nothing, cannot stop, and leaves the count as it is.
/// So nothing can see that the variable itself gets its value only when the section reads it, and at the end.
pub fn find(program: &Program, flow: &Flow) -> BTreeMap<Symbol, Count> {
    if flow.is_it_tested || program.names_registers {
        return BTreeMap::new();
    }
    let (mut calls, mut bodies) = (BTreeMap::<Symbol, usize>::new(), BTreeMap::new());
    for (index, statement) in program.statements.iter().enumerate() {
        match &statement.action {
            Action::Do(section, _) => *calls.entry(*section).or_default() += 1,
            Action::Section(name) if flow.leaves.contains(name) => _ = bodies.insert(*name, index),
            _ => {}
        }
    }
    let has_processes = program.routines.values().any(|entry| entry.takes.ends_with('s'));
    let counted = |statement: &Statement| {
        let Action::Do(section, Some(repeat)) = &statement.action else { return None };
        let body = &program.statements[*bodies.get(section)?..];
        let body = &body[..=body.iter().position(|it| matches!(it.action, Action::EndOfSection(_)))?];
        let callers: usize = body.iter().flat_map(|it| &it.labels).filter_map(|label| calls.get(label)).sum();
        let mut count = constant(repeat).filter(|_| callers == 1 && !has_processes)?;
        for statement in body {
            match &statement.action {
                Action::Assign(place, _) if place.name == count.variable => return None,
                Action::Pause(_) | Action::Stop | Action::Tape(..) => return None,
                Action::Assign(_, value) | Action::If(Test::Positive(Some(value)) | Test::Zero(Some(value)), ..) => {
                    count.is_read |= reads(value, count.variable)
                }
                _ => {}
            }
        }
        Some((*section, count))
    };
    program.statements.iter().filter_map(counted).collect()
}

/// Integers that meet their limit, and fit a register.
fn constant(Loop { variable, first, next, remaining }: &Loop) -> Option<Count> {
    let (Expression::Binary(Operator::Add, Mode::Fixed, _, step), Expression::Binary(Operator::Subtract, _, _, last)) =
        (next, remaining)
    else {
        return None;
    };
    let [first, step, last] = [integer(first)?, integer(step)?, integer(last)?];
    let arrives = (last - first).checked_rem(step) == Some(0) && (last - first) / step > 0;
    let count = Count { variable: variable.name, first: first as u64, step, last: last as u64, is_read: false };
    (arrives && [first, last].iter().all(|it| (0..LIMIT).contains(it))).then_some(count)
}

/// A minus zero is none, since a register would lose its sign.
fn integer(expression: &Expression) -> Option<i64> {
    match expression {
        Expression::Constant(it) if it.word.is_negative() => Some(-(it.word.magnitude() as i64)).filter(|&it| it != 0),
        Expression::Constant(it) => Some(it.word.magnitude() as i64),
        _ => None,
    }
}

fn reads(expression: &Expression, variable: Symbol) -> bool {
    match expression {
        Expression::Constant(_) => false,
        Expression::Variable(place) => place.name == variable,
        Expression::Negate(it) | Expression::Modulus(it) | Expression::Float(it) | Expression::Fix(it) => {
            reads(it, variable)
        }
        Expression::Binary(_, _, first, second) => reads(first, variable) || reads(second, variable),
        Expression::Function(..) | Expression::Operation(_) => true,
    }
}
