//! Intercom's commands as the 704's instructions.
//!
//! What is compiled is a guess: the commands that the deck will have loaded when its run starts. The code is entered only
//! while memory has just those words. Whatever might change one, or might fail, it leaves to the simulator.

mod commands;
mod indices;

use super::Simulator;
use crate::spec::intercom::cards::Card;
use crate::spec::intercom::command::{Command, MEMORY};
use crate::spec::intercom::loading::Loaded;
use crate::spec::sap::card::line;
use indices::Offset;
use std::collections::{BTreeMap, BTreeSet};

const GLUE: &str = include_str!("../runtime/native.sap");
/// The symbols here for the simulator's names.
#[rustfmt::skip]
const NAMES: [(&str, &str); 8] = [
    ("MEM", "MEMORY"), ("ACC", "ACC"), ("NEXT", "NEXT"), ("PARTS", "PARTS"), ("MARKS", "MARKS"), ("CHANG", "CHANGED"),
    ("INTER", "INTERPRET"), ("ONE", "ONECOMMAND"),
];

type Commands = BTreeMap<u64, Command>;

/// The cards, and the words that they take. If all the commands will not fit, the last are left out.
pub(super) fn cards(simulator: &Simulator, deck: &[Card], optimise: bool) -> (Vec<String>, usize) {
    let loaded = Loaded::of(deck);
    let decoded = loaded.commands.iter().map(|(&address, &card)| (address, Command::of(deck[card].command().word())));
    let mut commands: Commands = decoded.filter(|(address, _)| *address < MEMORY && loaded.start.is_some()).collect();
    // A word that a command plainly stores into is a variable, or is a command that changes.
    let is_plain_store =
        |command: &&Command| matches!(command.code, 49 | 66) && !command.is_indexed() && !command.names_accumulator();
    let changing: BTreeSet<u64> = commands.values().filter(is_plain_store).map(|command| command.address).collect();
    commands.retain(|address, command| {
        !changing.contains(address) && command.word() == deck[loaded.commands[address]].command().word()
    });

    let room = simulator.room();
    while !commands.is_empty() {
        let mut writer = Writer::new(&commands, loaded.start, optimise);
        writer.program(simulator);
        if writer.words as u64 <= room.end - room.start {
            return (writer.cards, writer.words);
        }
        let kept = commands.len() * (room.end - room.start) as usize / writer.words;
        commands = commands.into_iter().take(kept * 19 / 20).collect();
    }
    (Vec::new(), 0)
}

fn is_transfer(command: Command) -> bool {
    matches!(command.code, 20 | 22 | 23 | 26 | 28 | 29 | 76 | 77) && !is_left(command)
}

/// Whether the simulator can obey it and then come straight back.
fn is_called(command: Command) -> bool {
    matches!(command.code, 6 | 8 | 9 | 30..=35 | 37..=39 | 63..=65 | 78 | 79) && command.mnemonic().is_some()
}

/// Whether the compiled code ends at it.
fn is_left(command: Command) -> bool {
    let is_indexed = command.is_indexed() && !command.names_accumulator();
    match command.code {
        _ if command.mnemonic().is_none() => true,
        40..=49 => command.address >= MEMORY,
        20..=29 => is_indexed,
        0 | 16 | 18 | 70..=77 => false,
        _ => !is_called(command),
    }
}

struct Writer<'a> {
    commands: &'a Commands,
    optimise: bool,
    /// The commands at which the code may be entered. There the accumulator is in AC.
    entries: BTreeSet<u64>,
    cards: Vec<String>,
    words: usize,
    /// The location of the next card.
    label: String,
    /// Each way out to the simulator: its routine, and the location.
    exits: BTreeSet<(&'static str, u64)>,
    constants: BTreeSet<u64>,
    in_mq: bool,
    /// AC may have bits in P and Q, which a stored accumulator would have lost.
    may_overflow: bool,
    /// What is in each of index registers 1 and 2.
    offsets: [Option<Offset>; 2],
    /// The address and the register of each command 76 and 77.
    loops: BTreeSet<(u64, u64)>,
    plain: Vec<u64>,
}

impl<'a> Writer<'a> {
    fn new(commands: &'a Commands, start: Option<u64>, optimise: bool) -> Self {
        let targets = commands.values().filter(|&&command| is_transfer(command)).map(|command| command.address);
        let follows_break = |address: &u64| {
            let before = address.checked_sub(1).and_then(|before| commands.get(&before));
            before.is_none_or(|&before| is_left(before) || matches!(before.code, 16 | 18 | 26 | 28 | 29))
        };
        let entries = targets
            .chain(start)
            .chain(commands.keys().copied().filter(follows_break))
            .filter(|it| commands.contains_key(it))
            .collect();
        let (cards, words, label, exits, constants, in_mq, may_overflow, offsets, plain) = Default::default();
        let loops =
            commands.values().filter(|it| matches!(it.code, 76 | 77)).map(|it| (it.address, it.register)).collect();
        Writer {
            commands,
            optimise,
            entries,
            cards,
            words,
            label,
            exits,
            constants,
            in_mq,
            may_overflow,
            offsets,
            loops,
            plain,
        }
    }

    fn card(&mut self, location: &str, operation: &str, field: &str) {
        self.cards.push(line(location, operation, field, ""));
    }

    fn emit(&mut self, operation: &str, field: impl AsRef<str>) {
        let label = std::mem::take(&mut self.label);
        self.card(&label, operation, field.as_ref());
        self.words += 1;
    }

    fn put(&mut self, label: String) {
        let earlier = std::mem::replace(&mut self.label, label);
        if !earlier.is_empty() {
            self.card(&earlier, "BSS", "0");
        }
    }

    fn program(&mut self, simulator: &Simulator) {
        let (low, high) = self.bounds();
        for (name, field) in [("LOW", low), ("HIGH", high)] {
            self.card("", "ORG", &simulator.address(name).to_string());
            self.card("", "DEC", &field.to_string());
        }
        self.card("N", "HED", "");
        NAMES.into_iter().for_each(|(symbol, name)| self.card(symbol, "EQU", &simulator.address(name).to_string()));
        self.card("", "ORG", &simulator.address("NATIVE").to_string());
        self.card("", "TRA", "ENTER");
        self.card("", "ORG", &simulator.room().start.to_string());
        self.cards.extend(GLUE.lines().map(String::from));
        self.words += GLUE.lines().filter(|card| &card[7..10] != "REM").count();

        self.plain = self.plain_registers();
        self.check();
        self.put("FIND".into());
        self.check_channel_bases();
        self.emit("LXA", "NEXT,1");
        self.find(&Vec::from_iter(self.entries.iter().copied()));
        self.patches();
        self.word_bases();
        self.commands.iter().for_each(|(&address, &command)| self.command(address, command));
        self.card("", "REM", "THE WAYS OUT TO THE SIMULATOR, AND THE CONSTANTS");
        for (routine, address) in std::mem::take(&mut self.exits) {
            self.put(exit_label(routine, address));
            self.leave(routine, address);
        }
        for constant in std::mem::take(&mut self.constants) {
            self.put(format!("K{constant}"));
            self.emit("DEC", constant.to_string());
        }
        self.card("0", "HED", "");
    }

    /// The lowest and highest addresses that have been compiled.
    fn bounds(&self) -> (u64, u64) {
        let mut addresses = self.commands.keys().copied();
        let low = addresses.next().unwrap_or(0);
        (low, addresses.next_back().unwrap_or(low))
    }

    /// Compares each run of commands in memory with a copy.
    fn check(&mut self) {
        let addresses = Vec::from_iter(self.commands.keys().copied());
        let runs: Vec<_> = addresses.chunk_by(|a, b| a + 1 == *b).collect();
        self.put("CHECK".into());
        for run in &runs {
            let count = self.constant(run.len() as u64);
            self.emit("LXA", format!("{count},1"));
            self.emit("CLA", format!("MEM+1-{},1", run[0]));
            self.emit("SUB", format!("W{}+1,1", run[0]));
            self.emit("TNZ", "WRONG");
            self.emit("TIX", "*-3,1,1");
        }
        self.emit("STZ", "CHANG");
        self.emit("TRA", "FIND");
        for run in runs {
            for address in run.iter().rev() {
                self.label = if *address == run[0] { format!("W{address}") } else { String::new() };
                self.emit("OCT", self.commands[address].word().to_string());
            }
        }
    }

    /// Searches by halves for the location in register 1.
    fn find(&mut self, entries: &[u64]) {
        let (lower, upper) = entries.split_at(entries.len() / 2);
        if let Some(last) = lower.last() {
            self.emit("TXH", format!("F{},1,{last}", upper[0]));
            self.find(lower);
            self.put(format!("F{}", upper[0]));
            return self.find(upper);
        }
        self.emit("TXH", format!("MISS,1,{}", upper[0]));
        upper[0].checked_sub(1).into_iter().for_each(|below| self.emit("TXL", format!("MISS,1,{below}")));
        self.emit("TSX", "PATCH,4");
        self.emit("CLA", "ACC");
        self.emit("TRA", format!("L{}", upper[0]));
    }

    fn constant(&mut self, value: u64) -> String {
        self.constants.insert(value);
        format!("K{value}")
    }

    fn exit(&mut self, routine: &'static str, address: u64) -> String {
        self.exits.insert((routine, address));
        exit_label(routine, address)
    }

    fn leave(&mut self, routine: &str, address: u64) {
        self.emit("TSX", format!("{routine},4"));
        self.emit("PZE", address.to_string());
    }
}

fn exit_label(routine: &str, address: u64) -> String {
    format!(
        "{}{address}",
        if routine == "BAIL" {
            'X'
        } else if routine == "BAILQ" {
            'Y'
        } else {
            'Z'
        }
    )
}
