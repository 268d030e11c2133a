//! Section 2.7: from the program logic to a row of simple statements.

use super::expression::{Checked, innermost};
use super::names::{index, significant};
use super::parse::{Node, Reader, Rule, all, child, only};
use super::syntax::{
    Action, BARE_NAME, DO, Expression, GO_TO, INPUT_TAPE, Kind, Label, Owner, Place, Relation, Statement, Target, Unit,
    View,
};
use crate::spec::fault::Span;
use crate::spec::ibm704::word::Word;

impl Reader<'_> {
    pub(super) fn program(&mut self, program: Node) {
        self.declare(&program);
        all(&program, Rule::flowchart).for_each(|flowchart| self.tail(&child(&flowchart, Rule::compound_tail)));
        // NEL-2.3.2
        self.push(Action::Stop, self.text.tokens.last().map_or(0..0, |token| token.span.clone()));
        for label in self.program.labels.iter().filter(|label| label.name.is_some()) {
            self.program.statements[label.statement].is_labelled = true;
        }
    }

    fn push(&mut self, action: Action, span: Span) {
        self.program.statements.push(Statement { action, span, is_labelled: false });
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
        if let Some(Owner::Label(label)) =
            self.program.names.get(&significant(only(node).as_str())).map(|name| name.owner)
        {
            self.put(label);
        }
    }

    fn kept<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|fault| self.notes.extend(fault)).ok()
    }

    /// The statements just below a node.
    fn tail(&mut self, node: &Node) {
        for node in node.clone().into_inner() {
            let action = match node.as_rule() {
                Rule::statement | Rule::unconditional_statement | Rule::compound_statement | Rule::compound_tail => {
                    self.tail(&node);
                    continue;
                }
                Rule::label => {
                    self.put_named(&node);
                    continue;
                }
                Rule::conditional_statement => {
                    self.conditional(&node);
                    continue;
                }
                Rule::for_statement => {
                    self.for_statement(&node);
                    continue;
                }
                Rule::procedure => {
                    self.procedure(&node);
                    continue;
                }
                Rule::assignment_statement => self.assignment(&node),
                Rule::go_to_statement => self.go_to(&node),
                Rule::do_statement => self.call(&node),
                Rule::machine_code => self.machine_code(&node),
                Rule::input_output => self.input_output(&node),
                _ => continue,
            };
            if let Some(action) = self.kept(action) {
                self.push(action, self.text.span(&node));
            }
        }
    }

    /// NEL-R3: each value with the variables that get it, and the expression that is left after the last arrow.
    fn replacements<'n>(&mut self, node: &Node<'n>) -> Checked<(Vec<Action>, Expression, Node<'n>)> {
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

    /// NEL-R5
    fn unconverted(&mut self, node: &Node, value: &Expression, variable: &Node, target: &Target) {
        self.unmixed(node, value, target.kind());
        if value.kind() == Kind::Floating && target.kind() == Kind::Fixed && !matches!(value, Expression::Variable(_)) {
            let message = format!("{} is fixed, and gets the bits of a floating number", self.quoted(variable));
            self.notes.push(
                self.fault("NEL-R5", variable, message)
                    .help("a variable is floating if it is declared with a value such as `0.0*0`")
                    .into_warning(),
            );
        }
    }

    fn assignment(&mut self, node: &Node) -> Checked<Action> {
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

    /// NEL-R13
    fn bare_name(&mut self, node: &Node) -> Checked<Action> {
        let fault = self.fault("NEL-R13", node, format!("{} alone does nothing", self.quoted(node)));
        match self.variable(node)? {
            Target::Place(Place {
                owner: owner @ Owner::Variable(_),
                subscript: None,
                offset,
                view: View::Whole(_),
            }) => {
                let here = self.program.statements.len();
                let is_labelled =
                    self.program.labels.iter().any(|label| label.name.is_some() && label.statement == here);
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
    fn go_to(&mut self, node: &Node) -> Checked<Action> {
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

    fn call(&mut self, node: &Node) -> Checked<Action> {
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
        Ok((index, [fixed(first)?, fixed(increment)?, fixed(limit)?]))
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

    /// NEL-R13
    fn machine_code(&mut self, node: &Node) -> Checked<Action> {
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

    /// NEL-R14
    fn input_output(&mut self, node: &Node) -> Checked<Action> {
        let is_item = |part: &Node| !matches!(part.as_rule(), Rule::comma | Rule::open | Rule::close);
        let [direction, number, tape, list @ ..] = &node.clone().into_inner().filter(is_item).collect::<Vec<_>>()[..]
        else {
            return Err(None);
        };
        let unit = Unit {
            format: self.integer(number, 0..=999, "NEL-R14", "the number of a format")?,
            tape: self.integer(tape, 0..=INPUT_TAPE, "NEL-R14", "the number of a tape")?,
        };
        let (reads, name) = (direction.as_rule() == Rule::read, format!("format {}", unit.format));
        let note = match self.program.formats.get(&unit.format) {
            None => Some(self.fault("NEL-R16", number, format!("there is no {name}, so this statement would stop the run")).help("formats follow the word CONTROL, after a flowchart").into_warning()),
            Some(format) if !format.has_fields_for(list.len()) => Some(self.fault("NEL-R16", number, format!("{name} has too few fields for this list, and none in the part that is repeated"))),
            Some(format) => format.lost_character().filter(|_| !reads && unit.tape == 0).map(|lost| {
                let message = format!("{name} starts a line with `{lost}`, which is not printed: the first character controls the carriage");
                self.fault("NEL-R17", number, message).help("start the line with a blank").into_warning()
            }),
        };
        self.notes.extend(note);

        if !reads {
            return Ok(Action::Print(
                unit,
                list.iter()
                    .filter_map(|item| {
                        let value = self.expression(item);
                        self.kept(value)
                    })
                    .collect(),
            ));
        }
        let target = |item: &Node| {
            let target = if item.as_rule() == Rule::variable {
                self.variable(item)
            } else {
                Err(Some(self.fault("NEL-R14", item, "only a variable can be read")))
            };
            self.kept(target)
        };
        Ok(Action::Read(unit, list.iter().filter_map(target).collect()))
    }
}
