//! `incunabula compile`

use super::arguments::ProgramArguments;
use super::{Failure, Status, files, usage};
use incunabula::registry::MACHINES;
use std::path::PathBuf;

/// Compile a program; or assemble a .ww or .lgp file; or disassemble a .oct, .mem or .pir file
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
    /// ACT III: the storage map
    Map,
}

impl Compile {
    pub fn execute(self) -> Result<Status, Failure> {
        let paths = &self.program.paths;
        files::protect(self.output.as_ref(), paths)?;
        let extension = paths[0].extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let machine = MACHINES.iter().find(|machine| self.program.language.is_none() && machine.translates(&extension));
        let compiled = match machine {
            Some(_) if paths.len() > 1 => return Err(usage("assemble or disassemble one file at a time")),
            Some(machine) => machine.translate(&files::read(&paths[0])?)?,
            None => {
                let (program, options) = self.program.read()?;
                program.compile(&options)?
            }
        };
        let text = match self.emit {
            Emit::Image => compiled.image,
            Emit::Asm => compiled.asm,
            Emit::Listing => compiled.listing,
            Emit::Tape => {
                compiled.tape.ok_or_else(|| usage("this machine has no standard loader to make a tape for"))?
            }
            Emit::Map => compiled.map.ok_or_else(|| usage("this language has no storage map: try --emit listing"))?,
        };
        files::write(&self.output.unwrap_or("-".into()), &text)?;
        Ok(Status::Success)
    }
}
