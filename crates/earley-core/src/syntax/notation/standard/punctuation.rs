//! Tells operators from words in a grammar that quotes no word.
//!
//! Slides write `E -> E + T | ( E )` and `NP -> (Det) Adj* N` alike without quotes. Punctuation that touches
//! a symbol is an operator. An operator sign that stands alone can only be a word. Parentheses that stand
//! alone could be either, so they follow the evidence of the rest of the grammar, with a note.

use super::lexer::{Token, TokenKind};
use crate::syntax::diagnostic::Problem;

pub(super) fn mark_literals(text: &str, tokens: &mut [Token], notes: &mut Vec<Problem>) {
    let is_ebnf = tokens.iter().any(|token| token.kind == TokenKind::Defines);
    let alone: Vec<usize> = (0..tokens.len().saturating_sub(1))
        .filter(|&at| matches!(tokens[at].kind, TokenKind::Mark(_)) && stands_alone(tokens, at))
        .collect();
    let mut has_signs = false;
    for &at in &alone {
        let TokenKind::Mark(sign) = tokens[at].kind else {
            continue;
        };
        if b"?*+".contains(&sign) || (b",;".contains(&sign) && !is_ebnf) {
            has_signs |= b"*+".contains(&sign);
            tokens[at].kind = TokenKind::Literal;
        }
    }
    let is_parenthesis = |token: &Token| matches!(token.kind, TokenKind::Mark(b'(' | b')'));
    let Some(&first) = alone.iter().find(|&&at| is_parenthesis(&tokens[at])) else {
        return;
    };
    let message = if has_signs || encloses_own_symbol(text, tokens) {
        for at in alone {
            if is_parenthesis(&tokens[at]) {
                tokens[at].kind = TokenKind::Literal;
            }
        }
        "parentheses that stand between spaces were read as words; for a group, let them touch what they hold"
    } else {
        "parentheses were read as a group; if they are words, put every word of the grammar in quotes"
    };
    notes.push(Problem::note("parentheses", tokens[first].span, message));
}

fn stands_alone(tokens: &[Token], at: usize) -> bool {
    let is_boundary = |token: &Token| {
        token.is_arrow() || matches!(token.kind, TokenKind::Bar | TokenKind::LineEnd)
    };
    (tokens[at].is_spaced || is_boundary(&tokens[at - 1]))
        && (tokens[at + 1].is_spaced || is_boundary(&tokens[at + 1]))
}

/// Whether some rule is like `S -> ( S )`, which as an optional group would only make a cycle.
fn encloses_own_symbol(text: &str, tokens: &[Token]) -> bool {
    let mut lhs = "";
    tokens.windows(3).any(|three| {
        if three[1].is_arrow() {
            lhs = three[0].span.of(text);
        }
        three[0].kind == TokenKind::Mark(b'(')
            && three[2].kind == TokenKind::Mark(b')')
            && three[1].span.of(text) == lhs
    })
}
