//! SAP-1.2 and SAP-2.2: symbols, their table, and the values of expressions.

use super::syntax::{Expression, Sign};
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use std::collections::BTreeMap;
use std::fmt;

/// One more than the largest address.
pub const ADDRESSES: u64 = 1 << 15;

/// Six characters, filled out with zeros on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(u64);

impl Symbol {
    pub const HERE: Symbol = Symbol(0o54);

    /// From the last six characters.
    pub fn of(name: &str) -> Symbol {
        Symbol(bcd::word(name.chars().filter_map(bcd::code)).0)
    }

    pub fn last(self) -> u8 {
        (self.0 % 64) as u8
    }

    /// Its value, if it is all digits.
    pub fn number(self) -> Option<u64> {
        bcd::codes(Word(self.0))
            .into_iter()
            .try_fold(0, |number, code| (code < 16).then(|| 10 * number + u64::from(code)))
    }

    /// As it would be written under this heading.
    pub fn under(self, heading: u8) -> Symbol {
        if self.0 >> 30 == u64::from(heading) && self.0 >> 24 & 63 == 0 { Symbol(self.0 % (1 << 30)) } else { self }
    }

    /// SAP-4.6
    pub fn headed(self, heading: u8) -> Symbol {
        if self.0 >> 30 == 0 { Symbol(self.0 | u64::from(heading) << 30) } else { self }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text: String = bcd::codes(Word(self.0)).into_iter().filter_map(bcd::character).collect();
        match text[1..].strip_prefix('0') {
            // A heading is written as it would be punched.
            Some(rest) if !text.starts_with('0') && !text.starts_with(char::is_alphanumeric) => {
                f.pad(&format!("{}${}", &text[..1], rest.trim_start_matches('0')))
            }
            _ => f.pad(&text[text.find(|c| c != '0').unwrap_or(5)..]),
        }
    }
}

/// SAP-2.3: what a loader does to a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Relocation {
    #[default]
    Absolute,
    Direct,
    Complemented,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub address: u64,
    pub relocation: Relocation,
}

impl Value {
    pub fn absolute(address: u64) -> Value {
        Value { address: address % ADDRESSES, relocation: Relocation::Absolute }
    }

    pub fn relocatable(address: u64) -> Value {
        Value { address: address % ADDRESSES, relocation: Relocation::Direct }
    }

    pub fn plus(self, words: u64) -> Value {
        Value { address: (self.address + words) % ADDRESSES, ..self }
    }
}

/// Each symbol with all its definitions, of which the first counts.
pub type Table = BTreeMap<Symbol, Vec<Value>>;

/// SAP-2.2. `None` if `look_up` does not know a symbol; it is asked about every one.
pub fn evaluate(
    expression: &Expression,
    heading: u8,
    here: Value,
    mut look_up: impl FnMut(Symbol) -> Option<Value>,
) -> Option<Value> {
    let (mut sum, mut term, mut relocatable, mut defined) = (0i64, 0i64, 0, true);
    for (sign, element) in expression {
        let value = match element.name.number() {
            Some(number) => Some(Value { address: number, relocation: Relocation::Absolute }),
            None if element.name == Symbol::HERE => Some(here),
            None => look_up(element.name.headed(element.heading.unwrap_or(heading))),
        };
        defined &= value.is_some();
        let Value { address, relocation } = value.unwrap_or_default();
        let operand = address as i64;
        (sum, term) = match sign {
            Sign::Plus => (sum + term, operand),
            Sign::Minus => (sum + term, -operand),
            Sign::Times => (sum, term * operand % MAGNITUDE as i64),
            Sign::Over => (sum, term.checked_div(operand).unwrap_or(term)),
        };
        // SAP-2.3
        relocatable += i32::from(relocation == Relocation::Direct) * if *sign == Sign::Minus { -1 } else { 1 };
    }
    let relocation = match relocatable {
        1 => Relocation::Direct,
        -1 => Relocation::Complemented,
        _ => Relocation::Absolute,
    };
    defined.then_some(Value { address: (sum + term).rem_euclid(ADDRESSES as i64) as u64, relocation })
}
