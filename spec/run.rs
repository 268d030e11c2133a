//! What every run has, whatever its language or engine: a page and an ending.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How a run ended.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "1 x = 1, SP 1, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// let mut options = Options::default();
/// options.max_steps = Some(1000);
/// assert_eq!(program.run(&options, &mut std::io::sink())?.ending, Ending::StepLimit);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program stopped itself.
    Stop,
    /// The program wants more tape than it was given.
    Waiting,
    /// An alarm or error stop.
    Alarm(Cause),
    /// The run was cut off at the step limit.
    StepLimit,
    /// The specification does not say what happens next.
    Undefined(Cause),
}

/// Why a run could not go on.
///
/// ```
/// # use incunabula::*;
/// let source = Source::new("a.lz", "x = 0, y = 1/x, STOP");
/// let program = Program::read(Language::LaningZierler, vec![source], &Options::default())?;
/// let outcome = program.run(&Options::default(), &mut std::io::sink())?;
/// assert_eq!(outcome.ending.cause().map(|cause| cause.name), Some("divide"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// One word, such as `overflow`.
    pub name: &'static str,
    /// The id of the clause that applies.
    pub clause: &'static str,
    /// The cause in a sentence.
    pub message: String,
}

/// The name of the cause when a program reads or changes its own compiled instructions (ACT-XI.D, ABC-R10).
pub const OWN_ORDERS: &str = "own-orders";

impl Ending {
    /// The word that reports and cases use: `stop`, `waiting`, `alarm`, `step-limit` or `undefined`.
    pub fn name(&self) -> &'static str {
        match self {
            Ending::Stop => "stop",
            Ending::Waiting => "waiting",
            Ending::Alarm(_) => "alarm",
            Ending::StepLimit => "step-limit",
            Ending::Undefined(_) => "undefined",
        }
    }

    /// The cause, if the run ended in an alarm or went outside the specification.
    pub fn cause(&self) -> Option<&Cause> {
        match self {
            Ending::Alarm(cause) | Ending::Undefined(cause) => Some(cause),
            _ => None,
        }
    }
}

/// A semantics is cut off after so many steps, or as soon as the user asks.
pub struct Limit {
    pub steps: u64,
    pub is_asked: Arc<AtomicBool>,
}

impl From<u64> for Limit {
    fn from(steps: u64) -> Limit {
        Limit { steps, is_asked: Arc::default() }
    }
}

impl Limit {
    pub fn is_reached(&self, steps: u64) -> bool {
        steps >= self.steps || self.is_asked.load(Ordering::Relaxed)
    }
}

/// The paper in the printer. It is streamed, so a long run needs no more memory than a short one.
pub struct Page<'a> {
    writer: &'a mut dyn Write,
    failure: Option<io::Error>,
}

/// Nobody is reading the page any more. The run ends, and [`Page::finish`] gives the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageClosed;

impl<'a> Page<'a> {
    pub fn new(writer: &'a mut dyn Write) -> Page<'a> {
        Page { writer, failure: None }
    }

    pub fn print(&mut self, text: &str) -> Result<(), PageClosed> {
        self.writer.write_all(text.as_bytes()).map_err(|failure| {
            self.failure = Some(failure);
            PageClosed
        })
    }

    pub fn finish(self) -> io::Result<()> {
        self.failure.map_or_else(|| self.writer.flush(), Err)
    }
}
