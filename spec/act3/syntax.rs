//! A program as the manual sees it: operators in the order of their execution (ACT-IV.B).

use crate::spec::fault::Span;
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::lgp30::word::{Address, Word};

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The last is [`Action::End`].
    pub operations: Vec<Operation>,
    /// ACT-X.D: the operation after the last `end`.
    pub start: usize,
    /// The first is `remdr`.
    pub variables: Vec<Variable>,
    pub labels: Vec<Label>,
    pub procedures: Vec<Procedure>,
    /// ACT-XII.1: how many words, from [`TOP`] downward, have addresses that a program can see.
    pub region_words: i64,
}

/// ACT-XII.1: 6263.
pub const TOP: Address = Address::wrapping(63 * 64 - 1);
pub const REMDR: usize = 0;

#[derive(Clone, Debug)]
pub struct Variable {
    /// As it was first written.
    pub name: String,
    pub kind: Kind,
    /// Of its word 0, if it is a block or an actual parameter.
    pub address: Option<Address>,
    /// The procedure to which it is local.
    pub owner: Option<usize>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Simple,
    Block(i64),
    Subscript,
    Twoscript,
    Formal,
}

/// A statement number, or a procedure's name.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    /// The operation that it marks.
    pub at: Option<usize>,
    /// The length of the transfer vector or name block before it.
    pub reach: usize,
    pub owner: Option<usize>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub label: usize,
    pub formals: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Operation {
    pub action: Action,
    /// The operator's word.
    pub span: Span,
    /// The whole statement.
    pub statement: Span,
    pub procedure: Option<usize>,
    pub in_name_block: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Unary(Unary, Operand),
    Binary(Binary, Operand, Operand),
    Random,
    /// `prev`, and wherever else the accumulator must be kept as an operand.
    Previous,
    /// `;` and `hold`.
    Store(Operand, Reference),
    Clear(Reference),
    StoreAddress(Reference),
    Read(Datum, Reference),
    /// With its format.
    Print(Form, Operand, Operand),
    Punch(Punch, Operand),
    /// `daprt`, `cr` and `tab`.
    Type(Vec<Code>),
    Reprint(Operand, Code),
    Jump(Condition, Reference),
    /// `rpeat`, with the variable less its limit, and the increment.
    Repeat(Operand, Operand, Reference),
    /// `oflow` (with no switch) or `bkp`, and its `use`.
    Sense(Option<u8>, Reference),
    /// A transfer that is not yet set: `go to's0'`, `use'0'`, or a procedure's exit.
    Switch,
    Set(Reference, Reference),
    Return(Reference),
    ReadExit(Reference),
    /// With each formal parameter and its actual one.
    Call(Reference, Vec<(usize, Reference)>),
    Stop,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Unary { Bring, Negate, Abs, Iabs, Sqrt, Ln, Log, Exp, Sin, Cos, Artan }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Binary {
    Plus, Minus, Times, Over, Pwr, X10p, Flo, Unflo, Fix, Iplus, Iminus, Ix, Iover, Nx, Ipwr,
    Add, Subtr, Mult, Nmult, Div, Extrt,
}

/// What a word of the data tape is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Datum { Fraction, Exponent, Integer, Alphabetic, Hexadecimal }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Form { Print, Dprt, Iprt }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Punch { Floating, Integer, Hexadecimal, Alphabetic }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Condition { Always, Negative, Zero, Positive }

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Integer(Word),
    Floating(Word),
    /// It is fetched when its operator is done.
    Variable(Reference),
    /// Of an earlier operation in the same statement.
    Result(usize),
    Accumulator,
}

/// A variable or a label, with its subscripts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub base: Base,
    /// The sum of the integer subscripts.
    pub offset: i64,
    /// A subscript or a twoscript.
    pub subscript: Option<usize>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Variable(usize),
    /// What a formal parameter stands for. Without a subscript, it is itself a variable (ACT-X.H).
    Actual(usize),
    Label(usize),
}

impl Reference {
    /// Whether its address is known before the run.
    pub fn is_fixed(&self) -> bool {
        self.subscript.is_none() && !matches!(self.base, Base::Actual(_))
    }
}

impl Action {
    pub fn operands(&self) -> Vec<&Operand> {
        match self {
            Action::Unary(_, one) | Action::Store(one, _) | Action::Punch(_, one) | Action::Reprint(one, _) => {
                vec![one]
            }
            Action::Binary(_, left, right) | Action::Print(_, left, right) | Action::Repeat(left, right, _) => {
                vec![left, right]
            }
            _ => Vec::new(),
        }
    }

    /// The variables or labels whose words are fetched.
    pub fn fetched(&self) -> impl Iterator<Item = &Reference> {
        self.operands()
            .into_iter()
            .filter_map(|operand| if let Operand::Variable(it) = operand { Some(it) } else { None })
    }

    /// The variable or label whose word is changed.
    pub fn stored(&self) -> Option<&Reference> {
        match self {
            Action::Store(_, it) | Action::Clear(it) | Action::StoreAddress(it) | Action::Read(_, it) => Some(it),
            _ => None,
        }
    }

    /// Where control may go, now or later.
    pub fn target(&self) -> Option<&Reference> {
        match self {
            Action::Jump(_, it)
            | Action::Repeat(.., it)
            | Action::Sense(_, it)
            | Action::Set(_, it)
            | Action::ReadExit(it) => Some(it),
            _ => None,
        }
    }

    /// The switch that is set.
    pub fn switch(&self) -> Option<&Reference> {
        match self {
            Action::Set(it, _) | Action::Return(it) | Action::Call(it, _) => Some(it),
            _ => None,
        }
    }

    /// ACT-XI.A: whether this is exactly one machine order.
    pub fn is_one_order(&self) -> bool {
        use Binary::*;
        let simple = |operand: &Operand| match operand {
            Operand::Variable(reference) => reference.is_fixed(),
            other => matches!(other, Operand::Integer(_) | Operand::Floating(_)),
        };
        match self {
            Action::Stop | Action::Switch | Action::Return(_) => true,
            Action::Unary(Unary::Bring, operand) => simple(operand),
            Action::Binary(Add | Subtr | Mult | Nmult | Div | Extrt, Operand::Accumulator, operand) => simple(operand),
            Action::Store(Operand::Accumulator, it) | Action::Clear(it) | Action::StoreAddress(it) => it.is_fixed(),
            Action::Jump(Condition::Always | Condition::Negative, it) => it.is_fixed(),
            _ => false,
        }
    }
}

impl Program {
    /// The operation that a label with no variable subscript names, if it lies within the label's reach.
    pub fn operation_at(&self, reference: &Reference) -> Option<usize> {
        let (Base::Label(label), None) = (reference.base, reference.subscript) else { return None };
        let label = &self.labels[label];
        usize::try_from(reference.offset)
            .ok()
            .filter(|&back| back <= label.reach)
            .and_then(|back| Some(label.at? - back))
    }
}
