//! What the optimiser needs to know of the flow of control.

use crate::spec::abc::syntax::{Action, Expression, Item, Program, Test};
use crate::spec::sap::symbols::Symbol;
use std::collections::BTreeSet;

pub struct Flow {
    /// Something in the program may use what a statement leaves in the accumulator.
    pub is_it_tested: bool,
    /// For each statement, whether that may be so of its own result.
    pub is_it_used: Vec<bool>,
    /// The sections that need not save index register 4.
    pub leaves: BTreeSet<Symbol>,
}

impl Flow {
    pub fn of(program: &Program, optimise: bool) -> Flow {
        let actions: Vec<_> = program.statements.iter().map(|statement| &statement.action).collect();
        let tests_it = |action: &&Action| matches!(action, Action::If(Test::Positive(None) | Test::Zero(None), ..));
        let is_it_tested = !optimise || program.is_mixed || actions.iter().any(tests_it);

        let (mut is_it_used, mut is_used_next) = (vec![true; actions.len()], true);
        for item in program.items.iter().rev() {
            let &Item::Abc(index) = item else {
                is_used_next = true;
                continue;
            };
            let goes_elsewhere = matches!(actions[index], Action::If(..));
            is_it_used[index] = is_it_tested && (is_used_next || goes_elsewhere || !optimise);
            is_used_next = match actions[index] {
                Action::Nothing => is_used_next,
                Action::Assign(..) | Action::Call(_) | Action::Input(..) | Action::Output(..) | Action::Stop => false,
                action => !matches!(action, Action::If(Test::Positive(Some(_)) | Test::Zero(Some(_)), ..)),
            };
        }

        let sections = actions.iter().enumerate().filter(|_| optimise && !program.sees_addresses);
        let leaves = sections.filter_map(|(index, action)| {
            if let Action::Section(name) = action { is_leaf(program, index, *name).then_some(*name) } else { None }
        });
        Flow { is_it_tested, is_it_used, leaves: leaves.collect() }
    }
}

/// Control stays between the section's first card and its end, and nothing there uses index register 4.
fn is_leaf(program: &Program, first: usize, name: Symbol) -> bool {
    let after = &program.statements[first + 1..];
    let Some(last) = after.iter().position(|it| matches!(it.action, Action::Section(_) | Action::EndOfSection(_)))
    else {
        return false;
    };
    let ends = program
        .statements
        .iter()
        .filter(|it| matches!(it.action, Action::EndOfSection(other) if other == name))
        .count();
    let body = &after[..=last];
    let is_inside = |label: &Symbol| body.iter().any(|statement| statement.labels.contains(label));
    ends == 1
        && body.iter().all(|statement| match &statement.action {
            Action::Assign(_, value) => !calls(value),
            Action::If(Test::Positive(Some(value)) | Test::Zero(Some(value)), _, label) => {
                is_inside(label) && !calls(value)
            }
            Action::GoTo(label) | Action::If(_, _, label) => is_inside(label),
            Action::EndOfSection(other) => *other == name,
            action => matches!(
                action,
                Action::Nothing
                    | Action::Light(..)
                    | Action::LightsOff
                    | Action::Pause(_)
                    | Action::Stop
                    | Action::Tape(..)
            ),
        })
}

fn calls(expression: &Expression) -> bool {
    match expression {
        Expression::Constant(_) | Expression::Variable(_) => false,
        Expression::Negate(it) | Expression::Modulus(it) | Expression::Float(it) | Expression::Fix(it) => calls(it),
        Expression::Binary(_, _, first, second) => calls(first) || calls(second),
        Expression::Function(..) | Expression::Operation(_) => true,
    }
}
