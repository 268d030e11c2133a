//! Expressions, and the storing of their values.

use super::code::{Address, Cell, Writer, register};
use crate::spec::ibm704::word::{MAGNITUDE, Word};
use crate::spec::neliac::syntax::{Expression, Kind, Operator, Place, Target, View};

const ONES: u64 = 2 * MAGNITUDE - 1;

/// Where a value has been left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    Ac,
    Mq,
    /// Its word is in P and 1 to 35 of the accumulator, and Q may have anything.
    Logical,
}

fn mask(lowest: u32, count: u32) -> u64 {
    ((1 << count) - 1) << lowest
}

/// The instruction that takes a value to an index register without the accumulator, if there is one.
fn index_load(value: &Expression) -> Option<(&'static str, Address)> {
    match *value {
        Expression::Variable(Target::Index(index)) => Some(("LXD", Address::Home(index))),
        Expression::Variable(Target::Place(Place { owner, subscript: None, offset, view: View::Whole(_) })) => {
            Some(("LXA", Address::Element(owner, offset)))
        }
        _ => None,
    }
}

fn is_unsigned(value: &Expression) -> bool {
    match value {
        _ if value.kind().is_chain() => true,
        Expression::Number(word, _) => !word.is_negative(),
        Expression::Variable(Target::Index(_) | Target::Place(Place { view: View::Part(..), .. })) => true,
        Expression::Operation(Operator::Add | Operator::Multiply, Kind::Fixed, operands) => {
            // A chain's first bit is its sign, where it is taken as a word.
            operands.iter().all(|operand| is_unsigned(operand) && !operand.kind().is_chain())
        }
        _ => false,
    }
}

/// Its word, unless the accumulator is needed to find that.
fn direct(place: &Place) -> Option<Cell> {
    let address = Address::Element(place.owner, place.offset);
    match place.subscript.as_deref() {
        None => Some(address.into()),
        Some(&Expression::Variable(Target::Index(index))) => {
            Some(Cell { address, tag: register(index), index: Some(index) })
        }
        Some(_) => None,
    }
}

/// The word of a whole variable, if no arithmetic is needed to find it.
pub fn whole(target: &Target) -> Option<Cell> {
    match target {
        Target::Place(place @ Place { view: View::Whole(_), .. }) => direct(place),
        _ => None,
    }
}

impl Writer<'_> {
    /// It may use the accumulator. The cell must be used before register 4 is.
    pub fn locate(&mut self, place: &Place) -> Cell {
        direct(place).unwrap_or_else(|| {
            let Some(subscript) = &place.subscript else { return Address::Element(place.owner, place.offset).into() };
            self.load_ac(subscript);
            if !is_unsigned(subscript) {
                // A register has no sign, so it takes the two's complement.
                let positive = self.new_mark();
                self.go("TPL", positive);
                self.plain("COM");
                self.on_constant("SUB", 1);
                self.put(positive);
            }
            self.tagged("PAX", Address::None, 4);
            Cell { address: Address::Element(place.owner, place.offset), tag: 4, index: None }
        })
    }

    pub fn load_index(&mut self, value: &Expression, tag: u64) {
        let (load, from) = match (value, index_load(value)) {
            (Expression::Number(word, _), _) => ("LXA", self.constant(*word)),
            (_, Some(load)) => load,
            _ => {
                self.load_ac(value);
                ("PAX", Address::None)
            }
        };
        self.tagged(load, from, tag);
    }

    fn simple(&mut self, value: &Expression) -> Option<Cell> {
        match value {
            Expression::Number(word, _) => Some(self.constant(*word).into()),
            Expression::Variable(variable) => whole(variable),
            _ => None,
        }
    }

    /// Where the value's word is, from now to the end of the statement.
    pub fn cell(&mut self, value: &Expression) -> Cell {
        self.simple(value).unwrap_or_else(|| {
            let held = self.evaluate(value);
            self.save(held, value.kind())
        })
    }

    fn save(&mut self, held: Held, kind: Kind) -> Cell {
        let temporary = self.temporary();
        self.on(
            if held == Held::Mq {
                "STQ"
            } else if held == Held::Logical || kind.is_chain() {
                "SLW"
            } else {
                "STO"
            },
            temporary,
        );
        temporary.into()
    }

    pub fn load_ac(&mut self, value: &Expression) {
        let held = self.evaluate(value);
        self.settle(held, value.kind());
    }

    fn settle(&mut self, held: Held, kind: Kind) {
        match held {
            Held::Ac => {}
            Held::Logical if kind.is_chain() => self.on_constant("ANA", ONES),
            _ => {
                let saved = self.save(held, kind);
                self.on("CLA", saved);
            }
        }
    }

    /// Brings the value's word to MQ with `LDQ`, or to the logical accumulator with `CAL`.
    fn bring(&mut self, value: &Expression, load: &'static str) {
        if let Some(cell) = self.simple(value) {
            return self.on(load, cell);
        }
        let held = self.evaluate(value);
        let is_logical = value.kind().is_chain() || matches!(value, Expression::Variable(_)) && is_unsigned(value);
        if !matches!(
            (load, held, is_logical),
            ("LDQ", Held::Mq, _) | ("CAL", Held::Logical, _) | ("CAL", Held::Ac, true)
        ) {
            let saved = self.save(held, value.kind());
            self.on(load, saved);
        }
    }

    fn evaluate(&mut self, value: &Expression) -> Held {
        match value {
            Expression::Number(word, _) => self.on_constant("CLA", word.0),
            Expression::Variable(Target::Index(index)) => {
                self.on("CLA", Address::Home(*index));
                self.shift("ARS", 18);
            }
            Expression::Variable(Target::Place(place)) => {
                let cell = self.locate(place);
                self.on(
                    if matches!(place.view, View::Whole(Kind::Fixed | Kind::Floating)) { "CLA" } else { "CAL" },
                    cell,
                );
                if let View::Part(lowest, count) = place.view {
                    self.shift("ARS", lowest);
                    if lowest + count < 36 {
                        self.on_constant("ANA", mask(0, count));
                    }
                }
            }
            Expression::Negative(operand) => match self.simple(operand).filter(|_| !operand.kind().is_chain()) {
                Some(cell) => self.on("CLS", cell),
                None => {
                    self.load_ac(operand);
                    self.plain("CHS");
                }
            },
            Expression::Shift(operand, places @ 0..) if operand.kind().is_chain() => {
                self.evaluate(operand);
                self.shift("ALS", *places as u32);
                return Held::Logical;
            }
            Expression::Shift(operand, places) => {
                self.load_ac(operand);
                self.shift(if *places < 0 { "ARS" } else { "ALS" }, places.unsigned_abs() as u32);
            }
            Expression::Operation(operator, kind, operands) => return self.operation(*operator, *kind, operands),
        }
        Held::Ac
    }

    /// The right operand is worked out first, so that the left need never be saved.
    fn operation(&mut self, operator: Operator, kind: Kind, [left, right]: &[Expression; 2]) -> Held {
        let right = match (operator, kind) {
            (Operator::Catenate, Kind::Chain(bits)) => self.character(right, bits),
            _ => self.cell(right),
        };
        let is_floating = kind == Kind::Floating;
        match operator {
            Operator::Multiply => self.bring(left, "LDQ"),
            Operator::Divide if !is_floating => {
                self.bring(left, "LDQ");
                self.plain("PXD");
                // The dividend's sign is the accumulator's.
                self.on("LLS", Address::Number(0));
            }
            Operator::Add | Operator::Subtract | Operator::Divide => self.load_ac(left),
            Operator::And | Operator::Or | Operator::Catenate => self.bring(left, "CAL"),
        }
        if let (Operator::Catenate, Kind::Chain(bits)) = (operator, kind) {
            self.shift("ALS", bits);
        }
        let (operation, held) = match (operator, is_floating) {
            (Operator::Add, false) => ("ADD", Held::Ac),
            (Operator::Add, true) => ("FAD", Held::Ac),
            (Operator::Subtract, false) => ("SUB", Held::Ac),
            (Operator::Subtract, true) => ("FSB", Held::Ac),
            (Operator::Multiply, false) => ("MPY", Held::Mq),
            (Operator::Multiply, true) => ("FMP", Held::Ac),
            (Operator::Divide, false) => ("DVH", Held::Mq),
            (Operator::Divide, true) => ("FDH", Held::Mq),
            (Operator::And, _) => ("ANA", Held::Logical),
            (Operator::Or | Operator::Catenate, _) => ("ORA", Held::Logical),
        };
        self.on(operation, right);
        held
    }

    /// The last bits of a value's word.
    fn character(&mut self, value: &Expression, bits: u32) -> Cell {
        match value {
            Expression::Number(word, _) => self.constant(Word(word.0 & mask(0, bits))).into(),
            Expression::Variable(Target::Place(Place { view: View::Part(_, count), .. })) if *count <= bits => {
                self.cell(value)
            }
            _ => {
                self.bring(value, "CAL");
                self.on_constant("ANA", mask(0, bits));
                self.save(Held::Logical, Kind::Fixed)
            }
        }
    }

    pub fn assign(&mut self, value: &Expression, targets: &[Target]) {
        let cells: Option<Vec<_>> = targets.iter().map(whole).collect();
        match (cells.filter(|_| self.optimise), value) {
            (Some(cells), Expression::Number(Word(0), _)) => cells.into_iter().for_each(|cell| self.on("STZ", cell)),
            (cells, _) => {
                let (held, is_chain) = (self.evaluate(value), value.kind().is_chain());
                // Between variables of one sort a word moves as it is.
                match cells
                    .filter(|_| held != Held::Ac && targets.iter().all(|target| target.kind().is_chain() == is_chain))
                {
                    Some(cells) => {
                        cells.into_iter().for_each(|cell| self.on(if held == Held::Mq { "STQ" } else { "SLW" }, cell))
                    }
                    None => {
                        // No store looks at Q.
                        self.settle(if is_chain { Held::Ac } else { held }, value.kind());
                        self.store(targets);
                    }
                }
            }
        }
    }

    /// From the accumulator.
    pub fn store(&mut self, targets: &[Target]) {
        let is_computed = |target: &Target| matches!(target, Target::Place(place) if direct(place).is_none());
        let is_part = |target: &Target| matches!(target, Target::Place(Place { view: View::Part(..), .. }));
        let is_spoilt = targets.iter().any(is_computed) || targets.iter().rev().skip(1).any(is_part);
        let mut copy = |is_chain: bool| {
            let is_needed = is_spoilt && targets.iter().any(|target| target.kind().is_chain() == is_chain);
            is_needed.then(|| self.save(if is_chain { Held::Logical } else { Held::Ac }, Kind::Fixed))
        };
        let (signed, logical, mut is_held) = (copy(false), copy(true), true);

        for target in targets {
            let cell = if let Target::Place(place) = target { Some((self.locate(place), place.view)) } else { None };
            let (load, copy) = if target.kind().is_chain() { ("CAL", logical) } else { ("CLA", signed) };
            is_held &= !is_computed(target);
            copy.filter(|_| !is_held).into_iter().for_each(|copy| self.on(load, copy));
            match (target, cell) {
                (Target::Index(index), _) => {
                    self.tagged("PAX", Address::None, register(*index));
                    self.tagged("SXD", Address::Home(*index), register(*index));
                }
                (_, Some((cell, View::Part(lowest, count)))) => self.store_part(cell, lowest, count),
                (_, cell) => cell
                    .into_iter()
                    .for_each(|(cell, view)| self.on(if view.kind().is_chain() { "SLW" } else { "STO" }, cell)),
            }
            is_held &= !is_part(target);
        }
    }

    fn store_part(&mut self, cell: Cell, lowest: u32, count: u32) {
        self.shift("ALS", lowest);
        match (lowest, count, self.optimise) {
            (0, 15, true) => self.on("STA", cell),
            (18, 15, true) => self.on("STD", cell),
            (33, 3, true) => self.on("STP", cell),
            // Put in the ones, and then the zeros.
            _ => {
                self.on_constant("ANA", mask(lowest, count));
                self.on("ORS", cell);
                self.on_constant("ORA", ONES - mask(lowest, count));
                self.on("ANS", Cell { index: None, ..cell });
            }
        }
    }
}
