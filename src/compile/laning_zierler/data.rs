//! Where each variable is kept. Every one is two words, and the second is +0 until it has a value.

use crate::spec::laning_zierler::storage::Storage;
use crate::spec::laning_zierler::syntax::{Action, Index, Letter, Name, Program, Target, Transfer};
use crate::spec::whirlwind::number::Number;
use std::collections::{BTreeMap, BTreeSet};

/// 2¹⁵ divided by the golden ratio.
const MULTIPLIER: usize = 20251;

pub struct Data {
    pub storage: Storage,
    /// Variables with registers of their own.
    pub cells: BTreeSet<Name>,
    /// The table of `runtime/elements.ww`, as it is at the start. It holds every superscript
    /// variable in core whose letter is somewhere indexed by a letter.
    pub table: Vec<Option<Name>>,
    /// For each group, the drum address that its index 0 would have.
    pub groups: BTreeMap<Letter, u16>,
    /// For each `a|N` statement, the drum address of its values.
    pub lists: BTreeMap<usize, u16>,
    /// Groups that nothing but one `a|N` ever sets. Such a group is that statement's own list of
    /// values, and the statement only sets the register [`entered`].
    pub fixed: BTreeSet<Letter>,
    /// The first drum address that is not data.
    pub drum_end: usize,
    /// Assembly for the data in core, and for that on the drum.
    pub in_core: String,
    pub on_drum: String,
}

pub fn symbol(name: Name) -> String {
    name.index.map_or(format!("v.{}", name.letter), |index| format!("v.{}.{index}", name.letter))
}

/// The size of a variable's key, which is from 1 to 26 · 1024.
pub fn key(letter: Letter, index: u16) -> u16 {
    (letter.0 as u16 - u16::from(b'a')) * 1024 + index + 1
}

pub fn name_of(key: u16) -> Option<Name> {
    let key = key.checked_sub(1)?;
    Some(Letter(('a'..='z').nth(usize::from(key / 1024))?).indexed(key % 1024))
}

/// Where a D equation keeps its slope, its q and, if it has a letter for an index, its reference.
pub fn record(at: usize) -> String {
    format!("d{at}")
}

/// +0 until a fixed group's `a|N` has been done.
pub fn entered(letter: Letter) -> String {
    format!("entered.{letter}")
}

fn is_fixed(program: &Program, letter: Letter, size: u16) -> bool {
    let mut setters = program.statements.iter().filter(|statement| match &statement.action {
        Action::Table(set, _) => *set == letter,
        _ => statement.left_side().is_some_and(|set| set.letter == letter && set.index != Index::None),
    });
    let first = setters.next().map(|statement| &statement.action);
    matches!(first, Some(Action::Table(_, values)) if values.len() == usize::from(size)) && setters.next().is_none()
}

fn words(number: Number) -> String {
    let [first, second] = number.words();
    format!(".word 0{first}, .word 0{second}")
}

impl Data {
    pub fn of(program: &Program) -> Data {
        let storage = Storage::of(program).0;
        let (mut cells, mut searched, mut grows) = (BTreeSet::new(), BTreeSet::new(), false);
        for statement in &program.statements {
            for variable in statement.variables() {
                cells.extend(variable.name().filter(|&name| !storage.on_drum(name)));
                if let Index::Letter(letter) = variable.index {
                    cells.insert(letter.name());
                    searched.insert(variable.letter);
                }
            }
            match &statement.action {
                Action::Equation(variable, _) => grows |= variable.name().is_none(),
                Action::Differential(..) => cells.extend([Letter::T.name(), Letter::H.name()]),
                Action::Transfer(Transfer { target: Target::Letter(letter), .. }) => _ = cells.insert(letter.name()),
                _ => {}
            }
        }
        let (listed, cells): (BTreeSet<Name>, _) =
            cells.into_iter().partition(|name| name.index.is_some() && searched.contains(&name.letter));

        let mut table = vec![None; listed.len() + if grows { storage.free } else { 0 } + 1];
        for name in listed {
            let start =
                (usize::from(key(name.letter, name.index.unwrap_or(0))) * MULTIPLIER % 32768 * table.len()) >> 15;
            let place = (start..table.len()).chain(0..start).find(|&place| table[place].is_none());
            table[place.expect("the table has a place to spare")] = Some(name);
        }

        let (mut groups, mut lists, mut on_drum, mut end) = (BTreeMap::new(), BTreeMap::new(), String::new(), 2);
        let mut fixed = BTreeSet::new();
        for (&letter, &size) in &storage.groups {
            if is_fixed(program, letter, size) {
                fixed.insert(letter);
            } else {
                groups.insert(letter, end - 2);
                end += 2 * size;
            }
        }
        for (at, statement) in program.statements.iter().enumerate() {
            if let Action::Table(letter, values) = &statement.action {
                lists.insert(at, end);
                groups.entry(*letter).or_insert(end - 2);
                on_drum += &format!("\n; The values for {letter}|N.\n{:16}.drum 0{end:o} for 0\n", "");
                on_drum.extend(values.iter().map(|&value| format!("{:16}{}\n", "", words(value))));
                end += 2 * values.len() as u16;
            }
        }
        let drum_end = end.into();
        let mut data = Data { storage, cells, table, groups, lists, fixed, drum_end, in_core: String::new(), on_drum };
        data.in_core = data.core_source(program);
        data
    }

    /// The drum address of a variable in a group.
    pub fn drum_address(&self, name: Name) -> Option<u16> {
        self.storage.on_drum(name).then(|| Some(self.groups.get(&name.letter)? + 2 * name.index?))?
    }

    fn core_source(&self, program: &Program) -> String {
        let mut lines = vec!["\n; The program's variables.".to_owned()];
        let mut define = |label: &str, text: &str| lines.push(format!("{:16}{text}", format!("{label}:")));
        self.cells.iter().for_each(|&name| define(&symbol(name), ".space 2"));
        for (at, variable) in program.differentials() {
            let reference = if variable.name().is_none() { ", .word 0" } else { "" };
            define(&record(at), &format!(".space 2, .number 0{reference}"));
        }
        self.fixed.iter().for_each(|&letter| define(&entered(letter), ".word 0"));
        if program.step_range().is_some() {
            define("pass", ".word 0");
            define("step.return", ".word -0");
        }
        define("free", &format!(".word {}", self.storage.free));
        define("values", &format!(".space {}", 2 * self.table.len()));
        define("keys", "");
        for (place, name) in self.table.iter().enumerate() {
            lines.push(match name {
                Some(name @ Name { letter, index: Some(index) }) => {
                    format!("{:16}.word -{}, {} = values+{}", "", key(*letter, *index), symbol(*name), 2 * place)
                }
                _ => format!("{:16}.word 0", ""),
            });
        }
        lines.push(format!("table.size = {}\ntable.multiplier = {MULTIPLIER}\n", self.table.len()));
        lines.join("\n")
    }
}
