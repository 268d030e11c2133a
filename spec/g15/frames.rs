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

    /// Its five holes. A digit has the highest of them, and the others count in the order of G15-6.1.
    pub fn holes(self) -> u32 {
        match self {
            Frame::Digit(digit) => 16 + digit,
            _ => OTHERS.iter().position(|&other| other == self).unwrap_or(0) as u32,
        }
    }

    pub fn character(self) -> char {
        char::from(match self {
            Frame::Digit(digit) => DIGITS.as_bytes()[digit as usize],
            _ => MARKS.as_bytes()[self.holes() as usize],
        })
    }
}

/// A line of a tape's file ends at each reload and stop.
pub fn written(frame: Frame) -> String {
    format!("{}{}", frame.character(), if matches!(frame, Frame::Reload | Frame::Stop) { "\n" } else { "" })
}

/// A tape's file, with no blank tape before a block.
pub fn text(frames: &[Frame]) -> String {
    let block = |block: &[Frame]| {
        block.iter().skip_while(|&&frame| frame == Frame::Space).map(|&frame| written(frame)).collect::<String>()
    };
    frames.split_inclusive(|&frame| frame == Frame::Stop).map(block).collect()
}
