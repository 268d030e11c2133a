//! Appendix D. The functions are ABC's, bit for bit, and the rest is worked out from them in the 704's arithmetic.

use super::cards::{TEN, floated};
use super::page::two_digits;
use super::{Going, Run, arithmetic, negated};
use crate::spec::abc::semantics::functions::{function, power, pwr};
use crate::spec::abc::semantics::wide::Wide;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use crate::spec::intercom::alarm::End;
use crate::spec::intercom::command::ADDRESSES;

// Each is the nearest word.
pub const LOG_2: Word = Word(0o200_542710300);
pub const LOG_10: Word = Word(0o202_446566157);
pub const THIRD: Word = Word(0o177_525252525);
pub const DEGREES_IN_A_RADIAN: Word = Word(0o206_712273407);
pub const RADIANS_IN_A_DEGREE: Word = Word(0o173_435750651);
const HALF: Word = Word(0o200_400000000);

/// What the page calls subroutines 1 to 7 and 12.
const NAMES: [&str; 8] = [
    "FRACTION SELECTOR",
    "SQUARE ROOT AND CUBE ROOT",
    "LOG",
    "POWER",
    "SIN COS",
    "ARCTAN",
    "HYPERBOLIC FUNCTIONS",
    "INDEX REGISTER UTILIZATION",
];

/// The whole part of its magnitude, if an index register could hold that.
fn whole(word: Word) -> Option<u64> {
    (word.magnitude() < floated(ADDRESSES).0).then(|| Wide::of(word).abs().aligned(35) as u64)
}

fn nearest(word: Word) -> Option<u64> {
    whole(arithmetic(43, Word(word.magnitude()), HALF)?)
}

/// The sine of so many degrees and so many more right angles.
fn sine_of_degrees(size: Word, more: u64) -> Option<Word> {
    let quadrants = nearest(arithmetic(48, size, floated(90))?)?;
    let rest = arithmetic(44, arithmetic(41, size, floated(90 * quadrants))?, RADIANS_IN_A_DEGREE)?;
    let value = function(if (quadrants + more).is_multiple_of(2) { "SIN" } else { "COS" }, rest);
    Some(if (quadrants + more) % 4 < 2 { value } else { negated(value) })
}

/// INT-D.2, INT-R8 and INT-R9: every entry that has a number as its argument and its result. `None` if there is no result.
pub fn result(entry: u64, is_in_log_channel: bool, x: Word, mq: Word) -> Option<Word> {
    let (size, is_negative) = (Word(x.magnitude()), x.is_negative() && x.magnitude() != 0);
    let log = || (!is_negative && size != Word(0)).then(|| function("LOG", x));
    let odd = |word: Word| if is_negative { negated(word) } else { word };
    let exponent = || whole(mq).map(|size| Word::signed(mq.is_negative(), size));
    let result = match entry {
        97 if !is_negative => function("SQRT", x),
        14 => odd(power(size, THIRD)),
        17 => log()?,
        8 if is_in_log_channel => arithmetic(48, log()?, LOG_2)?,
        71 => arithmetic(48, log()?, LOG_10)?,
        22 => function("EXP", x),
        8 => power(floated(2), x),
        72 => power(TEN, x),
        11 => function("INTEGP", pwr(function("INTEGP", x), exponent()?)),
        12 => pwr(x, exponent()?),
        13 if !is_negative => power(x, mq),
        42 => function("SIN", x),
        26 => function("COS", x),
        39 => odd(sine_of_degrees(size, 0)?),
        23 => sine_of_degrees(size, 1)?,
        24 => function("ATAN", x),
        25 => arithmetic(44, function("ATAN", x), DEGREES_IN_A_RADIAN)?,
        9 => function("SINH", x),
        10 => function("TANH", x),
        _ => return None,
    };
    // That is what a function gives for a result that is too large.
    (result.magnitude() != MAGNITUDE - 1).then_some(result)
}

impl Run<'_> {
    fn no_subroutine(&mut self, number: u64) -> Going {
        self.refuse(End::Subroutine, &format!("SUBROUTINE N = {} NOT DEFINED", two_digits(number)))
    }

    /// INT-D.1
    pub(super) fn load_subroutines(&mut self) -> Going {
        self.announce(&["", "  LOAD SUBROUTINES"])?;
        loop {
            let card = self.card()?;
            let (number, channel, word) =
                (card.command().code, card.command().address / 100, card.command().address % 100);
            let line = match (number, word, card.is_negative()) {
                (0, 0, false) | (0, 0..=8, true) => {
                    self.it.decimals = if word != 0 {
                        word as i64 % 8
                    } else if card.is_negative() {
                        0
                    } else {
                        7
                    };
                    return self.print(&[
                        &format!("     FIXED POINT FRACTION LENGTH = {}", self.it.decimals),
                        "  EXIT LOADING SUBROUTINES",
                        "",
                    ]);
                }
                (0, 1, false) => "SELECTIVE PRINT IN CHANNEL   8".into(),
                (0, 2 | 3, false) => {
                    self.it.registers = Default::default();
                    self.it.memory.iter_mut().filter(|_| word == 3).for_each(|it| *it = Word(0));
                    if word == 2 { "CLEAR MEMORY" } else { "CLEAR MEMORY AND INDEX REGISTERS" }.into()
                }
                (1..=7 | 12, ..) => {
                    [1, 3, 4, 12]
                        .iter()
                        .position(|&it| it == number)
                        .into_iter()
                        .for_each(|place| self.it.channels[place] = channel);
                    format!("{} IN CHANNEL {channel:3}", NAMES[number.min(8) as usize - 1])
                }
                _ => return self.no_subroutine(number),
            };
            self.print(&[format!("     {line}")])?;
        }
    }

    /// INT-D.2
    pub(super) fn subroutine(&mut self, channel: u64, entry: u64) -> Going {
        let ([selector, log, power, utilization], x) = (self.it.channels.map(|it| it == channel), self.it.accumulator);
        let done = match entry {
            0 if utilization => nearest(x).map(|integer| self.it.index_accumulator = integer),
            1 if utilization => Some(floated(self.it.index_accumulator)).map(|word| self.it.accumulator = word),
            8 if !log && !power => selector.then(|| self.it.decimals = 0),
            0 => selector.then_some(()),
            1..=7 => (selector || entry > 1).then(|| self.it.decimals = entry as i64),
            _ => result(entry, log, x, self.it.mq).map(|result| {
                self.it.accumulator = result;
                self.it.mq = if entry == 9 { function("COSH", x) } else { self.it.mq };
            }),
        };
        done.map_or_else(|| self.no_subroutine(entry), Ok)
    }
}
