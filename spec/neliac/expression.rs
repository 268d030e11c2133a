//! Sections 2.5 and 2.6: variables and expressions.

use super::names::index;
use super::parse::{Node, Reader, Rule, all, child, only};
use super::syntax::{Expression, Kind, Operator, Owner, Place, Target, View};
use crate::spec::fault::Fault;
use crate::spec::ibm704::word::Word;
use crate::spec::sap::symbols::ADDRESSES;

/// NEL-R21
const MOST_OPERANDS: usize = 200;

/// The error is `None` if the fault has been reported before.
pub(super) type Checked<T> = Result<T, Option<Fault>>;

/// The node that an expression's node comes down to, if it has no operator.
pub(super) fn innermost<'a>(node: &Node<'a>) -> Node<'a> {
    let is_level = matches!(
        node.as_rule(),
        Rule::logical_expression | Rule::chain_expression | Rule::arithmetic_expression | Rule::term
    );
    if is_level && node.clone().into_inner().len() == 1 { innermost(&only(node)) } else { node.clone() }
}

impl Reader<'_> {
    /// One that is not inside another.
    pub(super) fn expression(&mut self, node: &Node) -> Checked<Expression> {
        let is_operand =
            |part: &Node| matches!(part.as_rule(), Rule::variable | Rule::number | Rule::power | Rule::drop_first);
        if let Some(operand) = node.clone().into_inner().flatten().filter(is_operand).nth(MOST_OPERANDS) {
            return Err(Some(self.fault("NEL-R21", &operand, "the expression has 200 operands already")));
        }
        self.operand(node)
    }

    fn operand(&mut self, node: &Node) -> Checked<Expression> {
        Ok(match node.as_rule() {
            Rule::variable => Expression::Variable(self.variable(node)?),
            Rule::number => {
                let (word, kind) = self.number(node)?;
                if node.as_str().contains('*')
                    && self.quoted(node).contains([' ', '×'])
                    && !node.as_str().trim().ends_with("*0")
                {
                    let message = format!(
                        "{} is one floating number with its power of ten, and not a product",
                        self.quoted(node)
                    );
                    self.notes.push(self.fault("NEL-2.2.2", node, message).into_warning());
                }
                Expression::Number(word, kind)
            }
            Rule::power => Expression::Number(Word(1 << self.power(node, 34)?), Kind::Fixed),
            // NEL-2.6.4
            Rule::first_character => match self.variable(&only(node))? {
                Target::Place(place @ Place { view: View::Whole(Kind::Chain(bits)), .. }) => {
                    Expression::Variable(Target::Place(Place { view: View::part(36 - bits, bits), ..place }))
                }
                _ => return Err(self.no_chain(&only(node))),
            },
            _ => self.level(node)?,
        })
    }

    /// NEL-R4
    fn power(&self, node: &Node, most: u64) -> Result<u64, Fault> {
        if only(node).as_str() != "2" {
            return Err(self.fault("NEL-R4", &only(node), "EXP is a shift, so only 2 can stand before it"));
        }
        self.integer(
            &all(node, Rule::integer).last().unwrap_or_else(|| node.clone()),
            0..=most,
            "NEL-R4",
            "this power of 2",
        )
    }

    fn no_chain(&self, node: &Node) -> Option<Fault> {
        let help = "declare it with the bits of its characters, as `(*6)`, or write that after it here";
        Some(self.fault("NEL-2.6.4", node, format!("{} is not a chain", self.quoted(node))).help(help))
    }

    /// NEL-R2: operators of one rank, from left to right.
    fn level(&mut self, node: &Node) -> Checked<Expression> {
        let mut parts = node.clone().into_inner().peekable();
        let is_negative = parts.next_if(|part| part.as_rule() == Rule::minus).is_some();
        let first = parts.next().ok_or(None)?;
        let mut left = match (self.operand(&first)?, is_negative) {
            (Expression::Number(word, kind), true) => {
                Expression::Number(Word::signed(!word.is_negative(), word.magnitude()), kind)
            }
            (operand, true) => Expression::Negative(Box::new(operand)),
            (operand, false) => operand,
        };

        while let Some(sign) = parts.next() {
            let bits = match (sign.as_rule(), left.kind()) {
                (Rule::drop_first | Rule::catenate, Kind::Chain(bits)) => bits,
                (Rule::drop_first | Rule::catenate, _) => return Err(self.no_chain(&first)),
                _ => 0,
            };
            let operator = match sign.as_rule() {
                // NEL-R8
                Rule::drop_first => {
                    left = Expression::Shift(Box::new(left), bits.into());
                    continue;
                }
                Rule::plus => Operator::Add,
                Rule::minus => Operator::Subtract,
                Rule::times => Operator::Multiply,
                Rule::divided_by => Operator::Divide,
                Rule::and => Operator::And,
                Rule::or => Operator::Or,
                _ => Operator::Catenate,
            };
            let second = parts.next().ok_or(None)?;
            left = match operator {
                Operator::Multiply | Operator::Divide if second.as_rule() == Rule::power => {
                    if left.kind() == Kind::Floating {
                        self.notes.push(
                            self.fault(
                                "NEL-R4",
                                &second,
                                "this shifts the bits of a floating number, and does not scale it",
                            )
                            .into_warning(),
                        );
                    }
                    let places = self.power(&second, 36)? as i64;
                    Expression::Shift(Box::new(left), if operator == Operator::Multiply { places } else { -places })
                }
                Operator::And | Operator::Or | Operator::Catenate => {
                    let kind = Some(left.kind()).filter(|kind| kind.is_chain()).unwrap_or(Kind::Fixed);
                    Expression::Operation(operator, kind, Box::new([left, self.operand(&second)?]))
                }
                _ => {
                    let right = self.operand(&second)?;
                    // NEL-R5
                    let is_floating = [&left, &right].iter().any(|operand| operand.kind() == Kind::Floating);
                    if is_floating {
                        self.unmixed(&first, &left, Kind::Floating);
                        self.unmixed(&second, &right, Kind::Floating);
                    }
                    Expression::Operation(
                        operator,
                        if is_floating { Kind::Floating } else { Kind::Fixed },
                        Box::new([left, right]),
                    )
                }
            };
        }
        Ok(left)
    }

    /// Warns if a number meets something of a kind that will not take it as it is written.
    pub(super) fn unmixed(&mut self, node: &Node, value: &Expression, other: Kind) {
        let is_decimal = !node.as_str().contains(['O', 'E']);
        if other == Kind::Floating && value.integer().is_some_and(|integer| integer != 0) && is_decimal {
            self.not_floated(node);
        }
        let given = match *value {
            Expression::Number(word, _) => Some(word),
            Expression::Variable(Target::Place(Place {
                owner: Owner::Variable(variable),
                subscript: None,
                offset,
                view: View::Whole(Kind::Fixed),
            })) => self.program.variables[variable].values.get(&(offset as u64)).copied(),
            _ => None,
        };
        if other.is_chain() && given.is_some_and(Word::is_negative) {
            let fault = self.fault(
                "NEL-R7",
                node,
                format!("the first bit of {} is a sign, and a chain has none", self.quoted(node)),
            );
            self.notes.push(
                fault
                    .help("declare the value as a chain, or write `(*1)` after the variable that is none")
                    .into_warning(),
            );
        }
    }

    pub(super) fn variable(&mut self, node: &Node) -> Checked<Target> {
        let (name, last) = (only(node), node.clone().into_inner().next_back().ok_or(None)?);
        if let Some(index) = index(name.as_str()) {
            let whole =
                || Some(self.fault("NEL-2.5.3", &last, "an index is not a word, so it has no elements or parts"));
            return (last == name).then_some(Target::Index(index)).ok_or_else(whole);
        }
        let mut place = self.place(node)?;
        self.program.sees_addresses |= matches!(place.owner, Owner::Label(_));
        // NEL-R6 and NEL-R7
        place.view = match (last.as_rule(), place.view) {
            (Rule::partword_limits | Rule::chain, View::Part(..)) => {
                return Err(Some(self.fault(
                    "NEL-R6",
                    &last,
                    format!("{} is a part-word already", self.quoted(&name)),
                )));
            }
            (Rule::partword_limits, _) => self.partword(&last)?,
            (Rule::chain, _) => View::Whole(self.chain(&last)?),
            (_, declared) => declared,
        };
        Ok(Target::Place(place))
    }

    /// NEL-2.5.2: a name, and its subscript if it has one.
    pub(super) fn place(&mut self, node: &Node) -> Checked<Place> {
        let (owner, view) = self.find(&only(node))?;
        let Some(subscript) = all(node, Rule::subscript).next() else {
            return Ok(Place { owner, subscript: None, offset: 0, view });
        };
        let value = self.expression(&child(&subscript, Rule::logical_expression))?;
        if value.kind() == Kind::Floating {
            return Err(Some(self.fault("NEL-2.5.2", &subscript, "a subscript cannot be floating")));
        }
        let (subscript, offset) = match (value.integer(), &value) {
            (Some(offset), _) => (None, offset),
            (_, Expression::Operation(sign @ (Operator::Add | Operator::Subtract), _, operands))
                if operands[1].integer().is_some() =>
            {
                (
                    Some(operands[0].clone()),
                    operands[1].integer().unwrap_or(0) * if *sign == Operator::Add { 1 } else { -1 },
                )
            }
            _ => (Some(value), 0),
        };
        // The offset of least size that reaches the same word.
        let half = ADDRESSES as i64 / 2;
        Ok(Place {
            owner,
            subscript: subscript.map(Box::new),
            offset: (offset + half).rem_euclid(2 * half) - half,
            view,
        })
    }
}
