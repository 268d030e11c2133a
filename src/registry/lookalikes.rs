//! Finds the letter that was typed for a digit, or the digit for a letter, which is the cause of a diagnostic.
//!
//! It knows no language. It tries each such change to the diagnostic's line, and asks the front end again.

use crate::media::medium::imaged;
use crate::media::text::span_of;
use crate::{Diagnostic, Error, Language, Options, Program, Source};
use std::ops::Range;

/// So many characters may be read again in all, and so many times.
const MOST_CHARACTERS: usize = 600_000;
const MOST_TRIALS: usize = 150;

/// Each row is what one kind of misreading is undone by.
const CHANGES: [&[(char, char)]; 6] = [
    &[('O', '0'), ('o', '0'), ('l', '1'), ('I', '1')],
    &[('0', 'O'), ('1', 'I'), ('l', 'I')],
    &[('0', 'O'), ('1', 'L'), ('I', 'L')],
    &[('0', 'o'), ('1', 'l'), ('I', 'l')],
    &[('0', 'o'), ('1', 'i'), ('l', 'i')],
    &[('O', 'Q'), ('0', 'Q')],
];

/// As [`Program::read`], but with a likelier help where such a change makes a diagnostic go.
pub fn read(language: Language, sources: Vec<Source>, options: &Options) -> Result<Program, Error> {
    let size: usize = sources.iter().map(|source| source.bytes().len()).sum();
    let mut trials = (MOST_CHARACTERS / size.max(1)).min(MOST_TRIALS);
    let kept = if trials > 0 { sources.clone() } else { Vec::new() };
    let mut result = Program::read(language, sources, options);
    let diagnostics = match &mut result {
        Ok(program) => &mut program.warnings,
        Err(Error::Refused(diagnostics)) => diagnostics,
        Err(_) => return result,
    };
    let before = diagnostics.clone();
    for diagnostic in diagnostics {
        let is_its = |source: &Source| source.name() == diagnostic.file && imaged(&source.extension()).is_none();
        let Some(file) = kept.iter().position(is_its) else { continue };
        let mut lines: Vec<&str> = kept[file].text().split('\n').collect();
        let Some(&line) = lines.get(diagnostic.line - 1) else { continue };
        let (head, tail) = (lines.drain(..diagnostic.line - 1).collect::<Vec<_>>(), &lines[1..]);
        for (start, word, meant) in guesses(line, diagnostic.column).into_iter().take(trials.min(24)) {
            trials -= 1;
            let changed = format!("{}{meant}{}", &line[..start], &line[start + word.len()..]);
            let mut sources = kept.clone();
            sources[file] = Source::new(&diagnostic.file, &[&head[..], &[&changed], tail].concat().join("\n"));
            let after = match Program::read(language, sources, options) {
                Ok(program) => program.warnings,
                Err(Error::Refused(diagnostics)) => diagnostics,
                Err(_) => continue,
            };
            if is_mended(diagnostic, &before, &after) {
                let pairs = word.chars().zip(meant.chars()).find(|(typed, meant)| typed != meant);
                diagnostic.help = pairs
                    .map(|(typed, right)| format!("`{word}` may be `{meant}`, with `{typed}` typed for `{right}`"));
                break;
            }
        }
    }
    result
}

/// Nothing is said of its line any more but what was said of another part of it, and no new error has come before it.
fn is_mended(diagnostic: &Diagnostic, before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let is_same =
        |a: &Diagnostic, b: &Diagnostic| (&a.file, a.line, a.column, a.clause) == (&b.file, b.line, b.column, b.clause);
    after.iter().all(|new| {
        let is_old = !is_same(new, diagnostic) && before.iter().any(|old| is_same(new, old));
        is_old
            || !diagnostic.warning
                && (&new.file, new.line) != (&diagnostic.file, diagnostic.line)
                && (new.warning || new.line > diagnostic.line)
    })
}

/// Each word of a line that could be misread, the likeliest first: its offset, the word, and what may be meant.
fn guesses(line: &str, column: usize) -> Vec<(usize, &str, String)> {
    let at = line.char_indices().nth(column - 1).map_or(line.len(), |(at, _)| at);
    let words = line.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| (1..=16).contains(&word.len()));
    let mut words: Vec<_> = words.map(|word| (span_of(line, word).start, word)).collect();
    let distance = |start: usize, word: &str| start.saturating_sub(at) + at.saturating_sub(start + word.len());
    words.sort_by_key(|&(start, word)| (!word.contains(['0', '1']), distance(start, word)));
    let mut guesses = Vec::new();
    // A word of nothing but digits is seldom a misread name.
    for (start, word) in words.into_iter().filter(|(_, word)| !word.bytes().all(|byte| byte.is_ascii_digit())).take(12)
    {
        for row in CHANGES {
            let change = |typed: char| row.iter().find(|(from, _)| *from == typed).map_or(typed, |(_, to)| *to);
            let within = |part: Range<usize>| -> String {
                word.char_indices().map(|(at, typed)| if part.contains(&at) { change(typed) } else { typed }).collect()
            };
            let parts = (0..word.len()).map(|at| at..word.len()).chain((0..word.len()).map(|at| at..at + 1));
            for meant in parts.map(within) {
                if meant != word && !guesses.contains(&(start, word, meant.clone())) {
                    guesses.push((start, word, meant));
                }
            }
        }
    }
    guesses
}
