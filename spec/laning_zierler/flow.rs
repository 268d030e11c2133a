//! Where control may go. Every CP is taken to go both ways, and a letter to hold any number.

use super::syntax::{Action, Program};

/// For each statement, those that may come next.
pub fn successors(program: &Program) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); program.statements.len()];
    for (at, statement) in program.statements.iter().enumerate() {
        match statement.action {
            Action::Stop => {}
            Action::Transfer(transfer) => {
                successors[at].extend(transfer.conditional.then_some(at + 1));
                for target in program.targets(transfer.target) {
                    successors[at].push(target);
                    successors[target].extend(transfer.returns.then_some(at + 1));
                }
            }
            _ => successors[at].push(at + 1),
        }
    }
    if let Some((first, last)) = program.step_range() {
        successors[last].push(first);
    }
    successors
}

/// For each statement, whether control can come to it from any of `from`.
pub fn reach(successors: &[Vec<usize>], from: &[usize]) -> Vec<bool> {
    let mut reached = vec![false; successors.len()];
    let mut waiting = from.to_vec();
    while let Some(at) = waiting.pop() {
        if !std::mem::replace(&mut reached[at], true) {
            waiting.extend(&successors[at]);
        }
    }
    reached
}
