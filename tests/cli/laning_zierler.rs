//! `run`, `check`, `verify`, `compile` and `explain`.

use crate::{Desk, reply};
use std::fs::File;
use std::io::Read;
use std::process::Stdio;

const FIVE: (&str, &str) = ("five.lz", "a|² = 10/2,\nPRINT a|².\nSTOP\n");
const PAGE: &str = "\na|²=+.50000000+01\n";
const ENDLESS: (&str, &str) = ("endless.lz", "x = 1, 1 PRINT x. SP 1, STOP");

#[test]
fn each_engine_prints_the_page_and_then_what_is_shown() {
    let desk = Desk::with(&[FIVE]);
    for flags in ["", "--engine spec", "--engine machine --no-optimise"] {
        assert_eq!(
            desk.prints(&format!("run five.lz --show a|2 --show b {flags}")),
            format!("{PAGE}a|2 = 5\nb = unset\n")
        );
    }
    desk.fails("run five.lz --show ab", 2, "`ab` is not a variable's name");
}

#[test]
fn a_bad_program_gets_its_line_column_cause_and_clause() {
    let desk = Desk::with(&[("data.lz", "a = 1,\n"), ("bad.lz", "b = a²,\nx = a²(a(a(a(a(a))))),\nSTOP\n")]);
    for command in ["run", "check", "verify", "compile"] {
        let reply = desk.run(&format!("{command} data.lz bad.lz"));
        assert_eq!((reply.status, reply.out.as_str()), (1, ""));
        assert!(reply.err.starts_with("error[LZ-2A.1]: a fifth parenthesis is open\n --> bad.lz:2:15\n"), "{reply:#?}");
    }
}

#[test]
fn one_check_reports_the_faults_of_several_lines() {
    let reply = Desk::with(&[("bad.lz", "a = 1 +,\nb = 2,\nPRINT 3.\nc = [2],\nSTOP\n")]).run("check bad.lz");
    let places: Vec<_> = reply.err.lines().filter_map(|line| line.strip_prefix(" --> bad.lz:")).collect();
    assert_eq!(places, ["1:8", "3:7", "4:5"]);
}

#[test]
fn an_alarm_keeps_the_page_and_adds_the_post_mortem() {
    let desk = Desk::with(&[("zero.lz", "a = 5,\nPRINT a.\n7 b = 1/(a - 5),\n100 PRINT a, b.\nSTOP\n")]);
    for engine in ["spec", "machine"] {
        let reply = desk.run(&format!("run zero.lz --engine {engine} --report r.json"));
        let a = "\na=+.50000000+01\n";
        assert_eq!((reply.status, reply.out), (3, format!("{a}\ndivide alarm in equation 7 after equation 101\n{a}")));
        assert!(reply.err.starts_with("alarm[LZ-3.5]: a divisor is zero\n --> zero.lz:3:1\n"), "{}", reply.err);
        assert_eq!(desk.json("r.json")["cause"], "divide");
    }
}

#[test]
fn an_alarm_names_the_variable_or_the_index_at_fault() {
    let desk = Desk::with(&[("p.lz", "n = 1, x|n = 2, y = x|2, STOP"), ("q.lz", "n = .25, x|n = 2, STOP")]);
    desk.fails("run p.lz", 3, "x|² has no value");
    desk.fails("run q.lz", 3, "n is 0.25");
}

#[test]
fn a_compiled_image_costs_the_same_on_the_bare_machine() {
    let long = format!("w|N = 1 (1) 9, x = F²(w|⁴){}, PRINT x. STOP", " + F¹(w|²)".repeat(200));
    for source in [FIVE.1, &long] {
        let desk = Desk::with(&[("p.lz", source)]);
        let page = desk.prints("run p.lz --report run.json");
        assert_eq!(desk.prints("compile p.lz -o p.oct"), "");
        assert_eq!(desk.prints("emulate whirlwind --image p.oct --start 040 --engine spec --report bare.json"), page);
        let (run, bare) = (desk.json("run.json"), desk.json("bare.json"));
        for cost in ["ending", "instructions", "machine_seconds"] {
            assert!(!run[cost].is_null() && run[cost] == bare[cost], "{cost}");
        }
        assert!(run["code_words"].as_u64().unwrap() < bare["code_words"].as_u64().unwrap());

        desk.prints("compile p.lz --emit asm -o p.ww");
        assert_eq!(desk.prints("compile p.ww"), desk.read("p.oct"));
        assert!(desk.prints("compile p.lz --emit listing").contains("0040 100042"));
    }
}

#[test]
fn optimising_saves_orders() {
    let desk = Desk::with(&[("p.lz", "k = 0, 1 k = k + 1, e = 2(k - 9.5), CP 1, STOP")]);
    let orders = |flag| {
        desk.prints(&format!("run p.lz --report r.json {flag}"));
        desk.json("r.json")["instructions"].as_u64().unwrap()
    };
    assert!(orders("") * 3 < orders("--no-optimise") * 2);
}

#[test]
fn the_step_limit_has_a_status_of_its_own() {
    let desk = Desk::with(&[ENDLESS]);
    desk.fails("run endless.lz --max-steps 5000 --stats", 4, "instructions     5000");
    desk.fails("run endless.lz --max-steps 50 --engine spec", 4, "cut off after 50 steps");
    assert_eq!(desk.run("verify endless.lz --max-steps 5000").status, 4);
}

#[test]
fn verify_and_check_pass_a_good_program() {
    let desk = Desk::with(&[FIVE]);
    assert!(desk.prints("verify five.lz").starts_with("the engines agree: 2 lines"));
    assert_eq!(desk.prints("check five.lz"), "");
}

#[test]
fn restrictions_are_an_option() {
    let desk = Desk::with(&[("p.lz", "ASSIGN a|¹, STOP"), ("q.lz", "x = F¹³(1), STOP")]);
    desk.prints("check p.lz --restrictions final");
    desk.fails("check p.lz --restrictions draft", 1, "error[LZ-18.2]");
    desk.fails("run q.lz --restrictions draft", 0, "warning[LZ-18.3]");
}

#[test]
fn the_language_comes_from_the_extension_or_the_flag() {
    let desk = Desk::with(&[("FIVE.LZ", FIVE.1), ("five.txt", FIVE.1)]);
    assert_eq!(desk.prints("run FIVE.LZ"), PAGE);
    desk.fails("run five.txt", 2, "give --language (laning_zierler, act3, abc, sap, neliac, intercom)");
    let input = File::open(desk.0.path().join("five.txt")).unwrap();
    assert_eq!(reply(desk.command("run - --language laning_zierler").stdin(input)).out, PAGE);
}

#[test]
fn each_encoding_and_line_end_reads_the_same() {
    let (desk, text) = (Desk::with(&[]), FIVE.1);
    let wide = |bom: &str, bytes: fn(u16) -> [u8; 2]| (bom.to_owned() + text).encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 7] = [
        format!("\u{feff}{text}").into(),
        (text.replace('\n', "\r\n") + "\u{1a}").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|c| c as u8).collect(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
    ];
    for bytes in forms {
        desk.write("p.lz", &bytes);
        assert_eq!(desk.prints("run p.lz"), PAGE, "{bytes:?}");
    }
}

#[test]
fn a_file_that_is_no_program_is_refused_with_the_cause() {
    let desk =
        Desk::with(&[FIVE, ("empty.lz", ""), ("escape.lz", "x = \u{1b}[2J1, STOP"), ("deep.lz", &"(".repeat(100_000))]);
    desk.fails("run missing.lz", 1, "cannot read missing.lz");
    desk.fails("run . --language laning_zierler", 1, "cannot read .");
    desk.fails("run empty.lz", 1, "does not end with STOP");
    desk.fails("run escape.lz", 1, "x = ␛[2J1");
    desk.fails("run deep.lz", 1, "a fifth parenthesis");
    desk.fails("run five.lz --input five.lz", 2, "reads no data");
}

#[test]
fn no_file_is_lost() {
    let desk = Desk::with(&[FIVE, ("bad.lz", "x"), ("old.oct", "0040 000000\n")]);
    desk.fails("compile five.lz -o ./five.lz", 2, "would be overwritten");
    desk.fails("run five.lz --report five.lz", 2, "would be overwritten");
    desk.fails("compile bad.lz -o old.oct", 1, "bad.lz:1");
    assert_eq!((desk.read("five.lz"), desk.read("old.oct")), (FIVE.1.into(), "0040 000000\n".into()));
    desk.fails("compile five.lz -o no/such/folder.oct", 1, "cannot write");
    desk.prints("compile five.lz -o old.oct");
    assert_eq!(desk.read("old.oct"), desk.prints("compile five.lz"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::with(&[ENDLESS]);
    let mut child = desk.command("run endless.lz").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn explain_prints_a_clause_or_lists_some() {
    let desk = Desk::with(&[]);
    let clause = desk.prints("explain lz-2b.2");
    assert!(clause.starts_with("LZ-2B.2 The slash\n") && clause.contains("a/b/c") && !clause.contains("LZ-2B.3"));
    assert_eq!(desk.prints("explain LZ-5").lines().count(), 6);
    assert_eq!(desk.prints("explain LZ-1").lines().count(), 2);
    assert!(desk.prints("explain").contains("WW-R4 "));
    desk.fails("explain LZ-99.1", 2, "there is no clause LZ-99.1");
}
