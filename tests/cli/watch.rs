//! Tracing, timing, debugging and interrupting a run.

use crate::{Desk, Reply};
use std::io::{Read, Write};
use std::process::Stdio;

/// Each adds 3 to 4 on its second line of statements.
const SUMS: [(&str, &str, &str); 5] = [
    ("a.lz", "a = 4,\n1 b = a + 3,\nSTOP", "b = 7"),
    ("a.act", "4';'a''\ns1'a'i+'3';'b''\nstop'''", "b = 7"),
    ("a.abc", "       ABC A = 4\nNEXT   ABC B = A + 3\n       ABC STOP\n       ABC COMPILE\n       END\n", "B = 7"),
    ("a.nel", "A, B; 4 → A,\nNEXT: A + 3 → B,\n0 → A..", "B = 7"),
    ("a.sap", "       CLA A\nNEXT   STO B\n       HTR\nA      DEC 7\nB      PZE\n       END 0\n", "B = 000000000007"),
];

fn debug(desk: &Desk, arguments: &str, commands: &str) -> Reply {
    let mut child =
        desk.command(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(commands.replace("; ", "\n").as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Reply { status: output.status.code().unwrap(), out, err }
}

#[test]
fn a_trace_has_each_statement_and_what_it_changes() {
    for (name, text, result) in SUMS {
        let trace = Desk::with(&[(name, text)]).run(&format!("run {name} --trace")).err;
        let after: Vec<_> = trace.lines().skip_while(|line| !line.starts_with(&format!("{name}:2:"))).collect();
        assert!(trace.starts_with(&format!("{name}:1:")), "{trace}");
        assert!(after[1].trim() == result && after[2].starts_with(&format!("{name}:3:")), "{trace}");
    }
}

#[test]
fn a_trace_of_instructions_has_one_line_for_each() {
    let desk = Desk::with(&[("a.sap", SUMS[4].1)]);
    let trace = desk.run("emulate ibm704 --image a.sap --trace").err;
    let lines: Vec<_> =
        trace.lines().map(|line| line.split_whitespace().take(6).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        lines[..2],
        ["00000 050000000003 CLA 3 ac +0000000000000", "00001 060100000004 STO 4 ac +0000000000007"]
    );
    assert_eq!(lines.len(), 3);
    desk.fails("run a.sap --trace --engine spec", 2, "only a machine");
}

#[test]
fn watching_changes_neither_page_nor_time() {
    for example in ["roots.lz", "interest.act", "triangle.abc", "letters.nel", "root.sic"] {
        let (desk, path) = (Desk::with(&[]), format!("{}/examples/{example}", env!("CARGO_MANIFEST_DIR")));
        let data = std::path::Path::new(&path).with_extension("in");
        let run = |flags: &str| {
            let mut command = desk.command(&format!("run --report r.json {flags}"));
            command
                .arg(&path)
                .args(data.exists().then(|| ["--input".as_ref(), data.as_os_str()]).into_iter().flatten());
            (crate::reply(&mut command).out, desk.read("r.json"))
        };
        assert_eq!(run("--stats"), run(""), "{example}");
    }
}

#[test]
fn the_time_is_told_by_lines() {
    // LXA and HTR take two cycles each, and so does each of the hundred TIXs. A cycle is 12 microseconds.
    let desk = Desk::with(&[("a.sap", "       LXA N,1\n       TIX *,1,1\n       HTR\nN      DEC 100\n       END 0\n")]);
    let told = desk.run("run a.sap --stats").err;
    let rows: Vec<_> = told.lines().filter(|row| row.contains('%')).map(str::trim).collect();
    assert_eq!(rows[..2], ["0.002400  98.0%  a.sap:2: TIX *,1,1", "0.000024   1.0%  a.sap:1: LXA N,1"]);
}

#[test]
fn the_debugger_breaks_steps_and_shows() {
    for ((name, text, result), label) in SUMS.into_iter().zip(["#1", "s1", "next", "NEXT", "NEXT"]) {
        for place in ["2", label] {
            let commands = format!("break {place}; c; show b; next; show b; quit");
            let reply = debug(&Desk::with(&[(name, text)]), &format!("debug {name}"), &commands);
            let lines: Vec<_> = reply.out.lines().collect();
            assert!(lines[1].starts_with(&format!("{name}:2:")) && lines[2] != result, "{reply:#?}");
            assert_eq!((lines[4], reply.status, &*reply.err), (result, 0, ""));
        }
    }
}

#[test]
fn the_debugger_sets_variables_by_name() {
    let intercom = "*      LDD 1000\nA      EXD 5140000\nC      EXD 5130000\nB      EQU 1002\n*      ORG 900\n       NOP\n       CLA A\n       FAD C\n       STO B\n       EJB\n*      AUT 900\n       END\n";
    let others = [("a.sic", intercom, 1, "-9.5", "-6.5"), ("a.sap", SUMS[4].1, 1, "11", "000000000011")];
    let sums = SUMS[..4].iter().map(|&(name, text, _)| (name, text, 2, "-9", "-6"));
    for (name, text, line, value, sum) in sums.chain(others) {
        let go = if line == 1 { String::new() } else { format!("break {line}; c; ") };
        let commands = format!("{go}set a 1e5x; set a = {value}; c; c");
        let reply = debug(&Desk::with(&[(name, text)]), &format!("debug {name} --no-optimise --show b"), &commands);
        assert!(
            reply.out.contains("cannot be set to `1e5x`") && reply.out.ends_with(&format!("b = {sum}\n")),
            "{reply:#?}"
        );
    }
}

#[test]
fn the_debugger_sets_words_and_switches_and_presses_start() {
    let text = "       HPR\n       SWT 2\n       HTR\n       CLA A\n       STO B\n       HTR\nA      PZE\nB      PZE\n       END 0\n";
    let commands = "c; switch 2 down; set @6 17; set @6 9; watch @7; start; list @3 1; nonsense; c; c";
    let reply = debug(&Desk::with(&[("a.sap", text)]), "debug a.sap --show B", commands);
    for part in ["halted", "`9` is no word", "00007 000000000017\na.sap:6:", "00003 050000000006  CLA 6", "break LINE"]
    {
        assert!(reply.out.contains(part), "{part}: {reply:#?}");
    }
    assert!(reply.out.ends_with("B = 000000000017\n"), "{reply:#?}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_page_and_says_where_the_program_was() {
    let desk = Desk::with(&[("a.lz", "x = 2, PRINT x.\n1 y = F¹(x), SP 1, STOP")]);
    for engine in ["machine", "spec"] {
        let command = format!("run a.lz --engine {engine} --max-steps 100000000000 --report r.json");
        let mut child = desk.command(&command).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // Once it has printed, it is running.
        let mut page = [0; 17];
        child.stdout.as_mut().unwrap().read_exact(&mut page).unwrap();
        let kill = format!("kill -INT {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        let told = String::from_utf8(output.stderr).unwrap();
        assert!(page.starts_with(b"\nx=+.20000000+01") && told.starts_with("interrupted in a.lz:2:"), "{told}");
        assert_eq!((output.status.code(), &desk.json("r.json")["values"]["x"]), (Some(130), &"2".into()));
        assert_eq!(desk.json("r.json")["ending"], "interrupted");
    }
}

#[test]
fn the_step_limit_names_the_line_that_the_program_was_in() {
    // Each has an endless loop on its second line, but for ABC and Intercom, whose loops have two.
    let programs = [
        ("a.lz", "x = 2,\n1 y = F¹(x), SP 1, STOP", 2..=2),
        ("a.act", ".2''e'1';'a''\ns1'sqrt'a';'b''use's1'''", 2..=2),
        ("a.nel", "A, B;\nAGAIN: A + 1 → B, GO TO AGAIN..", 2..=2),
        (
            "a.abc",
            "       ABC FUNCTION SQRT\n       ABC A=2.\nAGAIN  ABC B=SQRT(A)\n       ABC GO TO AGAIN\n       ABC COMPILE\n       END\n",
            3..=4,
        ),
        ("a.sic", "*      ORG 900\nAGAIN  CLA 1000\n       TRA AGAIN\n*      AUT 900\n       END\n", 2..=3),
    ];
    for (name, text, lines) in programs {
        let desk = Desk::with(&[(name, text)]);
        for engine in ["machine", "spec"] {
            let told = desk.run(&format!("run {name} --engine {engine} --max-steps 200000")).err;
            assert!(lines.clone().any(|line| told.contains(&format!("it was in {name}:{line}: "))), "{engine}: {told}");
        }
    }
}

#[test]
fn a_trace_ends_when_its_reader_has_gone() {
    let desk = Desk::with(&[("a.lz", "1 x = 1, SP 1, STOP")]);
    let mut command = desk.command("run a.lz --trace --max-steps 3000000 --report r.json");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    child.stderr.take().unwrap().read_exact(&mut [0; 5]).unwrap();
    assert_eq!((child.wait().unwrap().code(), &desk.json("r.json")["ending"]), (Some(0), &"interrupted".into()));
}

#[test]
fn the_704s_languages_take_cards_from_the_keyboard() {
    let abc = "       ABC OPERATION INPUT\n       ABC INPUT(CARDS,A)\n       ABC INPUT(CARDS,B)\n       ABC STOP\n       ABC COMPILE\n       END\n";
    let neliac = "A, B; IOH READ (1,0, A), IOH READ (1,0, B)..\nCONTROL 1(N1)";
    let desk = Desk::with(&[("a.abc", abc), ("a.nel", neliac)]);
    for (name, typed) in [("a.abc", "3.\n7.\n"), ("a.nel", "3\n7\n")] {
        let reply = debug(&desk, &format!("run {name} --interactive --show B"), typed);
        assert_eq!((reply.status, &*reply.out), (0, "B = 7\n"), "{reply:#?}");
    }
}

#[test]
fn a_break_finds_a_procedure_by_its_name() {
    let desk = Desk::with(&[("a.nel", "A;\nDO P,\nPROCEDURE P: BEGIN 1 → A END..")]);
    let reply = debug(&desk, "debug a.nel", "break P; continue");
    assert!(reply.out.contains("a.nel:3: PROCEDURE P"), "{reply:#?}");
}

#[test]
fn a_program_answers_each_line_before_it_is_given_the_next() {
    let desk = Desk::with(&[("a.act", "s1'iread'a''a'i+'a';'a''300'iprt'a'cr''use's1'''"), ("a.keys", "310001\n")]);
    for (arguments, talk) in [
        ("a.act", [("+21'\n", " 42\n"), ("é\n+4'\n", "  8\n")]),
        ("a.act --engine spec", [("+21'\n", " 42\n"), ("+4'\n", "  8\n")]),
        ("a.keys", [("", "   1\t"), ("oops\n310002\n", "   2\t")]),
    ] {
        let mut command = desk.command(&format!("run {arguments} --interactive"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        for (typed, answer) in talk {
            child.stdin.as_mut().unwrap().write_all(typed.as_bytes()).unwrap();
            let mut page = vec![0; answer.len()];
            child.stdout.as_mut().unwrap().read_exact(&mut page).unwrap();
            assert_eq!(String::from_utf8(page).unwrap(), answer);
        }
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stdout.is_empty(), "{output:?}");
    }
}
