//! Generated programs on both engines.

use crate::generate::act3::program;
use crate::programs::{endings, is_refused_or_runs_alike};
use crate::support::{Random, options, read_act3, run};
use incunabula::{Engine, Error, Language, Options};

#[test]
fn generated_programs_give_the_same_page_ending_and_variables() {
    let endings = endings(Language::Act3, program, 400, 2000);
    for alarm in ["floating", "divide", "argument", "integer", "overflow"] {
        assert!(endings.contains_key(alarm), "no {alarm} alarm in {endings:?}");
    }
}

#[test]
fn damaged_programs_are_refused_with_a_place_or_run_alike() {
    let marks: Vec<char> = "''''aixs019+-;.[] \t\né".chars().collect();
    let (mut random, mut refused) = (Random::new(17), 0);
    for _ in 0..600 {
        let (text, options) = program(&random.bytes(200));
        refused += usize::from(is_refused_or_runs_alike(Language::Act3, &random.damaged(&text, &marks), options));
    }
    assert!((200..570).contains(&refused), "{refused}");
}

const EVERY_ROUTINE: &str = "read'a''iread'n''aread'v''rdhex'v''a'+'a'-'a'x'a'/'a'pwr'a'x10p'n';'a''
\t0-'a'+'abs'a'+'sqrt'a'+'ln'a'+'log'a'+'exp'a'+'sin'a'+'cos'a'+'artan'a'+'randm'+'n'flo'n';'a''
\tn'ix'n'i/'n'ipwr'n'i+'n'fix'a'i+'n'unflo'a';'n''n'print'a''n'dprt'a''n'iprt'n''n'reprt'x''punch'a'ipch'n'hxpch'a'aprt'v''";

#[test]
fn only_the_routines_that_are_used_are_loaded() {
    let words = |text: &str| read_act3(text).unwrap().compile(&Options::default()).unwrap().image.lines().count();
    assert_eq!(words("stop'''"), 4);
    let [adding, sine] = ["0';'a''a'+'a';'a'''", "0';'a''a'+'sin'a';'a'''"].map(words);
    assert!(adding + 100 < sine && sine + 1000 < words(&format!("{EVERY_ROUTINE}'")));
}

#[test]
fn the_whole_package_leaves_as_much_room_as_the_original_did() {
    // The storage maps give a program and its variables tracks 03 to 30.
    let with_block = |words: usize| {
        let program = read_act3(&format!("dim'b'{words}''{EVERY_ROUTINE}'")).unwrap();
        program.compile(&Options::default()).map(|compiled| compiled.code_words)
    };
    assert!(with_block(28 * 64).is_ok());
    assert!(matches!(with_block(3000), Err(Error::Refused(faults)) if faults[0].clause == Some("ACT-XII.1")));
}

#[test]
fn optimum_sectors_save_machine_time() {
    let program = read_act3("0';'i';'a''s1'a'+'0'flo'i'x'.3''e'0';'a''for'i'step'1'until'50'rpeat's1'''").unwrap();
    let mut options = options(Engine::Machine);
    let optimised = run(&program, &options).1.machine_seconds.unwrap();
    options.optimise = false;
    let ratio = run(&program, &options).1.machine_seconds.unwrap() / optimised;
    println!("optimum sectors are {ratio:.2} times as fast");
    assert!(ratio > 1.4, "{ratio}");
}
