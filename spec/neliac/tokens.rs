//! From either representation to the symbols of the reference language. What depends on the place of a character,
//! or on a count, is settled here.

use super::format::{self, Format};
use super::representation::{Representation, SYMBOLS, WORDS};
use crate::spec::fault::{Fault, Span};
use std::collections::BTreeMap;

/// NEL-R21
const DEEPEST: usize = 40;
const MOST_TOKENS: usize = 300_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Identifier,
    Number,
    Symbol,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    /// As the grammar has it, but for braces.
    pub text: String,
    pub span: Span,
    pub in_declarations: bool,
    /// Of its flowchart.
    pub representation: Representation,
}

pub(super) struct Scanner<'a> {
    pub source: &'a str,
    pub at: usize,
    tokens: Vec<Token>,
    /// Where this flowchart's tokens start.
    first: usize,
    /// NEL-A.2: it is known once the declaration list has ended.
    representation: Option<Representation>,
    /// Each BEGIN or `[` that is not yet closed.
    open: Vec<usize>,
}

pub fn scan(source: &str) -> Result<(Vec<Token>, BTreeMap<u64, Format>), Fault> {
    let mut scanner = Scanner { source, at: 0, tokens: Vec::new(), first: 0, representation: None, open: Vec::new() };
    let mut formats = BTreeMap::new();
    while scanner.pass_comments()? {
        if scanner.tokens.len() == scanner.first && scanner.is_at_control() {
            format::control(&mut scanner, &mut formats)?;
        } else {
            scanner.token()?;
        }
    }
    scanner.closed()?;
    Ok((scanner.tokens, formats))
}

/// The letters and digits at the start of a text, after any blanks, and where they end.
fn word(text: &str) -> (String, usize) {
    let rest = text.trim_start();
    let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    (rest[..length].to_ascii_uppercase(), text.len() - rest.len() + length)
}

/// NEL-R11: the symbol that the whole word at the start of a text is, and where it ends.
fn delimiter(text: &str) -> Option<(&'static str, usize)> {
    let (first, end) = word(text);
    if first == "GO"
        && let (second, more) = word(&text[end..])
        && second == "TO"
    {
        return Some(("GOTO", end + more));
    }
    let tabled = SYMBOLS.iter().find(|(_, hardware, _)| *hardware == first).map(|(symbol, ..)| *symbol);
    Some((tabled.or_else(|| WORDS.into_iter().find(|it| *it == first))?, end))
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// NEL-2.2.2: the length of the number at the start of a text.
fn number_length(text: &str) -> usize {
    let whole = digits(text);
    let Some(fraction) = text[whole..].strip_prefix('.').map(digits).filter(|&count| count > 0) else { return whole };
    let end = whole + 1 + fraction;
    let exponent = text[end..].trim_start().strip_prefix(['*', '×']).map(str::trim_start);
    match exponent.map(|it| it.strip_prefix(['+', '-', '−']).unwrap_or(it).trim_start()) {
        Some(rest) if digits(rest) > 0 && number_is_whole(rest) => text.len() - rest.len() + digits(rest),
        _ => end,
    }
}

fn number_is_whole(text: &str) -> bool {
    text[digits(text)..].strip_prefix('.').is_none_or(|rest| digits(rest) == 0)
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// NEL-2.2.3. Says whether anything is left.
    pub fn pass_comments(&mut self) -> Result<bool, Fault> {
        loop {
            self.at = self.source.len() - self.rest().trim_start().len();
            if self.rest().strip_prefix('(').is_none_or(|rest| word(rest).0 != "COMMENT") {
                return Ok(!self.rest().is_empty());
            }
            let mut depth = 0;
            let length = self.rest().find(|c| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth == 0
            });
            let unclosed = || Fault::new("NEL-2.2.3", self.at..self.at + 1, "this comment has no `)` to end it");
            self.at += 1 + length.ok_or_else(unclosed)?;
        }
    }

    /// NEL-R16. If it is, the word is passed.
    fn is_at_control(&mut self) -> bool {
        let (first, end) = word(self.rest());
        let after = self.rest()[end..].trim_start();
        let is_control = first == "CONTROL"
            && (after.is_empty()
                || digits(after) > 0 && after[digits(after)..].trim_start().starts_with('(')
                || after.strip_prefix('(').is_some_and(|rest| word(rest).0 == "COMMENT"));
        self.at += if is_control { end } else { 0 };
        is_control
    }

    fn token(&mut self) -> Result<(), Fault> {
        let (rest, before) = (self.rest(), self.tokens.last().map_or("", |token| &token.text));
        let (class, text, length) = if digits(rest) > 0 {
            let number = &rest[..number_length(rest)];
            (
                Class::Number,
                number.split_whitespace().collect::<String>().replace('×', "*").replace('−', "-"),
                number.len(),
            )
        } else if let Some((symbol, length)) = delimiter(rest) {
            (Class::Symbol, symbol.into(), length)
        } else if let ("IOH", (direction, length)) = (before, word(rest))
            && matches!(&*direction, "READ" | "PRINT")
        {
            (Class::Symbol, direction, length)
        } else if rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let mut length = 0;
            while let (next, end) = word(&rest[length..])
                && !next.is_empty()
                && (length == 0 || delimiter(&rest[length..]).is_none())
            {
                length += end;
            }
            (Class::Identifier, rest[..length].split_whitespace().collect::<String>().to_lowercase(), length)
        } else {
            let (symbol, length) = self.mark()?;
            (Class::Symbol, symbol.into(), length)
        };

        let (span, in_declarations) = (self.at..self.at + length, self.representation.is_none());
        let representation = self.representation.unwrap_or(Representation::Reference);
        self.tokens.push(Token { class, text, span, in_declarations, representation });
        self.follow()?;
        self.at += length;
        Ok(())
    }

    /// A symbol that is not a word.
    fn mark(&self) -> Result<(&'static str, usize), Fault> {
        let rest = self.rest();
        let periods = rest.bytes().take_while(|&byte| byte == b'.').count();
        let forms = SYMBOLS.iter().flat_map(|(symbol, hardware, others)| {
            [symbol, hardware].into_iter().chain(*others).map(move |form| (*symbol, *form))
        });
        // In the logic, `<-` is a relation and a sign.
        let fits =
            |(_, form): &(&str, &str)| rest.starts_with(form) && (*form != "<-" || self.representation.is_none());
        let Some((symbol, form)) = forms.filter(fits).max_by_key(|(_, form)| form.len()) else {
            let character = rest.chars().next().unwrap_or_default();
            return Err(Fault::new(
                "NEL-A.1",
                self.at..self.at + character.len_utf8(),
                format!("`{character}` is in neither representation"),
            ));
        };

        let back = |count: usize| self.tokens[self.first..].iter().rev().nth(count);
        let follows_operand =
            back(0).is_some_and(|token| token.class != Class::Symbol || matches!(&*token.text, "]" | ")"));
        let is_in_limits =
            back(1).is_some_and(|token| token.text == "(") && back(0).is_some_and(|token| token.class == Class::Number);
        Ok(match (form, self.representation) {
            ("..", _) => (symbol, periods),
            ("=", _) if is_in_limits => ("→", 1),
            ("=", None) => ("←", 1),
            ("=", Some(Representation::Hardware)) => ("→", 1),
            ("=", _) => ("=", 1),
            ("*" | "∗", Some(_)) if follows_operand => ("×", form.len()),
            ("*", _) => ("*", 1),
            _ => (symbol, form.len()),
        })
    }

    /// Keeps track of the flowchart's parts, after a new token.
    fn follow(&mut self) -> Result<(), Fault> {
        let last = self.tokens.len() - 1;
        let fault = |clause, message: &str| Err(Fault::new(clause, self.tokens[last].span.clone(), message));
        let is_innermost =
            |openers: &[&str]| self.open.last().is_some_and(|&it| openers.contains(&&*self.tokens[it].text));
        match &*self.tokens[last].text {
            _ if last == MOST_TOKENS => return fault("NEL-R21", "the program has more than 300,000 symbols"),
            "BEGIN" | "{" | "[" if self.open.len() == DEEPEST => {
                return fault("NEL-R21", "40 compound statements and subscripts are open already");
            }
            "BEGIN" | "{" | "[" => self.open.push(last),
            "]" if is_innermost(&["["]) => _ = self.open.pop(),
            "END" | "}" if is_innermost(&["BEGIN", "{"]) => _ = self.open.pop(),
            "END" if self.open.is_empty() && self.representation.is_none() => {
                return fault("NEL-R11", "END is a delimiter, and cannot be a word of a name");
            }
            "END" | "}" if self.open.is_empty() => return fault("NEL-2.7", "no BEGIN is open for this to end"),
            "END" | "}" => self.closed()?,
            ";" if self.representation.is_none() => {
                let representation =
                    if self.rest().starts_with('$') { Representation::Hardware } else { Representation::Reference };
                self.tokens[self.first..].iter_mut().for_each(|token| token.representation = representation);
                self.representation = Some(representation);
                self.closed()?;
            }
            ".." => {
                self.closed()?;
                (self.first, self.representation) = (last + 1, None);
            }
            _ => {}
        }
        Ok(())
    }

    fn closed(&self) -> Result<(), Fault> {
        let Some(token) = self.open.last().map(|&it| &self.tokens[it]) else { return Ok(()) };
        let (clause, closer) = match &*token.text {
            "[" => ("NEL-2.5.2", "]"),
            "{" => (if token.in_declarations { "NEL-2.4.3" } else { "NEL-2.7" }, "}"),
            _ => ("NEL-2.7", "END"),
        };
        let message =
            format!("this `{}` has no `{}`", &self.source[token.span.clone()], token.representation.spell(closer));
        let fault = Fault::new(clause, token.span.clone(), message);
        Err(if closer == "END" {
            fault.help("it may be one inside it that lacks its END, and has taken this one's")
        } else {
            fault
        })
    }
}
