//! ABC-3.5: operations and their arguments.

use super::catalogue::{Class, Device, Entry};
use super::formula::Typed;
use super::glossary::{Kind, Reader};
use super::parse::{Node, Rule};
use super::syntax::{Action, Argument, Call, Constant, Expression, Mode, Place, Routine, Subscript};
use crate::spec::fault::Fault;
use crate::spec::sap::symbols::Symbol;

/// An argument as it is written. Its letter is that of [`Entry::takes`], or `?` for an external operation.
struct Given<'a> {
    node: &'a Node,
    letter: char,
    argument: Argument,
    mode: Mode,
}

/// The one factor that an argument is, and whether it has a minus sign.
fn lone(node: &Node) -> Option<(bool, &Node)> {
    match &node.parts[..] {
        [term] | [Node { rule: Rule::sign, .. }, term] if term.parts.len() == 1 => {
            Some((node.text.starts_with('-'), &term.parts[0]))
        }
        _ => None,
    }
}

fn integer(value: u64) -> Argument {
    Argument::Value(Expression::Constant(Constant::integer(value)), None)
}

impl Argument {
    fn expression(self) -> Expression {
        match self {
            Argument::Place(false, place) => Expression::Variable(place),
            Argument::Place(true, place) => Expression::Negate(Expression::Variable(place).into()),
            Argument::Value(expression, _) => expression,
        }
    }

    fn constant(&self) -> Option<u64> {
        if let Argument::Value(Expression::Constant(constant), _) = self {
            Some(constant.word.magnitude())
        } else {
            None
        }
    }

    fn subscript(&self) -> Option<Symbol> {
        if let Argument::Place(_, Place { subscript: Subscript::Variable(name), .. }) = self {
            Some(*name)
        } else {
            None
        }
    }
}

impl Reader {
    /// An operation in a formula. ABC-3.5.3 gives its mode.
    pub fn term(&mut self, node: &Node) -> Result<Typed, Fault> {
        let mode = if node.text.starts_with('$') { Mode::Fixed } else { Mode::Floating };
        match self.operation(node)? {
            Action::Call(call) if !matches!(call.routine, Routine::Library(entry) if entry.class != Class::Term) => {
                Ok(Typed::new(Expression::Operation(call), mode))
            }
            _ => Err(node.parts[0]
                .fault("ABC-3.5.1", format!("{} must stand alone, and not in a formula", node.parts[0].text))),
        }
    }

    pub fn operation(&mut self, node: &Node) -> Result<Action, Fault> {
        let (name, _) = self.used(&node.parts[0])?;
        let (device, written) = if node.parts[1].rule == Rule::device {
            (Some(&node.parts[1]), &node.parts[2..])
        } else {
            (None, &node.parts[1..])
        };
        let entry = match (self.routine(name), device) {
            (Some(Routine::Library(entry)), _) if entry.class != Class::Function => entry,
            (Some(Routine::External(_)), Some(device)) => {
                return Err(device.fault("ABC-3.5.1", "only the library's input and output operations take a device"));
            }
            _ => {
                let given = written.iter().map(|node| self.argument(node, '?')).collect::<Result<_, _>>()?;
                let mut arguments = self.with_one_subscript(given)?;
                for argument in &mut arguments {
                    if let Argument::Value(_, cell) = argument {
                        *cell = Some(self.program.cells);
                        self.program.cells += 1;
                    }
                }
                return Ok(Action::Call(Call { routine: Routine::External(name), arguments }));
            }
        };

        let (mut arguments, written) = self.device(node, entry, device, written)?;
        let letters = entry.letters(written.len()).ok_or_else(|| {
            let least = entry.least() + node.parts.len() - 1 - written.len();
            node.fault(
                entry.clause,
                format!("{name} takes {}{least} arguments", if entry.takes.contains('*') { "at least " } else { "" }),
            )
        })?;
        let given: Vec<_> = written
            .iter()
            .zip(letters.chars())
            .map(|(node, letter)| self.argument(node, letter))
            .collect::<Result<_, _>>()?;
        self.check_modes(node, entry, &given);
        self.check_count(entry, &given)?;

        let routine = Routine::Library(entry);
        Ok(match entry.name {
            "INPUT" => {
                let places = given
                    .iter()
                    .filter_map(|it| if let Argument::Place(_, place) = it.argument { Some(place) } else { None });
                Action::Input(Call { routine, arguments }, places.collect())
            }
            "OUTPUT" => {
                let mut items = given.into_iter().map(|it| it.argument);
                arguments.extend(items.next());
                Action::Output(Call { routine, arguments }, items.map(Argument::expression).collect())
            }
            _ => {
                if matches!(entry.name, "READ" | "WRITE") {
                    if arguments[0].constant() == Some(Device::Cards as u64) && given.len() > 24 {
                        return Err(node.fault(entry.clause, "a card holds 24 words"));
                    }
                    arguments.push(integer(given.len() as u64));
                }
                arguments.extend(self.with_one_subscript(given)?);
                Action::Call(Call { routine, arguments })
            }
        })
    }

    /// The kind of device, its number, and for binary operations a drum location. Then the arguments that are left.
    fn device<'a>(
        &mut self,
        node: &Node,
        entry: &Entry,
        device: Option<&Node>,
        written: &'a [Node],
    ) -> Result<(Vec<Argument>, &'a [Node]), Fault> {
        let devices = match (entry.class, device) {
            (Class::Sap, _) => {
                return Err(node.fault(entry.clause, format!("{} is called by a SAP card, with TSX", entry.name)));
            }
            (Class::InOut(devices), _) => devices,
            (_, Some(device)) => return Err(device.fault(entry.clause, format!("{} takes no device", entry.name))),
            _ => return Ok((Vec::new(), written)),
        };
        let named = devices.iter().find_map(|kind| {
            device.filter(|device| device.text[..4] == kind.to_string()[..4]).map(|device| (*kind, device))
        });
        let Some((kind, device)) = named else {
            let choices = devices.iter().map(Device::to_string).collect::<Vec<_>>().join(" or ");
            return Err(node.parts[1].fault(entry.clause, format!("the first argument of {} is {choices}", entry.name)));
        };
        let unit = match device.parts.get(1) {
            Some(number) if number.rule == Rule::integer => {
                integer(number.number(1..=if kind == Device::Tape { 10 } else { 8 }, entry.clause, "this unit")?)
            }
            Some(variable) => match self.variable(variable)? {
                (place, Mode::Fixed) => Argument::Place(false, place),
                _ => return Err(variable.fault(entry.clause, "the number of a unit must be fixed point")),
            },
            None => integer(0),
        };
        let mut arguments = vec![integer(kind as u64), unit];
        match written.split_first() {
            Some((location, rest)) if kind == Device::Drum => {
                let location = self.argument(location, 'i')?;
                self.check_modes(node, entry, std::slice::from_ref(&location));
                arguments.push(Argument::Value(location.argument.expression(), None));
                return Ok((arguments, rest));
            }
            None if kind == Device::Drum => return Err(device.fault(entry.clause, "a drum location must follow")),
            _ => arguments.extend(devices.contains(&Device::Drum).then(|| integer(0))),
        }
        Ok((arguments, written))
    }

    /// ABC-3.5.2
    fn argument<'a>(&mut self, node: &'a Node, letter: char) -> Result<Given<'a>, Fault> {
        let given = |argument, mode| Ok(Given { node, letter, argument, mode });
        let refusal = |message: &str| node.fault("ABC-3.5.2", message);
        let Some((negative, name)) = lone(node).filter(|(_, it)| matches!(it.rule, Rule::symbol | Rule::element))
        else {
            if letter.is_uppercase() || "rsf".contains(letter) {
                return Err(refusal("this argument must be a name"));
            }
            if !lone(node).is_some_and(|(_, it)| matches!(it.rule, Rule::bracket | Rule::integer | Rule::decimal)) {
                self.warn(refusal(
                    "an expression that is an argument had to be in brackets, and is taken as if it were",
                ));
            }
            let Typed { expression, mode, .. } = self.expression(node)?;
            return given(Argument::Value(expression, None), mode);
        };

        let symbol = name.parts.first().unwrap_or(name).symbol()?;
        let (is_external, is_array) = (self.program.externals.contains(&symbol), name.rule == Rule::element);
        match letter {
            _ if negative && !"xina?".contains(letter) => return Err(refusal("this argument may not have a sign")),
            'f' | '?' if self.formats.contains(&symbol) => {
                return given(Argument::Place(negative, Place::of(symbol)), Mode::Floating);
            }
            'f' if !is_external => {
                return Err(
                    refusal(&format!("{symbol} is not a FORMAT")).help("a format of SAP cards is defined as EXTERNAL")
                );
            }
            's' if !is_external => {
                return Err(refusal(&format!("{symbol} is a location, and must be defined as EXTERNAL")));
            }
            'r' if name.parts.len() > 1 => return Err(refusal("this argument is a whole array, and has no subscript")),
            'r' if !is_external && !is_array => {
                return Err(refusal(&format!("{symbol} must be an array")).help("define it with DIMENSION"));
            }
            _ => {}
        }
        let (place, mode) = if "r?".contains(letter) { self.place(name)? } else { self.variable(name)? };
        if matches!(place.subscript, Subscript::Sap(4, _)) {
            return Err(refusal("index register 4 is lost on entering a routine"));
        }
        given(Argument::Place(negative, place), mode)
    }

    /// ABC-3.5.2: one index register serves the call, so an element with another subscript is fetched beforehand.
    fn with_one_subscript(&mut self, given: Vec<Given>) -> Result<Vec<Argument>, Fault> {
        let is_place = |it: &Given| it.letter.is_uppercase();
        let last = given.last().and_then(|it| it.argument.subscript());
        let chosen = given.iter().filter(|it| is_place(it)).find_map(|it| it.argument.subscript()).or(last);
        let mut arguments = Vec::new();
        for it in given {
            let Some(subscript) = it.argument.subscript() else {
                arguments.push(it.argument);
                continue;
            };
            let fault = |message| it.node.fault("ABC-3.5.2", message);
            match is_place(&it) {
                true if Some(subscript) != chosen => {
                    return Err(fault("an argument that gets a value may not have a variable subscript"));
                }
                true => self.warn(fault(
                    "an argument that gets a value could not have a variable subscript, though here it works",
                )),
                false if Some(subscript) != last => self
                    .warn(fault("an argument with this subscript had to be in brackets, and is taken as if it were")),
                false => {}
            }
            arguments.push(if Some(subscript) == chosen {
                it.argument
            } else {
                Argument::Value(it.argument.expression(), None)
            });
        }
        Ok(arguments)
    }

    /// ABC-3.5.3: nothing is converted, so a wrong mode gives nonsense.
    fn check_modes(&mut self, node: &Node, entry: &Entry, given: &[Given]) {
        let is_free = matches!(entry.class, Class::InOut(_)) || matches!(entry.name, "SORTPA" | "SORTPD" | "PUNCH");
        let is_floating = entry.takes.contains('x') || matches!(entry.name, "SUMSQS" | "RADIUS");
        let mut common = match entry.class {
            Class::Term if node.text.starts_with('$') && !is_floating => Some(Mode::Fixed),
            _ if is_floating || entry.class == Class::Term => Some(Mode::Floating),
            _ => None,
        };
        if is_floating && node.text.starts_with('$') {
            self.warn(
                node.parts[0].fault(
                    "ABC-3.5.3",
                    format!("the result of {} is floating, and is taken as an integer", entry.name),
                ),
            );
        }
        for it in given.iter().filter(|it| it.argument.constant() != Some(0)) {
            let wanted = match it.letter.to_ascii_lowercase() {
                'i' | 'n' => Mode::Fixed,
                'x' => Mode::Floating,
                'a' | 'r' if !is_free => *common.get_or_insert(it.mode),
                _ => it.mode,
            };
            if wanted != it.mode {
                let fault = it.node.fault(
                    "ABC-3.5.3",
                    format!(
                        "this argument is not converted, and should be {} point",
                        if wanted == Mode::Fixed { "fixed" } else { "floating" }
                    ),
                );
                self.warn(if entry.class == Class::Term && !is_floating && it.letter != 'n' {
                    fault.help("with fixed point arguments, and only then, put $ before the name")
                } else {
                    fault
                });
            }
        }
    }

    /// ABC-A3.2: a constant count must be within what is given.
    fn check_count(&mut self, entry: &Entry, given: &[Given]) -> Result<(), Fault> {
        let Some((count, node)) = given
            .iter()
            .find(|it| it.letter == 'n' && it.mode == Mode::Fixed)
            .and_then(|it| Some((it.argument.constant()?, it.node)))
        else {
            return Ok(());
        };
        let sizes = given.iter().filter_map(|it| match it.argument {
            Argument::Place(_, place) if it.letter == 'r' && !self.program.externals.contains(&place.name) => {
                self.kind(place.name)
            }
            _ => None,
        });
        let sizes = sizes.filter_map(|kind| {
            if let Kind::Array(size) = kind { Some(size - u64::from(entry.name == "POLY1")) } else { None }
        });
        let listed = entry.takes.contains('*').then(|| given.len() as u64 - if entry.name == "POLY2" { 4 } else { 2 });
        match sizes.chain(listed).min() {
            // ABC-R11
            Some(most) if count > most && entry.name.ends_with('3') => {
                self.warn(
                    node.fault("ABC-R11", format!("only {most} quantities are given, and only they are searched")),
                );
                Ok(())
            }
            Some(most) if count > most => {
                Err(node.fault("ABC-A3.2", format!("this count can be at most {most}, for what is given")))
            }
            _ => Ok(()),
        }
    }
}
