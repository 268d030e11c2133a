//! From tokens to the grammar's parse, and the state in which that is turned into a program.

use super::format::Format;
use super::syntax::Program;
use super::tokens::{Token, scan};
use crate::spec::fault::{Fault, Span};
use pest::Parser;
use pest::iterators::Pair;
use std::collections::{BTreeMap, BTreeSet};

#[derive(pest_derive::Parser)]
#[grammar = "../spec/neliac/grammar.pest"]
struct Grammar;

pub type Node<'a> = Pair<'a, Rule>;

pub struct Text<'a> {
    pub(super) source: &'a str,
    pub(super) tokens: Vec<Token>,
    pub(super) formats: BTreeMap<u64, Format>,
    /// What the grammar reads, and where each token starts in that.
    reference: String,
    starts: Vec<usize>,
}

impl<'a> Text<'a> {
    pub fn read(source: &'a str) -> Result<Text<'a>, Fault> {
        let (tokens, formats) = scan(source)?;
        Ok(Text::of(source, tokens, formats))
    }

    pub(super) fn of(source: &'a str, tokens: Vec<Token>, formats: BTreeMap<u64, Format>) -> Text<'a> {
        let (mut reference, mut starts) = (String::new(), Vec::new());
        for token in &tokens {
            starts.push(reference.len());
            reference += match &*token.text {
                "{" => "BEGIN",
                "}" => "END",
                text => text,
            };
            reference.push(' ');
        }
        Text { source, tokens, formats, reference, starts }
    }

    pub fn parse(&self) -> Result<Node<'_>, Fault> {
        let mut nodes = Grammar::parse(Rule::program, &self.reference).map_err(|error| self.diagnose(&error))?;
        nodes.next().ok_or_else(|| Fault::new("NEL-2.3.1", 0..0, "there is no flowchart"))
    }

    /// The first token that does not start before this place of the grammar's text.
    pub(super) fn token_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start < offset)
    }

    pub(super) fn span(&self, node: &Node) -> Span {
        let [first, end] = [node.as_span().start(), node.as_span().end()].map(|offset| self.token_at(offset));
        let start = self.tokens.get(first).map_or(self.source.len(), |token| token.span.start);
        start..if end > first { self.tokens[end - 1].span.end } else { start }
    }

    /// As it was typed, on one line.
    pub(super) fn quoted(&self, span: &Span) -> String {
        let text = self.source[span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
        text.char_indices().nth(60).map_or_else(|| format!("`{text}`"), |(end, _)| format!("`{}…`", &text[..end]))
    }

    /// Whether a name is all that another has on one of its lines.
    pub(super) fn is_part_of(&self, name: &Node, other: &Span) -> bool {
        self.source[other.clone()].lines().any(|line| line.replace(' ', "").eq_ignore_ascii_case(name.as_str()))
    }

    /// A symbol as the flowchart of this node would have it.
    pub(super) fn spell(&self, node: &Node, symbol: &'static str) -> &'static str {
        self.tokens
            .get(self.token_at(node.as_span().start()))
            .map_or(symbol, |token| token.representation.spell(symbol))
    }
}

/// Its work starts in `statement.rs`, and each kind of construct has a file.
pub(super) struct Reader<'a> {
    pub text: &'a Text<'a>,
    pub program: Program,
    pub notes: Vec<Fault>,
    /// The labels that DO may name.
    pub callable: BTreeSet<usize>,
    pub procedures: BTreeSet<usize>,
    /// The last statement that a label of the programmer's has been put on.
    pub labelled: Option<usize>,
    /// The names that are not defined and have been reported.
    pub missing: BTreeSet<String>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a Text<'a>) -> Self {
        let (program, notes, callable, procedures, labelled, missing) = Default::default();
        Reader { text, program, notes, callable, procedures, labelled, missing }
    }

    pub fn fault(&self, clause: &'static str, node: &Node, message: impl Into<String>) -> Fault {
        Fault::new(clause, self.text.span(node), message)
    }

    pub fn quoted(&self, node: &Node) -> String {
        self.text.quoted(&self.text.span(node))
    }

    /// Keeps a fault, so that the rest of the program can still be checked.
    pub fn noted<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.notes.push(fault)).ok()
    }
}

/// The nodes of one rule, just below this one.
pub(super) fn all<'a>(node: &Node<'a>, rule: Rule) -> impl Iterator<Item = Node<'a>> + use<'a> {
    node.clone().into_inner().filter(move |child| child.as_rule() == rule)
}

/// The first of them. The grammar says that there is one; if not, this is the node itself.
pub(super) fn child<'a>(node: &Node<'a>, rule: Rule) -> Node<'a> {
    all(node, rule).next().unwrap_or_else(|| node.clone())
}

/// The node that is just below this one.
pub(super) fn only<'a>(node: &Node<'a>) -> Node<'a> {
    node.clone().into_inner().next().unwrap_or_else(|| node.clone())
}
