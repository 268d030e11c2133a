//! Says in the manual's words why the grammar refused a text. Nothing here decides what is legal.

use super::STOP_CHARACTER;
use super::check::{MOST_STATEMENTS, one_too_many};
use super::parse::{Grammar, Rule};
use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::whirlwind::flexowriter::{Code, RAISED_DIGITS};
use pest::Parser;
use pest::error::InputLocation;

pub const NO_LAST_COMMA: &str = "each value of a table, the last too, must be followed by a comma";

/// LZ-8.1 and LZ-8.3
pub fn is_ignored(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\n' | '\u{8}' | '␎' | '␏' | '␡' | '\u{7f}' | '␃')
}

/// LZ-2A.1: each statement's first fault of this kind, and all its parentheses that lie too deep.
pub fn too_deep(text: &str) -> impl Iterator<Item = (Fault, Vec<usize>)> {
    text.split_inclusive(',').scan(0, |end, part| Some((std::mem::replace(end, *end + part.len()), part))).filter_map(
        |(start, part)| {
            let (mut open, mut deep) = (0usize, Vec::new());
            for (at, mark) in part.match_indices(['(', ')']) {
                open += usize::from(mark == "(");
                deep.extend((open > 4).then_some(start + at));
                open = open.saturating_sub(usize::from(mark == ")"));
            }
            let fault = Fault::new("LZ-2A.1", *deep.first()?..deep[0] + 1, "a fifth parenthesis is open")
                .help("at most four may be open at once: compute the inner part in an equation of its own");
            Some((fault, deep))
        },
    )
}

/// Reads statement by statement, and after a fault goes on where the next seems to start. Gives each one's place and
/// fault, and whether STOP was found.
pub fn statements(text: &str) -> (Vec<(Span, Option<Fault>)>, bool) {
    let mut statements = Vec::new();
    let (mut at, mut previous, mut faults) = (0, 0..0, 0);
    while faults < MOST_FAULTS {
        at = skip_ignored(text, at);
        if at == text.len() {
            // A broken statement may have swallowed it.
            let is_lacking = faults == 0 || !text.replace('0', "O").to_uppercase().contains("STOP");
            statements.extend(is_lacking.then(|| (at..at, Some(missing_stop(text)))));
            break;
        }
        if let Ok(end) = reach(Rule::end, text, at) {
            let next = skip_ignored(text, end);
            let fault = (next < text.len()).then(|| {
                let fault = Fault::new("LZ-6.1", character_at(text, next), "nothing may follow STOP");
                fault.help(match text[next..].starts_with([',', '.']) {
                    true => "STOP has no comma or period",
                    false => "to stop earlier, give the last STOP a number and go to it with SP or CP",
                })
            });
            statements.push((next..text.len(), fault));
            return (statements, true);
        }
        let (end, fault) = match reach(Rule::statement, text, at) {
            Ok(end) if statements.len() - faults == MOST_STATEMENTS => {
                statements.push((at..end, Some(one_too_many(at..end))));
                break;
            }
            Ok(end) => (end, None),
            Err(stuck) => {
                let statement = Stuck { text, start: at, at: stuck };
                let fault = statement.more_values(&text[previous.clone()]).unwrap_or_else(|| statement.explain());
                let lacks_end = fault.span.is_empty() && fault.span.start > at;
                (if lacks_end { fault.span.start } else { next_statement(text, stuck) }, Some(fault))
            }
        };
        (previous, faults) = if fault.is_some() { (0..0, faults + 1) } else { (at..end, faults) };
        statements.push((at..end, fault));
        at = end;
    }
    (statements, false)
}

/// Where a rule that starts at `at` ends, or else where it got stuck.
fn reach(rule: Rule, text: &str, at: usize) -> Result<usize, usize> {
    match Grammar::parse(rule, &text[at..]) {
        Ok(pairs) => Ok(at + pairs.as_str().len()),
        Err(error) => match error.location {
            InputLocation::Pos(stuck) | InputLocation::Span((stuck, _)) => Err(skip_ignored(text, at + stuck)),
        },
    }
}

fn skip_ignored(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches(is_ignored).len()
}

/// After a line that ends as a statement does, or after a comma that an equation follows.
fn next_statement(text: &str, stuck: usize) -> usize {
    let mut end = stuck;
    for part in text[stuck..].split_inclusive([',', '\n']) {
        end += part.len();
        let ends_line = part.ends_with('\n') && text[stuck..end].trim_end_matches(is_ignored).ends_with([',', '.']);
        let next = text[end..].split([',', '\n']).next().unwrap_or_default();
        if ends_line || part.ends_with(',') && next.contains('=') {
            break;
        }
    }
    end
}

fn character_at(text: &str, at: usize) -> std::ops::Range<usize> {
    at..at + text[at..].chars().next().map_or(0, char::len_utf8)
}

fn missing_stop(text: &str) -> Fault {
    let end = text.trim_end_matches(is_ignored).len();
    let fault = Fault::new("LZ-6.1", end..end, "the program does not end with STOP");
    if text[end..].contains(STOP_CHARACTER) {
        fault.help("this tape ends with a stop character: name the next tape after it")
    } else {
        fault.help("write STOP after the last equation, or name the tape that has it")
    }
}

/// A statement that begins at `start` and cannot be read past `at`.
struct Stuck<'a> {
    text: &'a str,
    start: usize,
    at: usize,
}

impl Stuck<'_> {
    fn explain(&self) -> Fault {
        if let Some(fault) = self.found().and_then(|found| self.foreign(found)) {
            return fault;
        }
        let unnumbered = self.text[self.start..].trim_start_matches(|c: char| c.is_ascii_digit() || is_ignored(c));
        let body = self.text.len() - unnumbered.len();
        let head: String = unnumbered.chars().filter(|&c| !is_ignored(c)).take(6).collect();
        let word = ["SP", "CP", "SR", "CR", "STOP"].into_iter().find(|word| head.starts_with(word));
        let at_body = Stuck { at: body, ..*self };
        match word {
            _ if self.at < body => self.fault("LZ-5.1", "an equation has one number, with no blank among its digits"),
            Some(word) if !unnumbered.starts_with(word) => {
                at_body.fault("LZ-8.3", format!("nothing may stand between the letters of {word}"))
            }
            Some(word) if body > self.start => Stuck { at: self.start, ..*self }
                .fault("LZ-5.6", format!("{word} may not be given an equation number"))
                .help("number the equation before it"),
            Some(word) => self.transfer(word),
            None if head.starts_with("PRINT") => self.print(),
            None if head.starts_with("ASSIGN") => self.assign(),
            None if head.get(1..3) == Some("|N") => self.table(),
            None if self.read().contains('=') => self.right_side(),
            None => self.left_side(&head, at_body),
        }
    }

    /// Numbers that were meant to go on with the statement before.
    fn more_values(&self, previous: &str) -> Option<Fault> {
        let line = self.text[self.start..].split(['\n', ',']).next().unwrap_or_default();
        if !line.chars().all(|c| c.is_ascii_digit() || "+-.()".contains(c) || is_ignored(c)) || line.is_empty() {
            return None;
        }
        let (start, previous) = (Stuck { at: self.start, ..*self }, previous.replace(is_ignored, ""));
        match previous.contains("|N=") {
            true if line.contains('(') || previous.contains('(') => {
                Some(start.fault("LZ-14.3", "a table is a list or a range, and not both"))
            }
            true => Some(start.fault("LZ-14.2", NO_LAST_COMMA)),
            false => previous
                .contains("|n=")
                .then(|| start.fault("LZ-14.2", "a table is written with the capital N: `g|N = 1, 2,`")),
        }
    }

    /// A character that the language has no use for anywhere.
    fn foreign(&self, found: char) -> Option<Fault> {
        if "[]{}".contains(found) {
            return Some(self.fault("LZ-2A.2", "the Flexowriter has no braces or square brackets").help("use ( and )"));
        }
        if Code::of(found).is_some() || "^*".contains(found) {
            return None;
        }
        let shown = if found.is_control() { String::new() } else { format!("`{found}` ") };
        let fault =
            self.fault("LZ-1.1", format!("the Flexowriter has no character {shown}(U+{:04X})", u32::from(found)));
        Some(match found {
            '−' | '–' | '—' => fault.help("write the minus sign as `-`"),
            '×' | '•' | '⋅' => fault.help("write multiplication as `·` or `*`, or set the factors side by side"),
            '\u{a0}' => fault.help("this is a no-break space: write an ordinary one"),
            '⁺' => fault.help("a positive exponent has no sign"),
            ';' => fault.help("an equation ends with a comma"),
            '#' | '%' | '!' => fault.help("the language has no comments"),
            _ => fault,
        })
    }

    fn transfer(&self, word: &str) -> Fault {
        if self.before().is_some_and(|c| c.is_ascii_uppercase()) {
            self.fault("LZ-5.2", format!("{word} must be followed by an equation number or a lower-case letter"))
        } else {
            self.lacks("LZ-17.6", format!("{word} names one number or one letter, and then ends with a comma"))
        }
    }

    fn print(&self) -> Fault {
        match self.found() {
            _ if self.before() == Some('|') => self.bad_index(),
            Some('.') => self.fault("LZ-4.1", "a variable must stand before the period of a PRINT"),
            Some('A'..='Z') if !self.at_instruction() && !self.read().contains('\n') => {
                self.fault("LZ-2.2", "a variable is a lower-case letter")
            }
            None | Some('=' | 'A'..='E' | 'G'..='Z') => self.lacks("LZ-17.4", "PRINT must end with a period"),
            _ if self.read().contains('\n') && self.read().trim_end_matches([' ', '\t']).ends_with('\n') => {
                self.lacks("LZ-17.4", "PRINT must end with a period")
            }
            _ => self
                .fault("LZ-4.1", "PRINT takes only variables, and computes nothing")
                .help("compute the value in an equation, and print its variable"),
        }
    }

    fn assign(&self) -> Fault {
        if self.before().is_some_and(|c| c.is_ascii_digit() || RAISED_DIGITS.contains(&c)) && self.read().contains('|')
        {
            return self.lacks("LZ-17.9", "ASSIGN must end with a comma");
        }
        self.fault("LZ-14.1", "ASSIGN takes a letter, a bar and an upper-case integer").help("as in `ASSIGN a|¹⁰⁰,`")
    }

    fn table(&self) -> Fault {
        if self.read().contains('(') {
            self.fault("LZ-14.3", "a range is a number, then increments in parentheses and limits, then a comma")
                .help("as in `a|N = 1 (.5) 2 (1) 5,`")
        } else {
            self.fault("LZ-14.2", "a table holds only numbers, each followed by a comma")
                .help("as in `g|N = 2, 4, -6,`")
        }
    }

    fn left_side(&self, head: &str, at_body: Stuck) -> Fault {
        let lower_case = ["print", "stop", "assign"].into_iter().find(|word| head.starts_with(word));
        let lower_case = lower_case.or(["sp", "cp", "sr", "cr"].into_iter().find(|word| head.starts_with(word)));
        match (head.chars().next(), lower_case) {
            (_, Some(word)) => at_body.fault("LZ-1.1", format!("{} is written in capitals", word.to_uppercase())),
            (None, _) => self.fault("LZ-5.1", "no equation follows this number"),
            _ if self.before() == Some('|') => self.bad_index(),
            (Some('D'), _) => self.fault("LZ-15.1", "D must be followed by one variable and `=`"),
            (Some('A'..='Z'), _) => at_body
                .fault("LZ-2.2", "this is not an instruction, and a variable is a lower-case letter")
                .help("the instructions are PRINT, SP, CP, SR, CR, ASSIGN and STOP"),
            (Some('a'..='z'), _) => self
                .fault("LZ-2.1", "an equation has one variable on the left, and then `=`")
                .help("a variable is one letter, or a letter with an index as in `x|²`"),
            _ => self.fault("LZ-2.1", "an equation or an instruction must begin here"),
        }
    }

    fn right_side(&self) -> Fault {
        let open = self.read().matches('(').count() > self.read().matches(')').count();
        let raised = |c: char| RAISED_DIGITS.contains(&c);
        let after_function = self.read().rsplit_once('F').is_some_and(|(_, rest)| !rest.contains('('));
        let wants_factor = self.before().is_some_and(|c| "=+-/(·:*".contains(c));
        let in_exponent = self.read().trim_end_matches(|c| c == '-' || is_ignored(c)).ends_with(['^', '⁻']);
        match self.found() {
            _ if after_function => self
                .fault("LZ-11.1", "a function is F, its number in upper-case digits, and an argument in parentheses")
                .help("as in `F²(x)` or `F^2(x)`"),
            _ if self.before() == Some('|') => self.bad_index(),
            _ if in_exponent => self.fault("LZ-2D.1", "an exponent must be an integer, written in digits"),
            Some(c) if raised(c) && self.before() == Some('-') => {
                self.fault("LZ-2D.1", "a negative exponent has the upper-case minus sign").help("as in `x⁻²` or `x^-2`")
            }
            Some('D') if wants_factor => self.fault("LZ-15.1", "D may stand only on the left of an equation"),
            Some(c) if raised(c) || c == '⁻' || c == '^' => self
                .fault("LZ-2D.1", "an exponent must follow a number, a variable or a parenthesis, and only one may")
                .help("write a power of a power, or of a superscript variable, with parentheses: `(x|¹)²`"),
            Some('0'..='9') => self.fault("LZ-2C.1", "a number has at most one decimal point"),
            Some('.') if self.text[self.at + 1..].starts_with(|c: char| c.is_ascii_digit()) => {
                self.fault("LZ-2C.1", "a number has at most one decimal point")
            }
            Some('+' | '-') if wants_factor => self
                .fault("LZ-2.4", "a sign may stand only between terms, or before the first")
                .help("put the signed quantity in parentheses, as in `a/(-b)`"),
            Some('A'..='Z') if !self.at_instruction() => self.fault("LZ-2.2", "a variable is a lower-case letter"),
            _ if wants_factor => self.fault("LZ-2.1", "a number, a variable or a parenthesis is missing here"),
            Some(')') => self.fault("LZ-2A.2", "this parenthesis closes nothing"),
            Some('|') => self.bad_index(),
            Some('_') => self.fault("LZ-1.1", "the underscore has no meaning in the language"),
            _ if open => self.fault("LZ-2A.2", "a parenthesis is still open here"),
            _ => self.lacks("LZ-17.1", "an equation must end with a comma"),
        }
    }

    fn at_instruction(&self) -> bool {
        let rest = &self.text[self.at..];
        ["PRINT", "SP", "CP", "SR", "CR", "STOP", "ASSIGN"].iter().any(|word| rest.starts_with(word))
            || reach(Rule::differential_equation, self.text, self.at).is_ok()
    }

    fn bad_index(&self) -> Fault {
        let fault =
            self.fault("LZ-12.1", "a bar stands between a letter and its index, which is one integer or one letter");
        fault.help(match self.found() {
            Some(digit) if RAISED_DIGITS.contains(&digit) => {
                "write a power of a superscript variable with parentheses: `(x|¹)²`"
            }
            _ => "to compute an index, give it to a letter first: `n = k + 1, y = x|n,`",
        })
    }

    /// A missing end is noticed in the next statement. It is reported where it belongs: at the end of the line before.
    fn lacks(&self, clause: &'static str, message: impl Into<String>) -> Fault {
        let line = self.read().rsplit_once('\n').map_or(self.read(), |(earlier, _)| earlier);
        if line.len() == self.read().len() && self.found().is_some() {
            return self.fault(clause, message);
        }
        let end = self.start + line.trim_end_matches(is_ignored).len();
        Fault::new(clause, end..end, message)
    }

    fn fault(&self, clause: &'static str, message: impl Into<String>) -> Fault {
        Fault::new(clause, character_at(self.text, self.at), message)
    }

    fn read(&self) -> &str {
        &self.text[self.start..self.at]
    }

    fn found(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn before(&self) -> Option<char> {
        self.read().trim_end_matches(is_ignored).chars().next_back()
    }
}
