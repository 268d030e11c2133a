//! The variables' values, as `--show` and the cases write them.

use super::layout::Layout;
use super::syntax::{Program, Variable};
use crate::spec::ibm704::word::Word;
use crate::spec::sap::symbols::Symbol;
use crate::spec::share::digits::exact;
use std::collections::BTreeMap;

/// The name of a single variable, or of an element such as `A(3)`.
pub fn find(program: &Program, text: &str) -> Option<String> {
    let (variable, below) = word_named(program, text)?;
    Some(if below == 0 { variable.name.to_string() } else { format!("{}({below})", variable.name) })
}

/// The variable, and how far below its name the word lies.
pub fn word_named<'a>(program: &'a Program, text: &str) -> Option<(&'a Variable, u64)> {
    let text = text.replace(' ', "");
    let (name, subscript) = text
        .strip_suffix(')')
        .and_then(|text| text.split_once('('))
        .map_or((&*text, None), |(name, it)| (name, Some(it)));
    let variable = program
        .variables
        .iter()
        .find(|it| it.name == Symbol::of(name) && name.chars().all(|c| c.is_ascii_alphanumeric()))?;
    match (variable.dimension, subscript.map(str::parse::<u64>)) {
        (None, None) => Some((variable, 0)),
        (Some(size), Some(Ok(n))) if (1..=size).contains(&n) => Some((variable, n)),
        _ => None,
    }
}

/// An external symbol that is the location of an instruction has no value.
pub fn all(program: &Program, layout: &Layout, memory: &[Word]) -> BTreeMap<String, String> {
    let mut values = BTreeMap::new();
    let is_code = |address: u64| {
        let line = layout.assembly.lines.iter().find(|line| line.location == address && line.has_word());
        matches!(layout.owners[address as usize], super::layout::Owner::Statement(_))
            || line.is_some_and(|line| layout.assembly.statements[line.statement].symbols().next().is_some())
    };
    for Variable { name, mode, dimension, .. } in
        program.variables.iter().filter(|it| layout.assembly.address(it.name).is_some())
    {
        let address = layout.address(*name);
        let value = |below: u64| exact(memory[(address as usize + (8 << 12) - below as usize) % memory.len()], *mode);
        match dimension {
            Some(size) => values.extend((1..=*size).map(|n| (format!("{name}({n})"), value(n)))),
            None if program.externals.contains(name) && is_code(address) => {}
            None => _ = values.insert(name.to_string(), value(0)),
        }
    }
    values
}
