//! What is legal, but is probably not meant.

use super::syntax::{Action, Argument, Expression, Item, Loop, Mode, Operator, Program, Routine, Statement, Test};
use crate::spec::fault::Fault;
use crate::spec::ibm704::word::{Accumulator, State, Word};
use crate::spec::sap::symbols::Symbol;

pub fn warnings(program: &Program) -> Vec<Fault> {
    let (mut faults, mut before) = (Vec::new(), None);
    for item in &program.items {
        let &Item::Abc(index) = item else {
            before = before.filter(|_| matches!(item, Item::Sap(card) if card.operation == "REM"));
            continue;
        };
        let statement = &program.statements[index];
        let fault = |clause, message: &str| Fault::new(clause, statement.span.clone(), message);
        faults.extend(match (&statement.action, before) {
            (Action::If(Test::Positive(None) | Test::Zero(None), ..), Some(before)) if loses_it(before) => Some(
                fault("ABC-R6", "the statement before leaves IT undefined")
                    .help("put the variable in brackets after IF"),
            ),
            (Action::Section(_), Some(before))
                if !matches!(
                    before,
                    Action::Stop | Action::GoTo(_) | Action::EndOfSection(_) | Action::Branch(..) | Action::If(..)
                ) =>
            {
                Some(
                    fault("ABC-3.73.1", "control can run into this section, and then has nowhere to return to")
                        .help("put STOP or GO TO before it"),
                )
            }
            (Action::Do(_, Some(repeat)), _) if is_endless(repeat) => Some(
                fault("ABC-3.73.3", "this count never equals its limit exactly")
                    .help("count with an integer, or step by a power of two"),
            ),
            (Action::Call(_), _) if is_within_itself(program, statement) => {
                Some(fault("ABC-R8", "this process is used again within its own section"))
            }
            (Action::GoTo(label) | Action::If(_, _, label) | Action::Do(label, _), _) if is_data(program, *label) => {
                Some(fault("ABC-3.71", &format!("{label} is a variable or a format, and no statement")))
            }
            _ => None,
        });
        before = Some(&statement.action).filter(|action| !matches!(action, Action::Nothing)).or(before);
    }
    faults.into_iter().map(Fault::into_warning).collect()
}

fn loses_it(action: &Action) -> bool {
    match action {
        Action::Call(call) => matches!(call.routine, Routine::Library(entry) if !entry.has_result()),
        action => {
            matches!(action, Action::Input(..) | Action::Output(..) | Action::Branch(..) | Action::Do(_, Some(_)))
        }
    }
}

fn is_data(program: &Program, label: Symbol) -> bool {
    program.formats.iter().any(|format| format.name == label)
        || program.variables.iter().any(|it| it.name == label) && !program.externals.contains(&label)
}

/// A process whose section, as it stands on the cards, calls the same process.
fn is_within_itself(program: &Program, statement: &Statement) -> bool {
    let process = |statement: &Statement| match &statement.action {
        Action::Call(call) => match (call.routine, call.arguments.last()) {
            (Routine::Library(entry), Some(Argument::Place(_, section))) if entry.takes.ends_with('s') => {
                Some((entry.name, section.name))
            }
            _ => None,
        },
        _ => None,
    };
    let Some((name, section)) = process(statement) else { return false };
    let body = program
        .statements
        .iter()
        .skip_while(|it| !it.labels.contains(&section))
        .take_while(|it| !matches!(it.action, Action::EndOfSection(_)));
    body.filter_map(process).any(|(inner, _)| inner == name)
}

/// A count of constants that passes its limit, or does not come nearer to it.
fn is_endless(Loop { first, next, remaining, .. }: &Loop) -> bool {
    let (
        Expression::Constant(first),
        Expression::Binary(Operator::Add, mode, _, step),
        Expression::Binary(Operator::Subtract, _, _, last),
    ) = (first, next, remaining)
    else {
        return false;
    };
    let (Expression::Constant(step), Expression::Constant(last)) = (&**step, &**last) else { return false };
    let sum = |a: Word, b: Accumulator| {
        let mut unit = State { ac: Accumulator::of(a), ..State::cleared(0) };
        if *mode == Mode::Fixed {
            unit.add(b)
        } else {
            unit.floating_add(b, true)
        }
        unit.ac.word()
    };
    // A longer count is given the benefit of the doubt.
    let counts =
        std::iter::successors(Some(first.word), |&count| Some(sum(count, Accumulator::of(step.word)))).take(100_000);
    let mut gaps = counts.map(|count| sum(count, Accumulator::of(last.word).negated()));
    gaps.find(|gap| gap.magnitude() == 0 || gap.is_negative() == step.word.is_negative() || step.word.magnitude() == 0)
        .is_some_and(|gap| gap.magnitude() != 0)
}
