//! NEL-R16: the formats after CONTROL. A count of characters is beyond a PEG, so they are read here.

use super::tokens::Scanner;
use crate::spec::fault::{Fault, Span};
use crate::spec::ibm704::bcd;
use crate::spec::share::lines::WIDTH;
use std::collections::BTreeMap;

/// NEL-R21
const LONGEST: usize = 1000;

#[derive(Clone, Debug)]
pub struct Format {
    pub number: u64,
    /// From its first parenthesis to its last, in capitals, with blanks only in its H fields.
    pub text: String,
    pub span: Span,
    /// Each group with its count. An item that is in no group stands as a group of one.
    groups: Vec<(usize, Vec<Repeated>)>,
    /// The group from which it begins again.
    again: usize,
}

type Repeated = (usize, Item);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    /// H or X.
    Text(Vec<u8>),
    NewLine,
    Field(Field),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// C, N, K, E or F.
    pub letter: char,
    pub width: usize,
    pub decimals: usize,
}

impl Item {
    fn width(&self) -> usize {
        match self {
            Item::Text(codes) => codes.len(),
            Item::NewLine => 0,
            Item::Field(field) => field.width,
        }
    }
}

impl Format {
    fn from(&self, group: usize) -> impl Iterator<Item = &Item> + Clone {
        let items = self.groups[group..].iter().flat_map(|(count, items)| std::iter::repeat_n(items, *count).flatten());
        items.flat_map(|(count, item)| std::iter::repeat_n(item, *count))
    }

    /// What is done for a list of so many variables. It has fewer fields than that if the format runs out of them.
    pub fn items(&self, mut variables: usize) -> impl Iterator<Item = &Item> {
        let is_field = |item: &Item| matches!(item, Item::Field(_));
        let repeats = variables > self.fields(0) && self.fields(self.again) > 0;
        let again = [&Item::NewLine].into_iter().chain(self.from(self.again)).filter(move |_| repeats);
        let passes = if repeats { (variables - self.fields(0)).div_ceil(self.fields(self.again)) } else { 0 };
        self.from(0).chain(std::iter::repeat_n(again, passes).flatten()).take_while(move |item| {
            let goes_on = !is_field(item) || variables > 0;
            variables = variables.saturating_sub(usize::from(is_field(item)));
            goes_on
        })
    }

    fn fields(&self, group: usize) -> usize {
        let fields = |items: &[Repeated]| {
            items.iter().filter(|(_, item)| matches!(item, Item::Field(_))).map(|(count, _)| count).sum::<usize>()
        };
        self.groups[group..].iter().map(|(count, items)| count * fields(items)).sum()
    }

    pub(super) fn has_fields_for(&self, variables: usize) -> bool {
        variables <= self.fields(0) || self.fields(self.again) > 0
    }

    /// NEL-R17: a character of text that starts a line, and is no control of the carriage.
    pub(super) fn lost_character(&self) -> Option<char> {
        let items = || self.groups.iter().flat_map(|(_, items)| items).map(|(_, item)| item);
        [&Item::NewLine].into_iter().chain(items()).zip(items()).find_map(|pair| match pair {
            (Item::NewLine, Item::Text(codes)) => {
                bcd::character(*codes.first()?).filter(|first| !" 01+".contains(*first))
            }
            _ => None,
        })
    }
}

/// The formats that follow the word CONTROL.
pub(super) fn control(scanner: &mut Scanner, formats: &mut BTreeMap<u64, Format>) -> Result<(), Fault> {
    while scanner.pass_comments()? {
        if scanner.rest().starts_with(|c: char| c.is_ascii_digit()) {
            let format = Cursor { start: scanner.at, scanner, text: String::new() }.format()?;
            let twice =
                Fault::new("NEL-R16", format.span.clone(), format!("there is a format {} already", format.number));
            formats.insert(format.number, format).map_or(Ok(()), |_| Err(twice))?;
        } else if scanner.rest().starts_with([',', '.']) {
            scanner.at += 1;
        } else if !formats.is_empty() && scanner.rest().starts_with([')', '/']) {
            return Err(
                Fault::new("NEL-R16", scanner.at..scanner.at + 1, "the format has ended before this").help(COUNT)
            );
        } else {
            break;
        }
    }
    Ok(())
}

const COUNT: &str = "if there is an H field before this, check its count";

struct Cursor<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    start: usize,
    text: String,
}

impl Cursor<'_, '_> {
    fn peek(&mut self) -> Option<char> {
        self.scanner.at = self.scanner.source.len() - self.scanner.rest().trim_start().len();
        self.scanner.rest().chars().next().map(|character| character.to_ascii_uppercase())
    }

    fn take(&mut self, character: char) {
        self.scanner.at += character.len_utf8();
        self.text.push(character.to_ascii_uppercase());
    }

    /// From `start` to what has been taken, or else at the next character.
    fn fault<T>(&self, start: usize, message: impl Into<String>) -> Result<T, Fault> {
        let next = start + self.scanner.source[start..].chars().next().map_or(0, char::len_utf8);
        Err(Fault::new("NEL-R16", start..self.scanner.at.max(next), message))
    }

    fn number(&mut self) -> Result<Option<usize>, Fault> {
        let (mut number, start) = (None, self.peek().map_or(self.start, |_| self.scanner.at));
        while let Some(digit @ '0'..='9') = self.peek() {
            self.take(digit);
            number = Some(10 * number.unwrap_or(0) + usize::from(digit as u8 - b'0'));
            if number > Some(999) {
                return self.fault(start, "a number in a format must be below 1,000");
            }
        }
        Ok(number)
    }

    fn format(mut self) -> Result<Format, Fault> {
        let number = self.number()?.unwrap_or(0) as u64;
        if self.peek() != Some('(') {
            return self.fault(self.start, "a format is a number, and then its items in parentheses");
        }
        self.text.clear();
        self.take('(');
        let (mut groups, mut again, mut open) = (Vec::<(usize, Vec<Repeated>)>::new(), 0, false);
        loop {
            let start = self.peek().map_or(self.start, |_| self.scanner.at);
            let count = self.number()?;
            let Some(letter) = self.peek().filter(|_| self.text.len() <= LONGEST) else {
                return self
                    .fault(self.start, format!("format {number} has no `)` to end it, within 1,000 characters"))
                    .map_err(|fault| fault.help(COUNT));
            };
            self.take(letter);
            let item = match (letter, count) {
                (',', None) => continue,
                (')', None) if !open => break,
                (')', None) => {
                    open = false;
                    continue;
                }
                ('(', _) if open => return self.fault(start, "a group cannot stand inside a group"),
                ('(' | 'H' | 'C' | 'N' | 'K' | 'E' | 'F', Some(0)) => {
                    return self.fault(start, "this count cannot be 0");
                }
                ('(', _) => {
                    (open, again) = (true, groups.len());
                    groups.push((count.unwrap_or(1), Vec::new()));
                    continue;
                }
                ('/', None) => (1, Item::NewLine),
                ('X', _) => (1, Item::Text(vec![bcd::BLANK; count.unwrap_or(1)])),
                ('H', Some(count)) => (1, self.hollerith(start, count)?),
                ('C' | 'N' | 'K' | 'E' | 'F', _) => (count.unwrap_or(1), self.field(start, letter)?),
                ('H', None) => return self.fault(start, "H needs the count of its characters before it"),
                (',' | ')' | '/', _) => return self.fault(start, "this count has no item"),
                _ => {
                    let items = "the items are Cw, Nw, Kw, Ew.d, Fw.d, nH, nX and /";
                    let help = if self.text.contains('H') { format!("{items}; {COUNT}") } else { items.into() };
                    return self
                        .fault(start, format!("a format has no item `{letter}`"))
                        .map_err(|fault| fault.help(help));
                }
            };
            match groups.last_mut().filter(|_| open) {
                Some((_, items)) => items.push(item),
                None => groups.push((1, vec![item])),
            }
        }

        let format = Format { number, text: self.text.clone(), span: self.start..self.scanner.at, groups, again };
        let mut columns = format.from(0).scan(0, |column, item| {
            *column = if *item == Item::NewLine { 0 } else { *column + item.width() };
            Some(*column)
        });
        if columns.any(|column| column > WIDTH) {
            return self.fault(self.start, format!("format {number} has a line of more than 120 characters"));
        }
        drop(columns);
        Ok(format)
    }

    fn hollerith(&mut self, start: usize, count: usize) -> Result<Item, Fault> {
        let mut codes = Vec::new();
        for _ in 0..count {
            let Some(character) = self.scanner.rest().chars().next().filter(|&character| character != '\n') else {
                return self.fault(start, format!("the line ends before this field has its {count} characters"));
            };
            let Some(code) = bcd::code(character) else {
                return self.fault(self.scanner.at, format!("the 704 has no character `{character}`"));
            };
            self.take(character);
            codes.push(code);
        }
        Ok(Item::Text(codes))
    }

    fn field(&mut self, start: usize, letter: char) -> Result<Item, Fault> {
        let Some(width @ 1..) = self.number()? else {
            return self.fault(start, format!("{letter} needs a width after it, of 1 or more"));
        };
        let decimals = match (letter, self.peek()) {
            ('C', _) if width > 6 => return self.fault(start, "a word has six characters, so C cannot be wider"),
            ('E' | 'F', Some('.')) => {
                self.take('.');
                self.number()?
            }
            ('E' | 'F', _) => None,
            _ => Some(0),
        };
        decimals.map_or_else(
            || self.fault(start, format!("{letter} needs a width, a point and the number of decimals")),
            |decimals| Ok(Item::Field(Field { letter, width, decimals })),
        )
    }
}
