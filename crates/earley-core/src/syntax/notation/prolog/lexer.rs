//! Prolog text to tokens.

use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::lines::run_length;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// A name or a number.
    Atom(String),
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
    pub(super) kind: Kind,
    pub(super) span: Span,
}

impl Token {
    pub(super) fn sign(&self) -> &str {
        match &self.kind {
            Kind::Sign(sign) => sign,
            _ => "",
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
            '\'' | '"' => {
                let (inside, length) = quoted(rest, first).ok_or_else(|| never_closed("quote"))?;
                (
                    Some(if first == '"' {
                        Kind::Text(inside)
                    } else {
                        Kind::Atom(inside)
                    }),
                    length,
                )
            }
            '.' if rest[1..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || next == '%') =>
            {
                (Some(Kind::End), 1)
            }
            _ if first.is_uppercase() || first == '_' => {
                (Some(Kind::Variable(name.to_owned())), name.len())
            }
            _ if !name.is_empty() => (Some(Kind::Atom(name.to_owned())), name.len()),
            _ => {
                let length = run_length(rest, |next| "+-*/\\^<>=~:.?@#&$".contains(next))
                    .max(first.len_utf8());
                (Some(Kind::Sign(rest[..length].to_owned())), length)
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

/// What the quotes at the start of `text` hold, and their length. Inside, a quote is doubled or follows a backslash.
fn quoted(text: &str, quote: char) -> Option<(String, usize)> {
    let mut inside = String::new();
    let mut characters = text
        .char_indices()
        .skip(1)
        .take_while(|&(_, next)| next != '\n')
        .peekable();
    loop {
        let (at, character) = characters.next()?;
        inside.push(match character {
            '\\' => match characters.next()?.1 {
                'n' => '\n',
                't' => '\t',
                other => other,
            },
            _ if character == quote && characters.next_if(|&(_, next)| next == quote).is_none() => {
                return Some((inside, at + 1));
            }
            _ => character,
        });
    }
}
