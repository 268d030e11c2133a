//! NEL-R22: the stops, and how a run ends.

use super::layout::{Layout, Use};
use super::syntax::{Owner, Program};
use crate::spec::fault::{Fault, Span};
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::word::Word;
use crate::spec::run::{Cause, Ending};

pub const TAPE_CHECK: u64 = 0o70002;
pub const END_OF_FILE: u64 = 0o70004;
// START does not pass these.
pub const DATA: u64 = 0o70013;
pub const FORMAT: u64 = 0o70014;

fn alarm(name: &'static str, clause: &'static str, message: impl Into<String>) -> Ending {
    Ending::Alarm(Cause { name, clause, message: message.into() })
}

/// The ending that the library's stop with this number is.
pub fn stop(number: u64) -> Ending {
    let (name, clause, what) = match number {
        TAPE_CHECK => {
            ("tape-check", "NEL-R18", "a record has failed its check twice: it is damaged, or was written in binary")
        }
        END_OF_FILE => ("end-of-file", "NEL-R18", "the cards have run out, or the tape is at an end of file"),
        DATA => ("data", "NEL-R18", "a field of the data is no number of its kind, or is out of range"),
        _ => ("format", "NEL-R16", "the format is missing, or the program has made a bad one"),
    };
    alarm(name, clause, format!("stop {number:o}: {what}"))
}

/// The ending when the 704 stops for its own reason.
pub fn machine(stop: Stop) -> Ending {
    match stop {
        Stop::Divide => alarm(
            "divide",
            "NEL-2.6.1",
            "divide check: the divisor is zero, or is a floating number that is not normal",
        ),
        _ => stop.ending(""),
    }
}

/// The declaration that names this address outright.
fn absolute(program: &Program, layout: &Layout, at: u64) -> Option<usize> {
    (0..program.variables.len())
        .find(|&it| program.variables[it].is_absolute && layout.address(program, Owner::Variable(it), 0) == at)
}

/// The ending when a halt is met outside the library.
pub fn halt(program: &Program, layout: &Layout, at: u64) -> Ending {
    match layout.uses[at as usize] {
        Use::Word(_) | Use::Code(_) => Ending::Stop,
        Use::Variable(variable) if program.variables[variable].is_absolute => Ending::Stop,
        _ if absolute(program, layout, at).is_some() => Ending::Stop,
        _ => alarm("lost", "NEL-R22", "control has left the program, and met a word that is a halt"),
    }
}

/// The statement or declaration that has this word, or else the last statement.
pub fn place(program: &Program, layout: &Layout, at: u64) -> Option<Span> {
    Some(match (layout.uses[at as usize], absolute(program, layout, at)) {
        (Use::Word(statement) | Use::Code(statement), _) => program.statements[statement].span.clone(),
        (Use::Variable(variable), _) | (_, Some(variable)) => program.variables[variable].span.clone(),
        _ => program.statements.last()?.span.clone(),
    })
}

/// Where the run ended and why, unless the program plainly asked for that. `at` is the word that was being obeyed, or
/// that called the library.
pub fn explanation(program: &Program, layout: &Layout, memory: &[Word], ending: &Ending, at: u64) -> Option<Fault> {
    let (named, span) = (absolute(program, layout, at), place(program, layout, at)?);
    let fault = |clause, message: &str| Fault::new(clause, span.clone(), message);
    match ending.cause() {
        Some(cause) if cause.name == "tape" => {
            Some(fault(cause.clause, &cause.message).help("mount one with --tape UNIT=FILE"))
        }
        Some(cause) if cause.name == "lost" => {
            Some(fault(cause.clause, &cause.message).help("--engine spec shows the statement that lost it"))
        }
        Some(cause) => Some(fault(cause.clause, &cause.message)),
        None => (*ending == Ending::Stop && named.is_some() && memory[at as usize] == Word(0))
            .then(|| fault("NEL-2.4.6", "control has come to this address, where nothing is loaded")),
    }
}
