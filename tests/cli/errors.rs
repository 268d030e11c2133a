//! One run tells all of a file's errors, and what a misread character was likely to be.

use crate::Desk;
use incunabula::{Error, Language, Options, Program, Source};
use serde_json::Value;

/// Each diagnostic's line, and its help.
fn check(name: &str, text: &str) -> Vec<(u64, String)> {
    let found: Vec<Value> =
        serde_json::from_str(&Desk::with(&[(name, text)]).run(&format!("check {name} --format json")).out).unwrap();
    found.iter().map(|it| (it["line"].as_u64().unwrap(), it["help"].as_str().unwrap_or_default().into())).collect()
}

fn abc(statements: &[&str]) -> String {
    statements.iter().chain(&["STOP", "COMPILE"]).map(|it| format!("       ABC {it}\n")).collect::<String>()
        + "       END\n"
}

#[test]
fn a_fault_hides_no_later_one_and_causes_none() {
    for (name, text, lines) in [
        ("a.lz", "x = 1\ny = 2\nz = 3\nPRINT x\nSTOP".into(), vec![1, 2, 3, 4]),
        (
            "a.lz",
            "1 x = 1), y = 2),\nz = (((((x))))),\nw = F^24(y),\nSP 9,\n1 v = w,\nSP 1,".into(),
            vec![1, 1, 2, 3, 4, 5, 6],
        ),
        ("a.act", "use's9''\ns1'1'i+';'a''\nuse's1''\na&';'b''\nb'x'''".into(), vec![1, 2, 4, 5]),
        ("a.act", "dim'a'b''\n1';'a'2'''".into(), vec![1]),
        ("a.abc", abc(&["GO TO A", "X=(1.", "INTEGERS 1 J 2", "J=X+"]), vec![1, 2, 3, 3, 4]),
        (
            "a.nel",
            "A, B(;\nA + → A,\nIF A > THEN 1 → B;;\nA # 2 → B,\nIOH PRINT (1,0, A +)..\nCONTROL\n1(Q)\n2(Q)".into(),
            vec![1, 2, 3, 4, 5, 7, 8],
        ),
        ("a.nel", "A;\n1 → ,\n2 → Z..".into(), vec![2, 3]),
        // The third card is no layout, and is still read as a statement.
        ("a.abc", "F      ABC FORMAT\nTEXT .I\n".to_owned() + &abc(&["X=(1."]), vec![3, 3]),
    ] {
        assert_eq!(Vec::from_iter(check(name, &text).iter().map(|(line, _)| *line)), lines, "{text}");
    }
}

#[test]
fn a_file_of_errors_says_that_it_has_more() {
    let desk = Desk::with(&[("a.lz", &"x = ),\n".repeat(300))]);
    desk.fails("check a.lz", 1, "only the first 200 errors");
}

#[test]
fn a_letter_for_a_digit_is_named_in_every_language() {
    for (name, text, help) in [
        ("a.lz", "x = 1O, STOP".into(), "`1O` may be `10`, with `O` typed for `0`"),
        ("a.lz", "x = l.05, STOP".into(), "`l` may be `1`"),
        ("a.act", "read'a''16O8'print'a'''".into(), "may be `1608`"),
        ("a.act", "read'a''a'xlOp'2';'a'''".into(), "may be `x10p`"),
        ("a.abc", abc(&["FUNCTION SORT"]), "may be `SQRT`"),
        ("a.sap", "LOOP   TRA L00P\n       END\n".into(), "may be `LOOP`"),
        ("a.nel", "TOTAL; 1 → T0TAL..".into(), "may be `TOTAL`"),
        ("a.sic", "*      ORG 900\n       TSR LOGIO\n       END\n".into(), "may be `LOG10`"),
    ] {
        let found = check(name, &text);
        assert!(found[0].1.contains(help), "{text}: {found:?}");
    }
    assert!(!check("a.lz", "x = y, STOP")[0].1.contains("may be"));
}

#[test]
fn a_likely_fix_is_given_only_where_it_fits() {
    assert!(check("a.nel", "FIRST\nSECOND; 1 → FIRST..")[0].1.contains("`FIRST SECOND` is one name"));
    let desk = Desk::with(&[("a.nel", "A, 1(2); 1 → A.."), ("b.nel", "A; 1 / A → A..")]);
    let [declared, divided] = ["check a.nel", "run b.nel"].map(|command| desk.run(command).err);
    assert!(declared.contains("error") && !declared.contains("CONTROL"), "{declared}");
    assert!(divided.contains("divide check") && !divided.contains("--tape"), "{divided}");
}

#[test]
fn an_alarm_says_what_was_amiss() {
    let deck = "*      ORG 900\n       CLA 30000\n*      AUT 900\n       END\n";
    let card = "*      ORG 30000\n       NOP\n       END\n";
    let desk = Desk::with(&[("a.lz", "n = 2, x|1 = 1, y = x|n, STOP"), ("a.sic", deck), ("b.sic", card)]);
    desk.fails("run a.lz", 3, "n is 2");
    desk.fails("run a.sic", 3, "address 30000 ");
    desk.fails("run b.sic", 3, "the card's word ");
    // The bits of the number 1 look like a command that does nothing, and a halt follows.
    desk.write("a.keys", b"0521000//\n5110000\n0501001//\n670000\n0691000//\n");
    desk.fails("run a.keys", 6, "a word that is no command");
}

#[test]
fn a_wrong_character_is_marked_by_itself() {
    let desk = Desk::with(&[("a.sic", "       NOP\n       NOP 1é2\n       END\n"), ("a.nel", "; .. CONTROL 1(N3)) ")]);
    for name in ["a.sic", "a.nel"] {
        let told = desk.run(&format!("check {name}")).err;
        assert_eq!(told.matches('^').count(), 1, "{told}");
    }
    let read = Program::read(Language::Neliac, vec![Source::new("", "; .. CONTROL 1(N3))")], &Options::default());
    assert!(matches!(read, Err(Error::Refused(faults)) if faults[0].excerpt[1] == ")"));
}

#[test]
fn the_step_limit_blames_no_operator() {
    let desk = Desk::with(&[("a.act", "s1'use's1'''")]);
    desk.fails("run a.act --engine spec --max-steps 50", 4, "cut off after 50 steps");
}

#[test]
fn what_an_intercom_deck_undoes_is_warned_of() {
    let deck = "       TRA 900\n*      ORG 900\n       CLA 30000\n       LSR\n       NOP\n*      LDD 902\n       EXD 5110000\n       END\n";
    assert_eq!(Vec::from_iter(check("a.sic", deck).iter().map(|(line, _)| *line)), [1, 3, 4, 7]);
}

#[test]
fn too_much_data_is_refused() {
    let desk = Desk::with(&[("a.act", "read'a'''"), ("data", &"+1'".repeat(3_400_000))]);
    desk.fails("run a.act --input data", 1, "10 million bytes");
}

#[test]
fn a_tape_or_deck_beyond_its_limit_is_refused() {
    let desk = Desk::with(&[("a.act", "stop'''"), ("long", &"1".repeat(2_000_001)), ("many", &"\n".repeat(250_001))]);
    desk.write("marks.tap", &[0; 4 * 250_001]);
    desk.fails("run a.act --input long", 1, "2 million characters");
    desk.fails("emulate lgp30 --tape long", 1, "2 million characters");
    desk.fails("emulate g15 --tape long", 1, "2 million characters");
    desk.fails("emulate ibm704 --cards many", 1, "250,000 cards");
    desk.fails("emulate ibm704 --tape 1=many", 1, "250,000 cards");
    desk.fails("convert marks.tap -o a.p7b", 1, "250,000 cards");

    desk.write("long.pti", &vec![b'0'; 20_000_001]);
    desk.fails("emulate g15 --tape long.pti", 1, "larger than 20 million bytes");
    // An image may be longer, and is then not taken for text.
    desk.write("long.p7b", &[&[0o301][..], &vec![0o101; 20_000_000]].concat());
    desk.prints("convert long.p7b -o long.tap");
    // A length at each end, and a byte to make the frames even.
    assert_eq!(desk.0.path().join("long.tap").metadata().unwrap().len(), 4 + 20_000_002 + 4);
}
