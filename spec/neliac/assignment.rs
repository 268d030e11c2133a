//! Section 2.7.1: arrows, in a statement or in a condition.

use super::expression::{Checked, innermost};
use super::parse::{Node, Reader, Rule, all, only};
use super::syntax::{Action, Expression, Kind, Target};
use crate::spec::sap::symbols::ADDRESSES;

impl Reader<'_> {
    /// NEL-R3: each value with the variables that get it, and the expression that is left after the last arrow.
    pub(super) fn replacements<'n>(&mut self, node: &Node<'n>) -> Checked<(Vec<Action>, Expression, Node<'n>)> {
        let mut expressions = all(node, Rule::logical_expression);
        let mut last = expressions.next().ok_or(None)?;
        let (mut actions, mut value, mut is_assigned) = (Vec::new(), self.expression(&last), false);
        // A fault on the left does not hide those on the right.
        let mut failure = value.as_ref().err().cloned();
        for next in expressions {
            let variable = next.clone().into_inner().flatten().find(|it| it.as_rule() == Rule::variable).ok_or(None)?;
            match (self.variable(&variable), value, actions.last_mut()) {
                (Ok(target), _, Some(Action::Assign(_, targets))) if is_assigned => targets.push(target),
                (Ok(target), Ok(value), _) => {
                    self.unconverted(&last, &value, &variable, &target);
                    actions.push(Action::Assign(value, vec![target]));
                }
                (target, value, _) => {
                    self.notes.extend([target.err(), value.err()].into_iter().flatten().flatten());
                    failure = Some(None);
                }
            }
            (value, is_assigned, last) = (self.expression(&next), innermost(&next) == variable, next);
        }
        let value = value?;
        failure.map_or(Ok((actions, value, last)), Err)
    }

    /// NEL-2.5.3
    pub(super) fn fits_index(&mut self, node: &Node, value: &Expression) {
        if let Some(number) = value.integer().filter(|number| !(0..ADDRESSES as i64).contains(number)) {
            let message =
                format!("an index has 15 bits and no sign, so it takes this as {}", number.unsigned_abs() % ADDRESSES);
            self.notes.push(self.fault("NEL-2.5.3", node, message).into_warning());
        }
    }

    /// NEL-R5
    fn unconverted(&mut self, node: &Node, value: &Expression, variable: &Node, target: &Target) {
        self.unmixed(node, value, target.kind());
        if let Target::Index(_) = target {
            self.fits_index(node, value);
        }
        if value.kind() == Kind::Floating && target.kind() == Kind::Fixed && !matches!(value, Expression::Variable(_)) {
            let message = format!("{} is fixed, and gets the bits of a floating number", self.quoted(variable));
            self.notes.push(
                self.fault("NEL-R5", variable, message)
                    .help("a variable is floating if it is declared with a value such as `0.0*0`")
                    .into_warning(),
            );
        }
    }

    pub(super) fn assignment(&mut self, node: &Node) -> Checked<Action> {
        let lone = innermost(&only(node));
        if node.clone().into_inner().len() == 1 && lone.as_rule() == Rule::variable {
            return self.bare_name(&lone);
        }
        let (mut actions, _, last) = self.replacements(node)?;
        let Some(action) = actions.pop().filter(|_| innermost(&last).as_rule() == Rule::variable) else {
            let help = format!(
                "the value is on the left, and the variable that gets it on the right, as in `A + B {} C`",
                self.text.spell(node, "→")
            );
            return Err(Some(
                self.fault("NEL-2.7.1.1", &last, "no variable gets the value of this expression").help(help),
            ));
        };
        actions.into_iter().for_each(|action| self.push(action, self.text.span(node)));
        Ok(action)
    }
}
