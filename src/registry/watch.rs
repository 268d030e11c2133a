//! Looking on while an emulator runs. Tracing, timing, the debugger and Ctrl-C are each a [`Watcher`].

use super::console::{Console, Waits};
use crate::api::source::Tapes;
use crate::spec::fault::Span;
use crate::{Diagnostic, Options};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};

pub type Values = BTreeMap<String, String>;

pub trait Watcher: Send {
    /// How many instructions may be done before it is asked again. `None` ends the run, as the step limit does.
    /// That limit allows `left` more.
    fn before(&mut self, scene: &mut dyn Scene, left: u64) -> Option<u64>;

    /// A language's semantics is about to run, which cannot be looked at. It ends when this flag is raised.
    fn listen(&mut self) -> Arc<AtomicBool>;

    /// The machine has stopped. Says whether START is pressed, which counts only if it `can_restart`.
    fn stopped(&mut self, scene: &mut dyn Scene, can_restart: bool) -> bool;
}

#[derive(Clone)]
pub struct Watch(pub Arc<Mutex<dyn Watcher>>);

impl Watch {
    pub(crate) fn listen(&self) -> Arc<AtomicBool> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).listen()
    }
}

impl PartialEq for Watch {
    fn eq(&self, other: &Watch) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Watch {}

impl std::fmt::Debug for Watch {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Watch")
    }
}

pub trait Scene {
    fn console(&mut self) -> &mut dyn Console;
    fn statements(&self) -> &Statements<'_>;
    /// As [`Outcome::values`](crate::Outcome::values) would be, if the run ended here.
    fn values(&self) -> Values;
    /// The period machine's time so far, with its waits for devices.
    fn seconds(&self) -> f64;
}

/// From a variable's name and a value: the words to be changed, as [`Console::set_word`] takes them.
pub type Setter<'a> = &'a dyn Fn(&str, &str) -> Option<Vec<(u64, String)>>;

/// Which words each statement of the source has become. Machine code has none.
#[derive(Default)]
pub struct Statements<'a> {
    tapes: Option<&'a Tapes>,
    /// In the order of their addresses.
    words: Vec<(Range<u64>, Span)>,
    setter: Option<Setter<'a>>,
}

impl<'a> Statements<'a> {
    /// Neighbours with one span are one statement.
    pub(super) fn new(
        tapes: &'a Tapes,
        options: &Options,
        parts: impl Iterator<Item = (Range<u64>, Span)>,
        setter: Setter<'a>,
    ) -> Self {
        let mut words: Vec<_> =
            parts.take_while(|_| options.watch.is_some()).filter(|(words, _)| !words.is_empty()).collect();
        words.sort_by_key(|(words, _)| words.start);
        words.dedup_by(|next, last| {
            let is_same = next.1 == last.1 && next.0.start == last.0.end;
            last.0.end = if is_same { next.0.end } else { last.0.end };
            is_same
        });
        Statements { tapes: Some(tapes), words, setter: Some(setter) }
    }

    /// What would give a variable this value.
    pub fn assignment(&self, name: &str, value: &str) -> Option<Vec<(u64, String)>> {
        self.setter?(name, value)
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Where each one starts.
    pub fn starts(&self) -> impl Iterator<Item = u64> {
        self.words.iter().map(|(words, _)| words.start)
    }

    /// The number of the statement that has this word, and whether it is its first.
    pub fn at(&self, address: u64) -> Option<(usize, bool)> {
        let number = self.words.partition_point(|(words, _)| words.start <= address).checked_sub(1)?;
        let (words, _) = &self.words[number];
        words.contains(&address).then_some((number, words.start == address))
    }

    /// Its place, with no message.
    pub fn place(&self, number: usize) -> Option<Diagnostic> {
        let (tapes, (_, span)) = self.tapes.zip(self.words.get(number))?;
        tapes.place(span)
    }
}

/// Why an emulator has come back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rest {
    /// It has done the instructions that it was given, or else can do no more.
    Counted,
    /// START would let it go on.
    Halted,
    Ended,
    /// Its operator is about to attend to it.
    Waiting,
}

/// A machine with its devices, and what is known of its program.
pub(super) struct Bench<'a, State, Devices> {
    pub state: &'a mut State,
    pub devices: &'a mut Devices,
    pub statements: &'a Statements<'a>,
    pub values: &'a dyn Fn(&State, &Devices) -> Values,
}

impl<State: Console, Devices: Waits> Scene for Bench<'_, State, Devices> {
    fn console(&mut self) -> &mut dyn Console {
        self.state
    }

    fn statements(&self) -> &Statements<'_> {
        self.statements
    }

    fn values(&self) -> Values {
        (self.values)(self.state, self.devices)
    }

    fn seconds(&self) -> f64 {
        self.state.seconds() + self.devices.waited()
    }
}

impl<'a, State: Console, Devices: Waits> Bench<'a, State, Devices> {
    /// For machine code, which has neither statements nor variables.
    pub fn bare(state: &'a mut State, devices: &'a mut Devices) -> Self {
        const NONE: &Statements = &Statements { tapes: None, words: Vec::new(), setter: None };
        Bench { state, devices, statements: NONE, values: &|_, _| Values::new() }
    }

    /// Does what `run` would do with this limit, in the stretches that the options' watcher asks for.
    pub fn drive<Pause>(
        mut self,
        options: &Options,
        limit: u64,
        run: impl Fn(&mut State, &mut Devices, u64) -> Pause,
        rest: impl Fn(&State, &Pause) -> Rest,
    ) -> Pause {
        let Some(Watch(watcher)) = &options.watch else { return run(self.state, self.devices, limit) };
        let mut watcher = watcher.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let left = limit.saturating_sub(self.state.count());
            let stretch = watcher.before(&mut self, left);
            let until = self.state.count().saturating_add(stretch.unwrap_or(0)).min(limit);
            let pause = run(self.state, self.devices, until);
            let goes_on = match rest(self.state, &pause) {
                Rest::Counted => stretch.is_some() && self.state.count() == until && until < limit,
                Rest::Waiting => false,
                rest => watcher.stopped(&mut self, rest == Rest::Halted) && rest == Rest::Halted,
            };
            if !goes_on {
                return pause;
            }
        }
    }
}

impl Rest {
    pub(super) fn of(has_stopped: bool, can_restart: bool) -> Rest {
        match (has_stopped, can_restart) {
            (false, _) => Rest::Counted,
            (_, true) => Rest::Halted,
            _ => Rest::Ended,
        }
    }
}
