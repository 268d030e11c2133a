//! Section 3.3 of Love's thesis: one problem on the G-15, on the simulator, and compiled.

use crate::spec::intercom::cards::Card;
use crate::spec::intercom::{self, Form};
use crate::{Engine, Error, Language, Options, Program, Source};

pub const PROBLEM: &str = include_str!("../../../examples/heat.sic");

pub struct Timing {
    /// The period machine's.
    pub seconds: f64,
    /// As it was printed.
    pub result: String,
}

/// What an operator would type for a symbolic program, up to its end of job.
pub fn keys(symbolic: &str) -> Option<String> {
    let Ok((intercom::Program::Deck(deck, _), _)) = intercom::read(symbolic, Form::Symbolic) else { return None };
    let entry = |card: &Card| {
        let digits: String = card
            .characters()
            .into_iter()
            .enumerate()
            .filter(|(place, _)| *place != 3)
            .map(|(_, digit)| digit)
            .collect();
        format!("{}{digits}{}\n", if card.is_negative() { "-" } else { "" }, if card.is_marked() { "//" } else { "" })
    };
    Some(deck.iter().take_while(|card| card.command().code != 80).map(entry).collect())
}

fn run(symbolic: &str, engine: Engine, tape: Option<&Source>) -> Result<(f64, String), Error> {
    let typed = tape.and_then(|_| keys(symbolic));
    let source = typed.map_or_else(|| Source::new("heat.sic", symbolic), |keys| Source::new("heat.keys", &keys));
    let (options, mut page) = (
        Options {
            engine,
            tapes: tape.iter().map(|&tape| (1, tape.clone())).collect(),
            max_steps: Some(50_000_000),
            ..Options::default()
        },
        Vec::new(),
    );
    let outcome = Program::read(Language::Intercom, vec![source], &options)?.run(&options, &mut page)?;
    Ok((outcome.machine_seconds.unwrap_or_default(), String::from_utf8_lossy(&page).into_owned()))
}

/// On the G-15 if Bendix's tape is given, and otherwise on the 704. Loading and printing are left out, by taking away the
/// time of a run that starts at the last command but one.
pub fn time(engine: Engine, tape: Option<&Source>) -> Result<Timing, Error> {
    let (whole, page) = run(PROBLEM, engine, tape)?;
    let (idle, idle_page) = run(&PROBLEM.replace("AUT START", "AUT REPORT"), engine, tape)?;
    let result = page
        .lines()
        .zip(idle_page.lines())
        .filter(|(line, idle)| line != idle)
        .last()
        .and_then(|(line, _)| line.split_whitespace().last());
    let result = result
        .ok_or_else(|| Error::Usage("the problem has given no result: is this a tape of Intercom 500?".into()))?;
    Ok(Timing { seconds: whole - idle, result: result.into() })
}
