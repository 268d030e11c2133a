//! ACT-I.C: the types that variables are given, and warnings of mixed arithmetic.

use super::syntax::*;
use crate::spec::fault::{Fault, Span};
use crate::spec::lgp30::word::Word;

/// The types that a value may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Types(u8);

impl Types {
    const NONE: Types = Types(0);
    pub const INTEGER: Types = Types(1);
    pub const FLOATING: Types = Types(2);
    const ANY: Types = Types(3);
}

use Types as T;

/// Appendix C: what an operator needs of each operand, and what it gives.
fn signature(action: &Action) -> (&'static [Types], Types) {
    use Binary::*;
    const I: Types = T::INTEGER;
    const F: Types = T::FLOATING;
    match action {
        Action::Unary(Unary::Bring, _) => (&[], T::ANY),
        Action::Unary(Unary::Iabs, _) | Action::Read(Datum::Integer, _) | Action::Punch(Punch::Integer, _) => (&[I], I),
        Action::Unary(..) | Action::Random | Action::Read(Datum::Fraction, _) | Action::Punch(Punch::Floating, _) => {
            (&[F], F)
        }
        Action::Binary(Plus | Minus | Times | Over | Pwr, ..) => (&[F, F], F),
        Action::Binary(X10p, ..) => (&[F, I], F),
        Action::Binary(Flo, ..) => (&[I, I], F),
        Action::Binary(Unflo | Fix, ..) | Action::Print(Form::Print | Form::Dprt, ..) => (&[I, F], I),
        Action::Binary(Iplus | Iminus | Ix | Iover | Nx | Ipwr, ..) | Action::Print(..) | Action::Reprint(..) => {
            (&[I, I], I)
        }
        _ => (&[], T::ANY),
    }
}

fn of_operand(program: &Program, variables: &[Types], operand: &Operand) -> Types {
    match operand {
        Operand::Integer(Word::ZERO) | Operand::Floating(Word::ZERO) => T::NONE,
        Operand::Integer(_) => T::INTEGER,
        Operand::Floating(_) => T::FLOATING,
        Operand::Variable(Reference { base: Base::Variable(variable), .. }) => variables[*variable],
        Operand::Result(at) => of_result(program, variables, *at),
        _ => T::ANY,
    }
}

fn of_result(program: &Program, variables: &[Types], mut at: usize) -> Types {
    loop {
        match &program.operations[at].action {
            Action::Store(Operand::Result(earlier), _) => at = *earlier,
            Action::Store(operand, _) => return of_operand(program, variables, operand),
            action => return signature(action).1,
        }
    }
}

/// All that is ever stored in each variable. Zero is of both types, and so adds nothing.
pub fn of_variables(program: &Program) -> Vec<Types> {
    stored(program, false)
}

/// `is_fresh` leaves out what is worked out from the variable's own value, and so may have changed its type by mistake.
fn stored(program: &Program, is_fresh: bool) -> Vec<Types> {
    let is_own = |at: usize, variable: &Reference| match &program.operations[at].action {
        Action::Store(Operand::Result(from), _) => {
            let action = &program.operations[*from].action;
            !matches!(action, Action::Binary(Binary::Flo | Binary::Unflo | Binary::Fix, ..))
                && action.fetched().any(|it| it.base == variable.base)
        }
        _ => false,
    };
    let mut types = vec![T::NONE; program.variables.len()];
    types[REMDR] = T::INTEGER;
    for (number, variable) in program.variables.iter().enumerate() {
        // An empty block shares the words of the next.
        if variable.kind == Kind::Block(0) {
            types[number..].iter_mut().take(2).for_each(|types| *types = T::ANY);
        }
    }
    loop {
        let before = types.clone();
        for (at, operation) in program.operations.iter().enumerate() {
            let stored = operation
                .action
                .stored()
                .filter(|it| !(is_fresh && is_own(at, it)))
                .map(|variable| (variable, of_result(program, &types, at)));
            let passed = if let Action::Call(_, arguments) = &operation.action { &arguments[..] } else { &[] };
            for (reference, new) in passed.iter().map(|(_, actual)| (actual, T::ANY)).chain(stored) {
                if let Base::Variable(variable) = reference.base {
                    types[variable].0 |= new.0;
                }
            }
        }
        if types == before {
            return types;
        }
    }
}

pub fn warnings(program: &Program) -> Vec<Fault> {
    let either = |(fresh, all): (Types, Types)| if fresh == T::NONE { all } else { fresh };
    let types: Vec<_> = stored(program, true).into_iter().zip(of_variables(program)).map(either).collect();
    let mut warnings = Vec::new();
    let mut mixed = |span: &Span, what: &str, has: Types, needs: Types| {
        if has != T::NONE && has.0 & needs.0 == 0 {
            let [has, needs] =
                [has, needs].map(|it| if it == T::INTEGER { "an integer" } else { "a floating-point number" });
            let fault = Fault::new(
                "ACT-I.C",
                span.clone(),
                format!("mixed arithmetic: {what} is {has}, and its bits will be taken as {needs}"),
            );
            warnings.push(fault.help("convert with `flo` or `unflo`; 2.0 is written `.2''e'1'`"));
        }
    };
    for operation in &program.operations {
        let operands = operation.action.operands();
        let sides = if operands.len() == 1 { &["the operand"][..] } else { &["the left operand", "the right operand"] };
        for ((operand, &needs), side) in operands.into_iter().zip(signature(&operation.action).0).zip(sides) {
            mixed(&operation.span, side, of_operand(program, &types, operand), needs);
        }
        for reference in operation.action.fetched().chain(operation.action.stored()).chain(operation.action.target()) {
            reference
                .subscript
                .into_iter()
                .for_each(|it| mixed(&reference.span, "the subscript", types[it], T::INTEGER));
        }
    }
    warnings
}
