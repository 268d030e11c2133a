//! What can go wrong.

use std::{fmt, io};

/// An error, a warning or an alarm, with its place in a source.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = 1,\ny = x/2/3, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// let warning = &program.warnings()[0];
/// assert_eq!((&*warning.file, warning.line, warning.warning), ("a.lz", 2, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of the [`Source`](crate::Source).
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The id of the rule that applies. A fault in a file's format has none.
    pub clause: Option<&'static str>,
    /// The cause.
    pub message: String,
    /// A likely remedy.
    pub help: Option<String>,
    /// No rule is broken here. A refusal may come with warnings that explain it.
    pub warning: bool,
    /// The line, fit for a terminal: before the place, at it, and after it.
    #[doc(hidden)]
    pub excerpt: [String; 3],
}

impl Diagnostic {
    /// Its file and line, and the text that it marks.
    #[doc(hidden)]
    pub fn line_in_file(&self) -> String {
        format!("{}:{}: {}", self.file, self.line, self.excerpt[1].trim_end())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.line, self.column, self.message)?;
        self.clause.map_or(Ok(()), |clause| write!(f, " [{clause}]"))
    }
}

/// Why there is no program, or no outcome. An alarm is an outcome, and not an error.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = (1, STOP");
/// let read = Program::read(Language::LaningZierler, vec![source], &Options::default());
/// assert!(matches!(read, Err(Error::Refused(faults)) if faults[0].line == 1));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A source breaks the rules.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Refused(Vec<Diagnostic>),
    /// The request makes no sense for this language or machine.
    #[error("{0}")]
    Usage(String),
    /// The page could not be written.
    #[error("cannot write the page: {0}")]
    Output(#[from] io::Error),
}
