//! Section 3: a command whose destination is below 31.

use super::word::{AR, Command, ID, MAGNITUDE, MQ, PN, State, WORD, Word};

/// What the even word of a number leaves for its odd word.
#[derive(Clone, Copy, Default)]
struct LowHalf {
    is_complemented: bool,
    /// Before it was complemented.
    was_zero: bool,
    /// As it was added to PN.
    addend: Word,
    carry: bool,
}

pub fn transfer(state: &mut State, command: Command, word_times: u64) {
    let mut low = LowHalf::default();
    for _ in 0..word_times {
        let is_even = state.time.is_multiple_of(2);
        let has_sign = !command.double || is_even;
        let by_ar = command.characteristic >= 2 && command.source < AR && command.destination < AR;
        let word = source(state, command.source);
        let (mut word, action) = signs(state, command, word, command.characteristic - 2 * u32::from(by_ar), has_sign);

        // G15-3.2
        if has_sign {
            word = [word, word, Word::signed(false, word.magnitude()), Word(word.0 ^ 1)][action as usize];
            (low.is_complemented, low.was_zero) = (action % 2 == 1 && word.is_negative(), word.magnitude() == 0);
        }
        word = match (low.is_complemented, has_sign) {
            (false, _) => word,
            (true, true) => Word::signed(true, (MAGNITUDE - word.magnitude()) % MAGNITUDE),
            (true, false) => Word((WORD - 1 - word.0 + u32::from(low.was_zero)) % WORD),
        };
        // G15-3.6
        let is_minus_zero = low.is_complemented && low.was_zero && (has_sign || word == Word(0));

        if by_ar {
            let gets_zero = command.characteristic == 2 && (MQ..=PN).contains(&command.destination) && is_even;
            word = std::mem::replace(&mut state.lines[AR][0], word);
            word = if gets_zero { Word(0) } else { word };
        }
        let plain = if is_minus_zero && has_sign { Word(0) } else { word };
        match command.destination {
            // G15-3.4
            27 => state.test |= word != Word(0),
            AR => state.lines[AR][0] = plain,
            29 => add_to_ar(state, plain, low.is_complemented && !(is_minus_zero && has_sign)),
            30 => add_to_pn(
                state,
                if command.double || !is_even { word } else { plain },
                command.double,
                is_minus_zero,
                &mut low,
            ),
            line => {
                *state.passing(line) = word;
                if line == ID && command.characteristic.is_multiple_of(2) {
                    *state.passing(PN) = Word(0);
                }
                if line == PN && !has_sign && !by_ar && is_minus_zero {
                    state.lines[PN][0] = Word::signed(false, state.lines[PN][0].magnitude());
                }
            }
        }
        state.time += 1;
    }
}

/// G15-3.1
fn source(state: &mut State, source: usize) -> Word {
    let [mask, other, ar] = [20, 21, AR].map(|line| state.passing(line).0);
    match source {
        27 => Word(mask & other | !mask & ar),
        29 => Word(0),
        30 => Word(!mask & other),
        31 => Word(mask & other),
        line => *state.passing(line),
    }
}

/// G15-3.3: the word, and what is to be done to it, once IP has given or taken its sign.
fn signs(state: &mut State, command: Command, word: Word, action: u32, has_sign: bool) -> (Word, u32) {
    let with_sign = |negative| Word::signed(negative, word.magnitude());
    match (command.source, command.destination) {
        (PN, PN) if command.characteristic == 0 => (if has_sign { with_sign(state.ip) } else { word }, 1),
        _ if action != 0 || !has_sign => (word, action),
        (MQ..=PN, MQ..=27) => (with_sign(false), 0),
        (MQ..=PN, _) => (with_sign(state.ip), 0),
        (_, MQ..=PN) => {
            state.ip = word.is_negative() != (state.ip && command.destination != ID);
            (with_sign(false), 0)
        }
        _ => (word, 0),
    }
}

/// G15-3.5
fn overflows(signs: [bool; 2], is_complemented: bool, carry: bool, sum_is_zero: bool, addend_is_zero: bool) -> bool {
    signs[0] == signs[1] && if is_complemented { if carry { sum_is_zero } else { !addend_is_zero } } else { carry }
}

fn add_to_ar(state: &mut State, addend: Word, is_complemented: bool) {
    let old = state.lines[AR][0];
    let (sum, signs) = (old.magnitude() + addend.magnitude(), [old.is_negative(), addend.is_negative()]);
    let (carry, sum) = (sum >= MAGNITUDE, sum % MAGNITUDE);
    state.overflow |= overflows(signs, is_complemented, carry, sum == 0, addend.magnitude() == 0);
    state.lines[AR][0] = Word::signed(signs[0] ^ signs[1] ^ carry, sum);
}

fn add_to_pn(state: &mut State, addend: Word, is_double: bool, is_minus_zero: bool, low: &mut LowHalf) {
    let [even, odd] = [0, 1].map(|half| state.lines[PN][half]);
    if state.time.is_multiple_of(2) {
        let sum = even.magnitude() + addend.magnitude();
        (low.addend, low.carry) = (addend, sum >= MAGNITUDE);
        state.lines[PN][0] = Word::signed(even.is_negative(), sum % MAGNITUDE);
        return;
    }
    let sum = odd.0 + addend.0 + u32::from(is_double && low.carry);
    let (carry, sum) = (sum >= WORD, sum % WORD);
    state.lines[PN][1] = Word(sum);
    if !is_double {
        state.overflow |= carry;
        return;
    }
    let signs = [even.is_negative(), low.addend.is_negative() && !is_minus_zero];
    let is_zero = |high: u32, low: Word| high == 0 && low.magnitude() == 0;
    state.overflow |= overflows(
        signs,
        low.is_complemented && !is_minus_zero,
        carry,
        is_zero(sum, even),
        is_zero(addend.0, low.addend),
    );
    state.lines[PN][0] = Word::signed(signs[0] ^ signs[1] ^ carry, even.magnitude());
}
