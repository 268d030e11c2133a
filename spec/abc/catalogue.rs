//! Appendix 3: the library's routines, and what each takes.

use std::fmt;

#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: &'static str,
    /// A letter for each argument. `x` is floating, `i` fixed, `n` a count, and `a` of either mode; their capitals get
    /// new values. `r` is an array, `s` a section and `f` a format. A star repeats the letter before it. The
    /// device of an input or output operation is left out.
    pub takes: &'static str,
    pub class: Class,
    pub clause: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Function,
    /// An operation that may stand in a formula.
    Term,
    /// One that must stand alone.
    Alone,
    /// One whose first argument is one of these devices.
    InOut(&'static [Device]),
    /// One that only SAP cards can call.
    Sap,
}

/// The numbers are those that the library is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Cards = 0,
    Print = 1,
    Tape = 2,
    Drum = 3,
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["CARDS", "PRINT", "TAPE M", "DRUM M"][*self as usize])
    }
}

const READERS: Class = Class::InOut(&[Device::Cards, Device::Tape]);
const WRITERS: Class = Class::InOut(&[Device::Print, Device::Cards, Device::Tape]);
const BINARY: Class = Class::InOut(&[Device::Cards, Device::Tape, Device::Drum]);

#[rustfmt::skip]
const GROUPS: [(&str, &str, Class, &str); 31] = [
    ("SIN COS TAN COSEC SEC COT", "x", Class::Function, "ABC-A3.11"),
    ("ASIN ACOS ATAN", "x", Class::Function, "ABC-A3.12"),
    ("EXP SINH COSH TANH COSECH SECH COTH", "x", Class::Function, "ABC-A3.13"),
    ("LOG SQRT GAMMA RECIP INTEGP FRACTP", "x", Class::Function, "ABC-A3.14.1"),
    ("RANDOM", "x", Class::Function, "ABC-A3.14.2"),
    ("PWR", "xi", Class::Term, "ABC-A3.21.1"),
    ("POWER MODULO", "xx", Class::Term, "ABC-A3.21.1"),
    ("SIGN MAX1 MIN1 MAXM1 MINM1", "aa", Class::Term, "ABC-A3.21.2"),
    ("MAX2 MIN2 MAXM2 MINM2 SUMSQS RADIUS", "nr", Class::Term, "ABC-A3.22.1"),
    ("MAX4 MIN4 MAXM4 MINM4", "nAIr", Class::Alone, "ABC-A3.22.1"),
    ("POLY1", "nXxr", Class::Alone, "ABC-A3.22.1"),
    ("SORTA SORTD", "nr", Class::Alone, "ABC-A3.22.2"),
    ("SORTPA SORTPD EXCHNG TRANSF", "nrr", Class::Alone, "ABC-A3.22.2"),
    ("SET1", "nra", Class::Alone, "ABC-A3.22.2"),
    ("PUNCH", "nrr", Class::Alone, "ABC-A3.22.3"),
    ("MAX3 MIN3 MAXM3 MINM3", "nAaa*", Class::Alone, "ABC-A3.23"),
    ("POLY2", "nXxxx*", Class::Alone, "ABC-A3.23"),
    ("SET2", "nAA*a", Class::Alone, "ABC-A3.23"),
    ("GAUSS", "Xxxs", Class::Alone, "ABC-A3.24.1"),
    ("ROOT", "Xxxxs", Class::Alone, "ABC-A3.24.2"),
    ("RUKU", "rrrxns", Class::Alone, "ABC-A3.24.3"),
    ("INPUT", "AA*", READERS, "ABC-A2.1.1"),
    ("IN", "nr", READERS, "ABC-A2.1.1"),
    ("OUTPUT", "fa*", WRITERS, "ABC-A2.2"),
    ("OUT", "fnr", WRITERS, "ABC-A2.2"),
    ("FORM", "f", READERS, "ABC-A2.5"),
    ("READ", "A*", BINARY, "ABC-A3.25"),
    ("WRITE", "a*", BINARY, "ABC-A3.25"),
    ("READA", "nr", BINARY, "ABC-A3.25"),
    ("WRITEA", "nr", BINARY, "ABC-A3.25"),
    ("INP1 RTX", "", Class::Sap, "ABC-A5.3"),
];

pub static ENTRIES: std::sync::LazyLock<Vec<Entry>> = std::sync::LazyLock::new(|| {
    let group = |(names, takes, class, clause): (&'static str, _, _, _)| {
        names.split(' ').map(move |name| Entry { name, takes, class, clause })
    };
    GROUPS.into_iter().flat_map(group).collect()
});

pub fn find(name: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.name == name)
}

impl Entry {
    /// ABC-3.5.1
    pub fn has_result(&self) -> bool {
        matches!(self.class, Class::Function | Class::Term)
            || self.class == Class::Alone && self.takes.contains(['A', 'X']) && self.name != "SET2"
    }

    /// The fewest arguments that it takes.
    pub fn least(&self) -> usize {
        self.takes.len() - 2 * usize::from(self.takes.contains('*'))
    }

    /// A letter for each of so many arguments, or `None` if it cannot take that many.
    pub fn letters(&self, count: usize) -> Option<String> {
        let Some((before, after)) = self.takes.split_once('*') else {
            return (count == self.takes.len()).then(|| self.takes.into());
        };
        let (before, repeated) = before.split_at(before.len() - 1);
        Some([before, &repeated.repeat(count.checked_sub(before.len() + after.len())?), after].concat())
    }
}
