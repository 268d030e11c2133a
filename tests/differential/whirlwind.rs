//! Whirlwind's fast emulator against its simple semantics; the assembler against the disassembler.

use crate::support::{Random, devices::Log, scaled};
use incunabula::Engine;
use incunabula::machine::whirlwind::{assembler::assemble, disassembler::disassemble};
use incunabula::media::whirlwind::Image;
use incunabula::registry::whirlwind::run;
use incunabula::spec::whirlwind::in_out::Stop;
use incunabula::spec::whirlwind::word::{Address, State, Word};
use std::collections::BTreeSet;

fn word(random: &mut Random) -> Word {
    Word::signed(random.flip(), random.bits(15) as u16)
}

#[test]
fn every_order_leaves_the_same_state_and_time() {
    let (mut random, mut stops) = (Random::new(3), BTreeSet::new());
    // Every word is tried as an order, twice.
    for order in (0..=u16::MAX).chain(0..=u16::MAX).map(Word) {
        let mut simple =
            State { ac: word(&mut random), br: word(&mut random), ar: word(&mut random), ..State::default() };
        (simple.pc, simple.sam) = (Address::wrapping(random.bits(11) as u16), random.pick(&[0, 0, 1, -1]));
        let operands = [word(&mut random), word(&mut random), word(&mut random), simple.ac, simple.ac.negated()];
        simple.memory[order.address().index()] = random.pick(&operands);
        simple.memory[simple.pc.index()] = order;

        let before = (simple.ac, simple.br, simple.sam, simple.memory[order.address().index()]);
        let (mut fast, mut logs) = (simple.clone(), [Log::default(), Log::default()]);
        let pause = run(Engine::Spec, &mut simple, &mut logs[0], 1);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], 1), pause, "{order} on {before:?}");
        assert!(fast == simple && logs[0] == logs[1], "{order} on {before:?}");
        stops.extend(pause.stop.map(Stop::name));
    }
    assert_eq!(Vec::from_iter(stops), ["check", "divide", "halt", "no-tape", "order", "overflow", "transfer"]);
}

#[test]
fn random_storage_runs_alike_through_alarms_and_self_modification() {
    for seed in 0..scaled(40) {
        let mut random = Random::new(seed);
        let mut simple = State::default();
        simple.memory[2..].fill_with(|| Word(random.below(1 << 16) as u16));
        let (mut fast, mut logs) = (simple.clone(), [Log::default(), Log::default()]);
        while simple.orders < 1500 {
            let limit = simple.orders + 1 + random.below(40);
            assert_eq!(
                run(Engine::Machine, &mut fast, &mut logs[1], limit),
                run(Engine::Spec, &mut simple, &mut logs[0], limit)
            );
            assert!(fast == simple, "seed {seed}, order {}", simple.orders);
        }
        assert!(logs[0] == logs[1], "seed {seed}");
    }
}

#[test]
fn every_word_disassembles_to_source_that_gives_it_back() {
    for code in 0..32 {
        let words = (0..2048).map(|n| (n, Word(code << 11 | n)));
        let core = words.clone().map(|(n, word)| (Address::wrapping(n), word)).collect();
        let image = Image { core, drum: words.step_by(3).map(|(n, word)| (n * 12, word)).collect() };
        assert!(assemble(&disassemble(&image)).unwrap().image == image, "code {code:o}");
        assert!(Image::read(&image.to_string()).unwrap() == image, "code {code:o}");
    }
}
