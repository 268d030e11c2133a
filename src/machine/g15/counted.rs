//! The fast emulator's products, quotients and shifts. It takes a double register as one number.

use super::transfer::ONES;
use crate::spec::g15::word::{AR, ID, MQ, PN, State, Word};

const BOTH: u64 = (1 << 58) - 1;

/// Gives the word times that it has taken. Each pass is an even word time and an odd one, or the one of them that is left at either end.
#[inline(never)]
pub fn counted(state: &mut State, source: usize, tallies: bool, starts_odd: bool, count: usize) -> usize {
    let [mut mq, mut id, mut pn] =
        [MQ, ID, PN].map(|line| u64::from(state.lines[line][1].0) << 29 | u64::from(state.lines[line][0].0));
    let (low, ar) = (u64::from(ONES), &mut state.lines[AR][0].0);
    let (mut done, mut subtracts, mut quotient, mut out) = (0, true, 0, mq >> 28 & 1);
    while done < count && (source != 27 || mq >> 57 == 0) {
        // Whole passes need none of the masks below. A shift takes at once all that leave its tally short of a carry.
        let whole = if starts_odd && done == 0 { 0 } else { (count - done) as u32 / 2 };
        let passes = match source {
            24 => whole,
            25 => 0,
            _ => whole.min(if source == 27 { mq.leading_zeros() - 6 } else { whole }).min(if tallies {
                (ONES - *ar) / 2
            } else {
                whole
            }),
        };
        if passes > 0 {
            if source == 24 {
                for _ in 0..passes {
                    id = id >> 1 & !1;
                    pn = if mq >> 57 == 1 { ((pn & !1) + id) & BOTH } else { pn };
                    mq = mq << 1 & BOTH;
                }
            } else {
                (id, mq) = (if source == 26 { id >> passes & !1 } else { id }, mq << passes & BOTH);
                *ar += if tallies { 2 * passes } else { 0 };
            }
            done += 2 * passes as usize;
            continue;
        }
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
