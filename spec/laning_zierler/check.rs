//! The rules that a grammar cannot state.

use super::storage::Storage;
use super::syntax::*;
use super::unset;
use crate::spec::fault::{Fault, MOST_FAULTS};
use crate::spec::whirlwind::flexowriter::raised;
use std::collections::BTreeSet;

/// LZ-R13: more statements than this cannot be on the drum at once.
pub const MOST_STATEMENTS: usize = 1500;

/// Whose section 18 is in force.
///
/// ```
/// # use incunabula::*;
/// let mut options = Options::default();
/// options.restrictions = Some(Edition::Final);
/// let source = Source::new("a.lz", "x = 2, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &options)?;
/// assert!(program.warnings().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// Engineering Memorandum E-364, January 1954.
    Final,
    /// Its undated draft.
    Draft,
}

pub(super) fn one_too_many(statement: std::ops::Range<usize>) -> Fault {
    let message = format!("the drum is full: a program has at most {MOST_STATEMENTS} equations and instructions");
    Fault::new("LZ-R13", statement, message)
}

/// The warnings, or the faults.
pub fn check(program: &Program, restrictions: Option<Edition>) -> Result<Vec<Fault>, Vec<Fault>> {
    if let Some(statement) = program.statements.get(MOST_STATEMENTS) {
        let mut faults = numbers(program);
        faults.push(one_too_many(statement.span.clone()));
        faults.truncate(MOST_FAULTS);
        return Err(faults);
    }
    let mut faults = [numbers(program), transfers(program), differentials(program), Storage::of(program).1].concat();
    if faults.is_empty() {
        faults = unset::faults(program);
    }
    faults.extend(restrictions.map(|edition| restricted(program, edition)).unwrap_or_default());
    faults.sort_by_key(|fault| fault.span.start);
    faults.truncate(MOST_FAULTS);
    match restrictions {
        _ if !faults.is_empty() => Err(faults),
        Some(Edition::Draft) => Ok(untested(program)),
        _ => Ok(Vec::new()),
    }
}

/// LZ-5.1 and LZ-17.11
fn numbers(program: &Program) -> Vec<Fault> {
    let mut seen = BTreeSet::new();
    let mut faults = Vec::new();
    for statement in &program.statements {
        let fault = |clause, message: String| Fault::new(clause, statement.span.clone(), message);
        match statement.number {
            Some(label @ ..=HIGHEST_LABEL) if !seen.insert(label) => {
                faults.push(fault("LZ-5.1", format!("an earlier equation has the number {label}")));
            }
            Some(201) => faults.push(
                fault("LZ-17.11", "this is the 101st equation without a number, and only 100 are allowed".into())
                    .help("give some of them numbers, or write constants as a table: `c|N = 1, 2, 3,`"),
            ),
            _ => {}
        }
    }
    faults
}

/// LZ-5.2
fn transfers(program: &Program) -> Vec<Fault> {
    let missing = |statement: &Statement| match statement.action {
        Action::Transfer(Transfer { target: Target::Number(label), .. }) if program.labelled(label).is_none() => {
            Some(Fault::new("LZ-5.2", statement.span.clone(), format!("no equation has the number {label}")))
        }
        _ => None,
    };
    program.statements.iter().filter_map(missing).collect()
}

/// LZ-15.1
fn differentials(program: &Program) -> Vec<Fault> {
    let mut seen = BTreeSet::new();
    let mut faults = Vec::new();
    for (_, variable) in program.differentials() {
        let Some(name) = variable.name() else { continue };
        let message = if name == Letter::T.name() {
            "t is the independent variable, and has no D equation".into()
        } else if name == Letter::H.name() {
            "h is the increment in t, and has no D equation".into()
        } else if !seen.insert(name) {
            format!("{name} already has a D equation")
        } else {
            continue;
        };
        faults.push(Fault::new("LZ-15.1", variable.span.clone(), message));
    }
    faults
}

/// LZ-18.1 and LZ-18.2
fn restricted(program: &Program, edition: Edition) -> Vec<Fault> {
    let uses_function =
        |label| program.labelled(label).is_some_and(|at| program.statements[at].functions().next().is_some());
    let fault = |statement: &Statement| {
        let (clause, message) = match statement.action {
            Action::Transfer(Transfer { returns: true, target: Target::Number(label), .. }) if uses_function(label) => {
                (
                    "LZ-18.1",
                    format!("SR and CR may not yet refer to equation {label}, which uses a function subroutine"),
                )
            }
            Action::Table(..) => ("LZ-18.2", "x|N is not yet in operation".into()),
            Action::Assign(..) if edition == Edition::Draft => ("LZ-18.2", "ASSIGN is not yet in operation".into()),
            _ => return None,
        };
        Some(Fault::new(clause, statement.span.clone(), message))
    };
    program.statements.iter().filter_map(fault).collect()
}

/// LZ-18.3
fn untested(program: &Program) -> Vec<Fault> {
    let warning = |statement: &Statement| {
        let function = statement.functions().find(|function| (13..=20).contains(&function.number()))?;
        Some(Fault::new(
            "LZ-18.3",
            statement.span.clone(),
            format!("F{} has not been tested", raised(function.number())),
        ))
    };
    program.statements.iter().filter_map(warning).collect()
}
