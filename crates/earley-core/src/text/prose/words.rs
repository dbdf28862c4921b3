//! The words of prose, as far as they matter for where its sentences end.

use super::ends::{WIDE_STOPS, is_closer};
use crate::support::spelling::is_space;
use crate::text::typesetting::lacks_a_space;

/// The text up to the first space after a word, or up to a stop that has no space after it.
pub(super) fn first_word(text: &str) -> &str {
    let text = text.trim_start_matches(is_space);
    for (place, sign) in text.char_indices() {
        let (before, rest) = text.split_at(place);
        if is_space(sign) || sign.is_alphabetic() && lacks_a_space(before, rest) {
            return before;
        }
        if WIDE_STOPS.contains(&sign) {
            let rest =
                rest.trim_start_matches(|sign| WIDE_STOPS.contains(&sign) || is_closer(sign));
            return &text[..text.len() - rest.len()];
        }
    }
    text
}

/// The first word of `text` whose letter case can tell whether a sentence starts, without its opening signs.
pub(super) fn telling_word(mut text: &str, is_tagged: bool) -> &str {
    const MOST_WORDS_SKIPPED: usize = 4;
    for _ in 0..=MOST_WORDS_SKIPPED {
        text = text.trim_start_matches(is_space);
        let typed = first_word(text);
        let word = untagged(typed, is_tagged);
        match word.find(char::is_alphanumeric) {
            Some(start) if !is_label(word) => return &word[start..],
            _ => text = &text[typed.len()..],
        }
    }
    ""
}

/// Whether a word opens a bracket mark, as `[NP` does.
pub(super) fn is_label(word: &str) -> bool {
    word.starts_with('[') && word.len() > 2 && !word.contains(char::is_lowercase)
}

pub(super) fn untagged(word: &str, is_tagged: bool) -> &str {
    match word.rsplit_once('/') {
        Some((untagged, _)) if is_tagged && !untagged.is_empty() => untagged,
        _ => word,
    }
}
