//! The examples of `--help`, and `incunabula completions` and `incunabula man`.

use super::{Command, Failure, Status, files};
use clap::CommandFactory;

const STATUSES: &str = "\
Examples:
  incunabula example roots.lz > roots.lz
  incunabula run roots.lz

Exit status:
  0  a programmed stop, or waiting for more tape
  1  a file is refused
  2  wrong usage
  3  an alarm or error stop
  4  the step limit
  5  a disagreement or a failed case
  6  the specification does not define this run
130  Ctrl-C";

const EXAMPLES: [(&str, &[&str]); 15] = [
    ("run", &["roots.lz --show r", "interest.act --input interest.in --stats"]),
    ("debug", &["triangle.abc --input triangle.in"]),
    ("check", &["roots.lz --format json"]),
    ("verify", &["roots.lz", "--each roots.lz primes.lz"]),
    ("compile", &["interest.act --emit listing", "triangle.abc --emit deck -o triangle.cbn"]),
    ("convert", &["roots.lz -o roots.tape", "letters.nel --to hardware"]),
    ("draw", &["roots.lz -o roots.svg"]),
    ("emulate", &["lgp30 --image countdown.lgp"]),
    ("vectors", &["generate ibm704 --count 100 > 704.jsonl", "check ibm704 704.jsonl"]),
    ("conform", &["--language act3 -- my-act3 {source} {input}", "--language abc --export cases"]),
    ("explain", &["LZ-2B.2", "remainder sign"]),
    ("example", &["sort.act > sort.act"]),
    ("experiment", &[""]),
    ("completions", &["bash > incunabula.bash"]),
    ("man", &["> incunabula.1"]),
];

pub fn command() -> clap::Command {
    EXAMPLES.into_iter().fold(Command::command().after_help(STATUSES), |command, (name, examples)| {
        let lines: String = examples.iter().map(|rest| format!("\n  incunabula {name} {rest}")).collect();
        command.mut_subcommand(name, |it| it.after_help(format!("Examples:{}", lines.trim_end())))
    })
}

/// Print a shell's script for completing these commands
#[derive(clap::Args)]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn execute(self) -> Result<Status, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command(), "incunabula", &mut script);
        files::print(script).map(|()| Status::Success)
    }
}

/// Print the manual page, in roff
#[derive(clap::Args)]
pub struct Man {
    /// The page of this command, and not of the whole program
    #[arg(value_parser = EXAMPLES.map(|(name, _)| name))]
    command: Option<String>,
}

impl Man {
    pub fn execute(self) -> Result<Status, Failure> {
        let (mut whole, mut page) = (command(), Vec::new());
        whole.build();
        let own = self.command.and_then(|name| whole.find_subcommand(name).cloned());
        clap_mangen::Man::new(own.unwrap_or(whole)).render(&mut page)?;
        files::print(page).map(|()| Status::Success)
    }
}
