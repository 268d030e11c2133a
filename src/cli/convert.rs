//! `incunabula convert`

use super::{Failure, Status, files, usage};
use incunabula::Language;
use incunabula::registry::neliac::convert;
use incunabula::spec::neliac::representation::Representation;
use std::path::PathBuf;

/// Turn a BC NELIAC program from one representation into the other
#[derive(clap::Args)]
pub struct Convert {
    /// The source; `-` is standard input
    #[arg(value_name = "PROGRAM")]
    path: PathBuf,

    /// The representation to write [default: the one that the first flowchart is not in]
    #[arg(long, value_name = "REPRESENTATION")]
    to: Option<To>,

    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum To {
    /// As the thesis prints it: A[I] × B → C;
    Reference,
    /// As it was punched: A LBK I RBK * B = C $
    Hardware,
}

impl Convert {
    pub fn execute(self) -> Result<Status, Failure> {
        if Language::of_path(&self.path).is_some_and(|language| language != Language::Neliac) {
            return Err(usage("only BC NELIAC has two representations to convert between"));
        }
        files::protect(self.output.as_ref(), [&self.path])?;
        let to = self.to.map(|to| match to {
            To::Reference => Representation::Reference,
            To::Hardware => Representation::Hardware,
        });
        files::write(&self.output.unwrap_or("-".into()), convert(&files::read(&self.path)?, to)?)?;
        Ok(Status::Success)
    }
}
