//! Chapter 4: the two passes of Symbolic Intercom.

use super::cards::Card;
use super::command::{ADDRESSES, MNEMONICS};
use super::parse::{Columns, Rule, columns, parse};
use crate::spec::fault::Fault;

const COLUMNS: &str = "the symbol is in columns 1 to 6, the operation in 8 to 10, the variable field in 12 to 20, and a comment starts in 25";

/// INT-D.1 and INT-D.2: the symbols that every program has.
#[rustfmt::skip]
pub const NAMES: [(&str, u64); 41] = [
    ("FRACTN", 0), ("DECPT0", 8), ("DECPT1", 1), ("DECPT2", 2), ("DECPT3", 3), ("DECPT4", 4), ("DECPT5", 5), ("DECPT6", 6),
    ("DECPT7", 7), ("IRU", 100), ("FIX", 100), ("FLOAT", 101), ("SQTCUB", 200), ("SQRT", 297), ("CUBERT", 214), ("LOG", 300),
    ("LOGE", 317), ("LOG2", 308), ("LOG10", 371), ("POWER", 400), ("EXP", 422), ("PWR2", 408), ("PWR10", 472), ("EXP1", 411),
    ("EXP2", 412), ("EXP3", 413), ("TRIG", 500), ("SIN", 542), ("SIND", 539), ("COS", 526), ("COSD", 523), ("ARCTAN", 600),
    ("ATAN", 624), ("ATAND", 625), ("HYPBOL", 700), ("SINH", 709), ("TANH", 710), ("ACC", 2101), ("SELPRT", 1), ("XREGS", 2),
    ("MEMORY", 3),
];

#[derive(Default)]
pub struct Assembly {
    /// The program's own, in the order of their definitions.
    pub symbols: Vec<(String, u64)>,
    pub doubly_defined: Vec<String>,
    pub undefined: Vec<String>,
    /// The numbers of the cards that EXD has made.
    pub data: std::collections::BTreeSet<usize>,
    /// Each card beside what it has made.
    lines: Vec<String>,
    values: std::collections::BTreeMap<String, u64>,
}

/// A card's four fields.
struct Fields<'a> {
    line: &'a Columns,
    symbol: &'a str,
    operation: &'a str,
    variable: &'a str,
    comment: &'a str,
}

/// A card that the first pass has left for the second.
struct Pending<'a> {
    fields: Fields<'a>,
    code: u64,
    is_marked: bool,
    /// For ORG, LDD and BSS.
    origin: Option<u64>,
}

impl<'a> Fields<'a> {
    fn of(line: &'a Columns) -> Result<Fields<'a>, Fault> {
        let misplaced = |(at, _): (usize, _)| {
            Fault::new("INT-C.2", line.span(at, 1), format!("column {} must be blank", at + 1)).help(COLUMNS)
        };
        let parts = parse(Rule::symbolic_card, &line.text)
            .map_err(misplaced)?
            .into_inner()
            .filter(|part| part.as_rule() != Rule::gap);
        let mut parts = parts.map(|part| part.as_str());
        let [symbol, operation, variable, comment] = [(); 4].map(|()| parts.next().unwrap_or_default());
        Ok(Fields { line, symbol: symbol.trim(), operation, variable, comment })
    }

    fn fault(&self, clause: &'static str, message: impl Into<String>) -> Fault {
        Fault::new(clause, self.line.span(11, self.variable.trim_end().len()), message)
    }

    /// The address, which may be a symbol, and the index register.
    fn operand(&self) -> Result<(&'a str, u64), Fault> {
        let wrong = |_| {
            self.fault(
                "INT-4.1",
                "an address is a number or a symbol, and may have a comma and an index register after it",
            )
            .help(COLUMNS)
        };
        let parts: Vec<_> = parse(Rule::operand, self.variable).map_err(wrong)?.into_inner().collect();
        let part = |rules: &[Rule]| {
            parts.iter().find(|part| rules.contains(&part.as_rule())).map_or("0", |part| part.as_str())
        };
        Ok((part(&[Rule::symbol, Rule::address]), part(&[Rule::register]).parse().unwrap_or(0)))
    }
}

impl Assembly {
    /// Its last definition so far.
    pub fn value(&self, text: &str) -> Option<u64> {
        let standard = || NAMES.iter().find(|(name, _)| *name == text).map(|(_, value)| *value);
        text.parse().ok().or_else(|| self.values.get(text).copied()).or_else(standard)
    }

    fn define(&mut self, fields: &Fields, value: u64, notes: &mut Vec<Fault>) -> Result<(), Fault> {
        let fault = |message: String| {
            Fault::new("INT-4.2", fields.line.span(0, fields.line.text[..6].trim_end().len()), message)
        };
        if parse(Rule::symbol, fields.symbol).is_ok_and(|symbol| symbol.as_str() == fields.symbol) {
            if self.value(fields.symbol).is_some() {
                self.doubly_defined.push(fields.symbol.into());
                notes.push(
                    fault(format!("{} is defined already, and this last definition counts", fields.symbol))
                        .into_warning(),
                );
            }
            self.symbols.push((fields.symbol.into(), value));
            self.values.insert(fields.symbol.into(), value);
        } else if !matches!(fields.symbol, "" | "*") {
            return Err(Fault {
                clause: "INT-4.1",
                ..fault("a symbol is a letter, and then letters and digits; `*` stands alone".into())
            });
        }
        Ok(())
    }

    /// INT-4.2. `counter` is the location counter, and whether commands or data are being loaded there.
    fn first_pass<'a>(
        &mut self,
        fields: Fields<'a>,
        counter: &mut (u64, u64),
        notes: &mut Vec<Fault>,
    ) -> Result<Option<Pending<'a>>, Fault> {
        let known = |this: &Assembly| {
            let (text, _) = fields.operand()?;
            this.value(text).ok_or_else(|| {
                fields.fault("INT-4.2", format!("{} needs a symbol that an earlier card has defined", fields.operation))
            })
        };
        let (location, code) =
            (counter.0, MNEMONICS.iter().find(|(name, _)| *name == fields.operation).map(|(_, code)| *code));
        let is_marked = fields.symbol == "*";
        let (value, made) = match (fields.operation, code) {
            ("EQU", _) if fields.symbol.is_empty() => {
                return Err(Fault::new("INT-4.1", fields.line.span(7, 3), "EQU needs a symbol in columns 1 to 6"));
            }
            ("EQU", _) => (known(self)?, None),
            // INT-R10
            ("BSS", _) => {
                counter.0 += known(self)?;
                (location, Some((counter.1, true, Some(counter.0))))
            }
            ("ORG" | "LDD", Some(code)) => {
                *counter = (known(self)?, code);
                (counter.0, Some((code, true, Some(counter.0))))
            }
            (_, Some(code)) => {
                counter.0 += u64::from(!is_marked);
                (location, Some((code, is_marked, None)))
            }
            (name, None) => {
                return Err(Fault::new(
                    "INT-4.1",
                    fields.line.span(7, 3),
                    format!("there is no operation {}", name.trim()),
                )
                .help(COLUMNS));
            }
        };
        self.define(&fields, value, notes)?;
        if made.is_none() {
            self.lines.push(listed("", fields.line));
        }
        Ok(made.map(|(code, is_marked, origin)| Pending { fields, code, is_marked, origin }))
    }

    fn second_pass(
        &mut self,
        Pending { fields, code, is_marked, origin }: Pending,
        notes: &mut Vec<Fault>,
    ) -> Result<Card, Fault> {
        let digits = match fields.operation {
            "EXD" if parse(Rule::datum, fields.variable).is_err() => {
                return Err(fields.fault("INT-4.1", "a datum is seven digits, and then a minus if it is negative"));
            }
            "MSK" if parse(Rule::selector, fields.variable).is_err() => {
                return Err(fields.fault("INT-4.1", "a selector is seven digits, or Zs"));
            }
            "EXD" | "MSK" => format!("{} {}", &fields.variable[..3], &fields.variable[3..7]),
            _ => {
                let (text, register) = fields.operand()?;
                let address = origin.or_else(|| self.value(text)).unwrap_or_else(|| {
                    self.undefined.push(text.into());
                    notes.push(
                        fields.fault("INT-4.2", format!("{text} is not defined, and is taken as 0")).into_warning(),
                    );
                    0
                });
                if address >= ADDRESSES {
                    return Err(fields.fault("INT-C.1", "an address cannot be above 32767"));
                }
                format!(
                    "{}{code:02}{:>5}",
                    if register == 10 { "?".into() } else { register.to_string() },
                    format!("{address:04}")
                )
            }
        };
        let is_negative = fields.operation == "EXD" && fields.variable.contains('-');
        let signs = [is_negative, is_marked].map(|is_punched| if is_punched { "-" } else { " " }).concat();
        self.lines.push(listed(&(digits.replace(' ', "") + &signs), fields.line));
        let digits = std::array::from_fn(|place| char::from(digits.as_bytes()[place]));
        Ok(Card::new(fields.comment, digits, is_negative, is_marked, fields.line.span.clone()))
    }

    /// With the reports of faulty symbols.
    pub fn symbol_table(&self) -> String {
        let symbols = self.symbols.iter().map(|(name, value)| format!("{name:6}     {value:04}")).collect();
        let parts = [
            ("SYMBOL TABLE", &symbols),
            ("MULTIPLY DEFINED SYMBOLS", &self.doubly_defined),
            ("UNDEFINED SYMBOLS", &self.undefined),
        ];
        let part = |(heading, lines): &(&str, &Vec<String>)| {
            format!("{heading}\n\n{}", lines.iter().map(|line| format!("  {line}\n")).collect::<String>())
        };
        parts
            .iter()
            .filter(|(heading, lines)| !lines.is_empty() || *heading == parts[0].0)
            .map(part)
            .collect::<Vec<_>>()
            .join("\n\n\n")
    }

    pub fn listing(&self) -> String {
        format!("SYMBOLIC MODE\n\n\n{}\n\n\n{}", self.lines.concat(), self.symbol_table())
    }
}

fn listed(made: &str, line: &Columns) -> String {
    format!("  {made:11} {:28}{}", &line.text[..24], &line.text[24..72]).trim_end().to_owned() + "\n"
}

pub fn assemble(text: &str, notes: &mut Vec<Fault>) -> (Vec<Card>, Assembly) {
    let lines = columns(text, "INT-C.2", notes);
    let end = lines.iter().position(|line| &line.text[7..10] == "END");
    match (end, lines.last()) {
        (Some(end), _) if end + 1 < lines.len() => {
            notes.push(
                Fault::new("INT-4.1", lines[end + 1].span.clone(), "END must be the last card")
                    .help("cards for the program to read are given with --input"),
            );
        }
        (None, Some(last)) if notes.is_empty() => {
            notes.push(Fault::new("INT-4.1", last.span.clone(), "the deck has no END card after this").help(COLUMNS))
        }
        _ => {}
    }

    let (mut assembly, mut counter, mut pending) = (Assembly::default(), (0, 52), Vec::new());
    for line in &lines[..end.unwrap_or(lines.len())] {
        match Fields::of(line).and_then(|fields| assembly.first_pass(fields, &mut counter, notes)) {
            Ok(card) => pending.extend(card),
            Err(fault) => notes.push(fault),
        }
    }
    let mut deck = Vec::new();
    for card in pending {
        assembly.data.extend((card.fields.operation == "EXD").then_some(deck.len()));
        match assembly.second_pass(card, notes) {
            Ok(card) => deck.push(card),
            Err(fault) => notes.push(fault),
        }
    }
    (deck, assembly)
}
