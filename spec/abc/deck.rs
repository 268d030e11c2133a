//! ABC-1.0 and ABC-3.6: a deck of ABC and SAP cards, from its first card to END.

use super::generator;
use super::glossary::{Kind, Reader};
use super::parse::{Node, Rule};
use super::syntax::{Action, Format, Item, Program, Routine, Statement};
use crate::spec::fault::{Fault, MOST_FAULTS};
use crate::spec::sap::card::{self, COLUMNS, Card, line};
use crate::spec::sap::library::Library;
use crate::spec::sap::operations::PSEUDO_OPERATIONS;
use crate::spec::sap::symbols::Symbol;
use crate::spec::sap::syntax::Statement as SapCard;
use crate::spec::sap::{no_end, parse};
use std::collections::BTreeSet;

fn is_abc(card: &Card) -> bool {
    card.text[7..10] == *"ABC"
}

fn location(card: &Card) -> Option<Symbol> {
    Some(card.text[..6].replace(' ', "")).filter(|text| !text.is_empty()).map(|text| Symbol::of(&text))
}

/// What follows the word, if this is a FORMAT card.
fn after_format(card: &Card) -> Option<&str> {
    let rest = card.text[11..72].trim().strip_prefix("FORMAT").filter(|_| is_abc(card))?;
    (!rest.starts_with(char::is_alphanumeric) && !rest.contains('=')).then_some(rest.trim())
}

/// The program with its notes, which may be faults.
pub fn read(text: &str, library: usize) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (reader, _) = read_with_trees(text, library)?;
    Ok((reader.program, reader.notes))
}

/// The names of the grammar's rules that a deck uses.
pub fn rules(text: &str) -> Vec<String> {
    read_with_trees(text, text.len()).into_iter().flat_map(|(_, trees)| trees).flat_map(|tree| tree.rules()).collect()
}

fn read_with_trees(text: &str, library: usize) -> Result<(Reader, Vec<Node>), Vec<Fault>> {
    let cards = card::cards(text, 0..library)?;
    let formats = cards.iter().filter(|card| after_format(card).is_some()).filter_map(location).collect();
    let (program, meanings, notes, given) = Default::default();
    let mut reader = Reader {
        program,
        meanings,
        library: Library::read(text, library)?,
        formats,
        notes,
        given,
        named_registers: 0,
        needs_register: false,
    };
    let mut deck = Deck { rest: &cards, compiled: false, headed: false, trees: Vec::new() };
    let mut faults = 0;
    while reader.program.end.is_empty() && faults < MOST_FAULTS {
        let Some((card, rest)) = deck.rest.split_first() else {
            reader.notes.extend((faults == 0).then(|| no_end(cards.last().map_or(0..0, Card::whole))));
            return Ok((reader, deck.trees));
        };
        deck.rest = rest;
        if let Err(fault) = if is_abc(card) { deck.abc(&mut reader, card) } else { deck.sap(&mut reader, card) } {
            reader.notes.push(fault);
            faults += 1;
        }
    }
    if let Some(card) = deck.rest.iter().find(|card| !card.is_blank() && faults == 0) {
        reader.notes.push(
            Fault::new("ABC-3.6", card.whole(), "a card follows END, which must be the last")
                .help("data cards are given with --input"),
        );
    }
    reader.check_sections();
    reader.link();
    Ok((reader, deck.trees))
}

struct Deck<'a> {
    rest: &'a [Card],
    compiled: bool,
    /// A HED card is in force.
    headed: bool,
    trees: Vec<Node>,
}

impl Deck<'_> {
    fn sap(&mut self, reader: &mut Reader, card: &Card) -> Result<(), Fault> {
        let statement = parse::statement(card.clone());
        parse::well_punched(&statement)?;
        let (program, operation) = (&mut reader.program, statement.operation.as_str());
        let fault = |clause, message| Fault::new(clause, card.whole(), message);
        match operation {
            // ABC-R1
            _ if card.is_blank() => return Ok(()),
            "LIB" | "FIN" | "RST" | "AST" => {
                return Err(fault("ABC-R1", "ABC's assembler has no library tape, batch or earlier symbol table"));
            }
            "REP" if !repeats_only_sap(&statement, &program.items) => {
                return Err(fault("ABC-R1", "REP may repeat only SAP cards, and its first field must be a number"));
            }
            "HED" if self.compiled => return Err(fault("ABC-R1", "a heading may not begin after COMPILE")),
            "HED" => self.headed = !card.text.starts_with('0'),
            "END" if !self.compiled => reader.notes.push(fault("ABC-3.6", "there is no COMPILE card before END")),
            _ => {}
        }
        let is_format = card.text[7..].starts_with("TRA BLOCK ");
        program.is_mixed |= !PSEUDO_OPERATIONS.contains(&operation) && !is_format
            || statement.is_end() && statement.fields.iter().flatten().count() > 1;
        program.sees_addresses |= !matches!(operation, "REM" | "END")
            || statement.fields.iter().flatten().any(|(_, it)| it.name.number() > Some(0));
        match (statement.is_end(), self.compiled) {
            (true, _) => program.end.push(statement),
            (_, true) => program.closing.push(statement),
            _ => program.items.push(Item::Sap(statement)),
        }
        Ok(())
    }

    fn abc(&mut self, reader: &mut Reader, card: &Card) -> Result<(), Fault> {
        card.punchable(11)?;
        let fault = |clause, message| Fault::new(clause, card.whole(), message);
        if card.text[6..11] != *" ABC " {
            return Err(fault("SAP-R2", "this card is in the wrong columns: 7 and 11 must be blank").help(COLUMNS));
        }
        if self.compiled || self.headed {
            return Err(if self.compiled {
                fault("ABC-3.6", "COMPILE must come after every ABC card")
            } else {
                fault("ABC-R1", "an ABC card may not stand under a heading").help("end it with 0 HED")
            });
        }
        if !card.text[71..73].contains(' ') {
            reader.warn(Fault::new(
                "ABC-1.0",
                card.span(72..80),
                "a statement ends at column 72, and this is not read",
            ));
        }

        let (mut labels, span) = (Vec::from_iter(location(card)), card.span(11..72));
        reader.program.is_mixed |= labels.iter().any(|label| label.number().is_some());
        (reader.named_registers, reader.needs_register) = (0, false);
        let action = match after_format(card) {
            Some(count) => self.format(reader, card, labels.pop(), count)?,
            None => self.statement(reader, card, &labels)?,
        };
        if let Action::Section(name) = action {
            labels.extend((!labels.contains(&name)).then_some(name));
        }
        reader.program.names_registers |= reader.named_registers != 0;
        // ABC-3.2.3
        let registers: Vec<_> =
            [1, 2].into_iter().filter(|tag| reader.needs_register && reader.named_registers & tag == 0).collect();
        if reader.needs_register && registers.is_empty() {
            return Err(Fault::new(
                "ABC-3.2.3",
                span,
                "the SAP subscripts take registers 1 and 2, and leave none for the ABC ones",
            ));
        }
        reader.program.items.push(Item::Abc(reader.program.statements.len()));
        reader.program.statements.push(Statement {
            span,
            text: card.text[11..72].trim_end().into(),
            labels,
            action,
            registers,
        });
        Ok(())
    }

    /// ABC-A2.4.1 and ABC-A2.4.3
    fn format(&mut self, reader: &mut Reader, card: &Card, name: Option<Symbol>, count: &str) -> Result<Action, Fault> {
        let fault = |message| Fault::new("ABC-A2.4.1", card.whole(), message);
        let lines =
            if count.is_empty() { Some(1) } else { count.parse().ok().filter(|lines| (1..1000).contains(lines)) };
        let cards = self.rest.split_at_checked(2 * lines.unwrap_or(1));
        let (cards, rest) = cards
            .ok_or_else(|| fault("the deck ends before this format's layout cards, of which each line has two"))?;
        // A forgotten second card is not swallowed.
        self.rest = &self.rest[cards
            .iter()
            .skip(1)
            .position(|card| card.text[6..11] == *" ABC ")
            .map_or(self.rest.len() - rest.len(), |at| at + 1)..];
        lines.ok_or_else(|| fault("FORMAT may be followed only by a number of lines"))?;
        let name = name
            .filter(|name| name.number().is_none())
            .ok_or_else(|| fault("a FORMAT card needs a symbolic location"))?;
        reader.program.formats.push(Format { name, text: generator::format(cards)?, span: card.whole() });
        Ok(Action::Nothing)
    }

    fn statement(&mut self, reader: &mut Reader, card: &Card, labels: &[Symbol]) -> Result<Action, Fault> {
        let node = reader.parse(card)?;
        self.trees.push(node.clone());
        reader.note_given(&node, false);
        match (node.rule, node.parts.first().map(|part| part.text.as_str()), &node.parts[..]) {
            (Rule::formula, _, [target, value]) => {
                let (place, mode) = reader.variable(target)?;
                return Ok(Action::Assign(place, reader.expression(value)?.in_mode(mode)));
            }
            (Rule::operation, ..) => return reader.operation(&node),
            (Rule::definition, Some("COMPILE"), [_]) => {
                (self.compiled, reader.program.compile) = (true, card.whole());
                return Ok(reader.last_stop(&node, labels));
            }
            (Rule::definition, Some("WORKINGSPACE"), [_, name]) => reader.program.working_space = Some(name.symbol()?),
            (Rule::definition, Some("COMPILE" | "WORKINGSPACE"), _) => {
                return Err(node.fault("ABC-3.6", "COMPILE stands alone, and WORKINGSPACE has one symbol"));
            }
            (Rule::definition, ..) => reader.define(&node)?,
            _ => return reader.sentence(&node),
        }
        Ok(Action::Nothing)
    }
}

fn repeats_only_sap(statement: &SapCard, items: &[Item]) -> bool {
    let run = items.iter().rev().take_while(|item| matches!(item, Item::Sap(_))).count() as u64;
    matches!(statement.fields.first().map(Vec::as_slice), Some([(_, count)]) if count.name.number().is_some_and(|count| count <= run))
}

impl Reader {
    /// ABC-R5: a stop, if control can come to COMPILE.
    fn last_stop(&mut self, node: &Node, labels: &[Symbol]) -> Action {
        let can_pass = self.program.items.iter().rev().find_map(|item| match item {
            Item::Sap(card) => (card.operation != "REM").then_some(false),
            Item::Abc(index) => match &self.program.statements[*index] {
                Statement { action: Action::Nothing, labels, .. } if labels.is_empty() => None,
                Statement { action, .. } => {
                    Some(!matches!(action, Action::Stop | Action::GoTo(_) | Action::EndOfSection(_)))
                }
            },
        });
        if can_pass == Some(false) && labels.is_empty() {
            return Action::Nothing;
        }
        if can_pass.is_some() && self.notes.iter().all(|note| note.warning) {
            self.warn(node.fault("ABC-R5", "control can pass the last statement, so a STOP is supplied"));
        }
        Action::Stop
    }

    /// ABC-3.73.1
    fn check_sections(&mut self) {
        let names = self
            .program
            .statements
            .iter()
            .filter_map(|it| if let Action::Section(name) = it.action { Some(name) } else { None });
        let names: BTreeSet<_> = names.collect();
        for statement in &self.program.statements {
            if matches!(statement.action, Action::EndOfSection(name) if !names.contains(&name)) {
                self.notes.push(Fault::new("ABC-3.73.1", statement.span.clone(), "no SECTION has this name"));
            }
        }
    }

    /// ABC-A5.1 and ABC-A5.2: finds every routine that is called, and puts the user's own before END.
    fn link(&mut self) {
        let cards = self
            .program
            .items
            .iter()
            .filter_map(|item| if let Item::Sap(card) = item { Some(card) } else { None })
            .chain(&self.program.closing);
        let mentioned: Vec<_> =
            cards.clone().flat_map(SapCard::symbols).chain(self.program.wanted.iter().map(|(name, _)| *name)).collect();
        let labels = self.program.statements.iter().flat_map(|statement| statement.labels.clone());
        let located: BTreeSet<_> = cards.filter_map(|card| card.location).chain(labels).collect();
        let mut called = self.close();
        called.extend(
            mentioned.into_iter().filter(|name| matches!(self.kind(*name), Some(Kind::Function | Kind::Operation))),
        );

        let (mut waiting, mut added, mut synonyms) = (Vec::from_iter(called.clone()), Vec::new(), Vec::new());
        let mut headings = ('1'..='9').chain('A'..='Z');
        let made = |location: &str, operation, field: &str| {
            parse::statement(Card::made(&line(location, operation, field, ""), self.program.compile.clone()))
        };
        while let Some(name) = waiting.pop() {
            self.program.sees_addresses |= name == Symbol::of("PUNCH");
            if let Some(Routine::Library(entry)) = self.routine(name) {
                self.program.routines.insert(entry.name, entry);
                continue;
            }
            (self.program.is_mixed, self.program.has_external_routines) = (true, true);
            let Some(routine) = self
                .library
                .0
                .get(&name)
                .filter(|_| !self.program.externals.contains(&name) || !located.contains(&name))
            else {
                continue;
            };
            let Some(heading) = headings.next().map(String::from) else {
                return self.notes.push(Fault::new(
                    "ABC-A5.2",
                    self.program.compile.clone(),
                    "a program may call 35 added routines",
                ));
            };
            let is_short = |name: Symbol| name.headed(1) != name;
            added.push(made(&heading, "HED", ""));
            added.extend(
                routine
                    .iter()
                    .filter(|card| !matches!(&card.card.text[7..13], "ORG 0 " | "REL   " | "ABS   "))
                    .cloned(),
            );
            added.push(made("0", "HED", ""));
            added.extend(is_short(name).then(|| made(&name.to_string(), "SYN", &format!("{heading}${name}"))));

            let is_foreign = |symbol: &Symbol| {
                routine.iter().all(|card| card.location != Some(*symbol)) && self.routine(*symbol).is_some()
            };
            synonyms.push(made(&heading, "HED", ""));
            for other in routine.iter().flat_map(SapCard::symbols).filter(is_foreign).collect::<BTreeSet<_>>() {
                synonyms.extend(is_short(other).then(|| made(&other.to_string(), "SYN", &format!("${other}"))));
                waiting.extend(called.insert(other).then_some(other));
            }
            synonyms.push(made("0", "HED", ""));
        }
        self.program.closing.splice(..0, added);
        self.program.end.splice(..0, synonyms);
        self.program.sees_addresses |= self.program.is_mixed;
    }
}
