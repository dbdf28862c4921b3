//! Prolog text to tokens.

use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::lines::run_length;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    Atom(String),
    /// A number in decimal digits, however it was written.
    Number(String),
    Variable(String),
    /// What stands in double quotes.
    Text(String),
    /// Punctuation, or an operator such as `-->`.
    Sign(String),
    /// The full stop that ends a clause.
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) span: Span,
}

impl Token {
    pub(super) fn sign(&self) -> &str {
        match &self.kind {
            TokenKind::Sign(sign) => sign,
            _ => "",
        }
    }

    /// The name of an atom, or of a sign that is no punctuation.
    pub(super) fn name(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Sign(sign) if ",|()[]{}".contains(sign.as_str()) || sign == "-->" => None,
            TokenKind::Atom(name) | TokenKind::Sign(name) => Some(name),
            _ => None,
        }
    }
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token>, Problem> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let never_closed = |what: &str| {
            Problem::syntax(
                Span::within(text, &rest[..1]),
                format!("this {what} is never closed"),
            )
        };
        let name = &rest[..run_length(rest, |next| next.is_alphanumeric() || next == '_')];
        let (kind, length) = match first {
            '%' => (None, run_length(rest, |next| next != '\n')),
            '/' if rest.starts_with("/*") => (
                None,
                4 + rest[2..]
                    .find("*/")
                    .ok_or_else(|| never_closed("comment"))?,
            ),
            '0'..='9' if let Some((digits, length)) = number(rest) => {
                (Some(TokenKind::Number(digits)), length)
            }
            '\'' | '"' | '`' => {
                let (inside, length) = quoted(rest, first)
                    .map_err(|message| Problem::syntax(Span::within(text, &rest[..1]), message))?;
                (
                    Some(if first != '\'' {
                        TokenKind::Text(inside)
                    } else {
                        TokenKind::Atom(inside)
                    }),
                    length,
                )
            }
            '.' if rest[1..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || next == '%') =>
            {
                (Some(TokenKind::End), 1)
            }
            _ if first.is_uppercase() || first == '_' => {
                (Some(TokenKind::Variable(name.to_owned())), name.len())
            }
            _ if !name.is_empty() => (Some(TokenKind::Atom(name.to_owned())), name.len()),
            _ => {
                let length = run_length(rest, |next| "+-*/\\^<>=~:.?@#&$".contains(next))
                    .max(first.len_utf8());
                (Some(TokenKind::Sign(rest[..length].to_owned())), length)
            }
        };
        tokens.extend(kind.map(|kind| Token {
            kind,
            span: Span::within(text, &rest[..length]),
        }));
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The number at the start of `text`, and its length: `12`, `1.5`, `0x41`, or the character code `0'a`.
fn number(text: &str) -> Option<(String, usize)> {
    if let Some(rest) = text.strip_prefix("0'") {
        let (character, length) = match rest.chars().next()? {
            '\\' => escape(rest)?,
            '\'' if rest.starts_with("''") => (Some('\''), 2),
            other => (Some(other), other.len_utf8()),
        };
        return Some((u32::from(character?).to_string(), 2 + length));
    }
    let word = &text[..run_length(text, |next| next.is_alphanumeric() || next == '_')];
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = word.strip_prefix(prefix) {
            return Some((
                u64::from_str_radix(digits, radix).ok()?.to_string(),
                word.len(),
            ));
        }
    }
    let digits = |text: &str| run_length(text, |next| next.is_ascii_digit());
    let fraction = text[word.len()..].strip_prefix('.').map_or(0, digits);
    let length = word.len() + if fraction > 0 { 1 + fraction } else { 0 };
    // Prolog has no name such as `3rd`, but grammars do.
    (digits(text) == word.len()).then(|| (text[..length].to_owned(), length))
}

/// What the escape at the start of `text` stands for, and its length. One that joins two lines stands for nothing.
fn escape(text: &str) -> Option<(Option<char>, usize)> {
    const LETTERS: [(char, char); 9] = [
        ('a', '\x07'),
        ('b', '\x08'),
        ('e', '\x1b'),
        ('f', '\x0c'),
        ('n', '\n'),
        ('r', '\r'),
        ('s', ' '),
        ('t', '\t'),
        ('v', '\x0b'),
    ];
    let code = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let sign = text[1..].chars().next()?;
    let (character, length) = match sign {
        '\n' => return Some((None, 2)),
        'c' => return Some((None, 2 + run_length(&text[2..], char::is_whitespace))),
        'u' => (code(text.get(2..6)?, 16)?, 6),
        'U' => (code(text.get(2..10)?, 16)?, 10),
        // These take any number of digits, and may end in another backslash.
        'x' | '0'..='7' => {
            let (first, radix) = if sign == 'x' { (2, 16) } else { (1, 8) };
            let end = first + run_length(&text[first..], |next| next.is_digit(radix));
            (
                code(&text[first..end], radix)?,
                end + usize::from(text[end..].starts_with('\\')),
            )
        }
        _ if sign.is_ascii_punctuation() => (sign, 2),
        _ => (
            LETTERS.into_iter().find(|&(letter, _)| letter == sign)?.1,
            2,
        ),
    };
    Some((Some(character), length))
}

/// What the quotes at the start of `text` hold, and their length. Inside, a quote is doubled or follows a backslash.
fn quoted(text: &str, quote: char) -> Result<(String, usize), &'static str> {
    let mut inside = String::new();
    let mut rest = &text[1..];
    loop {
        let (character, length) = match rest.chars().next() {
            None | Some('\n') => return Err("this quote is never closed"),
            Some('\\') => escape(rest).ok_or("this has an escape that is not known")?,
            Some(next) if next == quote && rest[1..].starts_with(quote) => (Some(quote), 2),
            Some(next) if next == quote => return Ok((inside, text.len() - rest.len() + 1)),
            Some(next) => (Some(next), next.len_utf8()),
        };
        inside.extend(character);
        rest = &rest[length..];
    }
}
