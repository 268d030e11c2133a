//! `incunabula check`

use super::arguments::ProgramArguments;
use super::{Failure, Status};

/// Report a program's errors and warnings without running it
#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    program: ProgramArguments,
}

impl Check {
    pub fn execute(self) -> Result<Status, Failure> {
        let (program, options) = self.program.read()?;
        // Only the compiler knows whether the program fits the machine.
        program.compile(&options)?;
        Ok(Status::Success)
    }
}
