//! The printer's paper, and the keyboard beside it.

use super::watch::Post;
use super::{Failure, messages};
use incunabula::{Ending, Error, Outcome};
use std::io::{self, Write};

/// Standard output.
#[derive(Default)]
pub struct Paper {
    /// The page has not left it at the start of a line.
    pub is_in_line: bool,
    /// The bytes that have been shown, and those that this run has written.
    shown: usize,
    written: usize,
}

impl Write for Paper {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        let new = &text[(self.shown - self.written).min(text.len())..];
        self.written += text.len();
        self.shown = self.shown.max(self.written);
        self.is_in_line = new.last().map_or(self.is_in_line, |&last| last != b'\n');
        messages::clear_progress();
        io::stdout().write_all(new).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

impl Paper {
    /// `run` is given all that has been typed. With a `keyboard`, a line is read each time that the program waits.
    ///
    /// A run depends on its input alone, so it is simply made again with one more line, and only what is new is shown.
    /// That serves every engine and machine alike.
    pub fn converse(
        &mut self,
        keyboard: Option<&Post>,
        mut run: impl FnMut(&str, &mut Paper) -> Result<Outcome, Failure>,
    ) -> Result<Outcome, Failure> {
        let (mut outcome, mut typed) = (run("", self)?, String::new());
        // The 704's library does not wait for cards, but stops when it finds none.
        let waits =
            |ending: &Ending| *ending == Ending::Waiting || ending.cause().is_some_and(|it| it.name == "end-of-file");
        while let Some(post) = keyboard.filter(|_| waits(&outcome.ending)) {
            post.rest();
            let mut line = String::new();
            if io::stdin()
                .read_line(&mut line)
                .map_err(|error| Failure::File(format!("cannot read the keyboard: {error}")))?
                == 0
            {
                break;
            }
            self.written = 0;
            match run(&(typed.clone() + &line), self) {
                Ok(next) => (outcome, typed) = (next, typed + &line),
                Err(Failure::Library(Error::Refused(faults))) => {
                    faults.iter().for_each(messages::diagnostic);
                    messages::note("that line is left out: type it again");
                }
                Err(other) => return Err(other),
            }
        }
        Ok(outcome)
    }
}
