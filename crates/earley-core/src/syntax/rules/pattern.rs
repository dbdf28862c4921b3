//! Terminals that match more than one spelling.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    /// In a grammar of characters: any one of two or more.
    Class(ClassUnicode),
    /// In a grammar of words: any whole token of this form.
    Token(Hir),
}

/// The characters from `first` to `last`.
pub(crate) fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// The characters between two code points, unless there are none. Surrogates are no characters.
pub(crate) fn code_points(first: u32, last: u32) -> Option<ClassUnicode> {
    const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
    let first = if SURROGATES.contains(&first) {
        SURROGATES.end
    } else {
        first
    };
    let last = if SURROGATES.contains(&last) {
        SURROGATES.start - 1
    } else {
        last.min(char::MAX.into())
    };
    (first <= last).then_some(range(char::from_u32(first)?, char::from_u32(last)?))
}

/// The character of a text that has exactly one.
pub(crate) fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

/// The characters of an expression that matches exactly one.
pub(crate) fn as_class(expression: &Hir) -> Option<ClassUnicode> {
    match expression.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let only = only_character(std::str::from_utf8(&literal.0).ok()?)?;
            Some(range(only, only))
        }
        _ => None,
    }
}

/// A class as a regular expression writes it, negated if it runs to both ends of Unicode.
pub(crate) fn class_text(class: &ClassUnicode) -> String {
    let mut others = class.clone();
    others.negate();
    let lies_inside = |range: &ClassUnicodeRange| range.start() > '\0' && range.end() < char::MAX;
    let is_negated = !others.ranges().is_empty() && others.iter().all(lies_inside);

    let mut text = String::from(if is_negated { "[^" } else { "[" });
    for range in if is_negated {
        others.iter()
    } else {
        class.iter()
    } {
        text += &escaped(range.start());
        if range.len() > 2 {
            text.push('-');
        }
        if range.len() > 1 {
            text += &escaped(range.end());
        }
    }
    text + "]"
}

/// One character of a regular expression.
pub(crate) fn escaped(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        '\\' | '[' | ']' | '^' | '-' | '/' => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        _ if character.is_alphanumeric() => character.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(character)),
    }
}
