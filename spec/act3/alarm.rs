//! ACT-R9: the error stops, and what a finished run leaves behind on either engine.

use super::syntax::{Action, Program};
use crate::spec::fault::Fault;
use crate::spec::run::{Cause, Ending};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alarm {
    Floating,
    Divide,
    Integer,
    Argument,
    Input,
    /// The machine's own stop. The others are the package's.
    Overflow,
}

impl Alarm {
    pub const OF_THE_PACKAGE: [Alarm; 5] =
        [Alarm::Floating, Alarm::Divide, Alarm::Integer, Alarm::Argument, Alarm::Input];

    pub fn cause(self) -> Cause {
        let (name, clause, message) = match self {
            Alarm::Floating => ("floating", "ACT-I.B", "a floating-point number is above .99999994 e 31"),
            Alarm::Divide => ("divide", "ACT-R9", "a divisor is zero, or is an integer in a floating-point division"),
            Alarm::Integer => ("integer", "ACT-I.A", "an integer is too large for its operator"),
            Alarm::Argument => ("argument", "ACT-V.A.7", "an argument is outside its function's range"),
            Alarm::Input => ("input", "ACT-VII.B.5", "a blank word was read, and no `rdxit` has set the input switch"),
            Alarm::Overflow => ("overflow", "ACT-XI.E.1", "the machine has stopped on an overflow"),
        };
        Cause { name, clause, message: message.into() }
    }
}

/// The end of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finish {
    /// `Err` has a word of the data tape that could not be read.
    pub ending: Result<Ending, Fault>,
    /// The operation at which the run ended, if that is known.
    pub operation: Option<usize>,
    /// The limit has come in mid-course, so that operation is not to blame.
    pub is_cut_off: bool,
    pub values: BTreeMap<String, String>,
}

impl Finish {
    /// Why the run ended where it did, unless the program plainly asked for that.
    pub fn explanation(&self, program: &Program) -> Option<Fault> {
        let (ending, operation) = (self.ending.as_ref().ok()?, &program.operations[self.operation?]);
        let fault = |clause, message: &str| Fault::new(clause, operation.span.clone(), message);
        match (ending, &operation.action) {
            (Ending::StepLimit, Action::Switch) if !self.is_cut_off => {
                Some(fault("ACT-VI.F", "this switch has not been set, and goes to itself for ever"))
            }
            (Ending::Stop, Action::Sense(..)) => Some(
                fault("ACT-XI.E.2", "on the standard logic board, this test stops the computer")
                    .help("press START to go on in sequence, put the breakpoint down, or fit the modified board"),
            ),
            _ => ending.cause().map(|cause| fault(cause.clause, &cause.message)),
        }
    }
}
