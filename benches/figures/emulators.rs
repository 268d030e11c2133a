//! Our emulators beside their peers, as whole processes on the same instructions.

use crate::{command, evidence, heading, program, race};
use incunabula::registry::intercom::experiment;
use serde_json::Value;
use std::{fs, path::Path};

const ROUNDS: usize = 5;

/// Millions of instructions a second: ours, and the other's.
type Rates = Result<[f64; 2], &'static str>;

pub fn table() {
    let folder = tempfile::tempdir().unwrap();
    let at = folder.path();
    ["orbit.abc", "orbit.act", "orbit.lz"].iter().for_each(|name| fs::write(at.join(name), program(name)).unwrap());
    heading(&["Ours", "Against", "Million a second", "The other's", "Ratio"]);
    let row = |ours: &str, other: &str, rates: Rates| match rates {
        Ok([a, b]) => println!("| {ours} | {other} | {a:.0} | {b:.1} | {:.1} |", a / b),
        Err(why) => println!("| {ours} | {other} | skipped: {why} | | |"),
    };

    let integer = ibm704(at, peer_loop(0));
    row("704, integer loop", "SIMH `i7094`", integer);
    row("704, floating loop", "the same", ibm704(at, peer_loop(1)));
    row("704, `orbit.abc`", "the same", ibm704(at, Ok(compiled(at, "orbit.abc --emit image"))));
    row("LGP-30, counting loop", "SIMH `lgp`", lgp30_loop(at));
    row("LGP-30, `orbit.act`", "the same", lgp30_program(at));

    let beside_704 = |arguments: String| Ok([alone(at, &arguments)?, integer?[0]]);
    let check = evidence("whirlwind/tapes/add-check.oct").map(|path| fs::copy(path, at.join("check.oct")).unwrap());
    let check = check.and_then(|_| beside_704("emulate whirlwind --image check.oct --max-steps 70000000".into()));
    row("Whirlwind, `add-check.oct`", "our 704's integer loop", check);
    row("Whirlwind, `orbit.lz`", "the same", beside_704("run orbit.lz".into()));
    row("G-15, `heat.sic` on Bendix's tape", "its simple semantics", g15(at));
}

fn report(at: &Path) -> Value {
    serde_json::from_slice(&fs::read(at.join("report")).unwrap()).unwrap()
}

fn rate(at: &Path, seconds: f64) -> f64 {
    report(at)["instructions"].as_f64().unwrap() / seconds / 1e6
}

fn ours(at: &Path, arguments: &str) -> std::process::Command {
    command("incunabula", &format!("{arguments} --report report"), at)
}

fn alone(at: &Path, arguments: &str) -> Result<f64, &'static str> {
    let [(seconds, _)] = race(ROUNDS, [ours(at, arguments)])?;
    Ok(rate(at, seconds))
}

fn compiled(at: &Path, arguments: &str) -> String {
    String::from_utf8(command("incunabula", &format!("compile {arguments}"), at).output().unwrap().stdout).unwrap()
}

/// The first or second column of the listing in the evidence, as an image.
fn peer_loop(column: usize) -> Result<String, &'static str> {
    let text = fs::read_to_string(evidence("ibm704/peers.md")?).unwrap();
    let words =
        text.lines().filter_map(|line| line.get(43 * column..43 * column + 18)).filter(|it| it.starts_with("001"));
    Ok(words.map(|word| format!("{word}\n")).collect::<String>() + "start 100\n")
}

fn ibm704(at: &Path, image: Result<String, &'static str>) -> Rates {
    let image = image?;
    let (starts, words): (Vec<_>, Vec<_>) = image.lines().partition(|line| line.starts_with("start"));
    let deposits: String = words.iter().map(|line| format!("d {line}\n")).collect();
    // With no trap on a floating overflow, the 7090 does as the 704 does.
    let script = format!(
        "set cpu 7090\nd ftrap 0\n{deposits}{}\nshow time\nquit\n",
        starts.first().unwrap_or(&"start 0").replace("start", "go")
    );
    [("image", image.clone()), ("script", script)]
        .iter()
        .for_each(|(name, text)| fs::write(at.join(name), text).unwrap());
    let [(seconds, _), (theirs, told)] =
        race(ROUNDS, [ours(at, "emulate ibm704 --image image"), command("i7094", "script", at)])?;
    // Its clock counts instructions. Its sums can differ in their last bit, and so take another path.
    let count: f64 = told.split("Time:").nth(1).and_then(|rest| rest.split_whitespace().next()?.parse().ok()).unwrap();
    assert!((rate(at, 1.0) * 1e6 / count - 1.0).abs() < 0.01, "{told}");
    Ok([rate(at, seconds), count / theirs / 1e6])
}

fn lgp30(at: &Path, arguments: &str, script: &str) -> Rates {
    fs::write(at.join("script"), format!("load object\n{script}go\nquit\n")).unwrap();
    let [(seconds, _), (theirs, told)] = race(ROUNDS.min(3), [ours(at, arguments), command("lgp", "script", at)])?;
    assert!(told.contains("STOP") && report(at)["ending"] == "stop", "{told}");
    Ok([rate(at, seconds), rate(at, theirs)])
}

/// It counts down from five million, in five orders a pass.
fn lgp30_loop(at: &Path) -> Rates {
    let source =
        ".start 1000\n.at 1000, b 2000, s 2001, h 2000, t 1005, u 1000, z 0000\n.at 2000, .word 0x01312d00, .word 1\n";
    fs::write(at.join("loop.lgp"), source).unwrap();
    fs::write(at.join("object"), compiled(at, "loop.lgp --emit tape")).unwrap();
    lgp30(at, "emulate lgp30 --image loop.lgp", "")
}

fn lgp30_program(at: &Path) -> Rates {
    fs::write(at.join("object"), compiled(at, "orbit.act --emit tape")).unwrap();
    fs::write(at.join("data"), "+8000'").unwrap();
    lgp30(at, "run orbit.act --input data", "set cpu tape\natt tti1 data\n")
}

fn g15(at: &Path) -> Rates {
    fs::copy(evidence("g15/tapes/Int-500_ss.pti")?, at.join("intercom.pti")).unwrap();
    fs::write(at.join("heat.keys"), experiment::keys(&experiment::PROBLEM.replace("AWL 60,2", "AWL 99,2")).unwrap())
        .unwrap();
    let on = |engine| ours(at, &format!("emulate g15 --tape intercom.pti --keys heat.keys --engine {engine}"));
    let [(fast, page), (simple, other)] = race(ROUNDS, [on("machine"), on("spec")])?;
    assert_eq!(page, other);
    Ok([rate(at, fast), rate(at, simple)])
}
