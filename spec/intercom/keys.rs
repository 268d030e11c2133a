//! INT-G.1: what is typed to the G-15's Intercom.

use super::parse::{Rule, parse};
use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::g15::frames::DIGITS;
use crate::spec::g15::keys::{self, Act};

/// INT-R1
const MOST_LINES: usize = 200_000;

#[derive(Clone, Debug)]
pub struct Line {
    pub act: Act,
    /// Empty, unless keys are typed.
    pub entry: Entry,
    pub span: Span,
}

/// Whether it is a command or a number depends on when it is typed.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub is_negative: bool,
    /// Those before any `/` or TAB, and those after it.
    pub digits: [Vec<u32>; 2],
    pub slashes: usize,
    pub has_tab: bool,
}

impl Entry {
    /// The last seven of its first digits, or of its second.
    pub fn seven(&self, part: usize) -> [u32; 7] {
        let digits = &self.digits[part];
        std::array::from_fn(|place| (digits.len() + place).checked_sub(7).map_or(0, |at| digits[at]))
    }

    /// INT-G.8: the number of a subroutine and its channel, if it is an entry that loads one.
    pub fn subroutine(&self) -> Option<(u32, usize)> {
        let [0, a, b, c, d, 10, 0] = self.seven(0) else { return None };
        Some((10 * a + b, (10 * c + d) as usize))
    }
}

pub fn read(text: &str, notes: &mut Vec<Fault>) -> Vec<Line> {
    let line = |(text, span): (&str, Span)| {
        let act = keys::act(text, span.clone())?;
        let mut entry =
            Entry { slashes: text.matches('/').count(), has_tab: text.contains(['>', '\t']), ..Entry::default() };
        if let Act::Type(_) = act {
            let parts = parse(Rule::entry, text).map_err(|_| match text.find('.') {
                Some(at) => Fault::new("INT-G.1", span.start + at..span.start + at + 1, "Intercom passes over the key `.`").help("the decimal point is typed as `/`"),
                None => Fault::new("INT-G.1", span.clone(), "this is no entry of Intercom's")
                    .help("an entry is like `421000`, `0690900//`, `-5112345`, `12/5` or `0490000>0zz0000`, with no blanks in it"),
            })?;
            for part in parts.into_inner().flatten() {
                let is_second = text[..part.as_span().start()].contains(['/', '>', '\t']);
                let digit = |digit: char| DIGITS.find(digit.to_ascii_lowercase()).unwrap_or(0) as u32;
                match part.as_rule() {
                    Rule::digits => entry.digits[usize::from(is_second)] = part.as_str().chars().map(digit).collect(),
                    rule => entry.is_negative |= rule == Rule::sign,
                }
            }
        }
        Ok(Line { act, entry, span })
    };
    let mut lines = Vec::new();
    for result in keys::lines(text).map(line) {
        match result {
            Ok(line) if lines.len() == MOST_LINES => {
                notes.push(Fault::new("INT-R1", line.span, "a file of keys may have 200,000 entries"));
                break;
            }
            Ok(line) => lines.push(line),
            Err(_) if notes.len() == MOST_FAULTS => break,
            Err(fault) => notes.push(fault),
        }
    }
    lines
}
