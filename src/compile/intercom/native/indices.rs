//! Intercom's index registers. Their parts stay in the simulator's words, and an offset is brought to register 1 or 2.

use super::Writer;
use crate::spec::intercom::command::{
    ASSIGNED, CHANNEL_BASE, Command, INCREMENTED, MEMORY, REGISTERS, WORD_BASE, WORD_DIFFERENCE, WORD_LIMIT,
};

/// After a register's six parts, the simulator keeps the sum of its bases.
const OFFSET: usize = 6;
/// One check serves no more commands than this, so that looking ahead takes a bounded time.
const FARTHEST: u64 = 32;

/// What is known of the offset in one of the 704's index registers.
#[derive(Clone, Copy)]
pub(super) struct Offset {
    register: u64,
    /// It is no larger.
    most: u64,
}

fn part(register: u64, part: usize) -> String {
    format!("PARTS-{}", 11 * part as u64 + register)
}

fn slot(register: u64) -> usize {
    register as usize % 2
}

fn has_indexed_operand(command: Command) -> bool {
    matches!(command.code, 40..=49) && command.is_indexed() && !command.names_accumulator() && !super::is_left(command)
}

impl Writer<'_> {
    /// The registers that count by words alone. The code is entered only while their channel bases are 0, so their
    /// offsets stand for their word bases, which are brought up to date on the way out.
    pub(super) fn plain_registers(&self) -> Vec<u64> {
        let has = |register, codes: &[u64]| {
            self.commands.values().any(|it| it.register == register && codes.contains(&it.code))
        };
        (0..=REGISTERS).filter(|&it| self.optimise && has(it, &[76]) && !has(it, &[73, 77, 79])).collect()
    }

    pub(super) fn check_channel_bases(&mut self) {
        for register in self.plain.clone() {
            self.emit("LXD", part(register, CHANNEL_BASE) + ",1");
            self.emit("TXH", "MISS,1,0");
        }
    }

    /// BASES is called by register 2, and keeps AC, MQ and register 4.
    pub(super) fn word_bases(&mut self) {
        self.put("BASES".into());
        for register in self.plain.clone() {
            self.emit("LXD", part(register, OFFSET) + ",1");
            self.emit("SXD", part(register, WORD_BASE) + ",1");
        }
        self.emit("TRA", "1,2");
    }

    /// Gives the tag.
    pub(super) fn load_offset(&mut self, register: u64) -> usize {
        let slot = slot(register);
        if self.offsets[slot].is_none_or(|it| it.register != register) || !self.optimise {
            self.emit("LXD", format!("{},{}", part(register, OFFSET), slot + 1));
            self.offsets[slot] = Some(Offset { register, most: u64::MAX });
        }
        slot + 1
    }

    /// The largest offset that keeps an operand in memory, and keeps a store below the compiled commands if it starts there.
    fn most(&self, Command { code, address, .. }: Command) -> u64 {
        let (low, _) = self.bounds();
        (if code == 49 && address < low { low } else { MEMORY }) - 1 - address
    }

    /// Leaves for the simulator unless the operand is a word that compiled code may use. The optimiser makes one check for
    /// the whole row of arithmetic that follows.
    pub(super) fn check_offset(&mut self, at: u64, command: Command) {
        let Command { register, code, address } = command;
        let (slot, (low, high)) = (slot(register), self.bounds());
        if self.offsets[slot].is_none_or(|it| it.most > self.most(command)) {
            let row = (at + 1..at + FARTHEST).map_while(|next| {
                self.commands
                    .get(&next)
                    .filter(|it| self.optimise && matches!(it.code, 40..=49) && !self.entries.contains(&next))
            });
            let alike = row.filter(|&&it| it.register == register && has_indexed_operand(it));
            let most = alike.map(|&it| self.most(it)).fold(self.most(command), u64::min);
            let exit = self.exit(self.bail(), at);
            self.emit("TXH", format!("{exit},{},{most}", slot + 1));
            self.offsets[slot] = Some(Offset { register, most });
        }
        if code == 49 && (low..=high).contains(&address) {
            let exit = self.exit(self.bail(), at);
            self.emit("TXL", format!("{exit},{},{}", slot + 1, high - address));
        }
    }

    /// The register whose offset a loop that starts here would load first.
    fn first_offset(&self, at: u64) -> Option<u64> {
        let command = self.commands.get(&at).filter(|&&it| self.optimise && has_indexed_operand(it))?;
        Some(command.register).filter(|&register| self.loops.contains(&(at, register)))
    }

    /// That load stands before the loop, since the way back has the offset already.
    pub(super) fn begin_loop(&mut self, at: u64) {
        if let Some(register) = self.first_offset(at) {
            self.card("", "REM", "THE WAY INTO A LOOP");
            self.load_offset(register);
            self.put(format!("B{at}"));
        }
    }

    /// Commands 70 to 77.
    pub(super) fn index(&mut self, at: u64, Command { register, code, address }: Command) {
        let field = |which| part(register, which) + ",4";
        if let 76 | 77 = code {
            self.settle();
            let target =
                if self.first_offset(address) == Some(register) { format!("B{address}") } else { self.target(address) };
            let (base, is_plain) = (INCREMENTED[code as usize - 76][0], self.plain.contains(&register));
            let tag = self.load_offset(register);
            self.put(format!("S{at}"));
            self.emit("TXI", format!("*+1,{tag},**"));
            self.emit("SXD", format!("{},{tag}", part(register, OFFSET)));
            if !is_plain {
                self.emit("LXD", field(base));
                self.emit("TXI", "*+1,4,**");
                self.emit("SXD", field(base));
            }
            self.emit("TXL", format!("{target},{},**", if is_plain { tag } else { 4 }));
            self.offsets[slot(register)] = Some(Offset { register, most: u64::MAX });
            return;
        }
        let (which, value) = (ASSIGNED[code as usize - 70], self.constant(address));
        self.emit("LXA", value + ",4");
        self.emit("SXD", field(which));
        if let WORD_BASE | CHANNEL_BASE = which {
            self.emit("LXD", field(WORD_BASE + CHANNEL_BASE - which));
            self.emit("TXI", format!("*+1,4,{address}"));
            self.emit("SXD", field(OFFSET));
            self.offsets[slot(register)] = None;
        }
        match self.sites(register, which) {
            sites if sites.len() <= 6 => sites.into_iter().for_each(|site| self.emit("SXD", site + ",4")),
            _ => {
                self.emit("TSX", "PATCH,4");
                self.offsets[0] = None;
            }
        }
    }

    /// The instructions of commands 76 and 77 whose decrements hold this part of a register.
    fn sites(&self, register: u64, which: usize) -> Vec<String> {
        let loops =
            self.commands.iter().filter(|(_, command)| matches!(command.code, 76 | 77) && command.register == register);
        let sites = loops.flat_map(|(address, command)| {
            let words: &[u64] = match (self.plain.contains(&register), INCREMENTED[command.code as usize - 76]) {
                (true, _) if which == WORD_DIFFERENCE => &[0],
                (true, _) if which == WORD_LIMIT => &[2],
                (false, [_, difference, _]) if which == difference => &[0, 3],
                (false, [_, _, limit]) if which == limit => &[5],
                _ => &[],
            };
            words.iter().map(move |words| format!("S{address}+{words}"))
        });
        sites.collect()
    }

    /// PATCH puts every difference and limit in its instructions. It keeps AC, MQ and register 2.
    pub(super) fn patches(&mut self) {
        self.put("PATCH".into());
        for (register, which) in (0..=REGISTERS).flat_map(|register| (0..6).map(move |which| (register, which))) {
            let sites = self.sites(register, which);
            sites.first().into_iter().for_each(|_| self.emit("LXD", part(register, which) + ",1"));
            sites.into_iter().for_each(|site| self.emit("SXD", site + ",1"));
        }
        self.emit("TRA", "1,4");
    }
}
