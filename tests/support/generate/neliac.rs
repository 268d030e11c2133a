//! BC NELIAC programs, with their data. Most are tame enough to reach their end.

use super::Dice;
use arbitrary::Result;
use incunabula::{Options, Source};

/// Any subscript of up to `REACH` either way stays among these.
const DECLARATIONS: &str = "ABOVE(16), FUEL ← 60, GUARD(16), SPACE(16), A: ALIAS ← 3, B ← -7, V ← 2,
W: {LOW(0 → 2), MID(7 → 20), TOP(30 → 35), ADR(0 → 14), DEC(18 → 32), PRE(33 → 35), ALL(0 → 35)} ← OCT -312345670123,
T(8) ← 1, 4, -2, 0, 7,, 5, 34359738367, C(*6) ← OCT 606162212223, D(*5) ← OCT 123456701234,
X ← 1.5*0, Y(*128), Z(4) ← -0.3*1, 7.25*-3, 1.0*30, BELOW(16), REST(16);\n";
const FORMATS: &str =
    "CONTROL 1(1X,N12,K13,E16.8/1H0F9.3,X,C6,2(N3,C2,1H,)) 2(N4,K5,C3,1X,F6.2,E8.1/2(N2,F3.0)) 3(1H+3N39/)\n";
const REACH: u32 = 8;
const LABELS: u32 = 5;
const INDICES: [&str; 6] = ["I", "J", "K", "L", "M", "N"];
const FIXED: [&str; 12] = ["A", "ALIAS", "B", "W", "T", "LOW", "MID", "TOP", "ADR", "DEC", "PRE", "V"];
const CHAINS: [&str; 3] = ["C", "D", "ALL"];
const FLOATING: [&str; 3] = ["X", "Y", "Z"];

pub fn program(bytes: &[u8]) -> (String, Options) {
    let mut generator = Generator { dice: Dice::new(bytes), has_machine_code: false, labels: 0, busy: Vec::new() };
    generator.program().unwrap_or_default()
}

struct Generator<'a> {
    dice: Dice<'a>,
    has_machine_code: bool,
    /// Those that switches have made.
    labels: u32,
    /// The indices of the loops that are open.
    busy: Vec<&'static str>,
}

impl Generator<'_> {
    fn program(&mut self) -> Result<(String, Options)> {
        let mut options = Options::default();
        (options.core, self.has_machine_code) =
            (Some([32768, 4096][self.dice.below(2)? as usize]), self.dice.once_in(3)?);
        let absolute = if self.has_machine_code && options.core == Some(32768) { "FAR *20000, " } else { "" };
        let mut text = format!("{absolute}{DECLARATIONS}PROCEDURE P: BEGIN {} END,\n", self.assignment()?);
        for label in 0..LABELS {
            text += &format!("L{label}: ");
            for _ in 0..self.dice.below(6)? {
                text += &format!("{}\n", self.statement(2, label)?);
            }
            text += if self.dice.once_in(4)? { "..\n;" } else { "" };
        }
        let cards = (0..40).map(|_| self.card()).collect::<Result<String>>()?;
        options.input = Some(Source::new("data", &cards));
        Ok((format!("{text} L{LABELS}: IOH PRINT (1,0, A, W, X)..\n{FORMATS}"), options))
    }

    fn card(&mut self) -> Result<String> {
        let character = |this: &mut Self| {
            let odd = this.dice.risk(30)?;
            this.dice.pick(if odd { &["-", "+", ".", "E", "9", "B", "$"] } else { &[" ", "1", "0", "7", "3", " "] })
        };
        Ok((0..self.dice.below(28)?).map(|_| character(self)).collect::<Result<String>>()? + "\n")
    }

    fn number(&mut self) -> Result<String> {
        Ok(match self.dice.below(8)? {
            0 => self
                .dice
                .pick(&["0", "-0", "34359738367", "OCT -1", "OCT 777777777777", "2 EXP 20", "32767", "-3"])?
                .into(),
            1 => self.dice.bytes.arbitrary::<u32>()?.to_string(),
            _ => (1 + self.dice.below(9)?).to_string(),
        })
    }

    fn subscript(&mut self) -> Result<String> {
        let offset = format!("{}{}", self.dice.pick(&["+", "-"])?, self.dice.below(REACH / 2)?);
        Ok(match self.dice.below(9)? {
            0 => format!("[{}]", self.dice.below(REACH)?),
            1 | 2 => format!("[{}]", self.dice.pick(&INDICES)?),
            3 => format!("[{}{offset}]", self.dice.pick(&["I", "J", "K", "N", "LOW", "GUARD[15]"])?),
            5 if self.dice.once_in(3)? => {
                format!("[{} - {}]", self.dice.pick(&INDICES)?, self.dice.pick(&["J", "LOW", "GUARD[15]"])?)
            }
            4 if self.dice.once_in(3)? => format!("[{} ∧ 7]", self.arithmetic(&FIXED)?),
            _ => String::new(),
        })
    }

    fn variable(&mut self, names: &[&'static str]) -> Result<String> {
        let name = self.dice.pick(names)?;
        let is_whole = name.len() == 1 && names != CHAINS;
        let view = if is_whole && self.dice.once_in(8)? {
            self.dice.pick(&["(*1)", "(3 → 9)", "(35 → 35)", "(0 → 34)", "(1 → 35)"])?
        } else {
            ""
        };
        Ok(format!("{name}{}{view}", self.subscript()?))
    }

    fn operand(&mut self, names: &[&'static str]) -> Result<String> {
        Ok(match self.dice.below(10)? {
            0 | 1 if names == FLOATING => self.dice.pick(&["0.5*0", "-3.0*0", "1.0*-20", "7.0*25", "0"])?.into(),
            0 | 1 => self.number()?,
            2 if names != FLOATING => self.dice.pick(&INDICES)?.into(),
            3 if names != FLOATING => format!("{}{}", self.dice.pick(&["*", ""])?, self.variable(&CHAINS)?),
            _ => self.variable(names)?,
        })
    }

    fn arithmetic(&mut self, names: &[&'static str]) -> Result<String> {
        let mut text = format!("{}{}", if self.dice.once_in(8)? { "-" } else { "" }, self.operand(names)?);
        for _ in 0..self.dice.below(4)? {
            text += &match self.dice.pick(&["+", "-", "×", "/", "EXP"])? {
                "EXP" if names != FLOATING => {
                    format!(" {} 2 EXP {}", self.dice.pick(&["×", "/"])?, self.dice.below(37)?)
                }
                "/" | "EXP" if !self.dice.wild => format!(" / {}", if names == FLOATING { "3.0*0" } else { "3" }),
                "EXP" => String::new(),
                sign => format!(" {sign} {}", self.operand(names)?),
            };
        }
        Ok(text)
    }

    fn expression(&mut self) -> Result<String> {
        let text = match self.dice.below(6)? {
            0 => return self.arithmetic(&FLOATING),
            1 => format!(
                "{}{} ++ {}",
                self.variable(&CHAINS)?,
                self.dice.pick(&["", " × 2 EXP 7", " / 2 EXP 3"])?,
                self.arithmetic(&FIXED)?
            ),
            2 => self.operand(&FIXED)?,
            _ => self.arithmetic(&FIXED)?,
        };
        Ok(if self.dice.once_in(5)? {
            format!("{text} {} {}", self.dice.pick(&["∧", "∨"])?, self.arithmetic(&FIXED)?)
        } else {
            text
        })
    }

    fn target(&mut self) -> Result<String> {
        let names: &[_] = [&FIXED[..], &FIXED, &CHAINS, &FLOATING][self.dice.below(4)? as usize];
        self.variable(names)
    }

    /// An index, or the one variable that serves as a subscript. Each stays small.
    fn subscript_variable(&mut self) -> Result<&'static str> {
        let index = self.dice.pick(&INDICES)?;
        Ok(if self.busy.contains(&index) || self.dice.once_in(4)? {
            self.dice.pick(&["GUARD[15]", "A[-17]"])?
        } else {
            index
        })
    }

    fn assignment(&mut self) -> Result<String> {
        Ok(match self.dice.below(9)? {
            0 => format!("{} ∧ 7 → {} → {}", self.arithmetic(&FIXED)?, self.subscript_variable()?, self.target()?),
            1 => format!(
                "{} → {}",
                self.dice.pick(&["0", "3", "I", "N", "LOW", "GUARD[15]"])?,
                self.subscript_variable()?
            ),
            2 => format!("{} +→ {}", self.variable(&CHAINS)?, self.target()?),
            3 => format!("{} → {} → {}", self.expression()?, self.target()?, self.target()?),
            4 => format!(
                "{} → {} × {} → {}",
                self.expression()?,
                self.variable(&FIXED)?,
                self.operand(&FIXED)?,
                self.target()?
            ),
            _ => format!("{} → {}", self.expression()?, self.target()?),
        })
    }

    fn condition(&mut self) -> Result<String> {
        let left = if self.dice.once_in(3)? { self.dice.pick(&INDICES)?.into() } else { self.expression()? };
        Ok(format!("{left} {} {}", self.dice.pick(&["<", "≤", "=", "≥", ">", "≠"])?, self.operand(&FIXED)?))
    }

    /// To a label after the one that it stands under.
    fn go_to(&mut self, under: u32) -> Result<String> {
        Ok(format!("GO TO L{}.", under + 1 + self.dice.below(LABELS - under)?))
    }

    fn part(&mut self, depth: u32, under: u32) -> Result<String> {
        let body = if self.dice.once_in(2)? { format!("{{{}}}", self.statement(depth, under)?) } else { String::new() };
        Ok(format!("{body} {}", if self.dice.once_in(5)? { self.go_to(under)? } else { ";".into() }))
    }

    fn statement(&mut self, depth: u32, under: u32) -> Result<String> {
        Ok(match self.dice.below(18)? {
            0..=2 if depth > 0 => format!(
                "IF {} THEN {} ELSE {}",
                self.condition()?,
                self.part(depth - 1, under)?,
                self.part(depth - 1, under)?
            ),
            3..=5 if depth > 0 => self.for_statement(depth, under)?,
            6 => format!("IF FUEL - 1 → FUEL > 50 THEN GO TO L{}.;", self.dice.below(under + 1)?),
            7 if self.busy.is_empty() => "DO P,".into(),
            8 => {
                self.labels += 1;
                let (label, one, other) = (self.labels, self.go_to(under)?, self.assignment()?);
                format!(
                    "GO TO S{label}[{} ∧ 1]. {one} S{label}: GO TO R{label}. R{label}: {other},",
                    self.operand(&FIXED)?
                )
            }
            9 => {
                let (format, tape) = (1 + 2 * self.dice.below(2)?, self.dice.pick(&["0", "0", "4"])?);
                let list = (0..self.dice.below(12)?)
                    .map(|_| Ok(format!(", {}", self.operand(&FIXED)?)))
                    .collect::<Result<String>>()?;
                format!("IOH PRINT ({format},{tape}{list}),")
            }
            10 => format!(
                "IOH READ (2,0{}),",
                (0..self.dice.below(12)?).map(|_| Ok(format!(", {}", self.target()?))).collect::<Result<String>>()?
            ),
            11 if self.has_machine_code => self
                .dice
                .pick(&[
                    "MCH 0500000 A, MCH 0400000 T[2], MCH 0601000 B,",
                    "MCH 0534001 V, MCH 4754001 0, MCH 0601000 T,",
                    "MCH 0534004 B, MCH 0534002 A,",
                    "MCH 0560000 C, MCH 4773000 7, MCH 4600000 D,",
                    "MCH 0600000 A[32767],",
                ])?
                .into(),
            12 => {
                let index = self.dice.pick(&INDICES)?;
                format!("IF {index} < 5 THEN {index} + {} → {index};;", self.dice.below(3)?)
            }
            _ => self.assignment()? + ",",
        })
    }

    fn for_statement(&mut self, depth: u32, under: u32) -> Result<String> {
        let index = self.dice.pick(&INDICES)?;
        if self.busy.contains(&index) {
            return Ok(String::new());
        }
        let first = self.dice.pick(&["0", "1", "5", "J", "LOW", "W ∧ 3"])?;
        let increment =
            self.dice.pick(&["1", "1", "2", "-1", "-3", "40000", "-40000", "ABOVE[16]", "GUARD[14]", "N"])?;
        let limit = match self.dice.pick(&["0", "1", "4", "7", "-2", "LOW", "M - 1", "GUARD[15]", "C ∧ 5"])? {
            _ if self.dice.risk(12)? => self.expression().map(|text| format!("{text} ∧ -15"))?,
            limit => limit.into(),
        };
        let setting = if increment == "GUARD[14]" {
            format!("{} → {increment}, ", self.dice.pick(&["2", "-1", "-2"])?)
        } else if increment == "N" && !self.busy.contains(&"N") {
            "2 → N, ".into()
        } else {
            String::new()
        };
        self.busy.extend([if increment == "N" { "N" } else { index }, index]);
        let body = format!("{} {}", self.statement(depth - 1, under)?, self.statement(depth - 1, under)?);
        self.busy.truncate(self.busy.len() - 2);
        Ok(format!("{setting}FOR {index} = {first} STEP {increment} UNTIL {limit} DO BEGIN {body} END"))
    }
}
