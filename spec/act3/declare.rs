//! The statements that are not executed: `dim`, `index`, `dbind`, `enter`, `local` and `end`.

use super::parse::{Pair, Translator};
use super::symbols::Symbol;
use super::syntax::*;
use super::tape::Word;
use crate::spec::fault::Fault;

/// ACT-IX.C and ACT-X.C
const LONGEST_LIST: usize = 31;

impl Translator<'_> {
    pub fn declaration(&mut self, pair: Pair) -> Result<(), Fault> {
        let words: Vec<&Word> = pair.into_inner().map(|part| self.word(&part)).collect();
        let (head, names) = (words[0], &words[1..]);
        let fault = |clause, message: &str| Fault::new(clause, head.span.clone(), message);
        let (kind, clause, names) = match (head.text.as_str(), self.procedure) {
            ("dim", _) => {
                let block = |pair: &[&Word]| {
                    self.declare(pair[0], Kind::Block(pair[1].text.parse().unwrap_or(0)), "ACT-IX.A").map(drop)
                };
                return names.chunks(2).try_for_each(block);
            }
            ("index", _) => (Kind::Subscript, "ACT-IX.C", names),
            ("dbind", _) => (Kind::Twoscript, "ACT-IX.E", names),
            ("enter", Some(_)) => return Err(fault("ACT-X.D", "the procedure before this has no `end`")),
            ("enter", None) => {
                self.procedure(names[0])?;
                (Kind::Formal, "ACT-X.C", &names[1..])
            }
            (_, None) => return Err(fault("ACT-X.D", &format!("`{}` stands outside any procedure", head.text))),
            // ACT-X.G
            ("local", _) => {
                self.program
                    .variables
                    .iter_mut()
                    .filter(|it| it.owner == self.procedure)
                    .for_each(|it| it.owner = None);
                (Kind::Formal, "ACT-X.C", names)
            }
            _ => {
                self.end();
                return Ok(());
            }
        };
        for name in names {
            let variable = self.declare(name, kind, clause)?;
            if let (Kind::Formal, Some(procedure)) = (kind, self.procedure) {
                self.program.procedures[procedure].formals.push(variable);
            }
        }
        match names.get(LONGEST_LIST) {
            Some(name) => Err(Fault::new(clause, name.span.clone(), "one statement names at most 31")),
            None => Ok(()),
        }
    }

    /// ACT-X.E and ACT-X.F.1: the name marks the exit, which follows the name block.
    fn procedure(&mut self, name: &Word) -> Result<(), Fault> {
        let (number, at) = (self.program.procedures.len(), self.program.operations.len());
        let before = &mut self.program.operations[self.program.start..];
        let stray = before
            .iter()
            .find(|it| !it.action.is_one_order())
            .or(before.first().filter(|_| self.previous != self.program.start));
        let stray = stray.map(|operation| operation.statement.clone());
        before.iter_mut().for_each(|it| (it.in_name_block, it.procedure) = (true, Some(number)));

        let label = Label {
            name: self.written(name),
            at: Some(at),
            reach: at - self.program.start,
            owner: None,
            span: name.span.clone(),
        };
        self.program.procedures.push(Procedure { label: self.program.labels.len(), formals: Vec::new() });
        self.program.labels.push(label);
        self.procedure = Some(number);
        self.emit(Action::Switch, name);
        self.enter(name, Symbol::Procedure(number), "ACT-X.C")?;
        let fault =
            |span| Fault::new("ACT-X.E", span, "this statement stands before a procedure, and is not its name block");
        stray.map_or(Ok(()), |span| {
            Err(fault(span).help("all procedures come before the first statement of the main program"))
        })
    }

    /// ACT-X.D: erases the statement dictionary and the local symbols.
    fn end(&mut self) {
        for label in std::mem::take(&mut self.dictionary).into_values() {
            self.program.labels[label].owner = self.procedure;
        }
        let variables = &self.program.variables;
        self.symbols.retain(|_, symbol| !matches!(symbol, Symbol::Variable(it) if variables[*it].owner.is_some()));
        (self.procedure, self.program.start) = (None, self.program.operations.len());
    }
}
