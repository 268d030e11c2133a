//! Reads the ending and the variables out of a machine that has run a compiled program.

use super::Compiled;
use super::data::{entered, name_of, symbol};
use crate::machine::whirlwind::Pause;
use crate::spec::fault::Span;
use crate::spec::laning_zierler::alarm::{Alarm, Finish};
use crate::spec::laning_zierler::syntax::{Name, Program};
use crate::spec::run::Ending;
use crate::spec::whirlwind::in_out::Stop;
use crate::spec::whirlwind::number::Number;
use crate::spec::whirlwind::word::{State, Word};
use std::ops::Range;

impl Compiled {
    /// The orders of each statement, though only the first of the last one's. A program in pages has no fixed places.
    pub fn statements(&self, program: &Program) -> impl Iterator<Item = (Range<u64>, Span)> {
        let start = |at| self.assembly.symbols.get(&format!("s{at}")).map_or(0, |&address| address as u64);
        let (first, count) = (start(0) as i64, program.statements.len());
        let is_paged = self.assembly.words.iter().any(|(place, ..)| place.drum.is_some() && place.address == first);
        let words = move |at: usize| start(at)..if at + 1 < count { start(at + 1) } else { start(at) + 1 };
        (0..count).filter(move |_| !is_paged).map(move |at| (words(at), program.statements[at].span.clone()))
    }

    /// The first of a variable's two words, if they are in core.
    pub fn address(&self, name: Name) -> Option<u64> {
        let in_table = || {
            let place = self.data.table.iter().position(|&it| it == Some(name))?;
            Some(self.assembly.symbols["values"] + 2 * place as i64)
        };
        Some(if self.data.cells.contains(&name) { self.assembly.symbols[&symbol(name)] } else { in_table()? } as u64)
    }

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
