//! The run-time library against the definition, on many more values than programs bring it.

use crate::support::{Random, read_abc};
use incunabula::spec::abc::catalogue::{Class, ENTRIES};
use incunabula::spec::ibm704::word::Word;
use incunabula::{Language, Options, Program, Source, Verdict};

const COUNT: usize = 480;

/// Binary cards, for READA.
fn cards(words: impl Iterator<Item = u64>) -> Option<Source> {
    let words: Vec<_> = words.map(|word| Word(word).to_string()).collect();
    Some(Source::new("data.cards", &words.chunks(24).map(|card| card.join(" ") + "\n").collect::<String>()))
}

/// The name of the ending or its cause.
#[track_caller]
fn agreed(what: &str, program: &Program, input: Option<Source>) -> &'static str {
    let mut options = Options::default();
    (options.input, options.restarts) = (input, 1000);
    match program.verify(&options).unwrap() {
        Verdict::Agree { ending, .. } => ending.cause().map_or(ending.name(), |cause| cause.name),
        other => panic!("{what}: {other:?}"),
    }
}

/// Works out `formula` for each I, from the words of A and B. K counts any indicator that it turns on.
fn for_each(definition: &str, formula: &str, words: impl Iterator<Item = u64>) {
    let arrays = ["A", "B", "C"].map(|name| format!("DIMENSION {name} {COUNT}")).join(";");
    let program = read_abc(&format!(
        "{definition};OPERATION READA;INTEGER I K;{arrays};READA(CARDS,{COUNT},A);READA(CARDS,{COUNT},B);DO S I=1,1,{COUNT};STOP;SECTION S;\
         {formula};IF OVERFLOW GO T;IF MQ OVERFLOW GO T;IF DIVIDE OFF GO U;T:K=K+1;U:END OF SECTION S;F:FORMAT 1;|.     I"
    ));
    assert_eq!(agreed(formula, &program, cards(words.take(2 * COUNT))), "stop");
}

#[test]
fn every_function_gives_the_same_bits_and_indicators() {
    let mut random = Random::new(31);
    for entry in ENTRIES.iter().filter(|entry| entry.class == Class::Function) {
        let formula = format!("C(I)={0} A(I);B(I)={0} B(I)", entry.name);
        for_each(&format!("FUNCTION {}", entry.name), &formula, std::iter::repeat_with(|| random.floating()));
    }
}

#[test]
fn every_operation_of_two_numbers_gives_the_same_bits() {
    let mut random = Random::new(32);
    for name in ["POWER", "MODULO", "SIGN", "MAX1", "MIN1", "MAXM1", "MINM1", "PWR"] {
        let word = |n| {
            if name == "PWR" && n >= COUNT {
                random.below(2) << 35 | random.bits(35) >> random.pick(&[0, 28, 32])
            } else {
                random.floating()
            }
        };
        for_each(&format!("OPERATION {name}"), &format!("C(I)={name}(A(I),B(I))"), (0..).map(word));
    }
}

/// A program with a format of SAP cards.
fn printing(format: &str, device: &str) -> Program {
    // A damaged count of Hollerith characters may reach so far.
    let beyond = "       BCD  $\n".repeat(3);
    let text = format!(
        "       ABC OPERATIONS READA OUT\n       ABC DIMENSION A 24\n       ABC EXTERNAL F\n       ABC READA(CARDS,24,A)\n       ABC OUT({device},F,24,A)
       ABC STOP\nF      TRA BLOCK\n       BCD  {format}\n{beyond}       ABC COMPILE\n       END\n"
    );
    Program::read(Language::Abc, vec![Source::new("format.abc", &text)], &Options::default()).unwrap()
}

#[test]
fn every_field_gives_the_same_characters() {
    let mut random = Random::new(33);
    for n in 0..150 {
        let (width, decimals, scale) = (random.within(1, 30), random.within(0, 14), random.pick(&[0, 0, 1, 3, -2]));
        let format = format!("({scale}P2E{width}.{decimals},F{width}.{decimals}/I{width},F50.{})", 3 * decimals);
        let program = printing(&format, ["PRINT", "TAPE 2"][n % 2]);
        assert_eq!(agreed(&format, &program, cards((0..24).map(|_| random.floating()))), "stop");
    }
}

#[test]
fn a_damaged_format_prints_alike_or_stops_alike() {
    let (mut random, mut stops) = (Random::new(34), 0);
    for n in 0..300 {
        let format = random.damaged(
            "(4HHEAD,2X,I3/ -1P,F6.2, 2(2F9.1,1H=,2PE11.3/),5X,I12)",
            &"019,./()-HXPIFE A".chars().collect::<Vec<_>>(),
        );
        let program = printing(&format, ["PRINT", "CARDS"][n % 2]);
        stops += usize::from(agreed(&format, &program, cards((0..24).map(|_| random.floating()))) == "format");
    }
    assert!((60..240).contains(&stops), "{stops}");
}

#[test]
fn every_number_is_read_alike_or_stops_alike() {
    let (mut random, mut stops) = (Random::new(35), 0);
    let program = read_abc("OPERATION IN;INTEGER A;DIMENSION A 4;IN(CARDS,4,A);STOP");
    for n in 0..500 {
        let mut number = || {
            let (sign, digits, shift) = (random.pick(&["", "+", "-"]), random.bits(40), random.below(36));
            let mut text = (digits >> shift).to_string();
            let (point, exponent, scale) =
                (random.below(text.len() as u64 + 1) as usize, random.within(-44, 34), random.within(5, 45));
            text.insert_str(point, random.pick(&[".", ".", ""]));
            let tails = [
                String::new(),
                format!("E{exponent}"),
                format!("E{exponent:+}"),
                format!("B{scale}"),
                format!("B{scale}E-{}", scale / 5),
            ];
            format!("{sign}{text}{}{}", tails[random.below(5) as usize], random.pick(&[" ", ",", " , ", ",,", "\n"]))
        };
        let text = number() + &number() + &number();
        let text = if n % 3 == 0 { random.damaged(&text, &"0+-.,EBX/ ".chars().collect::<Vec<_>>()) } else { text };
        stops +=
            usize::from(agreed(&text, &program, Some(Source::new("data", &(text.clone() + "\n\n\n\n\n")))) == "data");
    }
    assert!((50..300).contains(&stops), "{stops}");
}

#[test]
fn the_whole_library_assembles_without_a_flag_and_fits_the_smallest_core() {
    let names = |class: fn(Class) -> bool, word| {
        ENTRIES
            .iter()
            .filter(move |it| class(it.class))
            .map(move |it| format!("       ABC {word} {0}\n       TSX {0},4\n", it.name))
    };
    let text: String = names(|class| class == Class::Function, "FUNCTION")
        .chain(names(|class| class != Class::Function, "OPERATION"))
        .collect();
    let mut options = Options::default();
    options.core = Some(4096);
    let program = Program::read(
        Language::Abc,
        vec![Source::new("all.abc", &(text + "       ABC COMPILE\n       END\n"))],
        &options,
    )
    .unwrap();
    let compiled = program.compile(&options).unwrap();
    println!("{} routines load {} words", ENTRIES.len(), compiled.image.lines().count() - compiled.code_words);

    let again = Program::read(Language::Sap, vec![Source::new("all.sap", &compiled.asm)], &options).unwrap();
    assert_eq!(again.warnings(), []);
    assert!(again.compile(&options).unwrap().image == compiled.image);
}
