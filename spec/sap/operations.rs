//! SAP-3.1 and SAP-3.2: the table of operations.

use crate::spec::ibm704::instructions::{INSTRUCTIONS, Operation::*};
use crate::spec::ibm704::word::Word;
use std::collections::BTreeMap;
use std::sync::LazyLock;

// In the table, a word's tag says which fields are expected.
pub const ADDRESS: u64 = 4;
pub const TAG: u64 = 2;
pub const DECREMENT: u64 = 1;

pub const PSEUDO_OPERATIONS: [&str; 32] = [
    "ABS", "AST", "BCD", "BES", "BOS", "BSS", "C/T", "DEC", "DEF", "END", "EQU", "FIN", "FST", "FUL", "HED", "LIB",
    "LOC", "OCT", "OPD", "ORG", "PLB", "PLR", "PST", "REL", "REM", "REP", "RST", "SKP", "SPC", "SYN", "TCD", "WST",
];

/// SAP-3.2: a name, bits S to 11, an address, and the fields that are expected.
#[rustfmt::skip]
const EXTENDED: [(&str, u64, u64, u64); 52] = [
    ("PZE", 0o0000, 0, 0), ("PON", 0o1000, 0, 0), ("PTW", 0o2000, 0, 0), ("PTH", 0o3000, 0, 0), ("   ", 0, 0, 0),
    ("MZE", 0o4000, 0, 0), ("MON", 0o5000, 0, 0), ("MTW", 0o6000, 0, 0), ("MTH", 0o7000, 0, 0),
    ("FOR", 0o4000, 0, 0), ("FVE", 0o5000, 0, 0), ("SIX", 0o6000, 0, 0), ("SVN", 0o7000, 0, 0),
    ("CLM", 0o0760, 0o0, 0), ("LBT", 0o0760, 0o1, 0), ("CHS", 0o0760, 0o2, 0), ("SSP", 0o0760, 0o3, 0),
    ("COM", 0o0760, 0o6, 0), ("ETM", 0o0760, 0o7, 0), ("RND", 0o0760, 0o10, 0), ("DCT", 0o0760, 0o12, 0),
    ("PBT", 0o4760, 0o1, 0), ("SSM", 0o4760, 0o3, 0), ("LTM", 0o4760, 0o7, 0), ("ETT", 0o4760, 0o11, 0),
    ("RTT", 0o4760, 0o12, 0), ("CFF", 0o0760, 0o30, 0), ("SLF", 0o0760, 0o140, 0), ("SPT", 0o0760, 0o360, 0),
    ("SLN", 0o0760, 0o140, ADDRESS), ("SLT", 0o4760, 0o140, ADDRESS), ("SWT", 0o0760, 0o160, ADDRESS),
    ("SPU", 0o0760, 0o340, ADDRESS), ("SPR", 0o0760, 0o360, ADDRESS), ("CAC", 0o4700, 0, ADDRESS),
    ("RTD", 0o0762, 0o200, ADDRESS), ("RTB", 0o0762, 0o220, ADDRESS), ("RDR", 0o0762, 0o300, ADDRESS),
    ("WTD", 0o0766, 0o200, ADDRESS), ("WTB", 0o0766, 0o220, ADDRESS), ("WDR", 0o0766, 0o300, ADDRESS),
    ("WTS", 0o0766, 0o320, ADDRESS), ("RCD", 0o0762, 0o321, 0), ("RPR", 0o0762, 0o361, 0),
    ("WPU", 0o0766, 0o341, 0), ("WPR", 0o0766, 0o361, 0), ("WTV", 0o0766, 0o30, 0), ("IOD", 0o0766, 0o333, 0),
    ("BST", 0o0764, 0o200, ADDRESS), ("WEF", 0o0770, 0o200, ADDRESS), ("REW", 0o0772, 0o200, ADDRESS),
    ("HPR", 0o0420, 0, 0),
];

pub static OPERATIONS: LazyLock<BTreeMap<String, Word>> = LazyLock::new(|| {
    let machine = INSTRUCTIONS.into_iter().map(|(operation, code, _)| {
        let expected = match operation {
            Txi | Tix | Tnx | Txh | Txl => ADDRESS | TAG | DECREMENT,
            Tsx | Lxa | Lxd | Sxd => ADDRESS | TAG,
            Pax | Pdx | Pxd => TAG,
            Nop => 0,
            _ => ADDRESS,
        };
        (format!("{operation:?}").to_uppercase(), code, 0, expected)
    });
    let extended = EXTENDED.into_iter().map(|(name, code, address, expected)| (name.into(), code, address, expected));
    machine
        .chain(extended)
        .map(|(name, code, address, expected)| (name, Word(code << 24 | expected << 15 | address)))
        .collect()
});

pub fn exists(name: &str) -> bool {
    OPERATIONS.contains_key(name) || PSEUDO_OPERATIONS.contains(&name)
}
