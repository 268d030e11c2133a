//! The files of `runtime/`: what each needs, and which share an overlay.

use crate::machine::whirlwind::assembler::size;
use crate::spec::laning_zierler::syntax::Function;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rustfmt::skip]
pub enum File {
    Arithmetic, Control, InCore, Paging, Overlays, Swap, Index, Elements, Functions,
    Print, PostMortem, Gill, Tables, Signs, Reduce, Circular, Exponential, Root, Series, Inverse, Logarithm,
}

use File::*;

/// In the order of [`File`].
const SOURCES: [&str; 21] = [
    include_str!("runtime/arithmetic.ww"),
    include_str!("runtime/control.ww"),
    include_str!("runtime/in_core.ww"),
    include_str!("runtime/paging.ww"),
    include_str!("runtime/overlays.ww"),
    include_str!("runtime/swap.ww"),
    include_str!("runtime/index.ww"),
    include_str!("runtime/elements.ww"),
    include_str!("runtime/functions.ww"),
    include_str!("runtime/print.ww"),
    include_str!("runtime/post_mortem.ww"),
    include_str!("runtime/gill.ww"),
    include_str!("runtime/tables.ww"),
    include_str!("runtime/signs.ww"),
    include_str!("runtime/reduce.ww"),
    include_str!("runtime/circular.ww"),
    include_str!("runtime/exponential.ww"),
    include_str!("runtime/root.ww"),
    include_str!("runtime/series.ww"),
    include_str!("runtime/inverse.ww"),
    include_str!("runtime/logarithm.ww"),
];

/// The sets that can be kept on the drum, in the order in which they are sent there. No set calls
/// another. Typing goes first, since the Flexowriter is slower than the drum.
pub const SETS: [&[File]; 4] = [
    &[Print, PostMortem],
    &[Root, Series, Inverse, Logarithm],
    &[Gill, Tables, Signs],
    &[Reduce, Circular, Exponential],
];

impl File {
    pub fn source(self) -> &'static str {
        SOURCES[self as usize]
    }

    pub fn words(self) -> usize {
        static WORDS: LazyLock<[usize; 21]> =
            LazyLock::new(|| SOURCES.map(|source| size(source).expect("the run-time library assembles")));
        WORDS[self as usize]
    }

    /// This file, and those that it calls.
    pub fn with_needs(self) -> Vec<File> {
        let needs: &[File] = match self {
            PostMortem => &[Print],
            Tables => &[Elements],
            Signs | Root => &[Functions],
            Circular | Exponential => &[Functions, Reduce],
            Inverse => &[Functions, Series, Root],
            Logarithm => &[Functions, Series],
            _ => &[],
        };
        [&[self], needs].concat()
    }

    pub fn of(function: Function) -> File {
        match function.number() {
            1 => Root,
            2..=4 | 8..=10 => Circular,
            5..=7 => Inverse,
            11 | 12 => Signs,
            13..=20 => Exponential,
            _ => Logarithm,
        }
    }
}
