//! ABC-A2.4: the format generator, which turns layout cards into the text of a format.

use crate::spec::fault::Fault;
use crate::spec::sap::card::Card;

/// From each line's pair of cards.
pub fn format(cards: &[Card]) -> Result<String, Fault> {
    // Each field states the scale factor that holds for it, if any is punched, so that a repeated line is the same.
    let (mut lines, mut scale) = (Vec::new(), None);
    for pair in cards.chunks(2) {
        _ = line(pair, &mut scale);
    }
    scale = scale.map(|_| 0);
    for (n, pair) in cards.chunks(2).enumerate() {
        pair.iter().try_for_each(|card| card.punchable(72))?;
        if pair[1].text[6..11] == *" ABC " || pair[1].text[..10].trim() == "END" && pair[1].text[7..10] == *"END" {
            return Err(error(pair, 79, "a layout has two cards, and this is no second card")
                .help("put a blank card after the first"));
        }
        let repeats = !pair[1].text[48..72].trim().is_empty();
        if repeats && 2 * n + 2 < cards.len() {
            return Err(error(pair, 120, "only the last layout may be punched after column 48 of its second card"));
        }
        lines.push(if repeats { format!("({})", line(pair, &mut scale)?) } else { line(pair, &mut scale)? });
    }
    Ok(format!("({})", lines.join("/")))
}

fn error(pair: &[Card], position: usize, message: &str) -> Fault {
    let span = pair[position / 72].span(position % 72..position % 72 + 1);
    Fault::new("ABC-A2.4.1", span, format!("error in format layout (stops 13016 to 13175): {message}"))
}

fn line(pair: &[Card], scale: &mut Option<i32>) -> Result<String, Fault> {
    let positions = [&pair[0].text[..72], &pair[1].text[..48]].concat();
    let (mut fields, mut at, positions) = (Vec::new(), 0, positions.trim_end());
    while at < positions.len() {
        let length = positions[at..].find('.').unwrap_or(positions.len() - at);
        let (length, field) = match &positions[at..at + length] {
            "" => number(&positions[at..], scale)
                .map_err(|(offset, message)| error(pair, (at + offset).min(119), message))?,
            text if text.trim().is_empty() => (length, format!("{length}X")),
            text => (length, format!("{length}H{text}")),
        };
        fields.push(field);
        at += length;
    }
    Ok(fields.join(","))
}

/// The width and the text of the field that starts with this point; or what is wrong, and where.
fn number(layout: &str, scale: &mut Option<i32>) -> Result<(usize, String), (usize, &'static str)> {
    let (mut point, mut own) = (None, None);
    for (at, character) in layout.char_indices().skip(1) {
        *scale = own.or(*scale);
        let field = |letter, width: usize, point: usize| {
            Ok((width, format!("{}{letter}{width}.{}", scale.map_or(String::new(), |it| format!("{it}P")), at - point)))
        };
        match (character, point) {
            (' ', _) => {}
            ('.', None) => point = Some(at),
            ('.', _) => return Err((at, "a number has only two points, for its sign and its decimal point")),
            // ABC-A2.4.2
            ('0'..='9', _) if own.is_some() => return Err((at, "a scale factor is one digit")),
            ('0'..='9', _) => own = Some((character as i32 - '0' as i32) * if point.is_some() { -1 } else { 1 }),
            ('I', None) if own.is_none() => return Ok((at + 1, format!("I{}", at + 1))),
            ('I', _) => return Err((at, "an integer has no decimal point, and no scale factor")),
            ('F' | 'E', None) => return Err((at, "F and EXPNT need a second point, for the decimal point")),
            ('F', Some(point)) => return field('F', at + 1, point),
            ('E', _) if own.is_some_and(i32::is_negative) => {
                return Err((at, "EXPNT may have only a positive scale factor"));
            }
            ('E', Some(point)) if layout[at..].starts_with("EXPNT") => return field('E', at + 5, point),
            ('E', _) => return Err((at, "E must be followed by XPNT")),
            _ => return Err((at, "a point starts a number, which must end in I, F or EXPNT before any other text")),
        }
    }
    Err((0, "a point starts a number, which must end in I, F or EXPNT"))
}
