//! The assembled run-time routines equal their languages' definitions.

use crate::execute::Input::{self, Any, Each, Fixed};
use crate::theorem::{Case, Fault, Statement, Theorem, rows, spoilt};
use incunabula::machine::{lgp30, whirlwind};

const WHIRLWIND: &str = include_str!("../../src/compile/laning_zierler/runtime/arithmetic.ww");
const LGP30: &str = include_str!("../../src/compile/act3/runtime/floating.lgp");

pub fn theorems() -> Vec<Theorem> {
    let on_whirlwind = |name, which, call: &str, fault| {
        let cases = |library: &str| whirlwind_cases(library, which, call);
        Theorem {
            name,
            statement: Statement::RoutineWhirlwind,
            cases: cases(WHIRLWIND),
            fault: Fault::Code(cases(&spoilt(WHIRLWIND, fault))),
        }
    };
    let on_lgp30 = |name, entries: &[(u64, &str)], fault| {
        let cases = |package: &str| {
            Vec::from_iter(entries.iter().flat_map(|&(which, entry)| lgp30_cases(package, which, entry)))
        };
        Theorem {
            name,
            statement: Statement::RoutineLgp30,
            cases: cases(LGP30),
            fault: Fault::Code(cases(&spoilt(LGP30, fault))),
        }
    };
    vec![
        on_whirlwind(
            "Whirlwind's routine: add",
            0,
            "sp plus.at, ca operand",
            ["n29:            .word 29", "n29: .word 28"],
        ),
        on_whirlwind(
            "Whirlwind's routine: multiply",
            1,
            "sp times.at, ca operand",
            ["ca 0, ts carry", "ca 1, ts carry"],
        ),
        on_whirlwind(
            "Whirlwind's routine: store",
            2,
            "sp keep, ts operand",
            ["n511:           .word 511", "n511: .word 512"],
        ),
        on_whirlwind(
            "rewrite: a first factor is loaded",
            3,
            "sp load.at, ca operand",
            ["n32:            .word 32", "n32: .word 33"],
        ),
        on_whirlwind(
            "rewrite: the starting zero is left out",
            4,
            "sp plus.zero, sp keep, ts operand",
            ["n64:            .word 64", "n64: .word 72"],
        ),
        on_whirlwind(
            "rewrite: a term that is one number is copied",
            5,
            "ca operand+1, ts second, ca operand, sp alone, ts operand, ca second, ts operand+1",
            ["dm 0, cp alone.zero", "dm 0"],
        ),
        on_lgp30(
            "LGP-30's routine: add and subtract",
            &[(0, "plus"), (1, "minus")],
            ["s #10@30, t .+2", "s #9@30, t .+2"],
        ),
        on_lgp30(
            "LGP-30's routine: multiply",
            &[(3, "times")],
            ["b #-1@30, s sign, h sign\n                u signs.exit", "b #0, s sign, h sign, u signs.exit"],
        ),
        on_lgp30("LGP-30's routine: round and store", &[(6, "finish")], ["s #107374192@30", "s #107374193@30"]),
        on_lgp30(
            "rewrite: floating operands change places",
            &[(2, "from"), (4, "plus"), (5, "times")],
            ["b #-1@30, s sign2, h sign2", "b #-1@30, s sign, h sign"],
        ),
    ]
}

fn whirlwind_cases(library: &str, which: u64, call: &str) -> Vec<Case> {
    let source =
        format!("start: {call}\nend: si 0\nalarm.overflow: si 1\nalarm.divide: si 1\noperand: .space 2\n{library}");
    let assembly = whirlwind::assembler::assemble(&source).expect("the library assembles");
    let at = |name: &str| Fixed(assembly.symbols[name] as u64);
    let words = assembly.image.core.iter().map(|(address, word)| [Fixed(address.get().into()), Fixed(word.0.into())]);
    let working = ["first", "second", "upper", "lower", "scratch", "carry"].map(|name| [at(name), Any(16)]);
    let places = ["sign", "high", "low", "power", "operand", "end", "alarm.overflow"].map(at);
    let head =
        [vec![Any(16), Any(16), Any(16), at("start")], rows(words.chain(working)), places.into(), vec![Fixed(which)]]
            .concat();
    let case = |fractions: [Input; 4], [x, a]: [u64; 2], [ours, theirs]: [Input; 2]| {
        [&head[..], &fractions, &[Fixed(x), ours, Fixed(a), theirs, Any(1)]].concat()
    };
    let (signs, fractions, exponents) =
        ([[0, 0], [0, 1], [1, 0], [1, 1]], [Any(1), Any(23), Any(1), Any(29)], [Any(7), Any(16)]);
    match which {
        0 => {
            let at = |gap: u64| [Fixed(63 + 5), Fixed(32768 + 5 - 31 + gap)];
            let edges = [[0, 0, 0, 0], [0, (1 << 23) - 1, 0, (1 << 29) - 1], [1, 0, 0, 1]];
            let by_gaps = (0..=62).flat_map(|gap| signs.map(|signs| case(fractions, signs, at(gap))));
            by_gaps
                .chain(edges.into_iter().zip(&signs[1..]).map(|(edge, &signs)| case(edge.map(Fixed), signs, exponents)))
                .collect()
        }
        // These have no use for one of the two numbers.
        2 | 4 => [[0, 0], [0, 1]]
            .map(|signs| case([Fixed(1), Fixed(0), Any(1), Any(29)], signs, [Fixed(63), Any(16)]))
            .into(),
        3 | 5 => [[0, 0], [1, 0]]
            .map(|signs| case([Any(1), Any(23), Fixed(1), Fixed(0)], signs, [Any(7), Fixed(32768)]))
            .into(),
        _ => signs.map(|signs| case(fractions, signs, exponents)).into(),
    }
}

fn lgp30_cases(package: &str, which: u64, entry: &str) -> Vec<Case> {
    // All but `finish` itself stop when they come to it.
    let end = if entry == "finish" { "end" } else { "finish" };
    let assembly = lgp30::assembler::assemble(&format!("start: r exit, u {entry}\nend: z 0000\n{package}"))
        .expect("the package assembles");
    let at = |name: &str| Fixed(assembly.symbols[name] as u64);
    let words =
        assembly.image.words.iter().map(|(address, word)| [Fixed(address.index() as u64), Fixed(word.0.into())]);
    let cells = ["right", "scratch", "count", "sign", "fraction", "exponent", "sign2", "fraction2", "exponent2"];
    let words = words.chain(cells.map(|name| [at(name), Any(32)])).chain([[at(end), Fixed(0)]]);
    let places: [Input; 6] = ["left", "sign", "fraction", "exponent", end, "error.floating"].map(at);
    let head = [vec![at("start")], rows(words), places.into(), vec![Fixed(which)]].concat();
    let with = |exponents: [Input; 2]| [&head[..], &[Any(25), exponents[0], Any(25), exponents[1]]].concat();
    let apart = |gap: u64| with([Fixed(40), Fixed(29 + gap)]);
    match which {
        // Every gap, since no shift is of more than ten places; and then any exponents, with 2 and −9.
        0 => {
            let exponents = [Fixed(3_355_443), Any(6), Fixed((1 << 25) - 15_099_494), Any(6)];
            (0..=22).map(apart).chain([[&head[..], &exponents].concat()]).collect()
        }
        // These come to the same orders as a sum does, after a change of sign or of places.
        1 | 2 | 4 => vec![apart(10), apart(11)],
        3 | 5 => vec![with([Any(6); 2])],
        // A solver cannot follow many products by ten, so each fraction that needs more than two is tried.
        _ => {
            let large = [Any(25), Any(6), Fixed(0), Fixed(0), Any(1), Any(30), Any(8), Fixed(1 << 21)];
            let small = [Fixed(0), Fixed(0), Fixed(0), Fixed(0), Fixed(1), Each(21), Fixed(128 - 26), Fixed(0)];
            let cleared = head.iter().map(|&input| if input == Any(32) { Fixed(0) } else { input });
            vec![[&head[..], &large].concat(), cleared.chain(small).collect()]
        }
    }
}
