//! What is certain about each statement before the program runs.

use crate::spec::laning_zierler::flow::{reach, successors};
use crate::spec::laning_zierler::syntax::{Action, Index, Name, Program, Statement};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// Variables that have a value on every path to the statement, so LZ-2.5 needs no test.
    pub defined: BTreeSet<Name>,
    /// Whether the statement can be done more than once.
    pub in_loop: bool,
    /// Whether a CP or CR can test the sign that it leaves.
    pub sign_tested: bool,
    /// Whether an SR or CR can call it.
    pub called: bool,
}

/// `tracked` picks the variables worth following.
pub fn facts(program: &Program, tracked: impl Fn(Name) -> bool) -> Vec<Facts> {
    let statements = &program.statements;
    let successors = successors(program);
    let mut facts = vec![Facts::default(); statements.len()];

    let mut seen = vec![false; statements.len()];
    seen[0] = true;
    let mut waiting = BTreeSet::from([0]);
    while let Some(at) = waiting.pop_first() {
        let mut after = facts[at].defined.clone();
        after.extend(proves(&statements[at]).filter(|&name| tracked(name)));
        for &next in &successors[at] {
            let known = &mut facts[next].defined;
            if !std::mem::replace(&mut seen[next], true) {
                known.clone_from(&after);
            } else if known.is_subset(&after) {
                continue;
            }
            known.retain(|name| after.contains(name));
            waiting.insert(next);
        }
    }

    let mut conditional = false;
    for statement in statements {
        if let Action::Transfer(transfer) = statement.action {
            conditional |= transfer.conditional;
            for target in program.targets(transfer.target) {
                facts[target].called |= transfer.returns;
            }
        }
    }
    let sets_sign = |at: &usize| statements[*at].left_side().is_some();
    for (at, facts) in facts.iter_mut().enumerate() {
        facts.in_loop = reach(&successors, &successors[at])[at];
        facts.sign_tested = conditional && !successors[at].iter().all(sets_sign);
    }
    facts
}

/// The variables that must have a value if the statement has ended without an alarm.
fn proves(statement: &Statement) -> impl Iterator<Item = Name> {
    let set = match &statement.action {
        Action::Equation(variable, _) => variable.name(),
        _ => None,
    };
    let indices = statement.variables().filter_map(|variable| match variable.index {
        Index::Letter(letter) => Some(letter.name()),
        _ => None,
    });
    statement.operands().into_iter().filter_map(|variable| variable.name()).chain(indices).chain(set)
}
