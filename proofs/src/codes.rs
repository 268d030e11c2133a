//! Codes and encodings come back as they were. These are proved by trying every value.

use incunabula::machine::{lgp30 as lgp30_machine, whirlwind as whirlwind_machine};
use incunabula::media::medium::Medium;
use incunabula::media::text::decode;
use incunabula::spec::g15::{frames::Frame, word as g15_word};
use incunabula::spec::ibm704::{bcd, instructions, media::Card, media::Record, word::Word};
use incunabula::spec::{lgp30, whirlwind};

/// There and back, for every number below a limit. It is handed a fault: what to do to each number on its way.
pub struct RoundTrip {
    pub name: &'static str,
    pub count: u64,
    pub back: fn(u64, Spoil) -> Option<u64>,
}

type Spoil = fn(u64) -> u64;

/// What comes back from a file of each format.
fn through<const N: usize>(medium: Medium, formats: [&str; N]) -> Option<Medium> {
    formats.into_iter().try_fold(medium, |medium, format| {
        let bytes = medium.write(format).ok()?;
        Medium::read(medium.machine(), format, &bytes, &decode(&bytes)).ok()
    })
}

/// Three six-bit codes, which is enough for a shift of case to stand between two keys.
fn three(n: u64) -> [u64; 3] {
    [n >> 12, n >> 6 & 63, n & 63]
}

fn joined(codes: impl IntoIterator<Item = u64>) -> u64 {
    codes.into_iter().fold(0, |n, code| n << 6 | code)
}

pub const ALL: [RoundTrip; 9] = [
    RoundTrip {
        name: "704: each code, as a character, on tape and as holes",
        count: 64,
        back: |n, spoil| {
            let code = bcd::character(n as u8).map_or(Some(n as u8), bcd::code)?;
            // BCD tape has one frame for both zero and the code 12.
            let code = if code == 0o12 { code } else { bcd::from_tape(bcd::to_tape(code)) };
            Some(bcd::punched(bcd::holes(spoil(code.into()) as u8))?.into())
        },
    },
    RoundTrip {
        name: "704: each column of a card, in each format",
        count: 4096 * 2,
        back: |n, spoil| {
            let column = [0, 71][n as usize >> 12];
            let mut card = Card::of_columns([1; 72]);
            card.0[column] = spoil(n) as u16 & 4095;
            let Medium::Deck(deck) = through(Medium::Deck(vec![Some(card)]), ["cbn", "bin", "cards", "text"])? else {
                return None;
            };
            Some(n & 4096 | u64::from(deck[0].as_ref()?.0[column]))
        },
    },
    RoundTrip {
        name: "704: each pair of frames, in each format and mode",
        count: 4096 * 2,
        back: |n, spoil| {
            let record = |n: u64| {
                Medium::Magnetic(vec![Record::of_codes(
                    three(n % 4096 + 4096).into_iter().map(|code| code as u8),
                    n >= 4096,
                )])
            };
            (through(record(spoil(n)), ["p7b", "tap"])? == record(n)).then_some(n)
        },
    },
    RoundTrip {
        name: "704: each operation's bits",
        count: instructions::INSTRUCTIONS.len() as u64,
        back: |n, spoil| {
            Some(instructions::decode(Word(instructions::INSTRUCTIONS[spoil(n) as usize].1 << 24))?.0 as u64)
        },
    },
    RoundTrip {
        name: "Whirlwind: each three rows, as a tape and as text",
        count: 1 << 18,
        back: |n, spoil| {
            let tape = three(spoil(n)).map(|code| whirlwind::flexowriter::Code::wrapping(code as u16));
            let Medium::Whirlwind(tape) = through(Medium::Whirlwind(tape.into()), ["tape", "text"])? else {
                return None;
            };
            (tape.len() == 3).then(|| joined(tape.iter().map(|code| code.get().into())))
        },
    },
    RoundTrip {
        name: "Whirlwind: each word, disassembled and assembled",
        count: 1 << 16,
        back: |n, spoil| {
            let order = whirlwind_machine::disassembler::order(whirlwind::word::Word(spoil(n) as u16));
            Some(whirlwind_machine::assembler::assemble(&order).ok()?.image.core.values().next()?.0.into())
        },
    },
    RoundTrip {
        name: "LGP-30: each three rows, transposed and as text",
        count: 1 << 18,
        back: |n, spoil| {
            let tape = three(spoil(n)).map(|code| lgp30::flexowriter::Code::wrapping(code as u32));
            let Medium::Lgp30(tape) = through(Medium::Lgp30(tape.into()), ["raw", "text"])? else { return None };
            (tape.len() == 3).then(|| joined(tape.iter().map(|code| code.get().into())))
        },
    },
    RoundTrip {
        name: "LGP-30: each order, disassembled and read",
        count: 16 * 4096,
        back: |n, spoil| {
            let word = lgp30::word::Word(((spoil(n) >> 12 << 16) | (spoil(n) % 4096 * 4)) as u32);
            let text = lgp30_machine::disassembler::order(word);
            let (letter, address) = text.split_once(' ')?;
            let word = lgp30::orders::Order::named(letter)?.word(lgp30::word::Address::read(address)?);
            Some(u64::from(word.0 >> 16 << 12) + word.address().index() as u64)
        },
    },
    RoundTrip {
        name: "G-15: each word, as a command; and each frame",
        count: 1 << 29,
        back: |n, spoil| {
            let frame = |n: u64| Frame::of(b" -CTS/.~0123456789uvwxyz"[n as usize].into());
            let tape = || Some(Medium::G15(vec![frame(n)?]));
            let is_read = n >= 24 || through(tape()?, ["pti"]) == tape();
            is_read.then(|| g15_word::Command::of(g15_word::Word(spoil(n) as u32)).word().0.into())
        },
    },
];
