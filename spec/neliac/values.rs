//! The variables' values, as `--show` and the cases write them.

use super::layout::Layout;
use super::names::{index, significant};
use super::syntax::{INDICES, Kind, Owner, Program, View};
use crate::spec::ibm704::word::Word;
use crate::spec::share::digits::{Mode, exact};
use std::collections::BTreeMap;

/// A name with, perhaps, a number as its subscript, and limits or the mark of a chain.
struct Wanted {
    key: String,
    owner: Owner,
    subscript: i64,
    view: View,
}

fn key(name: &str, subscript: i64) -> String {
    if subscript == 0 { name.into() } else { format!("{name}[{subscript}]") }
}

/// In either representation.
fn wanted(program: &Program, text: &str) -> Option<Wanted> {
    let text = text
        .to_uppercase()
        .replace(" LBK", "[")
        .replace(" RBK", "]")
        .replace(' ', "")
        .replace("->", "→")
        .replace('=', "→");
    let (element, part) = text
        .strip_suffix(')')
        .map_or(Some((&*text, None)), |text| text.split_once('(').map(|(element, part)| (element, Some(part))))?;
    let (name, subscript) =
        element.strip_suffix(']').map_or(Some((element, "0")), |element| element.split_once('['))?;
    let (name, subscript) = (
        Some(significant(name)).filter(|_| name.chars().all(|c| c.is_ascii_alphanumeric()))?,
        subscript.parse::<i32>().ok()?.into(),
    );
    let found = program.names.get(&name)?;
    let view = match (part, found.view) {
        (None, view) => view,
        (Some(_), View::Part(..)) => return None,
        (Some("*128"), _) => View::Whole(Kind::Floating),
        (Some(part), _) => match part.strip_prefix('*') {
            Some(bits) => View::Whole(Kind::Chain(bits.parse().ok().filter(|bits| (1..=36).contains(bits))?)),
            None => {
                let (lowest, highest): (u32, u32) =
                    part.split_once('→').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()))?;
                (lowest <= highest && highest < 36).then(|| View::part(lowest, highest - lowest + 1))?
            }
        },
    };
    let key = key(&name, subscript) + &part.map_or(String::new(), |part| format!("({part})"));
    Some(Wanted { key, owner: found.owner, subscript, view })
}

/// How a variable, part-word or element is spelt among the values.
pub fn find(program: &Program, text: &str) -> Option<String> {
    index(text.trim()).map(|index| INDICES[index].into()).or_else(|| Some(wanted(program, text)?.key))
}

/// The address of a variable or an element, and how it is taken.
pub fn word_named(program: &Program, layout: &Layout, text: &str) -> Option<(u64, View)> {
    wanted(program, text).map(|it| (layout.address(program, it.owner, it.subscript), it.view))
}

/// The indices, every name of a variable, each element under its declaration identifier, and what `shown` asks for.
/// A word that the program could not read has no value.
pub fn all(
    program: &Program,
    layout: &Layout,
    memory: &[Word],
    indices: [u64; 6],
    shown: &[String],
) -> BTreeMap<String, String> {
    let declared = program.names.iter().flat_map(|(name, found)| {
        let elements = match found.owner {
            Owner::Variable(variable) if program.variables[variable].name == *name => {
                program.variables[variable].dimension
            }
            Owner::Variable(_) => 1,
            Owner::Label(_) => 0,
        };
        (0..elements as i64).map(|subscript| Wanted {
            key: key(name, subscript),
            owner: found.owner,
            subscript,
            view: found.view,
        })
    });
    let value = |Wanted { key, owner, subscript, view }| {
        let address =
            Some(layout.address(program, owner, subscript)).filter(|&it| layout.is_programmers(program, it))?;
        let word = memory[address as usize];
        let text = match view {
            View::Whole(Kind::Fixed) => exact(word, Mode::Fixed),
            View::Whole(Kind::Floating) => exact(word, Mode::Floating),
            View::Whole(Kind::Chain(_)) => format!("OCT {word}"),
            View::Part(lowest, count) => word.field(36 - lowest - count, 35 - lowest).to_string(),
        };
        Some((key, text))
    };
    let indices = INDICES.iter().zip(indices).map(|(name, value)| (name.to_string(), value.to_string()));
    declared.chain(shown.iter().filter_map(|text| wanted(program, text))).filter_map(value).chain(indices).collect()
}
