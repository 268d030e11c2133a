//! The fast emulator. It takes a double register as one number wherever a command has whole pairs of word times.

use crate::spec::g15::in_out::{InOut, Stop};
use crate::spec::g15::word::{AR, COMMAND_LINES, ID, MQ, NUMBER_TRACK, PN, State, Word, length};

const ONES: u32 = (1 << 29) - 1;
const BOTH: u64 = (1 << 58) - 1;

/// For each line, what a word time is masked with to give a word's place.
static MASKS: [u8; 32] = {
    let (mut masks, mut line) = ([127; 32], 20);
    while line <= AR {
        masks[line] = length(line).saturating_sub(1) as u8;
        line += 1;
    }
    masks
};

/// Runs until the computer stops, or `state.commands` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Option<Stop> {
    // `state.time` mod 108, which is kept up without dividing.
    let mut phase = (state.time % 108) as usize;
    while state.commands < limit {
        state.time += (wrap(state.next as usize + 108 - phase) + usize::from(state.test)) as u64;
        (state.next, state.test) = (wrap(state.next as usize + usize::from(state.test)) as u64, false);
        while state.due.is_some_and(|due| due <= state.time) {
            if let Err(stop) = devices.act(state) {
                return Some(stop);
            }
        }
        match command(state, devices) {
            Ok(end) => phase = end,
            Err(stop) => return Some(stop),
        }
    }
    None
}

#[inline(always)]
fn wrap(word_time: usize) -> usize {
    if word_time >= 108 { word_time - 108 } else { word_time }
}

/// Where a line's word is, at a word time below 108.
#[inline(always)]
fn place(line: usize, now: usize) -> usize {
    now & usize::from(MASKS[line])
}

/// Gives the word time at which it has ended.
#[inline(always)]
fn command(state: &mut State, devices: &mut dyn InOut) -> Result<usize, Stop> {
    let (at, line) = (state.next as usize, if state.from_ar { AR } else { state.command_line });
    let bits = state.lines[line][place(line, at)].0 as usize;
    (state.from_ar, state.commands) = (false, state.commands + 1);

    let (c, source, destination, double) = (bits >> 11 & 3, bits >> 6 & 31, bits >> 1 & 31, bits & 1 == 1);
    let (deferred, t, n) = (bits >> 28 & 1, bits >> 21 & 127, bits >> 13 & 127);
    let [t, n] = if at == 107 { [(t + 88) % 108, (n + 88) % 108] } else { [wrap(t), wrap(n)] };
    let mut now = wrap(at + 1 + deferred);
    (state.next, state.time) = (n as u64, state.time + (1 + deferred) as u64);
    if destination == 31 && source & 28 == 24 {
        state.time += counted(state, source, c == 0, now & 1 == 1, bits >> 21 & 127) as u64;
        return Ok((state.time % 108) as usize);
    }
    let count = if destination == 31 && source == 21 {
        1
    } else if deferred == 1 {
        state.time += wrap(t + 108 - now) as u64;
        now = t;
        1 + usize::from(double && t & 1 == 0)
    } else {
        wrap(t + 107 - now) + 1
    };

    let mut result = Ok(wrap(now + count));
    let word_times = (now..now + count).map(wrap);
    match (destination, source, c) {
        // Most commands are for one word, and most of those for AR. Each of these calls is compiled for its own case.
        (AR, ..) if count == 1 && !double => transfer(state, (c, source, AR, false), [now]),
        (29, ..) if count == 1 && !double => transfer(state, (c, source, 29, false), [now]),
        (0..31, ..) if count == 1 && !double => transfer(state, (c, source, destination, false), [now]),
        (0..24, 0..24, 0) => word_times
            .for_each(|at| state.lines[destination][place(destination, at)] = state.lines[source][place(source, at)]),
        (0..31, ..) => transfer(state, (c, source, destination, double), word_times),
        (_, 0 | 6..=10 | 12 | 15 | 17, _) => devices.command(state, source),
        (_, 16, _) => result = Err(Stop::Halt),
        (_, 20 | 21, _) => {
            state.command_line = COMMAND_LINES[4 * usize::from(double) + c];
            let distance = |to: u64| (to as usize + 216 - t - deferred) % 108;
            if source == 21 {
                state.mark = if deferred == 1 { t } else { now } as u64;
            } else if distance(state.next) > distance(state.mark) {
                state.next = state.mark;
            }
        }
        (_, 22, _) => state.test = state.lines[AR][0].0 & 1 == 1,
        (_, 23, 0) => {
            state.ip = false;
            word_times.take(2).for_each(|at| (MQ..=PN).for_each(|line| state.lines[line][at & 1] = Word(0)));
        }
        (_, 23, 3) => word_times.for_each(|at| {
            state.lines[ID][at & 1].0 = state.lines[PN][at & 1].0 & state.lines[2][at].0;
            state.lines[PN][at & 1].0 ^= state.lines[ID][at & 1].0;
        }),
        (_, 19 | 23, _) => {}
        (_, 28, _) => state.test = c == 3 || c == 0 && state.due.is_none(),
        (_, 29, _) => (state.test, state.overflow) = (state.overflow, false),
        (_, 31, 0) => state.from_ar = true,
        (_, 31, 1) => word_times.for_each(|at| state.lines[18][at].0 |= state.lines[NUMBER_TRACK][at].0),
        _ => result = Err(Stop::NotModelled(source)),
    }
    state.time += count as u64;
    result
}

/// For operands of like sign.
fn overflows(negated: bool, carry: u32, sum: u32, addend: u32) -> bool {
    match (negated, carry) {
        (false, _) => carry == 1,
        (true, 1) => sum == 0,
        (true, _) => addend != 0,
    }
}

#[inline(always)]
fn transfer(
    state: &mut State,
    (c, source, destination, double): (usize, usize, usize, bool),
    word_times: impl IntoIterator<Item = usize>,
) {
    let (from_pair, to_pair) = ((MQ..=PN).contains(&source), (MQ..=PN).contains(&destination));
    let (by_ar, pn_to_pn) = (c >= 2 && source < 28 && destination < 28, source == PN && destination == PN && c == 0);
    let action = if by_ar { c - 2 } else { c | usize::from(pn_to_pn) };
    // Of the last word that had a sign: whether it is negated, and whether it was zero. Of the last even word that was added to PN: it, and its carry.
    let (mut negated, mut zero, mut low, mut carry) = (false, false, 0, 0);
    for at in word_times {
        let (lines, odd) = (&mut *state.lines, at & 1);
        let (mask, other, ar) = (|| lines[20][at & 3].0, || lines[21][at & 3].0, lines[AR][0].0);
        let mut word = match source {
            27 => mask() & other() | !mask() & ar,
            29 => 0,
            30 => !mask() & other(),
            31 => mask() & other(),
            _ => lines[source][place(source, at)].0,
        };
        let signed = !double || odd == 0;
        if signed {
            match action {
                0 | 1 if pn_to_pn || action == 0 && from_pair => {
                    word = word & !1 | u32::from(state.ip && (pn_to_pn || destination & 28 != 24))
                }
                0 if to_pair => (state.ip, word) = ((word & 1 == 1) ^ (state.ip && destination != ID), word & !1),
                2 => word &= !1,
                3 => word ^= 1,
                _ => {}
            }
            (negated, zero) = (action & 1 == 1 && word & 1 == 1, word < 2);
        }
        if negated {
            word = ONES & if signed { (word & !1).wrapping_neg() | 1 } else { (!word).wrapping_add(zero.into()) };
        }
        let vanishes = negated && zero && word <= u32::from(signed);
        if by_ar {
            (lines[AR][0].0, word) = (word, if c == 2 && to_pair && odd == 0 { 0 } else { ar });
        }
        match destination {
            27 => state.test |= word != 0,
            28 => lines[AR][0].0 = if vanishes { 0 } else { word },
            29 if vanishes => {}
            29 => {
                let sum = (ar & !1) + (word & !1);
                state.overflow |= (ar ^ word) & 1 == 0 && overflows(negated, sum >> 29, sum & ONES, word & !1);
                lines[AR][0].0 = sum & ONES | (ar ^ word ^ (sum >> 29)) & 1;
            }
            30 if odd == 0 => {
                let sum = lines[PN][0].0 + (word & !1);
                (lines[PN][0].0, low, carry) = (sum & ONES, word, sum >> 29);
            }
            30 => {
                let (even, sum) = (lines[PN][0].0, lines[PN][1].0 + word + if double { carry } else { 0 });
                lines[PN][1].0 = sum & ONES;
                if double {
                    let sign = low & u32::from(!vanishes);
                    state.overflow |= even & 1 == sign
                        && overflows(negated && !vanishes, sum >> 29, sum & ONES | even & !1, word | low & !1);
                    lines[PN][0].0 ^= sign ^ (sum >> 29);
                } else {
                    state.overflow |= sum > ONES;
                }
            }
            _ => {
                lines[destination][place(destination, at)].0 = word;
                match destination {
                    ID if c & 1 == 0 => lines[PN][odd].0 = 0,
                    PN if vanishes && !signed && !by_ar => lines[PN][0].0 &= !1,
                    _ => {}
                }
            }
        }
    }
}

/// Gives the word times that it has taken. Each pass is an even word time and an odd one, or the one of them that is left at either end.
#[inline(never)]
fn counted(state: &mut State, source: usize, tallies: bool, starts_odd: bool, count: usize) -> usize {
    let [mut mq, mut id, mut pn] =
        [MQ, ID, PN].map(|line| u64::from(state.lines[line][1].0) << 29 | u64::from(state.lines[line][0].0));
    let (low, ar) = (u64::from(ONES), &mut state.lines[AR][0].0);
    let (mut done, mut subtracts, mut quotient, mut out) = (0, true, 0, mq >> 28 & 1);
    // The whole passes of a product need none of the masks below.
    while source == 24 && !starts_odd && count - done > 1 {
        id = id >> 1 & !1;
        pn = if mq >> 57 == 1 { ((pn & !1) + id) & BOTH } else { pn };
        (mq, done) = (mq << 1 & BOTH, done + 2);
    }
    while done < count && (source != 27 || mq >> 57 == 0) {
        let (even, odd) = (!starts_odd || done > 0, starts_odd && done == 0 || count - done > 1);
        let halves = if even { low } else { 0 } | if odd { low << 29 } else { 0 };
        let merged = |old: u64, new: u64| new & halves | old & !halves;
        match source {
            24 | 26 => id = merged(id, id >> 1 & !1),
            25 => {
                mq = merged(mq, mq & !2 | quotient << 1);
                let addend =
                    if subtracts { (!id & (BOTH - 1) & halves) + if even { 2 } else { 0 } } else { id & !1 & halves };
                let sum = (pn & !1) + addend;
                if odd {
                    subtracts = (pn ^ u64::from(subtracts) ^ (sum >> 58)) & 1 == 0;
                    (quotient, pn) = (subtracts.into(), (sum << 1) & BOTH | (sum >> 57) & 1);
                } else {
                    pn = merged(pn, sum | pn & 1);
                }
            }
            _ => {}
        }
        if source == 24 && mq >> 57 == 1 {
            pn = merged(pn, (pn & !1) + (id & halves));
        }
        (out, mq) = (mq >> if odd { 57 } else { 28 } & 1, merged(mq, mq << 1));
        done += usize::from(even) + usize::from(odd);
        if source >= 26 && tallies && odd {
            *ar = ((*ar + 2) & ONES) ^ ((*ar + 2) >> 29);
            if source == 26 && *ar == 0 {
                done -= 1;
                break;
            }
        }
    }
    if source == 25 {
        (state.overflow, mq) = (state.overflow || out == 1, mq | 2);
    }
    for (line, both) in [(MQ, mq), (ID, id), (PN, pn)] {
        (state.lines[line][0], state.lines[line][1]) = (Word((both & low) as u32), Word((both >> 29) as u32));
    }
    done
}
