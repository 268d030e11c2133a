//! Finds the faults that earlier ones would hide, by reading again with stand-ins for the faulty parts.

use super::parse::Text;
use super::tokens::{Class, Token, scan};
use crate::spec::fault::{Fault, MOST_FAULTS, Span, blank_out};
use std::ops::Range;

/// Each fault costs one more reading, so a long text gets fewer.
fn readings(text: &str) -> usize {
    (2_000_000 / text.len().max(1)).clamp(1, MOST_FAULTS)
}

/// Leaves out each character that is no symbol, and the line of each faulty format.
pub fn scanned<'a>(source: &'a mut String, faults: &mut Vec<Fault>) -> Option<Text<'a>> {
    for _ in 0..readings(source) {
        let fault = match scan(source) {
            Ok((tokens, formats)) => return Some(Text::of(source, tokens, formats)),
            Err(fault) => fault,
        };
        let start = source[..fault.span.start].rfind('\n').map_or(0, |at| at + 1);
        let line = start..start + source[start..].find('\n').unwrap_or(source.len() - start);
        let is_format = source[line.clone()].trim_start().starts_with(|c: char| c.is_ascii_digit());
        let left_out = match fault.clause {
            "NEL-A.1" => Some(fault.span.clone()),
            "NEL-R16" if is_format && source[line.clone()].trim_end().ends_with(')') => Some(line),
            _ => None,
        };
        faults.push(fault);
        blank_out(source, left_out?);
    }
    None
}

/// Where stand-ins have been put.
#[derive(Default)]
pub struct Replaced {
    spans: Vec<Span>,
    /// One of them may have defined a name.
    has_names: bool,
}

impl Replaced {
    /// Whether a fault may be only the doing of a stand-in.
    pub fn lose(&self, fault: &Fault) -> bool {
        self.has_names && fault.clause == "NEL-2.3.3" || self.touch(fault)
    }

    fn touch(&self, fault: &Fault) -> bool {
        self.spans.iter().any(|span| fault.span.start <= span.end && span.start <= fault.span.end)
    }
}

/// Replaces each declaration, condition, heading or simple statement that the grammar refuses. Says whether it takes the rest.
pub fn parsed(text: &mut Text, faults: &mut Vec<Fault>) -> (Replaced, bool) {
    let (mut replaced, lost) = (Replaced::default(), faults.clone());
    for _ in 0..readings(text.source) {
        let Err(fault) = text.parse() else { return (replaced, true) };
        let at = text.tokens.partition_point(|token| token.span.end <= fault.span.start);
        // The fault is then in the structure, and all that follows might be misread.
        if replaced.touch(&fault) {
            break;
        }
        let part = part(&text.tokens, at);
        let tokens = &text.tokens[part.clone()];
        let span = tokens.first().zip(tokens.last()).map(|(first, last)| first.span.start..last.span.end);
        let is_told = span
            .as_ref()
            .is_some_and(|span| lost.iter().any(|it| span.start <= it.span.end && it.span.start <= span.end + 1));
        let is_structural = ["NEL-2.3.1", "NEL-2.7.5.1", "NEL-A.2", "NEL-R16"].contains(&fault.clause);
        faults.extend((!is_told).then_some(fault));
        let Some(span) = span.filter(|_| !is_structural) else { break };

        let first = tokens[0].clone();
        let stand_in: &[&str] = match &*first.text {
            name if first.in_declarations && first.class == Class::Identifier => &[name],
            "IF" => &["IF", "0", "=", "0"],
            "FOR" => &["FOR", "i", "=", "0", "STEP", "1", "UNTIL", "0", "DO"],
            "GOTO" => &["GOTO", "i"],
            _ => &[],
        };
        replaced.has_names |= first.in_declarations || tokens.iter().any(|it| matches!(&*it.text, ":" | "PROCEDURE"));
        let mut tokens = std::mem::take(&mut text.tokens);
        tokens.splice(part, stand_in.iter().map(|&text| Token { text: text.into(), ..first.clone() }));
        // The symbol that ends it is taken in, since a fault there would be this one again.
        let end = tokens.iter().find(|token| token.span.start >= span.end).map_or(span.end, |token| token.span.start);
        replaced.spans.push(span.start..end);
        *text = Text::of(text.source, tokens, std::mem::take(&mut text.formats));
    }
    (replaced, false)
}

/// The tokens between the separators on either side of this one, or before it if it is one itself.
fn part(tokens: &[Token], at: usize) -> Range<usize> {
    let (mut start, mut depth) = (0, 0usize);
    for (n, token) in tokens.iter().enumerate() {
        let ends = match &*token.text {
            ";" | ".." | "THEN" | "ELSE" | "BEGIN" | "END" | "{" | "}" => true,
            "," => depth == 0,
            "." => tokens[start].text == "GOTO",
            ":" => n == start + 1 && n < at && !token.in_declarations,
            _ => false,
        };
        depth = (depth + usize::from(token.text == "(")).saturating_sub(usize::from(token.text == ")"));
        if ends && n >= at {
            return start..n;
        } else if ends {
            (start, depth) = (n + 1, 0);
        }
    }
    0..0
}
