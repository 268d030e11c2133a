//! ABC programs, with their data and their switches. Most are tame enough to reach their end.

use super::Dice;
use arbitrary::Result;
use incunabula::spec::abc::catalogue::{Class, ENTRIES};
use incunabula::{Options, Source};

/// Routines in SAP and in ABC, and the formats. TWICE is a function, and DIFF an operation.
const EXTERNALS: &str = "TWICE  STO HELD\n       FAD HELD\n       TRA 1,4
DIFF   CAL -1,4\n       SLW DIFF+4\n       CAL -2,4\n       SLW DIFF+6\n       PZE\n       STO HELD\n       PZE\n       FSB HELD\n       TRA 1,4
HELD   BSS 1\n";
const SECTIONS: &str = "       ABC SECTION F\n       ABC T=T T T/8-T-3\n       ABC END OF SECTION F
       ABC SECTION G\n       ABC Q(1)=-P(2)\n       ABC Q(2)=P(1)\n       ABC END OF SECTION G
F1     ABC FORMAT\nI=.    I .   .   F . .      EXPNT\n
F2     ABC FORMAT 2\nHEAD .1.   EXPNT\n\n.      .2  F .  0.F\n                                                  X\n";
const SAP_CARDS: [&str; 3] = [
    "       LXA J,2\n       CLA P,2\n       FAD X\n       STO X\n       ABC R(-1,2)=P(0,2)+Q(I)\n",
    "       TSX INP1,4\n       PZE Q-4,,3\n",
    "       TSX RTX,4\n       PZE IA-3,,2\n",
];
const LABELS: u32 = 5;
const FLOATING: [&str; 3] = ["X", "Y", "Z"];
const FIXED: [&str; 2] = ["M", "N"];

pub fn program(bytes: &[u8]) -> (String, Options) {
    let mut generator = Generator { dice: Dice::new(bytes), is_mixed: false, counted: 0, text: String::new() };
    let options = generator.program().unwrap_or_default();
    (generator.text, options)
}

struct Generator<'a> {
    dice: Dice<'a>,
    is_mixed: bool,
    /// The sections that one DO each has called for.
    counted: u32,
    text: String,
}

impl Generator<'_> {
    fn card(&mut self, label: &str, statement: &str) {
        self.text += &format!("{label:6} ABC {}\n", if statement.len() > 61 { "X=Y" } else { statement });
    }

    fn program(&mut self) -> Result<Options> {
        let mut options = Options::default();
        (options.restarts, options.switches) = (self.dice.below(2)? as u64 * 20, self.dice.below(64)? as u8);
        options.core = Some([32768, 8192][self.dice.below(2)? as usize]);
        options.input =
            Some(Source::new("data", &"2 1.5,-.25E1 3. 1E-2 7.\n".repeat(20 + self.dice.below(20)? as usize)));
        self.is_mixed = self.dice.once_in(3)?;

        for entry in ENTRIES.iter() {
            self.card(
                "",
                &format!("{} {}", if entry.class == Class::Function { "FUNCTION" } else { "OPERATION" }, entry.name),
            );
        }
        let definitions =
            "INTEGERS I J K L M N IA;DIMENSION P 6;DIMENSION Q 6;DIMENSION R 6;DIMENSION IA 6;EXTERNAL F G TWICE DIFF";
        let start =
            "FUNCTION TWICE;OPERATION DIFF;I=2;J=3;K=4;M=7;N=-3;X=1.5;Y=-.3;Z=40;SET1(6,P,.75);SET1(6,IA,2);Q(2)=9";
        definitions.split(';').chain(start.split(';')).for_each(|statement| self.card("", statement));

        for label in 0..LABELS {
            for n in 0..1 + self.dice.below(6)? {
                let statement = self.statement(label, true)?;
                self.card(&if n == 0 { format!("L{label}") } else { String::new() }, &statement);
                if self.is_mixed && self.dice.once_in(4)? {
                    self.text += self.dice.pick(&SAP_CARDS)?;
                }
            }
        }
        self.card(&format!("L{LABELS}"), "OUTPUT(PRINT,F1,M,X,Y,N,Z,P(I))");
        self.card("", "STOP");
        self.card("", "SECTION S");
        for _ in 0..1 + self.dice.below(3)? {
            let statement = self.statement(0, false)?;
            self.card("", &statement);
        }
        self.card("", "END OF SECTION S");
        for number in 0..self.counted {
            self.card("", &format!("SECTION C{number}"));
            for _ in 0..1 + self.dice.below(3)? {
                let value = self.dice.pick(&["P(L)+Q(I)", "X R(L+1)-Q(J)", "L", "IA(L)-L", "-P(L)/2", "Q(K)"])?;
                let statement = match self.dice.below(6)? {
                    0 => format!("IF ({value}) IS MINUS GO TO E{number}"),
                    _ => format!("{}={value}", self.dice.pick(&["X", "P(L)", "Q(L)", "R(J)", "IA(L)", "M"])?),
                };
                self.card("", &statement);
            }
            self.card(&format!("E{number}"), &format!("END OF SECTION C{number}"));
        }
        self.text += SECTIONS;
        self.text += if self.is_mixed { EXTERNALS } else { "" };
        self.text += "       ABC COMPILE\n       END\n";
        Ok(options)
    }

    /// Transfers go forward from `label`, and only the main program has them.
    fn statement(&mut self, label: u32, is_main: bool) -> Result<String> {
        let target = format!("L{}", label + 1 + self.dice.below(LABELS - label)?);
        Ok(match self.dice.below(if is_main { 22 } else { 12 })? {
            0..=4 => format!("{}={}", self.variable(false)?, self.expression(2, false)?),
            5 | 6 => format!("{}={}", self.variable(true)?, self.fixed_or_not()?),
            7 => {
                format!("{}={}", self.dice.pick(&["I", "J", "K"])?, self.dice.pick(&["2", "3", "5", "7-I", "J", "K"])?)
            }
            8 => format!(
                "OUTPUT({},F1,{},{},({}))",
                self.dice.pick(&["PRINT", "CARDS", "TAPE 3"])?,
                self.variable(true)?,
                self.variable(false)?,
                self.expression(1, false)?
            ),
            9 | 10 => self.operation()?.into(),
            11 => self
                .dice
                .pick(&["TURN SENSE LIGHT 1 ON", "SENSE LIGHT 2 ON", "SENSE LIGHT 1 OFF", "LIGHTS OFF", "PAUSE 3"])?
                .into(),
            12 | 13 => format!(
                "IF ({}) IS {} GO TO {target}",
                self.expression(1, false)?,
                self.dice.pick(&["PLUS", "MINUS", "ZERO", "NOT ZERO"])?
            ),
            14 => {
                let formula = format!("{}={}", self.variable(false)?, self.expression(1, false)?);
                self.card("", &formula);
                format!("IF IT IS {} GO TO {target}", self.dice.pick(&["POSITIVE", "NEGATIVE", "ZERO", "NOT ZERO"])?)
            }
            15 | 16 => {
                let subject = self.dice.pick(&[
                    "OVERFLOW",
                    "DIVIDE CHECK",
                    "SENSE LIGHT 1",
                    "SENSE LIGHT 2",
                    "SENSE SWITCH 3",
                    "MQ OVERFLOW",
                ])?;
                format!(
                    "IF {subject} {} GO TO {target}",
                    if subject.starts_with('M') { "" } else { self.dice.pick(&["ON", "OFF"])? }
                )
            }
            20 | 21 => {
                self.counted += 1;
                format!(
                    "DO C{} L={}",
                    self.counted - 1,
                    self.dice.pick(&["1,1,4", "5,-1,1", "5,-2,1", "5,-1,3", "1,2,5", "4,-2,2", "3,1,3"])?
                )
            }
            17 if self.dice.once_in(2)? => format!("GO TO {target}"),
            17 => format!("BRANCH {},{target},L{LABELS}", self.dice.pick(&["I", "M", "(IA(J))"])?),
            _ => self
                .dice
                .pick(&["DO S", "DO SECTION S L=1,1,3", "DO S L=4,-2,0", "DO S L=-2,1,(2-2)", "DO S W=1,.5,(1+1.5)"])?
                .into(),
        })
    }

    fn operation(&mut self) -> Result<&'static str> {
        const TAME: &str = "SORTA(6,P);SORTD(K,IA);SORTPA(5,P,IA);SORTPD(6,Q,P);EXCHNG(J,P,Q);TRANSF(4,Q,R);SET1(I,R,-X);SET2(2,Y,P(3),(2Z));\
            MAX3(3,X,Y,-P(I),Q(I));MINM3(I,Z,(Q(J)),X,.5);MAXM4(6,X,M,P);MIN4(J,Y,N,Q);POLY1(3,Z,Y,P);POLY2(2,X,Y,1.,(Z/3),R(I));\
            GAUSS(T,Y,2.,F);ROOT(T,3.,.25,.0001,F);RUKU(P,Q,R,.125,2,G);OUT(PRINT,F2,K,P);INPUT(CARDS,I,P(I),Y);PUNCH(4,P,Q);\
            WRITE(DRUM 2,J,X,Y,M);READ(DRUM 2,3,Z,R(1));WRITEA(TAPE 4,K,Q);WRITE(CARDS,X,-N);REWIND TAPE 4;END FILE 3";
        const WILD: &str = "READA(TAPE 4,5,R);READ(TAPE 3,X);INPUT(TAPE 3,X);IN(CARDS,6,Q);READ(CARDS,X,M);WRITE(TAPE M,X);FORM(CARDS,F1);BACKSPACE 4";
        let choices = if self.dice.risk(3)? { WILD } else { TAME };
        self.dice.pick(&choices.split(';').collect::<Vec<_>>())
    }

    fn variable(&mut self, is_fixed: bool) -> Result<String> {
        if self.dice.once_in(2)? {
            return Ok(self.dice.pick(if is_fixed { &FIXED } else { &FLOATING })?.into());
        }
        let array = if is_fixed { "IA" } else { self.dice.pick(&["P", "Q", "R"])? };
        Ok(format!(
            "{array}({})",
            if self.dice.risk(20)? { "M" } else { self.dice.pick(&["I", "J", "K", "I+1", "J-1", "3"])? }
        ))
    }

    fn fixed_or_not(&mut self) -> Result<String> {
        let is_fixed = !self.dice.once_in(4)?;
        self.expression(2, is_fixed)
    }

    fn expression(&mut self, depth: u32, is_fixed: bool) -> Result<String> {
        let mut text = self.dice.pick(&["", "", "", "-", "+"])?.to_owned() + &self.factor(depth, is_fixed)?;
        for _ in 0..self.dice.below(2 + depth)? {
            text += self.dice.pick(&["+", "-", "*", " ", "/", "+"])?;
            text += &self.factor(depth, is_fixed)?;
        }
        Ok(text)
    }

    fn factor(&mut self, depth: u32, is_fixed: bool) -> Result<String> {
        let inner = |this: &mut Self| this.expression(depth - 1, is_fixed);
        Ok(match self.dice.below(if depth == 0 { 8 } else { 14 })? {
            _ if self.dice.risk(12)? => self
                .dice
                .pick(if is_fixed {
                    &["0", "34359738367", "200000"]
                } else {
                    &["0.", ".0000000000000000001", "9999999999999999999999."]
                })?
                .into(),
            0 | 1 => self
                .dice
                .pick(if is_fixed { &["1", "2", "3", "10", "4", "64"] } else { &["1", "2", ".1", "3.", "2.5", "100"] })?
                .into(),
            2 => self.variable(true)?,
            3..=7 => self.variable(is_fixed)?,
            8 | 9 => format!("({})", inner(self)?),
            10 => format!("MOD {}", self.factor(depth - 1, is_fixed)?),
            _ if is_fixed => format!("${}(M,({}))", self.dice.pick(&["MAX1", "MINM1", "SIGN"])?, inner(self)?),
            11 => format!(
                "{}(-Y,({}))",
                self.dice.pick(&["MIN1", "MAXM1", "POWER", "MODULO", if self.is_mixed { "DIFF" } else { "SIGN" }])?,
                inner(self)?
            ),
            12 if self.dice.once_in(2)? => {
                self.dice.pick(&["PWR(X,N)", "SUMSQS(K,P)", "RADIUS(3,Q)", "MAX2(6,R)", "MINM2(J,P)"])?.into()
            }
            _ => {
                let name = if self.is_mixed && self.dice.once_in(3)? {
                    "TWICE"
                } else {
                    ENTRIES[self.dice.below(23)? as usize].name
                };
                if self.dice.once_in(2)? {
                    format!("{name}({})", inner(self)?)
                } else {
                    format!("{name} {}", self.factor(0, false)?)
                }
            }
        })
    }
}
