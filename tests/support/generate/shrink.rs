//! Cuts a program on which the engines differ down to a few lines that `incunabula verify` takes.

use super::verdicts;
use incunabula::{Language, Options, Verdict};
use std::{fs, path::Path};

/// Leaves out ever shorter runs of lines, for as long as the text still `fails`.
pub fn shrunk(text: &str, fails: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    loop {
        let before = lines.len();
        for run in [16, 8, 4, 3, 2, 1] {
            let mut at = 0;
            while at + run <= lines.len() {
                let fewer = [&lines[..at], &lines[at + run..]].concat();
                if fails(&fewer.concat()) { lines = fewer } else { at += 1 }
            }
        }
        if lines.len() == before {
            return lines.concat();
        }
    }
}

/// Panics if the engines differ, after it has written the shrunk program and its data into `folder`.
pub fn must_agree(language: Language, text: &str, options: &Options, max_steps: u64, folder: &Path) {
    let difference = |text: &str| {
        let verdicts = verdicts(language, text, options.clone(), max_steps)?;
        verdicts.into_iter().zip(["", " --no-optimise"]).find(|(verdict, _)| matches!(verdict, Verdict::Differ(_)))
    };
    if difference(text).is_none() {
        return;
    }
    let short = shrunk(text, |text| difference(text).is_some());
    let (verdict, plain) = difference(&short).unwrap();
    let [program, data] = ["program", "data"].map(|name| folder.join(format!("{}-{name}", language.name())));
    fs::create_dir_all(folder).unwrap();
    fs::write(&program, &short).unwrap();

    let mut flags =
        format!("--language {} --max-steps {max_steps} --restarts {}{plain}", language.name(), options.restarts);
    if let Some(input) = &options.input {
        fs::write(&data, input.text()).unwrap();
        flags += &format!(" --input {}", data.display());
    }
    flags.extend(options.core.map(|words| format!(" --core {}k", words / 1024)));
    flags.extend((1..=6).filter(|n| options.switches >> (n - 1) & 1 == 1).map(|n| format!(" --switches {n}")));
    flags.extend(
        [4, 8, 16, 32].iter().filter(|&n| options.console.breakpoints & n != 0).map(|n| format!(" --breakpoints {n}")),
    );
    flags.extend(
        [(options.echo, " --echo"), (options.console.modified_board, " --logic-board modified")]
            .iter()
            .filter(|it| it.0)
            .map(|it| it.1),
    );
    panic!("{verdict:?}\n{short}\nincunabula verify {} {flags}", program.display());
}
