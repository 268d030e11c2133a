//! INT-G.6 and INT-G.7: the words of commands, and the characters that are typed.

use super::arithmetic::Number;
use super::conversion::to_decimal;
use crate::spec::g15::word::{Word, hexadecimal};
use crate::spec::intercom::command::Command;

/// The flags that lead the tape to a command's routine.
fn class(code: u64) -> u64 {
    match code {
        16..=31 => 0,
        32..=39 => 0x41,
        40..=48 => 0x01,
        _ => 0x40,
    }
}

/// The address must be below 3200.
pub fn word(Command { register, code, address }: Command) -> Word {
    let bits = ((address % 100) << 16 | code << 8 | (address / 100) << 1 | class(code)) as u32;
    if register == 0 { Word::signed(false, bits << 4) } else { Word::signed(true, (register as u32) << 24 | bits) }
}

/// `None` unless it is just what typing a command would make.
pub fn command(stored: Word) -> Option<Command> {
    let bits = u64::from(stored.magnitude()) >> if stored.is_negative() { 0 } else { 4 };
    let command =
        Command { register: bits >> 24, code: (bits >> 8) % 256, address: 100 * (bits / 2 % 32) + (bits >> 16) % 256 };
    (command.code < 100 && word(command) == stored).then_some(command)
}

/// Its seven digits, of four bits each.
pub fn digits(command: Command) -> u64 {
    (0..6).fold(command.register << 24, |digits, place| {
        digits | ((10_000 * command.code + command.address) / 10u64.pow(place) % 10) << (4 * place)
    })
}

pub fn as_command(command: Command) -> String {
    format!(" .{}\t", hexadecimal(digits(command).into(), 7))
}

fn sign(is_negative: bool) -> char {
    if is_negative { '-' } else { ' ' }
}

pub fn as_hexadecimal(word: Word) -> String {
    format!("{}.{}\t", sign(word.is_negative()), hexadecimal(word.magnitude().into(), 7))
}

pub fn as_address(address: u64) -> String {
    format!("{:>4}\t", address.to_string().trim_start_matches('0'))
}

pub fn as_floating(number: Number) -> String {
    let (exponent, digits) = if number.fraction == 0 { (0, 0) } else { to_decimal(number) };
    format!(
        "{}{:>2}.{digits:05}",
        sign(number.negative && number.fraction != 0),
        exponent.to_string().trim_start_matches('0')
    )
}

pub fn as_fixed(number: Number, decimals: usize) -> String {
    let (exponent, digits) = if number.fraction == 0 { (0, 0) } else { to_decimal(number) };
    if exponent > 57 {
        return as_floating(number);
    }
    let places = format!("{}{digits:05}{}", "0".repeat((57 - exponent) as usize), "0".repeat(9));
    format!(
        "{}{:>7}.{}",
        sign(number.negative && number.fraction != 0),
        places[..7].trim_start_matches('0'),
        &places[7..7 + decimals]
    )
}
