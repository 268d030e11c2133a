//! The 704's dialect, on its three engines.

use crate::api::source::Tapes;
use crate::compile::intercom::{compile, simulator};
use crate::machine::ibm704::devices::Tape;
use crate::media::ibm704::{cards, tapes};
use crate::registry::watch::Statements;
use crate::registry::{Checked, ibm704, sap};
use crate::spec::fault::{self, Fault};
use crate::spec::ibm704::media::Deck as Binary;
use crate::spec::ibm704::word::State;
use crate::spec::intercom::cards::{Card, read};
use crate::spec::intercom::command::MEMORY;
use crate::spec::intercom::loading::Loaded;
use crate::spec::intercom::semantics;
use crate::spec::intercom::symbolic::Assembly;
use crate::spec::neliac::syntax::INPUT_TAPE;
use crate::spec::run::Page;
use crate::spec::sap::punch;
use crate::spec::share::digits::{Mode, exact};
use crate::{Compiled, Engine, Error, Options, Outcome, Source};

pub struct Deck {
    pub deck: Vec<Card>,
    pub assembly: Option<Assembly>,
}

fn text(deck: &[Card]) -> String {
    deck.iter().map(|card| format!("{}\n", card.text.trim_end())).collect()
}

/// INT-R1: cards that follow the program, or else binary cards for the reader.
fn input(source: &Source) -> Result<(Vec<Card>, Binary), Error> {
    let binary = cards::read(&source.extension(), source.bytes(), source.text());
    // A binary card may happen to be all characters, so it is known by its sum.
    let has_sums = |deck: &Binary| deck.iter().flatten().any(|card| punch::is_checked(&card.rows()));
    let is_binary = binary.as_ref().is_ok_and(has_sums)
        || source.text().starts_with("~raw")
        || source.text().contains('\0')
        || ["cbn", "bcd", "bin", "cards"].contains(&&*source.extension());
    if is_binary {
        let deck = binary.map_err(|fault| source.refuse(fault))?;
        let text = cards::write_text(&deck);
        // A binary card with a wrong sum still starts with its count of words.
        let has_count = deck.iter().flatten().next().is_some_and(|card| (1..=22).contains(&(card.rows()[0].0 >> 18)));
        let is_raw = source.text().starts_with("~raw") || text.contains("~raw");
        let is_for_the_reader = is_raw || text.trim().is_empty() || has_count || has_sums(&deck);
        return if is_for_the_reader {
            Ok((Vec::new(), deck))
        } else {
            input(&Source::new(source.name().to_owned() + " as text", text.trim_end_matches("~\n")))
        };
    }
    let mut notes = Vec::new();
    match fault::sorted(read(source.text(), &mut notes), notes) {
        Ok((cards, _)) => Ok((cards, Vec::new())),
        Err(faults) => Err(Tapes::join(vec![source.clone()], &[], "").refuse(faults)),
    }
}

impl Checked for Deck {
    fn variable(&self, text: &str) -> Option<String> {
        let text = text.trim().to_uppercase();
        let address =
            || text.parse().ok().or_else(|| self.assembly.as_ref()?.value(&text)).filter(|&address| address < MEMORY);
        match &*text {
            "ACC" | "MQ" | "IRA" => Some(text),
            _ => address().map(|address| if address == 2101 { "ACC".into() } else { address.to_string() }),
        }
    }

    fn compile(&self, _: &str, options: &Options) -> Result<Compiled, Fault> {
        let object = compile(&self.deck, options.optimise)?;
        let compiled =
            Compiled { code_words: object.code_words, ..sap::compiled(&[object.assembly], &Options::default()) };
        Ok(match &self.assembly {
            Some(assembly) => Compiled {
                asm: text(&self.deck),
                listing: assembly.listing(),
                map: Some(assembly.symbol_table()),
                ..compiled
            },
            None => compiled,
        })
    }

    fn run(&self, tapes: &Tapes, options: &Options, page: &mut Page) -> Result<Outcome, Error> {
        let (mut state, mut devices) = ibm704::prepare(options, &[], page)?;
        if state.memory.len() < MEMORY as usize || !options.tapes.is_empty() {
            return Err(Error::Usage("Intercom's cards need a core of 32k, and use no tapes of yours".into()));
        }
        let (more, binary) = options.input.as_ref().map(input).transpose()?.unwrap_or_default();
        let (deck, refuse) = ([&self.deck[..], &more].concat(), |fault| tapes.refuse([fault]));
        devices.hopper.extend(binary);

        let (stopped, code_words) = if options.engine == Engine::Spec {
            let (stopped, steps) = semantics::ibm704::run(&deck, &mut devices, options.spec_limit());
            state.instructions = steps;
            (stopped, None)
        } else {
            let object =
                if options.engine == Engine::Simulator { simulator() } else { compile(&self.deck, options.optimise) }
                    .map_err(refuse)?;
            let records = cards::read_text(&text(&deck)).and_then(|cards| tapes::of_deck(&cards)).map_err(refuse)?;
            devices.tapes.insert(INPUT_TAPE, Tape::of(records));
            state.load(object.assembly.words.iter().copied(), object.assembly.start);
            let loaded = Loaded::of(&self.deck).commands;
            let cards = object.commands().filter_map(|(words, at)| Some((words, deck[*loaded.get(&at)?].span.clone())));
            let set =
                |name: &str, value: &str| ibm704::assignment(object.address(name.parse().ok()?), value, Mode::Floating);
            // The commands themselves are left out, and so is the accumulator, which compiled code keeps in a register.
            let values = &|state: &State| {
                let words = (0..MEMORY).zip(state.memory[..=object.address(0) as usize].iter().rev().copied());
                words
                    .filter(|(at, word)| word.0 != 0 && !loaded.contains_key(at))
                    .map(|(at, word)| (at.to_string(), exact(word, Mode::Floating)))
                    .collect()
            };
            let known = ibm704::Known { statements: Statements::new(tapes, options, cards, &set), values };
            let pause = ibm704::operate(options, &mut state, &mut devices, known, |_, _| false);
            (object.stopped(&state, pause), Some(object.code_words))
        };
        let shown: Vec<u64> = options.show.iter().filter_map(|name| self.variable(name)?.parse().ok()).collect();
        let outcome =
            ibm704::finished(tapes, stopped.finish(&deck, self.deck.len(), &shown), code_words, &state, devices);
        Ok(Outcome { waits_for: outcome.waits_for.or(Some("more cards".into())), ..outcome })
    }

    fn has_simulator(&self) -> bool {
        true
    }
}
