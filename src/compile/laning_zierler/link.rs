//! Fits code, data and library into 2,048 registers, with the help of the drum if need be.

use super::code::{Code, Line, Operand, POST_MORTEM, Piece, START};
use super::data::Data;
use super::library::{File, SETS};
use crate::machine::whirlwind::assembler::size;
use crate::spec::whirlwind::word::{DRUM_WORDS, REGISTERS, TEST_STORAGE};
use std::collections::{BTreeMap, BTreeSet};

/// Each set of routines on the drum starts at a multiple of this (`runtime/overlays.ww`).
const SET_STRIDE: usize = 512;
/// The start (two orders and their place), and `recovery`.
const HEAD_WORDS: usize = 4;
/// `sp far` and a place.
const BRIDGE_WORDS: usize = 2;

pub struct Linked {
    pub source: String,
    pub code_words: usize,
}

/// The whole program in core, if it fits.
pub fn in_core(code: &Code, data: &Data) -> Option<Linked> {
    let plan = Plan::new(code, data, File::InCore, 0);
    let mut page = Page::default();
    code.pieces.iter().for_each(|piece| page.add(piece, &plan));
    (page.words <= plan.room()).then(|| plan.link(&[page], 0))
}

/// The program on the drum, with the largest window that sending the fewest routines there allows.
pub fn paged(code: &Code, data: &Data) -> Option<Linked> {
    let plans: Vec<_> = (0..=SETS.len()).map(|sets| Plan::new(code, data, File::Paging, sets)).collect();
    let plan = [512, 256, 128].into_iter().find_map(|window| plans.iter().find(|plan| plan.room() >= window))?;
    let window = 1 << plan.room().ilog2();

    let mut pages = vec![Page::default()];
    for piece in &code.pieces {
        if pages.last()?.words + pages.last()?.cost(piece, plan) + BRIDGE_WORDS > window {
            pages.push(Page::default());
        }
        pages.last_mut()?.add(piece, plan);
    }
    (plan.first_page(window) + pages.len() * window <= DRUM_WORDS).then(|| plan.link(&pages, window))
}

/// Which library files stay in core, and which are overlaid.
struct Plan<'a> {
    code: &'a Code,
    data: &'a Data,
    resident: BTreeSet<File>,
    sets: Vec<Vec<File>>,
}

/// Pieces that are in core together, with the constants that they use.
#[derive(Default)]
struct Page<'a> {
    pieces: Vec<&'a Piece>,
    pool: BTreeMap<Operand, usize>,
    /// No fewer than it will take: a label that turns out to be on this page needs no bridge.
    words: usize,
}

impl<'a> Page<'a> {
    fn cost(&self, piece: &Piece, plan: &Plan) -> usize {
        let orders = piece.lines.iter().map(|(_, operand)| 1 + usize::from(plan.set_of(operand).is_some()));
        let new: BTreeMap<_, _> = piece.lines.iter().filter_map(|line| plan.pooled(line)).collect();
        orders.chain(new.into_iter().filter(|(entry, _)| !self.pool.contains_key(entry)).map(|(_, words)| words)).sum()
    }

    fn add(&mut self, piece: &'a Piece, plan: &Plan) {
        self.words += self.cost(piece, plan);
        self.pieces.push(piece);
        for (entry, _) in piece.lines.iter().filter_map(|line| plan.pooled(line)) {
            let next = self.pool.len();
            self.pool.entry(entry).or_insert(next);
        }
    }
}

fn row(label: &str, text: &str) -> String {
    let label = if label.is_empty() { String::new() } else { format!("{label}:") };
    format!("{label:15} {text}").trim_end().to_owned() + "\n"
}

impl<'a> Plan<'a> {
    /// With the first `overlaid` of [`SETS`] on the drum. `transfers` is the file that defines `go`.
    fn new(code: &'a Code, data: &'a Data, transfers: File, overlaid: usize) -> Self {
        let mut resident = code.files.clone();
        resident.extend([File::Arithmetic, File::Control, transfers]);
        let mut take = |set: &&[File]| set.iter().copied().filter(|file| resident.remove(file)).collect::<Vec<_>>();
        let sets: Vec<_> = SETS[..overlaid].iter().map(&mut take).filter(|set| !set.is_empty()).collect();
        resident.extend((!sets.is_empty()).then_some(File::Overlays));
        Plan { code, data, resident, sets }
    }

    fn overlay_words(&self) -> usize {
        self.sets.iter().map(|set| set.iter().map(|file| file.words()).sum()).max().unwrap_or(0)
    }

    /// Registers left for the program's code.
    fn room(&self) -> usize {
        let library: usize = self.resident.iter().map(|file| file.words()).sum();
        let working: usize = self.code.working.iter().map(|(_, words)| words).sum();
        let data = size(&self.data.in_core).unwrap_or(REGISTERS);
        REGISTERS
            .saturating_sub(usize::from(TEST_STORAGE) + HEAD_WORDS + library + working + data + self.overlay_words())
    }

    fn set_address(&self, set: usize) -> usize {
        self.data.drum_end.next_multiple_of(SET_STRIDE) + set * SET_STRIDE
    }

    fn first_page(&self, window: usize) -> usize {
        self.set_address(self.sets.len()).next_multiple_of(window.max(1))
    }

    fn set_of(&self, operand: &Operand) -> Option<usize> {
        let Operand::Routine(file, _) = operand else { return None };
        self.sets.iter().position(|set| set.contains(file))
    }

    /// What a line needs in its page's pool, and how many words that is.
    fn pooled(&self, (order, operand): &Line) -> Option<(Operand, usize)> {
        match operand {
            // Registers 0 and 1 hold their own numbers.
            Operand::Core(_) | Operand::Routine(..) | Operand::Integer(0 | 1) => None,
            Operand::Place(_) if *order == ".word" => None,
            Operand::Label(_) => self.resident.contains(&File::Paging).then(|| (operand.clone(), BRIDGE_WORDS)),
            Operand::Constant(words, _) => Some((Operand::Constant(*words, 0), 2)),
            _ => Some((operand.clone(), 1)),
        }
    }

    /// `window` is 0 if there is no paging.
    fn link(&self, pages: &[Page], window: usize) -> Linked {
        let labels = pages.iter().enumerate().flat_map(|(number, page)| {
            page.pieces.iter().flat_map(|piece| &piece.labels).map(move |label| (label.as_str(), number))
        });
        let writer = Writer { plan: self, window, page_of: labels.collect() };

        let mut source = String::from("; A Laning and Zierler program for Whirlwind I. It starts at 040.\n");
        source += &row("", &format!("ca .+2, sp go, .word {}", writer.place(START)));
        source += &row("recovery", &format!(".word {}", writer.place(POST_MORTEM)));
        source += &self.data.in_core;
        source.extend(self.code.working.iter().map(|(name, words)| row(name, &format!(".space {words}"))));
        source.extend(self.resident.iter().map(|file| format!("\n{}", file.source())));
        if !self.sets.is_empty() {
            source += &format!("\noverlay.words = {}\n", self.overlay_words());
            source += &row("overlay", ".at .+overlay.words");
        }
        source += &format!("\n{}", row("window", ""));
        if window > 0 {
            source += &format!("page.words = {window}\npage.bits = {}\n", window.ilog2());
        }

        let mut code_words = 0;
        for (number, page) in pages.iter().enumerate() {
            if window > 0 {
                source += &format!("\n{}", row("", &format!(".drum 0{:o} for window", writer.page_address(number))));
            }
            let text = writer.page(number, page, number + 1 < pages.len());
            code_words += size(&text).unwrap_or(page.words);
            source += &text;
        }
        for (number, set) in self.sets.iter().enumerate() {
            source += &format!("\n{}", row("", &format!(".drum 0{:o} for overlay", self.set_address(number))));
            source.extend(set.iter().map(|file| format!("\n{}", file.source())));
        }
        Linked { source: source + &self.data.on_drum, code_words }
    }
}

/// Writes pages out as assembly.
struct Writer<'a> {
    plan: &'a Plan<'a>,
    window: usize,
    page_of: BTreeMap<&'a str, usize>,
}

impl Writer<'_> {
    fn page_address(&self, number: usize) -> usize {
        self.plan.first_page(self.window) + number * self.window
    }

    /// What `go` takes to reach a label.
    fn place(&self, label: &str) -> String {
        match self.window {
            0 => label.into(),
            _ => format!("0{:o}+{label}-window", self.page_address(self.page_of[label])),
        }
    }

    fn page(&self, number: usize, page: &Page, runs_on: bool) -> String {
        let entry = |operand: &Operand| format!("k{number}.{}", page.pool[operand]);
        let is_here = |label: &str| self.page_of[label] == number;
        let line = |(order, operand): &Line| match operand {
            Operand::Core(name) => format!("{order} {name}"),
            Operand::Integer(small @ (0 | 1)) => format!("{order} {small}"),
            Operand::Label(label) if is_here(label) => format!("{order} {label}"),
            Operand::Place(label) if *order == ".word" => format!(".word {}", self.place(label)),
            Operand::Constant(words, 1) => format!("{order} {}+1", entry(&Operand::Constant(*words, 0))),
            Operand::Routine(_, name) => match self.plan.set_of(operand) {
                Some(set) => format!("sp call, .word 0{:o}+{name}-overlay", self.plan.set_address(set)),
                None => format!("sp {name}"),
            },
            _ => format!("{order} {}", entry(operand)),
        };

        let mut text = String::new();
        for piece in &page.pieces {
            text.extend(piece.comment.iter().map(|comment| format!("; {comment}\n")));
            let (last, others) = piece.labels.split_last().map_or(("", &[][..]), |(last, others)| (last, others));
            text.extend(others.iter().map(|label| row(label, "")));
            for (n, lines) in piece.lines.chunks(5).enumerate() {
                text += &row(if n == 0 { last } else { "" }, &lines.iter().map(line).collect::<Vec<_>>().join(", "));
            }
            if piece.lines.is_empty() && !last.is_empty() {
                text += &row(last, "");
            }
        }
        if runs_on {
            text += &row("", &format!("sp far, .word 0{:o}", self.page_address(number + 1)));
        }
        for operand in page.pool.keys() {
            let words = match operand {
                Operand::Integer(integer) => format!(".word {integer}"),
                Operand::AddressOf(name) => format!(".word {name}"),
                Operand::Constant([first, second], _) => format!(".word 0{first:06o}, .word 0{second:06o}"),
                Operand::Place(label) => format!(".word {}", self.place(label)),
                Operand::Label(label) if !is_here(label) => format!("sp far, .word {}", self.place(label)),
                _ => continue,
            };
            text += &row(&entry(operand), &words);
        }
        text
    }
}
