//! IBM-6.8: characters in core, on tape and on cards.

use super::word::Word;

/// The character of each code in core. `_` is none. `!` and `?` are minus and plus zero, and `|` the record mark.
const CHARACTERS: &[u8; 64] = b"0123456789_='___+ABCDEFGHI?.)___-JKLMNOPQR!$*___ /STUVWXYZ|,(___";

/// The same table, the other way round.
const CODES: [Option<u8>; 128] = {
    let (mut codes, mut code) = ([None; 128], 0);
    while code < 64 {
        codes[CHARACTERS[code] as usize] = Some(code as u8);
        code += 1;
    }
    codes[b'_' as usize] = None;
    codes
};

pub const BLANK: u8 = 0o60;

pub fn character(code: u8) -> Option<char> {
    CHARACTERS.get(usize::from(code)).filter(|&&character| character != b'_').map(|&character| character.into())
}

/// A small letter is taken as its capital.
pub fn code(character: char) -> Option<u8> {
    *CODES.get(character.to_ascii_uppercase() as usize)?
}

/// What BCD mode writes for a code.
pub fn to_tape(code: u8) -> u8 {
    match code {
        0 => 0o12,
        _ if code & 0o20 != 0 => code ^ 0o40,
        _ => code,
    }
}

pub fn from_tape(frame: u8) -> u8 {
    if frame == 0o12 {
        0
    } else if frame & 0o20 != 0 {
        frame ^ 0o40
    } else {
        frame
    }
}

/// The holes of a column, with row 12 in the highest of twelve bits and row 9 in the lowest.
pub fn holes(code: u8) -> u16 {
    let row = |digit: u8| 1 << (9 - digit);
    let zone = [0, 1 << 11, 1 << 10, row(0)][usize::from(code / 16)];
    match (code, code % 16) {
        (0, _) => row(0),
        (BLANK, _) => 0,
        (0o32 | 0o52, _) => zone | row(0),
        (_, 0) => zone,
        (_, digit @ ..=9) => zone | row(digit),
        (_, digit) => zone | row(8) | row(digit - 8),
    }
}

/// The code that has these holes.
pub fn punched(column: u16) -> Option<u8> {
    (0..64).find(|&code| holes(code) == column)
}

/// Six codes as a word, with the first on the left.
pub fn word(codes: impl IntoIterator<Item = u8>) -> Word {
    Word(codes.into_iter().fold(0, |word, code| (word * 64 + u64::from(code)) % (1 << 36)))
}

pub fn codes(word: Word) -> [u8; 6] {
    [0, 6, 12, 18, 24, 30].map(|first| word.field(first, first + 5) as u8)
}

/// The words of a text, filled out with blanks. A character that has no code is a blank.
pub fn words(text: &str) -> Vec<Word> {
    let codes: Vec<u8> = text.chars().map(|character| code(character).unwrap_or(BLANK)).collect();
    codes.chunks(6).map(|six| word(six.iter().copied().chain([BLANK; 6]).take(6))).collect()
}
