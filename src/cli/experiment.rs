//! `incunabula experiment`

use super::{Failure, Status, files, messages};
use incunabula::Engine;
use incunabula::registry::intercom::experiment::time;
use std::path::PathBuf;

/// Repeat Love's experiment: time one Intercom problem on the G-15, simulated on the 704, and compiled
#[derive(clap::Args)]
pub struct Experiment {
    /// Bendix's tape of Intercom 500. Without it the G-15 is left out
    #[arg(long, value_name = "FILE")]
    tape: Option<PathBuf>,
}

impl Experiment {
    pub fn execute(self) -> Result<Status, Failure> {
        let tape = self.tape.as_deref().map(files::read).transpose()?;
        let [simulated, compiled] = [Engine::Simulator, Engine::Machine].map(|engine| time(engine, None));
        let (original, compiled) =
            (tape.as_ref().map(|tape| time(Engine::Machine, Some(tape))).transpose()?, compiled?);
        let (fastest, thesis_fastest) = (compiled.seconds, 1.2);

        let mut table =
            format!("{:20}{:>10}{:>8}{:>18}{:>8}  result\n", "", "seconds", "ratio", "thesis: seconds", "ratio");
        for (name, timing, thesis) in [
            ("G-15, Bendix's tape", original, 1800.0),
            ("704, simulated", Some(simulated?), 38.0),
            ("704, compiled", Some(compiled), thesis_fastest),
        ] {
            let (ours, result) = timing.map_or((format!("{:>10}{:8}", "skipped", ""), String::new()), |timing| {
                (format!("{:10.2}{:8.1}", timing.seconds, timing.seconds / fastest), timing.result)
            });
            table += format!("{name:20}{ours}{thesis:18.1}{:8.1}  {result}", thesis / thesis_fastest).trim_end();
            table.push('\n');
        }
        files::print(table)?;
        if tape.is_none() {
            messages::note("the G-15 was skipped: --tape FILE gives it Bendix's tape of Intercom 500");
        }
        Ok(Status::Success)
    }
}
