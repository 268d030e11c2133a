//! What the program has with no other file: its examples, its help and its specification.

use crate::Desk;

/// A folder with every example, and the list of them.
fn with_examples() -> (Desk, String) {
    let desk = Desk::with(&[]);
    let list = desk.prints("example");
    let names = list.split_whitespace().filter(|word| word.contains('.'));
    names.for_each(|name| desk.write(name, desk.prints(&format!("example {name}")).as_bytes()));
    (desk, list)
}

#[test]
fn every_example_runs_alike_on_each_engine() {
    let (desk, list) = with_examples();
    // The one is a part of other programs, and keys are verified only against Bendix's tape.
    for row in list.lines().filter(|row| !row.starts_with("monitor.nel") && !row.contains(".keys")) {
        match row.split_whitespace().collect::<Vec<_>>()[..] {
            [name, machine @ ("whirlwind" | "lgp30")] => {
                assert!(!desk.prints(&format!("emulate {machine} --image {name}")).is_empty())
            }
            [name, _, "reads", data] => _ = desk.prints(&format!("verify {name} --input {data}")),
            ref words => _ = desk.prints(&format!("verify {}", words[0])),
        }
    }
    desk.fails("example nothing", 2, "no example `nothing`");
}

#[test]
fn tpk_gives_the_same_figures_in_every_language() {
    let (desk, _) = with_examples();
    for program in
        ["lz", "act --input tpk.act.in", "abc --input tpk.abc.in", "nel --input tpk.nel.in", "sic --input tpk.sic.in"]
    {
        let page = desk.prints(&format!("run tpk.{program}")).replace('.', "");
        // √2 + 40, √3 + 135, √.25 + 5/64 and √2 − 40, from the last number to the first.
        let rest = ["41414", "13673", "578", "3858"].iter().try_fold(&*page, |rest, it| Some(rest.split_once(it)?.1));
        assert!(rest.is_some(), "{page}");
    }
}

#[test]
fn every_commands_examples_work() {
    let (desk, _) = with_examples();
    let help = desk.prints("--help");
    let commands = help.split("Commands:\n").nth(1).unwrap().lines().map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|command| *command != "help") {
        let help = desk.prints(&format!("{command} --help"));
        for example in help.split("Examples:\n").nth(1).unwrap().lines().filter(|line| !line.contains("my-act3")) {
            let (arguments, file) = example.split_once(" > ").unwrap_or((example, "printed"));
            let reply = desk.run(&arguments.replacen("incunabula", "", 1));
            assert_eq!(reply.status, 0, "{example}: {reply:#?}");
            desk.write(file, reply.out.as_bytes());
        }
    }
    assert!(
        desk.read("incunabula.bash").contains("--no-optimise")
            && desk.read("incunabula.1").contains(".TH incunabula 1")
    );
    assert!(desk.prints("man conform").contains("tolerance"));
}

#[test]
fn clauses_are_found_by_word() {
    let desk = Desk::with(&[]);
    assert!(desk.prints("explain remainder divisor").contains("ACT-V.B.5"));
    desk.fails("explain xylophone", 2, "none has those words");
}

#[test]
fn many_programs_are_verified_at_once() {
    let desk = Desk::with(&[("a.lz", "x = 1, STOP"), ("b.lz", "x = ,"), ("c.act", "stop'''")]);
    let reply = desk.run("verify --each a.lz b.lz c.act");
    let verdicts: Vec<_> = reply.out.lines().map(|line| line.split(':').take(2).collect::<String>()).collect();
    assert_eq!(
        (verdicts, reply.status),
        (["a.lz the engines agree", "b.lz not run", "c.act the engines agree"].map(String::from).into(), 1)
    );
}
