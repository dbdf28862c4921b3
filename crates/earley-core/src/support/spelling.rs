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
    const CURLY: [char; 3] = ['’', '‘', 'ʼ'];
    if token.is_ascii() {
        return Cow::Borrowed(token);
    }
    match composed(token) {
        token if token.contains(CURLY) => Cow::Owned(token.replace(CURLY, "'")),
        token => token,
    }
}

/// The same for a word that may have several tokens, with one space between them.
pub(crate) fn normal_phrase(word: &str) -> Cow<'_, str> {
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
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|piece| !piece.is_empty())
}
