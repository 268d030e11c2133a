//! `emulate lgp30`, and its assembler and files.

use crate::Desk;

#[test]
fn a_tape_for_the_loader_starts_where_it_says() {
    let desk = Desk::with(&[("b.pir", ";0001000'/0000000'p0500'z0000'z0000'.0001000'")]);
    assert_eq!(desk.prints("emulate lgp30 --image b.pir"), "b");
    assert!(desk.prints("compile b.pir --emit asm").contains("p 0500"));
    desk.fails("emulate lgp30 --tape b.pir", 1, "does not start with a bootstrap");
    desk.fails("emulate lgp30", 2, "--image");
    desk.fails("emulate lgp30 --image b.pir --start 0064", 2, "00 to 63");
}

#[test]
fn a_transposed_tape_is_punched_and_read() {
    let (writer, reader) =
        (".start 0300, p 0900, p 1300, p 2600, p 3200, z 0000, z 0000", ".start 0300, i 0000, z 0000");
    let desk = Desk::with(&[("writer.lgp", writer), ("reader.lgp", reader), ("bad.raw", "abc")]);
    desk.prints("emulate lgp30 --image writer.lgp --punch t.raw");
    // Code 26 is the byte of a carriage return in text, which must not be taken for a line end.
    assert_eq!(desk.read("t.raw").as_bytes(), [0b100100, 0b100110, 0b001101, 0b010000]);
    assert_eq!(desk.prints("emulate lgp30 --image reader.lgp --tape t.raw --six-bit --echo --report r.json"), "yr6'");
    assert_eq!(desk.json("r.json")["registers"]["a"], "0000935a");
    desk.fails("emulate lgp30 --image reader.lgp --tape bad.raw", 1, "more than six bits");
}

#[test]
fn a_bad_file_is_refused_at_its_place() {
    let cases = [
        ("p.mem", "0000 00000000\n0064 00000000\n", "p.mem:2:1"),
        ("p.mem", "0000 00000001\n", "last bit clear"),
        ("p.mem", "", "no words"),
        ("p.pir", "b1000'", "no `;` word"),
        ("p.pir", ";0001000'\n,0000003'2'4'", "p.pir:2:1"),
        ("p.pir", "v0010000'2'4'", "checksum"),
        ("p.pir", ";0001000'b1064'", "no track and sector"),
        ("p.pir", ";0001000'b10", "before this word's stop code"),
        ("p.lgp", "b nowhere", "not defined"),
        ("p.lgp", "x 1000", "neither an order nor a directive"),
        ("p.lgp", "b 6400", "00 to 63"),
        ("p.lgp", "b", "missing"),
        ("p.lgp", ".word 1@0", "not a value that a word can hold"),
        ("p.lgp", ".space 999, .space 999, .space 999, .space 999", "no room"),
    ];
    for (name, text, says) in cases {
        Desk::with(&[(name, text)]).fails(&format!("emulate lgp30 --image {name}"), 1, says);
    }
}
