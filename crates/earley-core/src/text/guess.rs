//! Decides between UTF-8 and a legacy code page, from the lines of a file that are not ASCII.
//!
//! A line that is not valid UTF-8 is in a code page. The converse does not hold: one Chinese character in seven
//! has GBK bytes that are valid UTF-8 too. And some files really do mix the two, line by line.

use chardetng::EncodingDetector;

use super::Encoding;

/// Counts the words of a text that a grammar has.
pub(super) type KnownWords<'a> = &'a dyn Fn(&str) -> usize;

/// The most bytes of each kind of line that a decision looks at.
const MOST_SAMPLED: usize = 64 << 10;

/// The lines at hand that are not ASCII.
#[derive(Default)]
pub(super) struct Sample {
    /// Those that are valid UTF-8.
    valid: String,
    invalid: Vec<u8>,
}

impl Sample {
    pub(super) fn add(&mut self, line: &[u8]) {
        if line.is_ascii() {
            return;
        }
        match std::str::from_utf8(line) {
            Ok(text) if self.valid.len() < MOST_SAMPLED => {
                self.valid
                    .push_str(&text[..text.floor_char_boundary(MOST_SAMPLED)]);
                self.valid.push('\n');
            }
            Err(_) if self.invalid.len() < MOST_SAMPLED => {
                self.invalid.extend(line.iter().take(MOST_SAMPLED));
                self.invalid.push(b'\n');
            }
            _ => {}
        }
    }

    /// Adds many lines. In most files nearly all are ASCII, which tells nothing, so it leaps to the others.
    pub(super) fn add_lines(&mut self, mut lines: &[u8]) {
        while !lines.is_empty() {
            let (ascii, rest) = lines.split_at(encoding_rs::Encoding::ascii_valid_up_to(lines));
            let start = memchr::memrchr2(b'\n', b'\r', ascii).map_or(0, |ending| ending + 1);
            let end = ascii.len() + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            self.add(&lines[start..end]);
            lines = &lines[end..];
        }
    }

    pub(super) fn is_all_utf8(&self) -> bool {
        self.invalid.is_empty()
    }

    /// The likeliest code page of the lines that are not UTF-8.
    pub(super) fn code_page(&self, known_words: KnownWords<'_>) -> Encoding {
        let mut detector = EncodingDetector::new();
        detector.feed(&self.invalid, false);
        let detected = detector.guess(None, false);
        let others = [
            encoding_rs::MACINTOSH,
            encoding_rs::WINDOWS_1251,
            encoding_rs::WINDOWS_1250,
            encoding_rs::WINDOWS_1252,
        ];
        let score = |encoding: &&'static encoding_rs::Encoding| {
            known_words(&encoding.decode_without_bom_handling(&self.invalid).0)
        };
        // Of equals, the last wins.
        Encoding::web(
            others
                .into_iter()
                .chain([detected])
                .max_by_key(score)
                .unwrap_or(detected),
        )
    }

    /// Whether the lines that are valid UTF-8 are meant as UTF-8, and not as `code_page`.
    pub(super) fn means_utf8(&self, code_page: Encoding, known_words: KnownWords<'_>) -> bool {
        if self.valid.is_empty() {
            return code_page.is_latin();
        }
        let Some(legacy) = code_page.decode(self.valid.as_bytes()) else {
            return true;
        };
        match known_words(&self.valid).cmp(&known_words(&legacy)) {
            // Among many lines of a code page, a few will look like anything.
            std::cmp::Ordering::Equal => {
                code_page.is_latin()
                    || (self.valid.len() > self.invalid.len() && is_surely_utf8(&self.valid))
            }
            unequal => unequal.is_gt(),
        }
    }
}

/// Whether text holds what the bytes of a code page as good as never spell by chance: two characters of three or
/// four bytes, an accented letter beside a plain one, or four letters of one alphabet in a row.
pub(super) fn is_surely_utf8(text: &str) -> bool {
    let is_accented =
        |letter: char| ('\u{c0}'..'\u{250}').contains(&letter) && letter.is_alphabetic();
    let alphabet = |letter: char| {
        (!letter.is_ascii() && letter.is_alphabetic()).then_some(u32::from(letter) / 0x80)
    };
    let mut long_characters = 0;
    let mut run = 0;
    let mut previous = ' ';
    for character in text.chars() {
        long_characters += usize::from(character.len_utf8() > 2);
        run = if alphabet(character).is_some() && alphabet(character) == alphabet(previous) {
            run + 1
        } else {
            1
        };
        let is_in_latin_word = (is_accented(character) && previous.is_ascii_alphabetic())
            || (is_accented(previous) && character.is_ascii_alphabetic());
        if long_characters >= 2 || run >= 4 || is_in_latin_word {
            return true;
        }
        previous = character;
    }
    false
}
