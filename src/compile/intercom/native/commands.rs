//! The instructions for each command but those of the index registers.

use super::{Writer, is_left};
use crate::spec::intercom::command::Command;

/// A return to any further mark goes by way of the simulator.
const MOST_RETURNS: usize = 20;

impl Writer<'_> {
    /// The way out that suits where the accumulator is.
    pub(super) fn bail(&self) -> &'static str {
        if self.in_mq { "BAILQ" } else { "BAIL" }
    }

    /// Where control goes for this location, with the accumulator in AC.
    pub(super) fn target(&mut self, address: u64) -> String {
        if self.entries.contains(&address) { format!("L{address}") } else { self.exit("BAIL", address) }
    }

    fn store(&mut self, field: impl AsRef<str>) {
        self.emit(if self.in_mq { "STQ" } else { "STO" }, field);
    }

    pub(super) fn settle(&mut self) {
        if self.in_mq {
            self.store("ACC");
            self.emit("CLA", "ACC");
            (self.in_mq, self.may_overflow) = (false, false);
        }
    }

    /// The field of a command's operand. Control leaves for the simulator if that is not surely a word that it may use.
    fn operand(&mut self, at: u64, command: Command) -> String {
        let address = command.address;
        if command.names_accumulator() {
            self.store("ACC");
            return "ACC".into();
        }
        if !command.is_indexed() {
            return format!("MEM-{address}");
        }
        let tag = self.load_offset(command.register);
        self.check_offset(at, command);
        format!("MEM-{address},{tag}")
    }

    pub(super) fn command(&mut self, at: u64, command: Command) {
        let Command { register, code, address } = command;
        if self.entries.contains(&at) {
            self.settle();
            (self.may_overflow, self.offsets) = (true, [None; 2]);
            self.put(format!("L{at}"));
            self.begin_loop(at);
        }
        let index = if register == 0 { String::new() } else { format!(",{register}") };
        self.card("", "REM", &format!("{at:04} {} {address:04}{index}", command.mnemonic().unwrap_or("NO OPERATION")));

        match code {
            _ if is_left(command) => self.leave(self.bail(), at),
            0 => {}
            40..=49 => self.arithmetic(at, command),
            16..=29 => self.transfer(at, command),
            70..=77 => self.index(at, command),
            _ => {
                self.settle();
                self.leave("CALL", at);
                (code == 79).then(|| self.emit("TSX", "PATCH,4"));
                (self.may_overflow, self.offsets) = (false, [None; 2]);
            }
        }
        let goes_on = !is_left(command) && !matches!(code, 16 | 18 | 26 | 28 | 29);
        if goes_on && !self.commands.contains_key(&(at + 1)) {
            self.leave(self.bail(), at + 1);
        }
        self.in_mq &= goes_on && self.commands.contains_key(&(at + 1));
    }

    fn arithmetic(&mut self, at: u64, command: Command) {
        if matches!(command.code, 41 | 43 | 48) {
            self.settle();
        }
        if matches!(command.code, 41 | 43) && (self.may_overflow || !self.optimise) {
            self.emit("TNO", "*+3");
            self.emit("STO", "ACC");
            self.emit("CLA", "ACC");
        }
        let operand = self.operand(at, command);
        let is_multiplied = self.optimise
            && !self.entries.contains(&(at + 1))
            && self.commands.get(&(at + 1)).is_some_and(|next| next.code == 44);
        match command.code {
            49 => return self.store(operand),
            42 => self.emit(if is_multiplied { "LDQ" } else { "CLA" }, operand),
            40 => [("PXD", ",0"), ("SUB", &operand)]
                .into_iter()
                .for_each(|(operation, field)| self.emit(operation, field)),
            45 => {
                [("CLA", &*operand), ("SSP", "")].into_iter().for_each(|(operation, field)| self.emit(operation, field))
            }
            43 => self.emit("FAD", operand),
            41 => self.emit("FSB", operand),
            44 => {
                if !self.in_mq {
                    self.emit("STO", "ACC");
                    self.emit("LDQ", "ACC");
                }
                self.emit("FMP", operand);
            }
            code => {
                if code == 47 {
                    self.store("ACC");
                    self.emit("CLA", &operand);
                }
                self.emit("FDP", if code == 47 { "ACC" } else { &operand });
                self.emit("DCT", "");
                let exit = self.exit(if code == 47 { "BAILM" } else { "BAIL" }, at);
                self.emit("TRA", exit);
            }
        }
        self.in_mq = matches!(command.code, 47 | 48) || command.code == 42 && is_multiplied;
        self.may_overflow = matches!(command.code, 41 | 43 | 44);
    }

    fn transfer(&mut self, at: u64, Command { code, address, .. }: Command) {
        self.settle();
        let mark = format!("MARKS-{},4", u64::from(code % 10 == 8));
        if matches!(code, 16 | 18) {
            let exit = self.exit("BAIL", at);
            self.emit("LXD", mark);
            let callers =
                self.commands.iter().filter(|(_, command)| command.code == code + 10).map(|(&caller, _)| caller);
            for caller in
                callers.filter(|caller| self.entries.contains(&(caller + 1))).take(MOST_RETURNS).collect::<Vec<_>>()
            {
                self.emit("TXL", format!("{exit},4,{caller}"));
                self.emit("TXL", format!("L{},4,{}", caller + 1, caller + 1));
            }
            return self.emit("TRA", exit);
        }
        let target = self.target(address);
        match code {
            20 | 23 => self.emit("TZE", &target),
            22 => self.emit("TZE", "*+2"),
            26 | 28 => {
                let next = self.constant(at + 1);
                self.emit("LXA", next + ",4");
                self.emit("SXD", mark);
            }
            _ => {}
        }
        if code != 23 {
            self.emit(
                if code == 20 {
                    "TPL"
                } else if code == 22 {
                    "TMI"
                } else {
                    "TRA"
                },
                target,
            );
        }
    }
}
