//! Keeps users' words and labels text, in every format.

use std::borrow::Cow;

use unicode_bidi::{BidiClass, bidi_class};

#[inline]
fn replaced(
    text: &str,
    needs_escape: impl Fn(char) -> bool,
    escape: impl Fn(char, &mut String),
) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 16);
    text.chars().for_each(|it| {
        if needs_escape(it) {
            escape(it, &mut escaped)
        } else {
            escaped.push(it)
        }
    });
    Cow::Owned(escaped)
}

/// Text that is safe for a terminal or for XML: a tab or line break becomes a space, and any other control
/// character its picture, such as `␛`, or `�`.
#[inline]
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.bytes().fold(true, |is_plain, byte| {
        is_plain & (b' '..=b'~').contains(&byte)
    }) {
        return Cow::Borrowed(text);
    }
    replaced(
        text,
        |it| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'),
        |it, out| match it {
            _ if it.is_whitespace() => out.push(' '),
            '\0'..' ' => out.extend(char::from_u32(0x2400 + it as u32)),
            '\x7f' => out.push('␡'),
            _ => out.push('\u{fffd}'),
        },
    )
}

fn with_table(text: &str, table: &[(char, &str)]) -> String {
    let escape = |character: char| {
        table
            .iter()
            .find(|entry| entry.0 == character)
            .map(|entry| entry.1)
    };
    replaced(
        &visible(text),
        |it| escape(it).is_some(),
        |it, out| out.extend(escape(it)),
    )
    .into_owned()
}

/// For the bracketed form, where a label must be one token.
pub(crate) fn bracketed(text: &str, is_word: bool) -> Cow<'_, str> {
    if text
        .bytes()
        .all(|byte| byte.is_ascii_graphic() && !matches!(byte, b'(' | b')' | b'\\'))
    {
        return Cow::Borrowed(text);
    }
    let escaped = with_table(text, &[('(', "-LRB-"), (')', "-RRB-")]);
    let mut escaped = if is_word {
        escaped
    } else {
        escaped.replace(char::is_whitespace, "_")
    };
    // NLTK would read `\)` as an escaped bracket.
    if escaped.ends_with('\\') {
        escaped.push(' ');
    }
    Cow::Owned(escaped)
}

pub(crate) fn xml(text: &str) -> String {
    with_table(
        text,
        &[
            ('&', "&amp;"),
            ('<', "&lt;"),
            ('>', "&gt;"),
            ('"', "&quot;"),
        ],
    )
}

/// For a quoted DOT string, in which Graphviz reads both backslashes and entities.
pub(crate) fn dot(text: &str) -> String {
    with_table(text, &[('\\', "\\\\"), ('"', "\\\""), ('&', "&amp;")])
}

fn runs_right_to_left(character: char) -> bool {
    use BidiClass::{AL, AN, R, RLE, RLI, RLO};
    !character.is_ascii() && matches!(bidi_class(character), R | AL | AN | RLE | RLI | RLO)
}

/// Text whose words stay in their order from left to right, like those on a picture's base line. Without
/// isolation, a viewer would swap two Hebrew or Arabic words, and move the signs and numbers beside them.
pub(crate) fn isolated(text: &str) -> Cow<'_, str> {
    const FIRST_STRONG_ISOLATE: char = '\u{2068}';
    const POP_ISOLATE: char = '\u{2069}';
    if !text.contains(runs_right_to_left) {
        return Cow::Borrowed(text);
    }
    let mut words = Vec::new();
    for word in text.split(' ') {
        if word.contains(runs_right_to_left) {
            words.push(format!("{FIRST_STRONG_ISOLATE}{word}{POP_ISOLATE}"));
        } else {
            words.push(word.to_owned());
        }
    }
    Cow::Owned(words.join(" "))
}
