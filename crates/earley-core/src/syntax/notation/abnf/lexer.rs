//! ABNF text to tokens.

use regex_syntax::hir::ClassUnicode;

use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::lines::run_length;
use crate::syntax::rules::pattern;

pub(super) const HTTP_LISTS: &str =
    "HTTP's lists with # are no part of ABNF; write item *(\",\" item)";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind<'a> {
    Name(&'a str),
    /// `=`, or `=/` for further alternatives.
    Defines {
        adds: bool,
    },
    /// A string or a numeric value: for each of its characters, those that it may be.
    Characters(Vec<ClassUnicode>),
    /// What stands in angle brackets.
    Prose(&'a str),
    /// The least and the most times.
    Repeat(usize, Option<usize>),
    /// One of `/ ( ) [ ]`.
    Sign(char),
}

/// The old ABNF of RFC 822 and RFC 2616 also has `|` for `/`, and `<">` for a quotation mark.
pub(super) fn tokens(text: &str, is_old: bool) -> Result<Vec<(TokenKind<'_>, Span)>, Problem> {
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut rest = line.trim_start();
        while !rest.is_empty() && !rest.starts_with(';') {
            let here = Span::within(text, &rest[..rest.ceil_char_boundary(1)]);
            let (kind, length) =
                token(rest, is_old).map_err(|message| Problem::syntax(here, message))?;
            tokens.push((kind, Span::within(text, &rest[..length])));
            rest = rest[length..].trim_start();
        }
    }
    Ok(tokens)
}

/// The token at the start of `rest`, and its length.
fn token(rest: &str, is_old: bool) -> Result<(TokenKind<'_>, usize), &'static str> {
    let first_two = [0, 1].map(|at| rest.as_bytes().get(at).map_or(0, u8::to_ascii_lowercase));
    Ok(match first_two {
        [b'=', b'/'] => (TokenKind::Defines { adds: true }, 2),
        [b'=', _] => (TokenKind::Defines { adds: false }, 1),
        [sign @ (b'/' | b'(' | b')' | b'[' | b']'), _] => (TokenKind::Sign(sign.into()), 1),
        [b'|', _] if is_old => (TokenKind::Sign('/'), 1),
        [b'<', b'"'] if is_old && rest[2..].starts_with('>') => {
            (TokenKind::Characters(vec![pattern::range('"', '"')]), 3)
        }
        [b'"', _] => string(rest, 0, false)?,
        [b'%', b'i'] => string(rest, 2, false)?,
        [b'%', b's'] => string(rest, 2, true)?,
        [b'%', b'b'] => numeric(rest, 2)?,
        [b'%', b'd'] => numeric(rest, 10)?,
        [b'%', b'x'] => numeric(rest, 16)?,
        [b'<', _] => {
            let end = rest.find('>').ok_or("this < is never closed")?;
            (TokenKind::Prose(&rest[1..end]), end + 1)
        }
        [b'0'..=b'9' | b'*', _] => repeat(rest)?,
        [b'a'..=b'z', _] => {
            let length = run_length(rest, |next| {
                next.is_ascii_alphanumeric() || next == '-' || next == '_'
            });
            (TokenKind::Name(&rest[..length]), length)
        }
        [b'#', _] => return Err(HTTP_LISTS),
        _ => {
            return Err(
                "this sign has no meaning in ABNF; if it is to be matched, put it in double quotes",
            );
        }
    })
}

/// A quoted string whose quote stands at the offset `quote`.
fn string(
    rest: &str,
    quote: usize,
    is_case_sensitive: bool,
) -> Result<(TokenKind<'_>, usize), &'static str> {
    let inside = rest[quote..]
        .strip_prefix('"')
        .ok_or("expected a string in double quotes")?;
    let length = inside.find('"').ok_or("this quote is never closed")?;
    let class = |character: char| {
        let mut class = pattern::range(character, character);
        if !is_case_sensitive {
            for other in [
                character.to_ascii_lowercase(),
                character.to_ascii_uppercase(),
            ] {
                class.union(&pattern::range(other, other));
            }
        }
        class
    };
    Ok((
        TokenKind::Characters(inside[..length].chars().map(class).collect()),
        quote + length + 2,
    ))
}

/// `%x41`, `%x41-5A` or `%x66.6F.6F`.
fn numeric(rest: &str, radix: u32) -> Result<(TokenKind<'_>, usize), &'static str> {
    let length = 2 + run_length(&rest[2..], |next| {
        next.is_digit(radix) || next == '-' || next == '.'
    });
    let mut classes = Vec::new();
    for part in rest[2..length].split('.') {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let [Ok(first), Ok(last)] = [first, last].map(|digits| u32::from_str_radix(digits, radix))
        else {
            return Err("expected a value such as %x41, %x41-5A or %d13.10");
        };
        classes.push(pattern::code_points(first, last).ok_or("this range holds no character")?);
    }
    Ok((TokenKind::Characters(classes), length))
}

/// `3`, `*`, `1*`, `*4` or `1*4`.
fn repeat(rest: &str) -> Result<(TokenKind<'_>, usize), &'static str> {
    let length = run_length(rest, |next| next.is_ascii_digit() || next == '*');
    let (least, most) = rest[..length]
        .split_once('*')
        .unwrap_or((&rest[..length], &rest[..length]));
    let bound = |digits: &str| match digits {
        "" => Ok(None),
        _ => digits
            .parse()
            .map(Some)
            .map_err(|_| "expected a repeat such as 3, * or 1*4"),
    };
    Ok((
        TokenKind::Repeat(bound(least)?.unwrap_or(0), bound(most)?),
        length,
    ))
}
