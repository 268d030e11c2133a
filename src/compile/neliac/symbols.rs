//! SAP's symbols for a program's names. The translator's own start with a point, as no name does.

use crate::spec::neliac::syntax::{INDICES, Owner, Program};
use std::collections::{BTreeMap, BTreeSet};

/// A symbol of six characters would take no heading, and so might be one of the library's.
const LENGTH: usize = 5;

pub fn home(index: usize) -> String {
    format!(".{}", INDICES[index])
}

pub struct Symbols {
    variables: Vec<String>,
    /// A label that has no name has no symbol.
    pub labels: Vec<Option<String>>,
}

impl Symbols {
    /// Each is the start of its name, with a number at the end if that is taken.
    pub fn of(program: &Program) -> Symbols {
        let (mut taken, mut counts) = (BTreeSet::new(), BTreeMap::<u8, usize>::new());
        let mut symbol = |name: &str| {
            let mut symbol = name[..name.len().min(LENGTH)].to_owned();
            while !taken.insert(symbol.clone()) {
                let count = counts.entry(name.as_bytes()[0]).or_default();
                *count += 1;
                // No other symbol has a point in the second place.
                symbol = match count.to_string() {
                    digits if digits.len() < LENGTH => {
                        format!("{}{digits}", &name[..name.len().min(LENGTH - digits.len())])
                    }
                    _ => format!("{}.{count:04X}", &name[..1]),
                };
            }
            symbol
        };
        Symbols {
            variables: program.variables.iter().map(|variable| symbol(&variable.name)).collect(),
            labels: program.labels.iter().map(|label| label.name.as_deref().map(&mut symbol)).collect(),
        }
    }

    pub fn element(&self, owner: Owner, subscript: i64) -> String {
        let symbol = match owner {
            Owner::Variable(variable) => &self.variables[variable],
            Owner::Label(label) => self.labels[label].as_deref().unwrap_or_default(),
        };
        if subscript == 0 { symbol.into() } else { format!("{symbol}{:+}", -subscript) }
    }
}
