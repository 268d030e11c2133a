//! What a deck will have put in memory when it first goes to the automatic mode, as far as that can be told without
//! running it. No meaning rests on this: it serves warnings, the places of alarms, and the compiler's guess.

use super::cards::Card;
use super::command::MEMORY;
use crate::spec::fault::Fault;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Loaded {
    /// The number of the card that each address has had, counted from 0.
    pub commands: BTreeMap<u64, usize>,
    data: Vec<usize>,
    /// The first card that is loaded where the accumulator hides it.
    hidden: Option<usize>,
    /// The cards that undo another's work, or do none.
    idle: Vec<(usize, &'static str)>,
    /// Where the run starts.
    pub start: Option<u64>,
}

impl Loaded {
    pub fn of(deck: &[Card]) -> Loaded {
        let (mut loaded, mut loading, mut cards) = (Loaded::default(), None, deck.iter().enumerate());
        while let Some((number, card)) = cards.next() {
            let command = card.command();
            match (loading.filter(|_| !card.is_marked()), command.code) {
                (Some((code, address)), _) => {
                    loading = Some((code, address + 1));
                    loaded.hidden = loaded.hidden.or((address / 100 == 21 && code == 52).then_some(number));
                    if code == 50 {
                        loaded.commands.insert(address, number);
                    } else {
                        let lost = loaded.commands.remove(&address);
                        loaded.idle.extend(lost.map(|_| (number, "this datum is loaded over a command")));
                        loaded.data.push(number);
                    }
                }
                (_, 50 | 52) => loading = Some((command.code, command.address)),
                (_, 16 | 18 | 20 | 22 | 23 | 26 | 28 | 29) => {
                    loaded.idle.push((number, "a transfer goes nowhere in the manual mode"))
                }
                (_, 67) => loading = None,
                (_, 7) => {
                    _ = cards.find(|(_, card)| {
                        card.command().code == 0 && (card.is_negative() || card.command().address % 100 == 0)
                    })
                }
                (_, 61) => _ = cards.nth(1),
                (_, 68 | 69 | 80) => {
                    return Loaded { start: (command.code == 69).then_some(command.address), ..loaded };
                }
                _ => {}
            }
        }
        loaded
    }

    /// `data` has the numbers of the cards that were written as data, if that is known.
    pub(super) fn warnings(&self, deck: &[Card], data: Option<&BTreeSet<usize>>) -> Vec<Fault> {
        let of_command = |&number: &usize| {
            let command = deck[number].command();
            let (clause, message) = match () {
                _ if data.is_some_and(|data| data.contains(&number)) => {
                    ("INT-4.2", "this datum follows ORG, and so is loaded as a command".into())
                }
                _ if command.mnemonic().is_none() => ("INT-R6", format!("there is no operation {:02}", command.code)),
                _ if matches!(command.code, 7 | 61) => (
                    "INT-3.1.3.1",
                    "this command is for the manual mode, and with no execution mark it is stored".into(),
                ),
                _ if matches!(command.code, 40..=49) && command.address >= MEMORY && command.register == 0 => {
                    ("INT-R6", "this address is outside the memory of 23,500 words".into())
                }
                _ => return self.start.is_none().then_some(number).and_then(|number| unmarked(deck, number)),
            };
            Some((number, clause, message))
        };
        let of_datum = |&number: &usize| {
            let (exponent, digits) = deck[number].datum();
            let zeros = 5 - digits.checked_ilog10().map_or(5, |last| last + 1);
            let size = (exponent as i64 - i64::from(zeros), digits * 10u64.pow(zeros));
            let (clause, message) = match () {
                _ if data.is_some_and(|data| !data.contains(&number)) => {
                    ("INT-4.2", "this command follows LDD with no execution mark, and so is loaded as a datum")
                }
                _ if self.hidden == Some(number) => {
                    ("INT-R2", "this datum is loaded into channel 21, every address of which means the accumulator")
                }
                // The range is from 0.1470 × 10⁻³⁸ to 0.1701 × 10³⁹.
                _ if digits != 0 && !((12, 14_700)..=(89, 17_014)).contains(&size) => {
                    ("INT-R5", "this number is out of the 704's range, and will be read as nonsense")
                }
                _ => return None,
            };
            Some((number, clause, message.into()))
        };
        let found = self.commands.values().filter_map(of_command).chain(self.data.iter().filter_map(of_datum));
        let found = found.chain(self.idle.iter().map(|&(number, message)| (number, "INT-3.1.3.1", message.into())));
        found
            .map(|(number, clause, message)| Fault::new(clause, deck[number].span.clone(), message).into_warning())
            .collect()
    }
}

/// For a 69 that was surely meant to start the program.
fn unmarked(deck: &[Card], number: usize) -> Option<(usize, &'static str, String)> {
    let is_last = deck[number].command().code == 69 && deck[number + 1..].iter().all(|card| card.command().code == 80);
    is_last.then(|| {
        (number, "INT-R6", "this command has no execution mark, so it is stored, and nothing starts the program".into())
    })
}
