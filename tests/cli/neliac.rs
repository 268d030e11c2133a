//! BC NELIAC from the command line.

use crate::Desk;

const LETTERS: &str = include_str!("../../examples/letters.nel");
const CARD: &str = include_str!("../../examples/letters.in");
const MONITOR: &str = include_str!("../../examples/monitor.nel");
/// In the order of the 704's codes.
const PAGE: &str = "A  2\nI  4\nM  2\nP  2\nS  5\nT  2\n";

#[test]
fn every_form_of_a_program_prints_the_same_page() {
    let desk = Desk::with(&[("l.nel", LETTERS), ("card", CARD)]);
    for command in [
        "convert l.nel -o h.nel",
        "convert h.nel --to reference -o r.nel",
        "compile l.nel --emit asm -o l.sap",
        "compile l.nel --emit deck -o l.cbn",
    ] {
        desk.prints(command);
    }
    assert!(desk.read("h.nel").contains("TEXT LBK I RBK += TEXT LBK I RBK END"));
    assert_eq!(desk.read("r.nel"), LETTERS);
    for command in ["run l.nel", "run h.nel --engine spec", "run r.nel --no-optimise --core 4k"] {
        assert_eq!(desk.prints(&format!("{command} --input card")), PAGE, "{command}");
    }
    for command in ["run l.nel", "run l.sap", "emulate ibm704 --cards l.cbn"] {
        assert_eq!(desk.prints(&format!("{command} --tape 10=card")), PAGE, "{command}");
    }
}

#[test]
fn show_takes_any_variable_part_word_or_element() {
    let desk = Desk::with(&[("p.nel", "A(2): B: {LOW PART(0 → 2)} ← 9, 14, X ← 0.5*0, C(*6) ← 49; 3 → J..")]);
    let shown = [
        ("b[1]", "14"),
        ("LOWPART[1]", "6"),
        ("A(3->5)", "1"),
        ("A[2](*128)", "0.5"),
        ("C", "OCT 000000000061"),
        ("j", "3"),
        ("A[9]", "unset"),
    ];
    let flags: String = shown.iter().map(|(name, _)| format!(" --show {name}")).collect();
    for engine in ["spec", "machine"] {
        let lines: String = shown.iter().map(|(name, value)| format!("{name} = {value}\n")).collect();
        assert_eq!(desk.prints(&format!("run p.nel --engine {engine}{flags}")), lines);
    }
    for wrong in ["D", "A[J]", "A(5=3)", "J[1]"] {
        desk.fails(&format!("run p.nel --show {wrong}"), 2, "not a variable's name");
    }
}

#[test]
fn wrong_usage_names_its_cause() {
    let desk = Desk::with(&[
        ("l.nel", LETTERS),
        ("card", CARD),
        ("holes", "~raw7777\n"),
        ("bad.nel", "A $ 1 = A END.."),
        ("x.abc", ""),
    ]);
    desk.fails("run l.nel", 3, "stop 70004: the cards have run out");
    desk.write("n.nel", b"A; IOH READ (1,0, A, A).. CONTROL 1(N2)");
    desk.write("two", b"12\n1O\n");
    desk.fails("run n.nel --input two", 3, "it is in record 2 of tape 10");
    desk.fails("run l.nel --input card --tape 10=card", 2, "not both");
    desk.fails("run l.nel --input holes", 1, "column 1 of card 1 is no character");
    desk.fails("run l.nel --library card", 2, "only ABC and SAP");
    desk.fails("convert l.nel -o l.nel", 2, "would be overwritten");
    desk.fails("convert bad.nel", 1, "bad.nel:1:11");
    desk.fails("convert x.abc", 2, "only BC NELIAC");
}

#[test]
fn the_monitor_punches_cards_that_a_loader_takes() {
    // 30 words from 10000 in octal, to be loaded at 100. The last is 7, and the first is CLA 129 and then a halt.
    let program = "FIRST * OCT 10000 ← OCT 050000000201, LAST * OCT 10035 ← 7, A;
        DO PUNCH, MCH 0100350 OCT 10000, MCH 0000000 100, 1 → A, GO TO RETRN. 2 → A..";
    let desk = Desk::with(&[
        ("p.nel", program),
        ("monitor.nel", MONITOR),
        ("s.sap", "       ORG 200\n       HPR\n       END 100\n"),
    ]);
    desk.fails("check p.nel", 1, "examples/monitor.nel");
    assert_eq!(desk.prints("run p.nel monitor.nel --punch p.cards --show A"), "A = 1\n");
    assert!(desk.prints("verify p.nel monitor.nel").contains("agree"));

    let (deck, punched) = (desk.prints("compile s.sap --emit deck"), desk.read("p.cards"));
    let (loader, rest) = deck.split_once('\n').unwrap();
    assert_eq!(punched.lines().count(), 2);
    desk.write("all.cards", format!("{loader}\n{punched}{rest}").as_bytes());
    desk.prints("emulate ibm704 --cards all.cards --report r.json");
    assert_eq!(desk.json("r.json")["registers"]["ac"], "000000000007");
}
