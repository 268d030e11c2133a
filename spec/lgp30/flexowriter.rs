//! LGP-5.1: the Flexowriter's code, and what it types.

use crate::spec::fault::Fault;
use crate::spec::run::{Page, PageClosed};
use std::sync::LazyLock;

/// Six holes across the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code(u8);

/// What each code types in lower case and in upper, sixteen codes to a line. `·` is nothing.
const LOWER: &str = concat!("·z0 ·b1-·y2+·r3;", "\ni4/\u{8}d5.\tn6,·m7v", "'p8o·e9x·uf··tg·", "·hj··ck··aq··sw·");
const UPPER: &str = concat!("·Z) ·BL_·Y*=·R\":", "\nIΔ?\u{8}D%]\tN$[·MπV", "'PΣO·E(X·UF··TG·", "·HJ··CK··AQ··SW·");

static CASES: LazyLock<[Vec<char>; 2]> = LazyLock::new(|| [LOWER, UPPER].map(|case| case.chars().collect()));

impl Code {
    pub const BLANK: Code = Code(0);
    pub const SPACE: Code = Code(3);
    pub const LOWER_CASE: Code = Code(4);
    /// The key for both `1` and `l`.
    pub const ONE: Code = Code(6);
    pub const UPPER_CASE: Code = Code(8);
    pub const COLOUR: Code = Code(12);
    pub const RETURN: Code = Code(16);
    pub const BACKSPACE: Code = Code(20);
    pub const TAB: Code = Code(24);
    pub const STOP: Code = Code(32);
    pub const DELETE: Code = Code(63);

    pub const fn wrapping(bits: u32) -> Code {
        Code((bits % 64) as u8)
    }

    pub const fn get(self) -> u32 {
        self.0 as u32
    }

    /// What enters the accumulator in four-bit input.
    pub const fn nibble(self) -> u32 {
        self.get() / 4
    }

    /// The key for a character, and whether it needs upper case, if that matters.
    pub fn of(character: char) -> Option<(Code, Option<bool>)> {
        let character = match character {
            'l' => '1',
            '·' => return None,
            other => other,
        };
        let [lower, upper] = CASES.each_ref().map(|case| case.iter().position(|&key| key == character));
        Some((Code(lower.or(upper)? as u8), (lower != upper).then_some(upper.is_some())))
    }

    pub fn character(self, upper: bool) -> Option<char> {
        Some(CASES[usize::from(upper)][usize::from(self.0)]).filter(|&character| character != '·')
    }

    /// LGP-5.3: blank tape, delete and the controls other than tabulate stay out of the accumulator.
    pub fn enters(self) -> bool {
        self == Code::TAB || !self.0.is_multiple_of(4) && self != Code::DELETE
    }
}

/// Turns codes into the text of a page.
pub struct Typewriter<'a, 'p> {
    page: &'a mut Page<'p>,
    upper: bool,
    after_letter: bool,
    /// LGP-R4: strokes of the key for `1` and `l` that wait on what follows them.
    strokes: usize,
}

impl<'a, 'p> Typewriter<'a, 'p> {
    pub fn new(page: &'a mut Page<'p>) -> Self {
        Typewriter { page, upper: false, after_letter: false, strokes: 0 }
    }

    pub fn strike(&mut self, code: Code) -> Result<(), PageClosed> {
        self.upper = code == Code::UPPER_CASE || self.upper && code != Code::LOWER_CASE;
        let character = match code.character(self.upper) {
            None => return Ok(()),
            Some('1') if self.after_letter => 'l',
            Some('1') => {
                self.strokes += 1;
                return Ok(());
            }
            Some(other) => other,
        };
        self.after_letter = character.is_ascii_alphabetic();
        self.settle()?;
        self.page.print(character.encode_utf8(&mut [0; 4]))
    }

    /// Types the strokes that are waiting. This must end every run.
    pub fn settle(&mut self) -> Result<(), PageClosed> {
        (0..std::mem::take(&mut self.strokes))
            .try_for_each(|_| self.page.print(if self.after_letter { "l" } else { "1" }))
    }
}

/// The codes that type a text, each with the offset of its character; or the offset of a character
/// that has no key. LGP-5.5 gives the marks for codes that type nothing.
pub fn encode(text: &str) -> Result<Vec<(Code, usize)>, usize> {
    let (mut codes, mut upper, mut marked) = (Vec::new(), false, false);
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        let (code, case) = match character {
            '<' | '>' => {
                (marked, upper) = (character == '<', character == '<');
                (if upper { Code::UPPER_CASE } else { Code::LOWER_CASE }, None)
            }
            '|' => (Code::COLOUR, None),
            '␡' => (Code::DELETE, None),
            '!' => {
                let digits = [characters.next(), characters.next()].map(|digit| digit?.1.to_digit(10));
                let number = digits[0].zip(digits[1]).map(|(tens, units)| 10 * tens + units);
                (Code::wrapping(number.filter(|&number| number < 64).ok_or(at)?), None)
            }
            '^' => (Code(18), Some(true)),
            '~' => (Code(30), Some(true)),
            '#' => (Code(34), Some(true)),
            _ => Code::of(character).ok_or(at)?,
        };
        // Between `<` and `>` the text has said what the case is.
        if let Some(needed) = case.filter(|&needed| needed != upper && !marked) {
            upper = needed;
            codes.push((if upper { Code::UPPER_CASE } else { Code::LOWER_CASE }, at));
        }
        codes.push((code, at));
    }
    Ok(codes)
}

/// What to say when [`encode`] fails at an offset.
pub fn no_key(clause: &'static str, text: &str, at: usize) -> Fault {
    let character = text[at..].chars().next().unwrap_or_default();
    let span = at..at + character.len_utf8();
    let fault = Fault::new(
        clause,
        span,
        format!("the Flexowriter has no key for `{character}` (U+{:04X})", u32::from(character)),
    );
    match character {
        '’' | '‘' | '′' | '`' | '´' => fault.help("write the stop code as `'`"),
        '−' | '–' | '—' => fault.help("write the minus sign as `-`"),
        '!' => fault.help("`!` and two digits stand for a code from 00 to 63"),
        _ => fault,
    }
}
