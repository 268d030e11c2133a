//! ABC-3.9: the deck that SAP is given, and so where everything is in core.
//!
//! Its outline is the same for both engines. The compiler fills it with code, and the semantics with empty words.

use super::syntax::{Action, Item, Program, Statement};
use crate::spec::fault::{Fault, Span};
use crate::spec::sap::assemble::{Assembly, Tables, assemble};
use crate::spec::sap::card::{Card, line};
use crate::spec::sap::parse;
use crate::spec::sap::symbols::{ADDRESSES, Symbol};
use crate::spec::sap::syntax::Statement as SapCard;
use crate::spec::share::{LOADER, Room};
use std::collections::BTreeSet;
use std::ops::Range;

/// ABC-R9: a word to go to and a word to come back to, for each statement and each routine.
pub fn least_room(program: &Program) -> Room {
    let statements =
        program.statements.iter().map(|it| if matches!(it.action, Action::Nothing) { 0 } else { 2 }).collect();
    Room { statements, working_space: program.cells, library: 2 * program.routines.len() as u64 }
}

/// The cards that an engine puts in the outline.
pub struct Filling {
    pub statements: Vec<Vec<String>>,
    pub working_space: Vec<String>,
    /// It has `library_words` words, and defines the name of each routine that is called.
    pub library: Vec<SapCard>,
    pub library_words: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Nobody,
    Programmer,
    Statement(usize),
    WorkingSpace,
    /// A generated format, or a single variable.
    Data,
    Array,
    Library,
}

pub struct Layout {
    pub assembly: Assembly,
    /// Of each word of core.
    pub owners: Vec<Owner>,
    /// The words of each statement.
    pub statements: Vec<Range<u64>>,
}

impl Program {
    /// ABC-3.6
    pub fn working_space(&self) -> String {
        self.working_space.map_or("()".into(), |name| name.to_string())
    }
}

impl Statement {
    /// Its cards, from a function that is given the location of the first.
    pub fn cards(&self, make: impl FnOnce(String) -> Vec<String>) -> Vec<String> {
        let mut labels: Vec<_> = self.labels.iter().map(Symbol::to_string).collect();
        let last = labels.pop().unwrap_or_default();
        let mut cards = make(last.clone());
        labels.extend((cards.is_empty() && !last.is_empty()).then_some(last));
        cards.splice(..0, labels.iter().map(|label| line(label, "BSS", "0", "")));
        cards
    }
}

impl Layout {
    /// With nothing but empty words in the outline.
    pub fn bare(program: &Program, room: &Room, core: usize) -> Result<Layout, Fault> {
        let reserve = |name: &str, words: u64| line(name, "BSS", &words.to_string(), "");
        let statements = program
            .statements
            .iter()
            .zip(&room.statements)
            .map(|(it, &words)| it.cards(|label| vec![reserve(&label, words)]))
            .collect();
        let rest = reserve("", room.library - 2 * program.routines.len() as u64);
        let library = program.routines.keys().map(|name| reserve(name, 2)).chain([rest]);
        let library = library.map(|card| parse::statement(Card::made(&card, program.compile.clone()))).collect();
        let working_space = vec![reserve(&program.working_space(), room.working_space)];
        Layout::new(program, Filling { statements, working_space, library, library_words: room.library }, core)
    }

    pub fn new(program: &Program, filling: Filling, core: usize) -> Result<Layout, Fault> {
        let (cards, owners): (Vec<_>, Vec<_>) = outline(program, filling, core as u64).into_iter().unzip();
        let assembly = assemble(cards, &mut Tables::new())?;
        let mut layout =
            Layout { owners: vec![Owner::Nobody; core], statements: vec![0..0; program.statements.len()], assembly };
        layout.owners[core - LOADER as usize..].fill(Owner::Library);
        for line in &layout.assembly.lines {
            let owner = owners[line.statement];
            if let (Owner::Statement(index), 1..) = (owner, line.words) {
                let words = &mut layout.statements[index];
                *words = if words.is_empty() {
                    line.location..line.location + line.words
                } else {
                    words.start..words.end + line.words
                };
            }
            for address in (line.location..line.location + line.words).map(|address| address as usize % core) {
                let before = std::mem::replace(&mut layout.owners[address], owner);
                if before != Owner::Nobody && (before, owner) != (Owner::Programmer, Owner::Programmer) {
                    let message = format!(
                        "the program does not fit in {core} words of core, or two parts of it overlap at {address:05o}"
                    );
                    return Err(Fault::new(
                        "ABC-3.9",
                        layout.assembly.statements[line.statement].card.whole(),
                        message,
                    ));
                }
            }
        }
        Ok(layout)
    }

    /// A symbol's location, or a decimal one.
    pub fn address(&self, symbol: Symbol) -> u64 {
        symbol.number().or_else(|| self.assembly.address(symbol)).unwrap_or(0) % self.owners.len() as u64
    }

    /// The statement or the programmer's card that a word belongs to.
    pub fn span(&self, program: &Program, address: u64) -> Option<Span> {
        if let Owner::Statement(index) = self.owners[address as usize] {
            return Some(program.statements[index].span.clone());
        }
        let line = self
            .assembly
            .lines
            .iter()
            .rfind(|line| line.has_word() && line.location % self.owners.len() as u64 == address);
        line.filter(|_| self.owners[address as usize] == Owner::Programmer)
            .map(|line| self.assembly.statements[line.statement].card.whole())
    }

    /// ABC-3.1.5: the symbols that no card defines, but for those that are `unsure`.
    pub(super) fn missing(&self, program: &Program, unsure: &BTreeSet<Symbol>) -> Vec<Fault> {
        let missing =
            program.wanted.iter().filter(|(name, _)| self.assembly.address(*name).is_none() && !unsure.contains(name));
        missing
            .map(|(name, span)| Fault::new("ABC-3.1.5", span.clone(), format!("no card has the location {name}")))
            .collect()
    }

    /// ABC-3.1.5: the symbols that are not defined exactly once, and whatever else SAP flags.
    pub(super) fn faults(&self, program: &Program) -> Vec<Fault> {
        let help = "the translator gives a variable its own location, unless it is defined as EXTERNAL";
        let is_variable =
            |name: &Symbol| program.variables.iter().any(|it| it.name == *name) && !program.externals.contains(name);
        let has_twice = self.assembly.symbols.iter().any(|(name, values)| values.len() > 1 && is_variable(name));
        let flags = self
            .assembly
            .faults()
            .map(|fault| if has_twice && fault.message.starts_with("flag M") { fault.help(help) } else { fault });
        let mut faults: Vec<_> = flags.chain(self.missing(program, &BTreeSet::new())).collect();
        if self.owners[self.assembly.start as usize] == Owner::Nobody {
            let span = program.end.last().map_or(0..0, |end| end.card.whole());
            faults.push(
                Fault::new("ABC-3.8", span, "the program starts where nothing is loaded")
                    .help("name its first statement on the END card")
                    .into_warning(),
            );
        }
        faults
    }
}

fn outline(program: &Program, filling: Filling, core: u64) -> Vec<(SapCard, Owner)> {
    let mut deck = Vec::new();
    let made = |text: &str, span: &Span, owner| (parse::statement(Card::made(text, span.clone())), owner);
    let remark = |text: &str, span: &Span| made(&format!("       REM {text}"), span, Owner::Nobody);
    for item in &program.items {
        match *item {
            Item::Sap(ref card) => deck.push((card.clone(), Owner::Programmer)),
            Item::Abc(index) => {
                let Statement { text, span, .. } = &program.statements[index];
                deck.push(remark(text, span));
                deck.extend(filling.statements[index].iter().map(|card| made(card, span, Owner::Statement(index))));
            }
        }
    }

    deck.extend(filling.working_space.iter().map(|card| made(card, &program.compile, Owner::WorkingSpace)));
    // ABC-A2.3.1: a program that has its own use for the name BLOCK keeps it.
    let block = Symbol::of("BLOCK");
    let is_taken = deck.iter().map(|(card, _)| card).chain(&program.closing).any(|card| card.location == Some(block))
        || program
            .variables
            .iter()
            .map(|it| it.name)
            .chain(program.formats.iter().map(|it| it.name))
            .any(|name| name == block);
    let has_formats =
        !program.formats.is_empty() || deck.iter().any(|(card, _)| card.symbols().any(|name| name == block));
    for format in &program.formats {
        deck.push(made(
            &line(&format.name.to_string(), "TRA", if is_taken { "-1" } else { "BLOCK" }, ""),
            &format.span,
            Owner::Data,
        ));
        for text in format.text.as_bytes().chunks(54).map(String::from_utf8_lossy) {
            deck.push(made(&format!("       BCD {}{text}", text.len().div_ceil(6)), &format.span, Owner::Data));
        }
    }
    for variable in program.variables.iter().filter(|variable| !program.externals.contains(&variable.name)) {
        let (operation, words, owner) =
            variable.dimension.map_or(("BSS", 1, Owner::Data), |words| ("BES", words, Owner::Array));
        deck.push(made(&line(&variable.name.to_string(), operation, &words.to_string(), ""), &variable.span, owner));
    }
    if has_formats && !is_taken {
        deck.push(made(&line("BLOCK", "SYN", "-1", ""), &program.compile, Owner::Nobody));
    }

    deck.extend(program.closing.iter().map(|card| (card.clone(), Owner::Programmer)));
    if !program.routines.is_empty() {
        let origin = (core + 8 * ADDRESSES - LOADER - filling.library_words) % ADDRESSES;
        deck.push(made(&line("", "ORG", &origin.to_string(), "THE LIBRARY"), &program.compile, Owner::Nobody));
        deck.extend(filling.library.into_iter().map(|card| (card, Owner::Library)));
    }
    deck.extend(program.end.iter().map(|card| (card.clone(), Owner::Programmer)));
    deck
}
