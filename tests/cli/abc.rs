//! ABC from the command line.

use crate::Desk;

const TRIANGLE: &str = include_str!("../../examples/triangle.abc");
const SIDES: &str = include_str!("../../examples/triangle.in");
/// The second area is 15√3/4.
const PAGE: &str = "TRIANGLE 1  AREA   6.000  ANGLE   90.00\nTRIANGLE 2  AREA   6.495  ANGLE  120.00\n";

fn deck(statements: &[&str]) -> String {
    statements.iter().chain(&["STOP", "COMPILE"]).map(|it| format!("       ABC {it}\n")).collect::<String>()
        + "       END\n"
}

#[test]
fn every_form_of_a_translation_prints_the_same_page() {
    let desk = Desk::with(&[("t.abc", TRIANGLE), ("sides", SIDES)]);
    for emit in ["asm -o t.sap", "image -o t.704", "deck -o t.cbn", "deck -o t.txt", "image --core 4k -o small.704"] {
        desk.prints(&format!("compile t.abc --emit {emit}"));
    }
    for command in
        ["run t.abc --input", "run t.abc --engine spec --input", "run t.sap --input", "run t.abc --core 4K --input"]
    {
        assert_eq!(desk.prints(&format!("{command} sides")), PAGE, "{command}");
    }
    for start in
        ["--image t.704", "--image t.sap", "--cards t.cbn", "--cards t.txt --core 4k", "--image small.704 --core 4k"]
    {
        assert_eq!(desk.prints(&format!("emulate ibm704 {start} --cards sides")), PAGE, "{start}");
    }
    assert!(desk.prints("run t.abc --input sides --show area --show L(3)").ends_with("\nL(3) = 7\n"));
    assert!(desk.prints("compile t.abc --emit map").starts_with("()      0"));
}

#[test]
fn several_files_are_one_deck() {
    let (first, second) = TRIANGLE.split_at(TRIANGLE.find("TRIANGLE.I").unwrap());
    let desk = Desk::with(&[("a.abc", first.trim_end()), ("b.abc", second), ("sides", SIDES)]);
    assert_eq!(desk.prints("run a.abc b.abc --input sides"), PAGE);
}

#[test]
fn a_stop_gives_its_number_its_cause_and_its_card() {
    let desk = Desk::with(&[
        ("t.abc", TRIANGLE),
        ("few", "2\n5. 3. 4.\n"),
        ("bad", "1\n5. 3, 4;\n"),
        ("tape.abc", &deck(&["OPERATION INPUT", "INPUT(TAPE 3,X)"])),
    ]);
    for engine in ["spec", "machine"] {
        desk.fails(&format!("run t.abc --input few --engine {engine}"), 3, "stop 70004: the cards have run out");
        desk.fails(&format!("run t.abc --input few --engine {engine}"), 3, "t.abc:10:12");
        desk.fails(&format!("run tape.abc --engine {engine}"), 3, "tape 3 is read, and no tape is mounted");
    }
    desk.write("letter", b"1\n5. 3. 4O\n");
    desk.fails("run t.abc --input letter", 3, "it is in card 2 in the reader");
    desk.fails("run t.abc --input bad", 1, "no character `;`");
    desk.fails("run t.abc --breakpoints 4", 2, "LGP-30");
    desk.fails("run tape.abc --tape 11=few", 2, "units 1 to 10");
}

#[test]
fn what_one_program_writes_another_reads() {
    let writer = deck(&["OPERATIONS WRITE PUNCH", "DIMENSION A 2", "A(2)=5", "WRITE(TAPE 2,1.5)", "WRITE(CARDS,2.5)"]);
    let desk =
        Desk::with(&[("w.abc", &writer), ("r.abc", &deck(&["OPERATION READ", "READ(TAPE 7,X)", "READ(CARDS,Y)"]))]);
    desk.fails("run w.abc", 0, "--save-tape 2=FILE keeps it");
    desk.fails("run w.abc --save-tape 2=t.txt", 2, ".p7b or .tap");
    desk.fails("run w.abc --save-tape 2=w.abc", 2, "would be overwritten");
    for (tape, cards) in [("t.p7b", "c.cbn"), ("t.tap", "c.txt"), ("t.P7B", "c.cards")] {
        desk.prints(&format!("run w.abc --save-tape 2={tape} --punch {cards}"));
        assert_eq!(
            desk.prints(&format!("run r.abc --tape 7={tape} --input {cards} --show X --show Y")),
            "X = 1.5\nY = 2.5\n"
        );
    }
}

#[test]
fn a_translation_can_be_added_to_the_library() {
    let routine = "TWICE  STO X\n       ABC X=2X\n       TRA 1,4\n       ABC COMPILE\n       END\n";
    let desk = Desk::with(&[("twice.abc", routine), ("p.abc", &deck(&["FUNCTION TWICE", "X=1", "Y=TWICE 4+X"]))]);
    desk.fails("check p.abc", 1, "no routine TWICE");
    desk.prints("compile twice.abc --emit asm -o twice.sap");
    assert_eq!(desk.prints("run p.abc --library twice.sap --show Y"), "Y = 9\n");
}
