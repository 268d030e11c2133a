//! The fast emulator. It works on bit patterns where the simple semantics works on values, and
//! `tests/differential/` holds the two to the same state and cycles after every instruction.

use super::Pause;
use super::fixed::{AC, Registers, SIGN};
use super::sprint::{DECODED, Processor, UNDECODED, further, sprint};
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::Operation::*;
use crate::spec::ibm704::word::{Accumulator, State, Word};

/// Runs until the machine stops or `state.instructions` reaches `limit`.
pub fn run(state: &mut State, devices: &mut dyn InOut, limit: u64) -> Pause {
    let r = Registers {
        sign: u64::from(state.ac.negative) * SIGN,
        ac: state.ac.magnitude,
        mq: state.mq.0,
        ac_overflow: state.ac_overflow.into(),
        mq_overflow: state.mq_overflow.into(),
    };
    let ([a, b, c], allowed) = (state.index, limit.saturating_sub(state.instructions));
    let mut it = Processor {
        r,
        indices: [a, b, c, 0],
        trapping: state.trapping,
        rows: [UNDECODED; 32768],
        ic: state.ic,
        at: state.ic,
        cycles: 0,
        left: allowed,
    };
    let (mask, mut stop) = (state.memory.len() as u64 - 1, None);
    let sprint = match state.memory.len() {
        4096 => sprint::<4096>,
        8192 => sprint::<8192>,
        _ => sprint::<32768>,
    };
    while it.left > 0 && stop.is_none() {
        if sprint(&mut it, &mut state.memory) {
            stop = rare(&mut it, state, devices).err();
        }
    }

    let (Processor { r, indices: [a, b, c, _], .. }, done) = (&it, allowed - it.left);
    (state.ac, state.mq) = (Accumulator { negative: r.sign != 0, magnitude: r.ac }, Word(r.mq));
    (state.ac_overflow, state.mq_overflow) = (r.ac_overflow != 0, r.mq_overflow != 0);
    (state.ic, state.index, state.instructions) = (it.ic & mask, [*a, *b, *c], state.instructions + done);
    state.trapping = it.trapping;
    // A word that is no instruction takes no time.
    state.cycles += it.cycles + 2 * (done - u64::from(stop == Some(Stop::NoSuchInstruction)));
    Pause { stop, at: it.at }
}

/// What a sprint leaves out.
fn rare(it: &mut Processor, state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    let word = state.memory[it.at as usize].0;
    let operation = DECODED[(word >> 24 & 4095) as usize].ok_or(Stop::NoSuchInstruction)?;
    let y = word.wrapping_sub(it.index(word)) & (state.memory.len() as u64 - 1);
    let (r, cell) = (&mut it.r, &mut state.memory[y as usize].0);
    let m = *cell;
    it.cycles += further(operation);
    match operation {
        // A division comes here only if it fails.
        Dvh | Dvp | Fdh | Fdp => {
            let magnitude = if matches!(operation, Dvh | Dvp) { r.mq & !SIGN } else { 0 };
            (r.mq, state.divide_check) = ((r.sign ^ m) & SIGN | magnitude, true);
            if matches!(operation, Dvh | Fdh) {
                return Err(Stop::Divide);
            }
        }
        Pse | Mse => {
            // The bit of a light or a switch.
            let (minus, bit, mut skips) = (operation == Mse, (1u32 << (y & 7) >> 1) as u8, false);
            match (y, minus) {
                (0o0, false) => r.ac = 0,
                (0o1, _) => skips = r.ac & if minus { SIGN } else { 1 } != 0,
                (0o2, false) => r.sign ^= SIGN,
                (0o3, _) => r.sign = u64::from(minus) * SIGN,
                (0o6, false) => r.ac ^= AC,
                (0o7, _) => it.trapping = !minus,
                (0o10, false) => r.add(r.sign | r.mq >> 34 & 1),
                (0o12, false) => skips = !std::mem::take(&mut state.divide_check),
                (0o140, false) => state.lights = 0,
                (0o141..=0o144, false) => state.lights |= bit,
                (0o141..=0o144, true) => (skips, state.lights) = (state.lights & bit != 0, state.lights & !bit),
                (0o161..=0o166, false) => skips = state.switches & bit != 0,
                _ => skips = devices.sense(operation, y)?,
            }
            it.ic += u64::from(skips);
        }
        Hpr | Htr => {
            it.ic = if operation == Htr { y } else { it.ic };
            return Err(Stop::Halt);
        }
        Lda => devices.control(operation, m & 2047)?,
        Cpy | Cad => match devices.copy(Word(m))? {
            Copied::EndOfFile => it.ic += 1,
            Copied::EndOfRecord => it.ic += 2,
            copied => {
                r.mq = if let Copied::Read(word) = copied { word.0 } else { m };
                (*cell, it.rows[y as usize]) = (r.mq, UNDECODED);
                if operation == Cad {
                    r.add_logically(r.mq);
                }
            }
        },
        // RDS, WRS, BST, WEF and REW are all that is left.
        _ => devices.control(operation, y)?,
    }
    Ok(())
}
