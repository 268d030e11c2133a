//! What our assemblers share: fields, labels, sums and the listing.

use crate::media::FORMAT;
use crate::media::text::{lines, span_of};
use crate::spec::fault::Fault;
use std::collections::HashMap;

/// What stands between the commas of each line.
pub fn fields(source: &str) -> impl Iterator<Item = &str> {
    lines(source).flat_map(|(line, _)| {
        let mut quoted = false;
        let separator = move |c| {
            quoted ^= c == '"';
            c == ',' && !quoted
        };
        line.split(separator).map(str::trim)
    })
}

/// `3.25` or `-1/3`, as a numerator and a denominator.
pub fn ratio(text: &str) -> Option<(i64, u64)> {
    match (text.split_once('/'), text.split_once('.')) {
        (Some((above, below)), _) => Some((above.trim().parse().ok()?, below.trim().parse().ok()?)),
        (None, Some((whole, part))) => {
            Some((format!("{whole}{part}").parse().ok()?, 10u64.checked_pow(part.len().try_into().ok()?)?))
        }
        (None, None) => Some((text.parse().ok()?, 1)),
    }
}

/// The source, with a margin that shows each word. `words` are in the order of their offsets.
pub fn listing(source: &str, margin: usize, words: impl Iterator<Item = (String, usize)>) -> String {
    let (mut listing, mut words) = (String::new(), words.peekable());
    let mut row = |left: &str, text: &str| listing.extend([format!("{left:margin$}{text}").trim_end(), "\n"]);
    for line in source.lines() {
        let (mut text, end) = (Some(line), span_of(source, line).end);
        while let Some((word, _)) = words.next_if(|(_, offset)| *offset < end) {
            row(&word, text.take().unwrap_or(""));
        }
        text.into_iter().for_each(|text| row("", text));
    }
    listing
}

/// The names that a source defines. Every `&str` given to it is a slice of that source.
pub struct Symbols<'a> {
    source: &'a str,
    values: HashMap<String, i64>,
    /// Reads digits in the machine's own way, or says what was expected.
    number: fn(&str) -> Result<i64, &'static str>,
}

impl<'a> Symbols<'a> {
    pub fn new(source: &'a str, number: fn(&str) -> Result<i64, &'static str>) -> Self {
        Symbols { source, values: HashMap::new(), number }
    }

    pub fn into_values(self) -> HashMap<String, i64> {
        self.values
    }

    /// Takes in a field's `label:` and `name = value`. Gives its order or directive, and the operand.
    pub fn definitions(&mut self, mut field: &'a str, here: i64) -> Result<Option<(&'a str, &'a str)>, Fault> {
        while let Some((label, rest)) = field.split_once(':').filter(|(label, _)| !label.contains('"')) {
            self.define(label.trim(), here)?;
            field = rest.trim();
        }
        if let Some((name, value)) = field.split_once('=').filter(|(name, _)| !name.contains('"')) {
            return self.define(name.trim(), self.sum(value, here)?).map(|()| None);
        }
        let (name, operand) = field.split_once(char::is_whitespace).unwrap_or((field, &field[field.len()..]));
        Ok((!name.is_empty()).then_some((name, operand.trim())))
    }

    pub fn define(&mut self, name: &str, value: i64) -> Result<(), Fault> {
        let well_formed = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '.' || c == '_');
        if !well_formed {
            return Err(self.fault(name, "a name is a letter, then letters, digits, points and underscores"));
        }
        match self.values.insert(name.to_owned(), value) {
            Some(_) => Err(self.fault(name, format!("`{name}` is defined twice"))),
            None => Ok(()),
        }
    }

    /// A sum of numbers, names and `.`, the present address.
    pub fn sum(&self, text: &str, here: i64) -> Result<i64, Fault> {
        let text = text.trim();
        if text.is_empty() || text.ends_with(['+', '-']) {
            return Err(self.fault(text, "a number or a name is missing"));
        }
        let mut negative = text.starts_with('-');
        let mut sum = 0i64;
        for term in text.strip_prefix(['+', '-']).unwrap_or(text).split_inclusive(['+', '-']) {
            let atom = term.trim_end_matches(['+', '-']).trim();
            let value = match atom.chars().next() {
                _ if atom == "." => Ok(here),
                Some('0'..='9') => (self.number)(atom),
                Some(_) => self.values.get(atom).copied().ok_or("this name is not defined"),
                None => Err("a number or a name is missing"),
            };
            let value = value.map_err(|why| self.fault(atom, why))?;
            sum += if negative { -value } else { value };
            negative = term.ends_with('-');
            if sum.abs() > i64::from(u32::MAX) {
                return Err(self.fault(text, "this is too large"));
            }
        }
        Ok(sum)
    }

    pub fn fault(&self, text: &str, message: impl Into<String>) -> Fault {
        Fault::new(FORMAT, span_of(self.source, text), message)
    }
}
