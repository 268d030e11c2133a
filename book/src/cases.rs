//! The conformance cases, from which the book takes its examples.

use crate::Result;
use crate::sources::{Place, files};
use crate::text::escaped;
use toml::{Table, Value};

pub struct Case {
    pub name: String,
    pub place: Place,
    fields: Table,
}

pub fn read() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for path in files("tests/conformance", ".toml")? {
        let text = crate::read(&path)?;
        for (name, fields) in text.parse::<Table>()? {
            let line = text.lines().position(|line| line == format!("[{name}]")).ok_or("a case has no heading")?;
            cases.push(Case {
                name: name.replace('_', " "),
                place: (path.clone(), line + 1),
                fields: fields.try_into()?,
            });
        }
    }
    cases.sort_by(|a, b| a.place.cmp(&b.place));
    Ok(cases)
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim_end_matches('\n').into(),
        Value::Array(items) => Vec::from_iter(items.iter().map(plain)).join("\n"),
        Value::Table(table) => Vec::from_iter(table.iter().map(|(key, it)| format!("{key}: {}", plain(it)))).join("\n"),
        other => other.to_string(),
    }
}

impl Case {
    /// Where among its clauses it has this one.
    pub fn cites(&self, id: &str) -> Option<usize> {
        self.fields.get("clauses")?.as_array()?.iter().position(|it| it.as_str() == Some(id))
    }

    /// The best example of a clause has the least of this: it runs, is short, is about that clause, and prints.
    pub fn unfitness(&self, id: &str) -> impl Ord {
        let has = |key| self.fields.contains_key(key);
        let is_long = self.fields.values().map(|it| plain(it).lines().count()).sum::<usize>() > 30 || has("repeats");
        (has("refused"), is_long, self.cites(id), !(has("page") || has("printed")))
    }

    pub fn example(&self) -> String {
        const FIRST: [&str; 4] = ["tapes", "source", "input", "console"];
        let mut fields = Vec::from_iter(self.fields.iter().filter(|(key, _)| *key != "clauses"));
        fields.sort_by_key(|(key, _)| FIRST.iter().position(|it| it == key).unwrap_or(FIRST.len()));
        // A browser drops a line end that comes straight after `pre`.
        let field =
            |(key, value): (&String, &Value)| format!("{key}<pre><samp>{}</samp></pre>", escaped(&plain(value)));
        let body: String = fields.into_iter().map(field).collect();
        format!("<details><summary>Example: {}</summary>{body}</details>", escaped(&self.name))
    }
}
