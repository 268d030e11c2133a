//! Any tape or deck comes back from each format that takes it.

use crate::support::Random;
use incunabula::media::medium::Medium;
use incunabula::media::text::decode;
use incunabula::media::typography::{Kind, mend};
use incunabula::spec::g15::frames::Frame;
use incunabula::spec::ibm704::media::{Card, Record};
use incunabula::spec::{lgp30, whirlwind};

fn comes_back(medium: Medium, formats: &[&str]) {
    for format in formats {
        let bytes = medium.write(format).unwrap();
        let text = decode(&bytes);
        assert_eq!(Medium::read(medium.machine(), format, &bytes, &text).unwrap(), medium, "{format}: {text}");
    }
}

#[test]
fn paper_tape_loses_nothing() {
    let mut random = Random::new(61);
    for length in (1..12).collect::<Vec<_>>().repeat(300) {
        let mut codes = |often: [u64; 4]| {
            let mut code = || if random.flip() { random.pick(&often) } else { random.below(64) };
            (0..length).map(|_| code()).collect::<Vec<_>>()
        };
        let rows =
            codes([0o71, 0o75, 0o10, 0o06]).into_iter().map(|code| whirlwind::flexowriter::Code::wrapping(code as u16));
        comes_back(Medium::Whirlwind(rows.collect()), &["tape", "text"]);
        let rows = codes([4, 8, 3, 6]).into_iter().map(|code| lgp30::flexowriter::Code::wrapping(code as u32));
        comes_back(Medium::Lgp30(rows.collect()), &["raw", "text"]);
        let frames = (0..length).map(|_| Frame::of(random.pick(b" -CTS/.~09uz").into()).unwrap());
        comes_back(Medium::G15(frames.collect()), &["pti"]);
    }
}

#[test]
fn decks_and_magnetic_tapes_lose_nothing() {
    let mut random = Random::new(67);
    for _ in 0..200 {
        let mut card =
            |columns: u64| Some(Card::of_columns((0..random.below(columns + 1)).map(|_| random.bits(12) as u16)));
        comes_back(Medium::Deck(vec![card(72), card(3)]), &["cbn", "bin", "cards", "text"]);
        comes_back(Medium::Deck(vec![card(80), None, card(80)]), &["cbn", "text"]);
        let mut record = |bcd| Record::of_codes(random.bytes(7).into_iter().map(|byte| byte % 64), bcd);
        comes_back(Medium::Magnetic(vec![record(true), Record::Mark, record(false)]), &["p7b", "tap"]);
    }
}

#[test]
fn each_letter_of_a_mended_text_leads_back_to_itself() {
    let (mut random, marks) = (Random::new(71), "AB' \t\n\u{c}\u{a0}’–…\u{200b}×é".chars().collect::<Vec<_>>());
    for kind in [Kind::Whirlwind, Kind::Lgp30Program, Kind::Cards(&[7, 11]), Kind::FreeCards].repeat(500) {
        let typed: String = (0..20).map(|_| random.pick(&marks)).collect();
        let mended = mend(&typed, kind);
        let letters = |text: &str| text.match_indices(['A', 'B', 'é']).map(|(at, _)| at).collect::<Vec<_>>();
        let back: Vec<_> = letters(&mended.text).into_iter().map(|at| mended.typed_offset(at)).collect();
        assert_eq!(back, letters(&typed), "{typed:?}");
    }
}
