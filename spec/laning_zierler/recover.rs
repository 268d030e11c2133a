//! Finds the faults that earlier ones would hide, by reading the text again with stand-ins for its faulty statements.

use super::check::{self, Edition};
use super::diagnose::{self, is_ignored};
use super::parse::{self, Grammar, Rule};
use crate::spec::fault::{self, Fault, MOST_FAULTS, Span, blank_out};
use pest::Parser;

/// `faults` are those that stopped the parser.
pub fn all(text: &str, mut faults: Vec<Fault>, restrictions: Option<Edition>) -> Vec<Fault> {
    let (mut text, mut replaced) = (text.to_owned(), Vec::<Span>::new());
    for span in diagnose::too_deep(&text.clone()).flat_map(|(_, parentheses)| parentheses) {
        blank_out(&mut text, span..span + 1);
    }
    // A statement that is left out whole may have had a number, or have given a variable its value.
    let mut has_gaps = false;
    // One round is for parentheses, one for the grammar, one for the ranges of numbers, and the last for the checks.
    for _ in 0..4 {
        if faults.len() >= MOST_FAULTS || faults.iter().any(|fault| fault.clause == "LZ-R13") {
            break;
        }
        let (statements, is_ended) = diagnose::statements(&text);
        for (span, fault) in statements {
            let is_faulty = faults.iter().any(|it| span.contains(&it.span.start));
            if is_faulty || fault.is_some() {
                faults.extend(fault.filter(|_| !is_faulty).filter(|fault| !faults.contains(fault)));
                has_gaps |= !span.is_empty() && !stand_in(&mut text, span.clone());
                replaced.push(span);
            }
        }
        text += if is_ended { "" } else { " STOP" };
        let (found, is_last) = match parse::program(&text) {
            Ok((program, _)) => (check::check(&program, restrictions).err().unwrap_or_default(), true),
            Err(found) => (found, false),
        };
        let is_own = |fault: &Fault| {
            let may_follow = has_gaps && ["LZ-2.5", "LZ-5.2", "LZ-15.1"].contains(&fault.clause);
            !may_follow && !replaced.iter().any(|span| span.contains(&fault.span.start))
        };
        faults.extend(found.into_iter().filter(is_own));
        if is_last {
            break;
        }
    }
    fault::sorted((), faults).err().unwrap_or_default()
}

/// Makes an equation's right side 0, or else leaves the statement out. Says whether it was an equation.
fn stand_in(text: &mut String, span: Span) -> bool {
    let left = text[span.clone()].find('=').map(|equals| span.start..span.start + equals + 1);
    let is_equation = |left: &Span| {
        let statement = format!("{}0,", text[left.clone()].trim_start_matches(is_ignored));
        left.end + 2 <= span.end
            && !text[left.end..span.end].contains('=')
            && !statement.contains('N')
            && Grammar::parse(Rule::statement, &statement).is_ok_and(|read| read.as_str() == statement)
    };
    let left = left.filter(is_equation);
    blank_out(text, left.as_ref().map_or(span.start, |left| left.end)..span.end);
    left.map(|left| text.replace_range(left.end..left.end + 2, "0,")).is_some()
}
