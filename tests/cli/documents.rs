//! The examples run, and the documents show what the program really prints.

use crate::reply;
use std::path::Path;
use std::{fs, process::Command};

fn at_root(arguments: &[&str]) -> crate::Reply {
    reply(Command::new(env!("CARGO_BIN_EXE_incunabula")).args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")))
}

fn listed(folder: &str, extension: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path().display().to_string());
    let paths: Vec<_> = paths.filter(|path| path.ends_with(extension)).collect();
    assert!(!paths.is_empty());
    paths
}

/// The figures themselves are checked elsewhere. This only keeps the documents from drifting.
#[test]
fn every_console_block_shows_what_is_printed() {
    let mut shown = 0;
    for path in [listed("docs", ".md"), listed(".", "README.md")].concat() {
        let text = fs::read_to_string(&path).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for session in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
            let printed = match command.split_whitespace().collect::<Vec<_>>()[..] {
                ["cat", file] => fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap(),
                ["incunabula", ref arguments @ ..] | ["cargo", "run", "-q", "--", ref arguments @ ..] => {
                    let reply = at_root(arguments);
                    reply.out + &reply.err
                }
                _ => panic!("{path}: cannot run {command}"),
            };
            assert_eq!(printed.trim(), expected.trim(), "{path}: {command}");
            shown += 1;
        }
    }
    assert!(shown > 3);
}
