//! What one command does, a word time at a time.

use super::in_out::{InOut, Stop};
use super::word::{AR, COMMAND_LINES, Command, ID, MQ, NUMBER_TRACK, PN, State, TURN, Word};
use super::{counted, transfer};

impl State {
    /// How long it is until this word time, which may be no time at all.
    fn until(&self, word_time: u64) -> u64 {
        (word_time + TURN - self.time % TURN) % TURN
    }
}

/// G15-2.2
pub fn step(state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    state.time += state.until(state.next) + u64::from(std::mem::take(&mut state.test));
    state.next = state.time % TURN;
    // G15-R2
    while state.due.is_some_and(|due| due <= state.time) {
        devices.act(state)?;
    }
    let line = if std::mem::take(&mut state.from_ar) { AR } else { state.command_line };
    let mut command = Command::of(*state.passing(line));
    state.commands += 1;

    // G15-2.3 and G15-R1
    let late = if state.time % TURN == TURN - 1 { TURN - 20 } else { 0 };
    state.next = (command.n + late) % TURN;
    if !command.is_counted() {
        command.t = (command.t + late) % TURN;
    }
    state.time += 1 + u64::from(command.deferred);

    let word_times = match command {
        _ if command.is_counted() => {
            counted::operate(state, command);
            return Ok(());
        }
        Command { source: 21, destination: 31, .. } => 1,
        Command { deferred: true, t, double, .. } => {
            state.time += state.until(t);
            1 + u64::from(double && t % 2 == 0)
        }
        Command { t, .. } => (state.until(t) + TURN - 1) % TURN + 1,
    };
    if command.destination < 31 {
        transfer::transfer(state, command, word_times);
        return Ok(());
    }
    let (result, end) = (special(state, devices, command), state.time + word_times);
    while state.time < end {
        each_word_time(state, command);
        state.time += 1;
    }
    result
}

/// Section 4: what is done once.
fn special(state: &mut State, devices: &mut dyn InOut, command: Command) -> Result<(), Stop> {
    let line = COMMAND_LINES[4 * usize::from(command.double) + command.characteristic as usize];
    match (command.source, command.characteristic) {
        (0 | 6..=10 | 12 | 15 | 17, _) => devices.command(state, command.source),
        // G15-4.1
        (16, _) => return Err(Stop::Halt),
        // G15-4.2
        (20, _) => {
            let distance = |word_time: u64| (word_time + 2 * TURN - command.t - u64::from(command.deferred)) % TURN;
            state.next = if distance(state.next) <= distance(state.mark) { state.next } else { state.mark };
            state.command_line = line;
        }
        (21, _) => {
            (state.command_line, state.mark) = (line, if command.deferred { command.t } else { state.time % TURN })
        }
        // G15-4.3
        (22, _) => state.test = state.lines[AR][0].is_negative(),
        (28, characteristic) => state.test = characteristic == 3 || characteristic == 0 && state.due.is_none(),
        (29, _) => state.test = std::mem::take(&mut state.overflow),
        // G15-4.4 and G15-4.5
        (31, 0) => state.from_ar = true,
        // G15-R3
        (19 | 23, _) | (31, 1) => {}
        (source, _) => return Err(Stop::NotModelled(source)),
    }
    Ok(())
}

fn each_word_time(state: &mut State, command: Command) {
    match (command.source, command.characteristic) {
        // G15-4.4
        (23, 0) => {
            state.ip = false;
            [MQ, ID, PN].into_iter().for_each(|line| *state.passing(line) = Word(0));
        }
        (23, 3) => {
            let (product, mask) = (state.passing(PN).0, state.passing(2).0);
            *state.passing(ID) = Word(product & mask);
            *state.passing(PN) = Word(product & !mask);
        }
        // G15-4.5
        (31, 1) => *state.passing(18) = Word(state.passing(18).0 | state.passing(NUMBER_TRACK).0),
        _ => {}
    }
}
