//! G15-6.1: the codes of tape and typewriter, and their characters in a file.

pub const DIGITS: &str = "0123456789uvwxyz";
const MARKS: &str = " -CTS/.~";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    Space,
    Minus,
    Return,
    Tab,
    Stop,
    Reload,
    Period,
    Wait,
    Digit(u32),
}

const OTHERS: [Frame; 8] =
    [Frame::Space, Frame::Minus, Frame::Return, Frame::Tab, Frame::Stop, Frame::Reload, Frame::Period, Frame::Wait];

impl Frame {
    pub fn of(character: char) -> Option<Frame> {
        let digit = DIGITS.find(character.to_ascii_lowercase()).map(|digit| Frame::Digit(digit as u32));
        digit.or_else(|| MARKS.find(if character == 'R' { '/' } else { character }).map(|code| OTHERS[code]))
    }

    pub fn character(self) -> char {
        char::from(match self {
            Frame::Digit(digit) => DIGITS.as_bytes()[digit as usize],
            _ => MARKS.as_bytes()[OTHERS.iter().position(|&other| other == self).unwrap_or(0)],
        })
    }
}

/// A tape's file: a line for each reload, and no blank tape before a block.
pub fn text(frames: &[Frame]) -> String {
    let block = |block: &[Frame]| {
        let text: String = block.iter().map(|frame| frame.character()).collect();
        text.trim_start().replace('/', "/\n").replace('S', "S\n")
    };
    frames.split_inclusive(|&frame| frame == Frame::Stop).map(block).collect()
}
