//! The G-15's fast emulator against its simple semantics; and its formats, there and back.

use crate::support::{Random, scaled};
use incunabula::Engine;
use incunabula::machine::g15::assembly::{Image, disassembled};
use incunabula::machine::g15::devices::Devices;
use incunabula::registry::g15::run;
use incunabula::spec::g15::word::{AR, COMMAND_LINES, Command, State, Word, length};
use incunabula::spec::run::Page;

fn word(random: &mut Random) -> Word {
    let words = [random.bits(29) as u32, random.bits(29) as u32, 0, 1];
    Word(random.pick(&words))
}

#[test]
fn every_command_leaves_the_same_state_and_time() {
    let (mut random, mut before) = (Random::new(15), State::cleared());
    (0..30)
        .flat_map(|line| (0..length(line)).map(move |at| (line, at)))
        .for_each(|(line, at)| before.lines[line][at] = word(&mut random));
    let (mut overflows, mut paper) = (0, std::io::sink());
    for round in 0..scaled(120_000) as usize {
        (20..=AR)
            .flat_map(|line| (0..length(line)).map(move |at| (line, at)))
            .for_each(|(line, at)| before.lines[line][at] = word(&mut random));
        (before.time, before.next, before.mark) = (random.below(999), random.below(108), random.below(108));
        (before.ip, before.test, before.from_ar, before.command_line) =
            (random.flip(), random.flip(), random.below(8) == 0, random.pick(&COMMAND_LINES));
        // Every source with every destination, and the short lines and the counted commands more often.
        let mut command = Command::of(Word(random.below(1 << 29) as u32));
        (command.source, command.destination) = match round % 3 {
            0 => (round / 3 % 32, round / 96 % 32),
            1 => (20 + random.below(12) as usize, 24 + random.below(8) as usize),
            _ => (24 + random.below(4) as usize, random.pick(&[31, 31, 30, 26])),
        };
        let (line, at) =
            (if before.from_ar { AR } else { before.command_line }, before.next as usize + usize::from(before.test));
        before.lines[line][at % 108 % length(line)] = command.word();

        let [simple, fast] = [Engine::Spec, Engine::Machine].map(|engine| {
            let mut state = before.clone();
            (run(engine, &mut state, &mut Devices::new(&mut Page::new(&mut paper)), 1), state)
        });
        let short =
            |state: &State| (20..=AR).map(|line| state.lines[line][..length(line)].to_vec()).collect::<Vec<_>>();
        assert!(
            simple == fast,
            "{command:?} at {at}\n{:?}\n{:?}\n{:?}",
            short(&before),
            short(&simple.1),
            short(&fast.1)
        );
        overflows += usize::from(simple.1.overflow);
    }
    assert!(overflows > 5000, "{overflows}");
}

#[test]
fn a_random_drum_runs_alike_through_stops_and_self_modification() {
    let mut paper = std::io::sink();
    for seed in 0..scaled(60) {
        let (mut random, mut simple) = (Random::new(seed), State::cleared());
        (0..30)
            .flat_map(|line| (0..length(line)).map(move |at| (line, at)))
            .for_each(|(line, at)| simple.lines[line][at] = Word(random.below(1 << 29) as u32));
        while simple.commands < 3000 {
            (simple.next, simple.command_line, simple.due) = (random.below(108), random.pick(&COMMAND_LINES), None);
            let (limit, mut fast) = (simple.commands + 1 + random.below(300), simple.clone());
            let stops = [(Engine::Spec, &mut simple), (Engine::Machine, &mut fast)]
                .map(|(engine, state)| run(engine, state, &mut Devices::new(&mut Page::new(&mut paper)), limit));
            assert!(stops[0] == stops[1] && fast == simple, "seed {seed}, command {}", simple.commands);
        }
    }
}

#[test]
fn an_image_is_read_back_from_either_spelling() {
    let mut random = Random::new(16);
    let image = Image {
        words: (0..500).map(|n| ((n / 108, n % 108), Word(random.bits(29) as u32))).collect(),
        start: (19, 107),
    };
    for text in [image.text(disassembled), image.text(|word| word.to_string())] {
        assert_eq!(Image::read(&text).unwrap(), image);
    }
}
