//! `incunabula vectors`

use super::{Failure, Status, arguments, files};
use incunabula::Engine;
use incunabula::media::text::visible;
use incunabula::registry::Machine;
use std::path::PathBuf;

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
}

impl Vectors {
    pub fn execute(self) -> Result<Status, Failure> {
        let Vectors::Check { machine, file, engine } = self;
        let results = machine.check_vectors(&files::read(&file)?, engine)?;
        let failures: Vec<_> = results.iter().filter(|(_, differences)| !differences.is_empty()).collect();
        let line =
            |(id, differences): &&(String, Vec<String>)| visible(&format!("{id}: {}", differences.join("; "))) + "\n";
        let (list, failed) = (failures.iter().map(line).collect::<String>(), failures.len());
        // The status is the verdict, even if nobody reads the list to its end.
        let written = files::print(format!("{list}{} passed, {failed} failed\n", results.len() - failed));
        if failed > 0 { Ok(Status::Disagreement) } else { written.map(|()| Status::Success) }
    }
}
