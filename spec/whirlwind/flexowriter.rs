//! WW-5.2: the Flexowriter's code.

/// Six holes across the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(u8);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Case {
    #[default]
    Lower,
    Upper,
}

/// The keys that type something: code, lower case, upper case.
#[rustfmt::skip]
const KEYS: [(u8, char, char); 46] = [
    (0o06, 'a', 'A'), (0o62, 'b', 'B'), (0o34, 'c', 'C'), (0o22, 'd', 'D'), (0o02, 'e', 'E'),
    (0o32, 'f', 'F'), (0o64, 'g', 'G'), (0o50, 'h', 'H'), (0o14, 'i', 'I'), (0o26, 'j', 'J'),
    (0o36, 'k', 'K'), (0o44, 'l', 'L'), (0o70, 'm', 'M'), (0o30, 'n', 'N'), (0o60, 'o', 'O'),
    (0o54, 'p', 'P'), (0o56, 'q', 'Q'), (0o24, 'r', 'R'), (0o12, 's', 'S'), (0o40, 't', 'T'),
    (0o16, 'u', 'U'), (0o74, 'v', 'V'), (0o46, 'w', 'W'), (0o72, 'x', 'X'), (0o52, 'y', 'Y'),
    (0o42, 'z', 'Z'),
    (0o76, '0', '⁰'), (0o25, '1', '¹'), (0o17, '2', '²'), (0o07, '3', '³'), (0o13, '4', '⁴'),
    (0o23, '5', '⁵'), (0o33, '6', '⁶'), (0o27, '7', '⁷'), (0o03, '8', '⁸'), (0o66, '9', '⁹'),
    (0o05, '|', '_'), (0o11, '=', '·'), (0o15, '+', '/'), (0o35, '-', '⁻'), (0o21, '.', ')'),
    (0o31, ',', '('),
    (0o10, ' ', ' '), (0o45, '\t', '\t'), (0o51, '\n', '\n'), (0o43, '\u{8}', '\u{8}'),
];

impl Code {
    pub const UPPER_CASE: Code = Code(0o71);
    pub const LOWER_CASE: Code = Code(0o75);
    pub const STOP: Code = Code(0o61);
    pub const NULLIFY: Code = Code(0o77);

    pub const fn wrapping(bits: u16) -> Code {
        Code((bits % 64) as u8)
    }

    pub const fn get(self) -> u16 {
        self.0 as u16
    }

    /// The key for a character, and the case it needs, if it matters.
    pub fn of(character: char) -> Option<(Code, Option<Case>)> {
        let character = if character == ':' { '·' } else { character };
        KEYS.iter().find_map(|&(code, lower, upper)| match (lower == character, upper == character) {
            (true, true) => Some((Code(code), None)),
            (true, false) => Some((Code(code), Some(Case::Lower))),
            (false, true) => Some((Code(code), Some(Case::Upper))),
            (false, false) => None,
        })
    }

    /// What this code types, if anything. A shift changes `case`.
    pub fn typed(self, case: &mut Case) -> Option<char> {
        match self {
            Code::UPPER_CASE => *case = Case::Upper,
            Code::LOWER_CASE => *case = Case::Lower,
            _ => {}
        }
        let &(_, lower, upper) = KEYS.iter().find(|key| key.0 == self.0)?;
        Some(if *case == Case::Upper { upper } else { lower })
    }
}

/// The codes that type `text`, starting and ending in lower case; or the first character that has no key.
pub fn encode(text: &str) -> Result<Vec<Code>, char> {
    let mut codes = Vec::new();
    let mut case = Case::Lower;
    for character in text.chars() {
        let (code, needed) = match character {
            '␡' => (Code::NULLIFY, None),
            '␃' => (Code::STOP, None),
            _ => Code::of(character).ok_or(character)?,
        };
        if let Some(needed) = needed.filter(|&needed| needed != case) {
            case = needed;
            codes.push(if case == Case::Upper { Code::UPPER_CASE } else { Code::LOWER_CASE });
        }
        codes.push(code);
    }
    if case == Case::Upper {
        codes.push(Code::LOWER_CASE);
    }
    Ok(codes)
}

/// The upper-case digits, from zero.
pub const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A number in upper-case digits.
pub fn raised(number: u16) -> String {
    number.to_string().bytes().map(|digit| RAISED_DIGITS[usize::from(digit - b'0')]).collect()
}
