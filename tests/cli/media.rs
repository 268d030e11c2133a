//! Listings as people have them, and tapes and decks in every format.

use crate::Desk;
use std::fs;

const ROOTS: &str = include_str!("../../examples/roots.lz");
const INTEREST: &str = include_str!("../../examples/interest.act");
const GREETING: &str = include_str!("../../examples/greeting.sap");

fn desk() -> Desk {
    let desk = Desk::with(&[]);
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap().map(Result::unwrap) {
        desk.write(entry.file_name().to_str().unwrap(), &fs::read(entry.path()).unwrap());
    }
    desk
}

/// Each with its language, and its data.
const EXAMPLES: [(&str, &str, &str); 6] = [
    ("roots.lz", "laning_zierler", ""),
    ("interest.act", "act3", "interest.in"),
    ("triangle.abc", "abc", "triangle.in"),
    ("greeting.sap", "sap", ""),
    ("letters.nel", "neliac", "letters.in"),
    ("root.sic", "intercom", ""),
];

fn input(data: &str) -> String {
    if data.is_empty() { String::new() } else { format!("--input {data}") }
}

#[test]
fn a_listing_from_a_word_processor_prints_the_same_page() {
    let desk = desk();
    for (name, _, data) in EXAMPLES {
        let page = desk.prints(&format!("run {name} {}", input(data)));
        for file in [name, data].into_iter().filter(|file| !file.is_empty()) {
            let text = desk.read(file).replace('\'', "’").replace('-', "–").replace(' ', "\u{a0}");
            let text = text.replacen('\n', " \n\u{c}\n", 1).replace('\n', "\r\n");
            let units = "\u{feff}".encode_utf16().chain(text.trim_end().encode_utf16()).chain([0x1a]);
            desk.write(&file.to_uppercase(), &units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        }
        let command = format!("run {} {}", name.to_uppercase(), input(&data.to_uppercase()));
        assert_eq!(desk.prints(&command), page, "{name}");
        assert_ne!(desk.run(&format!("{command} --as-punched")).out, page, "{name}");
    }
}

#[test]
fn a_fault_is_placed_in_the_file_as_it_was_typed() {
    let desk = Desk::with(&[("a.sic", "\u{c}\n*\tORG\t900\n\tXYZ\t1\n\tEND\n"), ("b.lz", "x = 1, STOP")]);
    let reply = desk.run("check a.sic --format json");
    let found: serde_json::Value = serde_json::from_str(&reply.out).unwrap();
    let fields = ["severity", "file", "line", "column", "end_column", "clause"].map(|key| found[0][key].to_string());
    assert_eq!((reply.status, fields.join(" ")), (1, r#""error" "a.sic" 3 2 5 "INT-4.1""#.into()));
    assert_eq!(desk.prints("check b.lz --format json"), "[]\n");
}

#[test]
fn a_files_name_cannot_drive_the_terminal() {
    let desk = Desk::with(&[("a\u{1b}[2J.lz", "x = = 1")]);
    for name in ["a\u{1b}[2J.lz", "none\u{1b}[2J.lz"] {
        let reply = desk.run(&format!("check {name}"));
        assert!(reply.status == 1 && reply.err.contains("␛[2J") && !reply.err.contains('\u{1b}'), "{reply:?}");
    }
}

#[test]
fn a_source_runs_from_an_image_of_its_tape_or_deck() {
    let desk = desk();
    for (name, language, data) in EXAMPLES {
        let page = desk.prints(&format!("run {name} {}", input(data)));
        let formats: &[&str] = match language {
            "laning_zierler" => &["tape"],
            "act3" => &["raw"],
            _ => &["cbn", "bin", "p7b", "tap"],
        };
        for format in formats {
            desk.prints(&format!("convert {name} -o image.{format}"));
            let language = if formats.len() > 1 { format!("--language {language}") } else { String::new() };
            assert_eq!(desk.prints(&format!("run image.{format} {language} {}", input(data))), page, "{name} {format}");
        }
    }
    desk.fails("run image.cbn --language act3", 2, "is for ibm704");
}

#[test]
fn a_binary_deck_is_not_taken_for_rows_of_words() {
    // In CBN each of these cards starts with the byte of a no-break space, so the deck looks like a long line of 24 fields.
    let cards = "F\n".repeat(24);
    let desk = Desk::with(&[("a.txt", &cards)]);
    desk.prints("convert a.txt --machine ibm704 -o a.cbn");
    assert_eq!(desk.prints("convert a.cbn"), cards);
}

#[test]
fn text_comes_back_through_every_format() {
    let desk = desk();
    desk.prints("convert roots.lz -o a.tape");
    assert_eq!(desk.prints("convert a.tape"), ROOTS);
    // x is 72, a space 10, and the equals sign 11.
    assert!(desk.read("a.tape").starts_with("72 10 11 10 "));

    // Blank rows are kept, and the rest is still mended.
    desk.write("b.lz", "␀x\u{a0}␀".as_bytes());
    assert_eq!(desk.prints("convert b.lz --to tape").split_whitespace().collect::<Vec<_>>(), ["00", "72", "10", "00"]);

    desk.prints("convert greeting.sap -o 0.cbn");
    for (number, pair) in ["cbn", "p7b", "tap", "bin", "cards"].windows(2).enumerate() {
        desk.prints(&format!("convert {number}.{} -o {}.{}", pair[0], number + 1, pair[1]));
    }
    assert_eq!(desk.prints("convert 4.cards"), GREETING);

    desk.prints("convert interest.act -o a.raw");
    let typed = desk.prints("convert a.raw").replace(['<', '>'], "");
    assert_eq!(typed, INTEREST.to_lowercase().replace('l', "1").replace(':', ";"));
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let numbered = format!("{:72}00000010\n", "       END");
    let desk = Desk::with(&[("n.sap", &numbered), ("e.txt", "A\n~\nB\n"), ("b.txt", "A\n~raw7777\n"), ("x.lz", "x")]);
    desk.write("cut.tap", &[6, 0, 0, 0, 1]);
    desk.write("binary.p7b", &[0o301, 0o001, 0o001, 0o001]);
    for (command, status, says) in [
        ("n.sap -o out.cards", 1, "card 1 has holes in columns 73 to 80"),
        ("e.txt -o out.bin", 1, "card 2 is an end of file"),
        ("b.txt -o out.tap", 1, "column 1 of card 2 is no character"),
        ("binary.p7b -o out.txt", 1, "record 1 is not all characters"),
        ("binary.p7b -o out.cbn", 1, "record 1 is binary"),
        ("cut.tap -o out.p7b", 1, "record 1 of this tape is cut short"),
        ("x.lz -o out.cbn", 2, "is for whirlwind"),
        ("e.txt --to text", 2, "give --machine"),
        ("x.lz --to tape -o x.lz", 2, "would be overwritten"),
    ] {
        desk.fails(&format!("convert {command}"), status, says);
    }
    assert!(fs::read_dir(desk.0.path()).unwrap().all(|file| file.unwrap().path().file_stem().unwrap() != "out"));
    desk.prints("convert e.txt -o e.cbn");
    assert_eq!(desk.prints("convert e.cbn"), "A\n~\nB\n");
}

#[test]
fn a_picture_has_each_hole_and_keeps_text_as_text() {
    let desk = Desk::with(&[("<a&b>.sap", "A 1=\nB\n"), ("t.lz", "ab"), ("g.pti", "z-S"), ("t.act", "a'")]);
    let holes = |command: &str| desk.prints(command).matches("class=\"hole\"").count();
    // A is rows 12 and 1, and = is 8 and 3. Whirlwind's a and b are 06 and 62, and the LGP-30's a and stop are 57 and 32.
    let commands = ["draw <a&b>.sap --count 1", "draw <a&b>.sap --first 2", "draw t.lz", "draw g.pti", "draw t.act"];
    assert_eq!(commands.map(holes), [2 + 1 + 2, 2, 2 + 3, 5 + 1 + 1, 4 + 1]);
    assert!(desk.prints("draw <a&b>.sap").contains("&lt;a&amp;b&gt;.sap: cards 1 to 2"));
    desk.fails("draw t.lz --first 3", 2, "only 2 rows");
}

#[test]
fn a_source_past_a_limit_is_refused() {
    for (name, line, count, says) in [
        ("a.act", "1';'a''\n", 1_300_000, "10 million characters"),
        ("a.nel", "A", 2_000_001, "2 million characters"),
        ("a.lz", "x=1,\n", 100_001, "400,000 characters"),
        ("a.keys", "0\n", 200_001, "200,000 entries"),
    ] {
        Desk::with(&[(name, &line.repeat(count))]).fails(&format!("check {name}"), 1, says);
    }
}

#[test]
fn nothing_is_written_that_could_not_be_read_back() {
    let desk = Desk::with(&[("a.ww", "; no words\n"), ("a.lgp", "; no words\n")]);
    desk.fails("compile a.ww", 1, "no words");
    desk.fails("compile a.lgp", 1, "no words");
    let record = |frame| [1, 0, 0, 0, frame, 0, 1, 0, 0, 0];
    desk.write("last.tap", &record(0o112));
    desk.write("mark.tap", &[&record(0o17)[..], &[0; 4]].concat());
    desk.fails("convert last.tap -o a.p7b", 1, "record 1 is one frame");
    desk.fails("convert mark.tap -o a.p7b", 1, "record 1 is one frame");
}

#[test]
fn data_may_be_an_image_of_its_cards_or_of_their_tape() {
    let desk = desk();
    for (program, format) in
        ["tpk.abc", "tpk.nel", "tpk.sic"].into_iter().flat_map(|it| ["cbn", "bin", "p7b", "tap"].map(|to| (it, to)))
    {
        desk.prints(&format!("convert {program}.in -o data.{format}"));
        let [typed, imaged] = [format!("{program}.in"), format!("data.{format}")]
            .map(|data| desk.prints(&format!("run {program} --input {data}")));
        assert_eq!(typed, imaged, "{program} {format}");
    }
}

#[test]
fn the_text_of_a_magnetic_tape_runs() {
    let desk = desk();
    for name in ["tpk.abc", "tpk.nel", "tpk.sic"] {
        desk.prints(&format!("convert {name} -o source.tap"));
        desk.prints(&format!("convert source.tap -o back.{name}"));
        assert!(desk.read(&format!("back.{name}")).ends_with("\n~\n"));
        let [before, after] = ["", "back."].map(|it| desk.prints(&format!("run {it}{name} --input {name}.in")));
        assert_eq!(before, after);
    }
}

#[test]
fn a_file_may_be_filled_out_with_ctrl_z() {
    let desk = desk();
    for end in ["\u{1a}\r\n", "\u{1a}\u{1a}\u{1a}"] {
        desk.write("filled.lz", format!("{ROOTS}{end}").as_bytes());
        assert_eq!(desk.prints("run filled.lz"), desk.prints("run roots.lz"));
    }
}

#[test]
fn a_deck_that_is_cut_short_names_its_card() {
    let desk = Desk::with(&[]);
    desk.write("cut.bin", &[0; 1001]);
    desk.fails("convert cut.bin", 1, "card 7 is cut short");
}

#[test]
fn the_plain_form_is_punched_as_what_it_stands_for() {
    let desk = Desk::with(&[("a.lz", "x|^5 = 2^10*F^1(y^-3 4)"), ("b.lz", "x|⁵ = 2¹⁰·F¹(y⁻³ 4)")]);
    assert_eq!(desk.prints("convert a.lz --to tape"), desk.prints("convert b.lz --to tape"));
    for text in ["x^2.5", "x^y", "x^", "x^2³", "x²^3", "x^2^3", "x^2␡3"] {
        desk.write("c.lz", text.as_bytes());
        desk.fails("convert c.lz --to tape", 1, "no plain whole number");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_is_standard_input_is_not_written_over() {
    let desk = desk();
    let mut command = desk.command("compile - --language laning_zierler -o roots.lz");
    let reply = crate::reply(command.stdin(fs::File::open(desk.0.path().join("roots.lz")).unwrap()));
    assert!(
        reply.status == 2 && reply.err.contains("is standard input") && desk.read("roots.lz") == ROOTS,
        "{reply:#?}"
    );
}
