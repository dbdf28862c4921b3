//! A grammar's syntax tree: its rules as tokens, before any name has been looked up.

use std::ops::Range;

use super::directive::DirectiveSyntax;
use super::lexer::Token;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::Part;

/// One alternative of a written rule.
pub(super) struct RuleSyntax {
    pub(super) lhs: Token,
    /// A range of [`SyntaxTree::parts`].
    pub(super) body: Range<usize>,
    pub(super) weight: Option<f64>,
    /// What follows `%prec`.
    pub(super) precedence: Option<Token>,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct SyntaxTree {
    pub(super) rules: Vec<RuleSyntax>,
    pub(super) parts: Vec<Part<Token>>,
    pub(super) directives: DirectiveSyntax,
    pub(super) quotes_words: bool,
    pub(super) has_features: bool,
    pub(super) has_arrow: bool,
    pub(super) errors: Vec<Problem>,
    pub(super) notes: Vec<Problem>,
}
