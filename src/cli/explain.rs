//! `incunabula explain`

use super::{Failure, Status, files, usage};
use incunabula::Clause;

/// Print a clause or ruling of the specification
#[derive(clap::Args)]
pub struct Explain {
    /// An id such as LZ-2B.2. The start of one, such as LZ-5, or none, lists the titles
    clause: Option<String>,
}

impl Explain {
    pub fn execute(self) -> Result<Status, Failure> {
        let wanted = self.clause.unwrap_or_default().to_uppercase();
        let heading = |clause: Clause| format!("{} {}\n", clause.id(), clause.title());
        let text = match Clause::find(&wanted) {
            Some(clause) => format!("{}\n{}\n", heading(clause), clause.text()),
            None => Clause::all().filter(|clause| clause.id().starts_with(&wanted)).map(heading).collect(),
        };
        if text.is_empty() {
            return Err(usage(format!("there is no clause {wanted}: `incunabula explain` lists them all")));
        }
        files::print(&text)?;
        Ok(Status::Success)
    }
}
