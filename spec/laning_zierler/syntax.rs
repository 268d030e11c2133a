//! The syntax tree, under the manual's names.

use crate::spec::fault::Span;
use crate::spec::whirlwind::flexowriter::raised;
use crate::spec::whirlwind::number::Number;
use std::fmt;

/// LZ-5.1: the highest number that a programmer may give.
pub const HIGHEST_LABEL: u16 = 100;
/// LZ-12.1
pub const HIGHEST_INDEX: u16 = 1023;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// The last is STOP.
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The programmer's number, or an equation's automatic one (LZ-16.1).
    pub number: Option<u16>,
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Equation(Variable, Expression),
    Differential(Variable, Expression),
    Print(Vec<Variable>),
    Transfer(Transfer),
    /// `ASSIGN a|ⁿ`
    Assign(Letter, u16),
    /// `a|N = …`, with a range written out.
    Table(Letter, Vec<Number>),
    Stop,
}

/// SP, CP, SR or CR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    /// CP and CR.
    pub conditional: bool,
    /// SR and CR.
    pub returns: bool,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Number(u16),
    Letter(Letter),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub negative: bool,
    pub powers: Vec<Power>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Power {
    pub factor: Factor,
    /// 1 if none is written. After an odd number of slashes it has the other sign (LZ-2B.2).
    pub exponent: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    Number(Number),
    Variable(Variable),
    Function(Function, Expression),
    Parenthesis(Expression),
}

/// A variable as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub letter: Letter,
    pub index: Index,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    None,
    Number(u16),
    Letter(Letter),
}

/// A variable as it is stored: `x`, or `x|⁵`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    pub letter: Letter,
    pub index: Option<u16>,
}

/// `a` to `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Letter(pub char);

/// LZ-11.1, in the order of their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rustfmt::skip]
pub enum Function {
    SquareRoot = 1, Sine, Cosine, Tangent, Arcsine, Arccosine, Arctangent, Secant, Cosecant, Cotangent,
    AbsoluteValue, Signum, Exponential, NegativeExponential, Sinh, Cosh, Tanh, Sech, Csch, Coth,
    Log10, Log2, LogE,
}

impl Function {
    #[rustfmt::skip]
    pub const ALL: [Function; 23] = {
        use Function::*;
        [
            SquareRoot, Sine, Cosine, Tangent, Arcsine, Arccosine, Arctangent, Secant, Cosecant, Cotangent,
            AbsoluteValue, Signum, Exponential, NegativeExponential, Sinh, Cosh, Tanh, Sech, Csch, Coth,
            Log10, Log2, LogE,
        ]
    };

    pub fn number(self) -> u16 {
        self as u16
    }
}

impl Letter {
    /// LZ-15.1: the independent variable and its increment.
    pub const T: Letter = Letter('t');
    pub const H: Letter = Letter('h');

    pub const fn name(self) -> Name {
        Name { letter: self, index: None }
    }

    pub const fn indexed(self, index: u16) -> Name {
        Name { letter: self, index: Some(index) }
    }
}

impl Variable {
    /// Which variable this is, unless that depends on a letter's value.
    pub fn name(&self) -> Option<Name> {
        match self.index {
            Index::None => Some(self.letter.name()),
            Index::Number(index) => Some(self.letter.indexed(index)),
            Index::Letter(_) => None,
        }
    }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.index {
            Some(index) => write!(f, "{}|{}", self.letter, raised(index)),
            None => write!(f, "{}", self.letter),
        }
    }
}

impl Program {
    /// Where the statement that the programmer gave this number stands.
    pub fn labelled(&self, label: u16) -> Option<usize> {
        self.statements.iter().position(|statement| statement.label() == Some(label))
    }

    /// Where the statements that a transfer could name stand.
    pub fn targets(&self, target: Target) -> Vec<usize> {
        match target {
            Target::Number(label) => self.labelled(label).into_iter().collect(),
            Target::Letter(_) => {
                (0..self.statements.len()).filter(|&at| self.statements[at].label().is_some()).collect()
            }
        }
    }

    /// The D equations: where each stands, and its variable.
    pub fn differentials(&self) -> impl DoubleEndedIterator<Item = (usize, &Variable)> {
        self.statements.iter().enumerate().filter_map(|(at, statement)| match &statement.action {
            Action::Differential(variable, _) => Some((at, variable)),
            _ => None,
        })
    }

    /// LZ-15.2: where the first and the last D equation stand.
    pub fn step_range(&self) -> Option<(usize, usize)> {
        Some((self.differentials().next()?.0, self.differentials().next_back()?.0))
    }

    /// LZ-16.3: the variables of equation 100, if it is a PRINT.
    pub fn post_mortem(&self) -> Option<&[Variable]> {
        match &self.statements[self.labelled(HIGHEST_LABEL)?].action {
            Action::Print(variables) => Some(variables),
            _ => None,
        }
    }
}

impl Statement {
    /// The number that the programmer gave.
    pub fn label(&self) -> Option<u16> {
        self.number.filter(|&number| number <= HIGHEST_LABEL)
    }

    /// Every factor of the right-hand side, those in parentheses too.
    pub fn factors(&self) -> Vec<&Factor> {
        match &self.action {
            Action::Equation(_, expression) | Action::Differential(_, expression) => expression.factors(),
            _ => Vec::new(),
        }
    }

    pub fn functions(&self) -> impl Iterator<Item = Function> {
        self.factors().into_iter().filter_map(|factor| match factor {
            Factor::Function(function, _) => Some(*function),
            _ => None,
        })
    }

    /// The variable left of the equals sign.
    pub fn left_side(&self) -> Option<&Variable> {
        match &self.action {
            Action::Equation(variable, _) | Action::Differential(variable, _) => Some(variable),
            _ => None,
        }
    }

    /// The variables of the right-hand side, or of a PRINT.
    pub fn operands(&self) -> Vec<&Variable> {
        if let Action::Print(variables) = &self.action {
            return variables.iter().collect();
        }
        let factors = self.factors().into_iter();
        factors
            .filter_map(|factor| if let Factor::Variable(variable) = factor { Some(variable) } else { None })
            .collect()
    }

    /// Every variable that is written in the statement.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.left_side().into_iter().chain(self.operands())
    }
}

impl Expression {
    fn factors(&self) -> Vec<&Factor> {
        let mut factors = Vec::new();
        for power in self.terms.iter().flat_map(|term| &term.powers) {
            factors.push(&power.factor);
            if let Factor::Function(_, inner) | Factor::Parenthesis(inner) = &power.factor {
                factors.extend(inner.factors());
            }
        }
        factors
    }
}
