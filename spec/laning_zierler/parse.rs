//! From text to the syntax tree, with the ranges that each number must lie in.

use super::check::MOST_STATEMENTS;
use super::constant::{self, Decimal, Refusal};
use super::syntax::*;
use super::{diagnose, traps};
use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::whirlwind::flexowriter::RAISED_DIGITS;
use crate::spec::whirlwind::number::Number;
use pest::Parser;
use std::ops::RangeInclusive;

#[derive(pest_derive::Parser)]
#[grammar = "../spec/laning_zierler/grammar.pest"]
pub struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// LZ-2D.1
const HIGHEST_EXPONENT: u16 = 32767;

/// The program and its warnings, or its faults.
pub fn program(text: &str) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    // Depth is checked first, because it bounds the parser's recursion.
    let too_deep: Vec<_> = diagnose::too_deep(text).map(|(fault, _)| fault).take(MOST_FAULTS).collect();
    if !too_deep.is_empty() {
        return Err(too_deep);
    }
    let refusal = || Vec::from_iter(diagnose::statements(text).0.into_iter().filter_map(|(_, fault)| fault));
    // So long a text is not parsed in one piece, which would take far more memory than refusing it does.
    if let Some(faults) = (text.matches([',', '.']).count() > MOST_STATEMENTS).then(refusal).filter(|it| !it.is_empty())
    {
        return Err(faults);
    }
    let pairs = Grammar::parse(Rule::program, text).map_err(|_| refusal())?;
    let (mut statements, mut faults, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    let mut automatic = HIGHEST_LABEL;
    for pair in pairs.flat_map(Pair::into_inner).filter(|pair| pair.as_rule() != Rule::EOI) {
        warnings.extend(pair.clone().into_inner().flatten().filter_map(traps::in_writing).take(1));
        let after_table = statements.last().filter(|last: &&Statement| matches!(last.action, Action::Table(..)));
        if after_table.is_some_and(|table| traps::is_stray_value(&text[table.span.end..])) {
            let stray = Fault::new("LZ-14.2", span(&parts(pair.clone())[0]), diagnose::NO_LAST_COMMA);
            match statement(pair.clone()) {
                Ok(_) => warnings.push(stray.help("as it stands, this is the number of the next statement")),
                Err(_) => {
                    faults.push(stray);
                    break;
                }
            }
        }
        match statement(pair) {
            Ok(mut statement) => {
                // LZ-16.1
                if statement.number.is_none() && statement.left_side().is_some() {
                    automatic = automatic.saturating_add(1);
                    statement.number = Some(automatic);
                }
                statements.push(statement);
            }
            Err(fault) => faults.push(fault),
        }
        // The checks refuse so long a program, whatever follows.
        if statements.len() > MOST_STATEMENTS || faults.len() > MOST_FAULTS {
            break;
        }
    }
    faults.truncate(MOST_FAULTS);
    if faults.is_empty() { Ok((Program { statements }, warnings)) } else { Err(faults) }
}

/// A variable's name as a user gives it outside a program: `x`, `x|⁵` or `x|5`.
pub fn name(text: &str) -> Option<Name> {
    let pair = Grammar::parse(Rule::variable, text).ok()?.next()?;
    (pair.as_str() == text).then(|| variable(pair).ok()?.name())?
}

fn statement(pair: Pair) -> Result<Statement, Fault> {
    let span = span(&pair);
    let mut parts = parts(pair);
    let last = take_last(&mut parts);
    let number = parts.first().map(equation_number).transpose()?;
    Ok(Statement { number, action: action(last)?, span })
}

fn action(pair: Pair) -> Result<Action, Fault> {
    let rule = pair.as_rule();
    let mut parts = parts(pair);
    Ok(match rule {
        Rule::equation => Action::Equation(variable(parts.remove(0))?, expression(parts.remove(0))?),
        Rule::differential_equation => Action::Differential(variable(parts.remove(0))?, expression(parts.remove(0))?),
        Rule::print => Action::Print(parts.into_iter().map(variable).collect::<Result<_, _>>()?),
        Rule::transfer => Action::Transfer(Transfer {
            conditional: matches!(parts[0].as_rule(), Rule::cp | Rule::cr),
            returns: matches!(parts[0].as_rule(), Rule::sr | Rule::cr),
            target: match parts[1].as_rule() {
                Rule::letter => Target::Letter(letter(&parts[1])),
                _ => Target::Number(equation_number(&parts[1])?),
            },
        }),
        Rule::assign => {
            Action::Assign(letter(&parts[0]), integer(&parts[1], 1..=HIGHEST_INDEX, "LZ-14.1", "the size of a group")?)
        }
        Rule::table => Action::Table(letter(&parts[0]), table(take_last(&mut parts))?),
        _ => Action::Stop,
    })
}

fn expression(pair: Pair) -> Result<Expression, Fault> {
    let mut terms = Vec::new();
    let mut negative = false;
    for part in parts(pair) {
        match part.as_rule() {
            Rule::term => terms.push(Term { negative, powers: powers(part)? }),
            other => negative = other == Rule::minus,
        }
    }
    Ok(Expression { terms })
}

/// LZ-2B.2: every second product divides.
fn powers(term: Pair) -> Result<Vec<Power>, Fault> {
    let mut powers = Vec::new();
    for (product, direction) in parts(term).into_iter().zip([1, -1].into_iter().cycle()) {
        for power in parts(product) {
            let mut parts = parts(power);
            let factor = factor(parts.remove(0))?;
            powers.push(Power { factor, exponent: direction * parts.pop().map_or(Ok(1), exponent)? });
        }
    }
    Ok(powers)
}

fn exponent(pair: Pair) -> Result<i32, Fault> {
    let mut parts = parts(pair);
    let size = integer(&take_last(&mut parts), 0..=HIGHEST_EXPONENT, "LZ-2D.1", "an exponent")?;
    Ok(if parts.is_empty() { size.into() } else { -i32::from(size) })
}

fn factor(pair: Pair) -> Result<Factor, Fault> {
    let inside = |parenthesis| expression(take_last(&mut parts(parenthesis)));
    Ok(match pair.as_rule() {
        Rule::number => {
            Factor::Number(Decimal::read(pair.as_str()).and_then(Decimal::convert).map_err(|why| refused(why, &pair))?)
        }
        Rule::variable => Factor::Variable(variable(pair)?),
        Rule::function => {
            let mut parts = parts(pair);
            let number = integer(&parts[0], 1..=23, "LZ-11.1", "the number of a function")?;
            Factor::Function(Function::ALL[usize::from(number - 1)], inside(take_last(&mut parts))?)
        }
        _ => Factor::Parenthesis(inside(pair)?),
    })
}

fn variable(pair: Pair) -> Result<Variable, Fault> {
    let parts = parts(pair);
    let index = match parts.get(1) {
        None => Index::None,
        Some(part) if part.as_rule() == Rule::letter => Index::Letter(letter(part)),
        Some(part) => Index::Number(integer(part, 0..=HIGHEST_INDEX, "LZ-12.1", "an index")?),
    };
    Ok(Variable { letter: letter(&parts[0]), index, span: span(&parts[0]).start..span(&parts[parts.len() - 1]).end })
}

fn table(pair: Pair) -> Result<Vec<Number>, Fault> {
    let mut values = parts(pair.clone()).into_iter().map(value).collect::<Result<Vec<_>, _>>()?;
    if pair.as_rule() == Rule::range {
        let stretches: Vec<_> = values[1..].chunks(2).map(|stretch| (stretch[0], stretch[1])).collect();
        values = constant::range(values[0], &stretches).map_err(|why| refused(why, &pair))?;
    } else if values.len() > usize::from(HIGHEST_INDEX) {
        return Err(refused(Refusal::TooManyValues, &pair));
    }
    values.into_iter().map(|value| value.convert().map_err(|why| refused(why, &pair))).collect()
}

fn value(pair: Pair) -> Result<Decimal, Fault> {
    let mut parts = parts(pair);
    let number = take_last(&mut parts);
    let decimal = Decimal::read(number.as_str()).map_err(|why| refused(why, &number))?;
    Ok(if parts.iter().any(|sign| sign.as_rule() == Rule::minus) { decimal.negated() } else { decimal })
}

fn refused(why: Refusal, pair: &Pair) -> Fault {
    let span = span(pair);
    match why {
        Refusal::TooManyDigits => {
            Fault::new("LZ-3.3", span, "read without its point, a number here is above 2⁶³ − 2³⁹")
                .help("eight significant figures are all that is kept; the largest number is about 9.2233714·10¹⁸")
        }
        Refusal::NeverArrives => Fault::new("LZ-14.3", span, "an increment here does not lead towards its limit"),
        Refusal::TooManyValues => {
            Fault::new("LZ-14.2", span, "this table has more than 1023 values").help("continue it under another letter")
        }
    }
}

fn equation_number(pair: &Pair) -> Result<u16, Fault> {
    integer(pair, 1..=HIGHEST_LABEL, "LZ-5.1", "an equation number")
}

/// The value of digits in either case.
fn integer(pair: &Pair, range: RangeInclusive<u16>, clause: &'static str, what: &str) -> Result<u16, Fault> {
    let digit = |c: char| c.to_digit(10).or_else(|| (0..10).find(|&d| RAISED_DIGITS[d as usize] == c));
    let value = pair.as_str().chars().filter_map(digit).try_fold(0u16, |n, d| n.checked_mul(10)?.checked_add(d as u16));
    value.filter(|value| range.contains(value)).ok_or_else(|| {
        Fault::new(clause, span(pair), format!("{what} must be from {} to {}", range.start(), range.end()))
    })
}

fn letter(pair: &Pair) -> Letter {
    Letter(char::from(pair.as_str().as_bytes()[0]))
}

/// What a rule matched, without its punctuation.
fn parts(pair: Pair) -> Vec<Pair> {
    use Rule::*;
    let punctuation = [equals, comma, period, open, close, bar, slash, dot];
    pair.into_inner().filter(|part| !punctuation.contains(&part.as_rule())).collect()
}

fn take_last<'a>(parts: &mut Vec<Pair<'a>>) -> Pair<'a> {
    parts.pop().expect("the grammar gives this rule a last part")
}

/// Without the blanks that a repetition may have taken in at its end.
fn span(pair: &Pair) -> Span {
    let start = pair.as_span().start();
    start..start + pair.as_str().trim_end_matches(diagnose::is_ignored).len()
}
