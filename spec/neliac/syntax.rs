//! A checked program. Its flowcharts have become one row of simple statements, in the order of their words in core.

use super::format::Format;
use crate::spec::fault::Span;
use crate::spec::ibm704::word::Word;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// NEL-2.5.3
pub const INDICES: [&str; 6] = ["I", "J", "K", "L", "M", "N"];

#[derive(Debug, Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub labels: Vec<Label>,
    /// By their significant characters.
    pub names: BTreeMap<String, Name>,
    pub statements: Vec<Statement>,
    pub formats: BTreeMap<u64, Format>,
    /// NEL-R19: it has MCH or an absolute address, or uses a label as a variable.
    pub sees_addresses: bool,
}

#[derive(Debug)]
pub struct Variable {
    /// The significant characters of its declaration identifier.
    pub name: String,
    /// Of element 0. The others are below it.
    pub address: u64,
    pub is_absolute: bool,
    pub dimension: u64,
    /// By their subscripts.
    pub values: BTreeMap<u64, Word>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Label {
    /// A label that stands for the structure of IF, FOR or PROCEDURE has none.
    pub name: Option<String>,
    pub statement: usize,
}

#[derive(Debug)]
pub struct Name {
    pub owner: Owner,
    pub view: View,
    /// All its characters.
    pub identifier: String,
    pub span: Span,
}

/// What a name belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Variable(usize),
    Label(usize),
}

/// How a word is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Whole(Kind),
    /// The lowest bit, and how many there are: fewer than 36.
    Part(u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Fixed,
    Floating,
    /// With so many bits in a character.
    Chain(u32),
}

#[derive(Clone, Debug)]
pub struct Place {
    pub owner: Owner,
    /// NEL-2.5.2: the subscript is this plus `offset`.
    pub subscript: Option<Box<Expression>>,
    pub offset: i64,
    pub view: View,
}

/// What can stand after an arrow.
#[derive(Clone, Debug)]
pub enum Target {
    Index(usize),
    Place(Place),
}

#[derive(Clone, Debug)]
pub enum Expression {
    Number(Word, Kind),
    Variable(Target),
    Negative(Box<Expression>),
    /// To the left, or to the right if the count is negative.
    Shift(Box<Expression>, i64),
    /// With the kind of its result.
    Operation(Operator, Kind, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    Catenate,
}

/// Whether it holds for less, for equal and for greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(pub [bool; 3]);

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    /// It has a label of the programmer's.
    pub is_labelled: bool,
}

/// Each `usize` that says where to go is a label.
#[derive(Debug)]
pub enum Action {
    Assign(Expression, Vec<Target>),
    /// NEL-R13: one word, which is these bits and the address of a name, less a subscript. GO TO, DO and MCH are so.
    Word(Word, Option<(Owner, i64)>),
    /// GO TO with a subscript.
    Switch(Place),
    /// Goes if the relation holds.
    Test(Expression, Relation, Expression, usize),
    /// Over a false part or a procedure.
    Skip(usize),
    /// The index and its first limit.
    For(usize, Expression),
    /// The END of a FOR, with the statement that is its heading.
    Repeat {
        index: usize,
        increment: Expression,
        limit: Expression,
        heading: usize,
    },
    /// The start of a procedure.
    Enter,
    /// Its END, with the statement that is its start.
    Return(usize),
    Read(Unit, Vec<Target>),
    Print(Unit, Vec<Expression>),
    /// After the last flowchart.
    Stop,
}

#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub format: u64,
    pub tape: u64,
}

/// NEL-R14: where the standard input is.
pub const INPUT_TAPE: u64 = 10;

// NEL-R13
pub const GO_TO: Word = Word(0o0020_0000_0000);
pub const DO: Word = Word(0o0074_0040_0000);
pub const BARE_NAME: Word = Word(0o0500_0000_0000);

impl View {
    /// NEL-2.4.3: all 36 bits are one character of a chain.
    pub fn part(lowest: u32, count: u32) -> View {
        if count == 36 { View::Whole(Kind::Chain(36)) } else { View::Part(lowest, count) }
    }

    pub fn kind(self) -> Kind {
        if let View::Whole(kind) = self { kind } else { Kind::Fixed }
    }
}

impl Kind {
    pub fn is_chain(self) -> bool {
        matches!(self, Kind::Chain(_))
    }
}

impl Target {
    pub fn kind(&self) -> Kind {
        if let Target::Place(place) = self { place.view.kind() } else { Kind::Fixed }
    }
}

impl Expression {
    /// NEL-R5 and NEL-R7
    pub fn kind(&self) -> Kind {
        match self {
            Expression::Number(_, kind) | Expression::Operation(_, kind, _) => *kind,
            Expression::Variable(variable) => variable.kind(),
            Expression::Negative(operand) if operand.kind() == Kind::Floating => Kind::Floating,
            Expression::Negative(_) => Kind::Fixed,
            Expression::Shift(operand, _) => Some(operand.kind()).filter(|kind| kind.is_chain()).unwrap_or(Kind::Fixed),
        }
    }

    /// Its value, if it is a fixed number.
    pub fn integer(&self) -> Option<i64> {
        let Expression::Number(word, Kind::Fixed) = *self else { return None };
        Some(if word.is_negative() { -(word.magnitude() as i64) } else { word.magnitude() as i64 })
    }
}

impl Relation {
    pub const LESS: Relation = Relation([true, false, false]);
    pub const GREATER: Relation = Relation([false, false, true]);

    pub fn holds(self, ordering: Ordering) -> bool {
        self.0[(ordering as isize + 1) as usize]
    }

    pub fn opposite(self) -> Relation {
        Relation(self.0.map(|holds| !holds))
    }
}

impl Program {
    pub fn is_word(&self, statement: usize) -> bool {
        matches!(self.statements[statement].action, Action::Word(..))
    }

    /// NEL-R19: whether a transfer that names its address may go to this statement.
    pub fn is_entry(&self, statement: usize) -> bool {
        statement == 0
            || self.statements[statement].is_labelled
            || self.is_word(statement)
            || self.is_word(statement - 1)
    }
}
