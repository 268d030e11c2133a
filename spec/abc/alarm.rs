//! The library's stops, and how a run ends.

use super::layout::{Layout, Owner};
use super::syntax::{Action, Program};
use super::values;
use crate::spec::fault::Fault;
use crate::spec::ibm704::word::Word;
use crate::spec::run::{Cause, Ending};
use crate::spec::share::Finish;

pub const MODULO: u64 = 0o70001;
pub const INPUT_CHECK: u64 = 0o70002;
pub const FORM_CHECK: u64 = 0o70003;
pub const END_OF_FILE: u64 = 0o70004;
/// READ's three: a short record, a tape check, and an end of file. READA's follow them.
pub const READ: u64 = 0o70005;
pub const READA: u64 = 0o70010;
// ABC-R7. START does not pass these.
pub const DATA: u64 = 0o70013;
pub const FORMAT: u64 = 0o70014;
pub const UNIT: u64 = 0o70015;

/// The ending that the stop with this number is.
pub fn stop(number: u64) -> Ending {
    let (name, clause, what) = match number {
        MODULO => ("modulo", "ABC-A3.21.1", "MODULO's divisor is zero, or its quotient is out of range"),
        INPUT_CHECK | FORM_CHECK => {
            ("tape-check", "ABC-A2.1.3", "a record has failed its check twice: it is damaged, or was written in binary")
        }
        END_OF_FILE => ("end-of-file", "ABC-A2.1.3", "the cards have run out, or the tape is at an end of file"),
        READ | READA => ("short-record", "ABC-A3.25", "the record has fewer words than are to be read"),
        0o70006 | 0o70011 => {
            ("tape-check", "ABC-A3.25", "a record has failed its check twice: it is damaged, or was written in BCD")
        }
        0o70007 | 0o70012 => ("end-of-file", "ABC-A3.25", "the tape is at an end of file"),
        DATA => ("data", "ABC-A2.1.2", "a data card has something that is no number, or a number out of range"),
        FORMAT => (
            "format",
            "ABC-A2.3.2",
            "the format is malformed, or has no field for a number, or its line is too long for the device",
        ),
        _ => ("unit", "ABC-R7", "there is no tape or drum of this number"),
    };
    Ending::Alarm(Cause { name, clause, message: format!("stop {number:o}: {what}") })
}

/// `at` is the statement or instruction that was being obeyed, or that called the library.
pub fn finish(program: &Program, layout: &Layout, memory: &[Word], ending: Ending, at: u64) -> Finish {
    let span = layout.span(program, at).or_else(|| program.end.last().map(|end| end.card.whole())).unwrap_or_default();
    let explanation = match (ending.cause(), layout.owners[at as usize]) {
        (Some(cause), _) if cause.name == "tape" => {
            Some(Fault::new(cause.clause, span, &cause.message).help("mount one with --tape UNIT=FILE"))
        }
        (Some(cause), _) => Some(Fault::new(cause.clause, span, &cause.message)),
        _ if ending != Ending::Stop => None,
        (_, Owner::Statement(index)) if matches!(program.statements[index].action, Action::Pause(_)) => Some(
            Fault::new("ABC-3.74", span, "the program has paused").help("--restarts N presses START so many times"),
        ),
        (_, Owner::Nobody | Owner::Data | Owner::Array) => {
            Some(Fault::new("ABC-3.8", span, "control has left the program, and met a word that is a halt"))
        }
        _ => None,
    };
    Finish { ending, explanation, place: layout.span(program, at), values: values::all(program, layout, memory) }
}
