//! ACT III on its two engines.

use super::console::Waits;
use super::watch::{Bench, Rest, Statements};
use super::{Checked, System, lgp30};
use crate::api::source::Tapes;
use crate::compile::act3::{Compiled as Object, compile, is_stuck};
use crate::machine::lgp30::devices::{Devices, Reader};
use crate::machine::lgp30::{Pause, emulator, loaded, seconds};
use crate::media::lgp30::write_text;
use crate::media::text::plain_number;
use crate::spec::act3::alarm::Finish;
use crate::spec::act3::data::Tape;
use crate::spec::act3::number::{Float, LARGEST_INTEGER, from_integer};
use crate::spec::act3::semantics::{self, Equipment};
use crate::spec::act3::syntax::Program;
use crate::spec::act3::{constant, read, values};
use crate::spec::fault::Fault;
use crate::spec::lgp30::flexowriter::{Code, Typewriter};
use crate::spec::lgp30::in_out::{InOut, Stop};
use crate::spec::lgp30::word::{Address, State, Word};
use crate::spec::run::{Ending, Page};
use crate::{Compiled, Engine, Error, Options, Outcome, Source};

pub const SYSTEM: System = System {
    name: "act3",
    extensions: &["act"],
    separator: "\n",
    read: |tapes, _| {
        let (program, warnings) = read(&tapes.text)?;
        Ok((Box::new(program), warnings))
    },
};

impl Checked for Program {
    fn variable(&self, name: &str) -> Option<String> {
        values::find(self, name)
    }

    fn compile(&self, text: &str, options: &Options) -> Result<Compiled, Fault> {
        let object = compile(self, text, options.optimise)?;
        let map = object.map(self);
        let compiled = lgp30::translated(object.source, &object.assembly);
        let listing = compiled.listing.clone() + "\nStorage map\n" + &map;
        Ok(Compiled { listing, map: Some(map), code_words: object.code_words, ..compiled })
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        super::no_704_equipment(options, false)?;
        if options.console.six_bit {
            return Err(Error::Usage("ACT III reads its data with the console set for four bits".into()));
        }
        let none = Source::new("", "");
        let input = options.input.as_ref().unwrap_or(&none);
        let data = Tape::read(input.text()).map_err(|fault| input.refuse(fault))?;
        let (finish, outcome) = match options.engine {
            Engine::Spec => by_definition(self, data, options, page),
            _ => {
                let object = compile(self, &tapes.text, options.optimise).map_err(|fault| tapes.refuse([fault]))?;
                let set = |name: &str, value: &str| {
                    let (variable, back) = values::word_named(self, name)?;
                    let word = word_of(value, values::is_floating(self, variable))?;
                    Some(vec![(object.place(variable, back)?.index() as u64, word.to_string())])
                };
                let statements = Statements::new(tapes, options, object.statements(self), &set);
                on_machine(self, &object, &statements, data, options, page)
            }
        };
        let alarm = finish.explanation(self).map(|fault| tapes.diagnostic(fault));
        let place = finish.operation.filter(|_| options.engine == Engine::Spec);
        let place = place.and_then(|at| tapes.place(&self.operations[at].statement)).map(|it| it.line_in_file());
        let ending = finish.ending.map_err(|fault| input.refuse(fault))?;
        Ok(Outcome { ending, alarm, place, values: finish.values, ..outcome })
    }
}

/// For the debugger. A number with a point is floating in any case.
fn word_of(value: &str, is_floating: bool) -> Option<Word> {
    let (negative, whole, part) = plain_number(value)?;
    if part.is_none() && !is_floating {
        return value
            .parse()
            .ok()
            .filter(|integer| (-LARGEST_INTEGER..=LARGEST_INTEGER).contains(integer))
            .map(from_integer);
    }
    let digits = [whole, part.unwrap_or_default()].concat();
    let zeros = digits.len() - digits.trim_start_matches('0').len();
    let word = constant::floating(&digits[..digits.len().min(zeros + 9)], whole.len() as i64).ok()?;
    Some(if word == Word::ZERO { word } else { Float { negative, ..Float::of(word) }.word() })
}

/// The costs and the punched tape. The rest comes from the [`Finish`].
fn costs(instructions: u64, punched: Option<Vec<Code>>) -> Outcome {
    Outcome { punched: write_text(&punched.unwrap_or_default()), ..Outcome::new(Ending::Stop, instructions) }
}

fn by_definition(program: &Program, data: Tape, options: &Options, page: &mut Page) -> (Finish, Outcome) {
    let (typewriter, punched) = (Typewriter::new(page), options.punch.then(Vec::new));
    let mut equipment = Equipment {
        typewriter,
        data,
        console: options.console,
        echo: options.echo,
        restarts: options.restarts,
        punched,
    };
    let (finish, steps) = semantics::run(program, &mut equipment, options.spec_limit());
    // If the page has been closed, `Page::finish` says so.
    let _ = equipment.typewriter.settle();
    (finish, costs(steps, equipment.punched))
}

/// ACT-R10: stands between the data tape and the reader, and holds back a word that would be misread.
struct Inspector<'a, 'p> {
    devices: Devices<'a, 'p>,
    object: &'a Object,
    data: Tape,
    fault: Option<Fault>,
}

impl Waits for Inspector<'_, '_> {}

impl InOut for Inspector<'_, '_> {
    fn print(&mut self, code: Code) -> Result<(), Stop> {
        self.devices.print(code)
    }

    fn read(&mut self, at: Address) -> Result<(Vec<Code>, u64), Stop> {
        self.fault = self.data.next(self.object.datum(at)).err();
        if self.fault.is_some() { Err(Stop::NoTape) } else { self.devices.read(at) }
    }
}

/// The run is made in stretches, so that a tight loop is soon seen.
fn until_stuck(state: &mut State, inspector: &mut Inspector, limit: u64) -> Pause {
    loop {
        if is_stuck(state) && state.orders > 0 {
            return Pause { stop: None, at: state.counter };
        }
        let pause = emulator::run(state, inspector, limit.min(state.orders.saturating_add(10_000)));
        if pause.stop.is_some() || state.orders >= limit {
            return pause;
        }
    }
}

fn on_machine(
    program: &Program,
    object: &Object,
    statements: &Statements,
    data: Tape,
    options: &Options,
    page: &mut Page,
) -> (Finish, Outcome) {
    let mut state = loaded(&object.assembly.image, options.console);
    let mut devices = Devices::new(page, data.codes().map(|code| (code, Reader::Flexowriter)).collect());
    (devices.echo, devices.punched) = (options.echo, options.punch.then(Vec::new));
    let mut inspector = Inspector { devices, object, data, fault: None };
    let mut restarts = 0..options.restarts;
    let values =
        &|state: &State, _: &Inspector| object.finish(program, state, Pause { stop: None, at: state.counter }).values;
    let pause = loop {
        let bench = Bench { state: &mut state, devices: &mut inspector, statements, values };
        let rest = |_: &State, pause: &Pause| Rest::of(pause.stop.is_some(), object.can_restart(*pause));
        let pause = bench.drive(options, options.step_limit(), until_stuck, rest);
        if pause.stop.is_none() || !object.can_restart(pause) || restarts.next().is_none() {
            break pause;
        }
    };
    let _ = inspector.devices.typewriter.settle();
    let finish = object.finish(program, &state, pause);
    let (machine_seconds, code_words) = (Some(seconds(state.time)), Some(object.code_words));
    let outcome = Outcome { machine_seconds, code_words, ..costs(state.orders, inspector.devices.punched) };
    (Finish { ending: inspector.fault.map_or(finish.ending, Err), ..finish }, outcome)
}
