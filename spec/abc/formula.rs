//! ABC-3.2 to ABC-3.4: the mode of each part of a formula, and the order of its operations.

use super::glossary::{Kind, Reader};
use super::parse::{Node, Rule};
use super::syntax::{Constant, Expression, Mode, Operator, Place, Routine, Subscript};
use crate::spec::fault::Fault;
use crate::spec::ibm704::word::MAGNITUDE;
use crate::spec::sap::decimal::Decimal;
use crate::spec::sap::symbols::Symbol;

#[derive(Clone)]
pub struct Typed {
    pub expression: Expression,
    pub mode: Mode,
    /// A fixed point variable stands somewhere in it.
    has_fixed_variable: bool,
}

impl Typed {
    pub fn new(expression: Expression, mode: Mode) -> Typed {
        Typed {
            has_fixed_variable: mode == Mode::Fixed && !matches!(expression, Expression::Constant(_)),
            expression,
            mode,
        }
    }

    fn map(self, wrap: impl FnOnce(Expression) -> Expression) -> Typed {
        Typed { expression: wrap(self.expression), ..self }
    }

    /// ABC-3.32 and ABC-3.37.2
    pub fn in_mode(self, mode: Mode) -> Expression {
        match (self.mode, mode, self.expression) {
            (Mode::Fixed, Mode::Floating, Expression::Constant(Constant { text, word })) => {
                let text = format!("{text}.");
                // Every integer is within the floating range.
                Expression::Constant(Constant { word: Decimal::of(&text).word().unwrap_or(word), text })
            }
            (Mode::Fixed, Mode::Floating, expression) => Expression::Float(expression.into()),
            (Mode::Floating, Mode::Fixed, expression) => Expression::Fix(expression.into()),
            (.., expression) => expression,
        }
    }
}

fn negated(expression: Expression) -> Expression {
    match expression {
        Expression::Constant(constant) => Expression::Constant(constant.negated()),
        other => Expression::Negate(other.into()),
    }
}

/// ABC-3.34.2: what has to be worked out stays in the arithmetic unit, and the result so far becomes the operand.
pub fn combined(operator: Operator, mode: Mode, left: Expression, right: Expression) -> Expression {
    let (operator, first, second) = match operator {
        _ if right.is_plain() || operator == Operator::Divide => (operator, left, right),
        Operator::Subtract => (Operator::Add, negated(right), left),
        _ => (operator, right, left),
    };
    Expression::Binary(operator, mode, first.into(), second.into())
}

/// A term's factors, each with whether it divides.
type Factors = Vec<(bool, Typed)>;

/// ABC-3.34.1 and ABC-3.35
fn product(factors: Factors, mode: Mode) -> Expression {
    let (divisors, multipliers): (Vec<_>, Vec<_>) = factors.into_iter().partition(|(divides, _)| *divides);
    let each = |factors: Factors| factors.into_iter().map(move |(_, factor)| factor.in_mode(mode));
    let multiplied = |factors| each(factors).reduce(|left, right| combined(Operator::Multiply, mode, left, right));
    let numerator = multiplied(multipliers).unwrap_or(Expression::Constant(Constant::integer(1)));
    let divisors = if mode == Mode::Fixed { Vec::from_iter(multiplied(divisors)) } else { each(divisors).collect() };
    divisors.into_iter().fold(numerator, |left, right| combined(Operator::Divide, mode, left, right))
}

impl Reader {
    /// Terms with their signs: an expression, an unbracketed argument, or a limit of DO.
    pub fn expression(&mut self, node: &Node) -> Result<Typed, Fault> {
        let (mut terms, mut negative) = (Vec::new(), false);
        for part in &node.parts {
            match part.rule {
                Rule::sign => negative = part.text == "-",
                Rule::term => terms.push((negative, self.factors(part)?, part)),
                _ => terms.push((negative, vec![(false, self.factor(part)?)], part)),
            }
        }
        let mode_of = |factors: &Factors| {
            if factors.iter().all(|(_, factor)| factor.mode == Mode::Fixed) { Mode::Fixed } else { Mode::Floating }
        };
        let has_fixed_variable =
            terms.iter().flat_map(|(_, factors, _)| factors).any(|(_, factor)| factor.has_fixed_variable);
        let mode = mode_of(&terms.iter().flat_map(|(_, factors, _)| factors.clone()).collect());

        let mut sum = None;
        for (negative, factors, node) in terms {
            // ABC-3.36 and ABC-3.37.1
            let own = if has_fixed_variable { mode_of(&factors) } else { mode };
            if own == Mode::Fixed && drops_a_remainder(&factors) {
                self.warn(
                    node.fault("ABC-R2", "these constants are divided in fixed point, and the remainder is lost")
                        .help("write one with a point"),
                );
            }
            let term = Typed::new(product(factors, own), own).in_mode(mode);
            sum = Some(match sum {
                None if negative => negated(term),
                None => term,
                Some(sum) => combined(if negative { Operator::Subtract } else { Operator::Add }, mode, sum, term),
            });
        }
        let expression = sum.ok_or_else(|| node.fault("ABC-3.33", "an expression needs a term"))?;
        Ok(Typed { expression, mode, has_fixed_variable })
    }

    fn factors(&mut self, term: &Node) -> Result<Factors, Fault> {
        let (mut factors, mut divides) = (Vec::new(), false);
        for (n, part) in term.parts.iter().enumerate() {
            // ABC-3.32: 1.2E-3 would otherwise be a product and a difference.
            let is_exponent = |next: &&Node| {
                next.span.start == part.span.end
                    && next.text.strip_prefix('E').is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit()))
            };
            let exponent = term
                .parts
                .get(n + 1)
                .filter(is_exponent)
                .filter(|_| matches!(part.rule, Rule::decimal | Rule::integer));
            if let Some(exponent) = exponent.filter(|next| self.kind(Symbol::of(&next.text)).is_none()) {
                return Err(exponent
                    .fault("ABC-3.32", "a constant may not have a decimal exponent")
                    .help("write it out, or put a blank before a variable of this name"));
            }
            // ABC-3.2.1: a name that was never given a value or a dimension, with what looks like a subscript.
            let is_subscript = |next: &&Node| {
                next.rule == Rule::bracket
                    && self.meanings.get(&Symbol::of(&next.parts[0].text)).is_some_and(|it| it.mode == Mode::Fixed)
            };
            if part.rule == Rule::symbol
                && self.kind(Symbol::of(&part.text)).is_none()
                && term.parts.get(n + 1).filter(is_subscript).is_some()
            {
                self.warn(part.fault("ABC-3.1.6", format!("{} has no DIMENSION, so this is a product", part.text)));
            }
            if part.rule != Rule::over {
                factors.push((divides, self.factor(part)?));
            }
            divides = part.rule == Rule::over;
        }
        Ok(factors)
    }

    pub fn factor(&mut self, node: &Node) -> Result<Typed, Fault> {
        Ok(match node.rule {
            Rule::bracket => self.expression(&node.parts[0])?,
            Rule::modulus => self.factor(&node.parts[1])?.map(|operand| Expression::Modulus(operand.into())),
            Rule::operation => return self.term(node),
            Rule::function => {
                let (name, _) = self.used(&node.parts[0])?;
                let argument = if node.parts[1].rule == Rule::bracket {
                    self.factor(&node.parts[1])?
                } else {
                    self.expression(&node.parts[1])?
                };
                let (has_fixed_variable, routine) =
                    (argument.has_fixed_variable, self.routine(name).unwrap_or(Routine::External(name)));
                Typed {
                    expression: Expression::Function(routine, argument.in_mode(Mode::Floating).into()),
                    mode: Mode::Floating,
                    has_fixed_variable,
                }
            }
            Rule::integer => Typed::new(
                Expression::Constant(Constant::integer(node.number(
                    0..=MAGNITUDE - 1,
                    "ABC-3.32",
                    "an integer constant",
                )?)),
                Mode::Fixed,
            ),
            Rule::decimal => {
                let word = Decimal::of(&node.text)
                    .word()
                    .ok_or_else(|| node.fault("ABC-3.32", "this constant is outside the range of the 704"))?;
                Typed::new(Expression::Constant(Constant { text: node.text.clone(), word }), Mode::Floating)
            }
            _ => {
                let (place, mode) = self.variable(node)?;
                Typed::new(Expression::Variable(place), mode)
            }
        })
    }

    /// A single variable, or an element of an array.
    pub fn variable(&mut self, node: &Node) -> Result<(Place, Mode), Fault> {
        if node.rule == Rule::element && node.parts.len() == 1 {
            return Err(node.fault("ABC-3.2.1", format!("{} is an array, and needs a subscript", node.text)));
        }
        self.place(node)
    }

    /// The same, or an array's own name.
    pub fn place(&mut self, node: &Node) -> Result<(Place, Mode), Fault> {
        let (name, mode) = self.used(node.parts.first().unwrap_or(node))?;
        let Some(subscript) = node.parts.get(1) else { return Ok((Place::of(name), mode)) };
        let size =
            |node: &Node| node.number(0..=32767, "ABC-3.2.1", "a constant in a subscript").map(|size| size as i64);
        let negative = subscript.parts.iter().any(|part| part.text == "-");
        let sign = if negative { -1 } else { 1 };
        let operands: Vec<_> = subscript.parts.iter().filter(|part| part.rule != Rule::sign).collect();

        let (offset, subscript) = match (subscript.rule, &operands[..]) {
            // ABC-3.2.2
            (Rule::sap_subscript, [address, register]) => {
                let tag = register.text.parse().ok().filter(|tag| [1, 2, 4].contains(tag));
                let tag = tag.ok_or_else(|| {
                    register
                        .fault("ABC-3.2.2", "an index register is 1, 2 or 4")
                        .help("an array has only one dimension")
                })?;
                (self.named_registers, self.program.is_mixed) = (self.named_registers | tag, true);
                match address.rule {
                    Rule::integer => (sign * size(address)?, Subscript::Sap(tag, None)),
                    _ => (0, Subscript::Sap(tag, Some((negative, self.label(address)?)))),
                }
            }
            // ABC-3.2.1
            (_, [constant]) if constant.rule == Rule::integer => {
                if !matches!(self.kind(name), Some(Kind::Array(dimension)) if (1..=dimension as i64).contains(&size(constant)?))
                {
                    self.warn(constant.fault("ABC-3.2.1", format!("this element is outside the array {name}")));
                }
                (-size(constant)?, Subscript::Constant)
            }
            _ => {
                let (variable, mode) = self.used(operands[0])?;
                if mode != Mode::Fixed {
                    return Err(operands[0]
                        .fault("ABC-3.2.1", format!("a subscript must be fixed point, and {variable} is not"))
                        .help(format!("define it with INTEGER {variable}")));
                }
                self.needs_register = true;
                (operands.get(1).map_or(Ok(0), |constant| size(constant))? * -sign, Subscript::Variable(variable))
            }
        };
        Ok((Place { name, offset, subscript }, mode))
    }
}

fn drops_a_remainder(factors: &Factors) -> bool {
    let side = |divides: bool| {
        factors.iter().filter(|factor| factor.0 == divides).try_fold(1u64, |product, (_, factor)| {
            match &factor.expression {
                Expression::Constant(constant) => product.checked_mul(constant.word.magnitude()),
                _ => None,
            }
        })
    };
    side(false)
        .zip(side(true))
        .is_some_and(|(numerator, denominator)| numerator.checked_rem(denominator).is_some_and(|rest| rest > 0))
}
