//! The variables at the end of a run, by name and in decimal.

use super::number::{Float, ONE, TENTH, from_integer, integer};
use super::syntax::{Kind, Program, TOP, Variable};
use super::tape::lower_case;
use super::types::{self, Types};
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::lgp30::word::Word;
use std::collections::BTreeMap;

/// `a`, or `a'3` for a word of a block. A local variable has its procedure's name and `'` before it.
fn name(program: &Program, variable: &Variable, back: Option<i64>) -> String {
    let owner =
        variable.owner.map(|procedure| format!("{}'", program.labels[program.procedures[procedure].label].name));
    format!("{}{}{}", owner.unwrap_or_default(), variable.name, back.map(|back| format!("'{back}")).unwrap_or_default())
}

/// Each word that has a name: its variable, its subscript, and that name.
fn words(program: &Program) -> impl Iterator<Item = (usize, i64, String)> {
    program.variables.iter().enumerate().flat_map(move |(number, variable)| {
        let subscripts: Vec<Option<i64>> = match variable.kind {
            Kind::Formal => Vec::new(),
            // An empty block is another name for the word that comes next, if any does.
            Kind::Block(0) if variable.address == Some(TOP.plus(-program.region_words)) => Vec::new(),
            Kind::Simple | Kind::Subscript | Kind::Block(0) => vec![None],
            Kind::Twoscript => vec![Some(0), Some(1)],
            Kind::Block(size) => (0..size).map(Some).collect(),
        };
        subscripts.into_iter().map(move |back| (number, back.unwrap_or(0), name(program, variable, back)))
    })
}

pub fn all(program: &Program, word_of: impl Fn(usize, i64) -> Word) -> BTreeMap<String, String> {
    let types = types::of_variables(program);
    words(program).map(|(variable, back, name)| (name, decimal(word_of(variable, back), types[variable]))).collect()
}

/// The name under which [`all`] has what a user calls `text`.
pub fn find(program: &Program, text: &str) -> Option<String> {
    let keys = |word: &str| word.chars().map(|c| Some(Code::of(c)?.0)).collect::<Option<Vec<_>>>().map(lower_case);
    let spelling = |name: &str| name.split('\'').map(keys).collect::<Option<Vec<_>>>();
    let text = text.trim_end_matches('\'');
    let wanted = [spelling(text)?, spelling(&format!("{text}'0"))?];
    words(program).map(|(.., name)| name).find(|name| spelling(name).is_some_and(|name| wanted.contains(&name)))
}

/// The variable and the subscript of a word, from the name that [`all`] has for it.
pub fn word_named(program: &Program, wanted: &str) -> Option<(usize, i64)> {
    words(program).find(|(.., name)| name == wanted).map(|(variable, back, _)| (variable, back))
}

/// Whether the program stores only floating-point numbers in a variable.
pub fn is_floating(program: &Program, variable: usize) -> bool {
    types::of_variables(program)[variable] == Types::FLOATING
}

/// A word does not say what type it is. The program usually does, and otherwise its bits are the guide.
fn decimal(word: Word, types: Types) -> String {
    let x = Float::of(word);
    if x.fraction >= TENTH && types != Types::INTEGER {
        exactly(x)
    } else if from_integer(integer(word)) == word {
        integer(word).to_string()
    } else {
        format!("0x{word}")
    }
}

/// A fraction of 24 binary places has 24 decimal ones.
pub fn exactly(x: Float) -> String {
    let digits = format!("{:024}", i128::from(x.fraction) * 10i128.pow(24) / i128::from(ONE));
    let (left, right) = ("0".repeat((-x.exponent).max(0) as usize), "0".repeat(x.exponent.max(0) as usize));
    let digits = format!("0{left}{digits}{right}");
    let (whole, part) = digits.split_at(1 + x.exponent.max(0) as usize);
    let (whole, part) = (whole.trim_start_matches('0'), part.trim_end_matches('0'));
    format!("{}{whole:0>1}{}{part}", if x.negative { "-" } else { "" }, if part.is_empty() { "" } else { "." })
}
