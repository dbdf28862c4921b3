//! Which spellings are the same word.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// A token with its accents composed and its apostrophes straight.
#[inline]
pub(crate) fn normal(token: &str) -> Cow<'_, str> {
    if token.is_ascii() {
        Cow::Borrowed(token)
    } else {
        normal_beyond_ascii(token)
    }
}

fn normal_beyond_ascii(token: &str) -> Cow<'_, str> {
    const CURLY: [char; 3] = ['’', '‘', 'ʼ'];
    match composed(token) {
        token if token.contains(CURLY) => Cow::Owned(token.replace(CURLY, "'")),
        token => token,
    }
}

/// The same for a word that may have several tokens, with one space between them.
pub(crate) fn normal_phrase(word: &str) -> Cow<'_, str> {
    if word.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Cow::Borrowed(word);
    }
    if !word.contains(is_space) {
        return normal(word);
    }
    let tokens: Vec<Cow<'_, str>> = pieces(word).map(normal).collect();
    if tokens.is_empty() {
        Cow::Borrowed(word)
    } else {
        Cow::Owned(tokens.join(" "))
    }
}

/// A normal spelling without its letter case. Going through upper case makes `ß` meet `SS`, and `ς` meet `σ`.
#[inline]
pub(crate) fn folded(normal: &str) -> Cow<'_, str> {
    if !normal.is_ascii() {
        Cow::Owned(
            normal
                .chars()
                .flat_map(char::to_lowercase)
                .flat_map(char::to_uppercase)
                .flat_map(char::to_lowercase)
                .collect(),
        )
    } else if normal.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(normal.to_ascii_lowercase())
    } else {
        Cow::Borrowed(normal)
    }
}

/// White space, with the invisible kinds that pasted text brings along.
#[inline]
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

#[inline]
pub(crate) fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        // Nearly all text is visible ASCII with single spaces, which needs no decoding.
        text = text.strip_prefix(' ').unwrap_or(text);
        let plain = text.bytes().take_while(u8::is_ascii_graphic).count();
        let length = if plain > 0 && text.as_bytes().get(plain) == Some(&b' ') {
            plain
        } else {
            text = text.trim_start_matches(is_space);
            text.find(is_space).unwrap_or(text.len())
        };
        let piece;
        (piece, text) = text.split_at(length);
        (length > 0).then_some(piece)
    })
}
