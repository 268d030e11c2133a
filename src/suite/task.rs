//! A case as a command line's work, and the judging of what the command does.

use super::case::Case;
use super::figures::agree;
use crate::spec::intercom::Form;
use crate::{Clause, Language};

pub struct Task {
    /// `language::file::case`
    pub name: String,
    pub case: Case,
    /// The names of its sources, in turn.
    pub sources: Vec<String>,
    /// Each file's name and text. The data is `input`, even if there is none.
    pub files: Vec<(String, String)>,
    /// What `incunabula run` would need, but for the sources and the data.
    pub flags: Vec<String>,
    /// The variables whose values are compared.
    pub shown: Vec<String>,
}

/// What a command is able to be told.
#[derive(Clone, Copy)]
pub struct Abilities {
    pub flags: bool,
    pub show: bool,
}

impl Task {
    pub fn new(language: Language, name: String, case: Case) -> Task {
        let extension = match (language, Form::of("", &case.source)) {
            (Language::Intercom, Form::Symbolic) => "sic",
            (Language::Intercom, Form::Keys) => "keys",
            _ => language.system().extensions[0],
        };
        let numbered = |n: usize| if case.tapes.is_empty() { String::new() } else { (n + 1).to_string() };
        let mut files: Vec<_> = case
            .sources()
            .into_iter()
            .enumerate()
            .map(|(n, text)| (format!("source{}.{extension}", numbered(n)), text))
            .collect();
        let sources = files.iter().map(|(name, _)| name.clone()).collect();
        files.push(("input".into(), case.input.clone().unwrap_or_default()));
        files.extend(case.library.iter().map(|text| ("library.sap".into(), text.clone())));
        files.extend(case.mounted.iter().map(|(unit, text)| (format!("tape{unit}.txt"), text.clone())));

        let mut flags = Vec::from_iter(case.restrictions.iter().map(|edition| format!("--restrictions={edition}")));
        flags.extend(
            [
                (case.as_punched, "--as-punched"),
                (case.echo, "--echo"),
                (case.library.is_some(), "--library=library.sap"),
            ]
            .iter()
            .filter(|it| it.0)
            .map(|it| it.1.into()),
        );
        flags.extend((case.restarts > 0).then(|| format!("--restarts={}", case.restarts)));
        flags.extend(case.mounted.keys().map(|unit| format!("--tape={unit}=tape{unit}.txt")));
        flags.extend(case.console.iter().map(|switch| match (switch.as_str(), switch.strip_prefix("switch ")) {
            ("modified board", _) => "--logic-board=modified".into(),
            ("transfer control", _) => "--transfer-control".into(),
            ("4k", _) => "--core=4k".into(),
            (_, Some(number)) => format!("--switches={number}"),
            _ => format!("--breakpoints={switch}"),
        }));
        let shown = case.values.keys().chain(case.near.keys()).cloned().collect();
        Task { name, case, sources, files, flags, shown }
    }

    /// Every clause that it cites is a convention of ours, or a ruling with no basis but our own decision.
    pub fn is_our_own(&self) -> bool {
        let is_own = |clause: Clause| {
            let basis = clause.text().split_once("*Basis: ").map(|(_, basis)| basis.replace('\n', " "));
            clause.id().starts_with("TXT-")
                || basis.is_some_and(|basis| basis.starts_with("our own decision") && !basis.contains(';'))
        };
        self.case.clauses.iter().all(|id| Clause::find(id).is_some_and(is_own))
    }

    /// The page that is expected, or its end.
    pub fn page(&self) -> &str {
        self.case.compared("").1
    }

    /// Whether the command's status must be other than 0.
    pub fn fails(&self) -> bool {
        self.case.refused.is_some() || self.case.ending == "alarm"
    }

    /// Why a command with these abilities cannot be put to this task.
    pub fn obstacle(&self, abilities: Abilities) -> Option<&'static str> {
        let case = &self.case;
        let is_unseen = self.page().is_empty() && !self.fails();
        let has_other_output = case.punched.is_some()
            || !case.written.is_empty()
            || case.words.is_some()
            || case.cards.is_some()
            || !case.listed.is_empty();
        match () {
            _ if case.ending == "undefined" || case.changes_itself => Some("the specification does not define its run"),
            _ if case.ending == "step-limit" => Some("it never ends"),
            _ if !self.flags.is_empty() && !abilities.flags => Some("it needs {flags}"),
            _ if is_unseen && !self.shown.is_empty() && !abilities.show => Some("it needs {show}"),
            _ if is_unseen && self.shown.is_empty() && has_other_output => Some("it is about cards, tapes or listings"),
            _ => None,
        }
    }

    /// What is wrong with a command's output and status. `shows` says that the values follow the page.
    pub fn judge(&self, output: &str, status: i32, shows: bool, tolerance: Option<f64>) -> Result<(), String> {
        if self.fails() == (status == 0) {
            let due = if self.case.refused.is_some() {
                "a refusal"
            } else if self.fails() {
                "an alarm"
            } else {
                "status 0"
            };
            return Err(format!("expected {due}, and the status is {status}"));
        }
        let (output, shows) = (output.replace("\r\n", "\n"), shows && self.case.refused.is_none());
        let mut page = output.as_str();
        for name in self.shown.iter().rev().filter(|_| shows) {
            let lines = page.strip_suffix('\n').unwrap_or(page);
            let (before, line) = lines.split_at(lines.rfind('\n').map_or(0, |at| at + 1));
            let value = line
                .strip_prefix(&format!("{name} = "))
                .ok_or(format!("expected a line `{name} = …`, and got {line:?}"))?;
            let (expected, tolerance) = match self.case.near.get(name) {
                Some(near) => (near.to_string(), Some(tolerance.unwrap_or(0.0).max(self.case.error()))),
                None => (self.case.values[name].clone(), tolerance),
            };
            if !agree(value, &expected, tolerance) {
                return Err(format!("expected {name} = {expected}, and got {value}"));
            }
            page = before;
        }
        let (got, expected) = self.case.compared(page);
        // The values start on a line of their own.
        let got = if expected.ends_with('\n') || page == output { got } else { got.strip_suffix('\n').unwrap_or(got) };
        if agree(got, expected, tolerance) {
            return Ok(());
        }
        let same = got
            .split('\n')
            .zip(expected.split('\n'))
            .take_while(|(got, expected)| agree(got, expected, tolerance))
            .count();
        let [got, expected] = [got, expected].map(|page| {
            page.split('\n')
                .nth(same)
                .map_or("nothing".into(), |line| format!("{:?}", String::from_iter(line.chars().take(200))))
        });
        Err(format!("line {} of the page: expected {expected}, and got {got}", same + 1))
    }
}
