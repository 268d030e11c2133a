//! Compiles Laning and Zierler's language to Whirlwind orders of January 1954.
//!
//! `analysis` and `data` study the program, `statement` and `expression` write its code, and `link`
//! fits that and the routines of `runtime/` into core and drum. `inspect` reads a finished machine.
//!
//! Imports the assembler, and all of `spec` but its semantics.

mod analysis;
mod code;
mod data;
mod expression;
mod inspect;
mod library;
mod link;
mod statement;

use crate::machine::whirlwind::assembler::{Assembly, assemble};
use crate::spec::fault::Fault;
use crate::spec::laning_zierler::syntax::Program;
use data::Data;
use statement::{Generator, Style};

pub struct Compiled {
    /// The whole program with its library, as assembly source. It starts at 040.
    pub source: String,
    pub assembly: Assembly,
    /// The program's own orders and constants.
    pub code_words: usize,
    data: Data,
}

/// `text` is what `program` was read from, and serves for comments.
pub fn compile(program: &Program, text: &str, optimise: bool) -> Result<Compiled, Fault> {
    let data = Data::of(program);
    let styles: &[Style] = if optimise { &[Style::Fast, Style::Compact] } else { &[Style::Literal] };
    let codes: Vec<_> = styles.iter().map(|&style| Generator::code(program, text, &data, style)).collect();

    // A page costs about as much as 400 orders, so slower code that stays in core is preferred.
    let in_core = codes.iter().find_map(|code| link::in_core(code, &data));
    let linked = in_core.or_else(|| codes.iter().find_map(|code| link::paged(code, &data))).ok_or_else(|| {
        let longest = program.statements.iter().map(|statement| statement.span.clone()).max_by_key(|span| span.len());
        Fault::new("LZ-R13", longest.unwrap_or_default(), "the drum is full: this program's orders do not fit on it")
            .help("this is its longest statement; shorten the program, or its tables")
    })?;
    let assembly = assemble(&linked.source).map_err(|fault| {
        let message = format!("internal error at `{}`: {}", &linked.source[fault.span], fault.message);
        Fault::new(fault.clause, 0..0, message).help("please report this, with the program")
    })?;
    Ok(Compiled { source: linked.source, assembly, code_words: linked.code_words, data })
}
