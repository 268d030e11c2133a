//! G15-6.2 to G15-6.4: the typewriter, the reader and the punch.

use crate::spec::g15::frames::Frame;
use crate::spec::g15::in_out::{InOut, Stop};
use crate::spec::g15::word::{AR, State, WORD, Word};
use crate::spec::run::Page;
use std::collections::VecDeque;

// G15-6.4, in word times.
const READ_TIME: u64 = 15;
const TYPE_TIME: u64 = 432;
const PUNCH_TIME: u64 = 216;
const PUNCH_START: u64 = 324;
const KEY_TIME: u64 = 600;
const KEY_START: u64 = 30 * 108;

// The special commands, by their sources.
const TYPE_AR: usize = 8;
const PUNCH: usize = 10;
const TYPE_IN: usize = 12;
pub const READ: usize = 15;

/// A roll of 1,000 feet, ten times over.
const BLANK_TAPE: usize = 1_200_000;

pub struct Devices<'a, 'p> {
    pub page: &'a mut Page<'p>,
    tape: Vec<Frame>,
    position: usize,
    /// A stop among them is the key `s`.
    pub keys: VecDeque<Frame>,
    pub punched: Vec<Frame>,
    pub bells: u64,
    /// The end of the page.
    pub last_typed: String,
    /// The operation that is going on, if the computer is not ready.
    operation: usize,
    /// The stops that the tape has still to be wound back past.
    backward: u32,
    minus: bool,
    /// What is left of it, once it has been copied.
    format: Option<[Word; 4]>,
    /// Zeros are leading ones.
    suppresses: bool,
}

/// Moves words up by some bits, and gives those that come out.
fn shift(words: &mut [Word], places: u32, entering: u32) -> u32 {
    words.iter_mut().fold(entering, |entering, word| {
        let moved = u64::from(word.0) << places | u64::from(entering);
        word.0 = (moved % u64::from(WORD)) as u32;
        (moved / u64::from(WORD)) as u32
    })
}

fn move_up(state: &mut State, entering: [Word; 4]) {
    state.lines[19].rotate_right(4);
    state.lines[19][..4].copy_from_slice(&entering);
}

fn first_four(state: &State, line: usize) -> [Word; 4] {
    std::array::from_fn(|word| state.lines[line][word])
}

impl<'a, 'p> Devices<'a, 'p> {
    pub fn new(page: &'a mut Page<'p>) -> Self {
        let (tape, position, keys, punched, bells, last_typed, operation, backward, minus, format, suppresses) =
            Default::default();
        Devices {
            page,
            tape,
            position,
            keys,
            punched,
            bells,
            last_typed,
            operation,
            backward,
            minus,
            format,
            suppresses,
        }
    }

    pub fn mount(&mut self, tape: Vec<Frame>) {
        (self.tape, self.position) = (tape, 0);
    }

    /// Lets an operation of tape or typing run to its end, while the computer stands still.
    pub fn finish(&mut self, state: &mut State) -> Result<(), Stop> {
        // A format with no end would go on for ever.
        for _ in 0..BLANK_TAPE {
            let Some(due) = state.due.filter(|_| self.operation != TYPE_IN) else { break };
            state.time = state.time.max(due);
            self.act(state)?;
        }
        Ok(())
    }

    fn ready(&mut self, state: &mut State) {
        (state.due, self.minus) = (None, false);
    }

    fn take(&mut self, state: &mut State, frame: Frame) {
        match frame {
            Frame::Digit(digit) => _ = shift(&mut state.lines[23][..4], 4, digit),
            Frame::Wait => _ = shift(&mut state.lines[23][..4], 4, 0),
            Frame::Minus => self.minus = true,
            Frame::Tab | Frame::Return => {
                _ = shift(&mut state.lines[23][..4], 1, std::mem::take(&mut self.minus).into())
            }
            Frame::Stop if self.operation == TYPE_IN => {}
            Frame::Reload | Frame::Stop => move_up(state, first_four(state, 23)),
            Frame::Space | Frame::Period => {}
        }
        if frame == Frame::Stop {
            self.ready(state);
        }
    }

    fn give(&mut self, state: &mut State) -> Result<(), Stop> {
        let (line, length, formats) = if self.operation == TYPE_AR { (AR, 1, 3) } else { (19, 108, 2) };
        let code = shift(self.format.get_or_insert(first_four(state, formats)), 3, 0);
        let data = &mut state.lines[line][..length];
        let frame = match code {
            0 => Frame::Digit(shift(data, 4, 0)),
            1 if line == AR || data.iter().all(|&word| word == Word(0)) => Frame::Stop,
            1 | 5 => Frame::Reload,
            3 => Frame::Period,
            4 if data[length - 1].is_negative() => Frame::Minus,
            4 => Frame::Space,
            _ => {
                shift(data, if code == 7 { 4 } else { 1 }, 0);
                if code == 2 {
                    Frame::Return
                } else if code == 6 {
                    Frame::Tab
                } else {
                    Frame::Wait
                }
            }
        };
        let typed = match frame {
            Frame::Digit(0) if self.suppresses => Some(' '),
            Frame::Return => Some('\n'),
            Frame::Tab => Some('\t'),
            Frame::Stop | Frame::Reload | Frame::Wait => None,
            _ => Some(frame.character()),
        };
        match frame {
            Frame::Digit(1..) | Frame::Period => self.suppresses = false,
            Frame::Return | Frame::Tab => self.suppresses = true,
            Frame::Reload => (self.format, self.suppresses) = (Some(first_four(state, formats)), true),
            Frame::Stop => self.ready(state),
            _ => {}
        }
        match (self.operation, typed) {
            (PUNCH, _) if self.punched.len() == BLANK_TAPE => return Err(Stop::NoTape),
            (PUNCH, _) => self.punched.push(frame),
            (_, Some(typed)) => {
                self.last_typed = format!("{}{typed}", &self.last_typed[self.last_typed.len().saturating_sub(15)..]);
                self.page.print(typed.encode_utf8(&mut [0; 4])).map_err(|_| Stop::PageClosed)?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl InOut for Devices<'_, '_> {
    fn command(&mut self, state: &mut State, source: usize) {
        match (source, state.due) {
            (17, _) => self.bells += 1,
            (0, due) => {
                if due.is_some() && self.operation == TYPE_AR {
                    move_up(state, Default::default());
                }
                self.ready(state);
            }
            (_, Some(_)) if source != self.operation => {}
            (_, Some(_)) => (self.format, self.suppresses) = (None, true),
            (_, None) => {
                (self.operation, self.backward) =
                    if source < TYPE_AR { (READ, 8 - source as u32) } else { (source, 0) };
                (self.format, self.suppresses) = (None, true);
                let start = [(READ, READ_TIME), (TYPE_IN, KEY_START), (PUNCH, PUNCH_START)]
                    .into_iter()
                    .find(|it| it.0 == self.operation);
                state.due = Some(state.time + start.map_or(TYPE_TIME, |it| it.1));
            }
        }
    }

    fn act(&mut self, state: &mut State) -> Result<(), Stop> {
        let time = match self.operation {
            READ if self.backward > 0 => {
                let passed = self.position.checked_sub(1).map(|position| self.tape[position]);
                self.backward = passed.map_or(0, |frame| self.backward - u32::from(frame == Frame::Stop));
                self.position = self.position.saturating_sub(1);
                READ_TIME
            }
            READ => {
                self.take(state, *self.tape.get(self.position).ok_or(Stop::NoTape)?);
                self.position += 1;
                READ_TIME
            }
            TYPE_IN => {
                let key = self.keys.pop_front().ok_or(Stop::NoKeys)?;
                self.take(state, key);
                KEY_TIME
            }
            operation => {
                self.give(state)?;
                if operation == PUNCH { PUNCH_TIME } else { TYPE_TIME }
            }
        };
        state.due = state.due.map(|due| due + time);
        Ok(())
    }
}
