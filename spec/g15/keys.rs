//! G15-6.5: what an operator does, as a file.

use super::frames::Frame;
use crate::spec::fault::{Fault, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Act {
    /// These keys, then TAB and `s`.
    Type(Vec<Frame>),
    /// Stop any input or output, read a block, and go to word 0 of line 23.
    Load,
    Go,
    /// Put the next tape in the reader.
    Mount,
    MountPunched,
}

/// Each line that says anything, without its remark, and its place.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let starts =
        text.split_inclusive('\n').scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)));
    starts.filter_map(|(start, line)| {
        let said = line.split('#').next().unwrap_or_default().trim_end();
        let first = start + said.len() - said.trim_start().len();
        (!said.is_empty()).then(|| (said.trim_start(), first..start + said.len()))
    })
}

pub fn act(line: &str, span: Span) -> Result<Act, Fault> {
    let key = |(at, character): (usize, char)| match character {
        '>' | '\t' => Ok(Frame::Tab),
        _ => Frame::of(character).filter(|_| !"CTSR~".contains(character)).ok_or_else(|| {
            Fault::new(
                "G15-6.5",
                span.start + at..span.start + at + character.len_utf8(),
                format!("the typewriter has no key `{character}`"),
            )
            .help("its digits are 0 to 9 and u to z; it also has `-` and `/`, and `>` is TAB")
        }),
    };
    match &*line.to_ascii_lowercase() {
        "@p" => Ok(Act::Load),
        "@go" => Ok(Act::Go),
        "@mount" => Ok(Act::Mount),
        "@mount-punched" => Ok(Act::MountPunched),
        other if other.starts_with('@') => {
            Err(Fault::new("G15-6.5", span, "the operator's acts are @p, @go, @mount and @mount-punched"))
        }
        _ => line.char_indices().map(key).collect::<Result<_, _>>().map(Act::Type),
    }
}

pub fn read(text: &str) -> Result<Vec<Act>, Fault> {
    lines(text).map(|(line, span)| act(line, span)).collect()
}

/// What the typewriter shows of an entry.
pub fn echo(keys: &[Frame]) -> String {
    keys.iter().map(|&key| if key == Frame::Tab { '\t' } else { key.character() }).chain("\ts".chars()).collect()
}
