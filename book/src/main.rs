//! Writes the book's pages from `spec/`, the cases and the examples, and has mdBook build them.

mod cases;
mod chapter;
mod grammar;
mod sources;
mod text;

use chapter::{CHAPTERS, Chapter};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A file of the project.
fn read(path: &str) -> Result<String> {
    Ok(fs::read_to_string(root().join(path)).map_err(|error| format!("{path}: {error}"))?)
}

fn write(page: &str, text: &str) -> Result<()> {
    let path = root().join("book/target/pages").join(page);
    fs::create_dir_all(path.parent().ok_or("a page has a folder")?)?;
    Ok(fs::write(path, text)?)
}

fn main() -> Result<()> {
    if root().join("book/target/pages").exists() {
        fs::remove_dir_all(root().join("book/target/pages"))?;
    }
    let chapters = CHAPTERS.iter().map(Chapter::read).collect::<Result<Vec<_>>>()?;
    let (ids, cases, mut sources) = (text::Ids::of(&chapters), cases::read()?, sources::Sources::default());
    let mentions = sources::mentions(&ids)?;

    let mut summary = String::from("[Introduction](introduction.md)\n[The languages compared](comparison.md)\n");
    for (n, chapter) in chapters.iter().enumerate() {
        let (folder, rules) = (chapter.folder, grammar::read(chapter.folder, &ids)?);
        if n == 0 || chapters[n - 1].part != chapter.part {
            summary += &format!("\n# {}\n\n", chapter.part);
        }
        summary += &format!("- [{}]({folder}.md)\n", chapter.title);
        write(&format!("{folder}.md"), &chapter.page(&ids, &rules, &mentions, &cases, &mut sources)?)?;
        if !rules.is_empty() {
            summary += &format!("  - [Grammar]({folder}-grammar.md)\n");
            write(&format!("{folder}-grammar.md"), &grammar::page(chapter, &rules, &ids, &mut sources))?;
        }
    }
    write("SUMMARY.md", &(summary + "\n# Lists\n\n- [Rulings](rulings.md)\n- [Misprints](misprints.md)\n"))?;
    write("rulings.md", &chapter::rulings(&chapters, &ids)?)?;
    write("misprints.md", &ids.linked(&read("spec/MISPRINTS.md")?))?;
    for page in ["introduction.md", "comparison.md"] {
        write(page, &ids.linked(&text::filled(&read(&format!("book/pages/{page}"))?)?))?;
    }
    sources.write()?;

    let status = Command::new("mdbook").arg("build").arg(root().join("book")).status();
    if !status.map_err(|error| format!("mdbook, which must be on the PATH, does not start: {error}"))?.success() {
        return Err("mdbook has failed".into());
    }
    println!("The book starts at book/target/html/index.html");
    Ok(())
}
