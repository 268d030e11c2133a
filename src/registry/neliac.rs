//! BC NELIAC on its two engines.

use super::watch::Statements;
use super::{Checked, System, ibm704, sap};
use crate::api::source::Tapes;
use crate::compile::neliac::compile;
use crate::machine::ibm704::Pause;
use crate::machine::ibm704::devices::Tape;
use crate::media::ibm704::{cards, tapes};
use crate::spec::fault::Fault;
use crate::spec::neliac::layout::{Layout, Use, least_room};
use crate::spec::neliac::representation::{self, Representation};
use crate::spec::neliac::semantics::{self, Orders};
use crate::spec::neliac::syntax::{INDICES, INPUT_TAPE, Kind, Program, View};
use crate::spec::neliac::{read, values};
use crate::spec::run::Page;
use crate::spec::share::digits::Mode;
use crate::{Compiled, Engine, Error, Options, Outcome, Source};

pub(super) const SYSTEM: System = System {
    name: "neliac",
    extensions: &["nel"],
    separator: "",
    read: |tapes, _| {
        let (program, warnings) = read(&tapes.text)?;
        Ok((Box::new(program), warnings))
    },
};

pub fn convert(source: &Source, to: Option<Representation>) -> Result<String, Error> {
    representation::convert(source.text(), to).map_err(|fault| source.refuse(fault))
}

/// NEL-R14: the input deck as the operator has put it on tape, unless a tape is mounted in its place.
fn standard_input(options: &Options) -> Result<Option<Tape>, Error> {
    let read = |deck: &Source| {
        cards::read(&deck.extension(), deck.bytes(), deck.text())
            .and_then(|cards| tapes::of_deck(&cards))
            .map_err(|fault| deck.refuse(fault))
    };
    match (&options.input, options.tapes.contains_key(&INPUT_TAPE)) {
        (Some(deck), true) if !deck.bytes().is_empty() => Err(Error::Usage(format!(
            "BC NELIAC's input goes on tape {INPUT_TAPE}: give --input or that tape, but not both"
        ))),
        (_, true) => Ok(None),
        (deck, false) => Ok(Some(Tape::of(read(deck.as_ref().unwrap_or(&Source::new("", "")))?))),
    }
}

impl Checked for Program {
    fn variable(&self, name: &str) -> Option<String> {
        values::find(self, name)
    }

    fn compile(&self, text: &str, options: &Options) -> Result<Compiled, Fault> {
        let object = compile(self, text, options.optimise, ibm704::core(options))?;
        Ok(Compiled { code_words: object.code_words(), ..sap::compiled(&[object.assembly], options) })
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        let (mut state, mut devices) = ibm704::prepare(options, &[], page)?;
        devices.tapes.extend(standard_input(options)?.map(|tape| (INPUT_TAPE, tape)));
        let (core, refuse) = (state.memory.len(), |fault| tapes.refuse([fault]));
        let object = || compile(self, &tapes.text, options.optimise, core).map_err(refuse);
        let (finish, code_words) = match options.engine {
            Engine::Spec => {
                // NEL-R19: the definition leaves each statement's length open.
                let layout = if self.sees_addresses {
                    object()?.layout
                } else {
                    Layout::new(self, &least_room(self), core).map_err(refuse)?
                };
                let orders = Orders { restarts: options.restarts, limit: options.spec_limit(), shown: &options.show };
                (semantics::run(self, &layout, &mut state, &mut devices, orders), None)
            }
            _ => {
                let object = object()?;
                state.load(object.assembly.words.iter().copied(), object.assembly.start);
                let own = (0..).zip(&object.layout.uses).filter_map(|(at, purpose)| match *purpose {
                    Use::Word(number) | Use::Code(number) => Some((at..at + 1, self.statements[number].span.clone())),
                    _ => None,
                });
                let set = |name: &str, value: &str| match INDICES.iter().position(|index| *index == name) {
                    Some(index) => {
                        let value = value.parse().ok().filter(|&value: &u64| value < core as u64)?;
                        Some(vec![(object.home(index)?, format!("{:o}", value << 18))])
                    }
                    None => match values::word_named(self, &object.layout, name)? {
                        (address, View::Whole(Kind::Floating)) => ibm704::assignment(address, value, Mode::Floating),
                        (address, View::Whole(_)) => ibm704::assignment(address, value, Mode::Fixed),
                        _ => None,
                    },
                };
                let known = ibm704::Known {
                    statements: Statements::new(tapes, options, own, &set),
                    values: &|state| object.finish(self, state, Pause { stop: None, at: 0 }, &options.show).values,
                };
                let pause = ibm704::operate(options, &mut state, &mut devices, known, |state, pause| {
                    object.can_restart(self, state, pause)
                });
                (object.finish(self, &state, pause, &options.show), Some(object.code_words()))
            }
        };
        Ok(ibm704::finished(tapes, finish, code_words, &state, devices))
    }
}
