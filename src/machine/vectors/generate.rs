//! States from which one instruction is worth trying. Each machine's instructions are taken in turn, but for those of
//! input and output, and the operands are mostly at an edge or near each other.

use super::Snapshot;
use crate::spec::g15::word::{self as g15, Command};
use crate::spec::ibm704::instructions::{INSTRUCTIONS, Operation::*};
use crate::spec::lgp30::orders as lgp30;
use crate::spec::whirlwind::orders as whirlwind;
use oorandom::Rand64;

/// From the number of a vector: the name of its instruction, and the state before it.
pub type Generator = fn(&mut Dice, usize) -> (String, Snapshot);

pub struct Dice(Rand64);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Rand64::new(seed.into()))
    }

    fn below(&mut self, limit: i64) -> i64 {
        self.0.rand_range(0..limit as u64) as i64
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as i64) as usize]
    }

    /// Zero, one, all ones, a power of two and its neighbours, a long run of either bit, or anything.
    fn bits(&mut self, width: i64) -> i64 {
        let (all, any, power) = ((1 << width) - 1, self.below(1 << width), 1 << self.below(width));
        self.pick(&[
            0,
            1,
            all,
            all - 1,
            power,
            power - 1,
            power + 1,
            all - power,
            any | (power - 1),
            any & -power,
            any,
            any,
            any,
            any,
        ]) & all
    }

    /// The same bits as `other`, or nearly, or any.
    fn near(&mut self, other: i64, width: i64) -> i64 {
        let choices = [
            other,
            other + 1,
            other - 1,
            other ^ self.bits(width) >> self.below(width),
            !other,
            self.bits(width),
            self.bits(width),
            self.bits(width),
        ];
        self.pick(&choices) & ((1 << width) - 1)
    }
}

fn snapshot(registers: &[(&str, i64)], memory: &[(i64, i64)]) -> Snapshot {
    let registers = registers.iter().map(|&(name, value)| (name.into(), value)).collect();
    Snapshot { registers, memory: memory.iter().copied().collect(), stop: None }
}

pub fn whirlwind(dice: &mut Dice, n: usize) -> (String, Snapshot) {
    // The codes below 6 are for input and output, and `cf` is for other fields of core.
    let orders: Vec<_> = whirlwind::ORDERS.iter().filter(|order| order.code > 5 && order.mnemonic != "cf").collect();
    let (order, pc, size) = (orders[n % orders.len()], 32 + dice.below(2016), dice.bits(15));
    let address = order
        .hold
        .map_or(32 + dice.below(2016), |holds| dice.below(32) + i64::from(holds) * i64::from(whirlwind::HOLD));
    let [ac, operand] = [size, dice.near(size, 15)].map(|size| size ^ dice.pick(&[0, 0xffff]));
    let registers =
        [("pc", pc), ("ac", ac), ("br", dice.bits(16)), ("ar", dice.bits(16)), ("sam", dice.pick(&[0, 0, 1, -1]))];
    let word = i64::from(order.code) << 11 | address;
    let memory = [(address, operand), (pc, word)];
    (order.mnemonic.into(), snapshot(&registers, &memory[usize::from(order.hold.is_some())..]))
}

pub fn lgp30(dice: &mut Dice, n: usize) -> (String, Snapshot) {
    let orders: Vec<_> = lgp30::ORDERS.into_iter().filter(|order| !"ip".contains(order.letter())).collect();
    let (order, [counter, address], a) = (orders[n % orders.len()], [(); 2].map(|()| dice.bits(12)), dice.bits(32));
    let operand = dice.near(a, 32) * dice.pick(&[1, -1]);
    let registers = [
        ("c", counter),
        ("a", a & dice.pick(&[-2, -2, -2, -1])),
        ("transfer_switch", dice.below(2)),
        ("breakpoints", 4 * dice.bits(4)),
    ];
    let word = dice.pick(&[0, 0, 1 << 31]) | (order as i64) << 16 | address << 2;
    (order.letter().into(), snapshot(&registers, &[(address, operand & 0xffff_fffe), (counter, word)]))
}

pub fn ibm704(dice: &mut Dice, n: usize) -> (String, Snapshot) {
    let instructions: Vec<_> = INSTRUCTIONS.into_iter().take_while(|(operation, ..)| *operation != Rds).collect();
    let (operation, code, _) = instructions[n % instructions.len()];
    let (ic, index) = (2 + dice.below(32760), [(); 3].map(|()| dice.bits(15)));
    let tag = if matches!(operation, Pse | Mse) { 0 } else { dice.pick(&[0, 0, 0, 1, 2, 4, 1, 2, 4, 3, 5, 6, 7]) };
    let x = (0..3).filter(|bit| tag >> bit & 1 == 1).fold(0, |x, bit| x | index[bit]);
    let y = match operation {
        Pse => dice.pick(&[0, 1, 2, 3, 6, 7, 0o10, 0o10, 0o12, 0o140, 0o141, 0o144, 0o161, 0o166]),
        Mse => dice.pick(&[1, 3, 7, 0o141, 0o144]),
        Als | Ars | Lls | Lrs | Lgl | Rql => {
            let any = dice.below(80);
            dice.pick(&[0, 1, 9, 10, 34, 35, 36, 37, 71, 72, 255, 256, any, any, any, any])
        }
        _ => dice.bits(15),
    };
    let is_indexed = code & 0o3000 == 0 && !matches!(operation, Tsx | Lxa | Lxd | Sxd | Pax | Pdx | Pxd);
    let decrement = if code & 0o3000 == 0 { 0 } else { dice.near(x, 15) };
    let word = (code as i64) << 24 | decrement << 18 | tag << 15 | (y + if is_indexed { x } else { 0 }) & 0o77777;

    let (ac, is_floating) = (dice.bits(35), matches!(operation, Fad | Ufa | Fsb | Ufs | Fmp | Ufm | Fdh | Fdp));
    let characteristic = dice.pick(&[0, 1, 27, 100, 127, 128, 129, 130, 150, 254, 255]);
    let mut sizes = [ac, dice.near(ac, 35), dice.near(ac, 35)];
    for size in sizes.iter_mut().filter(|_| is_floating) {
        let apart = dice.pick(&[0, 0, 0, 1, -1, 2, 13, 26, 27, -27, 28, 54, -55]);
        *size = (characteristic + apart).clamp(0, 255) << 27
            | *size & 0o777777777
            | dice.pick(&[1 << 26, 1 << 26, 1 << 26, 0]);
    }
    let [ac, mq, operand] = sizes;
    let registers = [
        ("ic", ic),
        ("ac", dice.below(2) << 37 | dice.pick(&[0, 0, 0, 0, 0, 0, 1, 2, 3]) << 35 | ac),
        ("mq", dice.below(2) << 35 | mq),
        ("x1", index[0]),
        ("x2", index[1]),
        ("x4", index[2]),
        ("ac_overflow", dice.below(4) / 3),
        ("mq_overflow", dice.below(4) / 3),
        ("divide_check", dice.below(4) / 3),
        ("trap_mode", dice.below(8) / 7),
        ("lights", dice.below(16)),
        ("switches", dice.below(64)),
    ];
    let memory = [(0, dice.bits(36)), (y, dice.below(2) << 35 | operand), (ic, word)];
    (format!("{operation:?}").to_uppercase(), snapshot(&registers, &memory))
}

pub fn g15(dice: &mut Dice, n: usize) -> (String, Snapshot) {
    let (line, at) = (dice.pick(&[0, 1, 3, 4, 5, 19]), dice.pick(&[0, 1, 2, 53, 54, 106, 107]));
    let mut command = Command::of(g15::Word(dice.below(1 << 29) as u32));
    // The first destinations stand for all the long lines.
    command.destination = [6, 20, 21, 23, 24, 25, 26, 27, 28, 29, 30, 31, 31, 31][n % 14];
    command.source = match command.destination {
        31 => dice.pick(&[16, 20, 21, 22, 23, 24, 24, 25, 25, 26, 27, 29]),
        _ => dice.pick(&[7, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31]),
    };
    // Most commands are short, so that a few words of the long lines are all that they touch.
    command.t = if command.is_counted() {
        dice.pick(&[2, 7, 56, 57, 114, 116])
    } else {
        (at + 2 + dice.below(4)) as u64 % g15::TURN
    };
    let flag = |dice: &mut Dice, name| (name, dice.below(2));
    let registers = [
        ("line", line),
        ("n", at),
        ("l", dice.below(108)),
        ("mark", dice.below(108)),
        flag(dice, "ip"),
        flag(dice, "overflow"),
    ];
    let short = (20..=g15::AR).flat_map(|line| (0..g15::length(line)).map(move |word| (1000 * line + word) as i64));
    let long = [2, 7].into_iter().flat_map(|line| (1..7).map(move |later| 1000 * line + (at + later) % 108));
    let first = dice.bits(29);
    let mut memory: Vec<_> = short.chain(long).map(|address| (address, dice.near(first, 29))).collect();
    memory.push((1000 * line + at, command.word().0.into()));
    (format!("{:02}.{:02}", command.source, command.destination), snapshot(&registers, &memory))
}
