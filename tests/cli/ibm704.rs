//! SAP and the 704 from the command line.

use crate::Desk;

const GREETING: &str = include_str!("../../examples/greeting.sap");

#[test]
fn a_program_is_assembled_disassembled_and_run() {
    let desk = Desk::with(&[("g.sap", GREETING)]);
    desk.prints("compile g.sap -o g.704");
    desk.prints("compile g.704 --emit asm -o again.sap");
    assert_eq!(desk.prints("compile again.sap"), desk.read("g.704"));
    assert_eq!(desk.prints("run g.sap --show ROWS"), "704\nROWS = 000000000024\n");
    assert_eq!(desk.prints("emulate ibm704 --image g.704 --engine spec --report r.json"), "704\n");
    // WPR, LXA, 20 times CPY and TIX, and HPR.
    assert_eq!(
        (&desk.json("r.json")["instructions"], &desk.json("r.json")["registers"]["at"]),
        (&43.into(), &"150".into())
    );
    assert_eq!(desk.prints("emulate ibm704 --image g.704 --start 150"), "");
}

#[test]
fn the_loader_stops_on_a_wrong_sum_unless_it_is_told_not_to() {
    let desk = Desk::with(&[("g.sap", GREETING)]);
    let deck = desk.prints("compile g.sap --emit deck");
    let damaged = deck.replace(" 100000000000 ", " 140000000000 ");
    desk.write("damaged.cards", damaged.as_bytes());
    desk.write("ignored.cards", damaged.replace("\n000026000144", "\n100026000144").as_bytes());
    assert_eq!(desk.prints("emulate ibm704 --cards damaged.cards --core 8k --report r.json"), "");
    assert_eq!(desk.json("r.json")["registers"]["at"], "17776");
    assert_eq!(desk.prints("emulate ibm704 --cards damaged.cards --restarts 1"), "7044\n");
    assert_eq!(desk.prints("emulate ibm704 --cards ignored.cards"), "7044\n");
}

#[test]
fn a_tape_loads_itself() {
    let writer = "       WTB 1\n       CPY 4\n       CPY 5\n       HPR\n       SWT 2\n       HTR 9\n       END\n";
    let desk = Desk::with(&[("w.sap", writer)]);
    desk.prints("run w.sap --save-tape 1=boot.p7b");
    for (switches, counter) in [("1,3", "11"), ("2", "0")] {
        desk.prints(&format!("emulate ibm704 --tape boot.p7b --switches {switches} --report r.json"));
        assert_eq!(desk.json("r.json")["registers"]["ic"], counter);
    }
}

#[test]
fn a_wrong_file_or_flag_is_named() {
    let desk = Desk::with(&[
        ("g.sap", GREETING),
        ("big.704", "10000 0\n"),
        ("short.cards", "1 2 3\n"),
        ("cut.tap", "\u{6}\0\0\0ab"),
        ("a.lz", "STOP"),
    ]);
    desk.fails("emulate ibm704", 2, "nothing to load");
    desk.fails("emulate ibm704 --image big.704 --core 4k", 1, "up to 7777");
    desk.fails("emulate ibm704 --cards short.cards", 1, "24 words");
    desk.fails("emulate ibm704 --tape 2=cut.tap", 1, "cut short");
    desk.fails("emulate whirlwind --image g.sap --core 4k", 2, "only the 704");
    desk.fails("run a.lz --switches 1", 2, "only the 704");
    desk.fails("run a.lz --library g.sap", 2, "only ABC and SAP");
}

#[test]
fn a_run_that_waits_says_what_for() {
    let looping = |select: &str| format!("       {select}\n       TRA 0\n       END\n");
    let desk = Desk::with(&[
        ("p.sap", &looping("WPU")),
        ("r.sap", &looping("RCD")),
        ("t.sap", &looping("RTD 2")),
        ("t.txt", "A\n"),
    ]);
    desk.fails("run p.sap", 0, "waiting for more blank cards in the punch");
    desk.fails("run r.sap", 0, "waiting for more cards in the reader");
    desk.fails("run t.sap --tape 2=t.txt", 0, "waiting for more records on tape 2");
}

#[test]
fn one_output_does_not_lose_another() {
    let desk = Desk::with(&[("w.sap", "       WEF 1\n       WEF 2\n       HPR\n       END\n")]);
    desk.fails("run w.sap --save-tape 1=a.txt --save-tape 2=./a.txt", 2, "two outputs");
    desk.fails("run w.sap --punch no/such --save-tape 1=no/folder --save-tape 2=b.txt", 1, "cannot write");
    assert_eq!(desk.read("b.txt"), "~\n");
}

#[test]
fn cards_that_cannot_load_themselves_are_not_passed_off_as_a_deck() {
    let high = "       ORG 4090\n       HPR\n       END 4090\n";
    let desk = Desk::with(&[("g.sap", GREETING), ("high.sap", high), ("full.sap", &format!("       FUL\n{high}"))]);
    desk.prints("compile high.sap --emit deck");
    desk.fails("compile high.sap --emit deck --core 4k", 2, "top 22 words");
    desk.fails("compile full.sap --emit deck", 2, "from location 0");
    desk.prints("compile g.sap --emit cards -o g.cbn");
    desk.fails("emulate ibm704 --cards g.cbn", 1, "no loader");
}

#[test]
fn a_program_in_the_loaders_place_has_no_self_loading_deck() {
    let desk = Desk::with(&[("top.sap", "       ORG 32767\n       HTR\n       END 32767\n")]);
    assert_ne!(desk.run("compile top.sap --emit deck -o top.cbn").status, 0);
    assert!(desk.prints("compile top.sap --emit image").starts_with("77777"));
}

#[test]
fn a_library_routine_is_listed_only_after_plr() {
    let routine = "HALVE  ARS 1\n       TRA 1,4\n       END\n";
    for (first, is_listed) in [("REM", false), ("PLR", true)] {
        let deck = format!("       {first}\n       HTR\nHALVE  LIB\n       END\n");
        let desk = Desk::with(&[("a.sap", &deck), ("b.sap", routine)]);
        assert_eq!(desk.prints("compile a.sap --library b.sap --emit listing").contains("ARS 1"), is_listed);
    }
}
