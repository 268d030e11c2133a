//! The program's own costs: starting, growing with its input, printing for long, and comparing the engines.

use crate::{command, generate, heading, own, race};
use incunabula::{Language, Options, Program, Source};
use std::time::Instant;
use std::{env, fs, io};

/// Memory is measured in a process of its own, which is this one with this argument.
pub const CHILD: &str = "child";

pub fn tables() {
    starting();
    growing();
    comparing();
}

fn starting() {
    heading(&["Run", "Times `--version`"]);
    for example in [
        "roots.lz",
        "interest.act --input interest.in",
        "triangle.abc --input triangle.in",
        "greeting.sap",
        "letters.nel --input letters.in",
        "third.keys",
        "root.sic",
        "root.sic --engine spec",
    ] {
        let commands =
            ["--version".into(), format!("run {example}")].map(|it| command("incunabula", &it, &own("examples")));
        let [(version, _), (run, _)] = race(30, commands).unwrap();
        println!("| `{example}` | {:.1} |", run / version);
    }
}

/// A source of about so many statements. `nested` has brackets or blocks as deep as the language allows.
fn source(kind: &str, count: usize) -> (Language, String) {
    let around = |open: &str, middle: &str, close: &str, depth| open.repeat(depth) + middle + &close.repeat(depth);
    let cards = |card: &dyn Fn(usize) -> String| (0..count).map(card).collect::<String>();
    let abc = |formula: &str| {
        format!(
            "       ABC A=1.\n{}       ABC STOP\n       ABC COMPILE\n       END\n",
            cards(&|n| format!("L{n:<5} ABC A={formula}\n"))
        )
    };
    match kind {
        "Laning and Zierler, nested" => (
            Language::LaningZierler,
            format!(
                "a = 1, {} STOP",
                cards(&|n| format!("{} a = {},\n", n + 1, around("(a + ", "a", ")a", 4).repeat(4)))
            ),
        ),
        "ACT III, nested" => {
            (Language::Act3, format!("1';'a''{}'", cards(&|_| format!("{};'a''\n", around("['", "a'", "i+'a']'", 7)))))
        }
        "ABC, nested" => (Language::Abc, abc(&around("(", "A+1.", ")", 25))),
        "BC NELIAC, nested" => (
            Language::Neliac,
            format!(
                "A(9); {}..",
                cards(&|_| around("BEGIN ", &(around("A[", "0", "]", 9) + " → A"), " END", 30) + ",\n")
            ),
        ),
        "Symbolic Intercom" => (
            Language::Intercom,
            format!("*      ORG 100\n{}       END\n", cards(&|n| format!("L{n:<5} CLA L{}\n", n / 2))),
        ),
        "SAP" => (Language::Sap, cards(&|n| format!("L{n:<5} CLA L{}+2*3,1\n", n / 2)) + "       END\n"),
        "FORTRAN II" => {
            let deck = fs::read_to_string(env::var_os("INCUNABULA_FORTRAN").unwrap()).unwrap();
            let cards: Vec<_> = deck.lines().take(count).take_while(|card| card.get(7..10) != Some("FIN")).collect();
            (Language::Sap, cards.join("\n") + "\n       END\n")
        }
        _ => (Language::LaningZierler, "x = 1, 1 x = 1.0001x, PRINT x. x = 1/x, SP 1, STOP".into()),
    }
}

/// Prints the seconds that it has taken, and the most memory in kB.
pub fn child(arguments: &[String]) {
    let (count, mut options) = (arguments[1].parse().unwrap(), Options::default());
    let (language, text) = source(&arguments[0], count);
    let read = |options: &Options| {
        let start = Instant::now();
        let program = Program::read(language, vec![Source::new("source", &text)], options).unwrap();
        (start.elapsed().as_secs_f64(), program)
    };
    if arguments[0] == "printing" {
        options.max_steps = Some(count as u64);
        read(&options).1.run(&options, &mut io::sink()).unwrap();
    }
    let seconds = (0..5).map(|_| read(&options).0).fold(f64::INFINITY, f64::min);
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!(
        "{seconds} {}",
        status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next()).unwrap_or("NaN")
    );
}

fn measured(kind: &str, count: usize) -> [f64; 2] {
    let output = std::process::Command::new(env::current_exe().unwrap())
        .args([CHILD, kind, &count.to_string()])
        .output()
        .unwrap();
    assert!(output.status.success(), "{kind}: {}", String::from_utf8_lossy(&output.stderr));
    let figures: Vec<f64> =
        String::from_utf8(output.stdout).unwrap().split_whitespace().map(|it| it.parse().unwrap()).collect();
    [figures[0], figures[1]]
}

fn growing() {
    heading(&["Source", "Statements", "Time, beside a tenth of them", "Memory"]);
    for (kind, count) in [
        ("Laning and Zierler, nested", 100),
        ("ACT III, nested", 400),
        ("ABC, nested", 5000),
        ("BC NELIAC, nested", 2000),
        ("Symbolic Intercom", 2000),
        ("SAP", 30_000),
        ("FORTRAN II", 54_901),
    ] {
        if kind == "FORTRAN II" && env::var_os("INCUNABULA_FORTRAN").is_none() {
            println!("| {kind} | skipped: INCUNABULA_FORTRAN is not set | | |");
            continue;
        }
        let [small, large] = [count / 10, count].map(|count| measured(kind, count));
        println!("| {kind} | {count} | {:.1} | {:.1} |", large[0] / small[0], large[1] / small[1]);
    }
    let [short, long] = [1_000_000, 500_000_000].map(|steps| measured("printing", steps)[1] / 1024.0);
    println!(
        "\nA run that prints for 500 million orders takes {long:.1} MB, and one of a million orders {short:.1} MB."
    );
}

fn comparing() {
    heading(&["Generated programs", "Verified in a second, optimised and not, on one core"]);
    for (language, generate) in generate::GENERATORS {
        let (start, mut verified, mut random) = (Instant::now(), 0, oorandom::Rand32::new(1));
        for _ in 0..100 {
            let (text, options) = generate(&Vec::from_iter((0..1500).map(|_| random.rand_u32() as u8)));
            verified += u32::from(generate::verdicts(language, &text, options, 500_000).is_some());
        }
        println!("| {} | {:.0} |", language.name(), f64::from(verified) / start.elapsed().as_secs_f64());
    }
}
