//! The fast emulator's transfers.

use crate::spec::g15::word::{AR, ID, MQ, PN, State, length};

pub const ONES: u32 = (1 << 29) - 1;

/// For each line, what a word time is masked with to give a word's place.
static MASKS: [u8; 32] = {
    let (mut masks, mut line) = ([127; 32], 20);
    while line <= AR {
        masks[line] = length(line).saturating_sub(1) as u8;
        line += 1;
    }
    masks
};

/// Where a line's word is, at a word time below 108.
#[inline(always)]
pub fn place(line: usize, now: usize) -> usize {
    now & usize::from(MASKS[line])
}

/// What a command does in one word time. It is given the source, the destination and that time.
pub type Routine = fn(&mut State, u8, u8, u8);

/// Each is [`transfer`] compiled for one characteristic, source and destination. The lines below MQ act alike, so
/// they share the routines of the last of them.
static ROUTINES: [[[Routine; 8]; 9]; 4] = {
    const fn from<const C: usize, const S: usize>() -> [Routine; 8] {
        [
            one::<C, S, 23>,
            one::<C, S, 24>,
            one::<C, S, 25>,
            one::<C, S, 26>,
            one::<C, S, 27>,
            one::<C, S, 28>,
            one::<C, S, 29>,
            one::<C, S, 30>,
        ]
    }
    const fn with<const C: usize>() -> [[Routine; 8]; 9] {
        [
            from::<C, 23>(),
            from::<C, 24>(),
            from::<C, 25>(),
            from::<C, 26>(),
            from::<C, 27>(),
            from::<C, 28>(),
            from::<C, 29>(),
            from::<C, 30>(),
            from::<C, 31>(),
        ]
    }
    [with::<0>(), with::<1>(), with::<2>(), with::<3>()]
};

pub fn routine(c: usize, source: usize, destination: usize) -> Routine {
    ROUTINES[c][source.saturating_sub(23)][destination.saturating_sub(23)]
}

fn one<const C: usize, const S: usize, const D: usize>(state: &mut State, source: u8, destination: u8, at: u8) {
    let [source, destination, at] = [source, destination, at].map(usize::from);
    // This tells the compiler which cases it can leave out.
    assert!((S > 23 || source < MQ) && (D > 23 || destination < MQ));
    transfer(state, (C, if S > 23 { S } else { source }, if D > 23 { D } else { destination }, false), [at]);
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
pub fn transfer(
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
