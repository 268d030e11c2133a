//! Each statement's instructions.

use super::code::{Address, Cell, Writer, register};
use super::expression::whole;
use crate::spec::neliac::syntax::{Action, Expression, Kind, Operator, Target, Unit};
use crate::spec::sap::symbols::ADDRESSES;

/// It stands for a statement of one word, whose bits `deck.rs` takes from the statement.
pub const WORD: &str = "MCH";

impl Writer<'_> {
    pub fn statement(&mut self, number: usize) {
        self.put(number);
        self.temporaries = 0;
        let program = self.program;
        match &program.statements[number].action {
            Action::Assign(value, targets) => match targets[..] {
                [Target::Index(index)] if self.optimise => self.set_index(index, value, None),
                _ => self.assign(value, targets),
            },
            Action::Word(_, name) => {
                self.on(WORD, name.map_or(Address::None, |(owner, subscript)| Address::Element(owner, subscript)))
            }
            Action::Switch(place) => {
                let cell = self.locate(place);
                self.on("TRA", cell);
            }
            Action::Test(left, relation, right, label) => {
                self.test(left, *relation, right, program.labels[*label].statement)
            }
            Action::Skip(label) => self.go("TRA", program.labels[*label].statement),
            Action::For(index, first) => {
                let again = self.new_mark();
                self.loops.insert(number, again);
                self.set_index(*index, first, Some(again));
            }
            Action::Repeat { index, increment, limit, heading } => {
                self.repeat(*index, increment, limit, self.loops[heading], number + 1)
            }
            Action::Enter => self.tagged("SXD", Address::Link(number), 4),
            Action::Return(start) => {
                self.tagged("LXD", Address::Link(*start), 4);
                self.tagged("TRA", Address::Number(1), 4);
            }
            Action::Read(unit, list) => self.in_out("READ", *unit, list, Self::read),
            Action::Print(unit, list) => self.in_out("PRINT", *unit, list, Self::print),
            Action::Stop => self.go("HTR", number),
        }
    }

    /// `again` is put on the instruction that takes the register's new value home.
    fn set_index(&mut self, index: usize, value: &Expression, again: Option<usize>) {
        let increase = match value {
            Expression::Operation(Operator::Add, Kind::Fixed, operands) if matches!(operands[0], Expression::Variable(Target::Index(it)) if it == index) => {
                operands[1].integer().filter(|increase| self.optimise && *increase >= 0)
            }
            _ => None,
        };
        let home = again.unwrap_or_else(|| self.new_mark());
        match increase {
            Some(increase) => self.indexed("TXI", home, index, increase as u64 % ADDRESSES),
            None => self.load_index(value, register(index)),
        }
        self.put(home);
        self.tagged("SXD", Address::Home(index), register(index));
    }

    /// NEL-R14: the call of the library. `item` is told whether the library is still following the list, and says
    /// whether it is afterwards.
    fn in_out<T>(&mut self, routine: &'static str, unit: Unit, list: &[T], item: fn(&mut Self, &T, bool) -> bool) {
        self.call(routine);
        self.on("PZE", Address::Number(unit.tape));
        self.on("PZE", Address::Format(unit.format));
        let is_following = list.iter().fold(true, |is_following, it| {
            self.temporaries = 0;
            item(self, it, is_following)
        });
        if !is_following {
            self.call("MORE");
        }
        let after = self.new_mark();
        self.go("TTR", after);
        self.put(after);
    }

    fn list(&mut self, cell: Cell, is_following: bool) {
        if !is_following {
            self.call("MORE");
        }
        self.on("PON", cell);
    }

    fn print(&mut self, value: &Expression, is_following: bool) -> bool {
        let before = self.instructions.len();
        let mut cell = self.cell(value);
        if cell.tag != 0 {
            self.on("LDQ", cell);
            cell = self.temporary().into();
            self.on("STQ", cell);
        }
        self.list(cell, is_following && self.instructions.len() == before);
        true
    }

    fn read(&mut self, target: &Target, is_following: bool) -> bool {
        if let Some(cell) = whole(target).filter(|cell| cell.tag == 0) {
            self.list(cell, is_following);
            return true;
        }
        let word = self.temporary();
        self.list(word.into(), is_following);
        self.on(if target.kind().is_chain() { "CAL" } else { "CLA" }, word);
        self.store(std::slice::from_ref(target));
        false
    }
}
