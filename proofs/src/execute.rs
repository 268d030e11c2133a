//! Follows every path through a function that should return `true`, for all values of its variable inputs.

use crate::arithmetic;
use crate::ir::{Function, Instruction, Module, Operand};
use crate::memory::Memory;
use crate::path::{Path, Prover};
use crate::term::{FALSE, Operator::*, Term, length};

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Fixed(u64),
    /// Any number of so many bits.
    Any(u32),
    /// The same, but tried one by one on the host. A case that has this has no other variable.
    Each(u32),
}

#[derive(Clone)]
struct Frame<'a> {
    function: &'a Function,
    block: usize,
    at: usize,
    slots: Vec<Term>,
}

#[derive(Clone)]
struct State<'a> {
    frames: Vec<Frame<'a>>,
    memory: Memory,
    path: Path,
    /// What has been settled for the instruction in hand, which is begun again after each choice.
    choices: Vec<(Term, Term)>,
    has_ended: bool,
}

/// Why an instruction is not done.
enum Break {
    /// It needs this term to have one value.
    Choice(Term),
    /// The function has returned this, or has panicked.
    End(Term),
}

/// How to put the questions. It changes only the time that a proof takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// One for all the forks of a path.
    Whole,
    /// The same, and shifts by a variable count are merged where they are equal.
    MergedShifts,
    /// One for each fork.
    ByForks,
}

pub struct Search<'a> {
    pub manner: Manner,
    pub module: &'a Module,
    pub prover: Prover,
    pub paths: u64,
}

impl<'a> Search<'a> {
    /// Inputs for which the function is false or panics, if there are any. It takes them as a slice.
    pub fn counterexample(&mut self, function: &str, inputs: &[Input]) -> Option<Vec<u64>> {
        let (mut memory, mut path) = (self.module.memory.clone(), Path::default());
        let start = memory.allocate(8 * inputs.len());
        let term = |input: &Input| match *input {
            Input::Fixed(value) => Term::Constant(64, value.into()),
            Input::Any(bits) | Input::Each(bits) => {
                path.variables.push(self.prover.terms.variable(bits));
                self.prover.terms.resize(path.variables[path.variables.len() - 1], 64)
            }
        };
        let terms: Vec<_> = inputs.iter().map(term).collect();
        (0..).zip(&terms).for_each(|(n, &term)| memory.store(start + 8 * n, term));
        let function = &self.module.functions[&self.module.addresses[function]];
        let frames = vec![Frame::new(function, &[start, inputs.len() as u128].map(|bits| Term::Constant(64, bits)))];

        let found = self.follow(State { frames, memory, path, choices: Vec::new(), has_ended: false });
        found.map(|mut path| terms.iter().map(|&term| self.prover.value(&mut path, term) as u64).collect())
    }

    /// Gives a path that fails.
    ///
    /// The path's example is followed to its end. One question then asks for an input that goes wrong there, or that
    /// leaves the way at any of its forks, and is asked again until there is none.
    fn follow(&mut self, mut state: State<'a>) -> Option<Path> {
        let mut forks = Vec::new();
        let holds = loop {
            match self.step(&mut state) {
                Ok(()) => state.choices.clear(),
                Err(Break::Choice(term)) => {
                    let value = term.like(self.prover.value(&mut state.path, term));
                    let same = self.prover.terms.binary(Equal, term, value);
                    forks.push((state.clone(), same));
                    state.path.conditions.push(same);
                    state.choices.push((term, value));
                }
                Err(Break::End(holds)) => break holds,
            }
        };
        self.paths += 1;
        forks.push((State { has_ended: true, ..state }, holds));
        for forks in forks.chunks(if self.manner == Manner::ByForks { 1 } else { usize::MAX }) {
            let is_right = self.prover.all(&Vec::from_iter(forks.iter().map(|fork| fork.1)));
            let mut rest = [&forks[0].0.path.conditions[..], &[self.prover.terms.not(is_right)]].concat();
            while let Some(mut model) = self.prover.example_of(&forks[forks.len() - 1].0.path, &rest) {
                let fork = forks.iter().find(|fork| self.prover.terms.value(fork.1, &mut model) == 0);
                let (mut other, same) = fork.expect("the example leaves the way").clone();
                other.path.model = model;
                other.path.conditions.push(self.prover.terms.not(same));
                let leaves_here = self.prover.all(&other.path.conditions);
                rest.push(self.prover.terms.not(leaves_here));
                let found = if other.has_ended {
                    self.prover.real_example(&other.path).map(|model| other.path.with(model))
                } else {
                    self.follow(other)
                };
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    fn step(&mut self, state: &mut State<'a>) -> Result<(), Break> {
        let frame = state.frame();
        let it: &'a Instruction = &frame.function.blocks[frame.block][frame.at];
        let mut few = [FALSE; 16];
        let operands = &mut few[..it.operands.len().min(16)];
        operands.iter_mut().zip(&it.operands).for_each(|(term, operand)| *term = frame.value(*operand));
        let (operands, terms, pointer) = (&*operands, &mut self.prover.terms, |bits| [Term::Constant(64, bits), FALSE]);

        let result = match it.name.as_str() {
            "hint" => [FALSE; 2],
            "alloca" => pointer(state.memory.allocate(it.numbers[0])),
            "getelementptr" => {
                let step = |address, (&index, &size): (&Term, &usize)| {
                    let index = terms.make(64, SignedResize, &[index]);
                    let offset = terms.with(Multiply, index, size as u128);
                    terms.binary(Add, address, offset)
                };
                [operands[1..].iter().zip(&it.numbers).fold(operands[0], step), FALSE]
            }
            "load" => [self.load(state, operands[0], it.width)?, FALSE],
            "store" => {
                state.memory.store(state.chosen(operands[1])?, operands[0]);
                [FALSE; 2]
            }
            "memcpy" | "memmove" | "memset" => {
                let [to, from, count] =
                    [state.chosen(operands[0])?, state.chosen(operands[1])?, state.chosen(operands[2])?];
                match it.name.as_str() {
                    "memset" => state.memory.fill(to, &vec![from as u8; count as usize]),
                    _ => state.memory.put(to, Vec::from_iter(state.memory.bytes(from, count as usize))),
                }
                [FALSE; 2]
            }
            "extractvalue" => [operands[it.numbers[0]], FALSE],
            "insertvalue" => std::array::from_fn(|n| operands[if n == it.numbers[0] { 2 } else { n }]),
            "br" | "switch" => {
                let mut target =
                    if it.name == "br" && !operands.is_empty() { 1 - state.chosen(operands[0])? as usize } else { 0 };
                for (n, case) in it.operands.iter().enumerate().skip(1) {
                    let is_this = terms.binary(Equal, operands[0], state.frame().value(*case));
                    if state.chosen(is_this)? == 1 {
                        target = n;
                        break;
                    }
                }
                state.frame().go_to(it.numbers[target]);
                return Ok(());
            }
            // It follows each call that panics.
            "unreachable" => return Err(Break::End(FALSE)),
            "ret" => {
                state.frames.pop();
                let result = [0, 1].map(|n| operands.get(n).copied().unwrap_or(FALSE));
                if state.frames.is_empty() {
                    return Err(Break::End(result[0]));
                }
                result
            }
            "call" => {
                assert!(it.operands.len() <= operands.len(), "too many arguments");
                let function = &self.module.functions[&state.chosen(operands[0])?];
                let next = state.frame().at + 1;
                let panics = state.frame().function.blocks[state.frame().block][next].name == "unreachable";
                match function.name.as_str() {
                    _ if panics => return Err(Break::End(FALSE)),
                    name if name.contains("__rust_alloc") => {
                        pointer(state.memory.allocate(state.chosen(operands[1])? as usize))
                    }
                    name if name.contains("__rust_dealloc") || name.contains("__rust_no_alloc_shim") => [FALSE; 2],
                    "@bcmp" => {
                        let [a, b, count] =
                            [state.chosen(operands[1])?, state.chosen(operands[2])?, state.chosen(operands[3])?];
                        let mut differ = FALSE;
                        for n in 0..count {
                            let [a, b] = [a, b]
                                .map(|start| state.memory.load(terms, start + n, 8).expect("a byte of an object"));
                            let bit = arithmetic::apply(terms, "ne", 1, &[a, b]).expect("a comparison")[0];
                            differ = terms.binary(Or, differ, bit);
                        }
                        [terms.resize(differ, 32), FALSE]
                    }
                    name if function.blocks.is_empty() => panic!("cannot follow a call of {name}"),
                    _ => {
                        state.frames.push(Frame::new(function, &operands[1..]));
                        return Ok(());
                    }
                }
            }
            "mul" | "udiv" | "urem" | "sdiv" | "srem" | "umul.with.overflow" | "smul.with.overflow" => {
                self.nonlinear(state, &it.name, operands[0], operands[1])?
            }
            name @ ("shl" | "lshr") if self.manner == Manner::MergedShifts && operands[1].constant().is_none() => {
                let places = self.prover.simplest(&mut state.path, operands[1]);
                let shifted = self.prover.terms.binary(if name == "shl" { Left } else { Right }, operands[0], places);
                [
                    if places.constant().is_some() { shifted } else { self.prover.simplest(&mut state.path, shifted) },
                    FALSE,
                ]
            }
            name => arithmetic::apply(terms, name, it.width, operands).unwrap_or_else(|| panic!("cannot do `{name}`")),
        };
        let frame = state.frame();
        let slot = frame.function.blocks[frame.block][frame.at].result;
        frame.slots[slot..slot + 2].copy_from_slice(&result);
        frame.at += 1;
        Ok(())
    }

    /// A table that has the same entry wherever the address can point needs no choice.
    fn load(&mut self, state: &mut State, address: Term, width: u32) -> Result<Term, Break> {
        let (terms, memory) = (&mut self.prover.terms, &state.memory);
        let known = terms.known(address);
        let first = memory.load(terms, known.low, width).filter(|_| known.high - known.low < 4096);
        let entry =
            first.filter(|&first| (known.low + 1..=known.high).all(|at| memory.load(terms, at, width) == Some(first)));
        entry
            .map_or_else(|| Ok(memory.load(terms, state.chosen(address)?, width).expect("a load within an object")), Ok)
    }

    /// Signs are taken apart by a choice of paths, so that the prover meets only magnitudes.
    fn nonlinear(&mut self, state: &mut State, name: &str, a: Term, b: Term) -> Result<[Term; 2], Break> {
        let (width, mut sizes, mut signs) = (a.width(), [a, b], [false; 2]);
        let is_plain = name == "mul" && [a, b].iter().any(|it| it.constant().is_some_and(|bits| bits.count_ones() < 2));
        if is_plain || name == "mul" && a.constant().and(b.constant()).is_some() {
            return Ok([self.prover.terms.binary(Multiply, a, b), FALSE]);
        }
        for n in (0..2).filter(|_| !name.starts_with('u')) {
            let terms = &mut self.prover.terms;
            signs[n] = state.chosen(terms.with(SignedBelow, sizes[n], 0u8))? == 1;
            sizes[n] = if signs[n] { terms.binary(Subtract, a.like(0), sizes[n]) } else { sizes[n] };
        }
        let (prover, path, is_negative) = (&mut self.prover, &mut state.path, signs[0] != (signs[1] && name != "srem"));
        let constants = sizes[0].constant().zip(sizes[1].constant());
        let (size, overflows) = match (name, constants) {
            ("udiv" | "sdiv", Some((a, b))) => (Term::Constant(width, a / b), FALSE),
            ("urem" | "srem", Some((a, b))) => (Term::Constant(width, a % b), FALSE),
            ("udiv" | "sdiv" | "urem" | "srem", _) => {
                (prover.quotient_and_remainder(path, sizes[0], sizes[1])[usize::from(name.ends_with("rem"))], FALSE)
            }
            ("mul", _) => (prover.product(path, sizes[0], sizes[1]), FALSE),
            _ => {
                let [a, b] = sizes.map(|it| prover.terms.resize(it, (2 * width).min(128)));
                assert!(
                    length(prover.terms.known(a).high) + length(prover.terms.known(b).high) <= 128,
                    "a product is too wide"
                );
                let product = prover.product(path, a, b);
                let bits = width - u32::from(name.starts_with('s'));
                // The most negative number is the one that has no positive twin.
                let size = if is_negative {
                    arithmetic::apply(&mut prover.terms, "usub.sat", 0, &[product, product.like(1)])
                        .expect("a difference")[0]
                } else {
                    product
                };
                let top = prover.terms.with(Right, size, bits);
                let fits = prover.terms.with(Equal, top, 0u8);
                (prover.terms.resize(product, width), prover.terms.not(fits))
            }
        };
        Ok([if is_negative { prover.terms.binary(Subtract, size.like(0), size) } else { size }, overflows])
    }
}

impl<'a> State<'a> {
    fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("a function is running")
    }

    fn chosen(&self, term: Term) -> Result<u128, Break> {
        let chosen = self.choices.iter().find(|(other, _)| *other == term).map_or(term, |(_, value)| *value);
        chosen.constant().ok_or(Break::Choice(term))
    }
}

impl<'a> Frame<'a> {
    fn new(function: &'a Function, arguments: &[Term]) -> Frame<'a> {
        let mut slots = vec![FALSE; function.slots];
        arguments.iter().enumerate().for_each(|(n, &argument)| slots[2 * n] = argument);
        Frame { function, block: 0, at: 0, slots }
    }

    fn value(&self, operand: Operand) -> Term {
        match operand {
            Operand::Constant(term) => term,
            Operand::Slot(slot) => self.slots[slot],
        }
    }

    /// The block's phis all take their values at once.
    fn go_to(&mut self, block: usize) {
        let (mut changes, mut at) = (Vec::new(), 0);
        for phi in self.function.blocks[block].iter().take_while(|it| it.name == "phi") {
            let from = phi.numbers.iter().position(|&from| from == self.block).expect("a phi has this predecessor");
            let count = phi.operands.len() / phi.numbers.len();
            changes.extend((0..count).map(|n| (phi.result + n, self.value(phi.operands[from * count + n]))));
            at += 1;
        }
        changes.into_iter().for_each(|(slot, term)| self.slots[slot] = term);
        (self.block, self.at) = (block, at);
    }
}
