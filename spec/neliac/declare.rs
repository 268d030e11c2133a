//! Section 2.4: declaration lists. Labels are gathered here too, since any name may be used before it stands.

use super::layout::LOWEST;
use super::names::significant;
use super::parse::{Node, Reader, Rule, all, child, only};
use super::syntax::{Kind, Label, Owner, Variable, View};
use crate::spec::fault::Fault;
use crate::spec::sap::symbols::ADDRESSES;
use std::collections::BTreeMap;

/// NEL-R5: as the size of a character, it marks a floating variable.
const FLOATING: &str = "128";

impl Reader<'_> {
    pub(super) fn declare(&mut self, program: &Node) {
        let mut waiting = Vec::new();
        for node in program.clone().into_inner().flatten() {
            match node.as_rule() {
                Rule::declaration => self.declaration(&node),
                Rule::label => waiting.push(self.define_label(&node)),
                Rule::procedure => {
                    let label = self.define_label(&node);
                    self.procedures.insert(label);
                    self.callable.insert(label);
                    waiting.clear();
                }
                // NEL-R12
                Rule::machine_code => self.callable.extend(waiting.drain(..)),
                Rule::logical_expression | Rule::go_to_statement | Rule::do_statement | Rule::input_output => {
                    waiting.clear()
                }
                _ => {}
            }
        }

        // NEL-R1
        let mut next = LOWEST;
        for variable in self.program.variables.iter_mut().rev().filter(|variable| !variable.is_absolute) {
            next += variable.dimension;
            variable.address = next - 1;
        }
        self.program.formats = self.text.formats.clone();
    }

    fn define_label(&mut self, node: &Node) -> usize {
        let (name, label) = (child(node, Rule::identifier), self.program.labels.len());
        self.program.labels.push(Label { name: Some(significant(name.as_str())), statement: 0 });
        self.define(&name, Owner::Label(label), View::Whole(Kind::Fixed));
        label
    }

    fn declaration(&mut self, node: &Node) {
        let name = only(&only(node));
        let mut variable = Variable {
            name: significant(name.as_str()),
            address: 0,
            is_absolute: false,
            dimension: 1,
            values: BTreeMap::new(),
            span: self.text.span(&name),
        };
        let kind = self.properties(node, &mut variable);
        let (owner, whole) =
            (Owner::Variable(self.program.variables.len()), View::Whole(self.noted(kind).unwrap_or(Kind::Fixed)));
        self.program.sees_addresses |= variable.is_absolute;
        self.program.variables.push(variable);

        self.define(&name, owner, whole);
        for name in all(node, Rule::alternate_names).flat_map(|names| all(&names, Rule::identifier)) {
            self.define(&name, owner, whole);
        }
        for partword in all(node, Rule::structure_declaration).flat_map(|parts| all(&parts, Rule::partword)) {
            let view = self.partword(&child(&partword, Rule::partword_limits));
            let view = self.noted(view).unwrap_or(whole);
            self.define(&only(&partword), owner, view);
        }
    }

    /// The one part of this rule that a declaration may have.
    fn single<'n>(&self, declaration: &Node<'n>, rule: Rule, what: &str) -> Result<Option<Node<'n>>, Fault> {
        let mut parts = declaration.clone().into_inner().flatten().filter(|part| part.as_rule() == rule);
        match (parts.next(), parts.next()) {
            (_, Some(second)) => Err(self.fault("NEL-2.4.1", &second, format!("the declaration has {what} already"))),
            (first, _) => Ok(first),
        }
    }

    fn properties(&mut self, node: &Node, variable: &mut Variable) -> Result<Kind, Fault> {
        if let Some(dimension) = self.single(node, Rule::dimension, "a dimension")? {
            variable.dimension =
                self.integer(&child(&dimension, Rule::integer), 1..=ADDRESSES, "NEL-2.4.5", "a dimension")?;
        }
        if let Some(address) = self.single(node, Rule::absolute_address, "an address")? {
            (variable.address, variable.is_absolute) = (self.address(&only(&address), "NEL-2.4.6")?, true);
        }
        let marked =
            self.single(node, Rule::chain, "the mark of a chain")?.map(|chain| self.chain(&chain)).transpose()?;

        // NEL-2.4.5 and NEL-R15
        let (mut subscript, mut kind, mut integer) = (0, Kind::Fixed, None);
        for item in self.single(node, Rule::number_list, "a number list")?.into_iter().flat_map(Node::into_inner) {
            if item.as_rule() == Rule::comma {
                subscript += 1;
                continue;
            }
            if subscript >= variable.dimension {
                return Err(self.fault(
                    "NEL-2.4.5",
                    &item,
                    format!("this is value {}, and the dimension is {}", subscript + 1, variable.dimension),
                ));
            }
            let (word, its_kind) = self.number(&item)?;
            variable.values.insert(subscript, word);
            kind = if its_kind == Kind::Floating { its_kind } else { kind };
            integer = integer.or(all(&item, Rule::integer).next().filter(|_| word.magnitude() != 0));
        }
        let kind = marked.unwrap_or(kind);
        if let Some(integer) = integer.filter(|_| kind == Kind::Floating) {
            self.not_floated(&integer);
        }
        Ok(kind)
    }

    /// NEL-2.4.3
    pub(super) fn partword(&self, limits: &Node) -> Result<View, Fault> {
        let bits = all(limits, Rule::integer)
            .map(|bit| Ok(self.integer(&bit, 0..=35, "NEL-2.4.3", "the number of a bit")? as u32));
        match bits.collect::<Result<Vec<_>, Fault>>()?[..] {
            [lowest, highest] if lowest <= highest => Ok(View::part(lowest, highest - lowest + 1)),
            _ => Err(self
                .fault("NEL-2.4.3", limits, "the lowest bit comes first")
                .help("bit 0 is at the right, and bit 35 is the sign")),
        }
    }

    /// NEL-2.4.4
    pub(super) fn chain(&self, mark: &Node) -> Result<Kind, Fault> {
        let bits = child(mark, Rule::integer);
        if bits.as_str() == FLOATING {
            return Ok(Kind::Floating);
        }
        Ok(Kind::Chain(self.integer(&bits, 1..=36, "NEL-2.4.4", "the number of bits in a character")? as u32))
    }

    pub(super) fn not_floated(&mut self, integer: &Node) {
        let fault = self.fault("NEL-R5", integer, "this number is fixed, and nothing converts it to floating");
        self.notes.push(fault.help(format!("write `{}.0*0`", integer.as_str().replace(' ', ""))).into_warning());
    }
}
