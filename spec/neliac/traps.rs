//! What is legal, but is probably not meant.

use super::syntax::{Action, Expression, INDICES, Place, Program, Target};
use crate::spec::fault::Fault;

fn reads(value: &Expression, index: usize) -> bool {
    match value {
        Expression::Number(..) => false,
        Expression::Variable(Target::Index(it)) => *it == index,
        Expression::Variable(Target::Place(place)) => is_subscript(place, index),
        Expression::Negative(operand) | Expression::Shift(operand, _) => reads(operand, index),
        Expression::Operation(_, _, operands) => operands.iter().any(|operand| reads(operand, index)),
    }
}

fn is_subscript(place: &Place, index: usize) -> bool {
    place.subscript.as_ref().is_some_and(|subscript| reads(subscript, index))
}

/// NEL-2.5.3: an index needs no declaration, so a stray letter, such as `l` for 1, is one that is always zero.
pub fn idle_indices(program: &Program) -> impl Iterator<Item = Fault> {
    (0..INDICES.len()).filter_map(|index| {
        let sets = |action: &Action| match action {
            Action::For(it, _) => *it == index,
            Action::Assign(_, targets) | Action::Read(_, targets) => {
                targets.iter().any(|it| matches!(it, Target::Index(it) if *it == index))
            }
            _ => false,
        };
        let uses = |action: &Action| match action {
            Action::Assign(value, targets) => {
                reads(value, index)
                    || targets.iter().any(|it| matches!(it, Target::Place(it) if is_subscript(it, index)))
            }
            Action::For(_, value) => reads(value, index),
            Action::Test(a, _, b, _) | Action::Repeat { increment: a, limit: b, .. } => {
                reads(a, index) || reads(b, index)
            }
            Action::Print(_, values) => values.iter().any(|value| reads(value, index)),
            Action::Switch(place) => is_subscript(place, index),
            _ => false,
        };
        let mut statements = program.statements.iter();
        let first =
            statements.clone().find(|it| uses(&it.action)).filter(|_| !statements.any(|it| sets(&it.action)))?;
        let message = format!("the index {} is never given a value, and so is zero", INDICES[index]);
        Some(Fault::new("NEL-2.5.3", first.span.clone(), message).into_warning())
    })
}
