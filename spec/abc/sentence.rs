//! ABC-3.7: English sentences.

use super::formula::{Typed, combined};
use super::glossary::{Kind, Reader};
use super::parse::{NO_ARGUMENT, Node, Rule};
use super::syntax::{Action, Expression, Loop, Mode, Operator, Place, Test};
use crate::spec::fault::Fault;
use crate::spec::ibm704::instructions::Operation;
use crate::spec::sap::symbols::Symbol;

/// ABC-3.76
const DIRECTORY: [&str; 28] = [
    "BACKSPACE",
    "BRANCH",
    "CHECK",
    "DIVIDE",
    "DO",
    "END",
    "FILE",
    "FORMAT",
    "GO",
    "IF",
    "LIGHTS",
    "LITES",
    "MINUS",
    "MQ",
    "NEGATIVE",
    "NOT",
    "OFF",
    "OVERFLOW",
    "OVERFLOWS",
    "PAUSE",
    "QUOTIENT",
    "REWIND",
    "SECTION",
    "SENSE",
    "STOP",
    "SWITCH",
    "UP",
    "ZERO",
];

struct Words<'a>(Vec<&'a Node>);

impl<'a> Words<'a> {
    fn of(node: &'a Node) -> Words<'a> {
        Words(node.parts.iter().filter(|part| part.rule == Rule::word).collect())
    }

    fn has(&self, synonyms: &str) -> bool {
        self.0.iter().any(|word| synonyms.split(' ').any(|it| it == word.text))
    }

    fn is_negative(&self) -> bool {
        self.has("MINUS NEGATIVE OFF UP")
    }

    /// The number that stands so many words after this one.
    fn number_after(&self, word: &str, distance: usize, most: u64) -> Option<u64> {
        let at = self.0.iter().position(|it| it.text == word)?;
        self.0.get(at + distance)?.text.parse().ok().filter(|number| (1..=most).contains(number))
    }

    /// The last word, and the others.
    fn split(&self) -> Option<(&'a Node, Words<'a>)> {
        self.0.split_last().map(|(last, others)| (*last, Words(others.to_vec())))
    }
}

const NO_LIGHT: &str = "a light's number, from 1 to 4, is the second word after SENSE";

impl Reader {
    /// A location that the program must define, or a decimal one.
    pub fn label(&mut self, node: &Node) -> Result<Symbol, Fault> {
        let symbol = Symbol::of(&node.text);
        if node.text.contains(['+', '-', '*', '/', '$']) || symbol.number().is_some_and(|number| number > 32767) {
            return Err(node.fault("ABC-3.71", "a location is one symbol, or a decimal integer up to 32767"));
        }
        match symbol.number() {
            Some(_) => self.program.is_mixed = true,
            None => self.program.wanted.push((symbol, node.span.clone())),
        }
        Ok(symbol)
    }

    fn ignored(&mut self, node: &Node, why: &str) -> Action {
        self.warn(node.fault("ABC-3.7", format!("this sentence is ignored: {why}")));
        Action::Nothing
    }

    pub fn sentence(&mut self, node: &Node) -> Result<Action, Fault> {
        let words = Words::of(node);
        if let Some(word) = words
            .0
            .iter()
            .find(|word| word.text.contains('-') && word.text.split('-').any(|part| DIRECTORY.contains(&part)))
        {
            return Err(word
                .fault("ABC-3.72.1", "hyphenated words are not permitted")
                .help("write NOT ZERO for non-zero"));
        }
        // Other words are noise, so a misread one would change the sentence in silence.
        for word in Vec::from_iter(words.0.iter().filter(|word| self.kind(Symbol::of(&word.text)).is_none())) {
            let spelt = |text: &str| text.replace(['0', 'Q'], "O").replace(['1', 'L'], "I");
            let is_meant = |it: &&str| {
                **it != word.text && (spelt(it) == spelt(&word.text) || (*it, &*word.text) == ("ZERO", "0"))
            };
            let is_location = words.has("GO DO BRANCH SECTION")
                && (node.rule == Rule::branch || words.0.last().is_some_and(|last| last.span == word.span));
            if let Some(meant) = DIRECTORY.into_iter().find(is_meant).filter(|_| !is_location && !words.has("PAUSE")) {
                let fault = word.fault("ABC-3.76", format!("{} is not in the directory, and has no effect", word.text));
                self.warn(fault.help(format!("is {meant} meant?")));
            }
        }
        match node.rule {
            Rule::condition => self.condition(node, &words),
            Rule::repetition => self.repetition(node, &words),
            Rule::branch => {
                let Typed { expression, mode: Mode::Fixed, .. } = self.factor(&node.parts[1])? else {
                    return Err(node.parts[1].fault("ABC-3.72.4", "BRANCH needs a fixed point variable"));
                };
                Ok(Action::Branch(expression, words.0.iter().map(|word| self.label(word)).collect::<Result<_, _>>()?))
            }
            _ => self.imperative(node, &words),
        }
    }

    /// ABC-3.71, ABC-3.72.3, ABC-3.73.1 and ABC-3.74
    fn imperative(&mut self, node: &Node, words: &Words) -> Result<Action, Fault> {
        let Some((last, others)) = words.split() else { return Ok(self.ignored(node, "it has no words")) };
        let tape = [("REWIND", Operation::Rew), ("BACKSPACE", Operation::Bst), ("FILE", Operation::Wef)]
            .into_iter()
            .find(|(word, _)| words.has(word));
        let why = match tape {
            _ if node.text.contains('(')
                && node.text.starts_with(&words.0[0].text)
                && node.text[words.0[0].text.len()..].trim_start().starts_with('(')
                && !DIRECTORY.contains(&&*words.0[0].text) =>
            {
                return Ok(self.ignored(node, &format!("{} is not defined as an OPERATION", words.0[0].text)));
            }
            _ if others.has("IF DO BRANCH") => "IF, DO and BRANCH must come first",
            _ if others.has("GO") => return Ok(Action::GoTo(self.label(last)?)),
            _ if others.has("SECTION") && others.has("END") => return Ok(Action::EndOfSection(Symbol::of(&last.text))),
            _ if others.has("SECTION") => return Ok(Action::Section(last.symbol()?)),
            Some((_, operation)) => match last.text.parse() {
                Ok(unit @ 1..=10) => return Ok(Action::Tape(operation, unit)),
                _ => "its last word must be a tape's number, from 1 to 10",
            },
            _ if words.has("LIGHTS LITES") && words.is_negative() => return Ok(Action::LightsOff),
            _ if words.has("SENSE") && !words.has("SWITCH") => match words.number_after("SENSE", 2, 4) {
                Some(light) => return Ok(Action::Light(light, !words.is_negative())),
                None => NO_LIGHT,
            },
            _ if words.has("PAUSE") => match (&others.0[..], last.text.parse()) {
                ([], _) => return Ok(Action::Pause(0)),
                ([_], Ok(number @ ..32768)) => return Ok(Action::Pause(number)),
                _ => "PAUSE may have only a number after it, up to 32767",
            },
            _ if words.has("STOP") => return Ok(Action::Stop),
            _ if self.kind(Symbol::of(&words.0[0].text)) == Some(Kind::Operation) => {
                return Err(node.fault("ABC-3.4", NO_ARGUMENT));
            }
            _ if DIRECTORY.iter().any(|word| words.has(word)) => "its words from the directory make no instruction",
            _ => "it has no word from the directory",
        };
        Ok(self.ignored(node, why))
    }

    /// ABC-3.72.1 to ABC-3.72.3
    fn condition(&mut self, node: &Node, words: &Words) -> Result<Action, Fault> {
        let Some((target, words)) = words.split().filter(|(_, others)| others.has("GO")) else {
            return Ok(self.ignored(node, "it has no GO, with a location as its last word"));
        };
        let bracket = node.parts.iter().find(|part| part.rule == Rule::bracket);
        let value = bracket.map(|bracket| self.factor(bracket)).transpose()?.map(|typed| typed.expression);
        let is_on = words.is_negative() == words.has("NOT");
        let is_quotient = words.has("MQ QUOTIENT");
        let test = match () {
            _ if value.is_some() && words.has("SENSE SWITCH DIVIDE CHECK MQ QUOTIENT OVERFLOW OVERFLOWS") => {
                Err("a bracket can be tested only for its sign, or for zero")
            }
            _ if words.has("SWITCH") => {
                words.number_after("SWITCH", 1, 6).map(Test::Switch).ok_or("a number from 1 to 6 must follow SWITCH")
            }
            _ if words.has("SENSE") => words.number_after("SENSE", 2, 4).map(Test::Light).ok_or(NO_LIGHT),
            _ if words.has("DIVIDE CHECK") => Ok(Test::DivideCheck),
            _ if is_quotient && is_on && words.has("OVERFLOW OVERFLOWS") => Ok(Test::QuotientOverflow),
            _ if is_quotient => Err("the quotient can be tested only for its overflow being on"),
            _ if words.has("OVERFLOW OVERFLOWS") => Ok(Test::Overflow),
            _ if words.has("ZERO") && words.is_negative() => Err("no instruction tests for zero and a sign at once"),
            _ if words.has("ZERO") => Ok(Test::Zero(value)),
            _ => Ok(Test::Positive(value)),
        };
        let is_variable = |word: &&&Node| {
            !["IF", "IT", "IS", "GO", "TO"].contains(&&*word.text)
                && matches!(self.kind(Symbol::of(&word.text)), Some(Kind::Single | Kind::Array(_)))
        };
        if let (Ok(Test::Zero(None) | Test::Positive(None)), Some(word)) = (&test, words.0.iter().find(is_variable)) {
            self.warn(word.fault("ABC-3.72.1", format!("{} is not in brackets, so IT is tested", word.text)));
        }
        let comparisons = ["LIGHT", "NONZERO", "GREATER", "LESS", "EQUAL", "EQUALS", "ABOVE", "BELOW", "THAN"];
        if let Some(word) =
            words.0.iter().filter(|word| word.text != "LIGHT" || !words.has("SENSE")).find(|word| {
                comparisons.contains(&&*word.text) || word.text.starts_with("NEG") && word.text != "NEGATIVE"
            })
        {
            self.warn(
                word.fault("ABC-3.76", format!("{} is not in the directory, and has no effect on the test", word.text)),
            );
        }
        match test {
            Ok(test) => Ok(Action::If(test, is_on, self.label(target)?)),
            Err(why) => Ok(self.ignored(node, why)),
        }
    }

    /// ABC-3.73.2 and ABC-3.73.3
    fn repetition(&mut self, node: &Node, words: &Words) -> Result<Action, Fault> {
        let limits: Vec<_> = node.parts.iter().filter(|part| part.rule == Rule::limit).collect();
        let skipped = if words.0.len() > 2 + limits.len() / 3 && words.0[1].text == "SECTION" { 2 } else { 1 };
        let (section, name) = match (&words.0[skipped..], limits.is_empty()) {
            ([section], true) => return Ok(Action::Do(self.label(section)?, None)),
            ([section, name], false) => (section, name),
            _ => return Err(node.fault("ABC-3.73.2", "a DO sentence may have no extra words")),
        };
        let (symbol, mode) = self.used(name)?;
        if self.kind(symbol) != Some(Kind::Single) {
            return Err(name.fault("ABC-3.73.3", "DO counts with a single variable"));
        }
        let mut limit = |node: &Node| {
            let limit = self.expression(node)?;
            if limit.mode == mode || mode == Mode::Floating && matches!(limit.expression, Expression::Constant(_)) {
                return Ok(limit.in_mode(mode));
            }
            Err(node.fault("ABC-3.73.3", format!("this is not in the mode of {symbol}")))
        };
        let (first, step, last, variable) =
            (limit(limits[0])?, limit(limits[1])?, limit(limits[2])?, Place::of(symbol));
        let with = |operator, operand| combined(operator, mode, Expression::Variable(variable), operand);
        let repeat =
            Loop { variable, first, next: with(Operator::Add, step), remaining: with(Operator::Subtract, last) };
        Ok(Action::Do(self.label(section)?, Some(repeat.into())))
    }
}
