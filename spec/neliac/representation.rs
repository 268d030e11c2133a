//! Appendix A: the symbols of the two representations, and the conversion of either into the other.

use super::parse::Text;
use super::tokens::Class;
use crate::spec::fault::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    Reference,
    Hardware,
}

/// NEL-A.1: a symbol of the reference language, its hardware form, and other ways to type it. Where a form stands
/// twice, or `=` and `*` stand at all, `tokens.rs` chooses by the place.
#[rustfmt::skip]
pub(super) const SYMBOLS: [(&str, &str, &[&str]); 26] = [
    ("→", "=", &["->", "⇒", "⟶"]), ("←", "=", &["<-", "⟵"]), (",", ",", &[]), (".", ".", &[]), (";", "$", &[]),
    ("+", "+", &[]), ("-", "-", &["−", "–"]), ("×", "*", &[]), ("*", "*", &["∗"]), ("/", "/", &[]),
    ("<", "LSS", &[]), ("≤", "LEQ", &["<=", "≦"]), ("=", "EQU", &[]), ("≥", "GEQ", &[">=", "≧"]), (">", "GTR", &[]),
    ("≠", "NEQ", &["!=", "<>"]), ("∧", "AND", &[]), ("∨", "OR", &[]), (":", "CLN", &[]),
    ("(", "(", &[]), (")", ")", &[]), ("[", "LBK", &[]), ("]", "RBK", &[]), ("{", "LBR", &[]), ("}", "RBR", &[]),
    ("..", "..", &["…"]),
];

/// The words that are the same in both.
pub(super) const WORDS: [&str; 15] = [
    "GOTO",
    "IF",
    "FOR",
    "DO",
    "THEN",
    "ELSE",
    "STEP",
    "UNTIL",
    "BEGIN",
    "END",
    "EXP",
    "MCH",
    "OCT",
    "PROCEDURE",
    "IOH",
];

impl Representation {
    pub fn spell(self, symbol: &str) -> &str {
        match SYMBOLS.iter().find(|(reference, ..)| *reference == symbol) {
            Some((_, hardware, _)) if self == Representation::Hardware => hardware,
            _ if symbol == "GOTO" => "GO TO",
            _ => symbol,
        }
    }
}

/// Comments, formats and the breaks between lines stay as they are. With no representation named, it is the one that the first flowchart is not in.
pub fn convert(source: &str, to: Option<Representation>) -> Result<String, Fault> {
    let text = Text::read(source)?;
    text.parse()?;
    let is_hardware = |it: Representation| it == Representation::Hardware;
    let to_hardware = to.map_or(!is_hardware(text.tokens[0].representation), is_hardware);
    let to = if to_hardware { Representation::Hardware } else { Representation::Reference };

    let (mut converted, mut done) = (String::new(), 0);
    // Whether the symbol before needs a blank after it, or has no more use for one.
    let (mut spaced, mut closed_up) = (false, "");
    for token in &text.tokens {
        let (gap, written) = (&source[done..token.span.start], &source[token.span.clone()]);
        let is_tabled = SYMBOLS.iter().any(|(symbol, ..)| *symbol == token.text);
        let spelt = match token.class {
            Class::Symbol if is_tabled => to.spell(&token.text).into(),
            Class::Number => token.text.clone(),
            _ if to_hardware => written.to_uppercase(),
            _ => written.into(),
        };
        let was_word = is_tabled && !to_hardware && written.starts_with(char::is_alphabetic);
        let is_word = is_tabled && spelt.starts_with(char::is_alphabetic);
        let hugs = was_word && matches!(&*spelt, ":" | "[" | "]" | "}")
            || !to_hardware && written == "$" && !converted.ends_with(';')
            || matches!((closed_up, &*spelt), ("[" | "{", _) | ("]" | "}", "," | "." | ".." | "(" | ")"));
        if !(hugs && gap.chars().all(|c| c == ' ') && done > 0) {
            let stands_apart = is_word || spelt == "$" && !converted.ends_with(['.', '$']);
            let touches = stands_apart && gap.is_empty() || spaced && !gap.starts_with(char::is_whitespace);
            converted.extend((touches && done > 0).then_some(' '));
            converted += gap;
        }
        converted += &spelt;
        (done, spaced) = (token.span.end, is_word);
        closed_up = if was_word { &token.text } else { "" };
    }
    Ok(converted + &source[done..])
}

/// Part of a program, for a remark. Only the symbols that cannot be mistaken are changed.
pub fn remark(text: &str) -> String {
    let plain = SYMBOLS.iter().filter(|(symbol, hardware, _)| symbol != hardware && *symbol != "=");
    let arrows = text.replace("->", "→");
    plain.fold(arrows, |text, (symbol, hardware, _)| match hardware.len() {
        _ if !text.contains(symbol) => text,
        3 => text.replace(symbol, &format!(" {hardware} ")),
        _ => text.replace(symbol, hardware),
    })
}
