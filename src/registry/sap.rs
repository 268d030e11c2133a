//! SAP, whose words run on either of the 704's emulators.

use super::watch::Statements;
use super::{Checked, System, ibm704};
use crate::api::source::Tapes;
use crate::compile::sap::self_loading;
use crate::media::ibm704::{Image, cards};
use crate::spec::fault::{Fault, Span};
use crate::spec::ibm704::media::Card;
use crate::spec::ibm704::word::State;
use crate::spec::run::Page;
use crate::spec::sap::assemble::{Assembly, Line};
use crate::spec::sap::punch::Rows;
use crate::spec::sap::symbols::Symbol;
use crate::spec::sap::{Batch, read};
use crate::{Compiled, Engine, Error, Options, Outcome};
use std::ops::Range;

pub const SYSTEM: System = System {
    name: "sap",
    extensions: &["sap"],
    separator: "",
    read: |tapes, _| {
        let (batch, warnings) = read(&tapes.text, tapes.library)?;
        Ok((Box::new(batch), warnings))
    },
};

/// All that can be written of a batch, whose first assembly is the program.
pub(super) fn compiled(batch: &[Assembly], options: &Options) -> Compiled {
    let (first, core) = (&batch[0], ibm704::core(options) as u64);
    let words = first.words.iter().map(|&(address, word)| (address % core, word)).collect();
    let text = |rows: Vec<Rows>| cards::write_text(&rows.iter().map(|rows| Some(Card::of_rows(rows))).collect());
    let statements =
        batch.iter().flat_map(|assembly| &assembly.statements).filter(|statement| statement.operation != "LIB");
    Compiled {
        image: Image { words, start: first.start % core }.to_string(),
        asm: statements.map(|statement| format!("{}\n", statement.card.text.trim_end())).collect(),
        listing: batch
            .iter()
            .map(|assembly| format!("{}\n{}", assembly.listing(), assembly.symbol_table()))
            .collect::<Vec<_>>()
            .join("\u{c}"),
        tape: None,
        cards: Some(text(batch.iter().flat_map(|assembly| assembly.cards.clone()).collect())),
        deck: self_loading(first, core).map(text),
        map: Some(batch.iter().map(Assembly::symbol_table).collect::<Vec<_>>().join("\n")),
        code_words: first.words.len(),
    }
}

impl Checked for Batch {
    fn variable(&self, name: &str) -> Option<String> {
        let symbol = Symbol::of(name);
        self.0[0].address(symbol).map(|_| symbol.to_string())
    }

    fn compile(&self, _: &str, options: &Options) -> Result<Compiled, Fault> {
        Ok(compiled(&self.0, options))
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        let assembly = &self.0[0];
        let (mut state, mut devices) = ibm704::prepare(options, options.input.as_slice(), page)?;
        state.load(assembly.words.iter().copied(), assembly.start);
        let core = state.memory.len() as u64;
        let values = &|state: &State| {
            let word = |address: u64| state.memory[(address % core) as usize].to_string();
            assembly.symbols.iter().map(|(symbol, values)| (symbol.to_string(), word(values[0].address))).collect()
        };
        let set = |name: &str, octal: &str| Some(vec![(assembly.address(Symbol::of(name))? % core, octal.into())]);
        let known = ibm704::Known { statements: Statements::new(tapes, options, places(assembly, core), &set), values };
        let pause = ibm704::operate(options, &mut state, &mut devices, known, |_, _| true);

        let ending = pause.ending();
        let line = assembly.lines.iter().rfind(|line| line.has_word() && line.location % core == pause.at);
        let alarm = ending.cause().zip(line).map(|(cause, line)| {
            tapes.diagnostic(Fault::new(cause.clause, assembly.statements[line.statement].card.whole(), &cause.message))
        });
        let outcome = Outcome { alarm, values: values(&state), ..ibm704::outcome(ending, &state, devices) };
        Ok(match options.engine {
            Engine::Spec => Outcome { machine_seconds: None, ..outcome },
            _ => Outcome { code_words: Some(assembly.words.len()), ..outcome },
        })
    }
}

/// Each word, and the card that has made it.
pub(super) fn places(assembly: &Assembly, core: u64) -> impl Iterator<Item = (Range<u64>, Span)> {
    let card = move |line: &Line| {
        (line.location % core..line.location % core + 1, assembly.statements[line.statement].card.whole())
    };
    assembly.lines.iter().filter(|line| line.has_word()).map(card)
}
