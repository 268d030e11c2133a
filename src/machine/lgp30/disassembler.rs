//! From an image to source text that assembles to the same words.

use crate::media::lgp30::Image;
use crate::spec::lgp30::orders::Order;
use crate::spec::lgp30::word::Word;

/// A word as an order, or as `.word` if it has bits that no order uses.
pub fn order(word: Word) -> String {
    let (order, address) = (Order::of(word), word.address());
    match word.0 ^ order.word(address).0 {
        0 => format!("{} {address}", order.letter()),
        0x8000_0000 => format!("-{} {address}", order.letter()),
        _ => format!(".word 0x{word}"),
    }
}

pub fn disassemble(image: &Image) -> String {
    let mut text = image.start.map_or(String::new(), |start| format!("        .start {start}\n"));
    let mut expected = None;
    for (&address, &word) in &image.words {
        if expected != Some(address) {
            text += &format!("        .at {address}\n");
        }
        text += &format!("        {:<18}; {address} {word}\n", order(word));
        expected = Some(address.plus(1));
    }
    text
}
