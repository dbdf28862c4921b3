//! What the way that lines are broken says. Most line breaks in a paragraph are only spaces, but not those round a
//! heading, or in a text that is not wrapped.

use super::ends::is_starter;
use crate::support::spelling::{is_space, pieces};

/// Whether a line is no part of a paragraph: `## A heading`, or a rule such as `-----` or `* * *`.
pub(super) fn stands_alone(line: &str) -> bool {
    let is_marked_heading = pieces(line)
        .next()
        .is_some_and(|first| first.bytes().all(|byte| byte == b'#'));
    is_marked_heading || line.len() >= 3 && line.bytes().all(|byte| b"-=*_~ ".contains(&byte))
}

/// A line without the `>` that mail and Markdown put before a quotation, and how many there were.
pub(super) fn without_quote_marks(line: &str) -> (&str, usize) {
    let rest = line.trim_start_matches(|sign| sign == '>' || is_space(sign));
    (rest, line[..line.len() - rest.len()].matches('>').count())
}

/// Whether the writer ended a line of so many characters, in a paragraph whose widest has `widest`. Nobody wraps text
/// that wide, and wrapping leaves no line that short.
pub(super) fn is_ended_by_hand(width: usize, widest: usize, next: &str) -> bool {
    const WIDEST_WRAPPING: usize = 132;
    let starts_small = next.starts_with(char::is_lowercase);
    widest > WIDEST_WRAPPING && 4 * width < 3 * widest && !starts_small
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
