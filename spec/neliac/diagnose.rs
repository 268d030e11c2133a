//! Why the grammar has refused a text, in the language's own terms.

use super::parse::{Rule, Text};
use super::representation::Representation::{Hardware, Reference};
use super::tokens::{Class, Token};
use crate::spec::fault::Fault;
use pest::error::{Error, ErrorVariant, InputLocation};

/// What may be missing, with the likeliest first.
const WANTED: [(Rule, &str, &str); 16] = [
    (Rule::period, ".", "NEL-2.7.2.1"),
    (Rule::then, "THEN", "NEL-2.7.5.1"),
    (Rule::relation, "a relation", "NEL-2.6.2"),
    (Rule::equals, "=", "NEL-2.7.3.1"),
    (Rule::step, "STEP", "NEL-2.7.3.1"),
    (Rule::until, "UNTIL", "NEL-2.7.3.1"),
    (Rule::do_word, "DO", "NEL-2.7.3.1"),
    (Rule::close_bracket, "]", "NEL-2.5.2"),
    (Rule::close, ")", "NEL-2.7"),
    (Rule::read, "READ or PRINT", "NEL-R14"),
    (Rule::octal, "an octal number", "NEL-2.2.2"),
    (Rule::comma, ",", "NEL-2.7"),
    (Rule::colon, ":", "NEL-2.7.4.1"),
    (Rule::begin, "BEGIN", "NEL-2.7"),
    (Rule::open, "(", "NEL-2.7"),
    (Rule::arrow, "→", "NEL-2.4.3"),
];

impl Text<'_> {
    pub(super) fn diagnose(&self, error: &Error<Rule>) -> Fault {
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let expected =
            if let ErrorVariant::ParsingError { positives, .. } = &error.variant { &positives[..] } else { &[] };
        let at = self.token_at(offset);
        match (self.tokens.get(at), self.tokens.last()) {
            (_, None) => Fault::new("NEL-2.3.1", 0..0, "there is no flowchart")
                .help("a flowchart is declarations, `;` or `$`, statements, and `..`"),
            (None, Some(last)) if last.in_declarations => {
                Fault::new("NEL-2.3.1", last.span.clone(), "the declaration list has no `;` or `$` to end it")
            }
            (None, Some(last)) => {
                Fault::new("NEL-2.3.1", last.span.clone(), "the flowchart has no `..` to end it, after this")
            }
            (Some(found), _) if found.in_declarations => self.in_declarations(at, found),
            (Some(found), _) => self.in_logic(at, found, expected),
        }
    }

    fn before(&self, at: usize, count: usize) -> Option<&Token> {
        self.tokens.get(at.checked_sub(count)?)
    }

    fn in_declarations(&self, at: usize, found: &Token) -> Fault {
        let fault = |clause, message: String| Fault::new(clause, found.span.clone(), message);
        let (shown, before) = (self.quoted(&found.span), self.before(at, 1));
        let is_ended = self.tokens[at..]
            .iter()
            .find(|token| matches!(&*token.text, ";" | ".."))
            .is_some_and(|token| token.text == ";");
        let is_in_name = matches!(&*found.text, "STEP" | "UNTIL" | "THEN" | "ELSE" | "EXP" | "∧" | "∨")
            || before.is_some_and(|token| {
                token.class == Class::Identifier && !self.source[token.span.end..found.span.start].contains('\n')
            });
        match &*found.text {
            "." if before.is_some_and(|token| token.class == Class::Number) => self.bad_point(found),
            _ if found.class == Class::Number && before.is_none_or(|token| token.text == "..") && self.source[found.span.end..].starts_with('(') => {
                fault("NEL-R16", "the word CONTROL must stand before the formats".into())
            }
            _ if is_ended && found.class == Class::Symbol && shown[1..].starts_with(char::is_alphabetic) && is_in_name => {
                fault("NEL-R11", format!("{shown} is a delimiter, and cannot be a word of a name")).help("write it without the blank beside it")
            }
            _ if !is_ended || matches!(&*found.text, "IF" | "FOR" | "DO" | "GOTO" | "PROCEDURE" | "MCH" | "IOH" | "+" | "×" | "/" | "[") => {
                fault("NEL-2.3.1", format!("{shown} is no part of a declaration, and no `;` or `$` has ended the declaration list"))
                    .help("a flowchart that declares nothing starts with `;` or `$`")
            }
            _ => fault("NEL-2.4.1", format!("a declaration cannot go on with {shown}"))
                .help("declarations have commas between them, and look like `A`, `B(3) ← 2, 1, 5`, `C(*6)` or `D: {E(0 → 5)}`"),
        }
    }

    fn is_in_condition(&self, at: usize) -> bool {
        self.tokens[..at]
            .iter()
            .rfind(|token| matches!(&*token.text, "IF" | "THEN"))
            .is_some_and(|token| token.text == "IF")
    }

    fn bad_point(&self, found: &Token) -> Fault {
        Fault::new("NEL-2.2.2", found.span.clone(), "a floating number has digits on both sides of its point")
            .help("one is `1.0*0`")
    }

    fn in_logic(&self, at: usize, found: &Token, expected: &[Rule]) -> Fault {
        let fault = |clause, message: String| Fault::new(clause, found.span.clone(), message);
        let spell = |symbol| found.representation.spell(symbol);
        let text = |count| self.before(at, count).map_or("", |token| &token.text);
        let (shown, expects) = (self.quoted(&found.span), |rule| expected.contains(&rule));
        let unended = |token: &Token| {
            let message = format!(
                "a part of a conditional statement has no `{}` to end it, before {}",
                spell(";"),
                self.quoted(&token.span)
            );
            let help = format!(
                "each of its two parts ends with `{0}` or a GO TO, so `{0}{0}` or `.{0}` ends one that has no ELSE; an IF or a label inside a part needs BEGIN and END",
                spell(";")
            );
            Fault::new("NEL-2.7.5.1", token.span.clone(), message).help(help)
        };
        let starts_statement = |text| matches!(text, "," | ";" | "." | "THEN" | "ELSE" | "END" | "}");
        let may_end = expects(Rule::comma) && !expects(Rule::close);
        match &*found.text {
            ":" if starts_statement(text(2)) && !starts_statement(text(1)) => unended(&self.tokens[at - 1]),
            ":" => fault("NEL-2.7", "a label must start a statement: a comma is missing before its name".into()),
            "IF" | "END" | "}" | ".." | "ELSE" if [Rule::end_of_part, Rule::true_part, Rule::false_part].into_iter().any(expects) => unended(found),
            "ELSE" if may_end && !starts_statement(text(1)) => unended(found),
            "ELSE" => fault("NEL-2.7.5.1", "this ELSE does not follow the end of a true part".into()).help("a GO TO ends a part, with no semicolon or `$` after it"),
            ";" if starts_statement(text(1)) || may_end => fault("NEL-2.7.5.1", format!("no part of a conditional statement is open for this {shown} to end")),
            "." if self.before(at, 1).is_some_and(|token| token.class == Class::Number) => self.bad_point(found),
            "." if self.source[found.span.end..].starts_with(|next: char| next.is_ascii_digit()) => self.bad_point(found),
            _ if expects(Rule::then) && matches!(&*found.text, "+" | "-" | "×" | "/" | "∧" | "∨") => {
                fault("NEL-2.6.2", format!("{shown} cannot follow the right side of a relation, which is one operand"))
                    .help("put the arithmetic on the left; for two conditions, put one IF inside the other")
            }
            "]" if !expects(Rule::logical_expression) && may_end => fault("NEL-2.5.2", format!("no `{}` is open for this to close", spell("["))).help("a delimiter needs a blank before it"),
            _ if found.class == Class::Identifier && found.text.starts_with("control") && self.source[found.span.end..].starts_with('(') => {
                fault("NEL-2.3.1", "the flowchart has no `..` to end it, before CONTROL".into())
            }
            _ if expects(Rule::integer) && (1..=4).any(|count| matches!(text(count), "READ" | "PRINT")) => {
                fault("NEL-R14", format!("IOH takes the number of a format and the number of a tape, and {shown} is no number")).help("the standard tape is 0")
            }
            _ if text(1) == "→" && found.representation == Hardware && self.is_in_condition(at) => {
                fault("NEL-A.2", format!("{shown} cannot follow `=`, which is the arrow, since this flowchart's declarations end with `$`")).help("equality is EQU")
            }
            "←" => fault("NEL-2.7.1.1", "the left arrow gives values only in a declaration".into()).help("a statement is written `5 → A`"),
            "EXP" => fault("NEL-R4", "EXP is a shift, so only 2 can stand before it".into()),
            _ if text(1) == "(" && text(2).starts_with("control") => {
                Fault::new("NEL-2.3.1", self.tokens[at - 2].span.clone(), "the flowchart has no `..` to end it, before CONTROL")
            }
            "." if may_end => fault("NEL-2.7", "only a GO TO ends with one period".into()).help("a comma follows any other statement, and `..` ends the flowchart"),
            "(" if !expects(Rule::open) => fault("NEL-R2", "parentheses cannot group an expression".into()).help("assign the inner part to a variable, and go on from that"),
            _ if text(1) == "(" && text(2) != "READ" && text(2) != "PRINT" || text(2) == "(" && found.text == ")" => {
                fault("NEL-2.5.2", "parentheses after a variable hold the limits of a part-word, or the mark of a chain".into())
                    .help(format!("a subscript stands between `{}` and `{}`", spell("["), spell("]")))
            }
            "=" if found.representation == Reference && may_end => {
                fault("NEL-A.2", "`=` is a relation here, since this flowchart's declarations end with `;`".into()).help("the arrow is `→` or `->`")
            }
            "→" | "THEN" if found.representation == Hardware && (expects(Rule::equals) || expects(Rule::relation)) => {
                fault("NEL-A.2", format!("a relation is missing before {shown}: `=` is the arrow, since this flowchart's declarations end with `$`")).help("equality is EQU")
            }
            _ if text(1) == "→" && !expects(Rule::integer) => {
                fault("NEL-2.7.1.1", format!("a variable must follow the arrow, and not {shown}")).help("the value is on the left, and the variable that gets it on the right")
            }
            _ => match WANTED.iter().find(|(rule, ..)| expects(*rule)) {
                Some((Rule::comma, ..)) if expects(Rule::statement) || expects(Rule::unconditional_statement) => fault("NEL-2.7", format!("a statement cannot start with {shown}")),
                Some((_, wanted, clause)) if wanted.contains(' ') => fault(clause, format!("{wanted} is missing before {shown}")),
                Some((_, wanted, clause)) => fault(clause, format!("`{}` is missing before {shown}", spell(wanted))),
                None if expects(Rule::power) || expects(Rule::number) => fault("NEL-2.6.1", format!("a variable or a number is missing before {shown}")),
                None if expects(Rule::true_part) || expects(Rule::false_part) => fault("NEL-2.7", format!("a statement cannot start with {shown}")),
                None if expects(Rule::identifier) || expects(Rule::designational_expression) => fault("NEL-2.7", format!("a name is missing before {shown}")),
                None if expects(Rule::integer) => fault("NEL-2.2.2", format!("a whole number is missing before {shown}")),
                None => fault("NEL-2.6.1", format!("a variable or a number is missing before {shown}")),
            },
        }
    }
}
