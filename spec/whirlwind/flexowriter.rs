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

/// LZ-1.2, and blank tape.
const MARKS: [(Code, char); 5] =
    [(Code::NULLIFY, '␡'), (Code::STOP, '␃'), (Code::UPPER_CASE, '␎'), (Code::LOWER_CASE, '␏'), (Code(0), '␀')];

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

    /// What stands for it in a text, if it types nothing.
    pub fn mark(self) -> Option<char> {
        MARKS.iter().find(|(code, _)| *code == self).map(|(_, mark)| *mark)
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
///
/// A code that types nothing is written as its mark, or as `!` and two octal digits. A last shift that is written is kept.
pub fn encode(text: &str) -> Result<Vec<Code>, char> {
    let (mut codes, mut case, mut is_written) = (Vec::new(), Case::Lower, false);
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let (code, needed) = match MARKS.iter().find(|(_, mark)| *mark == character) {
            Some(&(code, _)) => (code, None),
            None if character == '!' => {
                let mut digit = || characters.next().and_then(|digit| digit.to_digit(8)).ok_or('!');
                (Code::wrapping((8 * digit()? + digit()?) as u16), None)
            }
            None => Code::of(character).ok_or(character)?,
        };
        if let Some(needed) = needed.filter(|&needed| needed != case) {
            (case, is_written) = (needed, false);
            codes.push(if case == Case::Upper { Code::UPPER_CASE } else { Code::LOWER_CASE });
        }
        is_written |= code == Code::UPPER_CASE;
        code.typed(&mut case);
        codes.push(code);
    }
    if case == Case::Upper && !is_written {
        codes.push(Code::LOWER_CASE);
    }
    Ok(codes)
}

/// The text that [`encode`] turns into just these codes. A shift is written only where it would not be supplied.
pub fn decode(codes: &[Code]) -> String {
    let is_shift = |code: &Code| matches!(*code, Code::UPPER_CASE | Code::LOWER_CASE);
    let (last_shift, mut case, mut text, mut is_written) =
        (codes.iter().rposition(is_shift), Case::Lower, String::new(), false);
    for (at, &code) in codes.iter().enumerate() {
        let before = case;
        let typed = code.typed(&mut case);
        let is_needed =
            |next: &Code| next.typed(&mut case.clone()).and_then(Code::of).is_some_and(|key| key.1.is_some());
        let is_supplied = before != case
            && (case == Case::Lower || last_shift != Some(at))
            && codes.get(at + 1).map_or(!is_written, is_needed);
        is_written = if is_shift(&code) { !is_supplied && case == Case::Upper } else { is_written };
        match typed.or(code.mark()) {
            _ if is_supplied => {}
            Some(character) => text.push(character),
            None => text += &format!("!{:02o}", code.get()),
        }
    }
    text
}

/// The upper-case digits, from zero.
pub const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A number in upper-case digits.
pub fn raised(number: u16) -> String {
    number.to_string().bytes().map(|digit| RAISED_DIGITS[usize::from(digit - b'0')]).collect()
}
