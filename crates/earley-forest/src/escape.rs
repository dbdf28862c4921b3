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
    for character in text.chars() {
        if needs_escape(character) {
            escape(character, &mut escaped)
        } else {
            escaped.push(character)
        }
    }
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
        |character| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        |character, out| match character {
            _ if character.is_whitespace() => out.push(' '),
            '\0'..' ' => out.extend(char::from_u32(0x2400 + character as u32)),
            '\x7f' => out.push('␡'),
            _ => out.push('\u{fffd}'),
        },
    )
}

/// A token, or a sign for it if it is white space.
pub(crate) fn token(text: &str) -> &str {
    match text {
        "\n" => "␊",
        "\r" => "␍",
        "\t" => "␉",
        _ if !text.is_empty() && text.trim().is_empty() => "␣",
        _ => text,
    }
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
        |character| escape(character).is_some(),
        |character, out| out.extend(escape(character)),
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
