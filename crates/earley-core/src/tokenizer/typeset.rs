//! Real text has signs that are no words, and words that are made of signs. Only a model's tokenizer looks for these.
//!
//! ```text
//! > _Really_ cold.[3]      Really  cold  .
//! @sam_k :-) p<.05         @sam_k  :-)  p  <  .05
//! ```

use crate::support::spelling;
use crate::text::typesetting::{SOFT_HYPHEN, without_footnotes};

#[rustfmt::skip]
const EMOTICONS: &[&str] = &[
    ":)", ":-)", ":))", ":(", ":-(", ":((", ";)", ";-)", ":D", ":-D", ";D", ":P", ":-P", ":p", ":-p", ";P", ";p", ":/",
    ":-/", ":|", ":-|", ":O", ":-O", ":o", ":o)", ":'(", ":')", ":*", ":-*", "=)", "=(", "=D", "8-)", "<3", "</3", "^^",
    "^_^", "-_-", ">_<", "o_O", "T_T",
];

pub(super) fn is_emoticon(piece: &str) -> bool {
    EMOTICONS.contains(&piece)
}

pub(super) fn is_emoji(sign: char) -> bool {
    matches!(sign, '\u{2600}'..='\u{27bf}' | '\u{2b00}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}')
}

/// Many keyboards give these for an apostrophe.
pub(super) const ACCENTS: [char; 2] = ['´', '`'];

/// The length of the emoji, handle, hashtag or number that `text` starts with. The part of its piece before it is `before`.
pub(super) fn word_of_signs(before: &str, text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    let stands_apart =
        !before.ends_with(|last: char| last.is_alphanumeric() || ".)]”’".contains(last));
    let is_in_name = |sign: char| sign.is_alphanumeric() || sign == '_';
    let rest = match first {
        _ if is_emoji(first) => after_an_emoji(first, after),
        '@' | '#'
            if stands_apart && after.starts_with(|sign| is_in_name(sign) && !sign.is_numeric()) =>
        {
            after.trim_start_matches(is_in_name)
        }
        '.' if stands_apart && after.starts_with(char::is_numeric) => {
            after.trim_start_matches(char::is_numeric)
        }
        _ => return None,
    };
    Some(text.len() - rest.len())
}

/// One emoji may be several characters: a flag is two, and a family is people with joiners between them.
fn after_an_emoji(first: char, mut rest: &str) -> &str {
    const JOINER: char = '\u{200d}';
    let is_half_a_flag = |sign| matches!(sign, '\u{1f1e6}'..='\u{1f1ff}');
    // These are the choices of style, the tones of skin, and the letters of a region's flag.
    let is_modifier = |sign| matches!(sign, '\u{fe0e}' | '\u{fe0f}' | '\u{1f3fb}'..='\u{1f3ff}' | '\u{e0020}'..='\u{e007f}');
    if is_half_a_flag(first) {
        return rest.strip_prefix(is_half_a_flag).unwrap_or(rest);
    }
    loop {
        rest = rest.trim_start_matches(is_modifier);
        match rest.strip_prefix(JOINER) {
            Some(joined) => {
                rest = joined
                    .strip_prefix(|sign: char| !sign.is_alphanumeric())
                    .unwrap_or(joined)
            }
            None => return rest,
        }
    }
}

/// The pieces of a sentence without their markup. A piece is cut in two where markup stood inside it.
pub(super) fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let unquoted = text.trim_start_matches(|sign| sign == '>' || spelling::is_space(sign));
    let is_quotation =
        unquoted.starts_with(|sign: char| sign.is_alphabetic() || "\"“‘*_".contains(sign));
    let text = if is_quotation && !text.trim_start().starts_with(">_<") {
        unquoted
    } else {
        text
    };
    let has_paired_stars = has_paired_stars(text);
    let is_invisible = |sign| matches!(sign, SOFT_HYPHEN | '\u{200e}' | '\u{200f}' | '\u{2060}');
    spelling::pieces(text)
        .flat_map(round_footnotes)
        .flat_map(move |piece| round_emphasis(piece, has_paired_stars))
        .map(move |piece| piece.trim_matches(is_invisible))
        .filter(|piece| !piece.is_empty())
}

/// What comes before and after the footnote marks of a piece, which may stand before its punctuation or after it.
fn round_footnotes(piece: &str) -> [&str; 2] {
    let marked = piece.trim_end_matches(['.', ',', ';', ':', '?', '!']);
    match without_footnotes(marked) {
        bare if bare.len() < marked.len() => [bare, &piece[marked.len()..]],
        _ => [piece, ""],
    }
}

/// A single star may mark an ungrammatical sentence, so it is emphasis only if another closes it.
fn has_paired_stars(text: &str) -> bool {
    let opens = |piece: &str| {
        piece
            .split(char::is_alphanumeric)
            .next()
            .is_some_and(|signs| signs.contains('*') && signs != piece)
    };
    let closes = |piece: &str| {
        piece
            .rsplit(char::is_alphanumeric)
            .next()
            .is_some_and(|signs| signs.contains('*') && signs != piece)
    };
    let closes_inside =
        |piece: &str| piece.contains("*'") || piece.contains("*’") || piece.contains("*-");
    text.contains('*')
        && spelling::pieces(text)
            .skip_while(|piece| !opens(piece))
            .any(|piece| closes(piece) || closes_inside(piece))
}

/// The parts of a piece between the marks of `_italics_` and `**bold**`. Those inside a word, as in `file_name`, are none.
fn round_emphasis(piece: &str, has_paired_stars: bool) -> impl Iterator<Item = &str> {
    /// A longer run is a blank to fill in.
    const MOST_MARKS: usize = 3;
    let is_mark = |sign| sign == '_' || sign == '*';
    let may_have_marks = piece.contains(char::is_alphanumeric)
        && !piece.contains(['@', '#'])
        && !piece.contains("://");
    let mut rest = Some(piece);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let mut searched = 0;
        while may_have_marks && let Some(found) = text[searched..].find(is_mark) {
            let (before, marked) = text.split_at(searched + found);
            let after = marked.trim_start_matches(is_mark);
            let marks = &marked[..marked.len() - after.len()];
            let ends_a_word = before.ends_with(char::is_alphanumeric);
            let is_inside = ends_a_word && after.starts_with(char::is_alphanumeric);
            let is_emphasis =
                !marks.contains('*') || has_paired_stars || marks == "**" && !ends_a_word;
            if is_emphasis && !is_inside && marks.len() <= MOST_MARKS {
                rest = Some(after);
                return Some(before);
            }
            searched = text.len() - after.len();
        }
        Some(text)
    })
}
