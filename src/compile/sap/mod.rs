//! SAP needs no compiler: `spec::sap` assembles it. What is here makes its cards load themselves.

use crate::spec::sap::assemble::Assembly;
use crate::spec::sap::punch::Rows;
use crate::spec::sap::read;

const LOADER: &str = include_str!("loader.sap");

/// SAP-6.5: the cards of an assembly as LOAD CARDS can take them. `None` if they are relocatable.
pub fn self_loading(assembly: &Assembly) -> Option<Vec<Rows>> {
    let mut before_words = assembly.lines.iter().take_while(|line| !line.has_word());
    let has_own_loader = before_words.any(|line| assembly.statements[line.statement].operation == "FUL");
    if has_own_loader {
        return Some(assembly.cards.clone());
    }
    let is_absolute =
        assembly.statements.iter().all(|statement| !matches!(statement.operation.as_str(), "REL" | "FUL"));
    let (loader, _) = read(LOADER, LOADER.len()).ok().filter(|_| is_absolute)?;
    Some([&loader.0[0].cards[..1], &assembly.cards].concat())
}
