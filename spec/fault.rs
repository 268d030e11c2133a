//! What a front end says about a text that breaks a rule.

use std::ops::Range;

/// Byte offsets into the text that was read.
pub type Span = Range<usize>;

/// A broken rule, and where it was broken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub clause: &'static str,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// The rule is not broken, but the text probably does not mean what it says.
    pub warning: bool,
}

impl Fault {
    pub fn new(clause: &'static str, span: Span, message: impl Into<String>) -> Fault {
        Fault { clause, span, message: message.into(), help: None, warning: false }
    }

    pub fn into_warning(self) -> Fault {
        Fault { warning: true, ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Fault {
        Fault { help: Some(help.into()), ..self }
    }
}

/// A front end gives up after this many faults: past that, the file is something else altogether.
pub const MOST_FAULTS: usize = 20;
