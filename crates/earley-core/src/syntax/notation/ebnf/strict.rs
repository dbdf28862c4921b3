//! Refuses whatever a dialect's own definition does not have.

use super::definitions::Definition;
use super::dialect::Dialect;
use super::lexer::{Token, TokenKind};
use crate::syntax::diagnostic::{Problem, Span};

pub(super) fn check(text: &str, definition: &Definition, dialect: Dialect) -> Result<(), Problem> {
    let refuse = |span: Span, what: &str| {
        let title = dialect.notation().title();
        Err(Problem::syntax(
            span,
            format!("in {title}, {what}; --notation ebnf is less strict"),
        ))
    };
    let sign = if dialect.closes_rules() { "=" } else { "::=" };
    if definition.sign.of(text) != sign || definition.span.of(text).starts_with('<') {
        return refuse(
            definition.sign,
            &format!("a rule starts with a bare name and {sign}"),
        );
    }
    if dialect.closes_rules() && !definition.is_closed {
        return refuse(definition.span, "this rule needs a closing sign");
    }
    let mut depth = 0usize;
    let mut before: Option<&Token> = None;
    for token in &definition.body {
        if !is_allowed(token.span.of(text), &token.kind, dialect) {
            return refuse(token.span, "this has no meaning");
        }
        let follows_operand = before.is_some_and(|before| {
            !matches!(
                before.kind,
                TokenKind::Times(_) | TokenKind::Sign('|' | ',' | '(' | '[' | '{' | '-')
            )
        });
        let starts_operand = !matches!(token.kind, TokenKind::Sign(sign) if !"([{".contains(sign));
        if dialect == Dialect::Iso && follows_operand && starts_operand {
            return refuse(token.span, "a comma must stand before this");
        }
        if dialect == Dialect::Gbnf && follows_operand && token.starts_line && depth == 0 {
            return refuse(
                token.span,
                "a rule ends with its line, except in parentheses or after |",
            );
        }
        match token.kind {
            TokenKind::Sign('(') => depth += 1,
            TokenKind::Sign(')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        before = Some(token);
    }
    Ok(())
}

fn is_allowed(written: &str, kind: &TokenKind, dialect: Dialect) -> bool {
    match kind {
        TokenKind::Name(_) => true,
        TokenKind::Word(_) if matches!(dialect, Dialect::Iso | Dialect::W3c) => {
            written.starts_with(['"', '\''])
        }
        TokenKind::Word(_) => written.starts_with('"'),
        TokenKind::Class(_) => !dialect.closes_rules(),
        TokenKind::Times(_) => dialect == Dialect::Iso,
        TokenKind::Counted(..) => dialect == Dialect::Gbnf,
        TokenKind::Sign(sign) => dialect.signs().contains(*sign),
        _ => false,
    }
}
