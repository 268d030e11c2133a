//! Laning and Zierler programs. Most are tame enough to reach STOP.

use super::Dice;
use arbitrary::Result;
use incunabula::Options;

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

pub fn program(bytes: &[u8]) -> (String, Options) {
    (Generator { dice: Dice::new(bytes), derivatives: 0 }.program().unwrap_or("STOP".into()), Options::default())
}

struct Generator<'a> {
    dice: Dice<'a>,
    derivatives: usize,
}

impl Generator<'_> {
    fn program(&mut self) -> Result<String> {
        let mut text = String::from("n = 0, i = 1, j = 2.4, u = 6, t = 0, h = .125,\n");
        for name in LETTERS.iter().chain(&["y|⁰", "y|¹", "y|²", "y|3", "z|1", "z|2", "z|3", "g|0"]) {
            if !self.dice.risk(30)? {
                text += &format!("{name} = {}{},\n", self.dice.pick(&["", "-"])?, self.number()?);
            }
        }
        text += self.dice.pick(&["g|N = 2, -4.5, +6,\n", "g|N = 1 (.5) 2 (-1) -3,\n"])?;
        text += if self.dice.risk(8)? { "" } else { "k|N = 3, 1, -.25,\n" };
        text += self.dice.pick(&["", "ASSIGN z|²,\n", "ASSIGN z|900,\n"])?;

        // Transfers go forward, but for the counted loop at the end. Long stretches make the code page.
        let stretch = if self.dice.once_in(4)? { 12 } else { 3 };
        // A transfer over a D equation leaves it without a right side, so a tame program has only one of the two.
        let has_transfers = self.dice.wild || !self.dice.once_in(3)?;
        self.derivatives = if has_transfers && !self.dice.wild { 4 } else { 0 };
        for label in 1..=LABELS {
            text += &format!("{label} {}\n", self.statement()?);
            for _ in 0..self.dice.below(stretch)? {
                text += &if has_transfers && self.dice.once_in(4)? { self.transfer(label)? } else { self.statement()? };
                text += self.dice.pick(&["\n", " ", "\t␃\n"])?;
            }
        }
        text += &format!("7 n = n + 1, e = n - {}.5, CP 1,\n", self.dice.below(4)?);
        Ok(text + self.dice.pick(&["100 PRINT a, b, y|i, c, z|j, d, t.\nSTOP", "PRINT abcd. 8 STOP"])?)
    }

    fn transfer(&mut self, label: u32) -> Result<String> {
        let calls = self.dice.once_in(2)?;
        let word = self.dice.pick(if calls { &["SR", "CR"] } else { &["CP", "CP", "SP"] })?;
        let target =
            if calls { 1 + self.dice.below(LABELS)? } else { label + 1 + self.dice.below(LABELS + 1 - label)? };
        Ok(match self.dice.below(4)? {
            3 if self.dice.risk(3)? => format!("{word} {},", self.dice.pick(&LETTERS)?),
            3 => format!("u = {target}.2, e = a, {word} u,"),
            _ => format!("{word} {target},"),
        })
    }

    fn statement(&mut self) -> Result<String> {
        Ok(match self.dice.below(12)? {
            7 => format!(
                "PRINT {}.",
                (0..=self.dice.below(8)?).map(|_| self.variable()).collect::<Result<Vec<_>>>()?.join(", ")
            ),
            8 if self.dice.risk(3)? => format!("i = {},", self.expression(3)?),
            8 => format!("{} = {},", self.dice.pick(&["i", "j"])?, self.dice.pick(&["1", "1.5", "2.49", "3", ".6"])?),
            9 | 10 if self.derivatives < 4 => {
                self.derivatives += 1;
                format!("D {} = {},", ["a", "y|¹", "z|²", "g|i"][self.derivatives - 1], self.bounded()?)
            }
            11 => self.dice.pick(&["g|N = 1, 2.25, -3,", "m|N = -1,"])?.into(),
            _ => format!("{} = {},", self.variable()?, self.bounded()?),
        })
    }

    /// An expression whose value is unlikely to grow from one pass to the next.
    fn bounded(&mut self) -> Result<String> {
        Ok(match self.dice.below(3)? {
            _ if self.dice.risk(2)? => self.expression(0)?,
            0 => format!("{} - {}/3", self.number()?, self.variable()?),
            _ => format!("{}F{}({})", self.number()?, self.dice.pick(&["²", "³", "⁷", "¹⁷"])?, self.expression(1)?),
        })
    }

    fn expression(&mut self, depth: u32) -> Result<String> {
        let mut text = String::from(self.dice.pick(&["", "", "-", "+"])?);
        for term in 0..=self.dice.below(3)? {
            text += if term > 0 { self.dice.pick(&[" + ", " - "])? } else { "" };
            for factor in 0..=self.dice.below(3)? {
                text += if factor > 0 { self.dice.pick(&[" ", "·", "/", " * ", ":"])? } else { "" };
                text += &self.power(depth)?;
            }
        }
        Ok(text)
    }

    fn power(&mut self, depth: u32) -> Result<String> {
        let factor = match self.dice.below(8 + 2 * depth)? {
            0..=1 => self.number()?,
            6 if depth < 4 => format!("({})", self.expression(depth + 1)?),
            7 if depth < 4 && self.dice.risk(2)? => {
                format!("F^{}({})", 1 + self.dice.below(23)?, self.expression(depth + 1)?)
            }
            7 if depth < 4 => format!("F^{}(.{}9)", 1 + self.dice.below(23)?, self.dice.below(100)?),
            2 if self.dice.once_in(3)? => self.dice.pick(&["k|i", "k|j", "k|²"])?.into(),
            _ => self.variable()?,
        };
        let exponent = match self.dice.below(6)? {
            5 if self.dice.risk(4)? => self.dice.pick(&["^9", "^-17", "^40", "^400", "^-3000"])?,
            5 if self.dice.wild => self.dice.pick(&["^2", "⁻¹", "^0", "^3", "^-2", "^4"])?,
            5 => self.dice.pick(&["^2", "⁻¹", "^0"])?,
            _ => "",
        };
        Ok(factor + exponent)
    }

    fn variable(&mut self) -> Result<String> {
        Ok(match self.dice.below(6)? {
            _ if self.dice.risk(60)? => self.dice.pick(&["w|i", "y|n", "z|a", "g|5"])?.into(),
            4 | 5 => format!("{}|{}", self.dice.pick(&["y", "z", "g"])?, self.dice.pick(&["¹", "2", "³", "i", "j"])?),
            _ => self.dice.pick(&LETTERS)?.into(),
        })
    }

    fn number(&mut self) -> Result<String> {
        Ok(match self.dice.below(4)? {
            _ if self.dice.risk(6)? => self.dice.pick(&EDGES)?.into(),
            0 => format!("{}", 1 + self.dice.below(9)?),
            1 => format!(".{}␡7", self.dice.below(1000)?),
            _ => format!("{}.{}", 1 + self.dice.below(3)?, self.dice.below(65536)?),
        })
    }
}
