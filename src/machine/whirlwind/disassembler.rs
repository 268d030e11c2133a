//! From an image to source text that assembles to the same image.

use crate::media::whirlwind::Image;
use crate::spec::whirlwind::orders::{HOLD, Order};
use crate::spec::whirlwind::word::Word;

/// A word as an order, or as `.word` if it is none.
pub fn order(word: Word) -> String {
    let address = word.address().get();
    match Order::of(word) {
        Some(order) if order.hold.is_some() => format!("{} {}", order.mnemonic, address & !HOLD),
        Some(order) => format!("{} 0{address:o}", order.mnemonic),
        None => format!(".word 0{word}"),
    }
}

pub fn disassemble(image: &Image) -> String {
    let core = image.core.iter().map(|(address, &word)| (".at", address.get(), word));
    let drum = image.drum.iter().map(|(&address, &word)| (".drum", address, word));
    let mut text = String::new();
    let mut expected = None;
    for (directive, address, word) in core.chain(drum) {
        if expected != Some((directive, address)) {
            text += &format!("        {directive} 0{address:o}\n");
        }
        text += &format!("        {:<14}; {address:05o} {word}\n", order(word));
        expected = Some((directive, address + 1));
    }
    text
}
