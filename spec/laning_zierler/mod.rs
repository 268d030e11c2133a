//! Laning and Zierler's algebraic system, as Engineering Memorandum E-364 describes it.
//! `README.md` has the clauses.
//!
//! [`read`] is the front end, which both engines share. `semantics`, `functions`, `gill` and
//! `printing` are the `spec` engine, and the compiler imports none of them.
//!
//! Imports nothing but `spec/`.

pub mod alarm;
pub mod arithmetic;
pub mod check;
pub mod constant;
mod diagnose;
pub mod flow;
pub mod functions;
pub mod gill;
pub mod parse;
pub mod printing;
pub mod semantics;
pub mod storage;
pub mod syntax;
mod traps;
mod unset;

use crate::spec::fault::{Fault, MOST_FAULTS};
use check::Edition;
use syntax::Program;

/// LZ-7.1: the text form of the stop character, which stands between one tape and the next.
pub const STOP_CHARACTER: &str = "␃";

/// Parses and checks a program. Gives it with any warnings, or all that is wrong with it.
pub fn read(text: &str, restrictions: Option<Edition>) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (program, mut warnings) = parse::program(text)?;
    warnings.extend(check::check(&program, restrictions)?);
    warnings.extend(traps::in_program(&program));
    warnings.sort_by_key(|warning| warning.span.start);
    warnings.truncate(MOST_FAULTS);
    Ok((program, warnings.into_iter().map(Fault::into_warning).collect()))
}
