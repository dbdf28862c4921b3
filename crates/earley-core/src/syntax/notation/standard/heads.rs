//! Reads `%head` lines.

use super::lexer::{Token, TokenKind};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::Side;

const USAGE: &str =
    "%head takes a label, left or right, and the names of children, as in %head VP left Verb VP";

/// A `%head` line, with its names still as tokens.
pub(super) struct HeadSyntax {
    pub(super) parent: Token,
    pub(super) side: Side,
    pub(super) searches: Vec<Vec<Token>>,
}

/// Whether a line of tokens is a `%head` line.
pub(super) fn is_head_line(text: &str, line: &[Token]) -> bool {
    matches!(line, [sign, name, ..] if sign.kind == TokenKind::Percent && name.span.of(text) == "head")
}

/// Reads what follows `%head` on the line `whole`.
pub(super) fn read(text: &str, whole: Span, arguments: &[Token]) -> Result<HeadSyntax, Problem> {
    let [parent, side, names @ ..] = arguments else {
        return Err(Problem::syntax(whole, USAGE));
    };
    require_name(parent)?;
    if !parent.is_name() {
        return Err(Problem::syntax(parent.span, USAGE));
    }
    let side = [Side::Left, Side::Right]
        .into_iter()
        .find(|known| known.keyword() == side.span.of(text))
        .ok_or_else(|| Problem::syntax(side.span, USAGE))?;

    let mut searches: Vec<Vec<Token>> = Vec::new();
    let mut names = names.iter();
    while let Some(token) = names.next() {
        if token.kind != TokenKind::Bar {
            require_name(token)?;
            searches.push(vec![*token]);
            continue;
        }
        let next = names.next().filter(|next| next.kind != TokenKind::Bar);
        let (Some(search), Some(next)) = (searches.last_mut(), next) else {
            let message = "| needs a name on each side, as in NN|NNS";
            return Err(Problem::syntax(token.span, message));
        };
        require_name(next)?;
        search.push(*next);
    }
    Ok(HeadSyntax {
        parent: *parent,
        side,
        searches,
    })
}

fn require_name(token: &Token) -> Result<(), Problem> {
    let message = match token.kind {
        TokenKind::Name | TokenKind::Bracketed | TokenKind::Quoted | TokenKind::Literal => {
            return Ok(());
        }
        TokenKind::Category => "%head takes a category's name without its features",
        TokenKind::Pattern => {
            "%head takes no pattern; give the pattern a rule of its own, and name that"
        }
        _ => {
            "%head takes labels and quoted words, with spaces between them; any text is a label in <angle brackets>"
        }
    };
    Err(Problem::syntax(token.span, message))
}
