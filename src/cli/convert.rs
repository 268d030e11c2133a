//! `incunabula convert`

use super::arguments::MediumArguments;
use super::{Failure, Status, files, usage};
use clap::ValueEnum;
use incunabula::Language;
use incunabula::media::medium::imaged;
use incunabula::registry::{media, neliac};
use incunabula::spec::neliac::representation::Representation;
use std::path::PathBuf;

/// Turn a tape or deck into another format, or BC NELIAC into its other representation
#[derive(clap::Args)]
pub struct Convert {
    #[command(flatten)]
    input: MediumArguments,

    /// What to write [default: the format that the output's name tells, or else text; for BC NELIAC, its other representation]
    #[arg(long, value_name = "FORMAT")]
    to: Option<To>,

    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum To {
    /// BC NELIAC as the thesis prints it: A[I] × B → C;
    Reference,
    /// BC NELIAC as it was punched: A LBK I RBK * B = C $
    Hardware,
    /// A character for each key or column
    Text,
    /// Whirlwind's rows, in octal
    Tape,
    /// The LGP-30's frames, transposed
    Raw,
    /// The G-15's frames
    Pti,
    /// 704 cards, as column binary
    Cbn,
    /// 704 cards, of 160 bytes each
    Bin,
    /// 704 cards, as 24 octal words each
    Cards,
    /// A 704 tape, with a byte for each frame
    P7b,
    /// A 704 tape in SIMH's format
    Tap,
}

impl Convert {
    pub fn execute(self) -> Result<Status, Failure> {
        files::protect(self.output.as_ref(), [&self.input.path])?;
        let named = self.to.and_then(|to| to.to_possible_value()).map(|to| to.get_name().to_owned());
        let format = named.unwrap_or_else(|| self.output.as_deref().map(files::extension).unwrap_or_default());
        let is_medium = format == "text" || imaged(&format).is_some() || self.input.is_medium();
        let bytes = match self.to {
            Some(To::Reference) => self.neliac(Some(Representation::Reference))?,
            Some(To::Hardware) => self.neliac(Some(Representation::Hardware))?,
            _ if !is_medium => self.neliac(None)?,
            _ => {
                let (source, medium) = self.input.read(imaged(&format))?;
                media::write(&source, &medium, &format)?
            }
        };
        files::write(&self.output.unwrap_or("-".into()), bytes).map(|()| Status::Success)
    }

    fn neliac(&self, to: Option<Representation>) -> Result<Vec<u8>, Failure> {
        if Language::of_path(&self.input.path).is_some_and(|language| language != Language::Neliac) {
            return Err(usage("only BC NELIAC has two representations to convert between: name a format with --to"));
        }
        let source = files::read(&self.input.path)?;
        Ok(neliac::convert(&media::neliac(source, self.input.as_punched)?, to)?.into())
    }
}
