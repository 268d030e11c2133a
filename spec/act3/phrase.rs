//! From the phrases of a statement to operations, in the order of their execution (ACT-IV.B).

use super::constant::{self, OutOfRange};
use super::number::{LARGEST_INTEGER, from_integer};
use super::parse::{Pair, Rule, Translator, parts};
use super::syntax::*;
use super::tape::Word;
use crate::spec::fault::Fault;
use crate::spec::lgp30::flexowriter::Code;

/// ACT-III.B.4 and ACT-VII.D.1
const MOST_CONSTANTS: usize = 63;
const MOST_CHARACTERS: usize = 63;

#[rustfmt::skip]
const UNARY: [(&str, Unary); 12] = {
    use Unary::*;
    [
        ("if", Bring), ("bring", Bring), ("0-", Negate), ("abs", Abs), ("iabs", Iabs), ("sqrt", Sqrt),
        ("ln", Ln), ("log", Log), ("exp", Exp), ("sin", Sin), ("cos", Cos), ("artan", Artan),
    ]
};

#[rustfmt::skip]
const BINARY: [(&str, Binary); 22] = {
    use Binary::*;
    [
        ("+", Plus), ("-", Minus), ("x", Times), ("/", Over), ("pwr", Pwr), ("x10p", X10p), ("flo", Flo),
        ("unflo", Unflo), ("fix", Fix), ("i+", Iplus), ("i-", Iminus), ("until", Iminus), ("ix", Ix), ("i/", Iover),
        ("nx", Nx), ("ipwr", Ipwr), ("add", Add), ("subtr", Subtr), ("mult", Mult), ("nmult", Nmult), ("div", Div),
        ("extrt", Extrt),
    ]
};

/// ACT-VII.D.1 and ACT-R11
#[rustfmt::skip]
const CONTROLS: [(&str, u32); 11] = [
    ("1c1", 4), ("uc2", 8), ("color", 12), ("cr4", 16), ("bs5", 20), ("tab6", 24), ("stop", 32), ("ap", 32),
    ("stop9", 36), ("stopu", 36), ("stopf", 40),
];

fn named<T: Copy>(table: &[(&str, T)], word: &Word) -> Option<T> {
    table.iter().find(|(name, _)| *name == word.text).map(|&(_, meaning)| meaning)
}

fn character(word: &Word) -> Result<Code, Fault> {
    let key = word.text.parse().ok().and_then(Code::of).map(|(code, _)| code);
    key.or(named(&CONTROLS, word).map(Code::wrapping)).ok_or_else(|| {
        Fault::new("ACT-VII.D.1", word.span.clone(), "this is neither one character nor the name of a control").help(
            "`daprt` takes all the rest of its statement; the controls are lc1 uc2 color cr4 bs5 tab6 stop stopf stop9",
        )
    })
}

impl Translator<'_> {
    pub fn phrase(&mut self, pair: Pair) -> Result<(), Fault> {
        let (rule, span, parts) = (pair.as_rule(), self.span(&pair), parts(pair));
        if rule == Rule::command {
            return self.command(&parts);
        }
        if rule == Rule::repetition {
            return self.repetition(&parts[parts.len() - 7..]);
        }
        let before = self.program.operations.len();
        let is_call = parts[0].clone().into_inner().map(|part| part.as_rule()).eq([Rule::call]);
        let left = self.value(parts[0].clone())?;
        let [_, operator, right] = &parts[..] else {
            // A call's result is kept only if something uses it.
            self.program.operations.truncate(self.program.operations.len() - usize::from(is_call));
            let fault = Fault::new("ACT-IV.C.6", span, "no operator does anything with this");
            return if self.program.operations.len() > before {
                Ok(())
            } else {
                Err(fault.help("is an operator misspelt, or missing?"))
            };
        };
        let word = self.word(operator);
        let action = match word.text.as_str() {
            "reprt" => Action::Reprint(left, character(self.word(right))?),
            "until" => Action::Binary(Binary::Iminus, left, self.value(right.clone())?),
            "print" => Action::Print(Form::Print, left, self.value(right.clone())?),
            "dprt" => Action::Print(Form::Dprt, left, self.value(right.clone())?),
            _ => Action::Print(Form::Iprt, left, self.value(right.clone())?),
        };
        self.emit(action, word);
        Ok(())
    }

    /// ACT-VI.G
    fn repetition(&mut self, parts: &[Pair]) -> Result<(), Fault> {
        let variable = Operand::Variable(self.variable(&parts[0])?);
        let step = self.value(parts[2].clone())?;
        let stepped = self.step(variable, step.clone(), self.word(&parts[1]))?;
        let limit = self.value(parts[4].clone())?;
        let excess = self.emit(Action::Binary(Binary::Iminus, stepped, limit), self.word(&parts[3]));
        let label = self.target(&parts[6], false)?;
        self.emit(Action::Repeat(excess, step, label), self.word(&parts[5]));
        Ok(())
    }

    fn step(&mut self, left: Operand, step: Operand, word: &Word) -> Result<Operand, Fault> {
        let Operand::Variable(variable) = left.clone() else {
            return Err(Fault::new("ACT-VI.G", word.span.clone(), "the left operand of `step` must be a variable"));
        };
        let sum = self.emit(Action::Binary(Binary::Iplus, left, step), word);
        Ok(self.emit(Action::Store(sum, variable), word))
    }

    fn command(&mut self, parts: &[Pair]) -> Result<(), Fault> {
        let word = self.word(&parts[0]);
        let action = match (parts[0].as_rule(), word.text.as_str()) {
            (Rule::unset, _) => Action::Switch,
            (Rule::takes_value, _) => return self.takes_value(word, parts[1].clone()),
            (Rule::sense, name) => Action::Sense(name[3..].parse().ok(), self.target(&parts[2], true)?),
            (_, "use") => Action::Jump(Condition::Always, self.target(&parts[1], false)?),
            (_, "neg" | "trn") => Action::Jump(Condition::Negative, self.target(&parts[1], false)?),
            (_, "zero") => Action::Jump(Condition::Zero, self.target(&parts[1], true)?),
            (_, "pos") => Action::Jump(Condition::Positive, self.target(&parts[1], false)?),
            (_, "ret") => Action::Return(self.target(&parts[1], true)?),
            (_, "set") => Action::Set(self.target(&parts[1], true)?, self.target(&parts[3], true)?),
            (_, "rdxit") => Action::ReadExit(self.target(&parts[1], true)?),
            (_, "hold") => Action::Store(Operand::Accumulator, self.variable(&parts[1])?),
            (_, "clear") => Action::Clear(self.variable(&parts[1])?),
            (_, "stadd") => Action::StoreAddress(self.variable(&parts[1])?),
            (_, "daprt") => match parts.get(1 + MOST_CHARACTERS) {
                Some(part) => {
                    return Err(Fault::new("ACT-VII.D.1", self.span(part), "one `daprt` takes at most 63 characters"));
                }
                None => {
                    Action::Type(parts[1..].iter().map(|part| character(self.word(part))).collect::<Result<_, _>>()?)
                }
            },
            (_, "cr") => Action::Type(vec![Code::RETURN]),
            (_, "tab") => Action::Type(vec![Code::TAB]),
            (_, "stop") => Action::Stop,
            (_, "exit") => {
                let outside = || Fault::new("ACT-X.D", word.span.clone(), "`exit` stands outside any procedure");
                let base = Base::Label(self.program.procedures[self.procedure.ok_or_else(outside)?].label);
                Action::Jump(Condition::Always, Reference { base, offset: 0, subscript: None, span: word.span.clone() })
            }
            // `for` only makes a loop read well.
            _ => return Ok(()),
        };
        self.emit(action, word);
        Ok(())
    }

    fn takes_value(&mut self, word: &Word, sum: Pair) -> Result<(), Fault> {
        // ACT-R14: a machine operator works on the accumulator as it was before its operand was worked out.
        let is_simple = sum.clone().into_inner().flatten().all(|part| !is_operator(part.as_rule()));
        let order = named(&BINARY, word);
        let left = if order.is_none() || is_simple { Operand::Accumulator } else { self.emit(Action::Previous, word) };
        let right = self.value(sum)?;
        let action = match (order, word.text.as_str()) {
            (Some(order), _) => Action::Binary(order, left, right),
            (_, "punch") => Action::Punch(Punch::Floating, right),
            (_, "ipch") => Action::Punch(Punch::Integer, right),
            (_, "hxpch") => Action::Punch(Punch::Hexadecimal, right),
            (_, "aprt") => Action::Punch(Punch::Alphabetic, right),
            _ => Action::Unary(Unary::Bring, right),
        };
        self.emit(action, word);
        Ok(())
    }

    /// Any rule from `expression` down. Gives the operand that stands for its value.
    fn value(&mut self, pair: Pair) -> Result<Operand, Fault> {
        match pair.as_rule() {
            Rule::variable => return self.reference(pair).map(Operand::Variable),
            Rule::integer | Rule::long_integer | Rule::floating => return self.constant(pair),
            Rule::call => return self.call(&parts(pair)),
            _ => {}
        }
        let parts = parts(pair);
        let word = self.word(&parts[0]);
        let (mut left, used) = match (parts[0].as_rule(), word.text.as_str()) {
            (Rule::nullary, "randm") => (self.emit(Action::Random, word), 1),
            (Rule::nullary, _) => (self.previous(word), 1),
            (Rule::function, _) => {
                let action = Action::Unary(named(&UNARY, word).unwrap_or(Unary::Bring), self.value(parts[1].clone())?);
                (self.emit(action, word), 2)
            }
            (Rule::input, name) => {
                let datum = match name {
                    "read" => Datum::Fraction,
                    "iread" => Datum::Integer,
                    "aread" => Datum::Alphabetic,
                    _ => Datum::Hexadecimal,
                };
                let action = Action::Read(datum, self.variable(&parts[1])?);
                (self.emit(action, word), 2)
            }
            _ => (self.value(parts[0].clone())?, 1),
        };
        for pair in parts[used..].chunks(2) {
            let word = self.word(&pair[0]);
            left = match (named(&BINARY, word), word.text.as_str()) {
                (Some(operator), _) => {
                    let action = Action::Binary(operator, left, self.value(pair[1].clone())?);
                    self.emit(action, word)
                }
                (_, "step") => {
                    let step = self.value(pair[1].clone())?;
                    self.step(left, step, word)?
                }
                (_, name) => {
                    let variable = self.variable(&pair[1])?;
                    // ACT-VII.B.3
                    if name == "rdflo" {
                        let integer = self.emit(Action::Read(Datum::Integer, variable.clone()), word);
                        left = self.emit(Action::Binary(Binary::Flo, left, integer), word);
                    }
                    self.emit(Action::Store(left, variable), word)
                }
            };
        }
        Ok(left)
    }

    /// ACT-XI.C
    fn previous(&mut self, word: &Word) -> Operand {
        if self.program.operations.len() > self.phrase {
            let message = "`prev` is not the first operator to be done, so it gives the result of the one before it";
            self.notes.push(Fault::new("ACT-XI.C", word.span.clone(), message).into_warning());
        }
        self.emit(Action::Previous, word)
    }

    /// ACT-X.C and ACT-X.J
    fn call(&mut self, parts: &[Pair]) -> Result<Operand, Fault> {
        let (word, switch) = (self.word(&parts[0]), self.target(&parts[1], true)?);
        let called = |procedure: &Procedure| switch.base == Base::Label(procedure.label) && switch.offset == 0;
        let procedure = self.program.procedures.iter().position(called);
        let formals = procedure.map(|procedure| self.program.procedures[procedure].formals.clone()).unwrap_or_default();
        let actuals = parts[2..].chunks(2).map(|pair| self.variable(&pair[1])).collect::<Result<Vec<_>, _>>()?;
        if procedure.is_some() && procedure == self.procedure {
            return Err(Fault::new("ACT-X.E", switch.span, "a procedure cannot call itself"));
        }
        if formals.len() != actuals.len() {
            let message = format!("the number of parameters should be {}, and is {}", formals.len(), actuals.len());
            return Err(Fault::new("ACT-X.C", switch.span, message));
        }
        if let Some(actual) = actuals
            .iter()
            .find(|it| matches!(it.base, Base::Variable(it) if self.program.variables[it].kind == Kind::Formal))
        {
            return Err(Fault::new(
                "ACT-X.H",
                actual.span.clone(),
                "a formal parameter is passed on with a subscript, such as 0",
            ));
        }
        self.emit(Action::Call(switch, formals.into_iter().zip(actuals).collect()), word);
        Ok(self.emit(Action::Previous, word))
    }

    fn variable(&mut self, pair: &Pair) -> Result<Reference, Fault> {
        self.reference(pair.clone())
    }

    /// A label. `fixed` is Appendix A's LN: it has no variable subscript, and is no formal parameter.
    fn target(&mut self, pair: &Pair, fixed: bool) -> Result<Reference, Fault> {
        let label = self.reference(pair.clone())?;
        let fault = |clause, message| Fault::new(clause, label.span.clone(), message);
        match label.base {
            Base::Variable(it) if self.program.variables[it].kind == Kind::Formal => {
                Err(fault("ACT-X.H", "a formal parameter that stands for a label needs a subscript, such as 0"))
            }
            Base::Variable(_) => Err(fault("ACT-VI.B", "this is neither a label nor a procedure")
                .help("a label is `s` and a number; a procedure must be defined before it is named")),
            _ if fixed && !label.is_fixed() => {
                Err(fault("ACT-IX.G", "this label may not have a variable subscript, or be a formal parameter"))
            }
            _ => Ok(label),
        }
    }

    /// ACT-III.B.2 to ACT-III.B.4
    fn constant(&mut self, pair: Pair) -> Result<Operand, Fault> {
        let (span, text) = (self.span(&pair), pair.as_str().replace('\'', ""));
        let fault = |clause, message| Fault::new(clause, span.clone(), message);
        let constant = match text.strip_prefix('.').and_then(|text| text.split_once('e')) {
            None => {
                let integer = text.parse().ok().filter(|&integer| integer <= LARGEST_INTEGER);
                Operand::Integer(from_integer(
                    integer.ok_or_else(|| fault("ACT-III.B.2", "an integer is at most 536870911"))?,
                ))
            }
            Some((digits, exponent)) => {
                Operand::Floating(match constant::floating(digits, exponent.parse().unwrap_or(0)) {
                    Ok(word) => word,
                    Err(OutOfRange::TooLarge) => {
                        return Err(fault("ACT-III.B.3", "a floating-point number is at most .99999994 e 31"));
                    }
                    Err(OutOfRange::TooSmall) => {
                        self.notes
                            .push(fault("ACT-III.B.3", "this is below .1 e-32, and is taken as zero").into_warning());
                        Default::default()
                    }
                })
            }
        };
        if let Operand::Integer(word) | Operand::Floating(word) = constant
            && self.constants.insert(word)
            && self.constants.len() == MOST_CONSTANTS + 1
        {
            return Err(
                fault("ACT-III.B.4", "a program has at most 63 different constants").help("read some of them as data")
            );
        }
        Ok(constant)
    }
}

fn is_operator(rule: Rule) -> bool {
    use Rule::*;
    [substitution, adding, multiplying, raising, function, nullary, step, input, call].contains(&rule)
}
