//! Markdown: clause ids become links, and files are put in their places.

use crate::chapter::Chapter;
use crate::{Result, read};
use regex::{Captures, Regex};
use std::sync::LazyLock;

const ID: &str = r"\b[A-Z][A-Z0-9]+-[0-9A-Z](?:[0-9A-Z.]*[0-9A-Z])?";

/// Each clause's id and its chapter's folder, in the order of the book.
pub struct Ids(Vec<(String, &'static str)>);

impl Ids {
    pub fn of(chapters: &[Chapter]) -> Ids {
        Ids(chapters.iter().flat_map(|it| it.clauses.iter().map(|clause| (clause.id.clone(), it.folder))).collect())
    }

    fn place(&self, id: &str) -> Option<usize> {
        self.0.iter().position(|(other, _)| other == id)
    }

    /// The clauses that a line names, singly or as in `IBM-4.1 to IBM-4.4`.
    pub fn cited(&self, line: &str) -> Vec<&str> {
        static RANGE: LazyLock<Regex> = LazyLock::new(|| Regex::new(&format!("({ID})(?: to ({ID}))?")).unwrap());
        let range = |found: Captures| {
            let first = self.place(&found[1])?;
            self.0.get(first..=found.get(2).and_then(|last| self.place(last.as_str())).unwrap_or(first))
        };
        RANGE.captures_iter(line).filter_map(range).flatten().map(|(id, _)| id.as_str()).collect()
    }

    /// Code is left as it is. A link to another chapter's `README.md` goes to its page.
    pub fn linked(&self, markdown: &str) -> String {
        static PIECE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(&format!(r"(?s:```.*?```)|`[^`]*`|\]\(\.\./(\w+)/README\.md\)|({ID})")).unwrap()
        });
        let piece = |found: &Captures| match (found.get(1), found.get(2).and_then(|id| self.place(id.as_str()))) {
            (Some(folder), _) => format!("]({}.md)", folder.as_str()),
            (_, Some(at)) => format!("[{0}]({1}.md#{0})", self.0[at].0, self.0[at].1),
            _ => found[0].into(),
        };
        PIECE.replace_all(markdown, piece).into()
    }
}

/// `{{version}}` becomes the package's version, and any other name in such braces the file of that path.
pub fn filled(page: &str) -> Result<String> {
    let manifest: toml::Table = read("Cargo.toml")?.parse()?;
    let mut pieces = page.split("{{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once("}}").ok_or("braces are not closed")?;
        match name {
            "version" => text += manifest["package"]["version"].as_str().ok_or("the version is no string")?,
            path => text += read(path)?.trim_end(),
        }
        text += rest;
    }
    Ok(text)
}

/// Text as HTML on one line, since a blank line would end a block of HTML in Markdown.
pub fn escaped(text: &str) -> String {
    html_escape::encode_text(text).replace('\n', "&#10;").replace('\u{c}', "␌")
}
