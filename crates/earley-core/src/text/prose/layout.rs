//! What the way that lines are broken says. Most line breaks in a paragraph are only spaces, but not those round a
//! heading or before an item of a list.

use super::ends::{is_numbering, is_starter};
use crate::support::spelling::pieces;

/// Whether a line is no part of a paragraph: `## A heading`, or a rule such as `-----` or `* * *`.
pub(super) fn stands_alone(line: &str) -> bool {
    let is_marked_heading = pieces(line)
        .next()
        .is_some_and(|first| first.bytes().all(|byte| byte == b'#'));
    is_marked_heading || line.len() >= 3 && line.bytes().all(|byte| b"-=*_~ ".contains(&byte))
}

/// Whether a text starts with a bullet or a number, as an item of a list does.
pub(super) fn is_item(text: &str) -> bool {
    pieces(text)
        .next()
        .is_some_and(|first| matches!(first, "-" | "*" | "•" | "–" | "—") || is_numbering(first))
}

/// Whether `line` is a heading with no blank line between it and `next`. Wrapping does not leave a line half empty.
pub(super) fn is_heading(line: &str, next: &str) -> bool {
    const MOST_BYTES: usize = 80;
    if line.len() > MOST_BYTES
        || 2 * line.len() > next.len()
        || !line.ends_with(char::is_alphanumeric)
        || !next.starts_with(char::is_uppercase)
    {
        return false;
    }
    let is_small = |word: &str| word.starts_with(char::is_lowercase);
    // A title leaves short words such as "of" small, but does not end in one.
    let is_title = pieces(line).all(|word| !is_small(word) || word.len() <= 3)
        && !pieces(line).last().is_some_and(is_small);
    // "I" has its capital in the middle of a sentence too.
    let starts_with_i = next
        .strip_prefix('I')
        .is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    is_title || is_starter(next) && !starts_with_i
}

/// Whether a word such as `well-known` was broken at its hyphen. `pre- and post-war` was not.
pub(super) fn breaks_a_word(before: &str, next: &str) -> bool {
    before
        .strip_suffix('-')
        .is_some_and(|word| word.ends_with(char::is_alphanumeric))
        && next.starts_with(char::is_alphanumeric)
        && !matches!(pieces(next).next(), Some("and" | "or"))
}
