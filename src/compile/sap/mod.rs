//! SAP needs no compiler: `spec::sap` assembles it. What is here makes its cards load themselves.

use crate::spec::sap::assemble::Assembly;
use crate::spec::sap::punch::Rows;
use crate::spec::sap::read;

const LOADER: &str = include_str!("loader.sap");

/// The words at the top of core that the loader takes.
const LOADER_WORDS: u64 = 22;

/// SAP-6.5: the cards of an assembly as LOAD CARDS can take them, into a core of so many words.
pub fn self_loading(assembly: &Assembly, core: u64) -> Option<Vec<Rows>> {
    let mut before_words = assembly.lines.iter().take_while(|line| !line.has_word());
    if before_words.any(|line| assembly.statements[line.statement].operation == "FUL") {
        let starts_at_zero = assembly.lines.iter().find(|line| line.has_word())?.location == 0;
        return starts_at_zero.then(|| assembly.cards.clone());
    }
    if assembly.words.iter().any(|(address, _)| address % core >= core - LOADER_WORDS) {
        return None;
    }
    let is_absolute =
        assembly.statements.iter().all(|statement| !matches!(statement.operation.as_str(), "REL" | "FUL"));
    let (loader, _) = read(LOADER, LOADER.len()).ok().filter(|_| is_absolute)?;
    Some([&loader.0[0].cards[..1], &assembly.cards].concat())
}
