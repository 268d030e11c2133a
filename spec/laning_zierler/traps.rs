//! Warnings: what the manual allows, but a programmer seldom means.

use super::arithmetic::{ONE, load};
use super::constant::Decimal;
use super::diagnose::is_ignored;
use super::flow;
use super::parse::Rule;
use super::syntax::*;
use crate::spec::fault::Fault;
use pest::iterators::Pair;

const TOO_SMALL: &str = "this number is below 2⁻⁶⁴, and will be stored as a larger one, or as zero";

/// What can be seen in the way that a term or a constant is written.
pub fn in_writing(pair: Pair<Rule>) -> Option<Fault> {
    match pair.as_rule() {
        Rule::number => in_constant(pair),
        Rule::term => {
            let slash = pair.into_inner().filter(|part| part.as_rule() == Rule::slash).nth(1)?.as_span();
            let fault =
                Fault::new("LZ-2B.2", slash.start()..slash.end(), "this second slash multiplies: a/b/c is ac/b");
            Some(fault.help("to divide by both, write a/bc"))
        }
        _ => None,
    }
}

fn in_constant(pair: Pair<Rule>) -> Option<Fault> {
    let (text, span) = (pair.get_input(), pair.as_span().start()..pair.as_span().end());
    if Decimal::read(pair.as_str()).is_ok_and(Decimal::underflows) {
        return Some(Fault::new("LZ-3.6", span, TOO_SMALL));
    }
    let before = text[..span.start].trim_end_matches(is_ignored);
    let after_digit = |text: &str| text.ends_with(char::is_numeric);
    let help = match pair.as_str() {
        number
            if after_digit(before) && number.starts_with('.') || before.strip_suffix('.').is_some_and(after_digit) =>
        {
            "a number has no blank beside its point, and an exponent or index has no fraction"
        }
        // Section 9 writes `5 10⁴` for a product.
        number if number != "10" && before.ends_with(|c: char| c.is_ascii_digit()) => {
            "a number has no blank among its digits; if a product is meant, write `·` or `*`"
        }
        _ if text[..span.start].ends_with(|c: char| c.is_ascii_lowercase()) => {
            "a power is written `x²` or `x^2`, and an index `x|²` or `x|2`"
        }
        _ => return None,
    };
    Some(Fault::new("LZ-R19", span, "this is a number of its own, which multiplies what stands before it").help(help))
}

/// Whether what follows a table, on the same line, is a number that ends the line.
pub fn is_stray_value(rest_of_line: &str) -> bool {
    let rest = rest_of_line.split('\n').next().unwrap_or_default().trim_matches(is_ignored);
    !rest.is_empty() && rest.chars().all(|c| c.is_ascii_digit())
}

pub fn in_program(program: &Program) -> Vec<Fault> {
    let trap = |(at, statement): (usize, &Statement)| match &statement.action {
        Action::Equation(_, expression) if is_tiny(expression) => {
            Some(Fault::new("LZ-3.6", statement.span.clone(), TOO_SMALL))
        }
        Action::Equation(..) => outside_the_step(program, at),
        Action::Transfer(Transfer { returns: false, target: Target::Number(label), .. }) => {
            let (target, (_, last)) = (program.labelled(*label)?, program.step_range()?);
            let repeats = at < last && program.differentials().any(|(equation, _)| (target..at).contains(&equation));
            let message = "this goes back over a D equation without passing the last one, so nothing moves";
            let help = "all the D equations of a program are one system, and each moves one variable";
            repeats.then(|| Fault::new("LZ-15.2", statement.span.clone(), message).help(help))
        }
        _ => None,
    };
    program.statements.iter().enumerate().filter_map(trap).collect()
}

/// LZ-15.2: an equation that works a right side's part out of t or a dependent variable, and is done once in a step.
fn outside_the_step(program: &Program, at: usize) -> Option<Fault> {
    let ((first, last), statement) = (program.step_range()?, &program.statements[at]);
    let (name, step) = (statement.left_side()?.name()?, &program.statements[first..=last]);
    let moves = |name: Name| name == Letter::T.name() || program.differentials().any(|(_, it)| it.name() == Some(name));
    let has = |variables: Vec<&Variable>, wanted: &dyn Fn(Name) -> bool| {
        variables.iter().filter_map(|it| it.name()).any(wanted)
    };
    let is_trap = !(first..=last).contains(&at)
        && !moves(name)
        && has(statement.operands(), &moves)
        && step.iter().any(|it| has(it.operands(), &|other| other == name))
        && !step.iter().any(|it| {
            matches!(it.action, Action::Transfer(_)) || it.left_side().and_then(Variable::name) == Some(name)
        });
    let message =
        format!("{name} stands outside the D equations, so it does not follow their variables through a step");
    let fault = Fault::new("LZ-15.2", statement.span.clone(), message);
    (is_trap && flow::reach(&flow::successors(program), &[last])[at])
        .then(|| fault.help("put its right side into the D equation, or put it between two D equations"))
}

/// Such as `6.62·10⁻²⁷`.
fn is_tiny(expression: &Expression) -> bool {
    let [term] = &expression.terms[..] else { return false };
    let mut product = load(ONE);
    for Power { factor, exponent } in &term.powers {
        let &Factor::Number(number) = factor else { return false };
        if number.is_zero() || exponent.abs() > 100 || product.exponent.abs() > 1000 {
            return false;
        }
        for _ in 0..exponent.abs() {
            product = if *exponent > 0 { product.times(number) } else { product.over(number).unwrap_or(product) };
        }
    }
    product.exponent < -63
}
