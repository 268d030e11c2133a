//! All that goes to standard error.

use super::{Failure, Status};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use incunabula::media::text::visible;
use incunabula::spec::fault::MOST_FAULTS;
use incunabula::{Diagnostic, Error};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// It may quote a user's file, or a file's name.
pub fn note(text: &str) {
    tell(&text.split('\n').map(visible).collect::<Vec<_>>().join("\n"));
}

static SHOWS_PROGRESS: AtomicBool = AtomicBool::new(false);
static IS_UNHEARD: AtomicBool = AtomicBool::new(false);

/// Shown on a terminal until anything else is written. The cursor stays where it was.
pub fn progress(text: &str) {
    SHOWS_PROGRESS.store(true, Ordering::Relaxed);
    let _ = write!(io::stderr(), "\x1b7\x1b[K {text}\x1b8");
}

pub fn clear_progress() {
    if SHOWS_PROGRESS.swap(false, Ordering::Relaxed) {
        let _ = write!(io::stderr(), "\x1b[K");
    }
}

fn tell(text: &str) {
    clear_progress();
    IS_UNHEARD.store(writeln!(io::stderr(), "{text}").is_err(), Ordering::Relaxed);
}

/// The last message could not be written, as when its reader has closed the pipe.
pub fn is_unheard() -> bool {
    IS_UNHEARD.load(Ordering::Relaxed)
}

pub fn diagnostic(diagnostic: &Diagnostic) {
    show(if diagnostic.warning { Level::WARNING } else { Level::ERROR }, diagnostic);
}

pub fn all(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(diagnostic);
    if diagnostics.iter().filter(|it| !it.warning).count() >= MOST_FAULTS {
        note(&format!("only the first {MOST_FAULTS} errors are told"));
    }
}

pub fn ending(name: &str, diagnostic: &Diagnostic) {
    show(Level::ERROR.with_name(name), diagnostic);
}

fn show(level: Level, diagnostic: &Diagnostic) {
    let [before, marked, _] = &diagnostic.excerpt;
    let line = diagnostic.excerpt.concat() + "\n";
    let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    let snippet = Snippet::source(&line).path(visible(&diagnostic.file)).line_start(diagnostic.line).annotation(mark);
    let title = level.primary_title(&diagnostic.message);
    let title = diagnostic.clause.into_iter().fold(title, |title, clause| title.id(clause));
    let group = match line.len() == 1 && diagnostic.clause.is_none() {
        true => title.element(Origin::path(visible(&diagnostic.file))),
        false => title.element(snippet),
    };
    let group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    tell(&if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group]));
}

pub fn failure(failure: Failure) -> Status {
    let (message, status) = match failure {
        Failure::Library(Error::Refused(diagnostics)) => {
            all(&diagnostics);
            return Status::Refused;
        }
        // The reader has seen enough, as with `| head`.
        Failure::Library(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Success,
        Failure::Library(Error::Usage(message)) => (message, Status::Usage),
        Failure::Library(other) => (other.to_string(), Status::Refused),
        Failure::File(message) => (message, Status::Refused),
    };
    note(&format!("error: {message}"));
    status
}
