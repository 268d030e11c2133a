//! Section 5: multiply, divide, shift and normalise. Each word time handles the half of each register that is passing.

use super::word::{AR, Command, ID, MAGNITUDE, MQ, PN, State, WORD, Word};

fn top(word: Word) -> bool {
    word.0 >= MAGNITUDE
}

/// What one word time leaves for the next.
struct Flags {
    /// The bit that has last fallen out of MQ.
    kept: bool,
    carry: bool,
    multiplier: bool,
    quotient: bool,
    subtracts: bool,
}

pub fn operate(state: &mut State, command: Command) {
    let [even, odd] = [0, 1].map(|half| top(state.lines[MQ][half]));
    let mut flags = Flags { kept: even, carry: false, multiplier: odd, quotient: false, subtracts: true };
    if command.source == 27 && odd {
        return;
    }
    for _ in 0..command.t {
        let is_odd = state.time % 2 == 1;
        match command.source {
            24 => multiply(state, &mut flags, is_odd),
            25 => divide(state, &mut flags, is_odd),
            26 => id_right(state, is_odd),
            _ => {}
        }
        mq_left(state, &mut flags);
        // G15-5.4
        if command.source >= 26 && is_odd && command.characteristic == 0 {
            let count = state.lines[AR][0];
            let sum = count.magnitude() + 1;
            state.lines[AR][0] = Word::signed(count.is_negative() != (sum == MAGNITUDE), sum % MAGNITUDE);
            if command.source == 26 && state.lines[AR][0] == Word(0) {
                return;
            }
        }
        state.time += 1;
        if command.source == 27 && is_odd && top(state.lines[MQ][1]) {
            return;
        }
    }
    if command.source == 25 {
        state.overflow |= flags.kept;
        state.lines[MQ][0].0 |= 2;
    }
}

/// G15-5.1
fn id_right(state: &mut State, is_odd: bool) {
    let [even, odd] = [0, 1].map(|half| state.lines[ID][half].0);
    *state.passing(ID) = if is_odd { Word(odd / 2) } else { Word::signed(false, (odd % 2 * WORD + even) / 4) };
}

fn mq_left(state: &mut State, flags: &mut Flags) {
    let (word, is_odd) = (*state.passing(MQ), state.time % 2 == 1);
    *state.passing(MQ) = Word(2 * word.0 % WORD + u32::from(is_odd && flags.kept));
    flags.kept = top(word);
}

/// G15-5.2
fn multiply(state: &mut State, flags: &mut Flags, is_odd: bool) {
    id_right(state, is_odd);
    if !is_odd {
        (flags.multiplier, flags.carry) = (top(state.lines[MQ][1]), false);
    }
    if flags.multiplier {
        let [product, addend] = [PN, ID].map(|line| *state.passing(line));
        let sum = if is_odd {
            product.0 + addend.0 + u32::from(flags.carry)
        } else {
            2 * (product.magnitude() + addend.magnitude())
        };
        (*state.passing(PN), flags.carry) = (Word(sum % WORD), sum >= WORD);
    }
}

/// G15-5.3
fn divide(state: &mut State, flags: &mut Flags, is_odd: bool) {
    let ([even, odd], divisor) = ([0, 1].map(|half| state.lines[PN][half]), *state.passing(ID));
    if !is_odd {
        state.lines[MQ][0] = Word(state.lines[MQ][0].0 & !2 | (2 * u32::from(flags.quotient)));
        let sum =
            even.magnitude() + if flags.subtracts { MAGNITUDE - divisor.magnitude() } else { divisor.magnitude() };
        (state.lines[PN][0], flags.carry) = (Word::signed(even.is_negative(), sum % MAGNITUDE), sum >= MAGNITUDE);
        return;
    }
    let sum = odd.0 + u32::from(flags.carry) + if flags.subtracts { WORD - 1 - divisor.0 } else { divisor.0 };
    flags.quotient = !(even.is_negative() ^ flags.subtracts ^ (sum >= WORD));
    flags.subtracts = flags.quotient;
    state.lines[PN][1] = Word(2 * sum % WORD + u32::from(top(even)));
    state.lines[PN][0] = Word::signed(top(Word(sum % WORD)), 2 * even.magnitude() % MAGNITUDE);
}
