//! IBM-6.3 and IBM-6.5: what a card and a tape record hold.

use super::bcd;
use super::word::Word;

/// 80 columns, each with row 12 in the highest of twelve bits and row 9 in the lowest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Card(pub [u16; 80]);

/// `None` is an end of file.
pub type Deck = Vec<Option<Card>>;

impl Card {
    pub fn of_columns(columns: impl IntoIterator<Item = u16>) -> Card {
        let mut card = Card([0; 80]);
        card.0.iter_mut().zip(columns).for_each(|(place, column)| *place = column);
        card
    }

    /// IBM-6.3: from 9 left and 9 right up to 12 right. Missing words are blank.
    pub fn of_rows(words: &[Word]) -> Card {
        let hole = |column: usize, row: usize| {
            words.get(2 * row + column / 36).map_or(0, |word| word.0 >> (35 - column % 36) & 1)
        };
        Card::of_columns((0..72).map(|column| (0..12).map(|row| (hole(column, row) as u16) << row).sum()))
    }

    pub fn rows(&self) -> Vec<Word> {
        let word = |n: usize| {
            self.0[36 * (n % 2)..][..36].iter().fold(0, |word, column| word << 1 | u64::from(column >> (n / 2) & 1))
        };
        (0..24).map(word).map(Word).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    /// Each frame has six bits, and its parity above them.
    Frames(Vec<u8>),
    Mark,
}

impl Record {
    pub fn of_codes(codes: impl Iterator<Item = u8>, bcd: bool) -> Record {
        Record::Frames(codes.map(|code| with_parity(if bcd { bcd::to_tape(code) } else { code }, !bcd)).collect())
    }

    /// IBM-6.5
    pub fn of(words: &[Word], bcd: bool) -> Record {
        Record::of_codes(words.iter().flat_map(|&word| bcd::codes(word)), bcd)
    }

    pub fn frames(&self) -> usize {
        if let Record::Frames(frames) = self { frames.len() } else { 0 }
    }

    /// The words, and whether every frame has the parity of this mode.
    pub fn words(&self, bcd: bool) -> (Vec<Word>, bool) {
        let Record::Frames(frames) = self else { return (Vec::new(), true) };
        let code = |frame: &u8| u64::from(if bcd { bcd::from_tape(frame & 63) } else { frame & 63 });
        let word =
            |six: &[u8]| Word(six.iter().zip([30, 24, 18, 12, 6, 0]).map(|(frame, place)| code(frame) << place).sum());
        (frames.chunks(6).map(word).collect(), frames.iter().all(|&frame| with_parity(frame & 63, !bcd) == frame))
    }
}

/// The seventh bit, which makes the count of ones odd or even.
pub fn with_parity(six_bits: u8, odd: bool) -> u8 {
    six_bits | u8::from(six_bits.count_ones().is_multiple_of(2) == odd) << 6
}
