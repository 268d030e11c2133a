//! ABC on its two engines.

use super::watch::Statements;
use super::{Checked, System, ibm704, sap};
use crate::api::source::Tapes;
use crate::compile::abc::compile;
use crate::spec::abc::layout::{Layout, Owner, least_room};
use crate::spec::abc::syntax::Program;
use crate::spec::abc::{read, semantics, values};
use crate::spec::fault::Fault;
use crate::spec::run::Page;
use crate::spec::sap::symbols::ADDRESSES;
use crate::{Compiled, Engine, Error, Options, Outcome};

pub const SYSTEM: System = System {
    name: "abc",
    extensions: &["abc"],
    separator: "",
    read: |tapes, _| {
        let (program, warnings) = read(&tapes.text, tapes.library)?;
        Ok((Box::new(program), warnings))
    },
};

impl Checked for Program {
    fn variable(&self, name: &str) -> Option<String> {
        values::find(self, name)
    }

    fn compile(&self, _: &str, options: &Options) -> Result<Compiled, Fault> {
        let object = compile(self, options.optimise, ibm704::core(options))?;
        Ok(Compiled { code_words: object.code_words(), ..sap::compiled(&[object.layout.assembly], options) })
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        let (mut state, mut devices) = ibm704::prepare(options, options.input.as_slice(), page)?;
        let (core, refuse) = (state.memory.len(), |fault| tapes.refuse([fault]));
        let object = || compile(self, options.optimise, core).map_err(refuse);
        let (finish, code_words) = match options.engine {
            Engine::Spec => {
                // ABC-R9: the definition leaves each statement's length open.
                let room = if self.sees_addresses { object()?.room } else { least_room(self) };
                let layout = Layout::bare(self, &room, core).map_err(refuse)?;
                let finish =
                    semantics::run(self, &layout, &mut state, &mut devices, options.restarts, options.spec_limit());
                (finish, None)
            }
            _ => {
                let object = object()?;
                state.load(object.layout.assembly.words.iter().copied(), object.layout.assembly.start);
                let layout = &object.layout;
                let spans = self.statements.iter().map(|statement| statement.span.clone());
                let cards = sap::places(&layout.assembly, core as u64);
                let cards = cards.filter(|(words, _)| layout.owners[words.start as usize] == Owner::Programmer);
                let set = |name: &str, value: &str| {
                    let (variable, below) = values::word_named(self, name)?;
                    let address = (layout.address(variable.name) + ADDRESSES - below) % core as u64;
                    ibm704::assignment(address, value, variable.mode)
                };
                let known = ibm704::Known {
                    statements: Statements::new(
                        tapes,
                        options,
                        layout.statements.iter().cloned().zip(spans).chain(cards),
                        &set,
                    ),
                    values: &|state| values::all(self, layout, &state.memory),
                };
                let pause = ibm704::operate(options, &mut state, &mut devices, known, |state, pause| {
                    object.can_restart(self, state, pause)
                });
                (object.finish(self, &state, pause), Some(object.code_words()))
            }
        };
        Ok(ibm704::finished(tapes, finish, code_words, &state, devices))
    }
}
