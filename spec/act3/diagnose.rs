//! Says in the manual's words why the grammar refused a statement. Nothing here decides what is legal.

use super::parse::{Grammar, Rule};
use super::tape::Word;
use crate::spec::fault::Fault;
use pest::Parser;

/// ACT-IV.C.1
const DEEPEST: usize = 7;

fn is(word: &Word, rules: &[Rule]) -> bool {
    rules.iter().any(|&rule| Grammar::parse(rule, &format!("{}'", word.text)).is_ok())
}

pub fn starts_operand(first: &Word) -> bool {
    use Rule::*;
    is(first, &[name, label, integer, plus_word, point_word, open, function, nullary])
}

pub fn takes_label(word: &Word) -> bool {
    is(word, &[Rule::takes_place, Rule::set, Rule::to, Rule::rpeat, Rule::call_word])
}

pub fn no_operator(word: &Word) -> Fault {
    Fault::new("ACT-IV.C.6", word.span.clone(), "no operator joins this to what stands before it")
        .help("a statement ends with a blank, which is a second stop code")
}

/// ACT-IV.C.1
pub fn brackets(words: &[Word]) -> Result<(), Fault> {
    let mut open = Vec::new();
    let fault = |word: &Word, message| Err(Fault::new("ACT-IV.C.1", word.span.clone(), message));
    for (at, word) in words.iter().enumerate().take_while(|(_, word)| word.text != "daprt") {
        match word.text.as_str() {
            _ if at > 0 && words[at - 1].text == "reprt" => {}
            "[" if open.len() == DEEPEST => return fault(word, "an eighth bracket is open"),
            "[" => open.push(word),
            "]" if open.pop().is_none() => {
                return fault(word, "this bracket, which is the same key as `.`, closes nothing");
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |word| fault(word, "this bracket, which is the same key as `,`, is never closed"))
}

/// The grammar could not read past word number `at`.
pub fn fault(words: &[Word], at: usize) -> Fault {
    use Rule::*;
    let (found, earlier) = (&words[at], &words[..at]);
    let here = |clause, message: &str| Fault::new(clause, found.span.clone(), message);
    let head = words.iter().find(|it| !is(it, &[label])).unwrap_or(found);
    let last = earlier.last().unwrap_or(found);
    let after = |rules: &[Rule]| at > 0 && is(last, rules);
    let needs = |clause, what: &str| {
        Fault::new(clause, last.span.clone(), format!("`{}` must be followed by {what}", last.text))
    };
    let in_floating = earlier.iter().rev().take(3).any(|it| is(it, &[point_word]));

    match (head.text.as_str(), found.text.as_str()) {
        _ if in_floating => here("ACT-III.B.3", "a floating-point constant is four words").help(
            "the point and up to four digits; up to five more, or a blank; `e` or `e-`; the exponent: `.25''e'1'`",
        ),
        _ if after(&[plus_word]) => needs("ACT-III.B.2", "a second word of one to five digits"),
        ("dim", _) if at > 0 => here("ACT-IX.A", "`dim` takes pairs of a variable and a one-word integer"),
        ("index" | "dbind" | "enter" | "local" | "end", _) if at > 0 => {
            here("ACT-III.B.6", &format!("this cannot stand in an `{}` statement", head.text))
                .help("a variable is not an operator, a label or a number; and `l` is the number 1")
        }
        ("go to", _) | (_, "go to") => here("ACT-VI.F", "`go to's0'` is one operator, and is a whole statement")
            .help("to transfer to a statement, write `use` and its label"),
        _ if is(found, &[dim, list_head, local, end]) => {
            here("ACT-III.C.1", &format!("`{}` must start a statement", found.text))
                .help("is a blank missing before it?")
        }
        _ if after(&[daprt, reprt]) => needs("ACT-VII.D.1", "a character"),
        _ if after(&[sense]) => needs("ACT-XI.E.2", "`use` and a label"),
        _ if after(&[substitution, input, arg])
            || after(&[takes_place]) && ["hold", "clear", "stadd"].contains(&last.text.as_str()) =>
        {
            needs("ACT-IV.C.2", "a variable").help("a variable is not an operator or a number; and `l` is the number 1")
        }
        _ if after(&[takes_place, set, to, rpeat, call_word]) => needs("ACT-VI.B", "a label"),
        _ if after(&[raising, function]) && is(found, &[function, nullary]) => here(
            "ACT-IV.C.2",
            &format!("`{}` has the same rank as `{}`, and so cannot be its operand", found.text, last.text),
        )
        .help("put it in brackets, with its own operand"),
        _ if after(&[adding, multiplying, raising, function, output, step, takes_value, open]) => {
            let fault = needs("ACT-IV.C.2", "an operand");
            if found.text == "-" { fault.help("to change a sign, write `0-`") } else { fault }
        }
        _ if earlier.iter().rev().skip(1).take(2).any(|it| it.text == "set") => {
            here("ACT-VI.F", "`set` and its switch must be followed by `to`")
        }
        (_, "rpeat") => here("ACT-VI.G", "`rpeat` must follow a variable, `step`, an increment, `until` and a limit"),
        (_, "to" | "arg") => here("ACT-IV.C.2", "`to` belongs after `set`, and `arg` after `call`"),
        _ if starts_operand(found) => no_operator(found),
        _ if is(found, &[substitution, adding, multiplying, raising, output, step, reprt]) => {
            let fault = here("ACT-IV.C.2", &format!("`{}` has no left operand", found.text));
            let is_subscript = at > 1 && after(&[integer]) && is(&earlier[at - 2], &[name, label, integer]);
            fault.help(match found.text.as_str() {
                "-" => "to change a sign, write `0-`",
                _ if is_subscript => "the number before it is a subscript: is a stop code missing before that?",
                _ if earlier.iter().any(|it| is(it, &[input, substitution])) && !is(found, &[substitution, output]) => {
                    "an input or a substitution has precedence 0, and needs brackets to be an operand"
                }
                _ => "an operator without a result, such as `if` or `print`, cannot be an operand; and `x` is not a variable",
            })
        }
        _ => here("ACT-IV.C.2", "an operator without a result cannot stand within brackets"),
    }
}
