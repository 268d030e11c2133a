//! The fast emulator. It works on bit patterns where the simple semantics works on values, and
//! `tests/differential/` holds the two to the same state and cycles after every instruction.

use super::Pause;
use super::fixed::{AC, Registers, SIGN, merge};
use super::sprint::{DECODED, Processor, further, sprint};
use crate::spec::ibm704::in_out::{Copied, InOut, Stop};
use crate::spec::ibm704::instructions::{Operation::*, shift_cycles};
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
    let tags = [0, a, b, a | b, c, a | c, b | c, a | b | c];
    let mut it = Processor { r, tags, ic: state.ic, cycles: 0, left: allowed };
    let (mask, mut at, mut stop) = (state.memory.len() as u64 - 1, state.ic, None);

    while it.left > 0 && stop.is_none() {
        let sprint = match (state.memory.len(), state.trapping) {
            (4096, false) => sprint::<4096, false>,
            (4096, true) => sprint::<4096, true>,
            (8192, false) => sprint::<8192, false>,
            (8192, true) => sprint::<8192, true>,
            (_, false) => sprint::<32768, false>,
            (_, true) => sprint::<32768, true>,
        };
        // The last instruction is done by itself, so that a sprint need not say where it has been.
        let (kept, before) = (u64::from(it.left > 1), it.left);
        (at, it.left) = (it.ic & mask, before - kept);
        sprint(&mut it, &mut state.memory);
        let is_at_rare = it.left > 0;
        it.left += kept;
        if is_at_rare {
            at = it.ic & mask;
            (it.ic, it.left) = (at + 1, it.left - 1);
            stop = rare(&mut it, state.memory[at as usize].0, state, devices).err();
        }
    }

    let (Processor { r, tags, .. }, done) = (&it, allowed - it.left);
    (state.ac, state.mq) = (Accumulator { negative: r.sign != 0, magnitude: r.ac }, Word(r.mq));
    (state.ac_overflow, state.mq_overflow) = (r.ac_overflow != 0, r.mq_overflow != 0);
    (state.ic, state.index, state.instructions) =
        (it.ic & mask, [tags[1], tags[2], tags[4]], state.instructions + done);
    // A word that is no instruction takes no time.
    state.cycles += it.cycles + 2 * (done - u64::from(stop == Some(Stop::NoSuchInstruction)));
    Pause { stop, at }
}

/// What a sprint leaves out.
fn rare(it: &mut Processor, word: u64, state: &mut State, devices: &mut dyn InOut) -> Result<(), Stop> {
    let operation = DECODED[(word >> 24 & 4095) as usize].ok_or(Stop::NoSuchInstruction)?;
    let y = word.wrapping_sub(it.tags[(word >> 15 & 7) as usize]) & (state.memory.len() as u64 - 1);
    let (r, cell) = (&mut it.r, &mut state.memory[y as usize].0);
    let m = *cell;
    it.cycles += further(operation);
    match operation {
        Slq => *cell = merge(m, r.mq, 0o777777 << 18),
        Stp => *cell = merge(m, r.ac, 7 << 33),
        Adm => r.add(m & !SIGN),
        Sbm => r.add(m | SIGN),
        Mpr => r.multiply(m, 1 << 34),
        Dvh | Dvp if m & !SIGN > r.ac => r.divide(m),
        // A floating division comes here only if it fails.
        Dvh | Dvp | Fdh | Fdp => {
            let magnitude = if matches!(operation, Dvh | Dvp) { r.mq & !SIGN } else { 0 };
            (r.mq, state.divide_check) = ((r.sign ^ m) & SIGN | magnitude, true);
            if matches!(operation, Dvh | Fdh) {
                return Err(Stop::Divide);
            }
        }
        Acl => r.add_logically(m),
        Lls | Lrs | Lgl | Rql => {
            it.cycles += shift_cycles(y & 255);
            r.shift_long(operation, (y & 255) as u32);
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
                (0o7, _) => state.trapping = !minus,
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
        Ufa => r.floating_add(m, false),
        Ufs => r.floating_add(m ^ SIGN, false),
        Ufm => r.floating_multiply(m, false),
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
                *cell = r.mq;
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
