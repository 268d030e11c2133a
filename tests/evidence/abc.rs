//! The programs of ABC's manual.

use crate::generate::abc::program as generated;
use crate::ibm704::{by_the_real_sap, rows};
use crate::support::{ENGINES, Random, options, run};
use crate::{path, text};
use incunabula::spec::abc::catalogue::{Class, ENTRIES};
use incunabula::{Ending, Engine, Language, Options, Program, Source, Verdict};

const PROGRAMS: [&str; 9] = ["format1", "format2", "gauss", "max3", "root", "ruku", "sine", "subscripts", "tpk"];

fn file(name: &str) -> String {
    text(&format!("ibm704/programs/{name}"))
}

fn read(text: &str) -> Program {
    Program::read(Language::Abc, vec![Source::new("program.abc", text)], &Options::default()).unwrap()
}

fn page(name: &str, engine: Engine) -> String {
    let (program, mut options) = (read(&file(&format!("{name}.abc"))), options(engine));
    options.input =
        path(&format!("ibm704/programs/{name}.in")).exists().then(|| Source::new("data", &file(&format!("{name}.in"))));
    assert!(matches!(program.verify(&options).unwrap(), Verdict::Agree { ending: Ending::Stop, .. }), "{name}");
    run(&program, &options).0
}

pub fn the_manuals_programs_give_their_values() {
    for (_, engine) in ENGINES {
        let pages = PROGRAMS.map(|name| page(name, engine));
        let [format1, format2, gauss, _, root, ruku, sine, _, tpk] = pages.each_ref().map(String::as_str);
        // ABC-R13 has the two misprints.
        assert_eq!(
            [format1, format2, sine],
            [file("format1.out"), file("format2.out").replace("E-02", "E-03"), file("sine.out").replace("390", "391")]
        );
        assert_eq!([gauss, root], [" 0.590051\n", " 2.09455\n"]);

        assert_eq!(ruku.lines().count(), 101);
        for (line, x) in ruku.lines().zip((0..).map(|n| f64::from(n) / 100.0)) {
            let errors = line
                .split_whitespace()
                .zip([x, x.cos(), x.sin()])
                .map(|(printed, exact)| (printed.parse::<f64>().unwrap() - exact).abs());
            assert!(errors.fold(0.0, f64::max) < 1e-7, "{line}");
        }
        assert!(ruku.ends_with(" 1.0000000   0.5403023   0.8414710\n"));

        // 135 + √3 is 136.7320508. The nearest word is 136.7320499, which rounds down.
        let values: Vec<_> = tpk.lines().map(|line| line[15..].trim()).collect();
        assert_eq!(
            values.join(","),
            "6.0000,-318.0000,41.4142,385.8897,TOO LARGE,0.4219,0.0000,TOO LARGE,136.7320,-38.5858,18.0997"
        );
    }

    // Every sample sentence has a meaning, once its symbols have one.
    let definitions =
        "       ABC FUNCTION SIN\n       ABC OPERATION MAX1\n       ABC INTEGERS A B C J\n       ABC EXTERNALS A B C\n";
    let locations: String = "ABCDEGH".chars().map(|name| format!("{name}      HPR\n")).collect();
    let program = read(&format!("{definitions}{}{locations}       ABC COMPILE\n       END\n", file("sentences.abc")));
    assert!(program.warnings().iter().all(|warning| warning.clause == Some("ABC-3.5.3")), "{:?}", program.warnings());
}

pub fn max3_translates_as_the_manual_prints_it() {
    let asm = read(&file("max3.abc")).compile(&Options::default()).unwrap().asm;
    let cards = asm.lines().skip_while(|card| !card.contains("REM MAX3")).skip(1).take(7);
    let ours: String = cards.map(|card| format!("{}\n", card[..card.len().min(24)].trim_end())).collect();
    assert_eq!(ours, file("max3.sap").replace("FOUR", "()"));
    assert!(asm.contains("\n0000() DEC 4\n"));
}

pub fn the_real_sap_assembles_our_translations_to_the_same_cards() {
    let kind = |class| if class == Class::Function { "FUNCTION" } else { "OPERATION" };
    let whole_library: String =
        ENTRIES.iter().map(|it| format!("       ABC {} {1}\n       TSX {1},4\n", kind(it.class), it.name)).collect();
    let sources = PROGRAMS
        .map(|name| file(&format!("{name}.abc")))
        .into_iter()
        .chain((0..12).map(|seed| generated(&Random::new(seed).bytes(1500)).0));
    for source in sources.chain([whole_library + "       ABC COMPILE\n       END\n"]) {
        let compiled = read(&source).compile(&Options::default()).unwrap();
        let (cards, listing) = by_the_real_sap(Engine::Machine, &compiled.asm);
        let flagged: Vec<_> = listing
            .lines()
            .filter(|line| {
                line.get(1..6).is_some_and(|flags| {
                    flags.contains(['U', 'M', 'P', 'Q'])
                        && line.starts_with(' ')
                        && line[7..].starts_with(char::is_numeric)
                })
            })
            .collect();
        assert!(flagged.is_empty() && cards == rows(&compiled.cards.unwrap()), "{flagged:#?}\n{source}");
    }
}
