//! What ACT III adds to the commands: data, the console, tapes and maps.

use crate::{Desk, reply};
use std::fs::File;

const DOUBLE: (&str, &str) = ("double.act", "s1'\tiread'n''\n\t0'iprt'n'ix'2'use's1'''\n");

#[test]
fn data_come_from_a_file_or_standard_input_and_may_be_shown() {
    let desk = Desk::with(&[DOUBLE, ("n.in", "+4'-30'")]);
    for engine in ["spec", "machine"] {
        let ran = desk.run(&format!("run double.act --input n.in --engine {engine} --show N"));
        assert_eq!(
            (ran.status, ran.out.as_str(), ran.err.as_str()),
            (0, " 8-60\nN = -30\n", "waiting for more tape\n")
        );
        let input = File::open(desk.0.path().join("n.in")).unwrap();
        assert_eq!(
            reply(desk.command(&format!("run double.act --input - --echo --engine {engine}")).stdin(input)).out,
            "+4' 8-30'-60"
        );
    }
    desk.fails("run double.act --input n.in --punch n.in", 2, "would be overwritten");
}

#[test]
fn a_bad_data_tape_gets_its_place_and_keeps_the_page() {
    let desk = Desk::with(&[DOUBLE, ("bad.in", "+4'\n+1.5'"), ("foreign.in", "+4’")]);
    let ran = desk.run("run double.act --input bad.in");
    assert_eq!((ran.status, ran.out.as_str()), (1, " 8"));
    assert!(
        ran.err.starts_with("error[ACT-VII.B.2]: this word would be misread") && ran.err.contains("bad.in:2:1"),
        "{ran:#?}"
    );
    desk.fails("run double.act --input foreign.in --as-punched", 1, "foreign.in:1:3");
}

#[test]
fn what_one_program_punches_another_reads() {
    let writer = "daprt'uc2'a'lc1'stopf''ipch'21'punch'.25''e'1'hxpch'.3''e'0'''";
    let reader = "iread'n''read'a''rdhex'b''0'iprt'n''502'dprt'a''1608'print'b'''";
    let desk = Desk::with(&[("writer.act", writer), ("reader.act", reader)]);
    desk.write("page.in", desk.prints("run writer.act --punch tape.in").as_bytes());
    assert!(desk.read("tape.in").starts_with("<a>!40+0000021'"));
    for tape in ["page.in", "tape.in"] {
        assert_eq!(desk.prints(&format!("run reader.act --input {tape}")), " 21 2.50  .30000001 e 00");
    }
}

#[test]
fn a_warning_comes_with_the_error_that_it_explains() {
    let ran = Desk::with(&[("p.act", "\t1';'result''\n\tstop'''")]).run("check p.act");
    assert_eq!(ran.status, 1);
    assert!(
        ran.err.contains("error[ACT-IV.C.2]") && ran.err.contains("warning[ACT-III.B.1]: `result` has 6 characters"),
        "{ran:#?}"
    );
}

#[test]
fn each_unplanned_ending_names_its_operator() {
    let cases = [
        ("1';'a''\na'i/'0';'b'''", 3, "alarm[ACT-R9]"),
        ("+5368'70911';'a''\na'i+'a';'b'''", 3, "alarm[ACT-XI.E.1]"),
        ("cr''s1'\n\t\tgo to's0'''", 4, "step-limit[ACT-VI.F]"),
        ("s1'cr''\n\t\tbkp4'use's1'''", 0, "stop[ACT-XI.E.2]"),
    ];
    for ((source, status, says), engine) in cases.into_iter().flat_map(|case| [(case, "spec"), (case, "machine")]) {
        let ran = Desk::with(&[("p.act", source)]).run(&format!("run p.act --engine {engine}"));
        assert!(ran.status == status && ran.err.starts_with(says) && ran.err.contains("p.act:2:3"), "{ran:#?}");
    }
}

#[test]
fn the_console_and_the_start_button_are_flags() {
    let desk = Desk::with(&[("p.act", "bkp8'use's1''daprt'a''s1'stop'daprt'b'''"), ("p.lz", "STOP")]);
    assert_eq!(desk.prints("run p.act --breakpoints 4,8 --restarts 1"), "ab");
    assert_eq!(desk.prints("run p.act --breakpoints 8 --logic-board modified --restarts 1"), "b");
    desk.fails("run p.lz --breakpoints 8", 2, "none of the LGP-30's switches");
}

#[test]
fn verify_says_when_it_could_compare_only_compiled_code() {
    let desk =
        Desk::with(&[("own.act", "bring's1'hold'a''s1'cr'''"), ("wild.act", "dim'a'1''index'i''9';'i';'a'i'''")]);
    assert!(desk.prints("verify own.act").contains("only optimised and plain code were compared"));
    desk.fails("run own.act --engine spec", 6, "undefined[ACT-XI.D]");
    assert_eq!(desk.run("verify wild.act").status, 6);
}

#[test]
fn each_form_of_the_compiled_program_runs_on_the_bare_machine() {
    let desk = Desk::with(&[DOUBLE, ("n.in", "+4'-30'")]);
    for (form, name) in [("image", "p.mem"), ("asm", "p.lgp"), ("tape", "p.pir")] {
        desk.prints(&format!("compile double.act --emit {form} -o {name}"));
        assert_eq!(desk.run(&format!("emulate lgp30 --image {name} --tape photo=n.in")).out, " 8-60");
    }
    assert_eq!(desk.prints("compile p.lgp"), desk.read("p.mem"));
    assert_eq!(desk.run("emulate lgp30 --image p.mem --start 0300 --keys n.in").out, " 8-60");
}

#[test]
fn the_storage_map_has_labels_procedures_and_global_variables() {
    let source = "stop''enter'p'v''index'q''exit''end''dim'a'70'b'1''s12'call'p'arg'a'''";
    let map = Desk::with(&[("p.act", source)]).prints("compile p.act --emit map");
    // After the transfer at 0300 come the name block, the exit, the body, the call and the last two orders.
    // The call is six: two for the parameter, two to keep the accumulator meanwhile, and R and U.
    assert_eq!(map, "    f 0312\n s012 0304\n    p 0302\n    a 6263\n    b 6157\n");
}
