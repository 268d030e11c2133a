//! Each routine of the package against the specification, on words of every kind.

use crate::support::Random;
use incunabula::compile::act3::compile;
use incunabula::machine::lgp30::devices::{Devices, Reader};
use incunabula::machine::lgp30::{emulator, loaded};
use incunabula::spec::act3::data::Tape;
use incunabula::spec::act3::number::{Float, from_integer};
use incunabula::spec::act3::printing::hxpch;
use incunabula::spec::act3::read;
use incunabula::spec::act3::semantics::{self, Equipment};
use incunabula::spec::lgp30::flexowriter::Typewriter;
use incunabula::spec::lgp30::word::Word;
use incunabula::spec::run::Page;

/// Floating-point numbers, integers, or anything at all.
fn word(random: &mut Random, kind: char) -> Word {
    let sign = if random.flip() { -1 } else { 1 };
    match if random.below(8) == 0 { random.pick(&['f', 'i', 's', '?']) } else { kind } {
        'f' => {
            let fractions = [random.bits(24) as i64, random.below(1 << 24) as i64, 1_677_722, 1_677_723, (1 << 24) - 1];
            let exponents = [random.within(-32, 31), random.within(-2, 3), random.within(0, 1), random.within(-9, 9)];
            Float {
                negative: sign < 0,
                fraction: random.pick(&fractions) * 64,
                exponent: random.pick(&exponents).into(),
            }
            .word()
        }
        'i' => {
            let width = 1 + random.below(29) as u32;
            from_integer(sign * random.bits(width) as i64)
        }
        's' => from_integer(sign * random.below(12) as i64),
        _ => Word(random.bits(32) as u32).without_spacer(),
    }
}

/// Runs `rdhex'a''rdhex'b''` and a statement on many data tapes. Gives how many runs reached the end.
fn agree(statement: &str, cases: usize, mut data: impl FnMut() -> String) -> usize {
    let source = format!("rdhex'a''rdhex'b''{statement}'''");
    let program = read(&source).unwrap().0;
    let object = compile(&program, &source, true).unwrap();
    let start = loaded(&object.assembly.image, Default::default());
    let stops = (0..cases).filter(|_| {
        let (text, mut pages) = (data(), [Vec::new(), Vec::new()]);
        let (data, [spec_paper, machine_paper]) = (Tape::read(&text).unwrap(), &mut pages);

        let (mut state, mut page) = (start.clone(), Page::new(machine_paper));
        let mut devices = Devices::new(&mut page, data.codes().map(|code| (code, Reader::Photoelectric)).collect());
        devices.punched = Some(Vec::new());
        let pause = emulator::run(&mut state, &mut devices, 100_000);
        let compiled = object.finish(&program, &state, pause);

        let mut page = Page::new(spec_paper);
        let (typewriter, console) = (Typewriter::new(&mut page), Default::default());
        let mut equipment =
            Equipment { typewriter, data, console, echo: false, restarts: 0, punched: Some(Vec::new()) };
        let defined = semantics::run(&program, &mut equipment, 100_000).0;
        assert_eq!((&compiled.ending, &compiled.values), (&defined.ending, &defined.values), "{statement} on {text}");
        assert_eq!(devices.punched, equipment.punched, "{statement} on {text}");
        defined.ending.unwrap().name() == "stop"
    });
    stops.count()
}

#[test]
fn each_operator_gives_the_same_bits_and_error_stops() {
    let binary =
        "+ ff,- ff,x ff,/ ff,pwr ff,x10p fs,flo si,unflo sf,fix sf,ix ii,i/ ii,nx ii,ipwr ss,ipwr is".split(',');
    let binary = binary.map(|entry| entry.split_once(' ').unwrap()).map(|(name, kinds)| (format!("a'{name}"), kinds));
    let unary = ["0-", "abs", "sqrt", "ln", "log", "exp", "sin", "cos", "artan"].map(|name| (name.to_owned(), "ff"));
    let mut random = Random::new(14);
    let others = [("iabs".into(), "ii"), ("a'-'abs".into(), "ff"), ("b'x".into(), "ff")];
    for (operator, kinds) in binary.chain(unary).chain(others) {
        let data = || kinds.chars().map(|kind| hxpch(word(&mut random, kind))).collect();
        let stops = agree(&format!("{operator}'b';'c''hxpch'c"), 2500, data);
        assert!(stops > 400, "only {stops} runs of {operator} reached their end");
    }
}

#[test]
fn each_form_of_output_types_the_same_keys() {
    let forms = [("a'print", 'f'), ("a'dprt", 'f'), ("a'iprt", 'i'), ("punch", 'f'), ("ipch", 'i'), ("aprt", '?')];
    let mut random = Random::new(15);
    for (operator, kind) in forms {
        let format =
            |random: &mut Random| from_integer(100 * i64::from(random.within(-1, 22)) + random.below(14) as i64);
        let data = || hxpch(format(&mut random)) + &hxpch(word(&mut random, kind));
        assert!(agree(&format!("{operator}'b"), 2500, data) > 1500, "{operator}");
    }
}

#[test]
fn each_form_of_input_stores_the_same_word() {
    let mut random = Random::new(16);
    let number = |random: &mut Random, most: u64| {
        let digits: String =
            (0..=random.below(most)).map(|_| random.pick(&['0', '0', '1', '2', '5', '8', '9', '9'])).collect();
        format!("{}{}{digits}'", if digits.len() == 7 { "Any text, 12" } else { "" }, random.pick(&["+", "-", " "]))
    };
    assert!(agree("read'c", 3000, || format!("''{}{}", number(&mut random, 7), number(&mut random, 2))) > 2000);
    assert_eq!(agree("iread'c", 2000, || format!("''{}", number(&mut random, 7))), 2000);
    let codes = |random: &mut Random| {
        hxpch(Word(random.bits(32) as u32 & 0x7e7e_7e7e))[2 * random.below(4) as usize..].to_owned()
    };
    assert!(agree("aread'c", 2000, || format!("''{}", codes(&mut random))) > 1000);
}
