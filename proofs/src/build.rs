//! Compiles the statements, with the product's files, to LLVM's text form and to a program.

use crate::ir::Module;
use crate::theorem::{Fault, Theorem, spoilt};
use std::path::Path;
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

const REPLAY: &str = "fn main() {
    let numbers: Vec<u64> = std::env::args().skip(1).map(|it| it.parse().unwrap()).collect();
    println!(\"{}\", theorems::holds(&numbers));
}";

pub struct Build {
    pub module: Module,
    folder: TempDir,
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).expect("a folder can be made");
        fs::read_dir(from)
            .expect("a folder can be read")
            .flatten()
            .for_each(|it| copy(&it.path(), &to.join(it.file_name())));
    } else {
        fs::copy(from, to).expect("a file can be copied");
    }
}

impl Build {
    /// A fault of Rust is planted for each of these theorems. It is on when the first input is its number, from 1.
    pub fn new(planted: &[Theorem]) -> Build {
        let folder = TempDir::new().expect("a folder can be made");
        let (root, at) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), folder.path());
        ["spec", "src/machine", "proofs/theorems"].iter().for_each(|part| copy(&root.join(part), &at.join(part)));
        for (number, theorem) in (1..).zip(planted) {
            if let Fault::Rust(file, old, new) = theorem.fault {
                let either = format!("(if crate::is_planted({number}) {{ {new} }} else {{ {old} }})");
                let text = spoilt(&fs::read_to_string(at.join(file)).expect("a file can be read"), [old, &either]);
                fs::write(at.join(file), text).expect("a file can be written");
            }
        }
        fs::write(at.join("replay.rs"), REPLAY).expect("a file can be written");
        // Overflow is checked, so that a proof also shows that there is none.
        let flags = "--edition 2024 --cap-lints allow -C panic=abort -C opt-level=2 -C overflow-checks -C codegen-units=1 \
            -C no-vectorize-loops -C no-vectorize-slp -C relocation-model=static";
        for rest in [
            "--crate-name theorems --crate-type lib --emit llvm-ir,link proofs/theorems/lib.rs",
            "--extern theorems=libtheorems.rlib replay.rs",
        ] {
            let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
            let status = rustc.args(flags.split_whitespace()).args(rest.split(' ')).current_dir(at).status();
            assert!(status.is_ok_and(|status| status.success()), "the statements do not compile");
        }
        Build {
            module: Module::read(&fs::read_to_string(at.join("theorems.ll")).expect("rustc has written it")),
            folder,
        }
    }

    /// Whether the statement is true of these numbers, when the host itself runs it.
    pub fn holds(&self, numbers: &[u64]) -> bool {
        let output = Command::new(self.folder.path().join("replay")).args(numbers.iter().map(u64::to_string)).output();
        output.expect("the program has been built").stdout.starts_with(b"true")
    }
}
