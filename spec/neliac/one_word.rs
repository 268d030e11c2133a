//! NEL-R13: GO TO, DO, MCH and a name alone, each of which is one word of the 704's.

use super::expression::Checked;
use super::parse::{Node, Reader, Rule, all, only};
use super::syntax::{Action, BARE_NAME, DO, GO_TO, Owner, Place, Target, View};
use crate::spec::ibm704::word::Word;

impl Reader<'_> {
    pub(super) fn bare_name(&mut self, node: &Node) -> Checked<Action> {
        let fault = self.fault("NEL-R13", node, format!("{} alone does nothing", self.quoted(node)));
        match self.variable(node)? {
            Target::Place(Place {
                owner: owner @ Owner::Variable(_),
                subscript: None,
                offset,
                view: View::Whole(_),
            }) => {
                let is_labelled = self.labelled == Some(self.program.statements.len());
                let follows_call = self
                    .program
                    .statements
                    .last()
                    .is_some_and(|last| matches!(last.action, Action::Word(word, _) if word != GO_TO));
                self.notes.extend((!is_labelled && !follows_call).then(|| fault.into_warning()));
                Ok(Action::Word(BARE_NAME, Some((owner, offset))))
            }
            Target::Place(Place { owner: Owner::Label(_), .. }) => Err(Some(fault.help("DO or GO TO may be missing"))),
            _ => Err(Some(fault)),
        }
    }

    fn is_absolute(&self, owner: Owner) -> bool {
        matches!(owner, Owner::Variable(variable) if self.program.variables[variable].is_absolute)
    }

    /// NEL-2.6.3
    pub(super) fn go_to(&mut self, node: &Node) -> Checked<Action> {
        let (designator, name) = (only(node), only(&only(node)));
        let place = self.place(&designator)?;
        match place.owner {
            Owner::Label(label) if self.procedures.contains(&label) => Err(Some(self.fault(
                "NEL-R12",
                &name,
                format!("{} is a procedure, which only DO can enter", self.quoted(&name)),
            ))),
            Owner::Variable(_) if !self.is_absolute(place.owner) => Err(Some(self.fault(
                "NEL-2.6.3",
                &name,
                format!("{} is a variable, and not a label", self.quoted(&name)),
            ))),
            _ if all(&designator, Rule::subscript).next().is_some() => Ok(Action::Switch(place)),
            owner => Ok(Action::Word(GO_TO, Some((owner, 0)))),
        }
    }

    pub(super) fn call(&mut self, node: &Node) -> Checked<Action> {
        let (owner, _) = self.find(&only(node))?;
        if !self.is_absolute(owner) && !matches!(owner, Owner::Label(label) if self.callable.contains(&label)) {
            return Err(Some(self.fault(
                "NEL-2.7.4.1",
                &only(node),
                format!("{} is not a procedure", self.quoted(&only(node))),
            )));
        }
        Ok(Action::Word(DO, Some((owner, 0))))
    }

    pub(super) fn machine_code(&mut self, node: &Node) -> Checked<Action> {
        self.program.sees_addresses = true;
        let (digits, address) = (only(node), node.clone().into_inner().next_back().ok_or(None)?);
        let bits = u64::from_str_radix(digits.as_str(), 8).ok().filter(|_| digits.as_str().len() == 7);
        let bits = bits.ok_or_else(|| {
            self.fault(
                "NEL-R13",
                &digits,
                "MCH has seven octal digits here: one of prefix, five of decrement and one of tag",
            )
        })? << 15;
        if address.as_rule() == Rule::number {
            return Ok(Action::Word(Word(bits | self.address(&address, "NEL-R13")?), None));
        }
        match self.place(&address)? {
            Place { owner, subscript: None, offset, .. } => Ok(Action::Word(Word(bits), Some((owner, offset)))),
            _ => Err(Some(self.fault("NEL-R13", &address, "MCH makes one word, so its subscript must be a number"))),
        }
    }
}
