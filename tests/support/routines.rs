//! Calls the run-time library's arithmetic, on the emulator, with any accumulator.

use super::Random;
use incunabula::machine::whirlwind::assembler::{Assembly, assemble};
use incunabula::machine::whirlwind::{devices::Devices, emulator, loaded};
use incunabula::spec::laning_zierler::alarm::Alarm;
use incunabula::spec::laning_zierler::arithmetic::Accumulator;
use incunabula::spec::run::Page;
use incunabula::spec::whirlwind::in_out::Stop;
use incunabula::spec::whirlwind::number::Number;
use incunabula::spec::whirlwind::word::{Address, State, Word};

const CALLS: &str = "
operand:        .space 2
do.ca:          sp take.at, ca operand, si 0
do.cs:          sp take.at, cs operand, si 0
do.cm:          sp take.at, cm operand, si 0
do.load:        sp load.at, ca operand, si 0
do.ad:          sp plus.at, ca operand, si 0
do.su:          sp plus.at, cs operand, si 0
do.mr:          sp times.at, ca operand, si 0
do.dv:          sp over.at, ca operand, si 0
do.ts:          sp keep, ts operand, si 0
do.first:       sp plus.zero, sp keep, ts operand, si 0
alarm.overflow: si 1
alarm.divide:   si 1
";

pub struct Routines {
    assembly: Assembly,
    state: State,
}

impl Routines {
    pub fn new() -> Routines {
        let library = include_str!("../../src/compile/laning_zierler/runtime/arithmetic.ww");
        let assembly = assemble(&format!("{CALLS}{library}")).unwrap();
        Routines { state: loaded(&assembly.image), assembly }
    }

    /// The accumulator and the operand afterwards.
    pub fn call(
        &mut self,
        name: &str,
        before: Accumulator,
        operand: [Word; 2],
    ) -> Result<(Accumulator, Number), Alarm> {
        let at = |name: &str| self.assembly.symbols[name] as usize;
        let state = &mut self.state;
        state.memory[at("sign")] = Word::signed(before.negative, 0);
        state.memory[at("high")] = Word((before.magnitude >> 15) as u16);
        state.memory[at("low")] = Word((before.magnitude & 0o77777) as u16);
        state.memory[at("power")] = Word::signed(before.exponent < 0, before.exponent.unsigned_abs() as u16);
        state.memory[at("operand")..][..2].copy_from_slice(&operand);
        state.pc = Address::wrapping(at(&format!("do.{name}")) as u16);

        let (mut paper, limit) = (std::io::sink(), state.orders + 200);
        let mut page = Page::new(&mut paper);
        let pause = emulator::run(state, &mut Devices::new(&mut page, &Default::default(), Default::default()), limit);
        assert_eq!(pause.stop, Some(Stop::Halt), "{name} of {before:?} and {operand:?} at {}", pause.at);
        let word = |name| state.memory[at(name)];
        let after = Accumulator {
            negative: word("sign").is_negative(),
            magnitude: i64::from(word("high").0) << 15 | i64::from(word("low").0),
            exponent: word("power").value(),
        };
        match pause.at.index() {
            stop if stop == at("alarm.overflow") => Err(Alarm::Overflow),
            stop if stop == at("alarm.divide") => Err(Alarm::Divide),
            _ => Ok((after, Number::from_words([word("operand"), state.memory[at("operand") + 1]]))),
        }
    }
}

impl Random {
    /// Now and then a zero.
    pub fn number(&mut self, lowest: i32, highest: i32) -> Number {
        let fraction = if self.below(16) == 0 { 0 } else { 1 << 23 | self.bits(23) as u32 };
        Number { negative: self.flip(), fraction, exponent: self.within(lowest, highest) }
    }

    /// Often so near to `number` that a difference cancels.
    pub fn accumulator(&mut self, number: Number) -> Accumulator {
        let near = (i64::from(number.fraction) << 6 ^ self.bits(17) as i64) | 1 << 29;
        let any = 1 << 29 | self.bits(29) as i64;
        let apart = [0, 0, self.within(-2, 2), self.within(-32, 32), self.within(-130, 130)];
        Accumulator {
            negative: self.flip(),
            magnitude: self.pick(&[0, i64::from(number.fraction) << 6, near, near, any, any, any, any]),
            exponent: number.exponent + self.pick(&apart),
        }
    }
}
