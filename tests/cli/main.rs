//! The built program, used as `docs/commands.md` says.

mod abc;
mod act3;
mod conform;
mod documents;
mod errors;
mod ibm704;
mod intercom;
mod laning_zierler;
mod lgp30;
mod media;
mod neliac;
mod offline;
mod watch;
mod whirlwind;

use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// A folder to work in.
struct Desk(TempDir);

#[derive(Debug)]
struct Reply {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text.as_bytes()));
        desk
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_incunabula"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Reply {
        reply(&mut self.command(arguments))
    }

    /// Checks the status, and that standard error says something.
    #[track_caller]
    fn fails(&self, arguments: &str, status: i32, says: &str) {
        let reply = self.run(arguments);
        assert!(reply.status == status && reply.err.contains(says), "{arguments}: {reply:#?}");
    }

    /// Checks that all went well, and gives standard output.
    #[track_caller]
    fn prints(&self, arguments: &str) -> String {
        let reply = self.run(arguments);
        assert!(reply.status == 0 && reply.err.is_empty(), "{arguments}: {reply:#?}");
        reply.out
    }
}

fn reply(command: &mut Command) -> Reply {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Reply { status: output.status.code().unwrap(), out, err }
}
