//! Compares two texts whose numbers may differ a little.

#[derive(Debug, PartialEq)]
enum Piece {
    Number(f64),
    Mark(char),
}

/// With no tolerance they must be the same. With one, each number may be out by that part of its size, and white space
/// does not count.
pub fn agree(got: &str, expected: &str, tolerance: Option<f64>) -> bool {
    let Some(tolerance) = tolerance else { return got == expected };
    let (got, expected) = (pieces(got), pieces(expected));
    let is_near = |pair: (&Piece, &Piece)| match pair {
        (Piece::Number(got), Piece::Number(expected)) => (got - expected).abs() <= tolerance * expected.abs(),
        (got, expected) => got == expected,
    };
    got.len() == expected.len() && got.iter().zip(&expected).all(is_near)
}

fn pieces(mut text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let (piece, rest) = number(text)
            .map_or((Piece::Mark(first), &text[first.len_utf8()..]), |(it, rest)| (Piece::Number(it), rest));
        pieces.extend((!first.is_whitespace()).then_some(piece));
        text = rest;
    }
    pieces
}

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_digit())
}

/// The number that starts a text, and the rest. Its exponent is written as `+01`, `E-01`, `E 01` or ` e 01`.
fn number(text: &str) -> Option<(f64, &str)> {
    let whole = after_digits(text.strip_prefix(['+', '-']).unwrap_or(text));
    let rest = whole.strip_prefix('.').map_or(whole, after_digits);
    let fraction = &text[..text.len() - rest.len()];
    let value = fraction.parse().ok()?;
    let lettered = rest.strip_prefix(' ').unwrap_or(rest).strip_prefix(['e', 'E']);
    let power = lettered.map(|it| it.strip_prefix(' ').unwrap_or(it)).or(rest.starts_with(['+', '-']).then_some(rest));
    let scaled = power.filter(|_| whole.starts_with('.')).and_then(|power| {
        let rest = after_digits(power.strip_prefix(['+', '-']).unwrap_or(power));
        Some((format!("{fraction}e{}", &power[..power.len() - rest.len()]).parse().ok()?, rest))
            .filter(|_| !rest.starts_with('.'))
    });
    Some(scaled.unwrap_or((value, rest)))
}

#[cfg(test)]
mod tests {
    use super::agree;

    #[test]
    fn each_printers_exponent_belongs_to_its_number() {
        for [got, expected] in
            [["x=+.99999994+00", "x=+.10000000+01"], [" .99999994 e-01 a", ".1 e 00  a"], ["-0.9999999E 02", "-100."]]
        {
            assert!(agree(got, expected, Some(1e-6)), "{got}");
            assert!(!agree(got, expected, Some(1e-8)) && !agree(got, expected, None), "{got}");
        }
        assert!(!agree("y=1", "x=1", Some(0.1)) && !agree("1 2", "1", Some(0.1)));
    }
}
