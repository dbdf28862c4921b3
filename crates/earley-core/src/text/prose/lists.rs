//! The markers that start the items of a list.

use crate::support::spelling::pieces;

/// These signs are only ever bullets. The last three are what Word's bullets become outside Word.
const BULLETS: &str = "•◦▪▫■□●○‣⁃►▸➢➤✓✔☐❖◆◇\u{f0b7}\u{f0a7}\u{f0d8}";
/// A wrapped line may start with one of these by chance.
const DASHES: [&str; 6] = ["-", "*", "+", "–", "—", "·"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marker {
    Bullet,
    Dash,
    /// Its place in its list, from 1, if read as digits, as a letter and as a Roman numeral. `i.` may be the ninth letter
    /// or the first numeral.
    Number([Option<u32>; 3]),
}

fn is_bullet(sign: char) -> bool {
    BULLETS.contains(sign)
}

impl Marker {
    /// The marker that a text starts with.
    pub(super) fn at_start_of(text: &str) -> Option<Self> {
        match pieces(text).next()? {
            first if first.starts_with(is_bullet) => Some(Self::Bullet),
            first if DASHES.contains(&first) => Some(Self::Dash),
            first => Self::of_numbering(first),
        }
    }

    /// The marker that a word such as `3.`, `2.1.`, `(b)`, `iv.` or `1.)` is.
    pub(super) fn of_numbering(word: &str) -> Option<Self> {
        const NUMERALS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
        const LONGEST: usize = 24;
        let word = word.trim_start_matches(is_bullet);
        let number = match word.strip_prefix('(') {
            _ if word.len() > LONGEST => return None,
            Some(rest) => rest.strip_suffix(')')?,
            None => word
                .strip_suffix(".)")
                .or_else(|| word.strip_suffix(['.', ')']))?,
        };
        let mut last = None;
        for part in number.split('.').map(str::to_ascii_lowercase) {
            let digits = part
                .parse()
                .ok()
                .filter(|_| part.len() <= 3 && !part.starts_with('+'));
            let letter = match part.as_bytes() {
                &[letter @ b'a'..=b'z'] => Some(u32::from(letter - b'a') + 1),
                _ => None,
            };
            let units = part.trim_start_matches('x');
            let roman = (0..)
                .zip(NUMERALS)
                .find(|&(_, numeral)| numeral == units && !part.is_empty())
                .map(|(value, _)| value + 10 * (part.len() - units.len()) as u32);
            digits.or(letter).or(roman)?;
            last = Some(Self::Number([digits, letter, roman]));
        }
        last
    }

    /// Whether it can start the item after the one that `earlier` starts.
    pub(super) fn follows(self, earlier: Self) -> bool {
        let is_next = |(later, earlier): (Option<u32>, Option<u32>)| {
            earlier.is_some_and(|place| later == Some(place + 1))
        };
        match (self, earlier) {
            (Self::Number(later), Self::Number(earlier)) => {
                later.into_iter().zip(earlier).any(is_next)
            }
            _ => self == earlier,
        }
    }
}

/// Whether the next item of a list starts in the middle of a line, as in `1) Boil it 2) Drain it`. The sentence so far is
/// `before`, and `rest` is what is left of the line.
pub(super) fn goes_on_in_the_line(earlier: Marker, before: &str, rest: &str) -> bool {
    /// After these, a number is part of the sentence.
    const BEFORE_A_NUMBER: [&str; 16] = [
        "and", "at", "by", "chapter", "figure", "for", "in", "is", "number", "of", "on", "or",
        "page", "step", "table", "to",
    ];
    let mut words = pieces(rest);
    let first = words.next().unwrap_or_default();
    match Marker::at_start_of(first) {
        Some(Marker::Bullet) => earlier == Marker::Bullet,
        Some(marker @ Marker::Number(_)) if marker.follows(earlier) => {
            let last = before.rsplit(' ').next().unwrap_or_default();
            let takes_a_number =
                BEFORE_A_NUMBER.contains(&last) || last.starts_with(char::is_uppercase);
            // A capital with a stop is more likely someone's initial.
            let is_initial = first.starts_with(char::is_uppercase);
            !takes_a_number
                && !is_initial
                && words
                    .next()
                    .is_some_and(|word| word.starts_with(char::is_uppercase))
        }
        _ => false,
    }
}
