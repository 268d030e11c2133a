//! The 704's Intercom on the 704: a simulator, which is the BC NELIAC program in `runtime/`, and a compiler.
//!
//! Compiled code is added to the simulator, which reads and lists the cards, and obeys any command that the compiled
//! code hands to it. Imports the other compilers, and all of `spec` but its semantics.

mod native;

use crate::compile::share::HEADING;
use crate::compile::{abc, neliac};
use crate::machine::ibm704::Pause;
use crate::spec::fault::Fault;
use crate::spec::ibm704::in_out::Stop;
use crate::spec::ibm704::word::{CORES, State, Word};
use crate::spec::intercom::alarm::{ENDS, Stopped};
use crate::spec::intercom::cards::Card;
use crate::spec::intercom::command::MEMORY;
use crate::spec::neliac::layout::{Layout, Use};
use crate::spec::neliac::syntax::Program;
use crate::spec::sap::assemble::{Assembly, Tables, assemble};
use crate::spec::sap::card::{self, line};
use crate::spec::sap::parse;
use crate::spec::sap::syntax::Statement;
use std::ops::Range;
use std::sync::LazyLock;

pub const SOURCE: &str = include_str!("runtime/simulator.nel");

/// The simulator's name for each of ABC's functions that it calls, and ABC's own.
#[rustfmt::skip]
const FUNCTIONS: [(&str, &str); 12] = [
    ("SQRT", "SQRT"), ("LOG", "LOG"), ("EXPF", "EXP"), ("SIN", "SIN"), ("COS", "COS"), ("ATAN", "ATAN"), ("SINH", "SINH"),
    ("COSH", "COSH"), ("TANH", "TANH"), ("POWER", "POWER"), ("PWR", "PWR"), ("INTEGP", "INTEGP"),
];

struct Simulator {
    program: Program,
    layout: Layout,
    /// With the functions. The last is END.
    cards: Vec<Statement>,
}

static SIMULATOR: LazyLock<Result<Simulator, Fault>> = LazyLock::new(Simulator::new);

fn made(text: &str) -> Statement {
    parse::statement(card::Card::made(text, 0..0))
}

impl Simulator {
    fn new() -> Result<Simulator, Fault> {
        let (program, _) = crate::spec::neliac::read(SOURCE).map_err(|mut faults| faults.remove(0))?;
        let (cards, layout) = neliac::cards(&program, SOURCE, true, CORES[2])?;
        let mut simulator = Simulator { program, layout, cards };

        // ABC's routines have a heading of their own, since some of their symbols are those of IOH's.
        let mut cards = vec![made(&line("", "ORG", &simulator.address(FUNCTIONS[0].0).to_string(), "THE FUNCTIONS"))];
        cards.extend(FUNCTIONS.map(|(_, name)| made(&line("", "TRA", &format!("(${name}"), ""))));
        let (routines, _) = abc::LIBRARY.link(FUNCTIONS.map(|(_, name)| name), &(0..0));
        let reheaded =
            |card: Statement| if card.card.text.starts_with(HEADING) { made(&line("(", "HED", "", "")) } else { card };
        cards.extend(routines.into_iter().map(reheaded));
        let end = simulator.cards.len() - 1;
        simulator.cards.splice(end..end, cards);
        Ok(simulator)
    }

    fn with(&self, more: impl IntoIterator<Item = Statement>) -> Vec<Statement> {
        let (body, end) = self.cards.split_at(self.cards.len() - 1);
        body.iter().cloned().chain(more).chain(end.iter().cloned()).collect()
    }

    /// Of one of its names.
    fn address(&self, name: &str) -> u64 {
        self.layout.address(&self.program, self.program.names[name].owner, 0)
    }

    /// The words between its own and Intercom's memory.
    fn room(&self) -> Range<u64> {
        let used = self.layout.uses.iter().rposition(|&it| it == Use::WorkingSpace).unwrap_or(0);
        used as u64 + 1..self.address("ACC")
    }
}

pub struct Object {
    simulator: &'static Simulator,
    pub assembly: Assembly,
    /// Of compiled code. The simulator alone has none.
    pub code_words: usize,
}

pub fn simulator() -> Result<Object, Fault> {
    compile(&[], true)
}

pub fn compile(deck: &[Card], optimise: bool) -> Result<Object, Fault> {
    let simulator = SIMULATOR.as_ref().map_err(Clone::clone)?;
    let (cards, code_words) = native::cards(simulator, deck, optimise);
    let assembly = assemble(simulator.with(cards.iter().map(|card| made(card))), &mut Tables::new())?;
    Ok(Object { simulator, assembly, code_words })
}

impl Object {
    /// The instructions of each compiled command, with its location. A remark that starts with that stands before them.
    pub fn commands(&self) -> impl Iterator<Item = (Range<u64>, u64)> {
        let own = self.assembly.lines.iter().filter(|line| line.statement >= self.simulator.cards.len() - 1);
        let in_hand = own.scan(None, |location, line| {
            let card = &self.assembly.statements[line.statement];
            if card.operation == "REM" {
                *location = card.card.text[11..].split(' ').next().and_then(|first| first.parse().ok());
            }
            Some(location.filter(|_| line.has_word()).map(|location| (line.location..line.location + 1, location)))
        });
        in_hand.flatten()
    }

    /// The 704's address for a word of Intercom's memory.
    pub fn address(&self, location: u64) -> u64 {
        self.simulator.address("MEMORY") - location
    }

    pub fn stopped(&self, state: &State, pause: Pause) -> Stopped {
        let word = |name| state.memory[self.simulator.address(name) as usize];
        let first = self.simulator.address("MEMORY") as usize;
        Stopped {
            end: if pause.stop == Some(Stop::Halt) {
                Ok(ENDS[word("FAULT").0 as usize % ENDS.len()])
            } else {
                Err(pause.ending())
            },
            location: (word("MODE") == Word(1)).then(|| word("LOCATION").0),
            cards_read: word("CARDSREAD").0 as usize,
            memory: (0..MEMORY as usize).map(|address| state.memory[first - address]).collect(),
            accumulator: word("ACC"),
            mq: word("MQ"),
            index_accumulator: word("IRA").0,
        }
    }
}
