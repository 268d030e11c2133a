//! INT-R6: how a run of the 704's dialect ends.

use super::cards::Card;
use super::command::{Command, MEMORY, REGISTERS};
use super::loading::Loaded;
use super::symbolic::NAMES;
use crate::spec::fault::Fault;
use crate::spec::ibm704::word::Word;
use crate::spec::run::{Cause, Ending};
use crate::spec::share::Finish;
use crate::spec::share::digits::{Mode, exact};

/// In the order of the numbers that the simulator gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Job,
    NoCards,
    Code,
    Address,
    Divide,
    Subroutine,
    EndOfFile,
    CheckSum,
}

pub const ENDS: [End; 8] =
    [End::Job, End::NoCards, End::Code, End::Address, End::Divide, End::Subroutine, End::EndOfFile, End::CheckSum];

/// What each engine can tell of the Intercom computer when it has stopped.
pub struct Stopped {
    /// The error is an ending of the 704's own, or the step limit.
    pub end: Result<End, Ending>,
    /// Of the command in hand, in the automatic mode.
    pub location: Option<u64>,
    pub cards_read: usize,
    pub memory: Vec<Word>,
    pub accumulator: Word,
    pub mq: Word,
    pub index_accumulator: u64,
}

impl Stopped {
    /// An alarm's name, its clause, and what has happened.
    fn cause(&self, end: End, deck: &[Card]) -> (&'static str, &'static str, String) {
        let card =
            self.cards_read.checked_sub(1).and_then(|last| deck.get(last)).map(Card::command).unwrap_or_default();
        let stored = self.location.map(|location| self.memory.get(location as usize).copied().map(Command::of));
        // A running program's 50 or 52 obeys a card that has a mark.
        let command = stored.flatten().filter(|it| !matches!(it.code, 50 | 52) || end == End::Address).unwrap_or(card);
        let Command { register, code, address } = command;
        let indexed = if command.is_indexed() { format!(", with index register {register},") } else { String::new() };
        let function = NAMES.iter().find(|(_, entry)| *entry == address && (address % 100 != 0 || address == 100));
        let argument = || exact(self.accumulator, Mode::Floating);
        let outside = "is outside the memory of 23,500 words";
        match end {
            End::Code if register > REGISTERS => ("code", "INT-R6", format!("there is no index register {register}")),
            End::Code => ("code", "INT-R6", format!("there is no operation {code:02}")),
            End::Address => {
                let what = match code {
                    _ if stored == Some(None) => format!("the next command {outside}"),
                    78 | 79 => format!("an index register has the parts 0 to 5, and no part {address}"),
                    _ if stored.is_none() && address < MEMORY && register == 0 => format!("the card's word {outside}"),
                    _ => format!("address {address}{indexed} {outside}"),
                };
                ("address", "INT-R6", what)
            }
            End::Divide => {
                ("divide", "INT-R6", "division by zero, or by a word that is far from a normal number".into())
            }
            End::Subroutine => match function.filter(|_| code == 8 && address >= 100) {
                Some((name, _)) => ("subroutine", "INT-D.2", format!("{name} has no result for {}", argument())),
                None if code == 8 => {
                    let what =
                        format!("address {address}{indexed} is no subroutine that has a result for {}", argument());
                    ("subroutine", "INT-D.2", what)
                }
                None => ("subroutine", "INT-D.1", "this card is no subroutine, and no fraction length up to 8".into()),
            },
            End::EndOfFile => ("end-of-file", "INT-B.1", "the reader has no more binary cards".into()),
            _ => ("check-sum", "INT-B.1", "a binary card has a wrong sum, or an address outside the memory".into()),
        }
    }

    /// Only so many of the deck's cards are the program's own. A word that is +0 has a value only if it is `shown`.
    pub fn finish(self, deck: &[Card], own: usize, shown: &[u64]) -> Finish {
        let loaded = self.location.and_then(|location| Loaded::of(deck).commands.get(&location).copied());
        let place = match (self.location, loaded) {
            (None, _) => format!("on card {}", self.cards_read),
            (Some(location), Some(_)) => format!("at location {location}"),
            (Some(location), None) => format!("at location {location}, where the deck had loaded no command"),
        };
        let ending = match self.end.clone() {
            Err(ending) => ending,
            Ok(End::Job) => Ending::Stop,
            Ok(End::NoCards) => Ending::Waiting,
            Ok(end) => {
                let (name, clause, what) = self.cause(end, deck);
                Ending::Alarm(Cause { name, clause, message: format!("{what}, {place}") })
            }
        };

        let card = deck[..own].get(loaded.unwrap_or(self.cards_read.saturating_sub(1)).min(own.saturating_sub(1)));
        let explanation =
            ending.cause().zip(card).map(|(cause, card)| Fault::new(cause.clause, card.span.clone(), &cause.message));
        let place = loaded.and_then(|card| deck[..own].get(card)).map(|card| card.span.clone());
        let used = (0..MEMORY).filter(|&address| self.memory[address as usize] != Word(0)).chain(shown.iter().copied());
        let words = used.filter_map(|address| Some((address.to_string(), *self.memory.get(address as usize)?)));
        let words = words.chain([("ACC".into(), self.accumulator), ("MQ".into(), self.mq)]);
        let values = words
            .map(|(name, word)| (name, exact(word, Mode::Floating)))
            .chain([("IRA".into(), self.index_accumulator.to_string())]);
        Finish { ending, explanation, place, values: values.collect() }
    }
}
