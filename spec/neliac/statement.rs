//! Section 2.7: from the program logic to a row of simple statements.

use super::expression::Checked;
use super::names::{index, significant};
use super::parse::{Node, Reader, Rule, all, child, only};
use super::syntax::{Action, Expression, Kind, Label, Owner, Relation, Statement};
use crate::spec::fault::Span;

impl Reader<'_> {
    pub(super) fn program(&mut self, program: Node) {
        self.declare(&program);
        all(&program, Rule::flowchart).for_each(|flowchart| self.tail(&child(&flowchart, Rule::compound_tail)));
        // NEL-2.3.2
        self.push(Action::Stop, self.text.tokens.last().map_or(0..0, |token| token.span.clone()));
    }

    pub(super) fn push(&mut self, action: Action, span: Span) {
        let is_labelled = self.labelled == Some(self.program.statements.len());
        self.program.statements.push(Statement { action, span, is_labelled });
    }

    fn new_label(&mut self) -> usize {
        self.program.labels.push(Label { name: None, statement: 0 });
        self.program.labels.len() - 1
    }

    /// Puts a label on the next statement.
    fn put(&mut self, label: usize) {
        self.program.labels[label].statement = self.program.statements.len();
    }

    fn put_named(&mut self, node: &Node) {
        self.labelled = Some(self.program.statements.len());
        if let Some(Owner::Label(label)) =
            self.program.names.get(&significant(only(node).as_str())).map(|name| name.owner)
        {
            self.put(label);
        }
    }

    pub(super) fn kept<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|fault| self.notes.extend(fault)).ok()
    }

    /// The statements just below a node.
    fn tail(&mut self, node: &Node) {
        for node in node.clone().into_inner() {
            match node.as_rule() {
                Rule::statement | Rule::unconditional_statement | Rule::compound_statement | Rule::compound_tail => {
                    self.tail(&node)
                }
                Rule::label => self.put_named(&node),
                Rule::conditional_statement => self.conditional(&node),
                Rule::for_statement => self.for_statement(&node),
                Rule::procedure => self.procedure(&node),
                Rule::assignment_statement => self.simple(&node, Self::assignment),
                Rule::go_to_statement => self.simple(&node, Self::go_to),
                Rule::do_statement => self.simple(&node, Self::call),
                Rule::machine_code => self.simple(&node, Self::machine_code),
                Rule::input_output => self.simple(&node, Self::input_output),
                _ => {}
            }
        }
    }

    fn simple(&mut self, node: &Node, read: fn(&mut Self, &Node) -> Checked<Action>) {
        let action = read(self, node);
        if let Some(action) = self.kept(action) {
            self.push(action, self.text.span(node));
        }
    }

    /// NEL-2.7.4.1 and NEL-R12
    fn procedure(&mut self, node: &Node) {
        let (after, body) = (self.new_label(), child(node, Rule::compound_statement));
        let heading = self.text.span(node).start..self.text.span(&only(node)).end;
        self.push(Action::Skip(after), heading.clone());
        self.put_named(node);
        let start = self.program.statements.len();
        self.push(Action::Enter, heading);
        self.tail(&body);
        self.push(Action::Return(start), self.text.span(&child(&body, Rule::end)));
        self.put(after);
    }

    fn for_statement(&mut self, node: &Node) {
        let span = self.text.span(node).start..self.text.span(&child(node, Rule::do_word)).start;
        let span = span.start..span.start + self.text.source[span].trim_end().len();
        let (heading, parts) = (self.program.statements.len(), self.heading(node));
        let repeat = self.kept(parts).map(|(index, [first, increment, limit])| {
            self.push(Action::For(index, first), span.clone());
            Action::Repeat { index, increment, limit, heading }
        });
        self.tail(&child(node, Rule::compound_statement));
        repeat.into_iter().for_each(|repeat| self.push(repeat, span.clone()));
    }

    /// NEL-2.7.3.1: the index, its first limit, its increment and its second limit.
    fn heading(&mut self, node: &Node) -> Checked<(usize, [Expression; 3])> {
        let [name, _, first, _, increment, _, limit, ..] = &node.clone().into_inner().collect::<Vec<_>>()[..] else {
            return Err(None);
        };
        let index = index(name.as_str()).ok_or_else(|| {
            self.fault(
                "NEL-2.7.3.1",
                name,
                format!("FOR counts with an index, I to N, and not with {}", self.quoted(name)),
            )
        })?;
        let mut fixed = |part: &Node| match self.expression(part)? {
            value if value.kind() == Kind::Floating => {
                Err(Some(self.fault("NEL-2.7.3.1", part, "an index cannot count with a floating number")))
            }
            value if part == increment && value.integer() == Some(0) => {
                Err(Some(self.fault("NEL-2.7.3.1", part, "the increment cannot be 0")))
            }
            value => Ok(value),
        };
        let values = [fixed(first)?, fixed(increment)?, fixed(limit)?];
        self.fits_index(first, &values[0]);
        Ok((index, values))
    }

    /// NEL-2.7.5.1
    fn conditional(&mut self, node: &Node) {
        let condition = only(node);
        let span = self.text.span(node).start..self.text.span(&condition).end;
        let [true_part, false_part] = [Rule::true_part, Rule::false_part].map(|rule| child(node, rule));
        let is_empty = |part: &Node| {
            all(part, Rule::unconditional_statement).chain(all(part, Rule::go_to_statement)).next().is_none()
        };
        if !is_empty(&false_part) && all(node, Rule::else_word).next().is_none() {
            let help =
                format!("write ELSE before it if that is meant, or else another `{}`", self.text.spell(node, ";"));
            self.notes.push(
                self.fault("NEL-R9", &false_part, "this is the false part of the IF before it")
                    .help(help)
                    .into_warning(),
            );
        }

        let comparison = self.comparison(&condition, &span);
        let (comparison, otherwise, after) = (self.kept(comparison), self.new_label(), self.new_label());
        let test = |this: &mut Self, wanted: bool, label| {
            if let Some((left, relation, right)) = comparison {
                this.push(
                    Action::Test(left, if wanted { relation } else { relation.opposite() }, right, label),
                    span.clone(),
                );
            }
        };
        // A true part that is only a GO TO is the test's own transfer.
        let lone = Some(only(&true_part)).filter(|it| it.as_rule() == Rule::go_to_statement).map(|it| self.go_to(&it));
        if let Some(Ok(Action::Word(_, Some((Owner::Label(label), _))))) = lone {
            test(self, true, label);
        } else {
            test(self, false, otherwise);
            self.notes.extend(lone.and_then(Result::err).flatten());
            self.tail(&true_part);
            if !is_empty(&false_part) && all(&true_part, Rule::go_to_statement).next().is_none() {
                self.push(Action::Skip(after), self.text.span(&child(&true_part, Rule::end_of_part)));
            }
        }
        self.put(otherwise);
        self.tail(&false_part);
        self.put(after);
    }

    /// NEL-2.6.2. Its assignments become statements before the test.
    fn comparison(&mut self, node: &Node, span: &Span) -> Checked<(Expression, Relation, Expression)> {
        let (actions, left, last) = self.replacements(node)?;
        actions.into_iter().for_each(|action| self.push(action, span.clone()));
        let operand = node.clone().into_inner().next_back().ok_or(None)?;
        let right = self.expression(&operand)?;
        self.unmixed(&last, &left, right.kind());
        self.unmixed(&operand, &right, left.kind());
        let sign = child(node, Rule::relation);
        Ok((left, Relation(["<≤≠", "≤=≥", "≥>≠"].map(|signs| signs.contains(sign.as_str()))), right))
    }
}
