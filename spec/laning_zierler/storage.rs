//! Where variables are kept, and how many there may be: LZ-14.4, LZ-15.4 and LZ-17.10.

use super::syntax::{Action, Letter, Name, Program};
use crate::spec::fault::Fault;
use std::collections::{BTreeMap, BTreeSet};

/// Places in the table of superscript variables.
pub const PLACES: usize = 250;
/// The drum holds 3072 variables, less what the equations take, which is never nothing.
pub const DRUM_VARIABLES: usize = 3071;

/// What is settled when the tape has been read (LZ-R12).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Storage {
    /// For each letter with a group on the drum, the group's highest index.
    pub groups: BTreeMap<Letter, u16>,
    /// The superscript variables in core that the program names with a number.
    pub named: BTreeSet<Name>,
    /// Places left for those that it names only through a letter.
    pub free: usize,
}

impl Storage {
    /// The program's storage, and a fault for each limit that it exceeds.
    pub fn of(program: &Program) -> (Storage, Vec<Fault>) {
        let mut storage = Storage { groups: BTreeMap::new(), named: BTreeSet::new(), free: 0 };
        let (mut on_drum, mut drum_fault) = (0, None);
        for statement in &program.statements {
            let Some((letter, size)) = group(&statement.action) else { continue };
            let highest = storage.groups.entry(letter).or_default();
            *highest = size.max(*highest);
            on_drum += usize::from(size);
            if on_drum > DRUM_VARIABLES && drum_fault.is_none() {
                let message =
                    format!("this makes {on_drum} variables on the drum, which has room for {DRUM_VARIABLES}");
                drum_fault = Some(Fault::new("LZ-14.4", statement.span.clone(), message));
            }
        }

        let derivatives = program.differentials().count();
        let (mut taken, mut table_fault) = (0, None);
        for statement in &program.statements {
            taken += usize::from(group(&statement.action).is_some());
            taken += 2 * usize::from(matches!(statement.action, Action::Differential(..)));
            for name in statement.variables().filter_map(|variable| variable.name()) {
                if name.index.is_some() && !storage.on_drum(name) && storage.named.insert(name) {
                    taken += 1;
                }
            }
            if taken > PLACES && table_fault.is_none() {
                let clause = if derivatives > 0 { "LZ-15.4" } else { "LZ-17.10" };
                let fault =
                    Fault::new(clause, statement.span.clone(), "the table of 250 superscript variables is full here");
                table_fault = Some(fault.help(
                    "each group on the drum takes one place and each D equation two; a whole group can go to the drum in one place",
                ));
            }
        }
        storage.free = PLACES.saturating_sub(taken);
        (storage, drum_fault.into_iter().chain(table_fault).collect())
    }

    /// LZ-14.1: a group runs from index 1.
    pub fn on_drum(&self, name: Name) -> bool {
        name.index.zip(self.groups.get(&name.letter)).is_some_and(|(index, &highest)| (1..=highest).contains(&index))
    }

    /// Whether giving this variable its first value takes one of the free places.
    pub fn needs_place(&self, name: Name) -> bool {
        name.index.is_some() && !self.on_drum(name) && !self.named.contains(&name)
    }
}

fn group(action: &Action) -> Option<(Letter, u16)> {
    match action {
        Action::Assign(letter, size) => Some((*letter, *size)),
        Action::Table(letter, values) => Some((*letter, values.len() as u16)),
        _ => None,
    }
}
