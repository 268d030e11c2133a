//! `incunabula explain`

use super::{Failure, Status, files, usage};
use incunabula::Clause;

/// Print a clause or ruling of the specification, or find clauses by word
#[derive(clap::Args)]
pub struct Explain {
    /// An id such as LZ-2B.2. The start of one, such as LZ-5, or none, lists the titles; so do words that a clause must have
    #[arg(value_name = "CLAUSE")]
    words: Vec<String>,
}

impl Explain {
    pub fn execute(self) -> Result<Status, Failure> {
        let wanted = self.words.join(" ").to_uppercase();
        let heading = |clause: Clause| format!("{} {}\n", clause.id(), clause.title());
        // LZ-1 is section 1, and not sections 10 to 18 as well.
        let ends_in_digit = wanted.ends_with(|c: char| c.is_ascii_digit());
        let is_listed = |clause: &Clause| {
            let rest = clause.id().strip_prefix(&wanted);
            rest.is_some_and(|rest| !(ends_in_digit && rest.starts_with(|c: char| c.is_ascii_digit())))
        };
        let has_words = |clause: &Clause| {
            let text = (heading(*clause) + clause.text()).to_uppercase();
            wanted.split_whitespace().all(|word| text.contains(word))
        };
        let text = match Clause::find(&wanted) {
            Some(clause) => format!("{}\n{}\n", heading(clause), clause.text()),
            None if Clause::all().any(|clause| is_listed(&clause)) => {
                Clause::all().filter(is_listed).map(heading).collect()
            }
            None => Clause::all().filter(has_words).map(heading).collect(),
        };
        if text.is_empty() {
            return Err(usage(format!(
                "there is no clause {wanted}, and none has those words: `incunabula explain` lists them all"
            )));
        }
        files::print(&text)?;
        Ok(Status::Success)
    }
}
