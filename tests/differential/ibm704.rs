//! The 704's fast emulator against its simple semantics; and its formats, there and back.

use crate::support::{Random, devices::Log, scaled};
use incunabula::machine::ibm704::disassembler::disassemble;
use incunabula::media::ibm704::{Image, cards, tapes};
use incunabula::registry::ibm704::run;
use incunabula::spec::ibm704::bcd;
use incunabula::spec::ibm704::in_out::Stop;
use incunabula::spec::ibm704::instructions::INSTRUCTIONS;
use incunabula::spec::ibm704::media::{Card, Record};
use incunabula::spec::ibm704::word::{Accumulator, State, Word};
use incunabula::{Engine, Language, Options, Program, Source};
use std::collections::BTreeSet;

fn number(random: &mut Random) -> u64 {
    if random.flip() { random.bits(36) } else { random.floating() }
}

fn instruction(random: &mut Random, code: u64) -> Word {
    let (decrement, tag) = (random.bits(15) << 18, random.below(8) * random.below(2));
    let addresses = [random.bits(15), random.below(16), random.below(80), 0o140 + random.below(24)];
    Word(code << 24 | if code & 0o3000 == 0 { 0 } else { decrement } | tag << 15 | random.pick(&addresses))
}

fn scramble(state: &mut State, random: &mut Random) {
    let (size, word) = (state.memory.len() as u64, Word(number(random)));
    let overflow = if random.below(4) == 0 { random.below(4) << 35 } else { 0 };
    state.ac = Accumulator { negative: word.is_negative(), magnitude: overflow | word.magnitude() };
    (state.mq, state.ic, state.index) =
        (Word(number(random)), random.bits(15) % size, [0; 3].map(|_| random.bits(15) % size));
    [state.ac_overflow, state.mq_overflow, state.divide_check, state.trapping] = [0; 4].map(|_| random.below(4) == 0);
    (state.lights, state.switches) = (random.below(16) as u8, random.below(64) as u8);
}

#[test]
fn every_instruction_leaves_the_same_state_and_cycles() {
    let (mut random, mut stops, mut simple) = (Random::new(41), BTreeSet::new(), State::cleared(4096));
    for (_, code, _) in INSTRUCTIONS.into_iter().cycle().take(scaled(76 * 800) as usize) {
        scramble(&mut simple, &mut random);
        let word = instruction(&mut random, code);
        // An operand near the accumulator brings out cancellation.
        let operands = [
            number(&mut random),
            number(&mut random),
            simple.ac.word().0 ^ random.below(2) << 35 ^ random.bits(29) >> random.below(30),
        ];
        let (place, operand) = ((word.address() + 4096 - simple.tagged(word)) % 4096, Word(random.pick(&operands)));
        (simple.memory[place as usize], simple.memory[simple.ic as usize]) = (operand, word);

        let (before, limit) = ((simple.ac, simple.mq, operand), simple.instructions + 1);
        let (mut fast, mut logs) = (simple.clone(), [Log::default(), Log::default()]);
        let pause = run(Engine::Spec, &mut simple, &mut logs[0], limit);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], limit), pause, "{word} on {before:?}");
        assert!(fast == simple && logs[0] == logs[1], "{word} on {before:?}");
        stops.extend(pause.stop.map(Stop::name));
    }
    assert_eq!(Vec::from_iter(stops), ["halt", "no-record", "read-write"]);
}

#[test]
fn a_random_core_of_each_size_runs_alike_through_stops_and_self_modification() {
    for (seed, size) in (0..).zip([4096, 4096, 4096, 8192, 32768]) {
        let (mut random, mut simple) = (Random::new(seed), State::cleared(size));
        for word in &mut simple.memory {
            let (_, code, _) = random.pick(&INSTRUCTIONS);
            *word = if random.below(20) == 0 { Word(random.bits(36)) } else { instruction(&mut random, code) };
        }
        while simple.instructions < 6000 {
            scramble(&mut simple, &mut random);
            let (mut fast, mut logs, limit) =
                (simple.clone(), [Log::default(), Log::default()], simple.instructions + 60);
            assert_eq!(
                run(Engine::Machine, &mut fast, &mut logs[1], limit),
                run(Engine::Spec, &mut simple, &mut logs[0], limit)
            );
            assert!(fast == simple && logs[0] == logs[1], "seed {seed}, instruction {}", simple.instructions);
        }
    }
}

#[test]
fn an_instruction_that_has_been_obeyed_and_then_stored_into_is_decoded_again() {
    let (mut random, mut changed) = (Random::new(44), BTreeSet::new());
    for (operation, code, _) in INSTRUCTIONS.repeat(40) {
        let mut simple = State::cleared(4096);
        scramble(&mut simple, &mut random);
        // NOP, the instruction in hand with the NOP's address, and TTR back.
        let words = [0o0761 << 24 | random.below(5), code << 24, 0o0021 << 24].map(Word);
        simple.memory[..3].copy_from_slice(&words);
        (simple.ic, simple.mq) = (0, Word(random.pick(&INSTRUCTIONS).1 << 24));
        let (mut fast, mut logs) = (simple.clone(), [Log::default(), Log::default()]);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], 9), run(Engine::Spec, &mut simple, &mut logs[0], 9));
        assert!(fast == simple, "{operation:?}");
        changed.extend((simple.memory[0].0 >> 24 != 0o0761).then(|| format!("{operation:?}")));
    }
    for store in ["Sto", "Slw", "Stq", "Slq", "Stp", "Std", "Stz", "Ans", "Ors", "Sxd", "Cpy"] {
        assert!(changed.contains(store), "{changed:?}");
    }
}

#[test]
fn an_image_comes_back_from_its_disassembly() {
    let (mut random, mut image) = (Random::new(42), Image { start: 0o144, ..Image::default() });
    for (address, (_, code, _)) in (0..6000).zip(INSTRUCTIONS.into_iter().cycle()) {
        let words = [
            Some(instruction(&mut random, code)),
            Some(Word(number(&mut random))),
            Some(Word(code << 24 | random.below(256))),
            None,
        ];
        image.words.extend(random.pick(&words).map(|word| (address, word)));
    }
    let program =
        Program::read(Language::Sap, vec![Source::new("", &disassemble(&image))], &Options::default()).unwrap();
    assert!(Image::read(&program.compile(&Options::default()).unwrap().image, 32768).unwrap() == image);
}

#[test]
fn cards_and_tapes_come_back_from_every_format() {
    let mut random = Random::new(43);
    let words: Vec<_> = (0..240).map(|_| Word(random.bits(36))).collect();
    let text = Card::of_columns("HELLO, 704 (1+2)*$".chars().filter_map(bcd::code).map(bcd::holes));
    let deck: Vec<_> = words.chunks(24).map(Card::of_rows).chain([text]).map(Some).collect();
    assert_eq!(deck[0].as_ref().unwrap().rows(), words[..24]);
    for extension in ["cbn", "bin", "cards", "txt"] {
        let bytes = cards::write(extension, &deck);
        for named in [extension, if extension == "cards" { extension } else { "dck" }] {
            assert!(
                cards::read(named, &bytes, &String::from_utf8_lossy(&bytes)).unwrap() == deck,
                "{extension} as {named}"
            );
        }
    }

    let records = [
        Record::of(&words[..7], false),
        Record::Mark,
        Record::of(&bcd::words(&format!("{:84}", "0 A")), true),
        Record::Mark,
    ];
    for (extension, records) in [("p7b", &records[..]), ("tap", &records[..]), ("txt", &records[1..])] {
        let bytes = tapes::write(extension, records).unwrap();
        assert_eq!(tapes::read(extension, &bytes, &String::from_utf8_lossy(&bytes)).unwrap(), records);
    }
    assert_eq!(tapes::write("txt", &records), None);
}
