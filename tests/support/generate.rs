//! Makes a Laning and Zierler program out of any bytes. The tests and `fuzz/` both use it.
//!
//! The programs are well formed, and most are tame enough to reach STOP.

use arbitrary::{Result, Unstructured};
use incunabula::{Error, Language, Options, Program, Source, Verdict};

/// Quantities are `a` to `d`. The indices are `i` and `j`, `u` holds an equation number, and `n` counts.
const LETTERS: [&str; 4] = ["a", "b", "c", "d"];
const EDGES: [&str; 12] = [
    "0",
    "1",
    "2",
    ".5",
    "1.5",
    "1023.5",
    "16777215",
    "16777217",
    "9223371487098961920",
    ".0000000000000000001",
    "3.1415927",
    "43.67",
];
const LABELS: u32 = 6;

pub fn program(bytes: &[u8]) -> String {
    Generator { bytes: Unstructured::new(bytes), wild: false, derivatives: 0 }.program().unwrap_or("STOP".into())
}

/// What the engines say of a program, with and without optimising. `None` if it is refused.
pub fn verdicts(text: &str, max_steps: u64) -> Option<[Verdict; 2]> {
    let mut options = Options::default();
    options.max_steps = Some(max_steps);
    let program = match Program::read(Language::LaningZierler, vec![Source::new("generated.lz", text)], &options) {
        Err(Error::Refused(_)) => return None,
        other => other.expect("a source was given"),
    };
    Some([true, false].map(|optimise| {
        options.optimise = optimise;
        program.verify(&options).unwrap_or_else(|error| Verdict::Differ(error.to_string()))
    }))
}

struct Generator<'a> {
    bytes: Unstructured<'a>,
    /// Whether to court alarms.
    wild: bool,
    derivatives: usize,
}

impl Generator<'_> {
    fn below(&mut self, limit: u32) -> Result<u32> {
        self.bytes.int_in_range(0..=limit - 1)
    }

    fn pick(&mut self, choices: &[&'static str]) -> Result<&'static str> {
        self.bytes.choose(choices).copied()
    }

    /// Never, once the bytes have run out.
    fn once_in(&mut self, times: u32) -> Result<bool> {
        Ok(self.below(times)? == times - 1)
    }

    fn risk(&mut self, times: u32) -> Result<bool> {
        Ok(self.wild && self.once_in(times)?)
    }

    fn program(&mut self) -> Result<String> {
        self.wild = self.once_in(3)?;
        let mut text = String::from("n = 0, i = 1, j = 2.4, u = 6, t = 0, h = .125,\n");
        for name in LETTERS.iter().chain(&["y|⁰", "y|¹", "y|²", "y|3", "z|1", "z|2", "z|3", "g|0"]) {
            if !self.risk(30)? {
                text += &format!("{name} = {}{},\n", self.pick(&["", "-"])?, self.number()?);
            }
        }
        text += self.pick(&["g|N = 2, -4.5, +6,\n", "g|N = 1 (.5) 2 (-1) -3,\n"])?;
        text += if self.risk(8)? { "" } else { "k|N = 3, 1, -.25,\n" };
        text += self.pick(&["", "ASSIGN z|²,\n", "ASSIGN z|900,\n"])?;

        // Transfers go forward, but for the counted loop at the end. Long stretches make the code page.
        let stretch = if self.once_in(4)? { 12 } else { 3 };
        for label in 1..=LABELS {
            text += &format!("{label} {}\n", self.statement()?);
            for _ in 0..self.below(stretch)? {
                text += &if self.once_in(4)? { self.transfer(label)? } else { self.statement()? };
                text += self.pick(&["\n", " ", "\t␃\n"])?;
            }
        }
        text += &format!("7 n = n + 1, e = n - {}.5, CP 1,\n", self.below(4)?);
        Ok(text + self.pick(&["100 PRINT a, b, y|i, c, z|j, d, t.\nSTOP", "PRINT abcd. 8 STOP"])?)
    }

    fn transfer(&mut self, label: u32) -> Result<String> {
        let calls = self.once_in(2)?;
        let word = self.pick(if calls { &["SR", "CR"] } else { &["CP", "CP", "SP"] })?;
        let target = if calls { 1 + self.below(LABELS)? } else { label + 1 + self.below(LABELS + 1 - label)? };
        Ok(match self.below(4)? {
            3 if self.risk(3)? => format!("{word} {},", self.pick(&LETTERS)?),
            3 => format!("u = {target}.2, e = a, {word} u,"),
            _ => format!("{word} {target},"),
        })
    }

    fn statement(&mut self) -> Result<String> {
        Ok(match self.below(12)? {
            7 => format!(
                "PRINT {}.",
                (0..=self.below(8)?).map(|_| self.variable()).collect::<Result<Vec<_>>>()?.join(", ")
            ),
            8 if self.risk(3)? => format!("i = {},", self.expression(3)?),
            8 => format!("{} = {},", self.pick(&["i", "j"])?, self.pick(&["1", "1.5", "2.49", "3", ".6"])?),
            9 | 10 if self.derivatives < 4 => {
                self.derivatives += 1;
                format!("D {} = {},", ["a", "y|¹", "z|²", "g|i"][self.derivatives - 1], self.bounded()?)
            }
            11 => self.pick(&["g|N = 1, 2.25, -3,", "m|N = -1,"])?.into(),
            _ => format!("{} = {},", self.variable()?, self.bounded()?),
        })
    }

    /// An expression whose value is unlikely to grow from one pass to the next.
    fn bounded(&mut self) -> Result<String> {
        Ok(match self.below(3)? {
            _ if self.risk(2)? => self.expression(0)?,
            0 => format!("{} - {}/3", self.number()?, self.variable()?),
            _ => format!("{}F{}({})", self.number()?, self.pick(&["²", "³", "⁷", "¹⁷"])?, self.expression(1)?),
        })
    }

    fn expression(&mut self, depth: u32) -> Result<String> {
        let mut text = String::from(self.pick(&["", "", "-", "+"])?);
        for term in 0..=self.below(3)? {
            text += if term > 0 { self.pick(&[" + ", " - "])? } else { "" };
            for factor in 0..=self.below(3)? {
                text += if factor > 0 { self.pick(&[" ", "·", "/", " * ", ":"])? } else { "" };
                text += &self.power(depth)?;
            }
        }
        Ok(text)
    }

    fn power(&mut self, depth: u32) -> Result<String> {
        let factor = match self.below(8 + 2 * depth)? {
            0..=1 => self.number()?,
            6 if depth < 4 => format!("({})", self.expression(depth + 1)?),
            7 if depth < 4 && self.risk(2)? => format!("F^{}({})", 1 + self.below(23)?, self.expression(depth + 1)?),
            7 if depth < 4 => format!("F^{}(.{}9)", 1 + self.below(23)?, self.below(100)?),
            2 if self.once_in(3)? => self.pick(&["k|i", "k|j", "k|²"])?.into(),
            _ => self.variable()?,
        };
        let exponent = match self.below(6)? {
            5 if self.risk(4)? => self.pick(&["^9", "^-17", "^40", "^400", "^-3000"])?,
            5 => self.pick(&["^2", "⁻¹", "^0", "^3", "^-2", "^4"])?,
            _ => "",
        };
        Ok(factor + exponent)
    }

    fn variable(&mut self) -> Result<String> {
        Ok(match self.below(6)? {
            _ if self.risk(60)? => self.pick(&["w|i", "y|n", "z|a", "g|5"])?.into(),
            4 | 5 => format!("{}|{}", self.pick(&["y", "z", "g"])?, self.pick(&["¹", "2", "³", "i", "j"])?),
            _ => self.pick(&LETTERS)?.into(),
        })
    }

    fn number(&mut self) -> Result<String> {
        Ok(match self.below(4)? {
            _ if self.risk(6)? => self.pick(&EDGES)?.into(),
            0 => format!("{}", 1 + self.below(9)?),
            1 => format!(".{}␡7", self.below(1000)?),
            _ => format!("{}.{}", 1 + self.below(3)?, self.below(65536)?),
        })
    }
}
