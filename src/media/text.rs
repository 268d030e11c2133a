//! The one place where bytes become text.

use crate::spec::fault::Span;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// TXT-6, in bytes. To decode more could take several times as much memory as the file.
pub const LONGEST_TEXT: usize = 20_000_000;

/// Decodes by the byte-order mark, or else as UTF-16 if every other byte is zero, as UTF-8 if it is
/// that, and as Windows-1252 if not. Every kind of line end becomes `\n`, and a closing Ctrl-Z goes.
///
/// What is too long to be text becomes one control character, which every reader of text refuses.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if bytes.len() > LONGEST_TEXT {
        return "\0".into();
    }
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => encoding,
        (None, [1..=255, 0, 1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, 0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (mut text, ..) = encoding.decode(bytes);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Some systems fill out the last block with it, and some editors add a line end.
    let body = text.trim_end_matches(['\u{1a}', '\n']).len();
    if let Some(at) = text[body..].find('\u{1a}') {
        text.to_mut().truncate(body + at);
    }
    text
}

/// Each line that has something before its `;`, trimmed, with its place.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    text.lines()
        .map(|line| line.split(';').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty())
        .map(move |line| (line, span_of(text, line)))
}

/// Where `part`, a slice of `text`, lies in it.
pub fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// Text from a user's file, made fit for a terminal: each control character gives way to a visible one.
pub fn visible(text: &str) -> String {
    let picture = |c: char| match c {
        '\t' => ' ',
        '\0'..='\u{1f}' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{fffd}'),
        '\u{7f}' => '␡',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    text.chars().map(picture).collect()
}

/// Whether it has control characters that no listing would have.
pub fn is_binary(text: &str) -> bool {
    text.contains(|c: char| c.is_control() && !c.is_whitespace())
}

/// A number such as `-12.5`: whether it is negative, and its digits before and after any point.
pub fn plain_number(text: &str) -> Option<(bool, &str, Option<&str>)> {
    let size = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, part) = size.split_once('.').map_or((size, None), |(whole, part)| (whole, Some(part)));
    let digits = [whole, part.unwrap_or_default()].concat();
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some((
        text.starts_with('-'),
        whole,
        part,
    ))
}
