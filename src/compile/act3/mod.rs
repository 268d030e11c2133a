//! Compiles ACT III to LGP-30 orders.
//!
//! `orders` and `operands` write the program's code, in the order of its operators, with what
//! `analysis` knows. `package` adds the routines of `runtime/`, and the assembler then finds optimum
//! sectors for all that has no fixed place. `inspect` reads a finished machine.
//!
//! Imports the assembler, and all of `spec` but its semantics.

mod analysis;
mod inspect;
mod map;
mod operands;
mod orders;
mod package;

use crate::machine::lgp30::assembler::{Assembly, FULL, assemble};
use crate::spec::act3::syntax::{Program, REMDR, TOP};
use crate::spec::fault::Fault;
use crate::spec::lgp30::word::{Address, Word};
pub use inspect::is_stuck;
use orders::Generator;

pub struct Compiled {
    /// The whole program with its package, as assembly source.
    pub source: String,
    pub assembly: Assembly,
    /// The program's own orders and constants.
    pub code_words: usize,
    /// Where each operation's orders start.
    addresses: Vec<Address>,
}

/// `text` is what `program` was read from, and serves for comments.
pub fn compile(program: &Program, text: &str, optimise: bool) -> Result<Compiled, Fault> {
    // Temporaries of its own let each statement have them in optimum sectors, if there is room.
    let attempt = |shares: bool| {
        let code = Generator::code(program, text, optimise, shares);
        let source =
            [&head(program, optimise), &code, &package::for_code(&code), &region(program)].map(String::as_str).concat();
        let end = head(program, optimise).len() + code.len();
        match assemble(&source) {
            Ok(assembly) => Ok((source, assembly, end)),
            Err(fault) => Err((source[fault.span.clone()].to_owned(), fault)),
        }
    };
    let (source, assembly, end) = attempt(!optimise).or_else(|_| attempt(true)).map_err(|(field, fault)| {
        if fault.message == FULL || fault.message.contains("an earlier word") {
            let last = program.operations.iter().rev().nth(1).map(|operation| operation.statement.clone());
            Fault::new(
                "ACT-XII.1",
                last.unwrap_or_default(),
                "the drum is full: this program, its blocks and its package do not fit",
            )
        } else {
            Fault::new(fault.clause, 0..0, format!("internal error at `{field}`: {}", fault.message))
                .help("please report this, with the program")
        }
    })?;

    let own =
        |&&(at, offset): &&(Address, usize)| offset < end && at.track() > 0 && !source[..offset].ends_with(".cell ");
    let code_words = assembly.words.iter().filter(own).count();
    let addresses = (0..program.operations.len()).map(|at| Address::wrapping(assembly.symbols[&label(at)])).collect();
    Ok(Compiled { source, assembly, code_words, addresses })
}

fn label(operation: usize) -> String {
    format!("o{operation}")
}

fn symbol(variable: usize) -> String {
    if variable == REMDR { "remdr".into() } else { format!("v{variable}") }
}

/// The two ways in, and the variables.
fn head(program: &Program, optimise: bool) -> String {
    let start = label(program.start);
    let mut text =
        format!("; An ACT III program for the LGP-30. It starts at 0300, or at 0000.\n{:16}.start 0300\n", "");
    let leap = if optimise && program.start == 0 { String::new() } else { format!(", u {start}") };
    text += &format!("{0:16}.at 0000, u {start}\n{0:16}.at 0300{leap}\n", "");
    if !optimise {
        text += &format!("{:16}.plain\n", "");
    }
    for (number, variable) in program.variables.iter().enumerate() {
        let place =
            variable.address.map_or(format!(".cell {}", symbol(number)), |at| format!("{} = {at}", symbol(number)));
        text += &format!("{:16}{place:24}; {}\n", "", variable.name);
    }
    text
}

/// ACT-XII.1
fn region(program: &Program) -> String {
    let mut text = format!("\n; The blocks.\n{:16}.at {}\n", "", TOP.plus(1 - program.region_words));
    for first in (0..program.region_words).step_by(512) {
        text += &format!("{:16}.space {}\n", "", (program.region_words - first).min(512));
    }
    text
}

/// An operand of the assembler's that holds this word.
fn constant(word: Word) -> String {
    match word.value() {
        value @ 0..4000 if value % 4 == 0 => format!("#{}", value / 4),
        _ => format!("#0x{word}"),
    }
}
