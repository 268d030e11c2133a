//! SAP-7.1 and SAP-7.3: the listing and the symbol table.

use super::assemble::{Assembly, Line, Shown};
use super::syntax::Statement;

impl Assembly {
    pub fn listing(&self) -> String {
        let rejected =
            |(index, _): &(usize, String)| format!(" U    {}\n", self.statements[*index].card.text.trim_end());
        let (mut listing, mut spacing) = (self.rejected.iter().map(rejected).collect::<String>(), "\n");
        for line in &self.lines {
            let statement = &self.statements[line.statement];
            match statement.operation.as_str() {
                "SKP" => listing.push('\u{c}'),
                "SPC" => spacing = if statement.card.text[11..].starts_with("2 ") { "\n\n" } else { "\n" },
                "ABS" | "REL" | "FUL" | "REP" | "BOS" | "PLB" | "PLR" | "PST" | "FST" | "WST" | "RST" | "AST"
                    if line.flags.is_empty() => {}
                _ if statement.unlisted && line.flags.is_empty() => {}
                _ => listing += &(text(line, statement) + spacing),
            }
        }
        listing
    }

    pub fn symbol_table(&self) -> String {
        let addresses = |symbol| match self.symbols.get(symbol) {
            Some(values) => values.iter().map(|value| format!("{:05o}", value.address)).collect::<Vec<_>>().join(","),
            None => "undefined".into(),
        };
        let mut symbols: Vec<_> = self
            .symbols
            .keys()
            .filter(|symbol| !self.unlisted.contains(symbol))
            .chain(&self.undefined)
            .map(|symbol| (symbol.to_string(), symbol))
            .collect();
        symbols.sort();
        symbols.into_iter().map(|(name, symbol)| format!("{name:7} {}\n", addresses(symbol))).collect()
    }
}

fn text(line: &Line, statement: &Statement) -> String {
    let flags: String = "PMQUATD".chars().filter(|flag| line.flags.contains_key(flag)).collect();
    let unless = |defined: bool, text: String| if defined { text } else { " ".repeat(text.len()) };
    let at = format!("{:05o}", line.location);
    let word = match line.shown {
        Shown::Nothing => String::new(),
        Shown::Value(value) => format!("{:17}{value:05o}", ""),
        Shown::Datum(None) => at,
        Shown::Datum(Some(word)) if statement.operation == "BCD" => format!("{at}  {word}"),
        Shown::Datum(Some(word)) => {
            format!("{at} {}{:012o}", if word.is_negative() { '-' } else { '+' }, word.magnitude())
        }
        Shown::Instruction(word, [operation, address, tag, decrement]) => format!(
            "{at} {} {} {} {}",
            unless(operation, format!("{}{}", if word.is_negative() { '-' } else { ' ' }, word.field(1, 2))),
            unless(decrement || word.decrement() != 0, format!("{:05o}", word.decrement())),
            unless(tag, word.tag().to_string()),
            unless(address, format!("{:05o}", word.address())),
        ),
    };
    let mut card = if line.first { statement.card.text.clone() } else { String::new() };
    if statement.operation == "REM" {
        card.replace_range(7..10, "   ");
    }
    if line.first && line.repeated {
        card.replace_range(..6, "      ");
    }
    format!(" {flags:5} {word:22} {card}").trim_end().into()
}
