//! What is certain about each operation before the program runs.

use crate::spec::act3::syntax::*;
use std::collections::BTreeSet;

pub struct Facts<'a> {
    program: &'a Program,
    /// The transfers that the program may change.
    switches: BTreeSet<usize>,
    /// Whether the program treats any order as data, in which case anything may follow anything.
    modifies_itself: bool,
    /// For each operation, the last that uses its result.
    pub last_use: Vec<Option<usize>>,
    /// For each operation, how many loops it seems to be in.
    pub depth: Vec<u32>,
}

impl<'a> Facts<'a> {
    pub fn of(program: &'a Program) -> Self {
        let count = program.operations.len();
        let (last_use, depth) = (vec![None; count], vec![0; count]);
        let mut facts = Facts { program, switches: BTreeSet::new(), modifies_itself: false, last_use, depth };
        for (at, Operation { action, procedure, in_name_block, .. }) in program.operations.iter().enumerate() {
            for operand in action.operands() {
                if let Operand::Result(earlier) = operand {
                    facts.last_use[*earlier] = Some(at);
                }
            }
            facts.switches.extend(action.switch().and_then(|switch| program.operation_at(switch)));
            facts.switches.extend(in_name_block.then_some(at));
            let is_order = |it: &Reference| {
                matches!(it.base, Base::Label(_))
                    && !program.operation_at(it).is_some_and(|at| program.operations[at].in_name_block)
            };
            facts.modifies_itself |= action.fetched().chain(action.stored()).any(is_order);
            if let Some(start) =
                action.target().and_then(|label| program.operation_at(label)).filter(|&start| start <= at)
            {
                facts.depth[start..=at].iter_mut().for_each(|depth| *depth += 1);
            }
            facts.depth[at] += u32::from(procedure.is_some());
        }
        facts
    }

    /// Whether the accumulator may be looked at, from this operation on, before it is set anew.
    pub fn needs_accumulator(&self, mut at: usize) -> bool {
        // A longer way than this is a loop of transfers, or too rare to matter.
        for _ in 0..64 {
            let action = &self.program.operations[at].action;
            at = match action {
                _ if self.modifies_itself || self.switches.contains(&at) => return true,
                Action::Type(_) | Action::Stop | Action::Set(..) | Action::ReadExit(_) => at + 1,
                Action::Jump(Condition::Always, label) => match self.program.operation_at(label) {
                    Some(target) => target,
                    None => return true,
                },
                Action::Random | Action::Read(..) | Action::End => return false,
                _ => return action.operands().is_empty() || action.operands().contains(&&Operand::Accumulator),
            };
        }
        true
    }

    /// The same, from a label on.
    pub fn needs_accumulator_at(&self, label: &Reference) -> bool {
        self.program.operation_at(label).is_none_or(|at| self.needs_accumulator(at))
    }
}
