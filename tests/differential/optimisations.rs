//! The optimisers make the code that `docs/architecture.md` says. A lost rewrite changes no page, so only this sees it.

use crate::support::{read, read_abc, read_act3, read_intercom, read_neliac};
use incunabula::{Compiled, Options, Program};

/// With the optimiser, and without.
fn compiled(program: &Program) -> [Compiled; 2] {
    [true, false].map(|optimise| {
        let mut options = Options::default();
        options.optimise = optimise;
        program.compile(&options).unwrap()
    })
}

/// Each card's operation and variable field, with a semicolon after it.
fn instructions(compiled: &Compiled) -> String {
    let cards = compiled.asm.lines().map(|card| card[7..].split(' ').take(2).collect::<Vec<_>>().join(" "));
    cards.filter(|card| !card.starts_with("REM")).map(|card| card + ";").collect()
}

#[track_caller]
fn only_optimised(program: Program, cards: &str) {
    let [optimised, plain] = compiled(&program).each_ref().map(instructions);
    assert!(optimised.contains(cards) && !plain.contains(cards), "{optimised}\n{plain}");
}

#[test]
fn laning_zierler() {
    // How often these orders stand in the program's own statements.
    let counts = |text: &str, orders: &str| {
        compiled(&read(text).unwrap()).map(|it| it.asm.split_once("\ns0:").unwrap().1.matches(orders).count())
    };
    // Without the optimiser every term starts from 1.
    assert_eq!(counts("a = 1, x = 2 + a, STOP", "sp take.at"), [0, 3]);
    assert_eq!(counts("a = 1, x = a(a + 2), STOP", "sp swap"), [0, 2]);
    // Only a table that nothing else sets is used where it lies.
    assert_eq!(counts("c = 1, c|N = 1, 2, STOP", "ts entered.c"), [1, 1]);
    assert_eq!(counts("c|N = 1, 2, c|1 = 3, STOP", "ts entered.c"), [0, 0]);
}

/// Symbolic cards compile to Intercom's cards, and those to SAP.
fn native(deck: &str) -> Compiled {
    let compile = |name, text: &str| read_intercom(name, text).compile(&Options::default()).unwrap();
    compile("a.icm", &compile("a.sic", deck).asm)
}

#[test]
fn intercom_returns_to_a_known_caller_without_the_simulator() {
    let deck = "*      ORG 900\n       TM1 902\n       EJB\n       RT1\n*      AUT 900\n       END\n";
    let cards = instructions(&native(deck));
    assert_eq!(cards.matches("TXL L901,4,901;").count(), 1);
}

#[test]
fn intercom_enters_its_code_only_where_a_transfer_can() {
    let is_entered = |command: &str| {
        let deck =
            format!("*      ORG 900\n       {command} 902\n       NOP\n       EJB\n*      AUT 900\n       END\n");
        native(&deck).asm.contains("\nL902 ")
    };
    assert_eq!(["TZE", "NOP"].map(is_entered), [true, false]);
}

#[test]
fn intercom_checks_and_counts_once_in_a_loop() {
    let deck = "*      ORG 900\n       AWL 5,1\n       CLA 1000,1\n       STO 1002,1\n       ITW 901,1\n       EJB\n*      AUT 900\n       END\n";
    // Word 1002 + 22497 is the last of memory.
    let body = "TXH X901,2,22497;CLA MEM-1000,2;STO MEM-1002,2;TXI *+1,2,**;SXD PARTS-67,2;TXL B901,2,**;";
    let cards = instructions(&native(deck));
    assert!(cards.contains(body), "{cards}");
}

#[test]
fn abc() {
    only_optimised(read_abc("X=-Y/Z;STOP"), "CLS Y;FDP Z;STQ X;HTR");
    only_optimised(read_abc("X=Y/Z;STOP"), "FDP Z;STQ X;HTR");
    only_optimised(read_abc("INTEGERS I J;I=J/64;STOP"), "CLA J;ARS 6;STO I;");
    only_optimised(read_abc("INTEGERS I J;I=8J;STOP"), "LDQ J;PXD 0,0;LLS 3;STQ I;");
    only_optimised(read_abc("X=Y;Z=X;STOP"), "CLA Y;STO X;STO Z;");
    only_optimised(
        read_abc("INTEGER I;DIMENSION A 3;DO S I=1,1,3;STOP;SECTION S;A(I)=X;END OF SECTION S"),
        "STO A,2;TXH",
    );
    only_optimised(read_abc("DO S;STOP;SECTION S;X=Y;END OF SECTION S"), "CLA Y;STO X;TRA 1,4;");
    assert_eq!(compiled(&read_abc("X=Y;Z=X;STOP")).map(|it| it.code_words), [4, 5]);
}

#[test]
fn neliac() {
    for (logic, cards) in [
        ("A → B(0 → 14)", "CLA A;STA B;"),
        ("A → B(18 → 32)", "ALS 18;STD B;"),
        ("A → B(33 → 35)", "ALS 33;STP B;"),
        ("0 → A", "STZ A;"),
        ("A × B → B", "MPY B;STQ B;"),
        ("I + 3 → I", "TXI *+1,1,3;"),
        ("IF A = 0 THEN 1 → B;;", "CLA A;TNZ"),
        ("FOR J = 0 STEP 1 UNTIL 9 DO BEGIN A → B END", "TXH *+2,2,8;TXI"),
    ] {
        only_optimised(read_neliac(&format!("A, B; {logic}..")), cards);
    }
}

#[test]
fn a_full_list_of_values_is_just_its_words() {
    assert!(instructions(&compiled(&read_neliac("A(2) = 1, 2; .."))[0]).contains("ORG 64;DEC 2;DEC 1;HTR"));
}

#[test]
fn no_address_on_a_card_is_beyond_the_core() {
    let cards = instructions(&compiled(&read_abc("FUNCTION SQRT;X=SQRT 2.;STOP"))[0]);
    let origins: Vec<u64> = cards.split(';').filter_map(|card| card.strip_prefix("ORG ")?.parse().ok()).collect();
    assert!(!origins.is_empty() && origins.iter().all(|&origin| origin < 32768), "{origins:?}");
}

#[test]
fn act3() {
    // A program ends with two orders, and without the optimiser it starts with a transfer.
    for (statements, words) in [
        // The difference is added where it lies. Otherwise it is held, and `a` is brought.
        ("a'i+'['b'i-'a']';'a'", [4 + 2, 1 + 6 + 2]),
        // A test is B, T, S, T and a constant. To put the accumulator back on both ways takes A, A, U and U.
        ("if'a'zero's1''b';'a''s1'a';'b'", [5 + 4 + 2, 1 + 9 + 4 + 2]),
    ] {
        let compiled = compiled(&read_act3(&format!("{statements}''")).unwrap());
        assert_eq!(compiled.each_ref().map(|it| it.code_words), words, "{statements}");
        // Orders stand in one column, with or without a label.
        let mut labelled = compiled[0].asm.lines().filter(|line| line.starts_with('o'));
        assert!(labelled.all(|line| line[..16].trim_end().ends_with(':') && !line[16..].starts_with(' ')));
    }
}
