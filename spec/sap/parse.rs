//! From cards to statements.

use super::card::{COLUMNS, Card};
use super::decimal::Decimal;
use super::operations;
use super::symbols::Symbol;
use super::syntax::{Element, Expression, Sign, Statement};
use crate::spec::fault::{Fault, MOST_FAULTS};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../spec/sap/grammar.pest"]
pub struct Grammar;

pub fn statements(cards: Vec<Card>) -> Result<Vec<Statement>, Vec<Fault>> {
    let statements: Vec<_> = cards.into_iter().map(statement).collect();
    let faults: Vec<_> = statements.iter().filter_map(|it| well_punched(it).err()).take(MOST_FAULTS).collect();
    if faults.is_empty() { Ok(statements) } else { Err(faults) }
}

pub fn statement(card: Card) -> Statement {
    let text = format!("{} ", &card.text[..72]);
    let (location, operation, fields, words) = Default::default();
    let mut statement = Statement { card, location, operation, fields, words, end: 10, unlisted: false };
    for part in Grammar::parse(Rule::card, &text).into_iter().flatten() {
        statement.end = part.as_span().end();
        match part.as_rule() {
            Rule::location => {
                statement.location =
                    Some(part.as_str().replace(' ', "")).filter(|it| !it.is_empty()).map(|it| Symbol::of(&it))
            }
            Rule::operation => statement.operation = part.as_str().into(),
            Rule::fields => statement.fields = part.into_inner().map(expression).collect(),
            Rule::decimals => statement.words = part.into_inner().map(|item| decimal(item).word()).collect(),
            Rule::octals => statement.words = part.into_inner().map(|item| Some(octal(item.as_str()))).collect(),
            _ => {
                // SAP-4.4
                let count = part.as_str()[..1].parse().unwrap_or(10);
                statement.words = bcd::words(&part.as_str()[1..][..6 * count]).into_iter().map(Some).collect();
                statement.end = 12 + 6 * count;
            }
        }
    }
    statement
}

/// SAP-R2: refuses a card whose operation is plainly in the wrong columns.
pub fn well_punched(statement: &Statement) -> Result<(), Fault> {
    let card = &statement.card;
    // A character that ends a constant is not yet in a remark.
    card.punchable(statement.end + usize::from(matches!(statement.operation.as_str(), "DEC" | "OCT")))?;
    let is_operation = |word: &str| word == "ABC" || operations::exists(word);
    let spills = [6, 10].into_iter().any(|column| card.text.as_bytes()[column] != b' ');
    let mut words = card.text[..72].split_whitespace();
    let stray = words.clone().take(2).find(|word| is_operation(word));
    let misplaced = match statement.operation.as_str() {
        "   " => spills || words.next().is_some_and(|first| is_operation(first) && card.text[..6].trim() != first),
        operation => !is_operation(operation) && (spills || stray.is_some()),
    };
    match stray.and_then(|word| Some((word, card.text.find(word)?))) {
        _ if !misplaced => Ok(()),
        Some((word, at)) => Err(Fault::new(
            "SAP-R2",
            card.span(at..at + 3),
            format!("`{word}` starts in column {}, and an operation must start in column 8", at + 1),
        )
        .help(COLUMNS)),
        None => Err(Fault::new("SAP-R2", card.whole(), "this card is in the wrong columns: 7 and 11 must be blank")
            .help(COLUMNS)),
    }
}

fn expression(pair: Pair<Rule>) -> Expression {
    let (mut elements, mut sign, mut heading) = (Vec::new(), Sign::Plus, None);
    for part in pair.into_inner().flatten() {
        match part.as_rule() {
            Rule::plus => sign = Sign::Plus,
            Rule::minus => sign = Sign::Minus,
            Rule::times => sign = Sign::Times,
            Rule::over => sign = Sign::Over,
            Rule::heading => heading = Some(Symbol::of(part.as_str()).last()),
            Rule::name => elements.push((sign, Element { heading: heading.take(), name: Symbol::of(part.as_str()) })),
            _ => {}
        }
    }
    elements
}

fn decimal(pair: Pair<Rule>) -> Decimal {
    let mut decimal = Decimal::default();
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::exponent => decimal.exponent(&part.as_str()[1..]),
            Rule::scale => decimal.scale(&part.as_str()[1..]),
            _ => decimal = Decimal::of(part.as_str()),
        }
    }
    decimal
}

/// SAP-4.3
fn octal(item: &str) -> Word {
    let bits = item
        .chars()
        .filter_map(|c| c.to_digit(8))
        .fold(0, |bits, digit| (8 * bits + u64::from(digit)) % (2 * MAGNITUDE));
    Word(bits | if item.contains('-') { MAGNITUDE } else { 0 })
}
