//! Telling how a run ended, for `run` and `emulate`.

use super::arguments::{UnitAndPath, unit_and_path};
use super::watch::{Debugger, Post, Trace};
use super::{Failure, Status, files, messages, usage};
use clap::builder::{OsStringValueParser, TypedValueParser};
use incunabula::media::ibm704::tapes;
use incunabula::registry::{ibm704::tape_unit, punch_file};
use incunabula::{Ending, Options, Outcome};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct OutcomeArguments {
    /// Cut the run off after this many instructions [default: 1000000000], or steps of a language's
    /// spec engine [default: 25000000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Tell the run's costs on standard error, and the lines that took its time
    #[arg(long)]
    stats: bool,

    /// Tell each statement or instruction on standard error, as it is reached
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "statements")]
    pub trace: Option<Trace>,

    /// When the program waits for data or keys, read a line of them from standard input
    #[arg(long, conflicts_with_all = ["trace", "stats"])]
    pub interactive: bool,

    /// Write the ending and the costs to this file, as JSON
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Write what is punched to this file. On the LGP-30 that is a tape of all output
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    /// 704: keep a tape that the run has written, as .p7b, .tap or text; may be repeated
    #[arg(long, value_name = "UNIT=FILE", value_parser = OsStringValueParser::new().map(unit_and_path))]
    save_tape: Vec<UnitAndPath>,
}

impl OutcomeArguments {
    pub fn protect(&self, inputs: &[&PathBuf]) -> Result<(), Failure> {
        self.save_tape.iter().try_for_each(|(unit, _)| tape_unit(unit.as_deref()).map(drop))?;
        let outputs: Vec<_> =
            self.report.iter().chain(&self.punch).chain(self.save_tape.iter().map(|(_, path)| path)).collect();
        for (n, output) in outputs.iter().enumerate() {
            files::protect(Some(output), inputs.iter().copied())?;
            if output.as_os_str() != "-" && outputs[..n].iter().any(|earlier| files::same(earlier, output)) {
                return Err(usage(format!("{} is named for two outputs, and one would be lost", output.display())));
            }
        }
        Ok(())
    }

    /// The run should start next, since Ctrl-C is caught from now on.
    pub fn set(&self, options: &mut Options, debugger: Option<Debugger>) -> Post {
        (options.max_steps, options.punch) = (self.max_steps, self.punch.is_some());
        Post::new(options, self.trace, self.stats, debugger)
    }

    fn save_punched(&self, outcome: &Outcome) -> Result<(), Failure> {
        match &self.punch {
            Some(path) => files::write(path, punch_file(&outcome.punched, &files::extension(path))?)?,
            None if !outcome.punched.is_empty() => {
                messages::note("the program has used the punch: --punch FILE keeps what it punched")
            }
            None => {}
        }
        Ok(())
    }

    /// Every file is tried, so that one which fails does not lose the rest.
    fn save(&self, outcome: &Outcome) -> Result<(), Failure> {
        let mut results = vec![self.save_punched(outcome)];
        let mut unsaved: Vec<_> = outcome.tapes.keys().copied().collect();
        for (unit, path) in &self.save_tape {
            let unit = tape_unit(unit.as_deref())?;
            unsaved.retain(|&other| other != unit);
            results.push(save_tape(outcome, unit, path));
        }
        unsaved
            .iter()
            .for_each(|unit| messages::note(&format!("tape {unit} was written: --save-tape {unit}=FILE keeps it")));
        results.into_iter().collect()
    }

    /// `registers` says that the outcome's values are a machine's registers.
    pub fn tell(&self, outcome: &Outcome, post: Post, registers: bool) -> Result<Status, Failure> {
        let seen = post.leave(outcome.machine_seconds);
        let cause = outcome.ending.cause();
        let status = match outcome.ending {
            Ending::StepLimit if seen.is_interrupted => Status::Interrupted,
            Ending::StepLimit if seen.has_quit => Status::Success,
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
            (.., Ending::StepLimit) if !seen.is_interrupted && !seen.has_quit => {
                messages::note(&format!("cut off after {} steps: --max-steps sets the limit", outcome.instructions));
                outcome.place.iter().chain(&seen.last).for_each(|place| messages::note(&format!("it was in {place}")));
            }
            // A machine's onlooker has told its own place.
            (.., Ending::StepLimit) => {
                outcome.place.iter().for_each(|place| messages::note(&format!("interrupted in {place}")))
            }
            (.., Ending::Waiting) => {
                messages::note(&format!("waiting for {}", outcome.waits_for.as_deref().unwrap_or("more tape")))
            }
            _ => {}
        }

        let saved = self.save(outcome);
        let is_ended_early = outcome.ending == Ending::StepLimit && (seen.is_interrupted || seen.has_quit);
        let ending = if is_ended_early { "interrupted" } else { outcome.ending.name() };
        if self.stats {
            let mut rows = vec![("ending", ending.into()), ("instructions", outcome.instructions.to_string())];
            rows.extend(outcome.machine_seconds.map(|seconds| ("machine seconds", format!("{seconds:.6}"))));
            rows.extend(outcome.code_words.map(|words| ("code words", words.to_string())));
            rows.extend(
                outcome.values.iter().filter(|_| registers).map(|(name, value)| (name.as_str(), value.clone())),
            );
            rows.iter().for_each(|(name, value)| messages::note(&format!("{name:16} {value}")));
            seen.times.iter().for_each(|row| messages::note(row));
        }
        if let Some(path) = &self.report {
            let report = serde_json::json!({
                "ending": ending,
                "cause": cause.map(|cause| cause.name),
                "clause": cause.map(|cause| cause.clause),
                "instructions": outcome.instructions,
                "machine_seconds": outcome.machine_seconds,
                "code_words": outcome.code_words,
                (if registers { "registers" } else { "values" }): outcome.values,
            });
            files::write(path, format!("{report:#}\n"))?;
        }
        saved.map(|()| status)
    }
}

fn save_tape(outcome: &Outcome, unit: u64, path: &Path) -> Result<(), Failure> {
    let Some(records) = outcome.tapes.get(&unit) else {
        messages::note(&format!("tape {unit} was not written, so {} is left as it was", path.display()));
        return Ok(());
    };
    let bytes = tapes::write(&files::extension(path), records);
    files::write(
        path,
        bytes.ok_or_else(|| usage(format!("tape {unit} is not all characters: save it as .p7b or .tap")))?,
    )
}
