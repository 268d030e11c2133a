//! What keyboards, scans and word processors do to a listing, undone. `spec/text/README.md` has the rules.

/// What a text is meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Whirlwind,
    /// The same, but for punching, so that its blank rows are kept.
    WhirlwindTape,
    Lgp30Program,
    Lgp30Data,
    /// Cards whose fields start in these columns, counted from 0.
    Cards(&'static [usize]),
    /// Cards on which columns mean nothing.
    FreeCards,
    Keys,
}

/// A text as it would have been punched, and the way back to the text as it was typed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mended {
    pub text: String,
    /// From each of these offsets on, the two texts keep step.
    steps: Vec<(usize, usize)>,
}

impl Mended {
    pub fn typed_offset(&self, offset: usize) -> usize {
        let before = self.steps[..self.steps.partition_point(|(mended, _)| *mended <= offset)].last();
        before.map_or(offset, |(mended, typed)| typed + offset - mended)
    }

    fn push(&mut self, character: char, typed: usize) {
        let (mended, last) = self.steps.last().copied().unwrap_or_default();
        if last + self.text.len() - mended != typed {
            self.steps.push((self.text.len(), typed));
        }
        self.text.push(character);
    }
}

/// Each character with its offset in the text as it was typed.
type Line = Vec<(char, usize)>;

/// TXT-2
fn meant(character: char, kind: Kind) -> Option<&'static str> {
    let is_lgp30 = matches!(kind, Kind::Lgp30Program | Kind::Lgp30Data);
    Some(match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => " ",
        '\u{c}' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => "",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '‘' | '’' | '′' | '´' | '`' | 'ʼ' => "'",
        '“' | '”' => "\"",
        '″' => "''",
        '…' => "...",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        '∗' => "*",
        '␀' if kind == Kind::Whirlwind => "",
        '×' if is_lgp30 => "x",
        '×' | '•' | '∙' | '⋅' if matches!(kind, Kind::Whirlwind | Kind::WhirlwindTape) => "·",
        '•' | '∙' | '⋅' | '·' if kind == Kind::FreeCards => "×",
        '×' | '•' | '∙' | '⋅' | '·' if matches!(kind, Kind::Cards(_)) => "*",
        _ => return None,
    })
}

/// TXT-3. `is_between` says whether the text so far ends with a stop code, and `next` is what follows this line.
fn trim(line: &mut Line, is_between: &mut bool, next: &str, kind: Kind) {
    let is_blank = |(character, _): &(char, usize)| matches!(character, ' ' | '\t');
    let indent = line.iter().take_while(|it| is_blank(it)).count();
    let has_word = line.get(indent).is_some_and(|(character, _)| *character != '\'');
    if *is_between && has_word && kind == Kind::Lgp30Program && line[..indent].iter().any(|it| it.0 == ' ') {
        line.drain(..indent);
    }
    let end = line.len() - line.iter().rev().take_while(|it| is_blank(it)).count();
    let is_after_stop = line[..end].last().map_or(*is_between, |(character, _)| *character == '\'');
    let stop_follows = next.chars().next().is_some_and(|it| it == '\'' || meant(it, kind) == Some("'"));
    // Blanks that a stop code ends are a word, even over the end of a line.
    if is_after_stop && !stop_follows {
        line.truncate(end);
    }
    *is_between = line.last().map_or(*is_between, |(character, _)| *character == '\'');
}

/// TXT-4
fn tabulate(line: Line, fields: &[usize]) -> Line {
    let mut columns = Line::new();
    for (character, at) in line {
        let stop = fields.iter().copied().find(|&field| field > columns.len()).unwrap_or(columns.len() + 1);
        if character == '\t' { columns.resize(stop, (' ', at)) } else { columns.push((character, at)) }
    }
    columns
}

/// TXT-5
fn is_numbered(line: &str) -> bool {
    let rest: String = line.trim_end().chars().skip(72).collect();
    rest.len() <= 8
        && rest.ends_with(|it: char| it.is_ascii_digit())
        && rest.chars().all(|it| it.is_ascii_alphanumeric() || it == ' ')
}

pub fn mend(typed: &str, kind: Kind) -> Mended {
    let mut cards = typed.lines().filter(|line| !line.trim().is_empty());
    let has_numbers = kind == Kind::FreeCards && cards.all(|line| is_numbered(line.trim_start_matches('\u{c}')));
    let (mut mended, mut start, mut is_between) = (Mended::default(), 0, true);
    for whole in typed.split_inclusive('\n') {
        let (body, mut line) = (whole.trim_end_matches('\n'), Line::new());
        for (at, character) in body.char_indices() {
            match meant(character, kind) {
                Some(text) => line.extend(text.chars().map(|character| (character, start + at))),
                None => line.push((character, start + at)),
            }
        }
        match kind {
            Kind::Lgp30Program | Kind::Lgp30Data => {
                trim(&mut line, &mut is_between, &typed[start + whole.len()..], kind)
            }
            Kind::Cards(fields) if !fields.is_empty() => line = tabulate(line, fields),
            _ if has_numbers => line.truncate(72),
            _ => {}
        }
        // A blank card has a meaning, so the break between two pages must not become one.
        if !(body.contains('\u{c}') && body.trim().is_empty()) {
            line.extend(whole.ends_with('\n').then_some(('\n', start + body.len())));
            line.into_iter().for_each(|(character, at)| mended.push(character, at));
        }
        start += whole.len();
    }
    mended
}
