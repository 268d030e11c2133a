//! Pictures of cards and paper tape. A unit is a hundredth of an inch.

use super::medium::Medium;
use super::text::visible;
use crate::spec::ibm704::bcd;
use crate::spec::ibm704::media::Card;
use crate::spec::lgp30::flexowriter::Code;
use crate::spec::whirlwind::flexowriter::Case;
use std::ops::Range;
use svg::Document;
use svg::node::element::{Circle, Group, Path, Rectangle, Text};

const PAPER: &str = "#f1e4c3";
const HOLE: &str = "#222";
const PRINT: &str = "#8a7550";
const WIDTH: usize = 780;
const ROWS_IN_A_STRIP: usize = 72;

fn text(content: impl Into<String>, x: f64, y: f64, size: f64) -> Text {
    Text::new(content).set("x", x).set("y", y).set("font-size", size).set("text-anchor", "middle")
}

fn card(card: &Card) -> Group {
    let outline = Path::new().set("d", "M14 0H737.5V325H0V25Z").set("fill", PAPER).set("stroke", PRINT);
    let (mut picture, mut printed) = (Group::new().add(outline), Group::new().set("fill", PRINT));
    for (column, &holes) in card.0.iter().enumerate() {
        let x = (251 + 87 * column) as f64 / 10.0;
        for row in 0..12 {
            let y = 25.0 * f64::from(row + 1);
            if holes >> (11 - row) & 1 == 1 {
                let hole = Rectangle::new().set("x", x - 2.75).set("y", y - 6.25).set("width", 5.5).set("height", 12.5);
                picture = picture.add(hole.set("fill", HOLE).set("class", "hole"));
            } else if row >= 2 {
                printed = printed.add(text((row - 2).to_string(), x, y + 3.0, 9.0));
            }
        }
        printed = printed.add(text((column + 1).to_string(), x, 318.0, 5.0));
        if let Some(character) = bcd::punched(holes).and_then(bcd::character).filter(|&it| it != ' ') {
            picture = picture.add(text(character, x, 14.0, 12.0));
        }
    }
    picture.add(printed)
}

/// The rows of a paper tape, each with its holes as bits and its legend; and how many channels it has.
fn rows(medium: &Medium) -> Option<(Vec<(u32, char)>, u32)> {
    let legend = |character: Option<char>| match character {
        Some('\n') => '↵',
        Some('\t') => '→',
        Some('\u{8}') => '←',
        other => other.unwrap_or(' '),
    };
    Some(match medium {
        Medium::Whirlwind(codes) => {
            let mut case = Case::Lower;
            let shown = |mark| match mark {
                '␎' => '↑',
                '␏' => '↓',
                other => other,
            };
            (
                codes
                    .iter()
                    .map(|code| (code.get().into(), legend(code.typed(&mut case).or(code.mark().map(shown)))))
                    .collect(),
                6,
            )
        }
        Medium::Lgp30(codes) => {
            let mut upper = false;
            let row = |&code: &Code| {
                upper = code == Code::UPPER_CASE || upper && code != Code::LOWER_CASE;
                let shift = [(Code::UPPER_CASE, '↑'), (Code::LOWER_CASE, '↓')].into_iter().find(|it| it.0 == code);
                ((code.get() >> 1 | code.get() << 5) & 63, legend(code.character(upper).or(shift.map(|it| it.1))))
            };
            (codes.iter().map(row).collect(), 6)
        }
        Medium::G15(frames) => (frames.iter().map(|frame| (frame.holes(), frame.character())).collect(), 5),
        Medium::Deck(_) | Medium::Magnetic(_) => return None,
    })
}

fn strip(rows: &[(u32, char)], channels: u32) -> Group {
    let paper = Rectangle::new().set("y", 15).set("width", 10 * rows.len() + 10).set("height", 10 * channels + 25);
    let mut picture = Group::new().add(paper.set("fill", PAPER).set("stroke", PRINT));
    for (place, &(holes, legend)) in rows.iter().enumerate() {
        let x = 10.0 * place as f64 + 10.0;
        let hole = |line: u32, radius: f64| {
            Circle::new().set("cx", x).set("cy", 28 + 10 * line).set("r", radius).set("fill", HOLE)
        };
        for bit in (0..channels).filter(|bit| holes >> bit & 1 == 1) {
            picture = picture.add(hole(channels - bit - u32::from(bit >= 3), 3.6).set("class", "hole"));
        }
        picture = picture.add(hole(channels - 3, 2.3));
        if legend != ' ' {
            picture = picture.add(text(legend, x, 11.0, 11.0));
        }
    }
    picture
}

/// How many cards it has, or rows of paper tape. Magnetic tape has nothing to draw.
pub fn length(medium: &Medium) -> Option<usize> {
    if let Medium::Deck(deck) = medium { Some(deck.len()) } else { rows(medium).map(|(rows, _)| rows.len()) }
}

/// The cards or rows of `part`, which counts from 0 and lies within its [`length`].
pub fn draw(medium: &Medium, title: &str, part: Range<usize>) -> String {
    let (unit, pictures, height): (_, Vec<_>, _) = match medium {
        Medium::Deck(deck) => {
            let end = || Group::new().add(text("end of file", 369.0, 162.0, 14.0));
            ("cards", deck[part.clone()].iter().map(|it| it.as_ref().map_or_else(end, card)).collect(), 345)
        }
        _ => {
            let (rows, channels) = rows(medium).unwrap_or_default();
            let strips = rows[part.clone()].chunks(ROWS_IN_A_STRIP).map(|rows| strip(rows, channels));
            ("rows", strips.collect(), 10 * channels as usize + 55)
        }
    };
    let (caption, whole) =
        (format!("{}: {unit} {} to {}", visible(title), part.start + 1, part.end), 40 + height * pictures.len());
    let page = Document::new()
        .set("viewBox", (0, 0, WIDTH, whole))
        .set("font-family", "monospace")
        .add(Rectangle::new().set("width", WIDTH).set("height", whole).set("fill", "white"))
        .add(Text::new(caption).set("x", 20).set("y", 22).set("font-size", 12));
    let placed =
        |(number, picture): (usize, Group)| picture.set("transform", format!("translate(20 {})", 36 + height * number));
    pictures.into_iter().enumerate().map(placed).fold(page, Document::add).to_string() + "\n"
}
