//! Single-instruction test vectors, in one format for every machine (`docs/formats.md`).

pub mod generate;

use crate::media::FORMAT;
use crate::media::text::span_of;
use crate::spec::fault::Fault;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// Some of a machine's state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snapshot {
    pub registers: BTreeMap<String, i64>,
    pub memory: BTreeMap<i64, i64>,
    /// `Some(None)` says that the machine is still running.
    pub stop: Option<Option<String>>,
}

/// All of a machine's state after one instruction.
pub struct Stepped {
    pub registers: BTreeMap<String, i64>,
    pub memory: Vec<i64>,
    pub stop: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Vector {
    pub id: String,
    pub before: Snapshot,
    pub after: Snapshot,
}

pub fn read(text: &str) -> Result<Vec<Vector>, Fault> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let vectors = lines.map(|line| vector(line).map_err(|why| Fault::new(FORMAT, span_of(text, line), why)));
    let vectors = vectors.collect::<Result<Vec<_>, _>>()?;
    if vectors.is_empty() { Err(Fault::new(FORMAT, 0..0, "this file has no vectors")) } else { Ok(vectors) }
}

fn vector(line: &str) -> Result<Vector, String> {
    let value: Value = serde_json::from_str(line).map_err(|error| {
        format!("a line must be one whole JSON object, and this breaks off at column {}", error.column())
    })?;
    let part = |name| snapshot(value[name].as_object().ok_or(format!("a vector needs an object `{name}`"))?);
    let id = value["id"].as_str().map_or_else(|| value["id"].to_string(), str::to_owned);
    let vector = Vector { id, before: part("before")?, after: part("after")? };
    if vector.after == Snapshot::default() { Err("`after` names nothing to compare".into()) } else { Ok(vector) }
}

fn snapshot(fields: &Map<String, Value>) -> Result<Snapshot, String> {
    let mut snapshot = Snapshot::default();
    for (name, value) in fields {
        match (name.as_str(), value) {
            ("stop", Value::Null | Value::String(_)) => snapshot.stop = Some(value.as_str().map(str::to_owned)),
            ("memory", Value::Object(words)) => {
                for (address, word) in words {
                    snapshot.memory.insert(number(&Value::from(address.as_str()))?, number(word)?);
                }
            }
            _ => _ = snapshot.registers.insert(name.clone(), number(value)?),
        }
    }
    Ok(snapshot)
}

fn number(value: &Value) -> Result<i64, String> {
    let from_text = |text: &str| match text.split_at_checked(2) {
        Some(("0o", digits)) => i64::from_str_radix(digits, 8).ok(),
        Some(("0x", digits)) => i64::from_str_radix(digits, 16).ok(),
        _ => text.parse().ok(),
    };
    let number = value.as_i64().or(value.as_bool().map(i64::from)).or_else(|| from_text(value.as_str()?));
    number.ok_or(format!("{value} is not an integer"))
}

impl Vector {
    /// Its `after` has every register, and each word that `before` names or that has changed.
    pub fn of(id: String, before: Snapshot, stepped: Stepped, cleared: &[i64]) -> Vector {
        let words = (0..).zip(stepped.memory).zip(cleared);
        let words = words.filter(|((address, word), empty)| word != *empty || before.memory.contains_key(address));
        let after = Snapshot {
            registers: stepped.registers,
            memory: words.map(|(it, _)| it).collect(),
            stop: Some(stepped.stop),
        };
        Vector { id, before, after }
    }

    /// One line. Any number that would be hard to read is a string, in octal or in hexadecimal.
    pub fn write(&self, is_octal: bool) -> String {
        let number = |value: i64| match value {
            ..8 => Value::from(value),
            _ if is_octal => format!("{value:#o}").into(),
            _ => format!("{value:#x}").into(),
        };
        let object = |snapshot: &Snapshot| {
            let address = |address: i64| if is_octal { format!("{address:#o}") } else { address.to_string() };
            let memory: Map<_, _> = snapshot.memory.iter().map(|(&at, &word)| (address(at), number(word))).collect();
            let registers = snapshot.registers.iter().map(|(name, &value)| (name.clone(), number(value)));
            let stop = snapshot.stop.clone().map(|stop| ("stop".into(), stop.into()));
            Value::Object(registers.chain([("memory".into(), memory.into())]).chain(stop).collect())
        };
        format!(
            "{{\"id\":{},\"before\":{},\"after\":{}}}\n",
            Value::from(&*self.id),
            object(&self.before),
            object(&self.after)
        )
    }
}

impl Snapshot {
    /// Each way in which `actual` differs from the fields that this names.
    pub fn differences(&self, actual: &Stepped) -> Vec<String> {
        let octal = |n: i64| if n < 0 { n.to_string() } else { format!("{n:#o}") };
        let compare = |name: &str, expected: i64, got: Option<&i64>| match got {
            Some(&got) if got == expected => None,
            Some(&got) => Some(format!("{name} is {}, not {}", octal(got), octal(expected))),
            None => Some(format!("this machine has no {name}")),
        };
        let registers =
            self.registers.iter().filter_map(|(name, &value)| compare(name, value, actual.registers.get(name)));
        let memory = (self.memory.iter()).filter_map(|(&address, &word)| {
            compare(&format!("word {}", octal(address)), word, actual.memory.get(address as usize))
        });
        let name = |stop: &Option<String>| stop.clone().unwrap_or("null".into());
        let stop = self
            .stop
            .as_ref()
            .filter(|&stop| *stop != actual.stop)
            .map(|stop| format!("stop is {}, not {}", name(&actual.stop), name(stop)));
        registers.chain(memory).chain(stop).collect()
    }
}
