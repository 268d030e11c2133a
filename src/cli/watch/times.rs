//! Where the period machine's time goes, by lines of the source.

use super::Position;
use incunabula::Diagnostic;
use incunabula::registry::watch::Scene;
use std::collections::{BTreeMap, HashMap};

/// Looking at each instruction is slow, so a long run is followed only so far.
const MOST_INSTRUCTIONS: u64 = 20_000_000;
const MOST_LINES: usize = 20;

#[derive(Default)]
pub struct Times {
    /// By the number of a statement. A routine's time is its caller's.
    seconds: Vec<f64>,
    last: f64,
    is_cut: bool,
}

impl Times {
    /// Gives the time since the last call to the statement in hand. Says whether it wants to see the next instruction.
    pub(super) fn charge(&mut self, scene: &mut dyn Scene, position: &mut Position) -> bool {
        self.is_cut = scene.console().count() > MOST_INSTRUCTIONS;
        if self.is_cut || scene.statements().is_empty() {
            return false;
        }
        let now = scene.seconds();
        if let Some(number) = position.statement {
            if self.seconds.len() <= number {
                self.seconds.resize(number + 1, 0.0);
            }
            if self.seconds[number] == 0.0 {
                position.place(scene, number);
            }
            self.seconds[number] += now - self.last;
        }
        self.last = now;
        true
    }

    /// The dearest lines first. `all` is the whole run's time.
    pub(super) fn table(&self, all: f64, places: &HashMap<usize, Option<Diagnostic>>) -> Vec<String> {
        let mut lines = BTreeMap::<_, f64>::new();
        for (number, &seconds) in self.seconds.iter().enumerate() {
            if let Some(Some(place)) = places.get(&number) {
                *lines.entry((&place.file, place.line, place.excerpt.concat())).or_default() += seconds;
            }
        }
        let mut lines = Vec::from_iter(lines);
        lines.sort_by_key(|(_, seconds)| -(seconds * 1e7).round() as i64);
        let row = |seconds: f64, what: &str| format!("{seconds:16.6} {:5.1}%  {what}", 100.0 * seconds / all);
        let shown = &lines[..lines.len().min(MOST_LINES)];
        let mut rows: Vec<_> = shown
            .iter()
            .map(|((file, line, text), seconds)| row(*seconds, &format!("{file}:{line}: {}", text.trim())))
            .collect();
        let rest = all - shown.iter().map(|(_, seconds)| seconds).sum::<f64>();
        if !rows.is_empty() && rest >= 5e-7 {
            let later = if self.is_cut { ", and all after 20 million instructions" } else { "" };
            rows.push(row(rest, &format!("other lines, starting and finishing{later}")));
        }
        rows
    }
}
