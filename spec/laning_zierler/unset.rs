//! LZ-2.5: finds variables that are used where no equation can have given them a value.
//!
//! What this lets through is caught at run time.

use super::flow::{reach, successors};
use super::syntax::*;
use crate::spec::fault::{Fault, Span};
use std::collections::BTreeSet;

pub fn faults(program: &Program) -> Vec<Fault> {
    let successors = successors(program);
    let reached = reach(&successors, &[0]);
    // What each equation and table can come before.
    let setters: Vec<(&Action, Vec<bool>)> = (program.statements.iter().enumerate())
        .filter(|(at, statement)| reached[*at] && matches!(statement.action, Action::Equation(..) | Action::Table(..)))
        .map(|(at, statement)| (&statement.action, reach(&successors, &successors[at])))
        .collect();

    let mut told = BTreeSet::new();
    let mut faults = Vec::new();
    for at in (0..program.statements.len()).filter(|&at| reached[at]) {
        for (name, span, clause) in uses(program, at) {
            if !setters.iter().any(|(action, after)| after[at] && may_set(action, name)) && told.insert(name) {
                let fault = Fault::new(clause, span, format!("{name} is needed here before it has been given a value"));
                faults.push(fault.help(format!("{name} must first stand on the left of an equation")));
            }
        }
    }
    faults
}

fn may_set(action: &Action, name: Name) -> bool {
    match action {
        Action::Equation(variable, _) => {
            variable.name().map_or(variable.letter == name.letter && name.index.is_some(), |set| set == name)
        }
        Action::Table(letter, values) => {
            *letter == name.letter && name.index.is_some_and(|index| (1..=values.len()).contains(&index.into()))
        }
        _ => false,
    }
}

/// The variables whose values a statement needs.
fn uses(program: &Program, at: usize) -> Vec<(Name, Span, &'static str)> {
    let statement = &program.statements[at];
    let named = |variable: &Variable, clause| Some((variable.name()?, variable.span.clone(), clause));
    let mut uses: Vec<_> = statement.operands().into_iter().filter_map(|variable| named(variable, "LZ-2.5")).collect();
    for variable in statement.variables() {
        if let Index::Letter(letter) = variable.index {
            uses.push((letter.name(), variable.span.clone(), "LZ-2.5"));
        }
    }
    match statement.action {
        Action::Transfer(Transfer { target: Target::Letter(letter), .. }) => {
            uses.push((letter.name(), statement.span.clone(), "LZ-2.5"));
        }
        Action::Differential(..) if program.step_range().is_some_and(|(_, last)| last == at) => {
            uses.extend([Letter::T, Letter::H].map(|letter| (letter.name(), statement.span.clone(), "LZ-15.1")));
            uses.extend(program.differentials().filter_map(|(_, variable)| named(variable, "LZ-15.1")));
        }
        _ => {}
    }
    uses
}
