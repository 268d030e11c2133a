//! INT-C.1: the cards of the 704's Intercom.

use super::command::{ADDRESSES, Command};
use super::parse::{Rule, columns, parse};
use crate::spec::fault::{Fault, Span};

/// The columns of the eight digits, counted from 0.
pub const DIGITS: [usize; 8] = [63, 65, 67, 68, 69, 71, 73, 75];
const SIGN: usize = 77;
const MARK: usize = 79;
const LAYOUT: &str = "the digits stand in columns 64, 66, 68, 69, 70, 72, 74 and 76; a minus may stand in 78 and in 80";

/// Whether it is a command, a datum or a selector depends on when it is read.
#[derive(Clone, Debug)]
pub struct Card {
    /// 80 columns.
    pub text: String,
    pub span: Span,
}

impl Card {
    pub fn new(comment: &str, digits: [char; 8], is_negative: bool, is_marked: bool, span: Span) -> Card {
        let mut text: Vec<char> = format!("{comment:80}").chars().collect();
        DIGITS.into_iter().zip(digits).for_each(|(column, digit)| text[column] = digit);
        [(SIGN, is_negative), (MARK, is_marked)]
            .into_iter()
            .filter(|it| it.1)
            .for_each(|(column, _)| text[column] = '-');
        Card { text: String::from_iter(text), span }
    }

    pub fn comment(&self) -> &str {
        &self.text[..63]
    }

    /// With a zero for each blank.
    pub fn characters(&self) -> [char; 8] {
        DIGITS
            .map(|column| char::from(self.text.as_bytes()[column]))
            .map(|character| if character == ' ' { '0' } else { character })
    }

    /// Each is the last four bits of its character's code.
    pub fn digits(&self) -> [u64; 8] {
        self.characters()
            .map(|character| character.to_digit(10).unwrap_or(if character == '?' { 10 } else { 9 }).into())
    }

    pub fn is_negative(&self) -> bool {
        self.text.as_bytes()[SIGN] == b'-'
    }

    pub fn is_marked(&self) -> bool {
        self.text.as_bytes()[MARK] == b'-'
    }

    pub fn command(&self) -> Command {
        let [register, tens, units, address @ ..] = self.digits();
        Command {
            register,
            code: 10 * tens + units,
            address: address.into_iter().fold(0, |sum, digit| 10 * sum + digit),
        }
    }

    /// Its exponent in excess fifty, and its five digits.
    pub fn datum(&self) -> (u64, u64) {
        let [tens, units, first, _, rest @ ..] = self.digits();
        (10 * tens + units, rest.into_iter().fold(first, |sum, digit| 10 * sum + digit))
    }
}

pub fn read(text: &str, notes: &mut Vec<Fault>) -> Vec<Card> {
    let mut deck: Vec<Card> = Vec::new();
    for line in columns(text, "INT-C.1", notes) {
        let fault = |column: usize, message: String| Fault::new("INT-C.1", line.span(column, 1), message).help(LAYOUT);
        let card = Card { text: line.text.clone(), span: line.span.clone() };
        let may_select = deck.iter().rev().take(2).any(|before| before.command().code == 61);
        let stray = DIGITS.into_iter().find(|&column| !may_select && &line.text[column..=column] == "Z");
        notes.extend(match (parse(Rule::card, &line.text), stray) {
            (Err((column, wanted)), _) => {
                let wanted = match wanted {
                    Some(Rule::gap) => "be blank",
                    Some(Rule::minus) => "have a minus, or be blank",
                    _ => "have a digit, or be blank",
                };
                let has = &line.text[column..=column];
                let fault = fault(column, format!("column {} must {wanted}, and has `{has}`", column + 1));
                Some(match has {
                    "O" => fault.help("the letter O was probably meant for the digit 0"),
                    "I" | "L" => fault.help("this letter was probably meant for the digit 1"),
                    _ => fault,
                })
            }
            (_, Some(column)) => Some(fault(column, "Z can stand only in the two selectors after command 61".into())),
            _ if card.command().address >= ADDRESSES && !may_select => {
                Some(fault(DIGITS[3], "an address cannot be above 32767".into()))
            }
            // INT-R1
            _ if line.text[63..].trim().is_empty()
                && line.text.trim().len() > 5
                && !line.text.contains(char::is_alphabetic) =>
            {
                Some(
                    Fault::new("INT-C.1", line.span.clone(), "these digits are in the comment, so the card is a zero")
                        .help(LAYOUT)
                        .into_warning(),
                )
            }
            _ => None,
        });
        deck.push(card);
    }
    deck
}
