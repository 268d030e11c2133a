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
mod recover;
pub mod semantics;
pub mod storage;
pub mod syntax;
mod traps;
mod unset;

use crate::spec::fault::{self, Fault};
use check::Edition;
use syntax::Program;

/// LZ-7.1: the text form of the stop character, which stands between one tape and the next.
pub const STOP_CHARACTER: &str = "␃";

/// Parses and checks a program. Gives it with any warnings, or all that is wrong with it.
pub fn read(text: &str, restrictions: Option<Edition>) -> Result<(Program, Vec<Fault>), Vec<Fault>> {
    let (program, mut warnings) = parse::program(text).map_err(|faults| recover::all(text, faults, restrictions))?;
    warnings.extend(check::check(&program, restrictions)?);
    warnings.extend(traps::in_program(&program));
    fault::sorted(program, warnings.into_iter().map(Fault::into_warning).collect())
}
