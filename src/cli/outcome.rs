//! Telling how a run ended, for `run` and `emulate`.

use super::{Failure, Status, files, messages};
use incunabula::registry::lgp30::transposed;
use incunabula::{Ending, Options, Outcome};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct OutcomeArguments {
    /// Cut the run off after this many instructions [default: 1000000000], or steps of a language's
    /// spec engine [default: 25000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Tell the run's costs on standard error
    #[arg(long)]
    stats: bool,

    /// Write the ending and the costs to this file, as JSON
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Write what is punched to this file. On the LGP-30 that is a tape of all output
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,
}

impl OutcomeArguments {
    pub fn protect(&self, inputs: &[&PathBuf]) -> Result<(), Failure> {
        [&self.report, &self.punch]
            .into_iter()
            .try_for_each(|output| files::protect(output.as_ref(), inputs.iter().copied()))
    }

    pub fn set(&self, options: &mut Options) {
        (options.max_steps, options.punch) = (self.max_steps, self.punch.is_some());
    }

    /// `registers` says that the outcome's values are a machine's registers.
    pub fn tell(&self, outcome: &Outcome, registers: bool) -> Result<Status, Failure> {
        let cause = outcome.ending.cause();
        let status = match outcome.ending {
            Ending::Stop | Ending::Waiting => Status::Success,
            Ending::Alarm(_) => Status::Alarm,
            Ending::StepLimit => Status::StepLimit,
            _ => Status::Undefined,
        };
        match (&outcome.alarm, cause, &outcome.ending) {
            (Some(alarm), ..) => messages::ending(outcome.ending.name(), alarm),
            (_, Some(cause), ending) => {
                messages::note(&format!("{}[{}]: {}", ending.name(), cause.clause, cause.message))
            }
            (.., Ending::StepLimit) => {
                messages::note(&format!("cut off after {} steps: --max-steps sets the limit", outcome.instructions));
            }
            (.., Ending::Waiting) => messages::note("waiting for more tape"),
            _ => {}
        }

        match &self.punch {
            Some(path) if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("raw")) => {
                files::write(path, transposed(&outcome.punched))?
            }
            Some(path) => files::write(path, &outcome.punched)?,
            None if !outcome.punched.is_empty() => messages::note("the program punched a tape: --punch FILE keeps it"),
            None => {}
        }
        if self.stats {
            let mut rows =
                vec![("ending", outcome.ending.name().into()), ("instructions", outcome.instructions.to_string())];
            rows.extend(outcome.machine_seconds.map(|seconds| ("machine seconds", format!("{seconds:.6}"))));
            rows.extend(outcome.code_words.map(|words| ("code words", words.to_string())));
            rows.extend(
                outcome.values.iter().filter(|_| registers).map(|(name, value)| (name.as_str(), value.clone())),
            );
            rows.iter().for_each(|(name, value)| messages::note(&format!("{name:16} {value}")));
        }
        if let Some(path) = &self.report {
            let report = serde_json::json!({
                "ending": outcome.ending.name(),
                "cause": cause.map(|cause| cause.name),
                "clause": cause.map(|cause| cause.clause),
                "instructions": outcome.instructions,
                "machine_seconds": outcome.machine_seconds,
                "code_words": outcome.code_words,
                (if registers { "registers" } else { "values" }): outcome.values,
            });
            files::write(path, format!("{report:#}\n"))?;
        }
        Ok(status)
    }
}
