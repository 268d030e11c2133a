//! What looks on at every run of an emulator: Ctrl-C, progress, `--trace`, the times for `--stats`, and the debugger.

mod debugger;
mod times;

use super::messages;
pub use debugger::Debugger;
use incunabula::registry::console::Console;
use incunabula::registry::watch::{Scene, Values, Watch, Watcher};
use incunabula::{Diagnostic, Options};
use signal_hook::{consts::SIGINT, flag};
use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use times::Times;

/// Instructions between two looks, where nothing needs to see each. It takes some milliseconds.
const STRETCH: u64 = 1 << 20;

/// It sees each of so many instructions before the step limit, so as to know the caller of a routine that is cut off.
const LAST: u64 = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Trace {
    /// Each statement, and then the variables that it has changed
    Statements,
    /// Each instruction, with the registers as it finds them
    Instructions,
}

/// Where a run is in its source.
#[derive(Default)]
struct Position {
    /// The statement that control was last seen in, which is the caller of any routine that it is in now.
    statement: Option<usize>,
    is_at_start: bool,
    places: HashMap<usize, Option<Diagnostic>>,
}

impl Position {
    fn follow(&mut self, scene: &mut dyn Scene) {
        let next = scene.console().next();
        let found = scene.statements().at(next);
        self.is_at_start = found.is_some_and(|(_, is_first)| is_first);
        self.statement = found.map(|(number, _)| number).or(self.statement);
    }

    fn place(&mut self, scene: &dyn Scene, number: usize) -> Option<&Diagnostic> {
        self.places.entry(number).or_insert_with(|| scene.statements().place(number)).as_ref()
    }

    fn describe(&mut self, scene: &dyn Scene) -> Option<String> {
        self.place(scene, self.statement?).map(Diagnostic::line_in_file)
    }
}

/// The next instruction, and the registers.
fn instruction(console: &dyn Console) -> String {
    let [address, word, instruction] = console.word(console.next()).unwrap_or_default();
    format!("{address} {word}  {instruction:20} {}", console.registers())
}

#[derive(Default)]
pub struct Onlooker {
    trace: Option<Trace>,
    times: Option<Times>,
    debugger: Option<Debugger>,
    position: Position,
    /// As the trace last told them.
    values: Option<Values>,
    is_asked_to_stop: Arc<AtomicBool>,
    /// While nothing would see it, Ctrl-C ends the process as usual.
    is_deaf: Arc<AtomicBool>,
    /// When progress is next shown, if standard error is a terminal.
    progress: Option<Instant>,
    has_looked: bool,
    /// How often it has looked since Ctrl-C.
    looks_since_interrupt: u64,
    has_quit: bool,
    /// The statement of the last instruction that the step limit allowed.
    last: Option<String>,
}

/// What it has to tell when the run is over.
#[derive(Default)]
pub struct Seen {
    pub is_interrupted: bool,
    pub has_quit: bool,
    pub last: Option<String>,
    pub times: Vec<String>,
}

pub struct Post(Arc<Mutex<Onlooker>>);

impl Post {
    pub fn new(options: &mut Options, trace: Option<Trace>, has_times: bool, debugger: Option<Debugger>) -> Post {
        let is_quiet = trace.is_none() && debugger.is_none();
        let onlooker = Onlooker {
            trace,
            times: has_times.then(Times::default),
            debugger,
            is_deaf: Arc::new(true.into()),
            progress: (is_quiet && io::stderr().is_terminal()).then(|| Instant::now() + Duration::from_secs(2)),
            ..Onlooker::default()
        };
        // If it cannot be caught, Ctrl-C just ends the process.
        let _ = flag::register_conditional_default(SIGINT, onlooker.is_deaf.clone())
            .and_then(|_| flag::register(SIGINT, onlooker.is_asked_to_stop.clone()));
        let post = Post(Arc::new(Mutex::new(onlooker)));
        options.watch = Some(Watch(post.0.clone()));
        post
    }

    /// No machine is running, so Ctrl-C is as usual.
    pub fn rest(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).is_deaf.store(true, Relaxed);
        messages::clear_progress();
    }

    /// `seconds` is the run's whole time.
    pub fn leave(self, seconds: Option<f64>) -> Seen {
        self.rest();
        let it = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !it.has_looked && (it.trace.is_some() || it.debugger.is_some()) {
            messages::note("no machine has run, so there was nothing to follow");
        }
        let times = it.times.as_ref().zip(seconds).map(|(times, all)| times.table(all, &it.position.places));
        let is_interrupted = it.looks_since_interrupt > 0 || !it.has_looked && it.is_asked_to_stop.load(Relaxed);
        Seen { is_interrupted, has_quit: it.has_quit, last: it.last.clone(), times: times.unwrap_or_default() }
    }
}

impl Onlooker {
    fn tell_changes(&mut self, scene: &dyn Scene) {
        let now = scene.values();
        if let Some(before) = &self.values {
            let changed = now.iter().filter(|(name, value)| before.get(*name) != Some(value));
            changed.for_each(|(name, value)| messages::note(&format!("    {name} = {value}")));
        }
        self.values = Some(now);
    }

    fn trace(&mut self, scene: &mut dyn Scene) {
        if self.position.is_at_start {
            if self.trace == Some(Trace::Statements) {
                self.tell_changes(scene);
            }
            self.position.describe(scene).iter().for_each(|statement| messages::note(statement));
        }
        if self.trace == Some(Trace::Instructions) || scene.statements().is_empty() {
            messages::note(&instruction(scene.console()));
        }
    }

    /// A line that the next output covers.
    fn show_progress(&mut self, scene: &mut dyn Scene) {
        if self.progress.is_some_and(|due| due <= Instant::now()) {
            self.progress = Some(Instant::now() + Duration::from_secs(1));
            let (millions, seconds) = (scene.console().count() / 1_000_000, scene.seconds());
            messages::progress(&format!("{millions} million instructions, {seconds:.0} s of the machine's time"));
        }
    }
}

impl Watcher for Onlooker {
    fn before(&mut self, scene: &mut dyn Scene, left: u64) -> Option<u64> {
        self.has_looked = true;
        self.is_deaf.store(false, Relaxed);
        let is_asked = self.is_asked_to_stop.load(Relaxed) && self.is_asked_to_stop.swap(false, Relaxed);
        let is_timed = self.times.as_mut().is_some_and(|times| times.charge(scene, &mut self.position));
        let far = left.saturating_sub(if scene.statements().is_empty() { 0 } else { LAST }).min(STRETCH);
        let is_close = is_timed || self.trace.is_some() || self.debugger.is_some() || far == 0;
        // Between two distant looks, control may have been anywhere.
        self.position.statement = self.position.statement.filter(|_| is_close);
        self.position.follow(scene);
        if left == 1 {
            self.last = self.position.describe(scene);
        }

        if let Some(debugger) = &mut self.debugger {
            self.has_quit = self.has_quit || !debugger.before(scene, &mut self.position, is_asked);
        } else if is_asked || self.looks_since_interrupt > 0 {
            // It goes on a little, to leave any routine for the statement that has called it.
            let is_placed = self.position.statement.is_some() || scene.statements().is_empty();
            self.looks_since_interrupt += 1;
            if !is_placed && self.looks_since_interrupt < STRETCH {
                return Some(1);
            }
            let _ = io::stdout().flush();
            let statement = self.position.describe(scene).map(|it| format!(" in {it}")).unwrap_or_default();
            messages::note(&format!("interrupted{statement}\n{}", instruction(scene.console())));
            return None;
        }
        if self.trace.is_some() {
            self.trace(scene);
            self.has_quit |= messages::is_unheard();
        }
        if !is_close || scene.console().count().is_multiple_of(STRETCH) {
            self.show_progress(scene);
        }
        (!self.has_quit).then_some(if is_close { 1 } else { far })
    }

    fn listen(&mut self) -> Arc<AtomicBool> {
        self.is_deaf.store(false, Relaxed);
        self.is_asked_to_stop.clone()
    }

    fn stopped(&mut self, scene: &mut dyn Scene, can_restart: bool) -> bool {
        if let Some(times) = &mut self.times {
            times.charge(scene, &mut self.position);
        }
        if self.trace == Some(Trace::Statements) {
            self.tell_changes(scene);
        }
        self.debugger.as_mut().is_some_and(|debugger| debugger.stopped(scene, &mut self.position, can_restart))
    }
}
