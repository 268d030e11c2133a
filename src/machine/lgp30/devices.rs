//! LGP-5.2 to LGP-5.4: the Flexowriter with its reader and punch, and the photoelectric reader.

use crate::spec::lgp30::flexowriter::{Code, Typewriter};
use crate::spec::lgp30::in_out::{CHARACTER_TIME, InOut, Stop};
use crate::spec::lgp30::word::Address;
use crate::spec::run::Page;

/// LGP-4.4
const PHOTOELECTRIC_TIME: u64 = 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    Flexowriter,
    Photoelectric,
}

pub struct Devices<'a, 'p> {
    pub typewriter: Typewriter<'a, 'p>,
    /// Each frame that is to be read, and in which reader.
    tape: Vec<(Code, Reader)>,
    /// How many frames have been read.
    pub position: usize,
    /// Whether the page shows what the Flexowriter types as it reads.
    pub echo: bool,
    /// A copy of all output, if the punch is on.
    pub punched: Option<Vec<Code>>,
}

impl<'a, 'p> Devices<'a, 'p> {
    pub fn new(page: &'a mut Page<'p>, tape: Vec<(Code, Reader)>) -> Self {
        Devices { typewriter: Typewriter::new(page), tape, position: 0, echo: false, punched: None }
    }
}

impl InOut for Devices<'_, '_> {
    fn print(&mut self, code: Code) -> Result<(), Stop> {
        self.punched.iter_mut().for_each(|tape| tape.push(code));
        Ok(self.typewriter.strike(code)?)
    }

    fn read(&mut self, _: Address) -> Result<(Vec<Code>, u64), Stop> {
        let (mut codes, mut time) = (Vec::new(), 0);
        loop {
            let &(code, reader) = self.tape.get(self.position).ok_or(Stop::NoTape)?;
            self.position += 1;
            time += if reader == Reader::Flexowriter { CHARACTER_TIME } else { PHOTOELECTRIC_TIME };
            if self.echo && reader == Reader::Flexowriter {
                self.typewriter.strike(code)?;
            }
            if code == Code::STOP {
                return Ok((codes, time));
            }
            codes.push(code);
        }
    }
}
