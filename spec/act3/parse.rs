//! Translates statement by statement, and checks at the end what only the whole program shows.

use super::diagnose;
use super::symbols::Symbol;
use super::syntax::*;
use super::tape::{Statement, Word};
use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::lgp30::word::{WORDS, Word as Bits};
use pest::Parser;
use std::collections::{BTreeMap, BTreeSet};

#[derive(pest_derive::Parser)]
#[grammar = "../spec/act3/grammar.pest"]
pub struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub struct Translator<'a> {
    source: &'a str,
    pub program: Program,
    pub notes: &'a mut Vec<Fault>,
    pub symbols: BTreeMap<String, Symbol>,
    /// From a statement's number to its label.
    pub dictionary: BTreeMap<u16, usize>,
    pub constants: BTreeSet<Bits>,
    /// The procedure whose body this is.
    pub procedure: Option<usize>,
    /// The first operation of the statement before, and of the present phrase.
    pub previous: usize,
    pub phrase: usize,
    /// The present statement, and where each of its words starts in the text that the grammar reads.
    words: &'a [Word],
    starts: Vec<usize>,
}

/// A statement as the grammar reads it.
pub fn spelt_out(statement: &[Word]) -> String {
    statement.iter().flat_map(|word| [&word.text, "'"]).collect()
}

/// What a rule matched, without its brackets.
pub fn parts(pair: Pair) -> Vec<Pair> {
    pair.into_inner().filter(|part| ![Rule::open, Rule::close, Rule::EOI].contains(&part.as_rule())).collect()
}

/// The program is whole only if no fault is added to `notes`.
pub fn program(source: &str, statements: &[Statement], notes: &mut Vec<Fault>) -> Program {
    let remdr = Variable { name: "remdr".into(), kind: Kind::Simple, address: None, owner: None, span: 0..0 };
    let program = Program { variables: vec![remdr], ..Program::default() };
    let (symbols, dictionary, constants) =
        ([("remdr".into(), Symbol::Variable(REMDR))].into(), BTreeMap::new(), BTreeSet::new());
    let mut translator = Translator {
        source,
        program,
        notes,
        symbols,
        dictionary,
        constants,
        procedure: None,
        previous: 0,
        phrase: 0,
        words: &[],
        starts: vec![],
    };
    let (mut faults, mut is_undeclared, mut unsure) = (Vec::new(), false, BTreeSet::new());
    for statement in statements {
        let first = translator.program.operations.len();
        let result = translator.statement(statement);
        // After a faulty declaration, every use of its names would be refused too.
        let follows =
            |fault: &Fault| is_undeclared && ["ACT-IX.B", "ACT-IV.C.6", "ACT-X.C", "ACT-X.D"].contains(&fault.clause);
        faults.extend(result.clone().err().filter(|fault| !follows(fault)));
        if result.is_err() {
            is_undeclared |=
                statement.iter().any(|word| ["dim", "index", "dbind", "enter", "end"].contains(&&*word.text));
            // Any label in it may have been meant to stand first.
            unsure.extend(
                statement
                    .iter()
                    .take(1)
                    .chain(statement.windows(2).filter(|it| !diagnose::takes_label(&it[0])).map(|it| &it[1]))
                    .map(|word| word.text.clone()),
            );
        }
        translator.previous = first;
        if first > 2 * WORDS || translator.program.variables.len() > WORDS {
            faults.push(Fault::new(
                "ACT-XII.1",
                statement[0].span.clone(),
                "the drum is full long before this statement",
            ));
            break;
        }
        if faults.len() >= MOST_FAULTS {
            break;
        }
    }
    let end = source.trim_end().len();
    translator.emit(Action::End, &Word { text: String::new(), span: end..end });
    if faults.is_empty() {
        faults = translator.finish();
    } else if !is_undeclared && faults.len() < MOST_FAULTS && faults.iter().all(|fault| fault.clause != "ACT-XII.1") {
        faults.extend(translator.missing_labels(&unsure));
    }
    translator.notes.extend(faults);
    translator.program
}

impl<'a> Translator<'a> {
    fn statement(&mut self, words: &'a [Word]) -> Result<(), Fault> {
        self.words = words;
        self.starts =
            words.iter().scan(0, |end, word| Some(std::mem::replace(end, *end + word.text.len() + 1))).collect();
        // Depth is checked first, because it bounds the parser's recursion.
        diagnose::brackets(words)?;
        let text = spelt_out(words);
        let parsed = Grammar::parse(Rule::statement, &text).map_err(|error| {
            let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) = error.location;
            diagnose::fault(words, self.index(at))
        })?;

        let (first, mut after_operand) = (self.program.operations.len(), false);
        for part in parsed.flat_map(parts) {
            let word = self.word(&part);
            match part.as_rule() {
                Rule::blank => {}
                Rule::label => self.define(word)?,
                Rule::declaration => self.declaration(part)?,
                Rule::switch => _ = self.emit(Action::Switch, word),
                _ => {
                    if after_operand && diagnose::starts_operand(word) {
                        return Err(diagnose::no_operator(word));
                    }
                    after_operand = part
                        .clone()
                        .into_inner()
                        .next_back()
                        .is_some_and(|last| ![Rule::bare, Rule::word].contains(&last.as_rule()));
                    self.phrase = self.program.operations.len();
                    self.phrase(part)?;
                }
            }
        }
        sequence(&self.program.operations[first..])
    }

    /// ACT-VI.B, and ACT-IX.G: the statement before a label may be its transfer vector.
    fn define(&mut self, word: &Word) -> Result<(), Fault> {
        let label = self.label(word)?;
        let before = &self.program.operations[self.previous..];
        let is_pair = |it: &Operation| matches!(&it.action, Action::Jump(Condition::Always, to) if to.is_fixed() && to.offset == 0);
        let label = &mut self.program.labels[label];
        label.reach = if before.iter().all(is_pair) { before.len() } else { 0 };
        match label.at.replace(self.program.operations.len()) {
            Some(_) => Err(Fault::new(
                "ACT-VI.B",
                word.span.clone(),
                format!("an earlier statement has the label {}", label.name),
            )),
            None => Ok(()),
        }
    }

    /// ACT-VI.B. Those that are `unsure` are passed over.
    fn missing_labels(&self, unsure: &BTreeSet<String>) -> Vec<Fault> {
        let mut faults = Vec::new();
        for label in self.program.labels.iter().filter(|label| label.at.is_none() && !unsure.contains(&label.name)) {
            let fault =
                Fault::new("ACT-VI.B", label.span.clone(), format!("no statement has the label {}", label.name));
            let scope =
                if self.program.procedures.is_empty() { "" } else { ", and each procedure has labels of its own" };
            faults.push(fault.help(format!("a label labels a statement only as its first word, after a blank{scope}")));
        }
        faults
    }

    fn finish(&mut self) -> Vec<Fault> {
        let mut faults = Vec::new();
        if let Some(procedure) = self.procedure {
            let name = &self.program.labels[self.program.procedures[procedure].label];
            faults.push(Fault::new("ACT-X.D", name.span.clone(), "this procedure has no `end`"));
        }
        faults.extend(self.missing_labels(&BTreeSet::new()));
        if !faults.is_empty() {
            return faults;
        }

        let mut passed = Vec::new();
        for operation in &self.program.operations {
            // Within a procedure, any order may be reached or changed (ACT-XI.D).
            let is_main = operation.procedure.is_none();
            let outside =
                |label: &&Reference| is_main && label.is_fixed() && self.program.operation_at(label).is_none();
            if let Some(label) = operation.action.target().filter(outside) {
                faults.push(Fault::new(
                    "ACT-IX.G",
                    label.span.clone(),
                    "this subscript is beyond the transfer vector or name block",
                ));
            }
            let action_at = |switch| self.program.operation_at(switch).map(|at| &self.program.operations[at].action);
            if let Some(switch) = operation.action.switch()
                && is_main
                && !action_at(switch).is_some_and(|it| {
                    it.is_one_order() && matches!(it, Action::Switch | Action::Jump(Condition::Always, _))
                })
            {
                let fault = Fault::new("ACT-VI.F", switch.span.clone(), "this is not a switch");
                faults.push(fault.help("a switch is the statement `go to's0''`, or `use'0'` in a name block"));
            }
            if let Action::Call(_, arguments) = &operation.action {
                let is_switch = |it: &&Reference| {
                    self.program
                        .operation_at(it)
                        .map(|at| &self.program.operations[at])
                        .is_some_and(|it| it.action == Action::Switch && !it.in_name_block)
                };
                let switch = arguments.iter().map(|(_, actual)| actual).find(is_switch);
                faults.extend(
                    switch.map(|it| Fault::new("ACT-X.C", it.span.clone(), "a switch may not be an actual parameter")),
                );
                passed.extend(arguments.iter().map(|(_, actual)| actual.base));
            }
        }
        for base in passed {
            if let Base::Variable(variable) = base
                && self.program.variables[variable].address.is_none()
            {
                faults.extend(self.allot(variable, 1).err());
            }
        }
        faults
    }

    /// Adds an operation, and gives the operand that stands for its result.
    pub fn emit(&mut self, action: Action, word: &Word) -> Operand {
        let statement =
            self.words.first().zip(self.words.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end);
        let operation =
            Operation { action, span: word.span.clone(), statement, procedure: self.procedure, in_name_block: false };
        self.program.operations.push(operation);
        Operand::Result(self.program.operations.len() - 1)
    }

    fn index(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The first word that a rule matched.
    pub fn word(&self, pair: &Pair) -> &'a Word {
        &self.words[self.index(pair.as_span().start())]
    }

    pub fn span(&self, pair: &Pair) -> Span {
        self.word(pair).span.start..self.words[self.index(pair.as_span().end() - 1)].span.end
    }

    pub fn written(&self, word: &Word) -> String {
        self.source[word.span.clone()].replace(['\n', '<', '>', '|', '␡', '\u{8}'], "")
    }
}

/// ACT-VI.E and ACT-VI.F: what may follow what, within a statement.
fn sequence(operations: &[Operation]) -> Result<(), Fault> {
    let rank = |operation: &Operation| match operation.action {
        Action::Jump(Condition::Negative, _) => Some(0),
        Action::Jump(Condition::Zero, _) => Some(1),
        Action::Jump(Condition::Positive, _) => Some(2),
        _ => None,
    };
    for (at, operation) in operations.iter().enumerate() {
        let next = operations.get(at + 1);
        let is_transfer = |next: &Operation| matches!(next.action, Action::Jump(..)) && next.action.is_one_order();
        if matches!(operation.action, Action::Return(_)) && !next.is_some_and(is_transfer) {
            let message = "`ret` and its switch must be followed by `use`, and a label that has no variable subscript and is no formal parameter";
            return Err(Fault::new("ACT-VI.F", operation.span.clone(), message));
        }
        if let Some(next) = next.filter(|next| rank(next).is_some() && rank(next) < rank(operation)) {
            return Err(Fault::new(
                "ACT-VI.E",
                next.span.clone(),
                "the tests must come in the order `neg`, `zero`, `pos`",
            ));
        }
    }
    Ok(())
}
