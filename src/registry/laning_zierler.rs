//! Laning and Zierler's system on its two engines.

use super::watch::{Bench, Statements, Values};
use super::{Checked, System, whirlwind};
use crate::api::source::Tapes;
use crate::compile::laning_zierler::compile;
use crate::machine::whirlwind::devices::Devices;
use crate::machine::whirlwind::{Pause, loaded, seconds};
use crate::media::text::plain_number;
use crate::spec::fault::Fault;
use crate::spec::laning_zierler::alarm::Finish;
use crate::spec::laning_zierler::constant::Decimal;
use crate::spec::laning_zierler::syntax::Program;
use crate::spec::laning_zierler::{STOP_CHARACTER, parse, read, semantics};
use crate::spec::run::Page;
use crate::spec::whirlwind::word::State;
use crate::{Compiled, Engine, Error, Options, Outcome};

pub const SYSTEM: System = System {
    name: "laning_zierler",
    extensions: &["lz"],
    separator: STOP_CHARACTER,
    read: |tapes, options| {
        let (program, warnings) = read(&tapes.text, options.restrictions)?;
        Ok((Box::new(program), warnings))
    },
};

impl Checked for Program {
    fn variable(&self, name: &str) -> Option<String> {
        parse::name(name).map(|name| name.to_string())
    }

    fn compile(&self, text: &str, options: &Options) -> Result<Compiled, Fault> {
        let compiled = compile(self, text, options.optimise)?;
        Ok(Compiled {
            image: compiled.assembly.image.to_string(),
            listing: compiled.assembly.listing(&compiled.source),
            asm: compiled.source,
            tape: None,
            cards: None,
            deck: None,
            map: None,
            code_words: compiled.code_words,
        })
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        super::no_lgp30_console(options)?;
        super::no_704_equipment(options, false)?;
        if options.input.is_some() {
            return Err(Error::Usage(
                "this language reads no data as it runs: name a tape of data before the program".into(),
            ));
        }
        let (finish, instructions, costs) = match options.engine {
            Engine::Spec => {
                let (finish, steps) = semantics::run(self, page, options.spec_limit());
                (finish, steps, None)
            }
            _ => {
                let compiled = compile(self, &tapes.text, options.optimise).map_err(|fault| tapes.refuse([fault]))?;
                let mut state = loaded(&compiled.assembly.image);
                let mut devices = Devices::new(page, &compiled.assembly.image, Default::default());
                let set = |name: &str, value: &str| {
                    let (at, (negative, ..)) = (compiled.address(parse::name(name)?)?, plain_number(value)?);
                    let decimal = Decimal::read(value).ok()?;
                    let number = if negative { decimal.negated() } else { decimal }.convert().ok()?;
                    Some((at..).zip(number.words().map(|word| word.to_string())).collect())
                };
                let statements = &Statements::new(tapes, options, compiled.statements(self), &set);
                let values = &|state: &State, devices: &Devices| {
                    spelt(&compiled.finish(self, state, &devices.drum, Pause { stop: None, at: state.pc }))
                };
                let bench = Bench { state: &mut state, devices: &mut devices, statements, values };
                let pause = whirlwind::drive(options, options.step_limit(), bench);
                let costs = (seconds(state.time + devices.waited), compiled.code_words);
                (compiled.finish(self, &state, &devices.drum, pause), state.orders, Some(costs))
            }
        };
        let (machine_seconds, code_words) = costs.unzip();
        let values = spelt(&finish);
        let alarm = finish.explanation(self).map(|fault| tapes.diagnostic(fault));
        let place = finish.statement.filter(|_| costs.is_none());
        let place = place.and_then(|at| tapes.place(&self.statements[at].span)).map(|it| it.line_in_file());
        Ok(Outcome { alarm, place, machine_seconds, code_words, values, ..Outcome::new(finish.ending, instructions) })
    }
}

fn spelt(finish: &Finish) -> Values {
    finish.values.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect()
}
