//! Whirlwind's arithmetic orders, as fractions: WW-3.2 to WW-3.8.

use crate::support::Random;
use crate::two_to;
use incunabula::machine::whirlwind::devices::Devices;
use incunabula::spec::run::Page;
use incunabula::spec::whirlwind::in_out::Stop;
use incunabula::spec::whirlwind::orders::Order;
use incunabula::spec::whirlwind::semantics::step;
use incunabula::spec::whirlwind::word::{Address, State, Word};
use rug::Rational;

fn fraction(word: Word) -> Rational {
    Rational::from((word.value(), 32768))
}

/// To a multiple of 2⁻¹⁵, with a tie away from zero.
fn rounded(value: Rational) -> Rational {
    (value << 15u32).round() >> 15u32
}

#[test]
fn each_arithmetic_order_gives_the_exact_result_cut_as_its_clause_says() {
    let (mut random, mut paper) = (Random::new(9), std::io::sink());
    let mut page = Page::new(&mut paper);
    let mut devices = Devices::new(&mut page, &Default::default(), Default::default());
    for _ in 0..10_000 {
        let [ac, m] = [(); 2].map(|()| Word::signed(random.flip(), random.bits(15) as u16));
        let places = random.below(16) as u16;
        // AC, BR and SAM together, as one fraction.
        let mut after = |mnemonic, x| {
            let mut state = State { ac, ..State::default() };
            (state.memory[0o40], state.memory[0o100]) = (Order::named(mnemonic).unwrap().word(Address::wrapping(x)), m);
            step(&mut state, &mut devices)?;
            let sign = if state.ac.is_negative() { -1 } else { 1 };
            let below = Rational::from(sign * i32::from(state.br.0)) * two_to(-31);
            Ok((fraction(state.ac) + below + state.sam, state.ar.0))
        };
        let (a, b) = (|| fraction(ac), || fraction(m));
        let fitted = |value: Rational| if value.clone().abs() < 1 { Ok(value) } else { Err(Stop::Overflow) };
        let expected = [
            ("ad", 0o100, fitted(a() + b())),
            ("su", 0o100, fitted(a() - b())),
            ("ao", 0o100, fitted(b() + two_to(-15))),
            ("sa", 0o100, Ok(a() + b())),
            ("mh", 0o100, Ok(a() * b())),
            ("mr", 0o100, Ok(rounded(a() * b()))),
            ("srh", places, Ok(a() * two_to(-i32::from(places)))),
            ("srr", places, Ok(rounded(a() * two_to(-i32::from(places))))),
            ("slh", places, Ok((a() * two_to(places.into())).rem_trunc())),
        ];
        for (mnemonic, x, expected) in expected {
            assert_eq!(after(mnemonic, x).map(|after| after.0), expected, "{mnemonic} {x} of {ac} and {m}");
        }
        if a() == 0 {
            continue;
        }
        let (scaled, count) = after("sf", 0o100).unwrap();
        assert!(scaled == a() * two_to(count.into()) && scaled.abs() >= two_to(-1), "sf of {ac}");
        // The quotient is the last multiple of 2⁻¹⁶ that falls short of the true one.
        let short =
            |quotient: Rational| (((quotient.clone().abs() << 16u32).ceil() - 1u8) >> 16u32) * quotient.signum();
        let quotient = if a().abs() > b().abs() { Err(Stop::Divide) } else { Ok(short(a() / b())) };
        assert_eq!(after("dv", 0o100).map(|after| after.0 << 15u32), quotient, "dv of {ac} and {m}");
    }
}
