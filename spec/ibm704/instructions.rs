//! The instruction code: one table for the semantics, the emulator and the clock.

use super::word::Word;

/// IBM-7.1
pub const CYCLE_MICROSECONDS: u64 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Operation {
    Cla, Cls, Cal, Ldq, Sto, Slw, Stq, Slq, Stp, Std, Sta, Stz, Add, Sub, Adm, Sbm, Mpy, Mpr, Dvh, Dvp, Acl, Ana, Ora,
    Ans, Ors, Cas, Als, Ars, Lls, Lrs, Lgl, Rql, Nop, Hpr, Htr, Tra, Ttr, Tze, Tnz, Tpl, Tmi, Tov, Tno, Tqo, Tqp, Tlq,
    Tsx, Txi, Tix, Tnx, Txh, Txl, Lxa, Lxd, Pax, Pdx, Sxd, Pxd, Pse, Mse, Fad, Ufa, Fsb, Ufs, Fmp, Ufm, Fdh, Fdp, Rds,
    Wrs, Bst, Wef, Rew, Lda, Cpy, Cad,
}

/// Each operation with its bits S and 1 to 11, and its cycles. A leading 4 is a minus sign. A type A
/// instruction has only the first digit.
#[rustfmt::skip]
pub const INSTRUCTIONS: [(Operation, u64, u64); 76] = {
    use Operation::*;
    [
        (Cla, 0o0500, 2), (Cls, 0o0502, 2), (Cal, 0o4500, 2), (Ldq, 0o0560, 2), (Sto, 0o0601, 2), (Slw, 0o0602, 2),
        (Stq, 0o4600, 2), (Slq, 0o4620, 2), (Stp, 0o0630, 2), (Std, 0o0622, 2), (Sta, 0o0621, 2), (Stz, 0o0600, 2),
        (Add, 0o0400, 2), (Sub, 0o0402, 2), (Adm, 0o0401, 2), (Sbm, 0o4400, 2), (Mpy, 0o0200, 20), (Mpr, 0o4200, 20),
        (Dvh, 0o0220, 20), (Dvp, 0o0221, 20), (Acl, 0o0361, 2), (Ana, 0o4320, 3), (Ora, 0o4501, 2), (Ans, 0o0320, 4),
        (Ors, 0o4602, 2), (Cas, 0o0340, 3), (Als, 0o0767, 2), (Ars, 0o0771, 2), (Lls, 0o0763, 2), (Lrs, 0o0765, 2),
        (Lgl, 0o4763, 2), (Rql, 0o4773, 2), (Nop, 0o0761, 2), (Hpr, 0o0420, 2), (Htr, 0o0000, 2), (Tra, 0o0020, 2),
        (Ttr, 0o0021, 2), (Tze, 0o0100, 2), (Tnz, 0o4100, 2), (Tpl, 0o0120, 2), (Tmi, 0o4120, 2), (Tov, 0o0140, 2),
        (Tno, 0o4140, 2), (Tqo, 0o0161, 2), (Tqp, 0o0162, 2), (Tlq, 0o0040, 2), (Tsx, 0o0074, 2), (Txi, 0o1000, 2),
        (Tix, 0o2000, 2), (Tnx, 0o6000, 2), (Txh, 0o3000, 2), (Txl, 0o7000, 2), (Lxa, 0o0534, 2), (Lxd, 0o4534, 2),
        (Pax, 0o0734, 2), (Pdx, 0o4734, 2), (Sxd, 0o4634, 2), (Pxd, 0o4754, 2), (Pse, 0o0760, 2), (Mse, 0o4760, 2),
        (Fad, 0o0300, 7), (Ufa, 0o4300, 6), (Fsb, 0o0302, 7), (Ufs, 0o4302, 6), (Fmp, 0o0260, 17), (Ufm, 0o4260, 17),
        (Fdh, 0o0240, 18), (Fdp, 0o0241, 18), (Rds, 0o0762, 2), (Wrs, 0o0766, 2), (Bst, 0o0764, 2), (Wef, 0o0770, 2),
        (Rew, 0o0772, 2), (Lda, 0o0460, 2), (Cpy, 0o0700, 2), (Cad, 0o4700, 2),
    ]
};

/// IBM-1.4: the bits of a word that say which instruction it is.
pub const fn code(word: Word) -> u64 {
    if word.field(1, 2) == 0 { word.field(0, 11) } else { word.field(0, 2) * 0o1000 }
}

/// The operation that a word is, and its cycles.
pub fn decode(word: Word) -> Option<(Operation, u64)> {
    INSTRUCTIONS.into_iter().find(|&(_, bits, _)| bits == code(word)).map(|(operation, _, cycles)| (operation, cycles))
}

/// IBM-7.1: a shift's further cycles.
pub const fn shift_cycles(places: u64) -> u64 {
    places.saturating_sub(9).div_ceil(12)
}
