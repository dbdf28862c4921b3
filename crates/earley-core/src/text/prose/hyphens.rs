//! Words that are broken at the end of a line.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::support::spelling::pieces;
use crate::text::typesetting::SOFT_HYPHEN;

/// Tells whether something is a word.
#[derive(Clone)]
pub(super) struct KnownWords(pub(super) Arc<AssertUnwindSafe<Box<WordTest>>>);

pub(super) type WordTest = dyn Fn(&str) -> bool + Send + Sync;

crate::support::opaque_debug!(KnownWords);

/// How two lines are joined.
pub(super) enum Joint {
    Space,
    /// `well-` and `known` make `well-known`.
    Hyphen,
    /// `dis-` and `cussed` make `discussed`.
    Nothing,
}

/// Without a vocabulary, a hyphen that can be seen is kept.
pub(super) fn joint(before: &str, next: &str, vocabulary: Option<&KnownWords>) -> Joint {
    /// No word has more bytes, and a bound keeps the time linear.
    const LONGEST: usize = 64;
    let Some(stem) = before.strip_suffix(['-', '‐', SOFT_HYPHEN]) else {
        return Joint::Space;
    };
    if before.ends_with(SOFT_HYPHEN) {
        return Joint::Nothing;
    }
    // "pre- and post-war" has no broken word.
    if !stem.ends_with(char::is_alphanumeric)
        || !next.starts_with(char::is_alphanumeric)
        || matches!(pieces(next).next(), Some("and" | "or"))
    {
        return Joint::Space;
    }
    let stem = &stem[stem.ceil_char_boundary(stem.len().saturating_sub(LONGEST))..];
    let first = &stem[stem.trim_end_matches(char::is_alphabetic).len()..];
    let second = &next[..next.len() - next.trim_start_matches(char::is_alphabetic).len()];
    let has_capitals = |part: &str| part.ends_with(char::is_uppercase);
    let could_be_one = !first.is_empty()
        && (second.starts_with(char::is_lowercase) || has_capitals(first) && has_capitals(second));
    let Some(KnownWords(knows)) = vocabulary.filter(|_| could_be_one) else {
        return Joint::Hyphen;
    };
    let knows = &knows.0;
    let is_compound = || knows(first) && knows(second) || knows(&format!("{first}-{second}"));
    if knows(&format!("{first}{second}")) || !is_compound() {
        Joint::Nothing
    } else {
        Joint::Hyphen
    }
}
