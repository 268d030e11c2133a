//! The LGP-30's fast emulator against its simple semantics; and its formats, there and back.

use crate::support::{Random, devices::Log, scaled};
use incunabula::Engine;
use incunabula::machine::lgp30::{assembler::assemble, disassembler::disassemble};
use incunabula::media::lgp30::{Image, punch_text, read_transposed, write_text, write_transposed};
use incunabula::registry::lgp30::run;
use incunabula::spec::lgp30::flexowriter::Code;
use incunabula::spec::lgp30::in_out::Stop;
use incunabula::spec::lgp30::orders::{ORDERS, Order};
use incunabula::spec::lgp30::word::{Address, State, Word};
use std::collections::BTreeSet;

fn word(random: &mut Random) -> Word {
    Word(random.bits(32) as u32)
}

fn state(random: &mut Random) -> State {
    let mut state =
        State { accumulator: word(random), overflow: random.flip(), time: random.below(999), ..State::default() };
    (state.counter, state.typing_until) =
        (Address::wrapping(random.bits(12) as i64), random.flip().then(|| random.below(1500)));
    let console = &mut state.console;
    (console.modified_board, console.six_bit, console.transfer_control) = (random.flip(), random.flip(), random.flip());
    console.breakpoints = 4 * random.below(16) as u8;
    state
}

#[test]
fn every_order_leaves_the_same_state_and_time() {
    let (mut random, mut stops) = (Random::new(11), BTreeSet::new());
    for order in ORDERS.into_iter().cycle().take(scaled(64_000) as usize) {
        let mut simple = state(&mut random);
        let order = Word(word(&mut random).0 & !0xf0001 | (order as u32) << 16);
        let operands =
            [word(&mut random), word(&mut random), simple.accumulator, Word::wrapping(-simple.accumulator.value())];
        simple.memory[order.address().index()] = random.pick(&operands).without_spacer();
        simple.memory[simple.counter.index()] = order;

        let before = (simple.accumulator, simple.memory[order.address().index()], simple.console);
        let (mut fast, mut logs) = (simple.clone(), [Log::default(), Log::default()]);
        let pause = run(Engine::Spec, &mut simple, &mut logs[0], 1);
        assert_eq!(run(Engine::Machine, &mut fast, &mut logs[1], 1), pause, "{order} on {before:?}");
        assert!(fast == simple && logs[0] == logs[1], "{order} on {before:?}");
        stops.extend(pause.stop.map(Stop::name));
    }
    assert_eq!(Vec::from_iter(stops), ["halt", "no-tape", "overflow"]);
}

#[test]
fn a_random_drum_runs_alike_through_stops_and_self_modification() {
    for seed in 0..scaled(30) {
        let mut random = Random::new(seed);
        let mut simple = state(&mut random);
        simple.memory.fill_with(|| Word(random.below(1 << 31) as u32 * 2));
        let (mut fast, mut logs) = (simple.clone(), [Log::default(), Log::default()]);
        while simple.orders < 1500 {
            let limit = simple.orders + 1 + random.below(40);
            assert_eq!(
                run(Engine::Machine, &mut fast, &mut logs[1], limit),
                run(Engine::Spec, &mut simple, &mut logs[0], limit)
            );
            assert!(fast == simple && logs[0] == logs[1], "seed {seed}, order {}", simple.orders);
        }
    }
}

#[test]
fn an_operand_is_optimum_exactly_when_no_revolution_is_lost() {
    for order in ORDERS.into_iter().filter(|order| !matches!(order, Order::U | Order::T | Order::I | Order::P)) {
        let optimum = (0..64).filter(|&sector| {
            let (mut state, operand) = (State::default(), Address::wrapping(64 + sector));
            state.memory[0] = order.word(operand);
            run(Engine::Spec, &mut state, &mut Log::default(), 1);
            let in_time = state.time <= if matches!(order, Order::N | Order::M | Order::D) { 73 } else { 9 };
            assert_eq!(order.is_optimum(Address::default(), operand), in_time, "{order:?} {operand}");
            in_time
        });
        let expected =
            [(Order::N, 7), (Order::M, 5), (Order::D, 4)].into_iter().find(|it| it.0 == order).map_or(6, |it| it.1);
        assert_eq!(optimum.count(), expected, "{order:?}");
    }
}

#[test]
fn an_image_comes_back_from_its_source_its_text_and_its_tape() {
    let mut random = Random::new(12);
    for _ in 0..10 {
        let mut image = Image { start: Address::new(random.bits(12) as i64), ..Image::default() };
        for at in 192..4096 {
            let order = random.pick(&ORDERS).word(Address::wrapping(random.bits(12) as i64));
            let words = [Some(order), Some(Word(order.0 | 1 << 31)), Some(word(&mut random).without_spacer())];
            image.words.extend(
                random.pick(&words).filter(|_| random.below(100) > 0).map(|word| (Address::wrapping(at), word)),
            );
        }
        assert!(assemble(&disassemble(&image)).unwrap().image == image);
        assert!(Image::read(&image.tape()).unwrap() == image);
        assert!(Image::read(&image.to_string()).unwrap().words == image.words);
    }
}

#[test]
fn a_tape_comes_back_from_both_of_simhs_formats() {
    let mut random = Random::new(13);
    let codes: Vec<Code> = (0..5000).map(|_| Code::wrapping(random.below(64) as u32)).collect();
    assert_eq!(read_transposed(&write_transposed(&codes)).unwrap(), codes);
    assert!(punch_text(&write_text(&codes)).unwrap().into_iter().map(|(code, _)| code).eq(codes));
    // The code's last bit goes first: `z` is 000001.
    assert_eq!(write_transposed(&[Code::wrapping(1), Code::STOP]), [0b100000, 0b010000]);
}
