//! What Intercom makes of each entry, and what the operator does at a halt.

use super::arithmetic::Number;
use super::conversion::from_decimal;
use super::{ACCUMULATOR, Break, CHANNELS, Channel, ERRORS, Going, Mode, Run, typing};
use crate::spec::g15::keys::{self, Act};
use crate::spec::intercom::command::Command;
use crate::spec::intercom::keys::Entry;
use crate::spec::run::Ending;

fn decimal(digits: &[u32]) -> Option<u64> {
    digits.iter().try_fold(0, |sum, &digit| (digit < 10).then_some(10 * sum + u64::from(digit)))
}

/// INT-G.4: the exponent in excess fifty, and the five digits, of an entry for command 52.
fn floating(entry: &Entry) -> Option<(u64, u64)> {
    let seven = decimal(&entry.seven(0)).filter(|_| entry.slashes == 0)?;
    let filled = seven * 10u64.pow(6 - seven.checked_ilog10().unwrap_or(6));
    Some((filled / 100_000, filled % 100_000))
}

/// The same for command 51.
fn fixed(entry: &Entry) -> Option<(u64, u64)> {
    let [whole, fraction] = &entry.digits;
    let digits = Some([&whole[..], fraction].concat()).filter(|all| all.len() <= 9 && fraction.len() <= 7)?;
    let all = decimal(&digits)?;
    let Some(length) = all.checked_ilog10().map(|last| last + 1).filter(|_| entry.slashes == 1) else {
        return Some((0, 0));
    };
    Some((50 + u64::from(length) - fraction.len() as u64, (u128::from(all) * 100_000 / 10u128.pow(length)) as u64))
}

impl<'a> Run<'a, '_> {
    /// G15-6.5. It gives nothing for `@go`, or for a tape that has been mounted.
    fn act(&mut self) -> Going<Option<&'a Entry>> {
        self.count()?;
        let line = self.lines.next().ok_or(Break::End(Ending::Waiting))?;
        (self.span, self.it.is_garbled) = (line.span.clone(), false);
        match &line.act {
            Act::Type(keys) if self.orders.echo => self.type_out(&keys::echo(keys))?,
            Act::Type(_) | Act::Go => {}
            Act::Load => return Err(Break::Prepare),
            Act::Mount => self.reader = Some(self.orders.tapes.pop_front().unwrap_or_default().into()),
            Act::MountPunched => {
                self.reader = Some(
                    self.punched[std::mem::replace(&mut self.torn, self.punched.len())..].iter().copied().collect(),
                )
            }
        }
        Ok(matches!(line.act, Act::Type(_)).then_some(&line.entry))
    }

    fn entry(&mut self) -> Going<&'a Entry> {
        loop {
            if let Some(entry) = self.act()? {
                return Ok(entry);
            }
        }
    }

    /// Whether the operator's next act is to mount a tape. If so, it is done.
    pub(super) fn mounts(&mut self) -> Going<bool> {
        let mounts = self.lines.peek().is_some_and(|line| matches!(line.act, Act::Mount | Act::MountPunched));
        if mounts { self.act().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn halt(&mut self, ending: Ending) -> Going {
        let is_attended =
            |this: &mut Self| this.lines.peek().is_some_and(|line| matches!(line.act, Act::Go | Act::Load));
        if !is_attended(self) && self.orders.restarts > 0 {
            self.orders.restarts -= 1;
            return Ok(());
        }
        while self.mounts()? {}
        if is_attended(self) { self.act().map(drop) } else { Err(Break::End(ending)) }
    }

    /// INT-G.9
    pub(super) fn error<T>(&mut self, name: &'static str, what: &str) -> Going<T> {
        self.type_out(ERRORS[usize::from(self.it.is_garbled)])?;
        self.halt(Ending::Alarm(self.cause(name, "INT-G.9", what)))?;
        self.type_out(&format!("\n{}", typing::as_address(self.it.location)))?;
        Err(Break::Manual)
    }

    /// INT-G.1
    fn command(&self, entry: &Entry) -> Going<Command> {
        let [register, digits @ ..] = entry.seven(0);
        let digits = self.known(
            decimal(&digits).filter(|_| entry.digits[1].is_empty()),
            "entry",
            "this is typed where a command is wanted, and is none",
        )?;
        let address = self.address(digits % 10_000)?;
        Ok(Command {
            register: register.into(),
            code: digits / 10_000,
            address: if address == 2100 { ACCUMULATOR } else { address },
        })
    }

    pub(super) fn manual(&mut self) -> Going {
        self.it.mode = Mode::Manual;
        let entry = self.entry()?;
        self.obey(self.command(entry)?)
    }

    /// INT-3.1.3.1: one entry, for command 50, 51 or 52.
    pub(super) fn load(&mut self, code: u64, address: u64) -> Going {
        self.type_out(&format!("\n{}", typing::as_address(address)))?;
        self.it.index_accumulator = self.it.index_accumulator.filter(|_| code == 50);
        let (entry, is_loading) = (self.entry()?, self.it.mode != Mode::Automatic);
        if entry.slashes > usize::from(code == 51) {
            self.it.mode = if is_loading { Mode::Manual } else { Mode::Automatic };
            return self.obey(self.command(entry)?);
        }
        let word = match code {
            50 => typing::word(self.command(entry)?),
            _ => {
                let parts = if code == 51 { fixed(entry) } else { floating(entry) }.filter(|_| !entry.has_tab);
                let (exponent, digits) = self.known(
                    parts,
                    "entry",
                    "this is typed where a number is wanted, and is none or has too many digits",
                )?;
                from_decimal(entry.is_negative, exponent, digits).map_or_else(
                    || self.error("data", "an exponent above 88 has been typed"),
                    |it: Number| Ok(it.word()),
                )?
            }
        };
        self.store(address, word)?;
        self.it.mode = if is_loading { Mode::Loading(code, address + 1) } else { Mode::Automatic };
        self.type_word(if code == 50 { 35 } else { 32 }, word)
    }

    /// INT-G.10
    pub(super) fn read_selectors(&mut self) -> Going {
        let entry = self.entry()?;
        let packed = |part| entry.seven(part).into_iter().fold(0, |bits, digit| 16 * bits + u64::from(digit));
        let selectors = Some([packed(0), packed(1)])
            .filter(|selectors| entry.slashes == 0 && !entry.is_negative && (entry.has_tab || *selectors == [0; 2]));
        self.it.selectors =
            Some(self.known(selectors, "entry", "selective print wants a pattern, a TAB and a mask")?);
        Ok(())
    }

    /// INT-G.8: entries, up to one that goes to the manual mode.
    pub(super) fn prepare(&mut self) -> Going {
        self.it.mode = Mode::Manual;
        self.known(
            self.reader.is_none().then_some(()),
            "tape",
            "`p` is pressed, and Intercom's tape is no longer in the reader",
        )?;
        loop {
            let entry = self.entry()?;
            let small = decimal(&entry.seven(0)).filter(|_| entry.slashes == 0 && !entry.has_tab);
            match (entry.is_negative, small, entry.subroutine()) {
                (true, Some(decimals @ 0..=7), _) => self.it.decimals = decimals as usize,
                (false, Some(0), _) => {}
                (false, Some(1), _) => self.it.can_select = true,
                (false, Some(2), _) => self.it.registers = Default::default(),
                (false, Some(3), _) => {
                    self.it.registers = Default::default();
                    self.it.fill_memory(Number::ZERO.word());
                }
                (false, _, Some((number @ (1..=6 | 12), channel)))
                    if CHANNELS.contains(&channel) && entry.slashes == 0 =>
                {
                    self.it.channels[channel - CHANNELS.start] = Channel::Subroutine(number);
                }
                _ => {
                    self.known(None, "entry", "after `@p` an entry is a subroutine such as 212u0, or 1, 2, 3, 0 or -D")?
                }
            }
            if entry.is_negative || small == Some(0) {
                return Ok(());
            }
        }
    }
}
