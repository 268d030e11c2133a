//! The storage map, in the form of the manual's Appendix D.

use super::{Compiled, symbol};
use crate::spec::act3::syntax::Program;
use crate::spec::lgp30::word::Address;

impl Compiled {
    /// `f` is the first word after the program's own orders. Local symbols are left out, as they have been erased.
    pub fn map(&self, program: &Program) -> String {
        let row = |name: &str, at: Address| format!("{name:>5} {at}\n");
        let mut text = row("f", self.addresses[program.operations.len() - 1].plus(2));
        let is_procedure = |number: usize| program.procedures.iter().any(|procedure| procedure.label == number);
        let labels = program.labels.iter().enumerate().filter(|(_, label)| label.owner.is_none());
        let mut rows: Vec<_> = labels
            .map(|(number, label)| match is_procedure(number) {
                true => (true, label.name.clone(), label.at),
                false => (false, format!("s{:0>3}", &label.name[1..]), label.at),
            })
            .collect();
        rows.sort();
        text.extend(rows.into_iter().filter_map(|(_, name, at)| Some(row(&name, self.addresses[at?]))));
        for (number, variable) in program.variables.iter().enumerate().filter(|(_, variable)| variable.owner.is_none())
        {
            text.extend(
                self.assembly.symbols.get(&symbol(number)).map(|&at| row(&variable.name, Address::wrapping(at))),
            );
        }
        text
    }
}
