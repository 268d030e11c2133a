//! Intercom 500 and the G-15 from the command line.

use crate::Desk;

const HEAT: &str = include_str!("../../examples/heat.sic");

fn deck(commands: &str) -> String {
    let commands: String = commands.split(';').map(|command| format!("       {command}\n")).collect();
    format!("*      LDD 1000\nX      EXD 5140000-\n*      ORG 900\n{commands}       EJB\n*      AUT 900\n       END\n")
}

#[test]
fn a_symbolic_deck_and_its_cards_print_one_page_on_every_engine() {
    let desk = Desk::with(&[("h.sic", HEAT)]);
    desk.prints("compile h.sic --emit asm -o h.icm");
    let page = desk.prints("run h.sic --engine spec");
    for command in ["run h.sic", "run h.icm --engine simulator", "run h.icm --no-optimise"] {
        assert_eq!(desk.prints(command), page, "{command}");
    }
    let mut rod = [0.0; 52];
    (0..60).flat_map(|_| 1..51).for_each(|at| rod[at] = (rod[at - 1] + rod[at + 1] + 0.025) / 2.0);
    let printed: f64 = page.split_whitespace().find(|item| item.ends_with("E+01")).unwrap().parse().unwrap();
    assert!((printed - rod[25]).abs() < 1e-5, "{printed}");
}

#[test]
fn what_is_punched_is_read_back_under_any_name() {
    let desk = Desk::with(&[("p.sic", &deck("PBC 1050")), ("r.sic", &deck("STO X;RBC;WEC X"))]);
    for name in ["out.cbn", "out.cards", "out.txt"] {
        desk.prints(&format!("run p.sic --punch {name}"));
        assert!(desk.prints(&format!("run r.sic --input {name}")).ends_with("-0.4000000E+01\n"), "{name}");
    }
}

#[test]
fn an_alarm_names_its_cause() {
    for (commands, says) in [
        ("CLA X;TSR SQRT", "SQRT has no result for -4, at location 901"),
        ("CLA X;FDP 1", "division by zero"),
        ("AWB 9,2;CLA 23499,2", "address 23499, with index register 2, is outside the memory"),
        ("TRA 23500", "the next command is outside the memory"),
        ("CLI 6,1", "no part 6"),
        ("TSR 250", "address 250 is no subroutine"),
    ] {
        for engine in ["spec", "simulator", "machine"] {
            Desk::with(&[("a.sic", &deck(commands))]).fails(&format!("run a.sic --engine {engine}"), 3, says);
        }
    }
}

#[test]
fn keys_need_bendixs_tape_only_to_be_verified() {
    let desk = Desk::with(&[("a.keys", "310042\n680000\n"), ("b.keys", "460000\n"), ("a.lz", "STOP")]);
    assert_eq!(desk.prints("run a.keys"), "  42\t");
    assert_eq!(desk.prints("check a.keys"), "");
    desk.fails("run b.keys", 6, "no operation 46");
    desk.fails("verify a.keys", 2, "--tape");
    desk.fails("compile a.keys", 1, "are not compiled");
    desk.fails("run a.lz --engine simulator", 2, "simulator");
}
