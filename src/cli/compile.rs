//! `incunabula compile`

use super::arguments::ProgramArguments;
use super::{Failure, Status, files, usage};
use incunabula::registry::{MACHINES, punch_file};
use std::path::PathBuf;

/// Compile a program; or assemble a .ww, .lgp or .g15 file; or disassemble a .oct, .mem, .pir, .704 or .g15 file
#[derive(clap::Args)]
pub struct Compile {
    #[command(flatten)]
    program: ProgramArguments,

    /// What to write
    #[arg(long, default_value = "image")]
    emit: Emit,

    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emit {
    /// Addresses and words, for `emulate --image`
    Image,
    /// Assembly source, with the run-time library
    Asm,
    /// Both, side by side
    Listing,
    /// LGP-30: a tape for the program input routine 10.4, or for SIMH's `load`
    Tape,
    /// 704: the binary cards that SAP punches. A file's extension chooses the format: .cbn, .bin, .cards, or else SIMH's text. Standard output gets .cards
    Cards,
    /// 704: the same behind a loader, for `emulate --cards`
    Deck,
    /// ACT III: the storage map. 704: the symbol table
    Map,
}

impl Compile {
    pub fn execute(self) -> Result<Status, Failure> {
        let paths = &self.program.paths;
        files::protect(self.output.as_ref(), self.program.files())?;
        let extension = files::extension(&paths[0]);
        let machine = MACHINES.iter().find(|machine| self.program.language.is_none() && machine.translates(&extension));
        let compiled = match machine {
            Some(_) if paths.len() > 1 => return Err(usage("assemble or disassemble one file at a time")),
            Some(machine) => machine.translate(&files::read(&paths[0])?)?,
            None => {
                let (program, options) = self.program.read()?;
                program.compile(&options)?
            }
        };
        let output = self.output.unwrap_or("-".into());
        let text = match self.emit {
            Emit::Image => compiled.image,
            Emit::Asm => compiled.asm,
            Emit::Listing => compiled.listing,
            Emit::Tape => compiled.tape.ok_or_else(|| {
                usage("this machine has no standard loader to make a tape for: on the 704, try --emit deck")
            })?,
            Emit::Cards | Emit::Deck => {
                let why = match compiled.cards {
                    Some(_) => {
                        "only absolute cards that keep out of the top 22 words load themselves, or FUL cards from location 0: see SAP-6.5"
                    }
                    None => "only the 704 has cards",
                };
                let cards = if matches!(self.emit, Emit::Cards) { compiled.cards } else { compiled.deck };
                let cards = cards.ok_or_else(|| usage(why))?;
                let format = if output.as_os_str() == "-" { "cards".into() } else { files::extension(&output) };
                return files::write(&output, punch_file(&cards, &format)?).map(|()| Status::Success);
            }
            Emit::Map => compiled.map.ok_or_else(|| usage("this language has no storage map: try --emit listing"))?,
        };
        files::write(&output, &text)?;
        Ok(Status::Success)
    }
}
