//! Reads the ending and the variables out of a machine that has run a compiled program.

use super::Compiled;
use super::data::{entered, name_of, symbol};
use crate::machine::whirlwind::Pause;
use crate::spec::laning_zierler::alarm::{Alarm, Finish};
use crate::spec::laning_zierler::syntax::Program;
use crate::spec::run::Ending;
use crate::spec::whirlwind::in_out::Stop;
use crate::spec::whirlwind::number::Number;
use crate::spec::whirlwind::word::{State, Word};

impl Compiled {
    pub fn finish(&self, program: &Program, state: &State, drum: &[Word], pause: Pause) -> Finish {
        let core = |name: &str| &state.memory[self.assembly.symbols[name] as usize..];
        let register = |name: &str| core(name)[0].magnitude();

        let alarm = Alarm::ALL.get(usize::from(register("cause"))).filter(|_| pause.stop == Some(Stop::Check));
        let ending = match (alarm, pause.stop) {
            (Some(alarm), _) => Ending::Alarm(alarm.cause()),
            (None, Some(stop)) => stop.ending(pause.at),
            (None, None) => Ending::StepLimit,
        };
        let statement = alarm.and_then(|_| {
            let numbered = || program.statements.iter().position(|s| s.number == Some(register("equation")));
            usize::from(register("instruction")).checked_sub(1).or_else(numbered)
        });

        let cells = self.data.cells.iter().map(|&name| (name, core(&symbol(name))));
        let table = (0..self.data.table.len())
            .filter_map(|place| Some((name_of(core("keys")[place].magnitude())?, &core("values")[2 * place..])));
        let groups = self.data.storage.groups.iter().flat_map(|(letter, &size)| (1..=size).map(|i| letter.indexed(i)));
        let groups =
            groups.filter(|name| !self.data.fixed.contains(&name.letter) || register(&entered(name.letter)) != 0);
        let groups = groups.filter_map(|name| Some((name, &drum[usize::from(self.data.drum_address(name)?)..])));
        let values = cells.chain(table).chain(groups).filter(|(_, words)| words[1] != Word::PLUS_ZERO);
        let values = values.map(|(name, words)| (name, Number::from_words([words[0], words[1]]))).collect();
        Finish { ending, statement, values }
    }
}
