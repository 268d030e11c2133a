//! Drops each load of an index register that has that value already, on every path.

use super::code::{Address, Instruction, Writer};
use super::statement::WORD;
use crate::spec::neliac::syntax::{Action, GO_TO, Owner, Place, Program};

/// The index that each register has.
type Facts = [Option<usize>; 3];

/// The statements that control may come to in a way that the instructions do not show.
fn entries(program: &Program) -> Vec<usize> {
    let statements = 0..program.statements.len();
    if program.sees_addresses {
        return statements.filter(|&number| program.is_entry(number)).collect();
    }
    let mut is_switched = vec![false; statements.len()];
    for statement in &program.statements {
        if let Action::Switch(Place { owner: Owner::Label(label), .. }) = statement.action {
            is_switched[program.labels[label].statement] = true;
        }
    }
    // NEL-2.7.2.2: a switch reaches across statements of one word, either way.
    for number in statements.clone().rev().filter(|&number| program.is_word(number)) {
        is_switched[number] |= is_switched[number + 1];
    }
    for number in statements.clone().filter(|&number| program.is_word(number)) {
        is_switched[number + 1] |= is_switched[number];
    }
    statements
        .filter(|&number| {
            number == 0 || is_switched[number] || matches!(program.statements[number].action, Action::Enter)
        })
        .collect()
}

fn after(mut facts: Facts, instruction: &Instruction) -> Facts {
    let register = instruction.tag.max(1).ilog2() as usize;
    match (instruction.operation, instruction.address) {
        ("LXD", Address::Home(index)) => facts[register] = Some(index),
        ("SXD", Address::Home(index)) => {
            facts = facts.map(|fact| fact.filter(|&it| it != index));
            facts[register] = Some(index);
        }
        ("LXA" | "LXD" | "PAX" | "PDX" | "TXI" | "TIX", _) => facts[register] = None,
        ("TSX" | WORD, _) => facts = [None; 3],
        _ => {}
    }
    facts
}

pub fn drop_needless(writer: &mut Writer) {
    let program = writer.program;
    // A GO TO of the programmer's is a TRA, where nothing can have changed it.
    let mut instructions = writer.instructions.clone();
    for (number, statement) in program.statements.iter().enumerate().filter(|_| !program.sees_addresses) {
        if let Action::Word(GO_TO, Some((Owner::Label(label), _))) = statement.action {
            let instruction = &mut instructions[writer.marks[number]];
            (instruction.operation, instruction.address) = ("TRA", Address::Mark(program.labels[label].statement));
        }
    }

    let mut before: Vec<Option<Facts>> = vec![None; instructions.len()];
    let mut waiting: Vec<_> = entries(program).into_iter().map(|number| (writer.marks[number], [None; 3])).collect();
    while let Some((at, facts)) = waiting.pop() {
        let facts: Facts =
            before[at].map_or(facts, |old| std::array::from_fn(|it| old[it].filter(|_| old[it] == facts[it])));
        if before[at].replace(facts) == Some(facts) {
            continue;
        }
        let (instruction, facts) = (&instructions[at], after(facts, &instructions[at]));
        if let Address::Mark(mark) = instruction.address {
            waiting.push((writer.marks[mark], facts));
        }
        if !matches!(instruction.operation, "TRA" | "TXI" | "HTR") {
            waiting.push((at + 1, facts));
        }
    }

    let is_needless = |(instruction, facts): (&Instruction, Option<Facts>)| {
        let is_load = matches!((instruction.operation, instruction.address), ("LXD", Address::Home(_)));
        is_load && facts.is_some_and(|facts| after(facts, instruction) == facts)
    };
    let needless: Vec<bool> = instructions.iter().zip(before).map(is_needless).collect();
    let places: Vec<usize> = needless
        .iter()
        .scan(0, |kept, &dropped| Some(std::mem::replace(kept, *kept + usize::from(!dropped))))
        .collect();
    writer.marks.iter_mut().for_each(|mark| *mark = places[*mark]);
    let mut needless = needless.into_iter();
    writer.instructions.retain(|_| needless.next() == Some(false));
}
