//! INT-G.11: punching a channel, and reading it back.

use super::{Break, Going, Run};
use crate::spec::g15::frames::Frame;
use crate::spec::g15::word::{WORD, Word};
use crate::spec::run::Ending;

/// The punch stops when all that is left is zero, so this is punched as word 0 of a block that starts with four zeros.
const STAND_IN: Word = Word(0x24047e);

impl Run<'_, '_> {
    /// The addresses that a command 39 or 55 means.
    fn block(&self, address: u64) -> Going<std::ops::Range<u64>> {
        let block = Some(address / 100 * 100..address).filter(|block| !block.is_empty());
        self.known(block, "tape", "word 00 means a whole channel, which ends with words of Intercom's own")
    }

    pub(super) fn punch(&mut self, address: u64) -> Going {
        let mut words = self.block(address)?.map(|address| self.fetch(address)).collect::<Going<Vec<_>>>()?;
        if words.iter().take(4).all(|&word| word == Word(0)) {
            words[0] = STAND_IN;
        }
        let fours: Vec<u128> = words
            .chunks(4)
            .map(|four| four.iter().rev().fold(0, |bits, word| bits << 29 | u128::from(word.0)))
            .collect();
        let lines = [0].into_iter().chain(fours.into_iter().rev().skip_while(|&bits| bits == 0));
        for bits in lines {
            self.punched.push(if bits >> 87 & 1 == 1 { Frame::Minus } else { Frame::Space });
            self.punched.extend(
                (0..29).rev().map(|place| Frame::Digit((bits >> (4 * place)) as u32 % 16)).chain([Frame::Reload]),
            );
        }
        self.punched.last_mut().into_iter().for_each(|last| *last = Frame::Stop);
        // As a G-15 that has used up its tape.
        if self.punched.len() > 1_200_000 { Err(Break::End(Ending::Waiting)) } else { Ok(()) }
    }

    fn frame(&mut self) -> Going<Frame> {
        loop {
            let reader = self.reader.as_mut().map(|frames| frames.pop_front());
            match self.known(reader, "tape", "tape is read, and the reader still has Intercom's own")? {
                Some(frame) => return Ok(frame),
                None if self.mounts()? => {}
                None => return Err(Break::End(Ending::Waiting)),
            }
        }
    }

    /// G15-6.2
    pub(super) fn read_tape(&mut self, address: u64) -> Going {
        let mut block = self.block(address)?;
        let (mut bits, mut is_negative, mut words) = (0u128, false, Vec::new());
        loop {
            let frame = self.frame()?;
            match frame {
                Frame::Digit(digit) => bits = bits << 4 | u128::from(digit),
                Frame::Wait => bits <<= 4,
                Frame::Minus => is_negative = true,
                Frame::Tab | Frame::Return => bits = bits << 1 | u128::from(std::mem::take(&mut is_negative)),
                Frame::Reload | Frame::Stop => {
                    words.extend((0..4).rev().map(|place| Word((bits >> (29 * place)) as u32 % WORD)))
                }
                Frame::Space | Frame::Period => {}
            }
            if frame == Frame::Stop {
                return block.try_for_each(|address| self.store(address, words.pop().unwrap_or_default()));
            }
        }
    }
}
