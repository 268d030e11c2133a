//! `incunabula vectors`

use super::{Failure, Status, arguments, files};
use incunabula::Engine;
use incunabula::media::text::visible;
use incunabula::registry::Machine;
use std::path::{Path, PathBuf};

#[derive(clap::Subcommand)]
pub enum Vectors {
    /// Run each vector in a file, and list those that fail
    Check {
        #[arg(value_parser = arguments::machine())]
        machine: &'static dyn Machine,

        /// One vector a line, as JSON
        file: PathBuf,

        /// `machine` is the fast emulator; `spec` is the simple semantics
        #[arg(long, default_value = "machine", value_parser = arguments::engine())]
        engine: Engine,
    },
    /// Write vectors for each of a machine's instructions in turn, rich in edge cases
    Generate {
        #[arg(value_parser = arguments::machine())]
        machine: &'static dyn Machine,

        /// How many
        #[arg(long, value_name = "N", default_value_t = 1000)]
        count: usize,

        /// Each seed gives other vectors, and always the same ones
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
}

impl Vectors {
    pub fn execute(self) -> Result<Status, Failure> {
        match self {
            Vectors::Check { machine, file, engine } => check(machine, &file, engine),
            Vectors::Generate { machine, count, seed } => {
                machine.vectors(seed).take(count).try_for_each(|line| files::print(line.map_err(Failure::File)?))?;
                Ok(Status::Success)
            }
        }
    }
}

fn check(machine: &dyn Machine, file: &Path, engine: Engine) -> Result<Status, Failure> {
    let results = machine.check_vectors(&files::read(file)?, engine)?;
    let failures: Vec<_> = results.iter().filter(|(_, differences)| !differences.is_empty()).collect();
    let line =
        |(id, differences): &&(String, Vec<String>)| visible(&format!("{id}: {}", differences.join("; "))) + "\n";
    let (list, failed) = (failures.iter().map(line).collect::<String>(), failures.len());
    // The status is the verdict, even if nobody reads the list to its end.
    let written = files::print(format!("{list}{} passed, {failed} failed\n", results.len() - failed));
    if failed > 0 { Ok(Status::Disagreement) } else { written.map(|()| Status::Success) }
}
