//! `incunabula draw`

use super::arguments::MediumArguments;
use super::{Failure, Status, files, messages, usage};
use incunabula::media::drawing::{draw, length};
use incunabula::media::medium::Medium;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Draw cards or paper tape, with their holes and legend, as SVG
#[derive(clap::Args)]
pub struct Draw {
    #[command(flatten)]
    input: MediumArguments,

    /// The first card, or the first row of tape
    #[arg(long, value_name = "N", default_value = "1")]
    first: NonZeroUsize,

    /// How many cards or rows [default: 10 cards, or 1,440 rows]
    #[arg(long, value_name = "N")]
    count: Option<NonZeroUsize>,

    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Draw {
    pub fn execute(self) -> Result<Status, Failure> {
        files::protect(self.output.as_ref(), [&self.input.path])?;
        let (_, medium) = self.input.read(None)?;
        let length = length(&medium).ok_or_else(|| usage("magnetic tape has no holes: convert it to cards first"))?;
        let (unit, usual, most) =
            if let Medium::Deck(_) = medium { ("cards", 10, 100) } else { ("rows", 1440, 20_000) };
        let (first, count) = (self.first.get() - 1, self.count.map_or(usual, NonZeroUsize::get));
        if first >= length {
            return Err(usage(format!("there are only {length} {unit}")));
        }
        if count.min(length - first) > most {
            return Err(usage(format!("one picture has at most {most} {unit}")));
        }
        let (end, name) = (length.min(first.saturating_add(count)), self.input.path.file_name().unwrap_or_default());
        files::write(&self.output.unwrap_or("-".into()), draw(&medium, &name.to_string_lossy(), first..end))?;
        if end < length && self.count.is_none() {
            messages::note(&format!("drawn up to {end} of {length} {unit}: --first and --count choose others"));
        }
        Ok(Status::Success)
    }
}
