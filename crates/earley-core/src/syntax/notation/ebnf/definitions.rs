//! Finds where each rule of an EBNF text starts and ends.

use super::dialect::Dialect;
use super::lexer::{self, Token, TokenKind};
use crate::syntax::diagnostic::{Problem, Span};

#[derive(Clone)]
pub(super) struct Definition {
    pub(super) name: String,
    pub(super) span: Span,
    /// The `=` or `::=`.
    pub(super) sign: Span,
    pub(super) body: Vec<Token>,
    /// Whether it ended in `;` or `.`.
    pub(super) is_closed: bool,
    /// Whether it stands after `@terminals`.
    pub(super) is_of_a_token: bool,
}

pub(super) fn read(text: &str, dialect: Dialect) -> Result<Vec<Definition>, Problem> {
    let mut definitions: Vec<Definition> = Vec::new();
    let mut pending: Vec<Token> = Vec::new();
    let mut is_of_a_token = false;
    for token in lexer::tokens(text, dialect)? {
        match token.kind {
            TokenKind::Terminals => is_of_a_token = true,
            TokenKind::Defines => {
                let (name, span) = take_name(&mut pending).ok_or_else(|| {
                    Problem::syntax(
                        token.span,
                        "a rule needs a name before this; if it is a word, put it in quotes",
                    )
                })?;
                end_last(&mut definitions, &mut pending)?;
                definitions.push(Definition {
                    name,
                    span,
                    sign: token.span,
                    body: Vec::new(),
                    is_closed: false,
                    is_of_a_token,
                });
            }
            _ => pending.push(token),
        }
    }
    end_last(&mut definitions, &mut pending)?;

    // Where few rules end in a full stop, it stands for any character.
    let ends_in = |definition: &Definition, sign| {
        definition
            .body
            .last()
            .is_some_and(|last| last.kind == TokenKind::Sign(sign))
    };
    let stops_close = 2 * definitions
        .iter()
        .filter(|definition| ends_in(definition, '.') || ends_in(definition, ';'))
        .count()
        > definitions.len();
    let has_long_names = definitions.iter().any(|definition| {
        definition.name.contains(' ') && !definition.span.of(text).starts_with('<')
    });
    for definition in &mut definitions {
        let has_semicolon = ends_in(definition, ';') && dialect.has_all_of(&[Dialect::Iso]);
        let has_stop = ends_in(definition, '.')
            && (dialect.closes_rules() || (dialect == Dialect::Blend && stops_close));
        if has_semicolon || has_stop {
            definition.body.pop();
            definition.is_closed = true;
        }
        if dialect == Dialect::Iso || (has_long_names && dialect == Dialect::Blend) {
            join_names(&mut definition.body);
        }
    }
    // Only commas can tell a name of several words from several names.
    let has_commas = definitions
        .iter()
        .flat_map(|definition| &definition.body)
        .any(|token| token.kind == TokenKind::Sign(','));
    match definitions
        .iter()
        .find(|definition| definition.name.contains(' '))
    {
        Some(long)
            if has_long_names
                && (!dialect.has_all_of(&[Dialect::Iso]) || (!has_commas && !long.is_closed)) =>
        {
            Err(Problem::syntax(
                long.span,
                "the left side of a rule must be one name",
            ))
        }
        _ => Ok(definitions),
    }
}

fn end_last(definitions: &mut [Definition], pending: &mut Vec<Token>) -> Result<(), Problem> {
    match (definitions.last_mut(), pending.first()) {
        (Some(last), _) => last.body = std::mem::take(pending),
        (None, Some(stray)) => {
            return Err(Problem::syntax(
                stray.span,
                "expected a rule, such as name = \"word\";",
            ));
        }
        (None, None) => {}
    }
    Ok(())
}

/// Takes a rule's name from the end of `tokens`. In ISO's EBNF it may have several words, on one line.
fn take_name(tokens: &mut Vec<Token>) -> Option<(String, Span)> {
    let mut first = tokens.pop()?;
    let mut words = match first.kind {
        TokenKind::Bracketed(name) => return Some((name, first.span)),
        TokenKind::Name(ref word) => vec![word.clone()],
        _ => return None,
    };
    let last = first.span;
    while !first.starts_line
        && let Some(earlier) = tokens.pop_if(|token| matches!(token.kind, TokenKind::Name(_)))
    {
        if let TokenKind::Name(word) = &earlier.kind {
            words.push(word.clone());
        }
        first = earlier;
    }
    words.reverse();
    let is_at_start = first.starts_line
        || tokens
            .last()
            .is_none_or(|before| matches!(before.kind, TokenKind::Sign(';' | '.')));
    is_at_start.then(|| (words.join(" "), first.span.to(last)))
}

fn join_names(body: &mut Vec<Token>) {
    body.dedup_by(|next, joined| match (&mut joined.kind, &next.kind) {
        (TokenKind::Name(name), TokenKind::Name(word)) => {
            name.extend([" ", word]);
            joined.span = joined.span.to(next.span);
            true
        }
        _ => false,
    });
}
