//! LZ-16.2: the alarms, and what a finished run leaves behind on either engine.

use super::syntax::{Action, Index, Letter, Name, Program, Target, Transfer, Variable};
use crate::spec::fault::Fault;
use crate::spec::run::{Cause, Ending};
use crate::spec::whirlwind::number::Number;
use std::collections::BTreeMap;

/// LZ-R4: a term whose binary exponent passes this, up or down, raises the overflow alarm.
pub const TERM_EXPONENT_LIMIT: i32 = 32640;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alarm {
    Overflow,
    Divide,
    Argument,
    Unset,
    Index,
    Transfer,
    Storage,
}

impl Alarm {
    pub const ALL: [Alarm; 7] = {
        use Alarm::*;
        [Overflow, Divide, Argument, Unset, Index, Transfer, Storage]
    };

    pub fn cause(self) -> Cause {
        let (name, clause, message) = match self {
            Alarm::Overflow => ("overflow", "LZ-3.2", "an exponent is beyond the range of the (24,6) system"),
            Alarm::Divide => ("divide", "LZ-3.5", "a divisor is zero"),
            Alarm::Argument => ("argument", "LZ-11.3", "a function has no value at this argument"),
            Alarm::Unset => ("unset", "LZ-2.5", "a variable is used before it has been given a value"),
            Alarm::Index => {
                ("index", "LZ-12.3", "an index must be above one half and round to at most 1023, or be set by `n = 0`")
            }
            Alarm::Transfer => ("transfer", "LZ-13.1", "no equation has the number that this letter holds"),
            Alarm::Storage => ("storage", "LZ-17.10", "the table of 250 superscript variables is full"),
        };
        Cause { name, clause, message: message.into() }
    }
}

/// The end of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finish {
    pub ending: Ending,
    /// Where the statement stands that raised an alarm, or in which the semantics was cut off.
    pub statement: Option<usize>,
    /// Every variable that has a value.
    pub values: BTreeMap<Name, Number>,
}

impl Finish {
    /// An alarm with its place, and with what the values that the run left can add to the post-mortem.
    pub fn explanation(&self, program: &Program) -> Option<Fault> {
        let (at, cause) = (self.statement?, self.ending.cause()?);
        let statement = &program.statements[at];
        let ends_step = program.step_range().is_some_and(|(_, last)| last == at);
        let mut used = statement.operands();
        used.extend(program.differentials().filter(|_| ends_step).map(|(_, variable)| variable));
        let index = |variable: &Variable| if let Index::Letter(letter) = variable.index { Some(letter) } else { None };
        let mut letters: Vec<Letter> = statement.variables().filter_map(index).collect();
        if let Action::Transfer(Transfer { target: Target::Letter(letter), .. }) = statement.action {
            letters.push(letter);
        }

        let names =
            used.iter().filter_map(|variable| variable.name()).chain(letters.iter().map(|letter| letter.name()));
        let unset = names.filter(|name| !self.values.contains_key(name)).map(|name| format!("{name} has no value"));
        let indices =
            letters.iter().filter_map(|letter| Some(format!("{letter} is {}", self.values.get(&letter.name())?)));
        let mut facts: Vec<String> = match cause.name {
            "unset" => unset.chain(indices).collect(),
            "index" | "transfer" | "storage" => indices.collect(),
            _ => Vec::new(),
        };
        facts.sort();
        facts.dedup();
        facts.extend(ends_step.then(|| "the last D equation also moves every dependent variable (LZ-15.2)".into()));
        let help = (!facts.is_empty()).then(|| facts.join("; "));
        Some(Fault { help, ..Fault::new(cause.clause, statement.span.clone(), &cause.message) })
    }
}
