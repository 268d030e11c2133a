//! Runs the implementation that is being tried. No shell stands between.

use crate::cli::{Failure, usage};
use incunabula::suite::task::{Abilities, Task};
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

/// Far more than any case prints.
const LONGEST_PAGE: u64 = 16 << 20;

pub struct Subject {
    program: PathBuf,
    arguments: Vec<String>,
    limit: Duration,
    pub abilities: Abilities,
}

impl Subject {
    pub fn new(mut command: Vec<String>, limit: Duration) -> Result<Subject, Failure> {
        let has = |name| command.iter().skip(1).any(|argument| argument.contains(name));
        if !has("{source}") {
            return Err(usage("the command needs {source} among its arguments"));
        }
        let abilities = Abilities { flags: has("{flags}"), show: has("{show}") };
        Ok(Subject { program: command.remove(0).into(), arguments: command, limit, abilities })
    }

    /// An argument that stands for a list is written once for each of its members.
    fn arguments(&self, task: &Task, folder: &Path) -> Vec<String> {
        let full = |name: &str| folder.join(name).display().to_string();
        let flags = task.flags.iter().map(|flag| match flag.rsplit_once('=') {
            Some((head, name)) if task.files.iter().any(|(file, _)| file == name) => format!("{head}={}", full(name)),
            _ => flag.clone(),
        });
        let lists = [
            ("{source}", task.sources.iter().map(|name| full(name)).collect()),
            ("{flags}", flags.collect()),
            ("{show}", task.shown.clone()),
            ("{input}", vec![full("input")]),
        ];
        let expanded = |argument: &String| match lists.iter().find(|(name, _)| argument.contains(name)) {
            // An option that would name no data is left out whole.
            Some(("{input}", _)) if argument != "{input}" && task.case.input.is_none() => Vec::new(),
            Some((name, list)) => list.iter().map(|member| argument.replace(name, member)).collect(),
            None => vec![argument.clone()],
        };
        self.arguments.iter().flat_map(expanded).collect()
    }

    /// Its output and its status, or how it has failed to give any.
    pub fn run(&self, task: &Task) -> Result<Result<(String, i32), String>, Failure> {
        self.attempt(task).map_err(|error| Failure::File(format!("cannot run {}: {error}", self.program.display())))
    }

    fn attempt(&self, task: &Task) -> io::Result<Result<(String, i32), String>> {
        let folder = tempfile::tempdir()?;
        let (files, page) = (path::absolute(folder.path())?, folder.path().join("page"));
        task.files.iter().try_for_each(|(name, text)| fs::write(files.join(name), text))?;
        let mut child = Command::new(&self.program)
            .args(self.arguments(task, &files))
            .stdin(File::open(files.join("input"))?)
            .stdout(File::create(&page)?)
            .stderr(Stdio::null())
            .spawn()?;
        let start = Instant::now();
        let why = loop {
            let status = child.try_wait()?;
            if fs::metadata(&page)?.len() > LONGEST_PAGE {
                break "it has printed more than 16 MiB".into();
            }
            match status.map(|status| status.code().ok_or(format!("it was ended by {status}"))) {
                Some(Ok(code)) => return Ok(Ok((String::from_utf8_lossy(&fs::read(&page)?).into_owned(), code))),
                Some(Err(why)) => break why,
                None if start.elapsed() > self.limit => break format!("it has not ended after {:?}", self.limit),
                None => {
                    thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(200), Duration::from_millis(20)))
                }
            }
        };
        child.kill()?;
        child.wait()?;
        Ok(Err(why))
    }
}
