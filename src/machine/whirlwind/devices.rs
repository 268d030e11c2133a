//! WW-5.1 to WW-5.6: the readers, the Flexowriter, the punch and the drum.

use crate::media::whirlwind::Image;
use crate::spec::run::Page;
use crate::spec::whirlwind::flexowriter::{Case, Code};
use crate::spec::whirlwind::in_out::{InOut, Stop};
use crate::spec::whirlwind::word::{Address, DRUM_WORDS, Word};

// WW-6.2, in tenths of a microsecond.
const MILLISECOND: u64 = 10_000;
const CHARACTER_TIME: u64 = 125 * MILLISECOND;
const CARRIAGE_TIME: u64 = 500 * MILLISECOND;
const PHOTOELECTRIC_TIME: u64 = 5 * MILLISECOND;
const DRUM_WAIT: u64 = 8 * MILLISECOND;
const DRUM_WORD_TIME: u64 = 80;

const GROUP: usize = 2048;

#[derive(Clone, Copy)]
enum Selected {
    Nothing,
    Zeros,
    Reader { unit: usize, row_time: u64 },
    Printer,
    Punch,
    Scope,
    Drum { recording: bool, runs_on: bool },
}

#[derive(Default)]
struct Reader {
    tape: Vec<Code>,
    position: usize,
}

pub struct Devices<'a, 'p> {
    page: &'a mut Page<'p>,
    case: Case,
    readers: [Reader; 2],
    selected: Selected,
    drum_address: usize,
    pub drum: Vec<Word>,
    pub punched: Vec<Code>,
    /// Time spent waiting for devices, in tenths of a microsecond.
    pub waited: u64,
}

impl<'a, 'p> Devices<'a, 'p> {
    /// `tapes` go into readers A and B.
    pub fn new(page: &'a mut Page<'p>, image: &Image, tapes: [Vec<Code>; 2]) -> Self {
        let mut drum = vec![Word::PLUS_ZERO; DRUM_WORDS];
        for (&address, &word) in &image.drum {
            drum[usize::from(address)] = word;
        }
        Devices {
            page,
            case: Case::Lower,
            readers: tapes.map(|tape| Reader { tape, position: 0 }),
            selected: Selected::Nothing,
            drum_address: 0,
            drum,
            punched: Vec::new(),
            waited: 0,
        }
    }

    /// The word under the heads. The drum then moves on to the next.
    fn drum_word(&mut self, runs_on: bool) -> Result<&mut Word, Stop> {
        let here = self.drum_address;
        self.drum_address = if runs_on { here + 1 } else { here / GROUP * GROUP + (here + 1) % GROUP };
        self.waited += DRUM_WORD_TIME;
        self.drum.get_mut(here).ok_or(Stop::NoSuchTransfer)
    }
}

impl InOut for Devices<'_, '_> {
    fn select(&mut self, device: Address, ac: Word) -> Result<(), Stop> {
        let number = device.index();
        self.selected = match number {
            0o17 | 0o300..=0o337 => Selected::Zeros,
            0o100..=0o177 | 0o224 | 0o225 | 0o234 => Selected::Printer,
            0o200 => Selected::Reader { unit: 0, row_time: CHARACTER_TIME },
            0o204..=0o207 => Selected::Punch,
            0o210 | 0o211 | 0o1000 | 0o1001 | 0o1004 | 0o1005 => {
                if number >= 0o1004 {
                    self.readers[number % 2].position = 0;
                }
                Selected::Reader { unit: number % 2, row_time: PHOTOELECTRIC_TIME }
            }
            0o600..=0o677 => Selected::Scope,
            0o700..=0o707 | 0o1700..=0o1707 => {
                let group = if number & 2 != 0 { usize::from(ac.0) / GROUP % 16 } else { self.drum_address / GROUP };
                let word = if number & 1 != 0 { ac.address().index() } else { self.drum_address % GROUP };
                self.drum_address = group * GROUP + word;
                self.waited += DRUM_WAIT;
                Selected::Drum { recording: number & 4 != 0, runs_on: number & 0o1000 != 0 }
            }
            _ => return Err(Stop::NoSuchDevice(device)),
        };
        Ok(())
    }

    fn read(&mut self) -> Result<Word, Stop> {
        match self.selected {
            Selected::Zeros => Ok(Word::PLUS_ZERO),
            Selected::Reader { unit, row_time } => {
                let reader = &mut self.readers[unit];
                let code = reader.tape.get(reader.position).ok_or(Stop::NoTape)?;
                reader.position += 1;
                self.waited += row_time;
                Ok(Word(code.get()))
            }
            Selected::Drum { recording: false, runs_on } => self.drum_word(runs_on).copied(),
            _ => Err(Stop::NoSuchTransfer),
        }
    }

    fn record(&mut self, word: Word) -> Result<(), Stop> {
        let code = Code::wrapping(word.0 >> 10);
        match self.selected {
            Selected::Printer => {
                let typed = code.typed(&mut self.case);
                self.waited += if matches!(typed, Some('\n' | '\t')) { CARRIAGE_TIME } else { CHARACTER_TIME };
                if let Some(character) = typed {
                    self.page.print(character.encode_utf8(&mut [0; 4]))?;
                }
            }
            Selected::Punch => {
                self.waited += CHARACTER_TIME;
                self.punched.push(code);
            }
            Selected::Scope => {}
            Selected::Drum { recording: true, runs_on } => *self.drum_word(runs_on)? = word,
            _ => return Err(Stop::NoSuchTransfer),
        }
        Ok(())
    }
}
