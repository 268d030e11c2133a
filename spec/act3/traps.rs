//! Warnings: what the translator let pass, but a programmer seldom means.

use super::number::integer;
use super::syntax::*;
use super::types;
use crate::spec::fault::Fault;

pub fn warnings(program: &Program) -> impl Iterator<Item = Fault> {
    [types::warnings(program), misused(program), astray(program), unfinished(program), forbidden(program)]
        .concat()
        .into_iter()
        .map(Fault::into_warning)
}

/// ACT-R13
fn astray(program: &Program) -> Vec<Fault> {
    let is_outside = |reference: &&Reference| match reference.base {
        Base::Variable(variable) if reference.is_fixed() => program.variables[variable]
            .address
            .is_some_and(|first| (TOP.index() - first.index()) as i64 + reference.offset >= program.region_words),
        _ => false,
    };
    let references = program.operations.iter().flat_map(|it| it.action.fetched().chain(it.action.stored()));
    let fault = |it: &Reference| {
        Fault::new("ACT-R13", it.span.clone(), "this lies beyond the last block").help("subscripts start at 0")
    };
    references.filter(is_outside).map(fault).collect()
}

/// ACT-R17: what the manual forbids, and we let pass.
fn forbidden(program: &Program) -> Vec<Fault> {
    let warning = |operation: &Operation| {
        let (clause, message) = match &operation.action {
            Action::Print(Form::Iprt, Operand::Integer(format), _) if integer(*format) % 100 > 8 => {
                ("ACT-VII.C.2", "the original's `iprt` allows at most 8 digits after the point")
            }
            action if action.stored().is_some_and(|it| it.base == Base::Variable(REMDR)) => {
                ("ACT-R17", "`remdr` is the remainder, which every `i/` overwrites")
            }
            _ => return None,
        };
        Some(Fault::new(clause, operation.span.clone(), message))
    };
    program.operations.iter().filter_map(warning).collect()
}

/// ACT-X.D
fn unfinished(program: &Program) -> Vec<Fault> {
    let runs_on = |(number, procedure): (usize, &Procedure)| {
        let last = program.operations.iter().rfind(|operation| operation.procedure == Some(number))?;
        let name = &program.labels[procedure.label];
        let is_closed = matches!(last.action, Action::Jump(Condition::Always, _) | Action::Switch | Action::Stop)
            && last.span != name.span;
        let fault =
            Fault::new("ACT-X.D", name.span.clone(), "this procedure can run on past its `end`, into whatever follows");
        (!is_closed).then(|| fault.help("`end` does not return: write `exit` before it"))
    };
    program.procedures.iter().enumerate().filter_map(runs_on).collect()
}

/// ACT-R8 and ACT-X.H
fn misused(program: &Program) -> Vec<Fault> {
    let (mut quiet, mut machine_coded) = (vec![false; program.variables.len()], vec![false; program.procedures.len()]);
    quiet[REMDR] = true;
    let formal = |reference: &Reference| matches!(reference.base, Base::Variable(it) if program.variables[it].kind == Kind::Formal);
    for operation in &program.operations {
        if let (Some(procedure), Action::StoreAddress(_)) = (operation.procedure, &operation.action) {
            machine_coded[procedure] = true;
        }
        if let Some(&Reference { base: Base::Variable(variable), .. }) = operation.action.stored() {
            quiet[variable] = true;
        }
    }
    let mut warnings = Vec::new();
    for operation in &program.operations {
        let action = &operation.action;
        let on_purpose = operation.procedure.is_none_or(|procedure| machine_coded[procedure])
            || action.stored().is_some_and(formal) && action.fetched().any(formal);
        for reference in action.fetched().chain(action.stored()).chain(action.target()) {
            let base = if let Base::Variable(variable) = reference.base { Some(variable) } else { None };
            for number in base.into_iter().chain(reference.subscript) {
                let (variable, span) = (&program.variables[number], reference.span.clone());
                if variable.kind == Kind::Formal && !on_purpose {
                    let message = format!(
                        "without a subscript, `{}` is minus the address of its actual parameter",
                        variable.name
                    );
                    warnings.push(
                        Fault::new("ACT-X.H", span, message)
                            .help(format!("for the value, write `{}'0'`", variable.name)),
                    );
                } else if variable.kind != Kind::Formal
                    && variable.address.is_none()
                    && !std::mem::replace(&mut quiet[number], true)
                {
                    warnings.push(Fault::new(
                        "ACT-R8",
                        span,
                        format!("`{}` is never given a value, and so is zero", variable.name),
                    ));
                }
            }
        }
    }
    warnings
}
