//! BC NELIAC to SAP. The library of IOH is the SAP source in `runtime/`, with the routines of `share`.
//!
//! Imports the assembler, and all of `spec` but its semantics.

mod code;
mod deck;
mod expression;
mod loads;
mod statement;
mod symbols;
mod test;

use crate::compile::share::{self, Library};
use crate::machine::ibm704::Pause;
use crate::spec::fault::Fault;
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::word::State;
use crate::spec::neliac::layout::{Layout, Use};
use crate::spec::neliac::syntax::{Action, Program};
use crate::spec::neliac::{alarm, values};
use crate::spec::run::Ending;
use crate::spec::sap::assemble::{Assembly, Tables, assemble};
use crate::spec::sap::symbols::Symbol;
use crate::spec::sap::syntax::Statement;
use crate::spec::share::Finish;
use crate::spec::share::Room;
use code::Writer;
use deck::Deck;
use std::sync::LazyLock;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library::with(&[include_str!("runtime/in_out.sap")]));

pub struct Object {
    pub assembly: Assembly,
    pub layout: Layout,
}

/// `source` is for the remarks.
pub fn compile(program: &Program, source: &str, optimise: bool, core: usize) -> Result<Object, Fault> {
    let (cards, layout) = cards(program, source, optimise, core)?;
    Ok(Object { assembly: assemble(cards, &mut Tables::new())?, layout })
}

/// The same, not yet assembled.
pub fn cards(program: &Program, source: &str, optimise: bool, core: usize) -> Result<(Vec<Statement>, Layout), Fault> {
    let mut writer = Writer::new(program, optimise, core as u64);
    (0..program.statements.len()).for_each(|number| writer.statement(number));
    if optimise {
        loads::drop_needless(&mut writer);
    }

    let mut deck = Deck::new(&writer, source);
    let (statements, working_space) = (deck.statements(), deck.working_space());
    let (library, library_words) = LIBRARY.link(writer.routines.iter().copied(), &(0..0));
    let layout = Layout::new(program, &Room { statements, working_space, library: library_words }, core)?;
    Ok((deck.finish(library, library_words), layout))
}

impl Object {
    /// The statements, their constants and their working space.
    pub fn code_words(&self) -> usize {
        self.layout.uses.iter().filter(|it| matches!(it, Use::Code(_) | Use::Word(_) | Use::WorkingSpace)).count()
    }

    /// The word whose decrement has an index, if the program uses that one.
    pub fn home(&self, index: usize) -> Option<u64> {
        self.assembly.address(Symbol::of(&symbols::home(index)))
    }

    /// The number of the library's stop that the machine is at.
    fn library_stop(&self, state: &State, pause: Pause) -> Option<u64> {
        let number = state.memory[pause.at as usize].address();
        let is_ours = [alarm::TAPE_CHECK, alarm::END_OF_FILE, alarm::DATA, alarm::FORMAT].contains(&number);
        (is_ours && pause.stop == Some(Stop::Halt) && self.layout.uses[pause.at as usize] == Use::Library)
            .then_some(number)
    }

    /// Whether START would do more than stop again.
    pub fn can_restart(&self, program: &Program, state: &State, pause: Pause) -> bool {
        let is_final = matches!(self.layout.uses[pause.at as usize], Use::Code(number) if matches!(program.statements[number].action, Action::Stop));
        !is_final && self.library_stop(state, pause).is_none_or(|number| number < alarm::DATA)
    }

    /// What a stopped machine says, in the language's terms.
    pub fn finish(&self, program: &Program, state: &State, pause: Pause, shown: &[String]) -> Finish {
        let (layout, memory) = (&self.layout, &state.memory);
        let ending = match (self.library_stop(state, pause), pause.stop) {
            (Some(number), _) => alarm::stop(number),
            (_, Some(Stop::Halt)) => alarm::halt(program, layout, pause.at),
            (_, stop) => stop.map_or(Ending::StepLimit, alarm::machine),
        };
        let at = share::caller(&self.assembly, state)
            .filter(|_| layout.uses[pause.at as usize] == Use::Library)
            .unwrap_or(pause.at);
        let index = |index| self.home(index).map_or(0, |home| memory[home as usize].decrement());
        Finish {
            explanation: alarm::explanation(program, layout, memory, &ending, at),
            place: alarm::place(program, layout, at),
            values: values::all(program, layout, memory, std::array::from_fn(index), shown),
            ending,
        }
    }
}
