//! ACT III programs, with their data and their console. Most are tame enough to reach their end.

use super::Dice;
use arbitrary::Result;
use incunabula::{Options, Source};

/// A function of the accumulator and a block; and a procedure with a slave block and a label for a parameter.
const PROCEDURES: &str = "\tdim'g'1''
\tenter'f''local'v''index'q''prev';'u''1';'q''
\tu'x'.5''e'0'+'v'q';'g''exit''end''wait'
\tstop'use'0'use'0''
\tenter'twice'w'out''
\tcall'twice'1''w'0';'twice'3''call'twice'1''
\tif'twice'3'neg'out'0''use'twice'2''end''
";
const DECLARATIONS: &str =
    "\tdim'p'6'r'9'k'4''index'i'j''dbind'm''\n\t1';'i';'m'0''2';'j';'m'1';'r''0';'count''rdxit's6''\n";
const LABELS: u32 = 5;

pub fn program(bytes: &[u8]) -> (String, Options) {
    Generator { dice: Dice::new(bytes), loops: 0 }.program().unwrap_or(("'".into(), Options::default()))
}

struct Generator<'a> {
    dice: Dice<'a>,
    loops: u32,
}

impl Generator<'_> {
    fn program(&mut self) -> Result<(String, Options)> {
        let mut options = Options::default();
        (options.echo, options.restarts) = (self.dice.once_in(4)?, 20);
        (options.console.modified_board, options.console.breakpoints) =
            (self.dice.once_in(2)?, 4 * self.dice.below(16)? as u8);
        let mut data = String::new();
        for _ in 0..60 {
            let (sign, digits) = (self.dice.pick(&["+", "-"])?, 1 + self.dice.below(3)?);
            data += &if self.dice.once_in(30)? { "'\n".into() } else { format!("{sign}{digits}'") };
        }
        options.input = Some(Source::new("data", &data));

        let mut text = format!("{PROCEDURES}{DECLARATIONS}");
        for name in ["a", "b", "c", "p'1", "p'2", "p'3"] {
            text += &format!("\t{};'{name}''\n", self.floating_constant()?);
        }
        text += "\t3';'n';'k'1''0'i-'7';'d';'k'2''set's8'to's6''\n";
        // Transfers go forward, but for the counted loops.
        for label in 1..=LABELS {
            text += &format!("s{label}'\t{}'\n", self.statement()?);
            for _ in 0..self.dice.below(4)? {
                let statement = if self.dice.once_in(3)? { self.transfer(label)? } else { self.statement()? };
                text += &format!("\t{statement}'\n");
            }
        }
        text += &format!("s6'\tfor'count'step'1'until'{}'rpeat's1''use's9''\n", self.dice.below(3)?);
        text += &format!("s7'\t{}'\ns8'\tgo to's0''\n", self.statement()?);
        Ok((text + "s9'\tcr'1608'print'a''1608'print'p'i''900'iprt'n'''\n", options))
    }

    fn transfer(&mut self, label: u32) -> Result<String> {
        let mut later = || Ok(format!("s{}'", label + 1 + self.dice.below(LABELS + 1 - label)?));
        let [one, two, three] = [later()?, later()?, later()?];
        self.loops += 1;
        let own = format!("s{}'", 10 + self.loops);
        Ok(match self.dice.below(10)? {
            0 => format!("if'{}neg'{one}zero'{two}pos'{three}", self.integer(1)?),
            1 => format!("if'{}{}'{one}'prev';'b'", self.floating(1)?, self.dice.pick(&["zero", "pos", "trn"])?),
            2 => format!("if'{}zero'{own}'3';'n''\n{own}\tprev';'d'", self.integer(1)?),
            3 => "ret's8'use's7'".into(),
            4 => format!("{}'use'{one}", self.dice.pick(&["oflow", "bkp4", "bkp8", "bkp16", "bkp32"])?),
            5 => format!(
                "{}'{own}i''use'{one}use'{two}use'{three}'\n{own}\ttab'",
                self.dice.pick(&["use", "neg", "pos"])?
            ),
            6 => format!(
                "call'twice'arg'{}arg'{one}'{}'call'twice'2'",
                self.dice.pick(&["d'", "k'j'"])?,
                self.statement()?
            ),
            7 => {
                let (step, limit) =
                    (self.dice.pick(&["2'", "j'", "['0'i-'j']'", "0'"])?, self.dice.pick(&["5'", "0'i-'i'"])?);
                format!("0';'z''\n{own}\t{}'for'z'step'{step}until'{limit}rpeat'{own}", self.statement()?)
            }
            8 => format!("set's8'to'{one}'use's8'"),
            _ => format!("if'{}pos'{own}'stop''\n{own}\tprev'i+'1';'d'", self.integer(2)?),
        })
    }

    fn statement(&mut self) -> Result<String> {
        let format = self.dice.pick(&["1608'", "1305'", "703'", "0'", "902'", "2012'", "400'i+'i'"])?;
        Ok(match self.dice.below(14)? {
            0..=2 => format!("{};'{}", self.floating(0)?, self.floating_variable()?),
            3..=4 => format!("{};'{}", self.integer(0)?, self.integer_variable()?),
            5 => format!("{format}{}'{}", self.dice.pick(&["print", "dprt"])?, self.floating(1)?),
            6 => format!("cr'{format}iprt'{}", self.integer(1)?),
            7 => format!("{}'{}", self.dice.pick(&["punch", "hxpch", "aprt"])?, self.floating(2)?),
            8 => format!(
                "{}'reprt'{}",
                self.dice.pick(&["i", "3", "0"])?,
                self.dice.pick(&["1'", " 'daprt'uc2'a'lc1'l'", "cr4'ipch'j'"])?
            ),
            9 => format!("{}'{}", self.dice.pick(&["read", "j'rdflo"])?, self.floating_variable()?),
            10 => format!("{}'{}", self.dice.pick(&["iread", "rdhex"])?, self.integer_variable()?),
            11 => format!("{}'{}'", self.dice.pick(&["1';", "2';", "3';"])?, self.dice.pick(&["i", "j", "m'1"])?),
            12 => format!("if'{}call'f'arg'{};'c'", self.floating(1)?, self.dice.pick(&["p'", "p'i'", "p'2'"])?),
            _ => {
                let order = if self.dice.risk(2)? {
                    "div"
                } else {
                    self.dice.pick(&["add", "subtr", "mult", "nmult", "extrt"])?
                };
                let (start, operand) = (self.integer(2)?, self.integer(2)?);
                format!(
                    "bring'{start}{order}'{operand}{}'{}",
                    self.dice.pick(&["hold", "clear", "stadd"])?,
                    self.integer_variable()?
                )
            }
        })
    }

    fn floating(&mut self, depth: u32) -> Result<String> {
        let inner = |this: &mut Self| Ok(format!("['{}]'", this.floating(depth + 1)?));
        Ok(match self.dice.below(4 + 4 * depth)? + 4 * depth.saturating_sub(2) {
            _ if depth < 5 && self.dice.risk(20)? => self.integer(depth + 1)?,
            0 | 1 => {
                format!(
                    "{}{}'{}",
                    self.floating(depth + 1)?,
                    self.dice.pick(&["+", "-", "x", "/", "+", "-", "x"])?,
                    inner(self)?
                )
            }
            2 => format!("{}'{}", self.dice.pick(&["sin", "cos", "artan", "0-", "abs"])?, inner(self)?),
            3 => match self.dice.below(6)? {
                _ if self.dice.risk(2)? => {
                    format!("{}'{}", self.dice.pick(&["sqrt", "ln", "log", "exp", "a'pwr"])?, inner(self)?)
                }
                0 => format!("{}'['randm']'", self.dice.pick(&["sqrt", "ln", "log", "exp", ".3''e'0'pwr"])?),
                1 => format!("j'flo'['{}]'", self.integer(depth + 1)?),
                2 => format!("{}x10p'i'", inner(self)?),
                3 => format!("['{};'{}]'", self.floating(depth + 1)?, self.floating_variable()?),
                _ => format!("['a'x'b']'+'['call'f'arg'p']'x'{}", inner(self)?),
            },
            choice if choice % 3 == 0 => self.floating_constant()?,
            _ => self.floating_variable()?,
        })
    }

    fn integer(&mut self, depth: u32) -> Result<String> {
        let inner = |this: &mut Self| Ok(format!("['{}]'", this.integer(depth + 1)?));
        Ok(match self.dice.below(4 + 4 * depth)? + 4 * depth.saturating_sub(2) {
            0 | 1 => {
                format!("{}{}'{}", self.integer(depth + 1)?, self.dice.pick(&["i+", "i-", "ix", "nx"])?, inner(self)?)
            }
            2 => format!("{}i/'{}", inner(self)?, if self.dice.risk(2)? { inner(self)? } else { "7'i+'remdr'".into() }),
            3 => match self.dice.below(3)? {
                0 => format!("iabs'{}", inner(self)?),
                1 => format!("{}ipwr'j'", inner(self)?),
                _ => format!("2'{}'['{}]'", self.dice.pick(&["unflo", "fix"])?, self.floating(depth + 1)?),
            },
            _ if self.dice.risk(5)? => "+5368'70911'".into(),
            choice if choice % 3 == 0 => format!("{}'", self.dice.below(12)?),
            _ => self.integer_variable()?,
        })
    }

    fn floating_variable(&mut self) -> Result<String> {
        Ok(if self.dice.risk(40)? {
            "p'i'40'"
        } else {
            self.dice.pick(&["a'", "b'", "c'", "p'i'", "p'2'", "p'j'1'", "r'm'"])?
        }
        .into())
    }

    fn integer_variable(&mut self) -> Result<String> {
        Ok(self.dice.pick(&["n'", "d'", "k'i'", "k'1'"])?.into())
    }

    fn floating_constant(&mut self) -> Result<String> {
        let exponent = if self.dice.risk(4)? {
            self.dice.pick(&["e'31", "e-'32", "e'9"])?
        } else {
            self.dice.pick(&["e'0", "e'1"])?
        };
        Ok(format!("{}'{exponent}'", self.dice.pick(&[".5'", ".1'", ".9999'99999", ".3141'59265", ".0625'", ".7'"])?))
    }
}
