//! From keystrokes to words and statements: ACT-III.A to ACT-III.D, and ACT-VI.H.2.

use crate::spec::fault::{Fault, MOST_FAULTS, Span};
use crate::spec::lgp30::flexowriter::{Code, encode, no_key};

/// The operators whose spelling is not what their keys type in lower case.
const SPELLINGS: [&str; 16] = [
    "[", "]", "flo", "unflo", "rdflo", "ln", "log", "until", "mult", "nmult", "hold", "clear", "oflow", "local",
    "call", "color",
];

/// No program on a drum of 4,096 words has this many statements, or a statement of this many words.
const LONGEST: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Word {
    /// In lower case, with `1` for the key that is also `l`; but an operator is spelt as in the manual.
    pub text: String,
    /// Without the stop code, or the controls before it.
    pub span: Span,
}

/// The words of a statement, the last of which is its blank.
pub type Statement = Vec<Word>;

/// What some keys type in lower case.
pub fn lower_case(codes: impl IntoIterator<Item = Code>) -> String {
    codes.into_iter().filter(|code| code.enters()).filter_map(|code| code.character(false)).collect()
}

fn spelt(text: String) -> String {
    let lettered = text.replace('1', "l").replace(',', "[").replace('.', "]");
    if SPELLINGS.contains(&lettered.as_str()) { lettered } else { text }
}

/// A program without the characters that have no key, and the faults that those are. All offsets stay as they were.
pub fn punchable(source: &str) -> (String, Vec<Fault>) {
    let (mut text, mut faults, mut from) = (source.to_owned(), Vec::new(), 0);
    while let Some(at) = encode(&text[from..]).err().filter(|_| faults.len() < MOST_FAULTS).map(|at| from + at) {
        faults.push(no_key("ACT-III.A", source, at));
        from = at + source[at..].chars().next().map_or(0, char::len_utf8);
        text.replace_range(at..from, &"\n".repeat(from - at));
    }
    (text, faults)
}

/// A program's statements, and what there is to say about its words.
pub fn statements(source: &str) -> Result<(Vec<Statement>, Vec<Fault>), Fault> {
    let codes = encode(source).map_err(|at| no_key("ACT-III.A", source, at))?;
    let (mut statements, mut statement, mut notes) = (Vec::new(), Statement::new(), Vec::new());
    let (mut waiting, mut traced) = (false, false);
    let mut tape = codes.split_inclusive(|(code, _)| *code == Code::STOP);
    for frames in tape.by_ref().filter(|frames| frames.last().is_some_and(|(code, _)| *code == Code::STOP)) {
        let Some(word) = word(source, frames, &statement, &mut notes) else { continue };
        if statement.len() + statements.len() > LONGEST {
            return Err(Fault::new("ACT-XII.1", word.span, "the drum is full long before this word"));
        }
        waiting = word.text == "wait";
        match word.text.as_str() {
            "wait" => {}
            "trace" => traced = true,
            // ACT-III.B.3: the second word of a floating constant may be a blank.
            "" if statement.last().is_some_and(|last| is_point_word(&last.text)) => statement.push(word),
            "" if statement.is_empty() && !traced => {
                let end = frames[frames.len() - 1].1 + 1;
                let rest = source[end..].trim_start();
                if rest.contains(|c| c != '\'' && !char::is_whitespace(c)) {
                    let message = "this second blank ends the program, and the rest of the tape is not read";
                    notes.push(Fault::new("ACT-III.D", word.span, message).into_warning());
                }
                return Ok((statements, notes));
            }
            "" => {
                statement.push(word);
                statements.push(std::mem::take(&mut statement));
                traced = false;
            }
            _ => statement.push(word),
        }
    }
    let end = source.trim_end().len();
    notes.push(match waiting && statement.is_empty() {
        true => Fault::new("ACT-X.K", end..end, "the tape ends at `wait`, and no main program follows").into_warning(),
        false => Fault::new("ACT-III.D", end..end, "the tape ends before the program does")
            .help("a statement ends with a blank, and the last has a second one: `stop'''`"),
    });
    Ok((statements, notes))
}

pub fn is_point_word(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The word that some frames make, or `None` for a remark.
fn word(source: &str, frames: &[(Code, usize)], before: &[Word], notes: &mut Vec<Fault>) -> Option<Word> {
    // ACT-R2
    let keys = frames.iter().filter(|(code, _)| code.enters()).skip_while(|(code, _)| *code == Code::TAB);
    let stop = frames[frames.len() - 1].1;
    let span = keys.clone().next().map_or(stop..stop + 1, |&(_, start)| start..stop);
    let (text, written) = (lower_case(keys.map(|&(code, _)| code)), source[span.clone()].replace('\n', ""));
    let mut warn = |clause, message: String, help: &str| {
        notes.push(Fault::new(clause, span.clone(), message).help(help).into_warning())
    };
    const SPACE: &str = "a space is a character: indent with a tab, and put nothing between words";

    // ACT-III.C.2
    if let Some(sixth) = text.chars().rev().nth(5) {
        let is_remark = "tidybrazenchumps".contains(sixth);
        let looks_like_word = text.trim().len() <= 8 && !text.trim().contains(' ') && text.trim() != "remark";
        let what = if is_remark { "a remark, and ignored" } else { "a blank, which ends the statement or the program" };
        if looks_like_word {
            let help = if text.trim().len() < 6 { SPACE } else { "a word has at most five characters" };
            warn("ACT-III.B.1", format!("`{written}` has {} characters, so it is taken as {what}", text.len()), help);
        } else if !is_remark {
            let sixth = written.chars().rev().nth(5).unwrap_or(sixth);
            let message =
                format!("the sixth character before this stop code is `{sixth}`, so this is no remark but {what}");
            warn(
                "ACT-III.C.2",
                message,
                "end a remark with the word `remark`, or with any of tidybrazenchumps and five more",
            );
        }
        return (!is_remark).then_some(Word { text: String::new(), span });
    }

    let is_character =
        text.len() == 1 && before.iter().rev().take(64).any(|word| word.text == "daprt" || word.text == "reprt");
    // ACT-X.G has global symbols padded with spaces after a digit.
    let is_global = text.len() == 5 && text.starts_with(|c: char| c.is_ascii_digit()) && !text.ends_with(' ');
    if text.contains('\t') {
        notes.push(Fault::new("ACT-III.A", span.clone(), "a tab may stand only at the start of a word"));
    } else if text.contains(' ') && text != "go to" && !is_character && !is_global {
        let meant = if text.trim().is_empty() { "a blank".into() } else { format!("`{}`", written.replace(' ', "")) };
        warn(
            "ACT-III.B.1",
            format!("the space is part of this word, so it is a variable `{written}`, and not {meant}"),
            SPACE,
        );
    }
    if let Some((message, help)) = lookalike(&written).filter(|_| !is_character) {
        notes.push(Fault::new("ACT-III.A", span.clone(), message).help(help).into_warning());
    }
    Some(Word { text: spelt(text), span })
}

/// Words that mean something else to the translator than they do in algebra.
fn lookalike(written: &str) -> Option<(String, &'static str)> {
    let unsigned = written.strip_prefix('-').unwrap_or(written);
    let is_number =
        unsigned.contains(|c: char| c.is_ascii_digit()) && unsigned.chars().all(|c| c.is_ascii_digit() || c == '.');
    let (meaning, help) = match written {
        "*" => ("the digit 2", "multiplication is `x`"),
        "=" => ("the operator `+`", "substitution is `;`, with the variable on its right"),
        "(" => ("the digit 9", "brackets are square"),
        ")" => ("the digit 0", "brackets are square"),
        _ if written.contains('"') => ("a word with the digit 3 in it", "two stop codes are `''`"),
        _ if is_number && (unsigned != written || unsigned.rfind('.') > Some(0)) => {
            ("a variable", "a constant has no sign, and 2.5 is written `.25''e'1'`")
        }
        _ => return None,
    };
    Some((format!("`{written}` is {meaning}"), help))
}
