//! NEL-2.2.2: the word that a number is.

use super::parse::{Node, Reader, Rule, all};
use super::syntax::Kind;
use crate::spec::fault::Fault;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use crate::spec::sap::decimal::Decimal;
use std::ops::RangeInclusive;

impl Reader<'_> {
    pub(super) fn number(&mut self, node: &Node) -> Result<(Word, Kind), Fault> {
        let digits = node.clone().into_inner().next_back().unwrap_or_else(|| node.clone());
        let (word, kind, range) = match digits.as_rule() {
            Rule::octal => (
                self.octal(&digits).filter(|&bits| bits < 2 * MAGNITUDE).map(Word),
                Kind::Fixed,
                "an octal number has 36 bits",
            ),
            Rule::integer => (
                digits.as_str().parse().ok().filter(|&size| size < MAGNITUDE).map(Word),
                Kind::Fixed,
                "the largest fixed number is 34359738367",
            ),
            _ => (floating(digits.as_str()), Kind::Floating, "a floating number is between about 10⁻³⁸ and 10³⁸"),
        };
        let word =
            word.ok_or_else(|| self.fault("NEL-2.2.2", node, format!("this number is out of range: {range}")))?;
        Ok((Word::signed(word.is_negative() || all(node, Rule::minus).next().is_some(), word.magnitude()), kind))
    }

    /// NEL-R6
    fn octal(&mut self, node: &Node) -> Option<u64> {
        let bits = node
            .as_str()
            .bytes()
            .try_fold(0u64, |bits, digit| bits.checked_mul(8)?.checked_add((digit - b'0').into()))?;
        if node.as_str().contains(['8', '9']) {
            self.notes.push(
                self.fault("NEL-R6", node, format!("8 and 9 are not octal digits: this is taken as {bits:o}"))
                    .into_warning(),
            );
        }
        Some(bits)
    }

    /// An `integer` of the grammar, which says `what`.
    pub(super) fn integer(
        &self,
        node: &Node,
        range: RangeInclusive<u64>,
        clause: &'static str,
        what: &str,
    ) -> Result<u64, Fault> {
        let outside = || self.fault(clause, node, format!("{what} must be from {} to {}", range.start(), range.end()));
        node.as_str().parse().ok().filter(|value| range.contains(value)).ok_or_else(outside)
    }

    pub(super) fn address(&mut self, node: &Node, clause: &'static str) -> Result<u64, Fault> {
        match self.number(node)? {
            (Word(address @ ..0o100000), Kind::Fixed) => Ok(address),
            _ => Err(self.fault(clause, node, "an address must be from 0 to OCT 77777")),
        }
    }
}

fn floating(text: &str) -> Option<Word> {
    let (mantissa, exponent) = text.split_once('*').unwrap_or((text, "0"));
    exponent.parse::<i8>().ok()?;
    let mut decimal = Decimal::of(mantissa);
    decimal.exponent(exponent);
    decimal.word()
}
