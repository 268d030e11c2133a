//! The two passes. The first gives each symbol its value, and the second makes the words.

use super::operations::{ADDRESS, DECREMENT, OPERATIONS, PSEUDO_OPERATIONS, TAG};
use super::punch::{Mode, Punch, Rows};
use super::symbols::{ADDRESSES, Relocation, Symbol, Table, Value, evaluate};
use super::syntax::Statement;
use crate::spec::fault::Fault;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use std::collections::{BTreeMap, BTreeSet};

/// SAP-R5
pub(super) const MOST_LINES: usize = 200_000;

/// SAP-4.10: the symbol tables that a batch has written, by tape and place.
pub type Tables = BTreeMap<[u64; 2], Table>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shown {
    Nothing,
    Value(u64),
    /// With whether its operation, address, tag and decrement are defined.
    Instruction(Word, [bool; 4]),
    /// `None` is a number out of range.
    Datum(Option<Word>),
}

/// A line of the listing.
#[derive(Clone, Debug)]
pub struct Line {
    /// The index of its statement.
    pub statement: usize,
    /// Where its word goes, or else the location counter before its card.
    pub location: u64,
    /// How many words it makes or reserves.
    pub words: u64,
    pub shown: Shown,
    /// It is the first line of its card.
    pub first: bool,
    /// Its card is being repeated by REP.
    pub repeated: bool,
    /// SAP-7.2: each flag, and its cause.
    pub flags: BTreeMap<char, String>,
}

impl Line {
    pub fn has_word(&self) -> bool {
        matches!(self.shown, Shown::Instruction(..) | Shown::Datum(_))
    }
}

pub struct Assembly {
    pub statements: Vec<Statement>,
    /// The statements that the first pass could not obey, and why.
    pub rejected: Vec<(usize, String)>,
    pub lines: Vec<Line>,
    pub symbols: Table,
    pub undefined: BTreeSet<Symbol>,
    /// Those that routines from the library define.
    pub unlisted: BTreeSet<Symbol>,
    pub cards: Vec<Rows>,
    /// Each word with its load address, in the order of the cards.
    pub words: Vec<(u64, Word)>,
    pub start: u64,
}

impl Assembly {
    pub fn address(&self, symbol: Symbol) -> Option<u64> {
        Some(self.symbols.get(&symbol)?[0].address)
    }

    /// The flags that mark a mistake. Q is only a warning, as is a count that wraps.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        let flagged =
            self.lines.iter().flat_map(|line| line.flags.iter().map(|(&flag, cause)| (line.statement, flag, cause)));
        let rejected = self.rejected.iter().map(|(index, cause)| (*index, 'U', cause));
        let flags =
            rejected.chain(flagged.filter(|(_, flag, _)| "UMPQ".contains(*flag))).map(|(index, flag, cause)| {
                let fault = Fault::new("SAP-7.2", self.statements[index].card.whole(), format!("flag {flag}: {cause}"));
                Fault { warning: flag == 'Q', ..fault }
            });
        let counts = self.statements.iter().filter(|it| matches!(it.operation.as_str(), "BSS" | "BES" | "REP"));
        let wrapped =
            counts.filter(|it| it.fields.iter().flatten().any(|(_, element)| element.name.number() >= Some(ADDRESSES)));
        flags.chain(wrapped.map(|it| {
            Fault::new("SAP-2.2", it.card.whole(), "this count is more than any core holds, and is taken modulo 32,768")
                .into_warning()
        }))
    }
}

pub(super) fn too_long(statement: &Statement) -> Fault {
    Fault::new("SAP-R5", statement.card.whole(), "this makes the assembly longer than 200,000 lines")
}

/// `statements` ends with END.
pub fn assemble(statements: Vec<Statement>, tables: &mut Tables) -> Result<Assembly, Fault> {
    let mut assembler = Assembler::default();
    assembler.begin_pass();
    let mut rejected = Vec::new();
    for (index, statement) in statements.iter().enumerate() {
        assembler.define(statement, tables)?;
        rejected.extend(std::mem::take(&mut assembler.flags).remove(&'U').map(|cause| (index, cause)));
    }

    assembler.begin_pass();
    assembler.undefined.clear();
    for (index, statement) in statements.iter().enumerate() {
        assembler.translate(index, statement, true);
        // SAP-4.5
        if let ("REP", [Some(m), Some(n)]) =
            (statement.operation.as_str(), [0, 1].map(|k| assembler.quietly(statement, k)))
        {
            let block = index.saturating_sub(m as usize)..index;
            if assembler.lines.len() + block.len() * n as usize > MOST_LINES {
                return Err(too_long(statement));
            }
            (0..n).flat_map(|_| block.clone()).for_each(|k| assembler.translate(k, &statements[k], false));
        }
    }
    let Assembler { lines, symbols, undefined, unlisted, punch, start, .. } = assembler;
    Ok(Assembly {
        statements,
        rejected,
        lines,
        symbols,
        undefined,
        unlisted,
        cards: punch.cards,
        words: punch.loaded,
        start,
    })
}

#[derive(Default)]
struct Assembler {
    first_pass: bool,
    here: Value,
    heading: u8,
    symbols: Table,
    undefined: BTreeSet<Symbol>,
    unlisted: BTreeSet<Symbol>,
    /// What OPD has defined.
    operations: BTreeMap<Symbol, Word>,
    /// SAP-4.7: the value for the next symbol that is found undefined.
    spare: Option<Value>,
    after_divide: bool,
    flags: BTreeMap<char, String>,
    lines: Vec<Line>,
    punch: Punch,
    start: u64,
}

impl Assembler {
    fn begin_pass(&mut self) {
        (self.here, self.heading, self.first_pass) = (Value::relocatable(0), 0, !self.first_pass);
    }

    fn flag(&mut self, flag: char, cause: impl Into<String>) {
        self.flags.entry(flag).or_insert_with(|| cause.into());
    }

    fn look_up(&mut self, symbol: Symbol) -> Option<Value> {
        if let Some(spare) =
            self.spare.filter(|_| !self.symbols.contains_key(&symbol) && !self.undefined.contains(&symbol))
        {
            self.symbols.insert(symbol, vec![spare]);
            self.spare = Some(spare.plus(1));
        }
        let values = self.symbols.get(&symbol).map(|values| (values[0], values.len()));
        match values {
            None => {
                self.undefined.insert(symbol);
                let when = if self.first_pass { " on an earlier card" } else { "" };
                self.flag('U', format!("{} is not defined{when}", symbol.under(self.heading)));
            }
            Some((_, 2..)) => self.flag('M', format!("{symbol} is defined more than once")),
            _ => {}
        }
        values.map(|(value, _)| value)
    }

    /// A field that is not punched is 0.
    fn field(&mut self, statement: &Statement, n: usize) -> Option<Value> {
        let Some(expression) = statement.fields.get(n) else { return Some(Value::default()) };
        evaluate(expression, self.heading, self.here, |symbol| self.look_up(symbol))
    }

    fn quietly(&self, statement: &Statement, n: usize) -> Option<u64> {
        let look_up = |symbol| Some(self.symbols.get(&symbol)?[0]);
        evaluate(statement.fields.get(n)?, self.heading, self.here, look_up).map(|value| value.address)
    }

    /// SAP-4.6
    fn head(&mut self, statement: &Statement) {
        self.heading = statement.card.text.chars().next().and_then(bcd::code).unwrap_or(0);
    }

    /// The first pass.
    fn define(&mut self, statement: &Statement, tables: &mut Tables) -> Result<(), Fault> {
        let (operation, before) = (statement.operation.as_str(), self.here);
        let needs_value =
            matches!(operation, "ORG" | "LOC" | "EQU" | "SYN" | "BSS" | "BES" | "REP" | "C/T" | "WST" | "RST" | "AST");
        let fields = if needs_value { [0, 1].map(|n| self.field(statement, n)) } else { [Some(Value::default()); 2] };
        let [Some(e), Some(f)] = fields.map(|field| field.map(|value| value.address)) else { return Ok(()) };

        let (value, next) = match operation {
            // SAP-4.1 and SAP-4.2
            "ORG" | "LOC" => (Some(Value::relocatable(e)), Value::relocatable(e)),
            "EQU" => (Some(Value::absolute(e)), before),
            "SYN" => (Some(Value::relocatable(e)), before),
            "BSS" => (Some(before), before.plus(e)),
            "BES" => (Some(before.plus(e)), before.plus(e)),
            "DEC" | "OCT" | "BCD" => (Some(before), before.plus(statement.words.len() as u64)),
            "REP" => (None, before.plus(e * f)),
            "C/T" if f == 0 => (None, Value { address: e, ..before }),
            _ if PSEUDO_OPERATIONS.contains(&operation) => (None, before),
            _ => (Some(before), before.plus(1)),
        };
        self.here = next;
        match (statement.location, value) {
            // SAP-1.3
            (Some(symbol), Some(value)) => match symbol.number() {
                Some(number) => self.here = Value::absolute(number + ADDRESSES + next.address - value.address),
                None => {
                    let symbol = symbol.headed(self.heading);
                    self.symbols.entry(symbol).or_default().push(value);
                    self.unlisted.extend(statement.unlisted.then_some(symbol));
                }
            },
            (Some(name), _) if operation == "OPD" => {
                self.operations.extend(statement.words[0].map(|word| (name, word)))
            }
            _ => {}
        }

        // SAP-4.10
        let unwritten = || {
            Fault::new(
                "SAP-4.10",
                statement.card.whole(),
                "no earlier card of this batch has written this symbol table",
            )
        };
        match operation {
            "HED" => self.head(statement),
            "WST" => _ = tables.insert([e, f], self.symbols.clone()),
            "RST" => self.symbols = tables.get(&[e, f]).ok_or_else(unwritten)?.clone(),
            "AST" => {
                for (symbol, values) in tables.get(&[e, f]).ok_or_else(unwritten)? {
                    self.symbols.entry(*symbol).or_default().extend(values.iter().take(2));
                }
            }
            _ => {}
        }
        if operation == "PST" || statement.is_end() && tables.contains_key(&[0, 0]) {
            tables.insert([0, 0], self.symbols.clone());
        }
        Ok(())
    }

    /// The second pass. A card that REP repeats is not `located`.
    fn translate(&mut self, index: usize, statement: &Statement, located: bool) {
        let operation = statement.operation.as_str();
        let makes_words = matches!(operation, "DEC" | "OCT" | "BCD") || !PSEUDO_OPERATIONS.contains(&operation);
        let defines = makes_words || matches!(operation, "ORG" | "LOC" | "EQU" | "SYN" | "BSS" | "BES");
        let mut expected = None;
        match statement.location.filter(|_| located && defines).map(|symbol| (symbol, symbol.number())) {
            Some((_, Some(number))) => self.go_to(Value::absolute(number)),
            Some((symbol, _)) => {
                expected = self.look_up(symbol.headed(self.heading)).filter(|_| !self.flags.contains_key(&'M'))
            }
            None => {}
        }

        let (before, first_line) = (self.here, self.lines.len());
        let mut words = Vec::new();
        let shown = if !makes_words {
            self.direct(statement)
        } else if matches!(operation, "DEC" | "OCT" | "BCD") {
            words.extend(
                statement.words.iter().map(|&word| (Shown::Datum(word), word.unwrap_or_default(), Default::default())),
            );
            Shown::Nothing
        } else {
            words.push(self.instruction(statement));
            Shown::Nothing
        };
        if let Some(value) = expected.filter(|value| !words.is_empty() && value.address != before.address) {
            self.flag('P', "the two passes disagree about this location");
            self.go_to(value);
        }

        let line = |this: &mut Assembler, location, words, shown| {
            let (first, flags) = (this.lines.len() == first_line, std::mem::take(&mut this.flags));
            this.lines.push(Line { statement: index, location, words, shown, first, repeated: !located, flags });
        };
        if words.is_empty() {
            let reserved = (self.here.address + ADDRESSES - before.address) % ADDRESSES;
            line(self, before.address, if matches!(operation, "BSS" | "BES") { reserved } else { 0 }, shown);
        }
        for (shown, word, relocations) in words {
            if shown == Shown::Datum(None) {
                self.flag('U', "a number is out of range");
            }
            line(self, self.here.address, 1, shown);
            self.here = self.here.plus(1);
            self.punch.store(word, relocations, self.here.address);
        }
    }

    fn go_to(&mut self, location: Value) {
        self.here = location;
        self.punch.flush(location.address);
    }

    /// Obeys a pseudo-operation that makes no words.
    fn direct(&mut self, statement: &Statement) -> Shown {
        let (operation, before) = (statement.operation.as_str(), self.here);
        let has_value =
            matches!(operation, "ORG" | "LOC" | "EQU" | "SYN" | "BSS" | "BES" | "DEF" | "TCD" | "END" | "C/T");
        let e = if has_value { self.field(statement, 0).unwrap_or_default().address } else { 0 };
        match operation {
            "ORG" => self.go_to(Value::relocatable(e)),
            "LOC" => self.here = Value::relocatable(e),
            "BSS" | "BES" => self.go_to(before.plus(e)),
            "HED" => self.head(statement),
            "DEF" => self.spare = Some(Value::relocatable(e)),
            "TCD" | "END" => {
                self.punch.transfer(e, before.address);
                self.start = e;
            }
            "ABS" | "REL" | "FUL" => {
                self.go_to(before);
                self.punch.mode = [Mode::Absolute, Mode::Relocatable, Mode::Full]
                    [usize::from(operation == "REL") + 2 * usize::from(operation == "FUL")];
            }
            // SAP-4.10
            "C/T" => {
                let tag = self.field(statement, 1).unwrap_or_default().address % 8;
                self.here.address = if tag == 0 { e } else { before.address };
                self.punch.store(Word(tag << 15 | e), Default::default(), self.here.address);
            }
            _ => {}
        }
        match operation {
            "BSS" => Shown::Value(before.address),
            "BES" => Shown::Value(self.here.address),
            _ if has_value && operation != "DEF" => Shown::Value(e),
            _ => Shown::Nothing,
        }
    }

    /// SAP-2.1
    fn instruction(&mut self, statement: &Statement) -> (Shown, Word, [Relocation; 2]) {
        let name = &statement.operation;
        let entry = OPERATIONS.get(name).or_else(|| self.operations.get(&Symbol::of(name))).copied();
        if entry.is_none() {
            self.flag('U', format!("there is no operation {name}"));
        }
        let pattern = entry.unwrap_or_default();
        for (n, (bit, flag)) in [(ADDRESS, 'A'), (TAG, 'T'), (DECREMENT, 'D')].into_iter().enumerate() {
            if pattern.tag() & bit != 0 && statement.fields.len() <= n {
                self.flag(flag, "a field is left out");
            }
        }
        if self.after_divide && name == "STO" {
            self.flag('Q', "the quotient is in MQ, so STQ is probably meant");
        }
        self.after_divide = matches!(name.as_str(), "DVH" | "DVP" | "FDH" | "FDP");

        let fields = [0, 1, 2].map(|n| self.field(statement, n));
        let [address, tag, decrement] = fields.map(Option::unwrap_or_default);
        // SAP-3.2
        let low = if name == "SWT" && address.address > 6 { MAGNITUDE + address.address - 6 } else { address.address };
        let word = Word(pattern.with_field(18, 20, tag.address % 8).0 | decrement.address << 18 | low);
        let [a, t, d] = fields.map(|field| field.is_some());
        (Shown::Instruction(word, [entry.is_some(), a, t, d]), word, [decrement.relocation, address.relocation])
    }
}
