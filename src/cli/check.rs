//! `incunabula check`

use super::arguments::ProgramArguments;
use super::{Failure, Status, files, messages};
use incunabula::{Diagnostic, Error};
use serde_json::{Value, json};

/// Report a program's errors and warnings without running it
#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    program: ProgramArguments,

    /// `json` writes them to standard output, for editors and scripts
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Check {
    pub fn execute(self) -> Result<Status, Failure> {
        let mut found = Vec::new();
        let checked = self.program.read_with(None).and_then(|(program, options)| {
            found.extend_from_slice(program.warnings());
            Ok(program.fits(&options)?)
        });
        let status = match checked {
            Ok(()) => Status::Success,
            Err(Failure::Library(Error::Refused(faults))) => {
                found.extend(faults);
                Status::Refused
            }
            Err(other) => return Err(other),
        };
        match self.format {
            Format::Text => messages::all(&found),
            Format::Json => files::print(format!("{:#}\n", found.iter().map(object).collect::<Value>()))?,
        }
        Ok(status)
    }
}

fn object(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { file, line, column, clause, message, help, .. } = diagnostic;
    json!({
        "severity": if diagnostic.warning { "warning" } else { "error" },
        "file": file,
        "line": line,
        "column": column,
        "end_column": column + diagnostic.excerpt[1].chars().count(),
        "clause": clause,
        "message": message,
        "help": help,
    })
}
