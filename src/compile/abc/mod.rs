//! ABC to SAP. The run-time library is the SAP source in `runtime/`.
//!
//! Imports the assembler, and all of `spec` but its semantics.

mod code;
mod counts;
mod expression;
mod flow;
mod library;
mod statement;

use crate::compile::share;
use crate::machine::ibm704::Pause;
use crate::spec::abc::alarm;
use crate::spec::abc::layout::{Filling, Layout, Owner};
use crate::spec::abc::syntax::{Action, Item, Program};
use crate::spec::fault::Fault;
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::word::State;
use crate::spec::run::Ending;
use crate::spec::share::Finish;
use crate::spec::share::Room;
use code::{Known, Writer};
use flow::Flow;
pub(super) use library::LIBRARY;

pub struct Object {
    pub layout: Layout,
    pub room: Room,
}

pub fn compile(program: &Program, optimise: bool, core: usize) -> Result<Object, Fault> {
    let (flow, mut links) = (Flow::of(program, optimise), Default::default());
    let mut writer = Writer::new(program, optimise);
    writer.counts = counts::find(program, &flow);
    let (mut statements, mut sizes) = (Vec::new(), Vec::new());
    for item in &program.items {
        let &Item::Abc(index) = item else {
            writer.known = Known::default();
            continue;
        };
        let statement = &program.statements[index];
        // A SAP card can go to any statement, and not only to one that has a location.
        if !statement.labels.is_empty() || program.is_mixed || !optimise {
            writer.known = Known::default();
        }
        writer.registers = &statement.registers;
        // An external routine may obey other statements while this one's temporaries are held.
        if program.has_external_routines {
            writer.spare.clear();
        }
        writer.statement(index, &flow, &mut links);
        sizes.push(writer.instructions.len() as u64);
        statements.push(writer.cards(statement, index + 1));
    }

    let (working_space, (library, library_words)) = (writer.working_space(), library::link(program));
    let room = Room { statements: sizes, working_space: working_space.len() as u64, library: library_words };
    Ok(Object {
        layout: Layout::new(program, Filling { statements, working_space, library, library_words }, core)?,
        room,
    })
}

impl Object {
    /// The statements, their working space and the programmer's own words.
    pub fn code_words(&self) -> usize {
        let owners = &self.layout.owners;
        let is_own = |address: u64| {
            matches!(
                owners[address as usize % owners.len()],
                Owner::Statement(_) | Owner::WorkingSpace | Owner::Programmer
            )
        };
        self.layout.assembly.words.iter().filter(|(address, _)| is_own(*address)).count()
    }

    /// The number of the library's stop that the machine is at.
    fn library_stop(&self, state: &State, pause: Pause) -> Option<u64> {
        let is_ours = pause.stop == Some(Stop::Halt) && self.layout.owners[pause.at as usize] == Owner::Library;
        Some(state.memory[pause.at as usize].address())
            .filter(|number| is_ours && (alarm::MODULO..=alarm::UNIT).contains(number))
    }

    /// Whether START would do more than stop again.
    pub fn can_restart(&self, program: &Program, state: &State, pause: Pause) -> bool {
        let is_final = matches!(self.layout.owners[pause.at as usize], Owner::Statement(index) if matches!(program.statements[index].action, Action::Stop));
        !is_final && self.library_stop(state, pause).is_none_or(|number| number < alarm::DATA)
    }

    /// What a stopped machine says, in the language's terms.
    pub fn finish(&self, program: &Program, state: &State, pause: Pause) -> Finish {
        let (layout, caller) = (&self.layout, share::caller(&self.layout.assembly, state));
        let at = caller.filter(|_| layout.owners[pause.at as usize] == Owner::Library).unwrap_or(pause.at);
        let ending = self
            .library_stop(state, pause)
            .map_or_else(|| pause.stop.map_or(Ending::StepLimit, |stop| stop.ending("")), alarm::stop);
        alarm::finish(program, layout, &state.memory, ending, at)
    }
}
