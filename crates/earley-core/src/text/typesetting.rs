//! What typesetters and typists do to words. Cutting prose into sentences and cutting a sentence into tokens both ask.

use super::Abbreviation;

/// These start a sentence even without a capital. Others after a stop are more likely the end of a name, as in `notes.txt`.
#[rustfmt::skip]
const SMALL_STARTERS: [&str; 18] = [
    "and", "because", "but", "he", "her", "his", "i", "it", "my", "our", "she", "so", "the", "then", "there", "they",
    "this", "we",
];

pub(crate) const SOFT_HYPHEN: char = '\u{ad}';

/// A word without the footnote marks at its end: `left.[3]`, `left.³` and `left.12` all give `left.`.
pub(crate) fn without_footnotes(mut word: &str) -> &str {
    while let Some(before) = before_a_footnote(word) {
        word = before;
    }
    word
}

fn before_a_footnote(word: &str) -> Option<&str> {
    /// No mark is longer than `[12,13,15-17]`, and a bound keeps the time linear.
    const LONGEST: usize = 16;
    let is_in_numbers = |sign: char| sign.is_ascii_digit() || matches!(sign, ',' | '-' | '–');
    if let Some(open) = word.strip_suffix(']') {
        let (bracket, _) = open
            .char_indices()
            .rev()
            .take(LONGEST)
            .find(|&(_, sign)| sign == '[')?;
        let (before, mark) = (&open[..bracket], &open[bracket + 1..]);
        let is_number =
            mark.starts_with(|sign: char| sign.is_ascii_digit()) && mark.chars().all(is_in_numbers);
        // After a word, a letter in brackets is an editor's, as in "walk[s]".
        let is_letter =
            matches!(mark.as_bytes(), [b'a'..=b'z']) && !before.ends_with(char::is_alphabetic);
        return ((is_number || is_letter) && takes_a_footnote(before)).then_some(before);
    }
    let before = word.trim_end_matches(|sign| "⁰¹²³⁴⁵⁶⁷⁸⁹†‡".contains(sign));
    if before.len() < word.len() {
        return takes_a_footnote(before).then_some(before);
    }
    // Text that is copied from a page has lost the raising. A number then shows only by touching a stop.
    let before = word.trim_end_matches(is_in_numbers);
    let mark = &word[before.len()..];
    let is_digit = |sign: char| sign.is_ascii_digit();
    let is_number = mark.starts_with(is_digit)
        && mark.ends_with(is_digit)
        && mark
            .split(|sign| !is_digit(sign))
            .all(|number| number.len() <= 3);
    let stem = before
        .trim_end_matches(['"', '”', '’', ')'])
        .strip_suffix(['.', '?', '!'])?;
    let stem = stem.trim_end_matches(['"', '”', '’', ')']);
    let letters = &stem[stem.trim_end_matches(char::is_alphabetic).len()..];
    let is_word = letters.len() > 1
        && letters.ends_with(char::is_lowercase)
        && Abbreviation::in_real_text(letters).is_none();
    (is_number && is_word && !stem.contains(['/', '_', '.'])).then_some(before)
}

/// Whether a text ends in punctuation or a long word. After a short one, as in `km²` or `x[3]`, a number is no footnote.
fn takes_a_footnote(text: &str) -> bool {
    text.ends_with(['.', ',', ';', ':', '?', '!', '"', '”', '’', ']'])
        || text
            .chars()
            .rev()
            .take(4)
            .filter(|letter| letter.is_alphabetic())
            .count()
            == 4
}

/// Whether a space was left out after the stop that `before` ends with, as in `lake.Then`. Addresses and code lack none.
pub(crate) fn lacks_a_space(before: &str, after: &str) -> bool {
    const MOST_BYTES_SEARCHED: usize = 40;
    let Some(stem) = before
        .trim_end_matches(['”', ')'])
        .strip_suffix(['.', '?', '!'])
    else {
        return false;
    };
    if !stem.ends_with(|last: char| last.is_lowercase() || last.is_ascii_digit() || last == ')') {
        return false;
    }
    let stem = &stem[stem.ceil_char_boundary(stem.len().saturating_sub(MOST_BYTES_SEARCHED))..];
    let after = &after[..after.floor_char_boundary(MOST_BYTES_SEARCHED)];
    let (word, rest) =
        after.split_at(after.len() - after.trim_start_matches(char::is_alphabetic).len());
    let is_word = match word {
        "I" | "A" => !rest.starts_with('.'),
        _ if word.starts_with(char::is_lowercase) => {
            SMALL_STARTERS.contains(&word)
                && (rest.is_empty() || rest.starts_with([' ', '\'', '’']))
        }
        _ => word.chars().count() > 1 && word.chars().skip(1).all(char::is_lowercase),
    };
    let has_inner_stop = |text: &str| {
        text.split('.')
            .skip(1)
            .any(|part| part.starts_with(char::is_lowercase))
    };
    let rest = rest.split(char::is_whitespace).next().unwrap_or_default();
    let is_code = |text: &str| text.contains(['/', '\\', '@', '_', '=']) || has_inner_stop(text);
    is_word && !is_code(stem) && !is_code(rest) && !rest.starts_with('(')
}
