//! The right-hand side of a rule, with its groups and operators, to postfix form.

use super::lexer::{self, Token, TokenKind};
use super::tree::{RuleSyntax, SyntaxTree};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::nesting::{MOST_NESTING, are_a_pair};
use crate::syntax::rules::Part;

/// A bracket that is still open, or the rule itself.
#[derive(Default)]
struct Group {
    open: Option<Token>,
    /// Finished alternatives that are not empty.
    alternatives: u32,
    has_empty_alternative: bool,
    /// Operands of the alternative being read.
    operands: u32,
}

struct RightSideParser<'a> {
    tree: &'a mut SyntaxTree,
    text: &'a str,
    is_ebnf: bool,
    group: Group,
    outer: Vec<Group>,
    /// Whether an operator here would have something to apply to.
    after_operand: bool,
}

pub(super) fn parse(
    tree: &mut SyntaxTree,
    text: &str,
    lhs: Token,
    arrow: Token,
    tokens: &[Token],
) -> Result<(), Problem> {
    let is_ebnf = arrow.kind == TokenKind::Defines;
    let mut rule = RuleSyntax {
        lhs,
        body: tree.parts.len()..0,
        weight: None,
        precedence: None,
        span: lhs.span.to(arrow.span),
    };
    let mut side = RightSideParser {
        tree,
        text,
        is_ebnf,
        group: Group::default(),
        outer: Vec::new(),
        after_operand: false,
    };
    for (at, &token) in tokens.iter().enumerate() {
        if token.kind == TokenKind::Bar && side.outer.is_empty() {
            let span = tokens.get(at + 1).map_or(token.span, |next| next.span);
            let next = RuleSyntax {
                lhs,
                body: side.tree.parts.len()..0,
                weight: None,
                precedence: None,
                span,
            };
            side.finish(std::mem::replace(&mut rule, next));
            continue;
        }
        rule.span.end = token.span.end;
        if token.kind == TokenKind::Prec && side.outer.is_empty() && rule.precedence.is_none() {
            let operator = tokens.get(at + 1).filter(|next| next.can_be_operator());
            rule.precedence = Some(*operator.ok_or_else(|| {
                Problem::syntax(token.span, "%prec takes the name of an operator")
            })?);
            continue;
        }
        match rule.precedence {
            Some(operator) if operator.span == token.span => continue,
            Some(_) if token.kind != TokenKind::Weight => {
                return Err(Problem::syntax(
                    token.span,
                    "only a weight may follow %prec and its operator",
                ));
            }
            _ => {}
        }
        if rule.weight.is_some() {
            return Err(Problem::syntax(
                token.span,
                "a weight must come last in its alternative",
            ));
        }
        match token.kind {
            TokenKind::Weight if side.outer.is_empty() => rule.weight = Some(side.weight(token)?),
            _ => side.token(token, tokens.get(at + 1))?,
        }
    }
    if let Some(open) = side.group.open {
        return Err(Problem::syntax(
            open.span,
            "this bracket is never closed; if it is a word, put it in quotes",
        ));
    }
    side.finish(rule);
    Ok(())
}

impl RightSideParser<'_> {
    fn finish(&mut self, mut rule: RuleSyntax) {
        rule.body.end = self.tree.parts.len();
        self.tree.rules.push(rule);
        self.after_operand = false;
    }

    fn weight(&self, token: Token) -> Result<f64, Problem> {
        let written = token.span.of(self.text);
        let may_be_optional = self.is_ebnf && !self.tree.quotes_words && !written.contains('.');
        lexer::weight_value(written).filter(|_| !may_be_optional).ok_or_else(|| {
            Problem::syntax(
                token.span,
                "this could be a weight or an optional word; write a weight with a point, or quote the words",
            )
        })
    }

    fn token(&mut self, token: Token, next: Option<&Token>) -> Result<(), Problem> {
        let fail = |message: &str| Err(Problem::syntax(token.span, message));
        let in_braces = self
            .group
            .open
            .is_some_and(|open| open.kind == TokenKind::Mark(b'{'));
        match token.kind {
            TokenKind::Name if self.is_word_with_apostrophe(token) => {
                return fail(
                    "a closing quote may be missing before this; if not, put a space here, or double quotes round a word that holds an apostrophe",
                );
            }
            TokenKind::Name
            | TokenKind::Category
            | TokenKind::Bracketed
            | TokenKind::Quoted
            | TokenKind::Pattern
            | TokenKind::Literal => {
                self.tree.parts.push(Part::Symbol(token));
                self.group.operands += 1;
                self.after_operand = true;
            }
            TokenKind::Empty => self.after_operand = false,
            TokenKind::Bar => self.end_alternative(),
            TokenKind::Mark(b',') if self.is_ebnf && self.tree.quotes_words => {
                self.after_operand = false
            }
            TokenKind::Mark(b',') if in_braces && !self.is_ebnf => self.end_alternative(),
            TokenKind::Mark(b',') => {
                return fail(
                    "separate alternatives with |, and symbols in a row with spaces; if the comma is a word, put it in quotes",
                );
            }
            TokenKind::Mark(b'[') if !self.is_ebnf => {
                return fail(
                    "after an arrow, [ ] holds a weight such as [0.5] or features such as NP[NUM=sg]; an optional part goes in ( )",
                );
            }
            TokenKind::Mark(b'(' | b'[' | b'{') => {
                if self.outer.len() == MOST_NESTING {
                    return fail(&format!(
                        "brackets nest deeper than the limit of {MOST_NESTING}"
                    ));
                }
                self.outer.push(std::mem::replace(
                    &mut self.group,
                    Group {
                        open: Some(token),
                        ..Group::default()
                    },
                ));
                self.after_operand = false;
            }
            TokenKind::Mark(close @ (b')' | b']' | b'}')) => self.close(close, token.span, next)?,
            TokenKind::Mark(sign) => self.operator(sign, token)?,
            TokenKind::Weight => {
                return fail(
                    "a weight belongs at the end of a whole alternative, outside any brackets",
                );
            }
            TokenKind::Prec => {
                return fail(
                    "%prec belongs at the end of a whole alternative, outside any brackets",
                );
            }
            TokenKind::Arrow | TokenKind::Defines => {
                return fail("a rule has one arrow; start a new line for the next rule");
            }
            TokenKind::Percent | TokenKind::LineEnd | TokenKind::Broken => {
                return fail("this cannot stand in a rule");
            }
        }
        Ok(())
    }

    /// `'isn't'` reads as the word `isn` and the name `t'`, which nobody means.
    fn is_word_with_apostrophe(&self, token: Token) -> bool {
        !token.is_spaced
            && self.text[..token.span.start as usize].ends_with(['\'', '’'])
            && token.span.of(self.text).contains(['\'', '’'])
    }

    fn operator(&mut self, sign: u8, token: Token) -> Result<(), Problem> {
        let follows_bracket = self.text[..token.span.start as usize]
            .trim_end()
            .ends_with([')', ']', '}']);
        if !self.after_operand || (token.is_spaced && !follows_bracket) {
            let sign = sign as char;
            let message = format!(
                "{sign} must touch the symbol or group that it applies to; if it is a word, write '{sign}'"
            );
            return Err(Problem::syntax(token.span, message));
        }
        self.tree.parts.push(match sign {
            b'?' => Part::Optional,
            b'*' => Part::Star,
            _ => Part::Plus,
        });
        self.after_operand = false;
        Ok(())
    }

    fn end_alternative(&mut self) {
        match std::mem::take(&mut self.group.operands) {
            0 => self.group.has_empty_alternative = true,
            operands => {
                if operands > 1 {
                    self.tree.parts.push(Part::Sequence(operands));
                }
                self.group.alternatives += 1;
            }
        }
        self.after_operand = false;
    }

    fn close(&mut self, close: u8, span: Span, next: Option<&Token>) -> Result<(), Problem> {
        let open = match self.group.open.map(|open| open.kind) {
            Some(TokenKind::Mark(open)) if are_a_pair(open.into(), close.into()) => open,
            _ => {
                return Err(Problem::syntax(
                    span,
                    "this bracket closes nothing; if it is a word, put it in quotes",
                ));
            }
        };
        self.end_alternative();
        let group = std::mem::replace(&mut self.group, self.outer.pop().unwrap_or_default());
        if group.alternatives == 0 {
            return Err(Problem::syntax(
                span,
                "these brackets hold nothing; if they are words, put each in quotes",
            ));
        }
        let parts = &mut self.tree.parts;
        if group.alternatives > 1 {
            parts.push(Part::Choice(group.alternatives));
        }
        // `(A B)+` means one or more: an operator takes the place of the parentheses' own meaning.
        let has_operator =
            next.is_some_and(|next| matches!(next.kind, TokenKind::Mark(b'?' | b'*' | b'+')));
        let is_optional = open == b'[' || (open == b'(' && !self.is_ebnf && !has_operator);
        let at_least_once = next.is_some_and(|next| next.kind == TokenKind::Mark(b'+'));
        if open == b'{' && self.is_ebnf && !at_least_once {
            parts.push(Part::Star);
        } else if is_optional || group.has_empty_alternative {
            parts.push(Part::Optional);
        }
        self.group.operands += 1;
        self.after_operand = true;
        Ok(())
    }
}
