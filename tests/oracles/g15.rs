//! The G-15's arithmetic against exact integers.

use crate::support::{ENGINES, Random};
use incunabula::machine::g15::{assembly::Image, devices::Devices};
use incunabula::registry::g15::run;
use incunabula::spec::g15::word::{AR, MQ, PN, State, Word};
use incunabula::spec::run::Page;

/// On each engine. The commands start at word 1.
fn after(words: &str, commands: u64) -> [State; 2] {
    ENGINES.map(|(_, engine)| {
        let mut state = Image::read(&format!("{words}\nstart 0.1")).unwrap().loaded();
        assert_eq!(run(engine, &mut state, &mut Devices::new(&mut Page::new(&mut std::io::sink())), commands), None);
        state
    })
}

#[test]
fn sums_and_products_are_exact_and_a_quotient_has_its_last_bit_set() {
    let mut random = Random::new(17);
    let value = |word: Word| i64::from(word.magnitude()) * if word.is_negative() { -1 } else { 1 };
    for _ in 0..3000 {
        let [a, b] = [0; 2].map(|_| Word(random.bits(29) as u32));
        for state in after(&format!("0.1 w 5 7 1 1 28\n0.7 w 9 11 1 1 29\n0.11 13 0 1 28 28\n1.5 {a}\n1.9 {b}"), 3) {
            let sum = value(a) + value(b);
            assert_eq!(state.overflow, sum.abs() >= 1 << 28, "{a} {b}");
            assert!(state.overflow || value(state.lines[AR][0]) == sum, "{a} {b}");
        }

        let [x, y] = [a, b].map(|word| u64::from(word.magnitude()));
        let [a, b] = [a, b].map(|word| Word(word.0 & !1));
        for state in after(&format!("0.1 56 0 0 24 31\n25.1 {a}\n24.1 {b}"), 1) {
            assert_eq!(u64::from(state.lines[PN][1].0) << 29 | u64::from(state.lines[PN][0].0), 4 * x * y);
        }
        for state in after(&format!("0.1 57 0 5 25 31\n26.1 {a}\n25.1 {b}"), 1).iter().filter(|_| x < y) {
            assert_eq!(
                (u64::from(state.lines[MQ][0].magnitude()), state.overflow),
                (((x << 28) / y) | 1, false),
                "{a} {b}"
            );
        }
    }
}
