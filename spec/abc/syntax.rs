//! A checked program. A formula is already a tree of the 704's operations, each in its mode.

use super::catalogue::Entry;
use crate::spec::fault::Span;
use crate::spec::ibm704::instructions::Operation;
use crate::spec::ibm704::word::Word;
use crate::spec::sap::symbols::Symbol;
use crate::spec::sap::syntax::Statement as SapCard;
pub use crate::spec::share::digits::Mode;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Default)]
pub struct Program {
    /// The deck up to COMPILE.
    pub items: Vec<Item>,
    pub statements: Vec<Statement>,
    /// The routines from the user's library, and the SAP cards after COMPILE.
    pub closing: Vec<SapCard>,
    /// What follows the library: the added routines' names for other routines, and END.
    pub end: Vec<SapCard>,
    pub compile: Span,
    pub working_space: Option<Symbol>,
    /// The words of working space that hold arguments for external operations.
    pub cells: u64,
    pub formats: Vec<Format>,
    /// In the order of storage.
    pub variables: Vec<Variable>,
    /// The library's routines that are called, by name.
    pub routines: BTreeMap<&'static str, &'static Entry>,
    /// The symbols that SAP cards or other statements must define, and where each is used.
    pub wanted: Vec<(Symbol, Span)>,
    pub externals: BTreeSet<Symbol>,
    /// Machine instructions of the programmer's own stand among the statements, or control goes to absolute locations.
    pub is_mixed: bool,
    pub has_external_routines: bool,
    /// It has a SAP subscript.
    pub names_registers: bool,
    /// ABC-R9: it can tell where things are in core.
    pub sees_addresses: bool,
}

#[derive(Debug)]
pub enum Item {
    Sap(SapCard),
    /// An index into the statements.
    Abc(usize),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Symbol,
    pub mode: Mode,
    pub dimension: Option<u64>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Format {
    pub name: Symbol,
    /// As ABC-A2.3.2 writes it.
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub text: String,
    pub labels: Vec<Symbol>,
    pub action: Action,
    /// ABC-3.2.3: the index registers that its ABC subscripts may use. None if it has no such subscripts.
    pub registers: Vec<u64>,
}

#[derive(Debug)]
pub enum Action {
    Nothing,
    Assign(Place, Expression),
    Call(Call),
    /// The call chooses the unit, and then each item is done in turn.
    Input(Call, Vec<Place>),
    Output(Call, Vec<Expression>),
    GoTo(Symbol),
    /// Goes if the test's result is this.
    If(Test, bool, Symbol),
    Branch(Expression, Vec<Symbol>),
    Light(u64, bool),
    LightsOff,
    Section(Symbol),
    EndOfSection(Symbol),
    Do(Symbol, Option<Box<Loop>>),
    Pause(u64),
    Stop,
    Tape(Operation, u64),
}

/// `None` is IT.
#[derive(Debug)]
pub enum Test {
    Positive(Option<Expression>),
    Zero(Option<Expression>),
    Overflow,
    QuotientOverflow,
    DivideCheck,
    Light(u64),
    Switch(u64),
}

/// ABC-3.73.3, as three formulae.
#[derive(Debug)]
pub struct Loop {
    pub variable: Place,
    pub first: Expression,
    /// The variable plus the step.
    pub next: Expression,
    /// The variable less the limit.
    pub remaining: Expression,
}

/// A symbol's location, plus an offset, less an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub name: Symbol,
    pub offset: i64,
    pub subscript: Subscript,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subscript {
    None,
    Constant,
    Variable(Symbol),
    /// A register, and a symbol that is added or, if `true`, subtracted.
    Sap(u64, Option<(bool, Symbol)>),
}

impl Place {
    pub fn of(name: Symbol) -> Place {
        Place { name, offset: 0, subscript: Subscript::None }
    }
}

/// A word, and the text from which DEC makes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    pub text: String,
    pub word: Word,
}

impl Constant {
    pub fn integer(value: u64) -> Constant {
        Constant { text: value.to_string(), word: Word(value) }
    }

    pub fn negated(&self) -> Constant {
        let text = self.text.strip_prefix('-').map_or_else(|| format!("-{}", self.text), String::from);
        Constant { text, word: Word::signed(!self.word.is_negative(), self.word.magnitude()) }
    }
}

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(Constant),
    Variable(Place),
    Negate(Box<Expression>),
    Modulus(Box<Expression>),
    Float(Box<Expression>),
    Fix(Box<Expression>),
    /// ABC-3.34.2: the first is in the arithmetic unit, and the second is the operand in storage.
    Binary(Operator, Mode, Box<Expression>, Box<Expression>),
    Function(Routine, Box<Expression>),
    Operation(Call),
}

impl Expression {
    /// It is in storage already.
    pub fn is_plain(&self) -> bool {
        matches!(self, Expression::Constant(_) | Expression::Variable(_))
    }

    pub fn is_fixed_product(&self) -> bool {
        matches!(self, Expression::Binary(Operator::Multiply, Mode::Fixed, ..))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug)]
pub enum Routine {
    Library(&'static Entry),
    /// The programmer's own.
    External(Symbol),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub routine: Routine,
    /// Those that have a variable subscript all have the same one.
    pub arguments: Vec<Argument>,
}

impl Call {
    pub fn subscript(&self) -> Option<Symbol> {
        self.arguments.iter().find_map(|argument| match argument {
            Argument::Place(_, Place { subscript: Subscript::Variable(name), .. }) => Some(*name),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// With whether it has a minus sign.
    Place(bool, Place),
    /// It is worked out before the call. For an external operation, that is into this word of working space.
    Value(Expression, Option<u64>),
}
