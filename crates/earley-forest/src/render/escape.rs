//! Keeps users' words and labels text, in every format.

use std::borrow::Cow;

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
    text.chars().for_each(|it| if needs_escape(it) { escape(it, &mut escaped) } else { escaped.push(it) });
    Cow::Owned(escaped)
}

/// Text that is safe for a terminal or for XML: a tab or line break becomes a space, and any other control
/// character its picture, such as `␛`, or `�`.
#[inline]
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte)) {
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
    let escape = |character: char| table.iter().find(|entry| entry.0 == character).map(|entry| entry.1);
    replaced(&visible(text), |it| escape(it).is_some(), |it, out| out.extend(escape(it))).into_owned()
}

/// For the bracketed form, where a label must be one token.
pub(crate) fn bracketed(text: &str, is_word: bool) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic() && !matches!(byte, b'(' | b')' | b'\\')) {
        return Cow::Borrowed(text);
    }
    let escaped = with_table(text, &[('(', "-LRB-"), (')', "-RRB-")]);
    let mut escaped = if is_word { escaped } else { escaped.replace(char::is_whitespace, "_") };
    // NLTK would read `\)` as an escaped bracket.
    if escaped.ends_with('\\') {
        escaped.push(' ');
    }
    Cow::Owned(escaped)
}

pub(super) fn xml(text: &str) -> String {
    with_table(text, &[('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")])
}

/// For a quoted DOT string, in which Graphviz reads both backslashes and entities.
pub(super) fn dot(text: &str) -> String {
    with_table(text, &[('\\', "\\\\"), ('"', "\\\""), ('&', "&amp;")])
}

pub(super) fn latex(text: &str) -> String {
    let table = [
        ('\\', r"\textbackslash{}"),
        ('{', r"\{"),
        ('}', r"\}"),
        ('$', r"\$"),
        ('&', r"\&"),
        ('#', r"\#"),
        ('%', r"\%"),
        ('_', r"\_"),
        ('^', r"\textasciicircum{}"),
        ('~', r"\textasciitilde{}"),
        ('<', r"\textless{}"),
        ('>', r"\textgreater{}"),
        ('|', r"\textbar{}"),
        ('"', r"\texttt{\char34}"),
    ];
    with_table(text, &table)
}
