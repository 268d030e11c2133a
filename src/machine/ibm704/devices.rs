//! IBM-6.1 to IBM-6.7: the card reader, punch, printer, tapes and drums.

use super::printer::Printer;
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::{Operation, Operation::*};
use crate::spec::ibm704::media::{Card, Deck, Record};
use crate::spec::ibm704::word::Word;
use crate::spec::run::Page;
use std::collections::{BTreeMap, VecDeque};

// IBM-7.2, in microseconds.
const READER_TIME: u64 = 400_000;
const PUNCH_TIME: u64 = 600_000;
const PRINTER_TIME: u64 = 400_000;
const SELECT_TIME: u64 = 10_000;
const TAPE_WORD_TIME: u64 = 400;
const DRUM_WORD_TIME: u64 = 100;

const DRUM_WORDS: usize = 2048;
/// IBM-6.5: the words that a reel holds, counting each gap between records as [`GAP`].
const REEL: usize = 960_000;
const GAP: usize = 25;
/// IBM-6.3: the blank cards that the punch is given.
const BLANK_CARDS: usize = 100_000;

pub const READER: u64 = 0o321;
pub const FIRST_TAPE: u64 = 0o221;
pub const FIRST_DRUM: u64 = 0o301;

#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub records: Vec<Record>,
    pub written: bool,
    position: usize,
    /// The length of what lies before `position`, in words.
    wound: usize,
}

impl Tape {
    pub fn of(records: Vec<Record>) -> Tape {
        Tape { records, ..Tape::default() }
    }

    fn length(&self, at: usize) -> usize {
        self.records[at].frames().div_ceil(6) + GAP
    }

    fn pass(&mut self) -> Option<&Record> {
        self.records.get(self.position)?;
        self.wound += self.length(self.position);
        self.position += 1;
        self.records.get(self.position - 1)
    }

    fn write(&mut self, record: Record) {
        self.written = true;
        self.records.truncate(self.position);
        self.records.push(record);
        self.pass();
    }
}

/// The unit that is connected, and its record so far.
enum Selected {
    Nothing,
    /// The words that are left, and what a CPY finds after them.
    Reading(VecDeque<Word>, Copied),
    Tape {
        unit: u64,
        bcd: bool,
        words: Vec<Word>,
    },
    Punch(Vec<Word>),
    /// With the count of CPYs, if it is read with echo checking.
    Printer(Vec<Word>, Option<usize>),
    Drum {
        drum: usize,
        address: usize,
        writing: bool,
    },
    Scope,
}

pub struct Devices<'a, 'p> {
    printer: Printer<'a, 'p>,
    selected: Selected,
    drums: Vec<Word>,
    tape_check: bool,
    end_of_tape: bool,
    /// The empty reader has given its end of file.
    run_out: bool,
    pub hopper: VecDeque<Option<Card>>,
    pub stacker: Deck,
    /// By unit, from 1 to 10.
    pub tapes: BTreeMap<u64, Tape>,
    /// Microseconds spent waiting for devices.
    pub waited: u64,
    /// What the operator would have to supply, after [`Stop::NoRecord`].
    pub wanted: Option<String>,
    /// The tape that was read last, unless a card has been read since; and the cards that have been read.
    last_tape: Option<u64>,
    cards_read: usize,
}

/// The unit of a tape's address, and whether that is its address in BCD mode.
fn tape(address: u64) -> Option<(u64, bool)> {
    matches!(address, 0o201..=0o212 | 0o221..=0o232).then_some((address % 16, address < 0o220))
}

impl<'a, 'p> Devices<'a, 'p> {
    pub fn new(page: &'a mut Page<'p>) -> Self {
        let (hopper, stacker, tapes) = Default::default();
        let (printer, drums) = (Printer::new(page), vec![Word(0); 8 * DRUM_WORDS]);
        Devices {
            printer,
            selected: Selected::Nothing,
            drums,
            tape_check: false,
            end_of_tape: false,
            run_out: false,
            hopper,
            stacker,
            tapes,
            waited: 0,
            wanted: None,
            last_tape: None,
            cards_read: 0,
        }
    }

    /// Ends the record that is being written, and puts out the last line. This must follow every stop.
    pub fn finish(&mut self) -> Result<(), Stop> {
        self.disconnect()?;
        Ok(self.printer.finish()?)
    }

    /// Where the last record came from.
    pub fn last_read(&self) -> String {
        match self.last_tape.and_then(|unit| Some((unit, self.tapes.get(&unit)?))) {
            Some((unit, tape)) => format!("record {} of tape {unit}", tape.position),
            None => format!("card {} in the reader", self.cards_read),
        }
    }

    fn wait_for(&mut self, what: String) -> Stop {
        self.wanted = Some(what);
        Stop::NoRecord
    }

    fn disconnect(&mut self) -> Result<(), Stop> {
        match std::mem::replace(&mut self.selected, Selected::Nothing) {
            Selected::Tape { unit, bcd, words } if !words.is_empty() => self.write(unit, Record::of(&words, bcd))?,
            Selected::Punch(words) => self.stacker.push(Some(Card::of_rows(&words))),
            Selected::Printer(words, _) => {
                self.printer.print(Some(Card::of_rows(&words)).filter(|_| !words.is_empty()).as_ref())?
            }
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, unit: u64, record: Record) -> Result<(), Stop> {
        let tape = self.tapes.entry(unit).or_default();
        tape.write(record);
        self.end_of_tape |= tape.wound > REEL;
        // A little tape is left after the mark, and then it runs off the reel.
        if tape.wound > REEL + REEL / 100 { Err(self.wait_for(format!("a new reel on unit {unit}"))) } else { Ok(()) }
    }

    fn read(&mut self, unit: u64, bcd: bool) -> Result<Selected, Stop> {
        let Some(record) = self.tapes.get_mut(&unit).ok_or(Stop::NotMounted(unit))?.pass() else {
            return Err(self.wait_for(format!("more records on tape {unit}")));
        };
        let (words, good) = record.words(bcd);
        self.last_tape = Some(unit);
        self.tape_check |= !good;
        self.waited += TAPE_WORD_TIME * words.len() as u64;
        Ok(Selected::Reading(
            words.into(),
            if *record == Record::Mark { Copied::EndOfFile } else { Copied::EndOfRecord },
        ))
    }

    fn select(&mut self, writing: bool, address: u64) -> Result<(Selected, u64), Stop> {
        Ok(match (tape(address), address, writing) {
            (Some((unit, bcd)), _, true) => (Selected::Tape { unit, bcd, words: Vec::new() }, SELECT_TIME),
            (Some((unit, bcd)), _, false) => (self.read(unit, bcd)?, SELECT_TIME),
            (_, 0o301..=0o310, _) => {
                (Selected::Drum { drum: (address - FIRST_DRUM) as usize, address: 0, writing }, SELECT_TIME)
            }
            (_, READER, false) => match self.hopper.pop_front() {
                Some(Some(card)) => {
                    (self.last_tape, self.cards_read) = (None, self.cards_read + 1);
                    (Selected::Reading(card.rows().into(), Copied::EndOfRecord), READER_TIME)
                }
                None if std::mem::replace(&mut self.run_out, true) => {
                    return Err(self.wait_for("more cards in the reader".into()));
                }
                _ => (Selected::Reading(VecDeque::new(), Copied::EndOfFile), READER_TIME),
            },
            (_, 0o333, true) => (Selected::Nothing, 0),
            (_, 0o341, true) if self.stacker.len() == BLANK_CARDS => {
                return Err(self.wait_for("more blank cards in the punch".into()));
            }
            (_, 0o341, true) => (Selected::Punch(Vec::new()), PUNCH_TIME),
            (_, 0o361, _) => (Selected::Printer(Vec::new(), (!writing).then_some(0)), PRINTER_TIME),
            (_, 0o30, true) => (Selected::Scope, 0),
            _ => return Err(Stop::NoSuchUnit(address)),
        })
    }
}

/// IBM-6.4: what CPY number `count` reads from the echo of `rows`. `None` if it writes.
fn echo(rows: &[Word], count: usize) -> Option<Copied> {
    let row = |digit: usize| rows.get(2 * (9 - digit) + count % 2).map_or(0, |word| word.0);
    Some(Copied::Read(Word(match count / 2 {
        ..9 | 10 | 12 | 14 => return None,
        9 => row(8) & row(4),
        11 => row(8) & row(3),
        13 => row(9),
        15 => row(8) & !(row(4) | row(3)),
        pair @ (19 | 20) => row(23 - pair) & !row(8),
        pair @ ..23 => row(23 - pair),
        _ => return Some(Copied::EndOfRecord),
    })))
}

impl InOut for Devices<'_, '_> {
    fn control(&mut self, operation: Operation, address: u64) -> Result<(), Stop> {
        if operation == Lda {
            let Selected::Drum { address: place, .. } = &mut self.selected else { return Err(Stop::ReadWriteCheck) };
            *place = address as usize;
            return Ok(());
        }
        self.disconnect()?;
        if let Rds | Wrs = operation {
            let (selected, time) = self.select(operation == Wrs, address)?;
            (self.selected, self.waited) = (selected, self.waited + time);
            return Ok(());
        }
        let (unit, _) = tape(address).ok_or(Stop::NoSuchUnit(address))?;
        self.waited += SELECT_TIME;
        match (operation, self.tapes.get_mut(&unit)) {
            (Wef, _) => self.write(unit, Record::Mark)?,
            (Bst, Some(tape)) if tape.position > 0 => {
                tape.position -= 1;
                tape.wound -= tape.length(tape.position);
            }
            (_, Some(tape)) => (tape.position, tape.wound) = (0, 0),
            (_, None) => {}
        }
        Ok(())
    }

    fn copy(&mut self, word: Word) -> Result<Copied, Stop> {
        match &mut self.selected {
            Selected::Reading(words, end) => return Ok(words.pop_front().map_or(*end, Copied::Read)),
            Selected::Drum { drum, address, writing } => {
                let cell = &mut self.drums[*drum * DRUM_WORDS + *address];
                (*address, self.waited) = ((*address + 1) % DRUM_WORDS, self.waited + DRUM_WORD_TIME);
                if !*writing {
                    return Ok(Copied::Read(*cell));
                }
                *cell = word;
            }
            Selected::Tape { words, .. } if words.len() > REEL => {
                return Err(self.wait_for("a reel that can hold this record".into()));
            }
            Selected::Tape { words, .. } => {
                self.waited += TAPE_WORD_TIME;
                words.push(word);
            }
            Selected::Printer(words, Some(count)) => {
                *count += 1;
                match echo(words, *count - 1) {
                    Some(copied) => return Ok(copied),
                    None => words.push(word),
                }
            }
            Selected::Punch(words) | Selected::Printer(words, None) if words.len() < 24 => words.push(word),
            Selected::Scope => {}
            _ => return Err(Stop::ReadWriteCheck),
        }
        Ok(Copied::Written)
    }

    fn sense(&mut self, operation: Operation, address: u64) -> Result<bool, Stop> {
        match (operation, address) {
            (Mse, 0o11) => return Ok(!std::mem::take(&mut self.end_of_tape)),
            (Mse, 0o12) => return Ok(!std::mem::take(&mut self.tape_check)),
            (Pse, 0o360) => return Ok(std::mem::take(&mut self.printer.entry)),
            (Pse, 0o361..=0o372) => self.printer.pulse(address - 0o360),
            (Pse, 0o30 | 0o341 | 0o342) => {}
            _ => return Err(Stop::NoSuchInstruction),
        }
        Ok(false)
    }
}
