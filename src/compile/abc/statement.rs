//! Code for each statement.

use super::code::{Cell, Field, Known, Writer};
use super::counts::{Count, REGISTER};
use super::expression::{Bits, Register};
use super::flow::Flow;
use crate::compile::share::HEADING;
use crate::spec::abc::syntax::{Action, Constant, Expression, Loop, Mode, Operator, Place, Subscript, Test};
use crate::spec::ibm704::instructions::Operation::{Bst, Rew};
use crate::spec::sap::symbols::{ADDRESSES, Symbol};
use std::collections::BTreeMap;

/// The word of working space that keeps each section's way back.
pub type Links = BTreeMap<Symbol, usize>;

impl Writer<'_> {
    fn go_within(&mut self, operation: &'static str, words: usize) {
        self.instructions.push((operation, Field::Within(words), String::new()));
    }

    /// A part of OUTPUT or INPUT.
    fn piece(&mut self, name: &str) {
        self.compute("TSX", format!("{HEADING}${name},4"));
    }

    fn assign(&mut self, place: &Place, expression: &Expression, leaves_it: bool) {
        let bits = if leaves_it { Bits::All } else { Bits::Word };
        let mut register = self.evaluate(expression, false, bits);
        // A store with a subscript could change which word is then fetched.
        if leaves_it && !matches!(place.subscript, Subscript::None | Subscript::Constant) {
            self.bring(std::mem::replace(&mut register, Register::Ac), false);
        }
        self.put(register, &Cell::Place(*place));
        if leaves_it && register == Register::Mq {
            self.load(Cell::Place(*place), false, bits);
        }
    }

    pub fn statement(&mut self, index: usize, flow: &Flow, links: &mut Links) {
        let leaves_it = flow.is_it_used[index];
        match &self.program.statements[index].action {
            Action::Nothing => {}
            Action::Assign(place, expression) => self.assign(place, expression, leaves_it),
            Action::Call(call) => {
                self.call(call);
                self.known = Known::default();
            }
            Action::Input(call, places) => {
                self.call(call);
                for place in places {
                    self.piece("TAKE");
                    self.put(Register::Ac, &Cell::Place(*place));
                }
            }
            Action::Output(call, items) => {
                self.call(call);
                for item in items {
                    self.bring_value(item, false, Bits::Word);
                    self.piece("PUT");
                }
                self.piece("CLOSE");
            }
            Action::GoTo(label) => self.write("TRA", label),
            Action::If(test, wanted, label) => self.condition(test, *wanted, *label, leaves_it),
            Action::Branch(choice, labels) => {
                self.bring_value(choice, false, Bits::All);
                self.write("PAX", "0,4");
                // The smallest core's index registers have twelve bits.
                self.compute("ARS", 12);
                self.go_within("TNZ", self.instructions.len() + 1 + labels.len());
                labels.iter().zip(1..).for_each(|(label, n)| self.write("TXL", format!("{label},4,{n}")));
            }
            Action::Light(light, true) => self.write("SLN", light),
            Action::Light(light, false) => {
                self.write("SLT", light);
                self.write("NOP", "");
            }
            Action::LightsOff => self.write("SLF", ""),
            Action::Section(name) if self.counts.contains_key(name) => self.begin_count(self.counts[name]),
            Action::EndOfSection(name) if self.counts.contains_key(name) => self.end_count(*name, self.counts[name]),
            action @ (Action::Section(name) | Action::EndOfSection(name)) => {
                let is_end = matches!(action, Action::EndOfSection(_));
                if !flow.leaves.contains(name) {
                    let link = *links.entry(*name).or_insert_with(|| self.reserve());
                    self.write(if is_end { "LXD" } else { "SXD" }, format!("{},4", self.working_field(link)));
                }
                if is_end {
                    self.write("TRA", "1,4");
                }
            }
            Action::Do(section, repeat) => self.repeat(*section, repeat.as_deref(), flow.is_it_tested),
            Action::Pause(number) => self.write("HPR", number),
            Action::Stop => self.go_within("HTR", 0),
            Action::Tape(operation, unit) => self.write(
                if *operation == Rew {
                    "REW"
                } else if *operation == Bst {
                    "BST"
                } else {
                    "WEF"
                },
                unit,
            ),
        }
    }

    fn condition(&mut self, test: &Test, wanted: bool, label: Symbol, leaves_it: bool) {
        if let Test::Positive(Some(value)) | Test::Zero(Some(value)) = test {
            self.bring_value(
                value,
                false,
                if leaves_it || matches!(test, Test::Zero(_)) { Bits::All } else { Bits::Word },
            );
        }
        let either = |on, off| if wanted { on } else { off };
        let (operation, field, skips_if) = match test {
            Test::Positive(_) => return self.write(either("TPL", "TMI"), label),
            Test::Zero(_) => return self.write(either("TZE", "TNZ"), label),
            Test::Overflow => return self.write(either("TOV", "TNO"), label),
            Test::QuotientOverflow => return self.write("TQO", label),
            Test::DivideCheck => ("DCT", String::new(), false),
            Test::Light(light) => ("SLT", light.to_string(), true),
            Test::Switch(switch) => ("SWT", switch.to_string(), true),
        };
        self.write(operation, field);
        if skips_if == wanted {
            self.go_within("TRA", 3);
        }
        self.write("TRA", label);
    }

    fn begin_count(&mut self, count: Count) {
        self.count = Some(count);
        if count.is_read {
            self.compute("PXD", format!("0,{REGISTER}"));
            self.compute("ARS", 18);
            self.put(Register::Ac, &Cell::Place(Place::of(count.variable)));
            self.known.is_clean = true;
        }
    }

    fn end_count(&mut self, section: Symbol, Count { variable, step, last, is_read, .. }: Count) {
        if step < 0 && (1..=step.unsigned_abs()).contains(&last) {
            self.write("TIX", format!("{section},{REGISTER},{}", -step));
        } else {
            let (test, bound) = if step > 0 { ("TXH", last - 1) } else { ("TXL", last) };
            self.instructions.push((test, Field::Indexed(2, format!("{REGISTER},{bound}")), String::new()));
            self.write("TXI", format!("{section},{REGISTER},{}", step.rem_euclid(ADDRESSES as i64)));
        }
        if !is_read {
            self.refer("CLA", &Cell::Constant(Constant::integer(last)));
            self.refer("STO", &Cell::Place(Place::of(variable)));
        }
        self.write("TRA", "1,4");
        (self.count, self.known) = (None, Known::default());
    }

    /// The step stands before the call, so that the loop has one transfer.
    fn repeat(&mut self, section: Symbol, repeat: Option<&Loop>, leaves_it: bool) {
        let call = |this: &mut Self| {
            this.write("TSX", format!("{section},4"));
            this.known = Known::default();
        };
        let Some(Loop { variable, first, next, remaining }) = repeat else { return call(self) };
        if let Some(count) = self.counts.get(&section) {
            self.load_count(count.first);
            return call(self);
        }
        self.bring_value(first, false, if leaves_it { Bits::All } else { Bits::Word });
        let leap = self.instructions.len();
        self.go_within("TRA", 0);
        self.known = Known::default();
        self.bring_value(next, false, Bits::All);
        self.instructions[leap].1 = Field::Within(self.instructions.len());
        self.refer("STO", &Cell::Place(*variable));
        call(self);
        match remaining {
            // Taking an integer 0 from a word can neither overflow nor make it zero.
            Expression::Binary(Operator::Subtract, Mode::Fixed, variable, limit)
                if self.optimise && matches!(&**limit, Expression::Constant(it) if it.word.magnitude() == 0) =>
            {
                self.bring_value(variable, false, Bits::All)
            }
            _ => self.bring_value(remaining, false, Bits::All),
        }
        self.go_within("TNZ", leap + 1);
    }
}
