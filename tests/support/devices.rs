//! Devices that remember what they are told, and make up their answers. The tests and `fuzz/` both use them.

use incunabula::spec::ibm704::in_out::Copied;
use incunabula::spec::{ibm704, lgp30, whirlwind};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Log(Vec<u64>);

impl whirlwind::in_out::InOut for Log {
    fn select(
        &mut self,
        device: whirlwind::word::Address,
        ac: whirlwind::word::Word,
    ) -> Result<(), whirlwind::in_out::Stop> {
        self.0.extend([1 << 16 | u64::from(device.get()), ac.0.into()]);
        Ok(())
    }

    fn read(&mut self) -> Result<whirlwind::word::Word, whirlwind::in_out::Stop> {
        self.0.push(2 << 16);
        let word = whirlwind::word::Word(self.0.len() as u16 ^ 0o52525);
        if self.0.len().is_multiple_of(97) { Err(whirlwind::in_out::Stop::NoTape) } else { Ok(word) }
    }

    fn record(&mut self, word: whirlwind::word::Word) -> Result<(), whirlwind::in_out::Stop> {
        self.0.push(word.0.into());
        Ok(())
    }
}

impl lgp30::in_out::InOut for Log {
    fn print(&mut self, code: lgp30::flexowriter::Code) -> Result<(), lgp30::in_out::Stop> {
        self.0.push(code.get().into());
        Ok(())
    }

    fn read(&mut self, at: lgp30::word::Address) -> Result<(Vec<lgp30::flexowriter::Code>, u64), lgp30::in_out::Stop> {
        let seed = at.index() as u32;
        let codes = (0..seed % 11).map(|n| lgp30::flexowriter::Code::wrapping(seed + 23 * n)).collect();
        if seed.is_multiple_of(7) { Err(lgp30::in_out::Stop::NoTape) } else { Ok((codes, seed.into())) }
    }
}

impl ibm704::in_out::InOut for Log {
    fn control(
        &mut self,
        operation: ibm704::instructions::Operation,
        address: u64,
    ) -> Result<(), ibm704::in_out::Stop> {
        self.0.extend([operation as u64, address]);
        if address.is_multiple_of(7) { Err(ibm704::in_out::Stop::NoRecord) } else { Ok(()) }
    }

    fn copy(&mut self, word: ibm704::word::Word) -> Result<Copied, ibm704::in_out::Stop> {
        self.0.push(word.0);
        let read = Copied::Read(ibm704::word::Word(word.0 / 3));
        let answers = [Copied::Written, read, Copied::EndOfFile, Copied::EndOfRecord];
        answers.get(word.0 as usize % 5).copied().ok_or(ibm704::in_out::Stop::ReadWriteCheck)
    }

    fn sense(
        &mut self,
        operation: ibm704::instructions::Operation,
        address: u64,
    ) -> Result<bool, ibm704::in_out::Stop> {
        self.control(operation, address).map(|()| address % 2 == 1)
    }
}
