//! The files to which the book links. It carries copies, so that a link shows the text of the book's own version.

use crate::text::{Ids, escaped};
use crate::{Result, read, root};
use std::collections::{BTreeMap, BTreeSet};

/// A file, and a line of it.
pub type Place = (String, usize);

/// For each clause, the first line of each file of Rust that names it.
pub type Mentions = BTreeMap<String, Vec<Place>>;

pub fn files(folder: &str, extension: &str) -> Result<Vec<String>> {
    let mut paths = Vec::new();
    for entry in walkdir::WalkDir::new(root().join(folder)).sort_by_file_name() {
        paths.push(entry?.path().strip_prefix(root())?.to_string_lossy().replace('\\', "/"));
    }
    paths.retain(|path| path.ends_with(extension));
    Ok(paths)
}

/// Devices and text are defined in `src/`, so a clause that `spec/` does not name is looked for there.
pub fn mentions(ids: &Ids) -> Result<Mentions> {
    let mut all = Mentions::new();
    for folder in ["src/registry", "src/machine", "src/media", "spec"] {
        let mut found = Mentions::new();
        for path in files(folder, ".rs")?.into_iter().filter(|path| path != "spec/clause.rs") {
            for (number, line) in (1..).zip(read(&path)?.lines()) {
                for id in ids.cited(line) {
                    let places = found.entry(id.into()).or_default();
                    if places.last().is_none_or(|last| last.0 != path) {
                        places.push((path.clone(), number));
                    }
                }
            }
        }
        all.extend(found);
    }
    Ok(all)
}

#[derive(Default)]
pub struct Sources(BTreeSet<String>);

impl Sources {
    pub fn link(&mut self, (path, line): &Place, text: &str) -> String {
        self.0.insert(path.clone());
        format!("<a href=\"source/{path}.html#L{line}\">{}</a>", escaped(text))
    }

    pub fn write(&self) -> Result<()> {
        const STYLE: &str = "body{margin:1em 2em}h1{font:bold 1.1em monospace}:target{background:#fe9}\
            span{display:block;scroll-margin-top:6em}i{color:#777;font-style:normal;user-select:none}";
        for path in &self.0 {
            let line = |(n, line): (usize, &str)| format!("<span id=\"L{n}\"><i>{n:4}  </i>{}</span>", escaped(line));
            let lines: String = (1..).zip(read(path)?.lines()).map(line).collect();
            let head = format!("<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><title>{path}</title>");
            let page = format!("{head}<style>{STYLE}</style><h1>{path}</h1><pre>{lines}</pre></html>\n");
            crate::write(&format!("source/{path}.html"), &page)?;
        }
        Ok(())
    }
}
