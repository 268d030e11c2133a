//! The fast emulator. What a command does, and when, depends only on its word and its word time, so that is worked out
//! once and kept under both. A program that changes itself then needs no special care.

use super::counted::counted;
use super::transfer::{Routine, place, routine, transfer};
use crate::machine::rarely;
use crate::spec::g15::in_out::{InOut, Stop};
use crate::spec::g15::word::{AR, COMMAND_LINES, Command, ID, MQ, NUMBER_TRACK, PN, State, Word};

/// There is room for 2 to this power of decoded commands.
const SLOT_BITS: u32 = 11;

#[derive(Clone, Copy, Default)]
struct Decoded {
    /// The word and its word time. It is never 0.
    key: u64,
    /// It is called for `calls` word times from `first` on. A command without one is left to [`other`].
    routine: Option<Routine>,
    source: u8,
    destination: u8,
    first: u8,
    calls: u8,
    /// The word times from its own to its end, but for those that a counted command counts.
    duration: u8,
    /// N, and how long after its end that comes.
    next: u8,
    wait: u8,
}

/// Runs until the computer stops, or `state.commands` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Option<Stop> {
    let (mut at, mut time, mut left) = (state.next as usize, state.time, limit.saturating_sub(state.commands));
    let (mut wait, allowed, mut stop) = (until(at, time), left, None);
    // A short run has no use for many slots.
    let mask = (left.min(1 << SLOT_BITS) as usize).next_power_of_two() - 1;
    let known = &mut vec![Decoded::default(); mask + 1][..=mask];
    while left > 0 {
        time += wait;
        if state.test {
            (time, state.test, at) = (time + 1, false, wrap(at + 1));
        }
        if state.due.is_some_and(|due| due <= time) {
            rarely();
            state.time = time;
            stop = attend(state, devices).err();
            if stop.is_some() {
                break;
            }
        }
        let word = if state.from_ar {
            state.from_ar = false;
            state.lines[AR][0]
        } else {
            state.lines[state.command_line][place(state.command_line, at)]
        };
        let key = u64::from(word.0) << 8 | (at as u64 + 1);
        let it = &mut known[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize & mask];
        if it.key != key {
            *it = Decoded { key, ..decode(Command::of(word), at) };
        }

        (time, left) = (time + u64::from(it.duration), left - 1);
        if let Some(routine) = it.routine {
            routine(state, it.source, it.destination, it.first);
            if it.calls > 1 {
                repeat(routine, state, it);
            }
            (at, wait) = (it.next.into(), it.wait.into());
        } else {
            (state.time, state.next) = (time, it.next.into());
            stop = other(state, devices, word, at, it).err();
            (at, time) = (state.next as usize, state.time);
            wait = until(at, time);
            if stop.is_some() {
                break;
            }
        }
    }
    (state.next, state.time, state.commands) = (at as u64, time, state.commands + (allowed - left));
    stop
}

#[inline(never)]
fn attend(state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    while state.due.is_some_and(|due| due <= state.time) {
        devices.act(state)?;
    }
    Ok(())
}

#[inline(never)]
fn repeat(routine: Routine, state: &mut State, it: &Decoded) {
    (1..it.calls).for_each(|n| routine(state, it.source, it.destination, wrap(usize::from(it.first + n)) as u8));
}

#[inline(always)]
fn wrap(word_time: usize) -> usize {
    if word_time >= 108 { word_time - 108 } else { word_time }
}

#[inline(always)]
fn until(word_time: usize, time: u64) -> u64 {
    wrap(word_time + 108 - (time % 108) as usize) as u64
}

/// What T or N means in a command that is read at this word time.
fn word_time(field: u64, at: usize) -> usize {
    wrap(field as usize + if at == 107 { 88 } else { 0 })
}

#[cold]
#[inline(never)]
fn decode(command: Command, at: usize) -> Decoded {
    let Command { deferred, characteristic: c, source, destination, double, .. } = command;
    let (t, next, soonest) = (word_time(command.t, at), word_time(command.n, at), wrap(at + 1 + usize::from(deferred)));
    let (start, count) = match () {
        _ if command.is_counted() => (soonest, 0),
        _ if (source, destination) == (21, 31) => (soonest, 1),
        _ if deferred => (t, 1 + usize::from(double && t & 1 == 0)),
        _ => (soonest, wrap(t + 107 - soonest) + 1),
    };
    let (routine, calls): (Option<Routine>, _) = match (destination, source, c) {
        (..31, ..) if double => (None, count),
        // Of the words that are copied to AR, only the last counts.
        (AR, ..MQ, 0) => (Some(routine(0, source, AR)), 1),
        (..31, ..) => (Some(routine(c as usize, source, destination)), count),
        (_, 22, _) => (Some(|state, _, _, _| state.test = state.lines[AR][0].0 & 1 == 1), 1),
        (_, 23, 0) => (Some(clear), count.min(2)),
        (_, 23, 3) => (Some(extract), count),
        (_, 28, 0) => (Some(|state, _, _, _| state.test = state.due.is_none()), 1),
        (_, 28, 3) => (Some(|state, _, _, _| state.test = true), 1),
        (_, 19 | 23 | 28, _) => (Some(|_, _, _, _| {}), 1),
        (_, 29, _) => (Some(|state, _, _, _| (state.test, state.overflow) = (state.overflow, false)), 1),
        (_, 31, 0) => (Some(|state, _, _, _| state.from_ar = true), 1),
        (_, 31, 1) => (
            Some(|state, _, _, at| state.lines[18][usize::from(at)].0 |= state.lines[NUMBER_TRACK][usize::from(at)].0),
            count,
        ),
        _ => (None, count),
    };
    let duration = 1 + usize::from(deferred) + wrap(start + 108 - soonest) + count;
    let (first, wait) = (wrap(start + count - calls), wrap(next + 108 - wrap(start + count)));
    let [source, destination, first, calls, duration, next, wait] =
        [source, destination, first, calls, duration, next, wait].map(|it| it as u8);
    Decoded { key: 0, routine, source, destination, first, calls, duration, next, wait }
}

fn clear(state: &mut State, _: u8, _: u8, at: u8) {
    state.ip = false;
    (MQ..=PN).for_each(|line| state.lines[line][usize::from(at & 1)] = Word(0));
}

fn extract(state: &mut State, _: u8, _: u8, at: u8) {
    let (lines, at) = (&mut *state.lines, usize::from(at));
    lines[ID][at & 1].0 = lines[PN][at & 1].0 & lines[2][at].0;
    lines[PN][at & 1].0 ^= lines[ID][at & 1].0;
}

/// A transfer of pairs, or a command that can stop, use a device, or change the time or the next command.
#[inline(never)]
fn other(state: &mut State, devices: &mut dyn InOut, word: Word, at: usize, it: &Decoded) -> Result<(), Stop> {
    let Command { deferred, t, characteristic, source, destination, double, .. } = Command::of(word);
    let (c, start, count) = (characteristic as usize, usize::from(it.first), usize::from(it.calls));
    match source {
        _ if destination < 31 => pairs(state, (c, source, destination), (start..start + count).map(wrap)),
        0 | 6..=10 | 12 | 15 | 17 => {
            // A device sees the time at which the command starts to act.
            state.time -= count as u64;
            devices.command(state, source);
            state.time += count as u64;
        }
        16 => return Err(Stop::Halt),
        20 | 21 => {
            state.command_line = COMMAND_LINES[4 * usize::from(double) + c];
            let t = word_time(t, at);
            let distance = |to: u64| wrap(to as usize + 108 - t - usize::from(deferred));
            if source == 21 {
                state.mark = if deferred { t } else { start } as u64;
            } else if distance(state.next) > distance(state.mark) {
                state.next = state.mark;
            }
        }
        24..=27 => state.time += counted(state, source, c == 0, start & 1 == 1, t as usize) as u64,
        _ => return Err(Stop::NotModelled(source)),
    }
    Ok(())
}

#[inline(never)]
fn pairs(state: &mut State, (c, source, destination): (usize, usize, usize), word_times: impl Iterator<Item = usize>) {
    transfer(state, (c, source, destination, true), word_times);
}
