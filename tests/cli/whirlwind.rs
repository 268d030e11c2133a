//! `emulate`, `vectors`, the assembler and the disassembler.

use crate::Desk;

const COPY: (&str, &str) = ("copy.ww", "next: si 0210, rd, clc 10, si 0225, rc, si 0204, rc, sp next\n");

#[test]
fn tapes_of_text_and_of_codes_are_read_typed_and_punched() {
    let desk = Desk::with(&[COPY, ("one.txt", "a²"), ("two.tape", "62 51 ; b, and a carriage return\n")]);
    let reply = desk.run("emulate whirlwind --image copy.ww --tape one.txt --tape A=two.tape --punch out.tape");
    assert_eq!((reply.status, reply.out.as_str(), reply.err.as_str()), (0, "a²b\n", "waiting for more tape\n"));
    assert_eq!(desk.read("out.tape"), "06 71 17 75 62 51\n");
    desk.fails("emulate whirlwind --image copy.ww --tape C=two.tape", 2, "no unit `C`");
    desk.fails("emulate whirlwind --image copy.ww --tape two.tape --punch two.tape", 2, "would be overwritten");
}

#[test]
fn each_ending_has_its_status() {
    let desk = Desk::with(&[("p.ww", "si 0\nck 1\nsi 0710\nsp .\n")]);
    desk.prints("emulate whirlwind --image p.ww");
    desk.fails("emulate whirlwind --image p.ww --restarts 1", 3, "alarm[WW-4.3]: check alarm at 0041");
    desk.fails("emulate whirlwind --image p.ww --start 42", 6, "undefined[WW-R5]");
    desk.fails("emulate whirlwind --image p.ww --start 43 --max-steps 10 --stats", 4, "machine seconds  0.000150");
    desk.fails("emulate whirlwind --image p.ww --start 48", 2, "octal");
    desk.fails("emulate whirlwind", 2, "--image");
}

#[test]
fn an_image_is_disassembled() {
    let desk = Desk::with(&[("p.oct", "0040 100001\n0041 161003\n")]);
    let source = desk.prints("compile p.oct --emit asm");
    assert!(source.contains("ca 01 ") && source.contains("srh 3 "), "{source}");
}

#[test]
fn a_bad_file_is_refused_at_its_place() {
    let cases = [
        ("p.oct", "0040 100001\n0041 100008\n", "p.oct:2:6"),
        ("p.oct", "0040 1\n40 2\n", "an earlier line has this address"),
        ("p.oct", "4000 1\n", "up to 3777"),
        ("p.oct", "", "no words in core"),
        ("p.ww", "ca 1\nsp nowhere\n", "p.ww:2:4"),
        ("p.ww", "a: ca 1, a: si 0", "defined twice"),
        ("p.ww", "add 1", "neither an order nor a directive"),
        ("p.ww", "ca 2048", "from 0 to 2047"),
        ("p.ww", "ca", "an address is missing"),
        ("p.ww", ".at 03777, ca 0, ca 0", "outside storage"),
        ("p.ww", ".word 65536", "does not fit"),
        ("p.ww", ".flex \"?\"", "no key for U+003F"),
        ("p.ww", "; nothing\n", "no words in core"),
    ];
    for (name, text, says) in cases {
        Desk::with(&[(name, text)]).fails(&format!("emulate whirlwind --image {name}"), 1, says);
    }
    Desk::with(&[COPY, ("t.tape", "06 100")]).fails("emulate whirlwind --image copy.ww --tape t.tape", 1, "t.tape:1:4");
}

#[test]
fn vectors_are_counted_and_failures_named() {
    let vector = |id, ac| {
        format!(
            r#"{{"id":"{id}","before":{{"pc":32,"ac":"0x10","memory":{{"0o40":"0o110001"}}}},"after":{{"ac":{ac},"stop":null}}}}"#
        )
    };
    let (good, mixed) = (vector("good", 17), format!("{}\n{}\n", vector("good", 17), vector("bad", 16)));
    let desk =
        Desk::with(&[("good.jsonl", &good), ("mixed.jsonl", &mixed), ("broken.jsonl", &mixed[..mixed.len() - 3])]);
    for engine in ["spec", "machine"] {
        assert_eq!(
            desk.prints(&format!("vectors check whirlwind good.jsonl --engine {engine}")),
            "1 passed, 0 failed\n"
        );
        let reply = desk.run(&format!("vectors check whirlwind mixed.jsonl --engine {engine}"));
        assert_eq!((reply.status, reply.out.as_str()), (5, "bad: ac is 0o21, not 0o20\n1 passed, 1 failed\n"));
    }
    desk.fails("vectors check whirlwind broken.jsonl", 1, "broken.jsonl:2:1");
}
