//! Our generated vectors on SIMH. Each difference must be of a kind that `docs/conformance.md` explains.

use crate::{SIMH, SIMH_7094};
use incunabula::machine::vectors::{Vector, read};
use incunabula::registry::{Machine, ibm704::Ibm704, lgp30::Lgp30};
use std::collections::{BTreeMap, BTreeSet};
use std::process::{Command, Stdio};
use std::{env, fs};

const COUNT: usize = 7000;

/// How SIMH is spoken to.
struct Dialect {
    variable: &'static str,
    /// Before each vector.
    reset: &'static str,
    /// Our register's name, and SIMH's names for it: one for the whole, or one for each bit.
    registers: &'static [(&'static str, &'static [&'static str])],
    address: fn(i64) -> String,
    word: fn(i64) -> String,
    /// The switch that makes `examine` write as `word` does, and that radix.
    examine: (&'static str, u32),
}

/// A difference's kind, from the vector and the names of what differs.
type Reason = fn(&Vector, &BTreeSet<&str>) -> Option<&'static str>;

fn compare(machine: &dyn Machine, dialect: &Dialect, reason: Reason) -> Vec<&'static str> {
    let vectors = read(&machine.vectors(1).take(COUNT).collect::<Result<String, _>>().unwrap()).unwrap();
    let Dialect { address, word, examine: (switch, radix), .. } = *dialect;
    // Each place that SIMH has for a register's bits, with what it should hold there.
    let places = |registers: &BTreeMap<String, i64>| -> Vec<(&'static str, &'static str, i64)> {
        let parts = dialect.registers.iter().flat_map(|&(ours, theirs)| {
            theirs.iter().enumerate().map(move |(bit, name)| (ours, *name, bit, theirs.len()))
        });
        parts
            .filter(|(_, name, ..)| !name.is_empty())
            .map(|(ours, name, bit, count)| {
                (ours, name, if count == 1 { registers[ours] } else { registers[ours] >> bit & 1 })
            })
            .collect()
    };
    let mut script = String::new();
    for Vector { before, after, .. } in &vectors {
        script += dialect.reset;
        script.extend(places(&before.registers).iter().map(|(_, name, value)| {
            format!("d {name} {}\n", if *name == "C" { address(*value) } else { word(*value) })
        }));
        script.extend(before.memory.iter().map(|(&at, &value)| format!("d {} {}\n", address(at), word(value))));
        script += "echo #\nstep\n";
        script.extend(
            places(&after.registers)
                .iter()
                .map(|(_, name, _)| format!("e {} {name}\n", if *name == "C" { "" } else { switch })),
        );
        script.extend(after.memory.keys().map(|&at| format!("e {switch} {0}\nd {0} 0\n", address(at))));
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("script"), script + "quit\n").unwrap();
    let output = Command::new(env::var_os(dialect.variable).unwrap())
        .arg("script")
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&output.stdout);
    assert_eq!(output.matches("#\n").count(), COUNT);

    let (mut kinds, mut unexplained) = (BTreeMap::<_, usize>::new(), Vec::new());
    for (vector, told) in vectors.iter().zip(output.split("#\n").skip(1)) {
        let theirs: BTreeMap<_, _> = told.lines().filter_map(|line| line.split_once(":\t")).collect();
        let differs = |name: &str, value: i64| match name {
            "C" => theirs[name] != address(value),
            _ => i64::from_str_radix(theirs[name], radix) != Ok(value),
        };
        let mut names: BTreeSet<_> = places(&vector.after.registers)
            .into_iter()
            .filter(|(_, name, value)| differs(name, *value))
            .map(|(ours, ..)| ours)
            .collect();
        names.extend(vector.after.memory.iter().any(|(&at, &value)| differs(&address(at), value)).then_some("memory"));
        match reason(vector, &names) {
            _ if names.is_empty() => {}
            Some(kind) => *kinds.entry(kind).or_default() += 1,
            None => unexplained.push(format!("{names:?} in {}{}", vector.write(radix == 8), told.replace('\n', " "))),
        }
    }
    assert!(
        unexplained.is_empty(),
        "{} differ:\n{}",
        unexplained.len(),
        unexplained[..unexplained.len().min(12)].join("\n")
    );
    println!("{}: of {COUNT}, {} differ: {kinds:?}", machine.name(), kinds.values().sum::<usize>());
    kinds.into_keys().collect()
}

fn operation(vector: &Vector) -> &str {
    vector.id.split('-').next().unwrap()
}

pub fn the_704s_vectors_differ_only_as_documented() {
    let dialect = Dialect {
        variable: SIMH_7094,
        reset: "set cpu 7090\nd htpend 0\nd ftrap 0\n",
        registers: &[
            ("ic", &["PC"]),
            ("ac", &["AC"]),
            ("mq", &["MQ"]),
            ("x1", &["XR1"]),
            ("x2", &["XR2"]),
            ("x4", &["XR4"]),
            ("ac_overflow", &["OVF"]),
            ("mq_overflow", &["MQO"]),
            ("divide_check", &["DVC"]),
            ("trap_mode", &["TTRAP"]),
            ("lights", &["SL1", "SL2", "SL3", "SL4"]),
            ("switches", &["SS1", "SS2", "SS3", "SS4", "SS5", "SS6"]),
        ],
        address: |at| format!("{at:o}"),
        word: |bits| format!("{bits:o}"),
        examine: ("", 8),
    };
    let kinds = compare(&Ibm704, &dialect, |vector, names| {
        let (before, memory) = (&vector.before.registers, &vector.before.memory);
        let (word, ac, only) =
            (memory[&before["ic"]], before["ac"], |allowed: &[&str]| names.iter().all(|name| allowed.contains(name)));
        let tag = word >> 15 & 7;
        let index =
            [1, 2, 4].iter().filter(|&bit| tag & bit != 0).fold(0, |index, bit| index | before[&format!("x{bit}")]);
        let operand = memory.get(&((word - index) & 0o77777)).copied().unwrap_or(0);
        let is_unlike = (ac >> 37 != operand >> 35) != matches!(operation(vector), "FSB" | "UFS");
        match operation(vector) {
            "FAD" | "FSB" | "UFA" | "UFS" if only(&["ac", "mq", "ac_overflow", "mq_overflow"]) => {
                is_unlike.then_some("unlike signs").or((ac >> 35 & 3 != 0).then_some("Q or P in a floating sum"))
            }
            "FDH" | "FDP" if ac % (1 << 27) == 0 && only(&["ac"]) => Some("the sign of a zero remainder"),
            "DVH" | "DVP" if operand % (1 << 35) <= ac % (1 << 37) && only(&["mq"]) => {
                Some("MQ's sign after a divide check")
            }
            "PSE" if word & 0o77777 == 0o10 && ac >> 37 == 1 && only(&["ac", "ac_overflow"]) => {
                Some("RND of a negative number")
            }
            "TIX" | "TNX" | "TXH" | "TXL" if tag.count_ones() > 1 && only(&["x1", "x2", "x4"]) => {
                Some("a test of several registers")
            }
            "HTR" if only(&["ic"]) => Some("the counter after HTR"),
            _ => None,
        }
    });
    assert_eq!(kinds.len(), 7, "{kinds:?}");
}

pub fn the_lgp30s_vectors_differ_only_as_documented() {
    let dialect = Dialect {
        variable: SIMH,
        reset: "",
        registers: &[
            ("c", &["C"]),
            ("a", &["A"]),
            ("transfer_switch", &["TSW"]),
            ("breakpoints", &["", "", "BP4", "BP8", "BP16", "BP32"]),
        ],
        address: |at| format!("{:02}{:02}", at / 64, at % 64),
        word: |bits| format!("0{bits:x}"),
        examine: ("-h", 16),
    };
    let kinds = compare(&Lgp30, &dialect, |vector, names| {
        let overflows = vector.after.stop == Some(Some("overflow".into()));
        (operation(vector) == "d" && overflows && names.iter().eq(&["a"])).then_some("the quotient after an overflow")
    });
    assert_eq!(kinds.len(), 1, "{kinds:?}");
}
