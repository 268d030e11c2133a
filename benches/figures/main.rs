//! The tables of `docs/speed.md`. Every figure is a ratio within this one run.
//!
//! `cargo bench -- emulators`, `code` or `tool` makes one part.

#[path = "../../tests/support/generate/mod.rs"]
mod generate;

mod code;
mod emulators;
mod tool;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

fn main() {
    let wanted: Vec<_> = env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if wanted.first().is_some_and(|first| first == tool::CHILD) {
        return tool::child(&wanted[1..]);
    }
    for (name, part) in [("emulators", emulators::table as fn()), ("code", code::tables), ("tool", tool::tables)] {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            part();
        }
    }
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}

fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn program(name: &str) -> String {
    fs::read_to_string(own("benches/programs").join(name)).unwrap()
}

/// A file of the outside evidence.
fn evidence(name: &str) -> Result<PathBuf, &'static str> {
    Ok(std::path::absolute(
        Path::new(&env::var_os("INCUNABULA_EVIDENCE").ok_or("INCUNABULA_EVIDENCE is not set")?).join(name),
    )
    .unwrap())
}

fn command(program: &str, arguments: &str, folder: &Path) -> Command {
    let mut command = Command::new(if program == "incunabula" { env!("CARGO_BIN_EXE_incunabula") } else { program });
    command.args(arguments.split_whitespace()).current_dir(folder).stdin(Stdio::null());
    command
}

/// Each command's least time in seconds, and its output. They take turns, so that a busy spell falls on all alike.
fn race<const N: usize>(rounds: usize, mut commands: [Command; N]) -> Result<[(f64, String); N], &'static str> {
    let mut results = [(); N].map(|()| (f64::INFINITY, String::new()));
    for _ in 0..rounds {
        for (command, result) in commands.iter_mut().zip(&mut results) {
            let start = Instant::now();
            let output = command.output().map_err(|_| "SIMH is not installed")?;
            assert!(
                matches!(output.status.code(), Some(0 | 4)),
                "{command:?}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            *result = (result.0.min(start.elapsed().as_secs_f64()), String::from_utf8_lossy(&output.stdout).into());
        }
    }
    Ok(results)
}
