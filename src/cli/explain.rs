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
        // LZ-1 is section 1, and not sections 10 to 18 as well.
        let ends_in_digit = wanted.ends_with(|c: char| c.is_ascii_digit());
        let is_listed = |clause: &Clause| {
            let rest = clause.id().strip_prefix(&wanted);
            rest.is_some_and(|rest| !(ends_in_digit && rest.starts_with(|c: char| c.is_ascii_digit())))
        };
        let text = match Clause::find(&wanted) {
            Some(clause) => format!("{}\n{}\n", heading(clause), clause.text()),
            None => Clause::all().filter(is_listed).map(heading).collect(),
        };
        if text.is_empty() {
            return Err(usage(format!("there is no clause {wanted}: `incunabula explain` lists them all")));
        }
        files::print(&text)?;
        Ok(Status::Success)
    }
}
