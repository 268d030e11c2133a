//! The boundaries that keep the engines independent (`docs/architecture.md`), and the spec's own form.

use incunabula::Clause;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let (mut found, mut waiting) = (Vec::new(), vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)]);
    while let Some(path) = waiting.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => waiting.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => found.push((path.clone(), fs::read_to_string(&path).unwrap())),
        }
    }
    assert!(!found.is_empty(), "{folder} is empty");
    found
}

/// Each Rust file in a folder, without its comments.
fn code(folder: &str) -> impl Iterator<Item = (PathBuf, String)> {
    let bare = |text: String| text.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n");
    let rust =
        files(folder).into_iter().filter(|(path, _)| path.extension().is_some_and(|extension| extension == "rs"));
    rust.map(move |(path, text)| (path, bare(text)))
}

fn words(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').collect()
}

#[test]
fn each_folder_imports_only_what_it_may() {
    let allowed: [(&str, &[&str]); 4] = [
        ("spec", &["spec::"]),
        ("src/media", &["media::", "spec::fault", "spec::whirlwind", "spec::lgp30", "spec::ibm704", "spec::g15"]),
        (
            "src/machine",
            &[
                "spec::fault",
                "spec::run",
                "spec::whirlwind",
                "spec::lgp30",
                "spec::ibm704",
                "spec::g15",
                "spec::sap",
                "media",
                "machine::assembly",
                "machine::rarely",
            ],
        ),
        ("src/compile", &["spec::", "machine::", "compile::"]),
    ];
    for (folder, modules) in allowed {
        for (path, text) in code(folder) {
            assert!(!text.contains("super::super"), "{}", path.display());
            for import in text.split("crate::").skip(1) {
                let line = import.lines().next().unwrap();
                assert!(modules.iter().any(|module| import.starts_with(module)), "{} imports {line}", path.display());
            }
        }
    }
}

#[test]
fn no_compiler_or_emulator_imports_a_semantics() {
    let definitions = ["semantics", "arithmetic", "functions", "gill", "printing", "reading", "lines", "registers"];
    for (path, text) in code("src/compile").chain(code("src/machine")).chain(code("src/media")) {
        for import in text.split("crate::spec").skip(1).map(|rest| rest.split(';').next().unwrap()) {
            let used = definitions.iter().find(|module| words(import).contains(*module));
            assert_eq!(used, None, "{}", path.display());
        }
    }
}

#[test]
fn no_host_floating_point_can_decide_a_digit() {
    for (path, text) in code("spec").chain(code("src/compile")) {
        assert!(!words(&text).contains("f64") && !words(&text).contains("f32"), "{}", path.display());
    }
}

#[test]
fn every_clause_that_is_cited_exists() {
    for (path, text) in ["spec", "src", "docs", "README.md"].into_iter().flat_map(files) {
        let ids =
            text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '.').map(|id| id.trim_end_matches('.'));
        let books = ["LZ-", "WW-", "ACT-", "LGP-", "ABC-", "SAP-", "IBM-", "NEL-", "G15-", "INT-", "TXT-"];
        for id in ids.filter(|id| books.iter().any(|book| id.starts_with(book)) && id.contains(['.', 'R'])) {
            let is_section = Clause::all().any(|clause| clause.id().starts_with(&format!("{id}.")));
            assert!(Clause::find(id).is_some() || is_section, "{} cites {id}", path.display());
        }
    }
}

#[test]
fn clause_ids_are_unique_and_each_ruling_names_its_basis() {
    let mut seen = BTreeSet::new();
    for clause in Clause::all() {
        assert!(seen.insert(clause.id()), "{} stands twice", clause.id());
        assert_eq!(clause.id().contains("-R"), clause.text().contains("*Basis: "), "{}", clause.id());
    }
}
