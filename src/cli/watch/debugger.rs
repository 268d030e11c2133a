//! The prompt of `incunabula debug`.

use super::{Position, instruction};
use crate::cli::{Failure, files};
use incunabula::media::text::visible;
use incunabula::registry::watch::Scene;
use incunabula::{Diagnostic, Program};
use rustyline::{DefaultEditor, error::ReadlineError};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const HELP: &str = "\
break LINE, break LABEL      stop before that line's first statement; a label that is a number is #1
break @ADDRESS               stop before that instruction
watch NAME, watch @ADDRESS   stop when that variable or word has changed
clear                        forget all breaks and watches
step [N], next [N]           do so many instructions, or statements
continue                     run on
start                        press START after a halt
show [NAME]                  a variable, or the registers and every variable
list [@ADDRESS] [N]          so many words, as instructions
set NAME VALUE               change a variable
set @ADDRESS WORD            change a word
switch NAME up|down          704: 1 to 6; LGP-30: 4, 8, 16, 32 or transfer
quit
A command's first letter is enough for break, watch, step, next, continue, list and quit.";

#[derive(Clone, Copy)]
enum Going {
    Instructions(u64),
    Statements(u64),
    On,
}

enum Reply {
    Say(String),
    Go(Going),
    Start,
    Quit,
}

pub struct Debugger {
    editor: DefaultEditor,
    /// It says how variables are spelt. Machine code has none.
    program: Option<Arc<Program>>,
    going: Going,
    breaks: BTreeSet<u64>,
    /// What each had when it was last seen.
    words: BTreeMap<u64, String>,
    variables: BTreeMap<String, String>,
}

fn say(text: &str) {
    // If nobody is reading, the prompt will find that out.
    let _ = files::print(text.lines().map(|line| visible(line) + "\n").collect::<String>());
}

fn count(text: Option<&&str>, usual: u64) -> Result<u64, String> {
    text.map_or(Ok(usual), |text| text.parse().ok().filter(|&count| count > 0).ok_or(format!("`{text}` is no count")))
}

fn address(scene: &mut dyn Scene, text: &str) -> Result<u64, String> {
    let address = text.strip_prefix('@').and_then(|text| scene.console().address(text));
    address.ok_or(format!("`{text}` is no address: write @ and then an address as `list` does"))
}

/// Where the first statement of a line starts. The line is given by its number, or by the label that it begins with.
fn statement(scene: &dyn Scene, position: &mut Position, text: &str) -> Result<u64, String> {
    let is_meant = |place: &Diagnostic| match text.parse::<usize>() {
        Ok(line) => place.line == line,
        Err(_) => {
            let line = place.excerpt.concat();
            let line = line.trim_start();
            let first = line
                .strip_prefix("PROCEDURE ")
                .unwrap_or(line)
                .trim_start()
                .split(|it: char| !it.is_alphanumeric())
                .next()
                .unwrap_or_default();
            first.eq_ignore_ascii_case(text.trim_start_matches('#'))
        }
    };
    let found = scene
        .statements()
        .starts()
        .enumerate()
        .find(|(number, _)| position.place(scene, *number).is_some_and(is_meant));
    found.map(|(_, start)| start).ok_or(format!("no instruction has come from a line `{text}`"))
}

fn word(scene: &mut dyn Scene, address: u64) -> String {
    scene.console().word(address).map(|[address, word, _]| format!("{address} {word}")).unwrap_or_default()
}

fn variable(scene: &dyn Scene, name: &str) -> String {
    format!("{name} = {}", scene.values().get(name).map_or("unset", String::as_str))
}

impl Debugger {
    pub fn new(program: Option<Arc<Program>>) -> Result<Debugger, Failure> {
        let editor =
            DefaultEditor::new().map_err(|error| Failure::File(format!("cannot use the terminal: {error}")))?;
        let (breaks, words, variables) = Default::default();
        Ok(Debugger { editor, program, going: Going::Statements(1), breaks, words, variables })
    }

    /// Says whether the run goes on.
    pub(super) fn before(&mut self, scene: &mut dyn Scene, position: &mut Position, is_interrupted: bool) -> bool {
        // Where there is no source, each instruction is a statement.
        let is_statement = position.is_at_start || scene.statements().is_empty();
        let is_due = match &mut self.going {
            Going::Statements(_) if !is_statement => false,
            Going::Instructions(left) | Going::Statements(left) => std::mem::replace(left, left.saturating_sub(1)) <= 1,
            Going::On => false,
        };
        let has_changed = self.tell_changes(scene, position.is_at_start);
        if !(is_due || has_changed || is_interrupted || self.breaks.contains(&scene.console().next())) {
            return true;
        }
        let statement = position.describe(scene);
        statement.iter().for_each(|statement| say(statement));
        if statement.is_none() || !position.is_at_start || matches!(self.going, Going::Instructions(_)) {
            say(&instruction(scene.console()));
        }
        loop {
            match self.ask(scene, position) {
                Reply::Start => say("the machine has not halted: `continue` runs on"),
                reply => return matches!(reply, Reply::Go(_)),
            }
        }
    }

    /// Says whether START is pressed.
    pub(super) fn stopped(&mut self, scene: &mut dyn Scene, position: &mut Position, can_restart: bool) -> bool {
        self.tell_changes(scene, true);
        say(if can_restart { "halted: `start` goes on, and `continue` ends the run" } else { "the run is over" });
        loop {
            match self.ask(scene, position) {
                Reply::Start if !can_restart => say("START would not help"),
                reply => {
                    self.going = Going::On;
                    return matches!(reply, Reply::Start);
                }
            }
        }
    }

    /// A variable is looked at only between statements, when it is whole.
    fn tell_changes(&mut self, scene: &mut dyn Scene, is_between: bool) -> bool {
        let mut has_changed = false;
        let mut compare = |last: &mut String, now: String| {
            if *last != now {
                say(&now);
                (*last, has_changed) = (now, true);
            }
        };
        self.words.iter_mut().for_each(|(&address, last)| compare(last, word(scene, address)));
        self.variables.iter_mut().filter(|_| is_between).for_each(|(name, last)| compare(last, variable(scene, name)));
        has_changed
    }

    /// Obeys commands, up to one that leaves the prompt.
    fn ask(&mut self, scene: &mut dyn Scene, position: &mut Position) -> Reply {
        loop {
            let line = match self.editor.readline("(debug) ") {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => continue,
                Err(_) => return Reply::Quit,
            };
            let _ = self.editor.add_history_entry(&line);
            match self.obey(&line.split_whitespace().collect::<Vec<_>>(), scene, position) {
                Ok(Reply::Say(text)) | Err(text) => say(&text),
                Ok(reply) => {
                    self.going = if let Reply::Go(going) = reply { going } else { self.going };
                    return reply;
                }
            }
        }
    }

    fn name(&self, words: &[&str]) -> Result<String, String> {
        let text = words.join(" ");
        self.program
            .as_ref()
            .and_then(|program| program.variable(&text))
            .ok_or(format!("`{text}` is not a variable's name"))
    }

    fn obey(&mut self, words: &[&str], scene: &mut dyn Scene, position: &mut Position) -> Result<Reply, String> {
        let text = match *words {
            [] => String::new(),
            ["step" | "s", ref rest @ ..] => return Ok(Reply::Go(Going::Instructions(count(rest.first(), 1)?))),
            ["next" | "n", ref rest @ ..] => return Ok(Reply::Go(Going::Statements(count(rest.first(), 1)?))),
            ["continue" | "c"] => return Ok(Reply::Go(Going::On)),
            ["start"] => return Ok(Reply::Start),
            ["quit" | "q"] => return Ok(Reply::Quit),
            ["break" | "b", place] => {
                let at =
                    if place.starts_with('@') { address(scene, place)? } else { statement(scene, position, place)? };
                self.breaks.insert(at);
                String::new()
            }
            ["watch" | "w", place] if place.starts_with('@') => {
                let at = address(scene, place)?;
                self.words.entry(at).or_insert(word(scene, at)).clone()
            }
            ["watch" | "w", ref name @ ..] => {
                let name = self.name(name)?;
                let now = variable(scene, &name);
                self.variables.entry(name).or_insert(now).clone()
            }
            ["clear"] => {
                (self.breaks, self.words, self.variables) = Default::default();
                String::new()
            }
            ["show"] => {
                let values: String = scene.values().iter().map(|(name, value)| format!("\n{name} = {value}")).collect();
                instruction(scene.console()) + &values
            }
            ["show", ref name @ ..] => variable(scene, &self.name(name)?),
            ["list" | "l", ref rest @ ..] => {
                let (first, rest) = match rest {
                    [place, rest @ ..] if place.starts_with('@') => (address(scene, place)?, rest),
                    _ => (scene.console().next(), rest),
                };
                let words =
                    (first..first.saturating_add(count(rest.first(), 8)?)).map_while(|at| scene.console().word(at));
                words.map(|[address, word, order]| format!("{address} {word}  {}\n", order.trim_end())).collect()
            }
            ["set", ref name @ .., value] if name.first().is_some_and(|first| !first.starts_with('@')) => {
                let name = self.name(name.strip_suffix(&["="]).unwrap_or(name))?;
                let words = scene.statements().assignment(&name, value);
                let wrong = format!(
                    "{name} cannot be set to `{value}`: it must be a whole word in core, and the value a plain number in its range"
                );
                words
                    .and_then(|words| words.iter().try_for_each(|(at, word)| scene.console().set_word(*at, word)))
                    .ok_or(wrong)?;
                variable(scene, &name)
            }
            ["set", place, digits] => {
                let at = address(scene, place)?;
                scene
                    .console()
                    .set_word(at, digits)
                    .ok_or(format!("`{digits}` is no word: write it as `list` does"))?;
                word(scene, at)
            }
            ["switch", name, way @ ("up" | "down")] => {
                scene
                    .console()
                    .set_switch(name, way == "down")
                    .ok_or(format!("this machine has no switch `{name}`"))?;
                String::new()
            }
            _ => HELP.into(),
        };
        Ok(Reply::Say(text))
    }
}
