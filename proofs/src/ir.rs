//! Reads the part of LLVM's text form that rustc writes for integer code. Anything else is kept as it stands, and ends
//! a proof that comes to it.

use crate::memory::Memory;
use crate::term::{Term, ones};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Constant(Term),
    /// A member of a pair has the slot after its first.
    Slot(usize),
}

#[derive(Debug, Default)]
pub struct Instruction {
    pub result: usize,
    /// With a comparison's predicate, or an intrinsic's name.
    pub name: String,
    /// Of the result, or of the first of a pair.
    pub width: u32,
    pub operands: Vec<Operand>,
    /// Blocks to go to or to come from; or sizes; or which member of a pair.
    pub numbers: Vec<usize>,
}

#[derive(Default)]
pub struct Function {
    pub name: String,
    pub blocks: Vec<Vec<Instruction>>,
    pub slots: usize,
}

#[derive(Default)]
pub struct Module {
    /// By their addresses. One that is only declared has no blocks.
    pub functions: HashMap<u128, Function>,
    pub addresses: HashMap<String, u128>,
    /// With the constants and statics in it.
    pub memory: Memory,
    types: HashMap<String, String>,
}

/// The pieces of a text between separators that stand outside all brackets and quotes.
fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut is_quoted) = (0, false);
    let ends = |c: char| {
        is_quoted ^= c == '"';
        depth += if is_quoted { 0 } else { i32::from("([{<".contains(c)) - i32::from(")]}>".contains(c)) };
        c == separator && depth == 0 && !is_quoted
    };
    text.split(ends).map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

fn inside(text: &str) -> &str {
    text.strip_prefix("<{").and_then(|it| it.strip_suffix("}>")).unwrap_or_else(|| &text[1..text.len() - 1]).trim()
}

fn width(name: &str) -> Option<u32> {
    if name == "ptr" { Some(64) } else { name.strip_prefix('i')?.parse().ok() }
}

/// A global's or a function's name, and what follows it.
fn named(text: &str) -> Option<(&str, &str)> {
    let length = match text[1..].strip_prefix('"') {
        Some(rest) => rest.find('"')? + 3,
        None => text.find(['(', ' ']).unwrap_or(text.len()),
    };
    Some(text.split_at(length))
}

impl Module {
    pub fn read(text: &str) -> Module {
        let mut module = Module::default();
        let definitions =
            || text.lines().filter(|line| line.starts_with(['@', '%'])).filter_map(|line| line.split_once(" = "));
        module.types =
            definitions().filter_map(|(name, rest)| Some((name.into(), rest.strip_prefix("type ")?.into()))).collect();
        let globals: Vec<_> = definitions()
            .filter_map(|(name, rest)| {
                let words = split(split(rest, ',')[0], ' ');
                let at = words.iter().position(|word| ["constant", "global"].contains(word))?;
                Some((name, words[at + 1], *words.get(at + 2)?))
            })
            .collect();
        for (name, kind, _) in &globals {
            let address = module.memory.allocate(module.size(kind).expect("a global has a size"));
            module.addresses.insert(name.to_string(), address);
        }
        let heads = text.lines().filter(|line| line.starts_with("define ") || line.starts_with("declare "));
        for (name, _) in heads.filter_map(|line| named(&line[line.find('@')?..])) {
            let address = module.memory.allocate(1);
            module.addresses.insert(name.into(), address);
            module.functions.insert(address, Function { name: name.into(), ..Function::default() });
        }
        for (name, kind, value) in globals {
            let bytes = module.bytes(kind, value).unwrap_or_else(|| panic!("cannot read {name}"));
            module.memory.fill(module.addresses[name], &bytes);
        }
        for definition in text.split("\ndefine ").skip(1) {
            let function = module.function(definition.split("\n}\n").next().unwrap_or_default());
            module.functions.insert(module.addresses[&function.name], function);
        }
        module
    }

    /// Rust writes its structures with all their padding.
    fn size(&self, kind: &str) -> Option<usize> {
        match kind.as_bytes()[0] {
            b'%' => self.size(self.types.get(kind)?),
            b'[' => inside(kind)
                .split_once(" x ")
                .and_then(|(count, kind)| Some(count.parse::<usize>().ok()? * self.size(kind)?)),
            b'{' | b'<' => split(inside(kind), ',').into_iter().map(|kind| self.size(kind)).sum(),
            _ => Some(width(kind)?.div_ceil(8) as usize),
        }
    }

    fn bytes(&self, kind: &str, value: &str) -> Option<Vec<u8>> {
        if ["zeroinitializer", "undef", "poison"].contains(&value) {
            return Some(vec![0; self.size(kind)?]);
        }
        if let Some(text) = value.strip_prefix("c\"") {
            let (mut bytes, mut rest) = (Vec::new(), &text[..text.len() - 1]);
            while let Some(first) = rest.bytes().next() {
                let escaped = rest.strip_prefix('\\').map(|it| {
                    if it.starts_with('\\') {
                        Some((first, 2))
                    } else {
                        Some((u8::from_str_radix(&it[..2], 16).ok()?, 3))
                    }
                });
                let (byte, length) = escaped.unwrap_or(Some((first, 1)))?;
                bytes.push(byte);
                rest = &rest[length..];
            }
            return Some(bytes);
        }
        if let Some(width) = width(kind) {
            return Some(self.constant(width, value)?.constant()?.to_le_bytes()[..self.size(kind)?].into());
        }
        let member =
            |text| split(text, ' ').split_first().and_then(|(kind, _)| self.bytes(kind, text[kind.len()..].trim()));
        Some(split(inside(value), ',').into_iter().map(member).collect::<Option<Vec<_>>>()?.concat())
    }

    fn constant(&self, width: u32, text: &str) -> Option<Term> {
        let bits = match text {
            "true" => 1,
            // Any value will do for one that is undefined.
            "false" | "null" | "undef" | "poison" | "zeroinitializer" => 0,
            _ if text.starts_with('@') => *self.addresses.get(text)?,
            // A byte's offset from a global, or a number as a pointer.
            _ if text.ends_with(')') => {
                let parts = split(inside(&text[text.find('(')?..]), ',');
                let numbers = parts
                    .iter()
                    .filter(|part| **part != "i8")
                    .map(|part| self.constant(64, split(part, ' ').get(1)?)?.constant());
                numbers.sum::<Option<u128>>()?
            }
            _ => text.parse::<i128>().ok()? as u128,
        };
        Some(Term::Constant(width, bits & ones(width)))
    }

    fn function(&self, text: &str) -> Function {
        let (head, body) = text.split_once('\n').expect("a function has a body");
        let (name, rest) =
            named(&head[head.find('@').expect("a function has a name")..]).expect("a function has a name");
        let mut scope = Scope { module: self, slots: HashMap::new(), blocks: HashMap::new() };
        split(inside(split(rest, ' ')[0]), ',')
            .into_iter()
            .filter_map(|it| split(it, ' ').pop())
            .for_each(|name| _ = scope.slot(name));

        let body = body.replace("[\n    ", "[ ").replace("\n    ", ", ").replace("\n  ]", " ]");
        let lines = || body.lines().filter(|line| !line.is_empty() && !line.trim_start().starts_with(';'));
        let labels = lines()
            .filter(|line| !line.starts_with(' '))
            .map(|line| format!("%{}", split(line, ' ')[0].trim_end_matches(':')));
        scope.blocks = labels.zip(0..).collect();
        let mut blocks = Vec::<Vec<_>>::new();
        for line in lines() {
            match blocks.last_mut().filter(|_| line.starts_with(' ')) {
                Some(block) => block.push(
                    scope
                        .instruction(line.trim())
                        .unwrap_or(Instruction { name: line.into(), ..Instruction::default() }),
                ),
                None => blocks.push(Vec::new()),
            }
        }
        Function { name: name.into(), blocks, slots: 2 * scope.slots.len() }
    }
}

/// A function's own names.
struct Scope<'a> {
    module: &'a Module,
    slots: HashMap<String, usize>,
    blocks: HashMap<String, usize>,
}

impl Scope<'_> {
    fn slot(&mut self, name: &str) -> usize {
        let next = 2 * self.slots.len();
        *self.slots.entry(name.into()).or_insert(next)
    }

    /// One operand, or two for a pair.
    fn operands(&mut self, kind: &str, value: &str) -> Option<Vec<Operand>> {
        let kinds = if kind.starts_with('{') { split(inside(kind), ',') } else { vec![kind] };
        let (slot, members) = (
            value.starts_with('%').then(|| self.slot(value)),
            value.starts_with('{').then(|| split(inside(value), ',')),
        );
        let operand = |(n, kind): (usize, &&str)| match (slot, &members) {
            (Some(slot), _) => width(kind).filter(|_| n < 2).map(|_| Operand::Slot(slot + n)),
            (_, Some(members)) => {
                self.module.constant(width(kind)?, split(members[n], ' ').pop()?).map(Operand::Constant)
            }
            _ => self.module.constant(width(kind)?, value).map(Operand::Constant),
        };
        kinds.iter().enumerate().map(operand).collect()
    }

    /// From a type, any attributes, and a value.
    fn typed(&mut self, text: &str) -> Option<Vec<Operand>> {
        let words = split(text, ' ');
        self.operands(words.iter().find(|word| word.starts_with('{') || width(word).is_some())?, words.last()?)
    }

    fn instruction(&mut self, line: &str) -> Option<Instruction> {
        let (result, rest) = line.split_once(" = ").filter(|_| line.starts_with('%')).unwrap_or(("", line));
        // There is one thread.
        let rest = rest.replacen(" atomic ", " ", 1).replacen(" monotonic,", ",", 1);
        let (name, rest) = rest.trim_start_matches("tail ").split_once(' ').unwrap_or((&rest, ""));
        let mut parts = split(rest, ',');
        parts.retain(|part| !part.starts_with('!') && (name == "call" || !part.starts_with("align ")));
        let first = parts.first().map(|part| split(part, ' ')).unwrap_or_default();
        let kind = first.iter().copied().find(|word| word.starts_with('{') || width(word).is_some()).unwrap_or("i1");
        let mut it = Instruction {
            result: self.slot(result),
            name: name.into(),
            width: width(kind).unwrap_or(0),
            ..Instruction::default()
        };
        let block = |this: &Self, text: &str| this.blocks.get(*split(text, ' ').last()?).copied();
        match name {
            "alloca" => it.numbers.push(self.module.size(first[0])?),
            "load" => it.operands = self.typed(parts[1]).filter(|_| it.width > 0)?,
            "getelementptr" => {
                let mut element = *first.last()?;
                it.operands = self.typed(parts[1])?;
                for (n, index) in parts[2..].iter().enumerate() {
                    element = if n == 0 {
                        element
                    } else {
                        inside(element).split_once(" x ").filter(|_| element.starts_with('['))?.1
                    };
                    it.numbers.push(self.module.size(element)?);
                    it.operands.extend(self.typed(index)?);
                }
            }
            "zext" | "sext" | "trunc" | "ptrtoint" | "inttoptr" => {
                (it.operands, it.width) = (self.operands(kind, first[first.len() - 3])?, width(first.last()?)?)
            }
            "phi" => {
                for pair in
                    [*first.last()?].into_iter().chain(parts[1..].iter().copied()).map(|pair| split(inside(pair), ','))
                {
                    it.operands.extend(self.operands(kind, pair[0])?);
                    it.numbers.push(block(self, pair[1])?);
                }
            }
            "br" | "switch" => {
                let cases =
                    split(parts.last()?, ' ').pop().filter(|it| it.starts_with('[')).map(inside).unwrap_or_default();
                for part in parts.iter().copied().chain(split(cases, ',')) {
                    match part.strip_prefix("label ") {
                        Some(label) => it.numbers.push(block(self, split(label, ' ')[0])?),
                        None => it.operands.extend(self.typed(part)?),
                    }
                }
            }
            "call" => {
                let call = *first.iter().find(|word| word.starts_with(['@', '%']))?;
                let (callee, arguments) = named(call)?;
                match callee.strip_prefix("@llvm.") {
                    Some(hint)
                        if ["lifetime", "assume", "experimental.noalias"].iter().any(|it| hint.starts_with(it)) =>
                    {
                        return Some(Instruction { name: "hint".into(), ..it });
                    }
                    Some(intrinsic) => {
                        let words = intrinsic.split('.').take_while(|word| width(word).is_none() && *word != "p0");
                        it.name = words.collect::<Vec<_>>().join(".");
                    }
                    None => it.operands = self.operands("ptr", callee)?,
                }
                for argument in split(inside(arguments), ',') {
                    it.operands.extend(self.typed(argument)?);
                }
            }
            "unreachable" | "ret" if rest.is_empty() || rest == "void" => {}
            "extractvalue" | "insertvalue" | "store" | "select" | "ret" | "freeze" => {
                for part in parts {
                    match part.parse() {
                        Ok(member) => it.numbers.push(member),
                        Err(_) => it.operands.extend(self.typed(part)?),
                    }
                }
            }
            _ => {
                it.name = if name == "icmp" { first.get(first.len().checked_sub(3)?)?.to_string() } else { it.name };
                it.operands = [self.typed(parts.first()?)?, self.operands(kind, parts.get(1)?)?].concat();
            }
        }
        Some(it)
    }
}
