//! Users' texts, and the way back from an offset to a file, a line and a column.

use super::diagnostic::{Diagnostic, Error};
use crate::media::text::{decode, is_binary, visible};
use crate::media::typography::{Kind, Mended, mend};
use crate::spec::fault::{Fault, Span};
use std::path::Path;
use std::sync::Arc;

/// One tape or deck, as text.
///
/// ```
/// # use incunabula::*;
/// let source = Source::from_bytes("a.lz", b"x = 1,\r\nSTOP");
/// assert!(Program::read(Language::LaningZierler, vec![source], &Options::default()).is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    /// These are shared, since options and their sources are often copied.
    text: Arc<str>,
    /// A tape image is not text.
    bytes: Arc<[u8]>,
    /// Where `text` has been mended: the text as it was typed, which diagnostics show.
    typed: Option<Arc<(Arc<str>, Mended)>>,
}

impl Source {
    /// `name` is what diagnostics call it.
    pub fn new(name: impl Into<String>, text: &str) -> Source {
        Source::from_bytes(name, text.as_bytes())
    }

    /// From a file's contents: UTF-8, UTF-16 or Windows-1252, with line ends of any kind.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Source {
        let text: Arc<str> = decode(bytes).as_ref().into();
        let bytes = if text.as_bytes() == bytes { text.clone().into() } else { bytes.into() };
        Source { name: name.into(), text, bytes, typed: None }
    }

    pub(crate) fn mended(self, kind: Kind) -> Source {
        let mut mended = mend(&self.text, kind);
        match std::mem::take(&mut mended.text) {
            text if *text == *self.text => self,
            text => Source { text: text.into(), typed: Some(Arc::new((self.text, mended))), ..self },
        }
    }

    /// With more lines after its own.
    #[doc(hidden)]
    pub fn followed_by(&self, more: &str) -> Source {
        let gap = if self.text.is_empty() || self.text.ends_with('\n') { "" } else { "\n" };
        if more.is_empty() { self.clone() } else { Source::new(&self.name, &format!("{}{gap}{more}", self.text)) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    #[doc(hidden)]
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// In lower case.
    #[doc(hidden)]
    pub fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub(crate) fn refuse(&self, fault: Fault) -> Error {
        Error::Refused(vec![self.diagnostic(fault)])
    }

    fn diagnostic(&self, fault: Fault) -> Diagnostic {
        let text = self.typed.as_ref().map_or(&self.text, |typed| &typed.0);
        let place = |offset: usize| {
            let offset = self.typed.as_ref().map_or(offset, |typed| typed.1.typed_offset(offset));
            (offset..text.len()).find(|&offset| text.is_char_boundary(offset)).unwrap_or(text.len())
        };
        let (start, end) = (place(fault.span.start), place(fault.span.end));
        let (before, after) = text.split_at(start);
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.split('\n').next().unwrap_or_default();
        let (marked, rest) = right.split_at(end.saturating_sub(start).min(right.len()));
        Diagnostic {
            file: self.name.clone(),
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: left.chars().count() + 1,
            clause: Some(fault.clause).filter(|clause| !clause.is_empty()),
            message: visible(&fault.message),
            help: fault.help,
            warning: fault.warning,
            // The characters of an image would say nothing.
            excerpt: if fault.clause.is_empty() && is_binary(text) {
                Default::default()
            } else {
                [left, marked, rest].map(visible)
            },
        }
    }
}

/// Several sources, read in turn as one text.
pub struct Tapes {
    pub text: String,
    /// Where in `text` the program ends, and the library's sources begin.
    pub library: usize,
    /// Each source, and where it starts in `text`.
    sources: Vec<(Source, usize)>,
}

impl Tapes {
    pub fn join(sources: Vec<Source>, library: &[Source], separator: &str) -> Tapes {
        let mut tapes = Tapes { text: String::new(), library: 0, sources: Vec::new() };
        let count = sources.len();
        for source in sources.into_iter().chain(library.iter().cloned()) {
            if !tapes.sources.is_empty() {
                tapes.text += if separator.is_empty() && !tapes.text.is_empty() && !tapes.text.ends_with('\n') {
                    "\n"
                } else {
                    separator
                };
            }
            let start = tapes.text.len();
            tapes.text += &source.text;
            tapes.sources.push((source, start));
            if tapes.sources.len() == count {
                tapes.library = tapes.text.len();
            }
        }
        tapes
    }

    /// Of the first source.
    pub fn extension(&self) -> String {
        self.sources.first().map(|(source, _)| source.extension()).unwrap_or_default()
    }

    /// Where a statement's first character is, with no message.
    pub fn place(&self, span: &Span) -> Option<Diagnostic> {
        let text = self.text.get(span.clone())?;
        Some(self.diagnostic(Fault::new("", span.end - text.trim_start().len()..span.end, "")))
    }

    /// There must be a source.
    pub fn diagnostic(&self, fault: Fault) -> Diagnostic {
        let (source, start) = &self.sources[self.sources.partition_point(|(_, start)| *start <= fault.span.start) - 1];
        source.diagnostic(Fault { span: fault.span.start - start..fault.span.end - start, ..fault })
    }

    pub fn refuse(&self, faults: impl IntoIterator<Item = Fault>) -> Error {
        Error::Refused(faults.into_iter().map(|fault| self.diagnostic(fault)).collect())
    }
}
