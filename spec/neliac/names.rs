//! NEL-2.3.3 and NEL-R11: defining a name, and finding it.

use super::parse::{Node, Reader};
use super::syntax::{INDICES, Name, Owner, View};
use crate::spec::fault::Fault;

const SIGNIFICANT: usize = 15;

/// An identifier's characters that count.
pub fn significant(identifier: &str) -> String {
    identifier.chars().take(SIGNIFICANT).collect::<String>().to_uppercase()
}

/// NEL-2.5.3
pub fn index(identifier: &str) -> Option<usize> {
    INDICES.iter().position(|letter| letter.eq_ignore_ascii_case(identifier))
}

impl Reader<'_> {
    pub(super) fn define(&mut self, node: &Node, owner: Owner, view: View) {
        let (key, shown) = (significant(node.as_str()), self.quoted(node));
        let fault = match self.program.names.get(&key) {
            _ if index(&key).is_some() => {
                let verb = if matches!(owner, Owner::Label(_)) { "be a label" } else { "be declared" };
                self.fault("NEL-2.5.3", node, format!("{shown} is an index, and must not {verb}"))
                    .help("the letters I to N are the indices, which need no declaration")
            }
            Some(other) if other.identifier == node.as_str() => self
                .fault("NEL-2.3.3", node, format!("{shown} is defined twice"))
                .help("all flowcharts share their names and labels"),
            Some(other) => self.fault(
                "NEL-R11",
                node,
                format!(
                    "{shown} and {} agree in their first 15 characters, and no more count",
                    self.text.quoted(&other.span)
                ),
            ),
            None => {
                self.program
                    .names
                    .insert(key, Name { owner, view, identifier: node.as_str().into(), span: self.text.span(node) });
                return;
            }
        };
        self.notes.push(fault);
    }

    /// The error is `None` if the name has been reported before.
    pub(super) fn find(&mut self, node: &Node) -> Result<(Owner, View), Option<Fault>> {
        let (key, shown) = (significant(node.as_str()), self.quoted(node));
        let Some(name) = self.program.names.get(&key) else {
            if index(&key).is_some() {
                return Err(Some(self.fault("NEL-2.5.3", node, format!("{shown} is an index, which has no address"))));
            }
            let fault = self.fault("NEL-2.3.3", node, format!("{shown} is not declared, and is no label"));
            let is_defined = |part: &str| self.program.names.contains_key(&significant(part));
            let joins = |at: usize| is_defined(&node.as_str()[..at]) && is_defined(&node.as_str()[at..]);
            let fault = match &*key {
                "ENDJB" | "RETRN" | "PUNCH" => fault
                    .help("it was a routine of the monitor: add a file that defines it, such as examples/monitor.nel"),
                _ if shown.contains(' ') && (1..node.as_str().len().min(40)).any(joins) => {
                    fault.help("blanks do not end a name, so a comma may be missing")
                }
                _ => match self.program.names.values().take(1000).find(|name| self.text.is_part_of(node, &name.span)) {
                    Some(name) => fault
                        .help(format!("{} is one name, so a comma may be missing there", self.text.quoted(&name.span))),
                    None => fault,
                },
            };
            return Err(self.missing.insert(key).then_some(fault));
        };
        let found = (name.owner, name.view);
        if name.identifier != node.as_str() {
            let message =
                format!("{shown} is taken as {}, since only 15 characters count", self.text.quoted(&name.span));
            self.notes.push(self.fault("NEL-R11", node, message).into_warning());
        }
        Ok(found)
    }
}
