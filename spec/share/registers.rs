//! What a programmer's own instruction takes from the machine, where a translator's code may have left anything.

use crate::spec::ibm704::instructions::{Operation, Operation::*, decode};
use crate::spec::ibm704::word::{State, Word};

#[rustfmt::skip]
const USE_AC: [Operation; 31] = [
    Sto, Slw, Stp, Std, Sta, Add, Sub, Adm, Sbm, Dvh, Dvp, Acl, Ana, Ora, Ans, Ors, Cas, Tze, Tnz, Tpl, Tmi, Tlq, Pax,
    Pdx, Fad, Ufa, Fsb, Ufs, Fdh, Fdp, Lrs,
];
const USE_MQ: [Operation; 12] = [Stq, Slq, Mpy, Mpr, Fmp, Ufm, Dvh, Dvp, Tqp, Tlq, Lls, Lgl];
const STORES: [Operation; 13] = [Sto, Slw, Stq, Slq, Stp, Std, Sta, Stz, Ans, Ors, Sxd, Cpy, Cad];
#[rustfmt::skip]
const LOADS: [Operation; 27] = [
    Cla, Cls, Cal, Ldq, Add, Sub, Adm, Sbm, Mpy, Mpr, Dvh, Dvp, Acl, Ana, Ora, Cas, Lxa, Lxd, Fad, Ufa, Fsb, Ufs, Fmp,
    Ufm, Fdh, Fdp, Lda,
];

// Instructions that their addresses tell apart.
const CLM: Word = Word(0o0760_0000_0000);
const LBT: Word = Word(0o0760_0000_0001);
const RND: Word = Word(0o0760_0000_0010);
const PBT: Word = Word(0o4760_0000_0001);

/// Which registers hold something that the program may use.
#[derive(Clone, Copy, Default)]
pub struct Known {
    pub ac: bool,
    pub mq: bool,
    /// As a tag.
    pub index: u64,
}

pub fn operation(word: Word) -> Operation {
    decode(word).map_or(Nop, |(operation, _)| operation)
}

impl Known {
    /// What is known after this instruction, or `None` if it uses what is not.
    pub fn after(self, word: Word) -> Option<Known> {
        let operation = operation(word);
        let sets_index = matches!(operation, Lxa | Lxd | Pax | Pdx | Tsx);
        let uses_ac = USE_AC.contains(&operation) || [LBT, PBT].contains(&word);
        let uses_mq = USE_MQ.contains(&operation) || word == RND;
        // A routine may save a register whatever it holds.
        let uses_index = if sets_index || operation == Sxd { 0 } else { word.tag() };
        let fills_mq = operation == Lrs && word.tag() == 0 && word.address() % 256 >= 35;
        (!(uses_ac && !self.ac || uses_mq && !self.mq || uses_index & !self.index != 0)).then_some(Known {
            ac: self.ac || matches!(operation, Cla | Cls | Cal | Pxd | Mpy | Mpr | Fmp | Ufm) || word == CLM,
            mq: self.mq || fills_mq || matches!(operation, Ldq | Fad | Ufa | Fsb | Ufs | Fdh | Fdp | Cpy | Cad),
            index: self.index | if sets_index { word.tag() } else { 0 },
        })
    }
}

/// The word of core that an instruction reads or changes.
pub enum Access {
    Load(u64),
    Store(u64),
}

pub fn access(word: Word, state: &State) -> Option<Access> {
    let (operation, core) = (operation(word), state.memory.len() as u64);
    let index = if matches!(operation, Lxa | Lxd | Sxd) { 0 } else { state.tagged(word) };
    let address = (word.address() + core - index) % core;
    if STORES.contains(&operation) {
        Some(Access::Store(address))
    } else {
        LOADS.contains(&operation).then_some(Access::Load(address))
    }
}
