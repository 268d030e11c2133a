//! The symbol table and the statement dictionary: what each word of a variable or a label means.

use super::parse::{Pair, Rule, Translator};
use super::syntax::*;
use super::tape::Word;
use crate::spec::fault::Fault;

/// ACT-III.B.5
const HIGHEST_LABEL: u16 = 190;
/// ACT-XII.1: from track 03 to track 62.
const ROOM: i64 = 60 * 64;

#[derive(Clone, Copy)]
pub enum Symbol {
    Variable(usize),
    Procedure(usize),
}

impl Translator<'_> {
    fn find(&self, word: &Word) -> Option<Symbol> {
        self.symbols.get(&word.text).copied()
    }

    /// Enters a name that must not have appeared yet.
    pub fn enter(&mut self, word: &Word, symbol: Symbol, clause: &'static str) -> Result<(), Fault> {
        if self.symbols.contains_key(&word.text) {
            let fault = Fault::new(clause, word.span.clone(), format!("`{}` has already appeared", self.written(word)));
            return Err(fault.help("a name is declared once, before it is used; case does not count, and `l` is `1`"));
        }
        self.symbols.insert(word.text.clone(), symbol);
        Ok(())
    }

    pub fn declare(&mut self, word: &Word, kind: Kind, clause: &'static str) -> Result<usize, Fault> {
        let number = self.program.variables.len();
        self.enter(word, Symbol::Variable(number), clause)?;
        let (name, span) = (self.written(word), word.span.clone());
        self.program.variables.push(Variable { name, kind, address: None, owner: self.procedure, span });
        match kind {
            Kind::Block(size) => self.allot(number, size)?,
            Kind::Twoscript => self.allot(number, 2)?,
            _ => {}
        }
        Ok(number)
    }

    /// ACT-XII.1: gives a variable the next words of the region.
    pub fn allot(&mut self, variable: usize, size: i64) -> Result<(), Fault> {
        let variable = &mut self.program.variables[variable];
        if self.program.region_words + size > ROOM {
            return Err(Fault::new(
                "ACT-XII.1",
                variable.span.clone(),
                format!("the blocks need more than the drum's {ROOM} free words"),
            ));
        }
        variable.address = Some(TOP.plus(-self.program.region_words));
        self.program.region_words += size;
        Ok(())
    }

    /// The label that a word such as `s5` is, in the present procedure or main program.
    pub fn label(&mut self, word: &Word) -> Result<usize, Fault> {
        let number = word.text[1..].parse().ok().filter(|&number| number <= HIGHEST_LABEL);
        let number =
            number.ok_or_else(|| Fault::new("ACT-III.B.5", word.span.clone(), "a label's number is at most 190"))?;
        let labels = &mut self.program.labels;
        Ok(*self.dictionary.entry(number).or_insert_with(|| {
            labels.push(Label { name: format!("s{number}"), at: None, reach: 0, owner: None, span: word.span.clone() });
            labels.len() - 1
        }))
    }

    /// ACT-IX.F
    pub fn reference(&mut self, pair: Pair) -> Result<Reference, Fault> {
        let (span, parts) = (self.span(&pair), pair.into_inner().collect::<Vec<_>>());
        let first = self.word(&parts[0]);
        let (base, kind) = match (parts[0].as_rule(), self.find(first)) {
            (Rule::label, _) => (Base::Label(self.label(first)?), None),
            (_, Some(Symbol::Procedure(procedure))) => (Base::Label(self.program.procedures[procedure].label), None),
            (_, Some(Symbol::Variable(variable))) => {
                (Base::Variable(variable), Some(self.program.variables[variable].kind))
            }
            (_, None) => (Base::Variable(self.declare(first, Kind::Simple, "ACT-III.B.6")?), Some(Kind::Simple)),
        };

        let mut reference = Reference { base, offset: 0, subscript: None, span };
        for word in parts[1..].iter().map(|part| self.word(part)) {
            let fault = |clause, message: String| Fault::new(clause, word.span.clone(), message);
            let is_subscript =
                |variable: usize| matches!(self.program.variables[variable].kind, Kind::Subscript | Kind::Twoscript);
            match (word.text.parse::<i64>().ok().filter(|_| !word.text.starts_with(['+', '-'])), self.find(word)) {
                (Some(integer), _) => reference.offset += integer,
                (_, Some(Symbol::Variable(variable))) if is_subscript(variable) => {
                    if reference.subscript.replace(variable).is_some() {
                        return Err(fault("ACT-IX.F", "only one subscript may be a variable".into())
                            .help("`dbind` makes a double subscript"));
                    }
                }
                _ => {
                    let fault = fault(
                        "ACT-IV.C.6",
                        format!("no operator stands between `{}` and `{}`", self.written(first), self.written(word)),
                    );
                    return Err(fault.help(
                        "a subscript must be named in `index` or `dbind`, and a statement ends with a second stop code",
                    ));
                }
            }
        }

        let fault = |clause, message: String| Fault::new(clause, reference.span.clone(), message);
        match (kind, base, (reference.offset, reference.subscript)) {
            _ if parts.len() == 1 => {}
            (_, _, (4096.., _)) => return Err(fault("ACT-IX.B", "this subscript is larger than the drum".into())),
            (Some(Kind::Formal), _, (1.., Some(_))) => {
                return Err(fault(
                    "ACT-X.H",
                    "a formal parameter takes an integer or a subscript, and not both".into(),
                ));
            }
            (Some(Kind::Formal), Base::Variable(formal), _) => reference.base = Base::Actual(formal),
            (Some(Kind::Subscript), ..) => {
                return Err(fault("ACT-IX.F", "a subscript cannot itself have a subscript".into()));
            }
            (Some(Kind::Simple), _, (1.., _) | (_, Some(_))) => {
                let fault = fault(
                    "ACT-IX.B",
                    format!("`{}` has a subscript, but no `dim` has reserved it", self.written(first)),
                );
                return Err(
                    fault.help("if the second word is no subscript, an operator or a stop code is missing before it")
                );
            }
            _ => {}
        }
        Ok(reference)
    }
}
