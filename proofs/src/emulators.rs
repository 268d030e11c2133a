//! Each fast emulator equals its simple semantics.

use crate::execute::Input::{Any, Fixed};
use crate::theorem::{Case, Fault, Statement, Theorem, rows};
use incunabula::spec::g15::word::{self as g15, Command};
use incunabula::spec::ibm704::instructions::{INSTRUCTIONS, Operation, Operation::*};
use incunabula::spec::lgp30::orders::Order;
use incunabula::spec::whirlwind::{orders as whirlwind, word::Address};

pub fn theorems() -> Vec<Theorem> {
    ibm704().into_iter().chain([lgp30(), whirlwind()]).chain(g15()).collect()
}

/// Any registers and indicators, in a core of this size.
pub fn any_704(core: u64) -> Case {
    let index = Any(core.ilog2());
    vec![Fixed(core), Any(1), Any(37), Any(36), index, index, index, Any(1), Any(1), Any(1)]
}

fn ibm704() -> [Theorem; 8] {
    let case = |operation: Operation, core, tag, address| {
        let code = INSTRUCTIONS[operation as usize].1;
        let decrement = if code & 0o3000 == 0 { Fixed(0) } else { Any(15) };
        let rest = vec![Any(1), Any(4), Any(6), Fixed(code), decrement, Fixed(tag), Fixed(address), Any(36), Any(36)];
        [any_704(core), rest].concat()
    };
    let plain =
        |operations: &[Operation]| Vec::from_iter(operations.iter().map(|&operation| case(operation, 4096, 0, 300)));
    let each = |operations: &[Operation], addresses: &[u64]| {
        Vec::from_iter(
            operations
                .iter()
                .flat_map(|&operation| addresses.iter().map(move |&address| case(operation, 4096, 0, address))),
        )
    };
    let indexing = [Tsx, Txi, Tix, Tnx, Txh, Txl, Lxa, Lxd, Pax, Pdx, Sxd, Pxd].into_iter();
    let indexing = indexing
        .flat_map(|operation| (0..8).map(move |tag| case(operation, [32768, 4096][tag as usize % 2], tag, 300)));
    let tests = plain(&[Cas, Tra, Ttr, Tze, Tnz, Tpl, Tmi, Tov, Tno, Tqo, Tqp, Tlq, Nop, Hpr, Htr]);
    let senses = each(&[Pse, Mse], &Vec::from_iter((0..=0o12).chain(0o140..=0o145).chain(0o160..=0o167)));
    let [fixed, floating, sprint] =
        ["src/machine/ibm704/fixed.rs", "src/machine/ibm704/floating.rs", "src/machine/ibm704/sprint.rs"];
    let theorem = |name, cases, fault| Theorem { name, statement: Statement::Instruction704, cases, fault };
    [
        theorem(
            "704: loads, stores, sums and logic",
            plain(&[
                Cla, Cls, Cal, Ldq, Sto, Slw, Stq, Slq, Stp, Std, Sta, Stz, Add, Sub, Adm, Sbm, Acl, Ana, Ora, Ans, Ors,
            ]),
            Fault::Rust(fixed, "size > self.ac", "size >= self.ac"),
        ),
        theorem(
            "704: fixed products and quotients",
            plain(&[Mpy, Mpr, Dvh, Dvp]),
            Fault::Rust(fixed, "(self.sign ^ word) & SIGN", "word & SIGN"),
        ),
        theorem(
            "704: shifts",
            each(&[Als, Ars, Lls, Lrs, Lgl, Rql], &Vec::from_iter(0..256)),
            Fault::Rust(fixed, "places.min(37)", "places.min(36)"),
        ),
        theorem(
            "704: comparisons, transfers and senses",
            [tests, senses].concat(),
            Fault::Rust(sprint, "rank(s.r.mq) < s.r.rank()", "rank(s.r.mq) <= s.r.rank()"),
        ),
        theorem(
            "704: index registers",
            indexing.collect(),
            Fault::Rust(sprint, "s.index() <= s.decrement()", "s.index() < s.decrement()"),
        ),
        theorem("704: floating sums", plain(&[Fad, Fsb, Ufa, Ufs]), Fault::Rust(floating, "(f + unit) >> 27", "0")),
        theorem("704: floating products", plain(&[Fmp, Ufm]), Fault::Rust(floating, "word == 0", "word & !SIGN == 0")),
        theorem("704: floating quotients", plain(&[Fdh, Fdp]), Fault::Rust(floating, "f >= d", "f > d")),
    ]
}

fn lgp30() -> Theorem {
    let case = |order: Order, track: u64| {
        vec![Any(32), Any(1), Any(1), Any(1), Any(4), Any(1), Fixed(order as u64), Fixed(64 * track + 30), Any(32)]
    };
    use Order::*;
    let cases = [B, Y, R, D, N, M, E, U, T, H, C, A, S]
        .map(|order| case(order, 20))
        .into_iter()
        .chain((0..64).map(|track| case(Z, track)));
    Theorem {
        name: "LGP-30: every order but input and output",
        statement: Statement::OrderLgp30,
        cases: cases.collect(),
        fault: Fault::Rust(
            "src/machine/lgp30/emulator.rs",
            "a.unsigned_abs() >= m.unsigned_abs()",
            "a.unsigned_abs() > m.unsigned_abs()",
        ),
    }
}

fn whirlwind() -> Theorem {
    let orders = whirlwind::ORDERS.iter().filter(|order| order.code > 5 && order.mnemonic != "cf");
    // Register 1 is a switch, and 2 a flip-flop.
    let addresses =
        |order: &whirlwind::Order| if order.hold.is_some() { Vec::from_iter(0..32) } else { vec![1, 2, 300] };
    let words =
        orders.flat_map(|order| addresses(order).into_iter().map(|address| order.word(Address::wrapping(address))));
    Theorem {
        name: "Whirlwind: every order but input, output and cf",
        statement: Statement::OrderWhirlwind,
        cases: words
            .map(|word| vec![Any(16), Any(16), Any(16), Any(1), Any(1), Fixed(word.0.into()), Any(16)])
            .collect(),
        fault: Fault::Rust("src/machine/whirlwind/emulator.rs", "size(*ac) > size(m)", "size(*ac) >= size(m)"),
    }
}

fn g15() -> [Theorem; 2] {
    // A command in this word starts at the next word time, and every word that it can touch is any word.
    let case = |at: u64, command: Command| {
        let lines = [7, g15::MQ, g15::ID, g15::PN, g15::AR].into_iter();
        let words = lines.flat_map(|line| {
            (0..g15::length(line).min(2))
                .map(move |word| [Fixed(line as u64), Fixed(word as u64 + if line == 7 { 10 } else { 0 }), Any(29)])
        });
        [vec![Any(1), Any(1), Fixed(at)], rows(words.chain([[Fixed(0), Fixed(at), Fixed(command.word().0.into())]]))]
            .concat()
    };
    let (mut transfers, mut counted) = (Vec::new(), Vec::new());
    for (source, destination) in
        [7, g15::PN, g15::AR].into_iter().flat_map(|source| (g15::MQ..=30).map(move |to| (source, to)))
    {
        for (characteristic, double) in (0..4).flat_map(|c| [(c, false), (c, true)]) {
            transfers.push(case(
                9,
                Command {
                    t: 11 + u64::from(double),
                    characteristic,
                    source,
                    destination,
                    double,
                    ..Command::default()
                },
            ));
        }
    }
    for (source, t) in (24..=27).flat_map(|source| (1..=4).map(move |t| (source, t))) {
        counted.push(case(
            9,
            Command { t, source, destination: 31, characteristic: u32::from(source == 25), ..Command::default() },
        ));
    }
    let theorem = |name, cases, file, old, new| Theorem {
        name,
        statement: Statement::CommandG15,
        cases,
        fault: Fault::Rust(file, old, new),
    };
    [
        theorem(
            "G-15: sums and tests of one word or one pair",
            transfers,
            "src/machine/g15/transfer.rs",
            "addend != 0",
            "addend > 2",
        ),
        theorem(
            "G-15: products, quotients and shifts, to four word times",
            counted,
            "src/machine/g15/counted.rs",
            "out == 1",
            "false",
        ),
    ]
}
