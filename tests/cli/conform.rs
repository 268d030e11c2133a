//! The suite, as the author of another implementation uses it.

use crate::{Desk, Reply, reply};
use incunabula::Language;
use serde_json::Value;
use std::{fs, path::Path};

const OURS: &str = env!("CARGO_BIN_EXE_incunabula");

fn conform(flags: &str, command: &[&str]) -> Reply {
    let desk = Desk::with(&[]);
    // A busy machine must not fail a case.
    let patience = if flags.contains("--timeout") { "" } else { "--timeout 600" };
    reply(desk.command(&format!("conform {flags} {patience} --")).args(command))
}

#[test]
fn our_own_program_passes_every_case_that_a_command_can_be_put_to() {
    for language in Language::ALL.iter().map(|language| language.name()) {
        let command = [OURS, "run", "--engine=spec", "{source}", "--input={input}", "{flags}", "--show={show}"];
        let report: Value =
            serde_json::from_str(&conform(&format!("--language {language} --format json"), &command).out).unwrap();
        let failed = report["cases"].as_array().unwrap().iter().filter(|case| case["result"] == "failed");
        assert_eq!(Vec::from_iter(failed), [&Value::Null; 0]);

        // The program has all the cases that are in the folder.
        let files =
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance").join(language)).unwrap();
        let count: usize =
            files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap().matches("\nclauses = ").count()).sum();
        assert_eq!(report["cases"].as_array().unwrap().len(), count);
        assert!(report["passed"].as_u64().unwrap() > 10);
    }
}

/// Our program, behind a script that changes the source or the page.
#[cfg(unix)]
fn faulty(flags: &str, source: &str, page: &str) -> Reply {
    let script = format!(
        r#"f=$1; shift; sed '{source}' "$f" > "$f.lz"; "$0" run "$f.lz" "$@" > "$f.out"; s=$?; sed '{page}' "$f.out"; exit $s"#
    );
    conform(
        &format!("--language laning_zierler {flags}"),
        &["sh", "-c", &script, OURS, "{source}", "{flags}", "--show={show}"],
    )
}

#[cfg(unix)]
#[test]
fn a_faulty_implementation_is_told_the_clauses_that_it_breaks() {
    // It takes a/b/c in the modern way.
    let reply = faulty("", r"s|/\([0-9]\)/|/\1*|g", "");
    let clauses: Vec<_> = reply.out.lines().filter(|line| line.starts_with("LZ-")).collect();
    assert!(reply.status == 5 && clauses.len() == 1 && clauses[0].starts_with("LZ-2B.2 The slash: 1 of"), "{reply:#?}");
    assert!(reply.out.contains("each_slash_flips: expected r = 3.75, and got"), "{reply:#?}");

    let junit = faulty("--format junit --only LZ-2B", r"s|/\([0-9]\)/|/\1*|g", "").out;
    assert_eq!(junit.matches("<failure message=").count(), 1, "{junit}");
}

#[cfg(unix)]
#[test]
fn a_tolerance_forgives_a_last_digit() {
    let status = |flags| faulty(flags, "", r"s/\(=[+-]\.[1-9][0-9]\{6\}\)[0-9]/\15/g").status;
    assert_eq!([status("--only LZ-4"), status("--only LZ-4 --tolerance 1e-6")], [5, 0]);
}

#[cfg(unix)]
#[test]
fn a_command_that_hangs_or_cannot_be_run_is_reported() {
    let reply =
        conform("--language act3 --only ACT-VII.C.2 --timeout 0.05", &["sh", "-c", "exec sleep 60", "{source}"]);
    assert!(reply.status == 5 && reply.out.contains("has not ended after 50ms"), "{reply:#?}");
    let desk = Desk::with(&[]);
    desk.fails("conform --language act3 -- ./nothing {source}", 1, "cannot run ./nothing");
    desk.fails("conform --language act3 -- true", 2, "needs {source}");
}

#[test]
fn the_cases_are_exported_as_files_with_or_without_our_own_rulings() {
    let desk = Desk::with(&[]);
    let count = |flags: &str, folder: &str| {
        desk.prints(&format!("conform --language laning_zierler --export {folder} {flags}"));
        fs::read_dir(desk.0.path().join(folder)).unwrap().count()
    };
    let [all, fewer] = [count("", "all"), count("--no-own-rulings", "fewer")];
    assert!(fewer < all && fewer > all * 3 / 4, "{fewer} of {all}");
    assert!(desk.read("all/expressions-each_slash_flips/source.lz").contains("q = 6/2/5"));
    assert_eq!(desk.json("all/expressions-each_slash_flips/case.json")["values"]["q"], "15");
    desk.fails("conform --language act3 --export all", 1, "cannot write all");
}

#[test]
fn generated_vectors_hold_on_the_fast_emulators_and_follow_their_seed() {
    let desk = Desk::with(&[]);
    for machine in ["whirlwind", "lgp30", "ibm704", "g15"] {
        let [first, again, other] =
            [1, 1, 2].map(|seed| desk.prints(&format!("vectors generate {machine} --count 500 --seed {seed}")));
        assert!(first == again && first != other);
        desk.write("v.jsonl", first.as_bytes());
        assert_eq!(desk.prints(&format!("vectors check {machine} v.jsonl")), "500 passed, 0 failed\n");
    }
}

#[test]
fn empty_data_does_not_displace_a_mounted_tape() {
    let command = [OURS, "run", "{source}", "--input", "{input}", "{flags}", "--show={show}"];
    let reply = conform("--language neliac --only the_input_may_be_a_tape", &command);
    assert!(reply.status == 0 && reply.out.contains("1 passed"), "{reply:#?}");
}
