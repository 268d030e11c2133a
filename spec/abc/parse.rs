//! From a card to a tree of the grammar's rules, or to the reason why it has none.

use super::glossary::{Kind, Reader};
use crate::spec::fault::{Fault, Span};
use crate::spec::sap::card::Card;
use crate::spec::sap::symbols::Symbol;
use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;
use std::ops::RangeInclusive;

#[derive(pest_derive::Parser)]
#[grammar = "../spec/abc/grammar.pest"]
struct Grammar;

pub const NO_ARGUMENT: &str = "a function or operation has no argument (stop 6512)";

/// Column 12, counted from 0.
const FIELD: usize = 11;

#[derive(Clone, Debug)]
pub struct Node {
    pub rule: Rule,
    pub text: String,
    pub span: Span,
    pub parts: Vec<Node>,
}

impl Node {
    fn of(pair: Pair<Rule>, card: &Card) -> Node {
        let start = FIELD + pair.as_span().start();
        let text = card.text[start..FIELD + pair.as_span().end()].trim_end().to_owned();
        Node {
            rule: pair.as_rule(),
            span: card.span(start..start + text.len()),
            text,
            parts: pair.into_inner().map(|part| Node::of(part, card)).collect(),
        }
    }

    pub fn fault(&self, clause: &'static str, message: impl Into<String>) -> Fault {
        Fault::new(clause, self.span.clone(), message)
    }

    /// ABC-3.1.1
    pub fn symbol(&self) -> Result<Symbol, Fault> {
        let text = self.text.trim_start_matches(['$', ' ']);
        let is_spelt = text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric);
        let symbol = Some(Symbol::of(text)).filter(|symbol| is_spelt && symbol.number().is_none());
        symbol.ok_or_else(|| {
            self.fault("ABC-3.1.1", "a symbol starts with a letter, and has one among its last six characters")
        })
    }

    pub fn number(&self, range: RangeInclusive<u64>, clause: &'static str, what: &str) -> Result<u64, Fault> {
        let number = self.text.parse().ok().filter(|number| range.contains(number));
        number
            .ok_or_else(|| self.fault(clause, format!("{what} is a number from {} to {}", range.start(), range.end())))
    }

    /// The names of its rules, for the test of coverage.
    pub fn rules(&self) -> Vec<String> {
        std::iter::once(format!("{:?}", self.rule)).chain(self.parts.iter().flat_map(Node::rules)).collect()
    }
}

impl Reader {
    /// The statement, with the marks that the grammar needs.
    fn marked(&self, text: &str) -> String {
        let (mut marked, mut rest) = (String::new(), text);
        while let Some(start) = rest.find(char::is_alphabetic) {
            let end = rest[start..].find(|c: char| !c.is_alphanumeric()).map_or(rest.len(), |length| start + length);
            marked += &rest[..start];
            marked += match self.kind(Symbol::of(&rest[start..end])) {
                Some(Kind::Function) => "f",
                Some(Kind::Operation) => "o",
                Some(Kind::Array(_)) => "a",
                _ => &rest[start..=start],
            };
            marked += &rest[start + 1..end];
            rest = &rest[end..];
        }
        marked + rest
    }

    pub fn parse(&self, card: &Card) -> Result<Node, Fault> {
        card.punchable(72)?;
        let text = card.text[FIELD..72].trim_end();
        if text.matches('(').count() != text.matches(')').count() {
            return Err(Fault::new(
                "ABC-3.38",
                card.span(FIELD..72),
                "this card has not as many ( brackets as ) brackets (stop 773)",
            ));
        }
        let marked = self.marked(text);
        match Grammar::parse(Rule::statement, &marked) {
            Ok(mut pairs) => pairs.next().map(|pair| Node::of(pair, card)).ok_or_else(|| diagnosis(&marked, 0, card)),
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                Err(diagnosis(&marked, at, card))
            }
        }
    }
}

/// Why the grammar could go no further than `at`.
fn diagnosis(marked: &str, at: usize, card: &Card) -> Fault {
    let (before, after) = (marked[..at].trim_end(), marked[at..].trim_start());
    let start = marked.len() - after.len();
    let fault = |clause, message: &str| Fault::new(clause, card.span(FIELD + start..FIELD + start + 1), message);
    let is_name = |c: char| c.is_alphanumeric();
    let last_name = before.rsplit(|c| !is_name(c)).next().unwrap_or_default();
    let next_name = after.split(|c| !is_name(c)).next().unwrap_or_default();
    // What stands before the innermost bracket that is open.
    let mut depth = 0;
    let opener = before.rfind(|c| {
        depth += i32::from(c == ')') - i32::from(c == '(');
        depth < 0
    });
    let owner = opener.map(|open| before[..open].trim_end().rsplit(|c| !is_name(c)).next().unwrap_or_default());
    let lacks_argument = |name: &str, rest: &str| name.starts_with('o') && !rest.trim_start().starts_with('(');

    match marked.split(|c| !is_name(c)).find(|word| !word.is_empty()).unwrap_or_default() {
        "DO" => fault("ABC-3.73.3", "a DO sentence is DO NAME, or DO NAME J=A,B,C, where an expression needs brackets"),
        "IF" if after.starts_with('=') => {
            fault("ABC-3.72.1", "an IF sentence can only go to a location, and has no formula")
        }
        "DIMENSION" => fault("ABC-3.1.6", "a DIMENSION card has one array and its size, such as DIMENSION A 10"),
        _ if owner.is_some_and(|name| name.starts_with('a')) => {
            fault("ABC-3.2.1", "a subscript is C, I, I+C or I-C, or the SAP form A,B")
        }
        "BRANCH" => {
            fault("ABC-3.72.4", "a BRANCH sentence is BRANCH A,B,C, where a subscripted variable needs brackets")
        }
        _ if !before.contains('=') && owner.is_none() && after.contains('=') || at == 0 && marked.contains('=') => {
            Fault::new(
                "ABC-3.3",
                card.span(FIELD..FIELD + marked.find('=').unwrap_or(0)),
                "the left side of a formula is one variable, or an element of an array",
            )
            .help("an array needs a DIMENSION card first")
        }
        _ if last_name.starts_with('f')
            || lacks_argument(last_name, after)
            || lacks_argument(next_name, &after[next_name.len()..]) =>
        {
            fault("ABC-3.4", NO_ARGUMENT)
        }
        _ if after.starts_with(',') => fault("ABC-3.5.1", "only an operation has commas between its brackets")
            .help("define its name with OPERATION"),
        _ if last_name == "MOD" => fault("ABC-3.39", "MOD needs a variable or a bracket after it"),
        _ if after.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            fault("ABC-3.32", "a constant is digits, with at most one point")
        }
        _ if after.starts_with(['+', '-']) => {
            fault("ABC-3.33", "two signs stand together").help("put brackets round the signed quantity")
        }
        _ if after.starts_with('*') && before.ends_with('*') => {
            fault("ABC-3.33", "there is no sign for a power").help("use the operation PWR or POWER")
        }
        _ if after.starts_with('$') => fault("ABC-3.5.3", "a dollar sign stands only before the name of an operation"),
        _ if after.is_empty() => {
            fault("ABC-3.33", "the statement breaks off here").help("it must fit on one card, up to column 72")
        }
        _ => {
            fault("ABC-3.33", &format!("`{}` cannot stand here", &card.text[FIELD + start..][..next_name.len().max(1)]))
        }
    }
}
