//! Builds the alternatives of one rule from operands, bars and brackets, without recursion.

use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::RightSide;

pub(super) const MOST_NESTING: usize = 100;

/// A bracket that is still open, or the rule itself.
#[derive(Default)]
struct Group {
    alternatives: Vec<(RightSide, Span)>,
    /// The operands of the alternative that is being read, and their span.
    operands: Vec<RightSide>,
    span: Option<Span>,
}

/// `T` is what a reader wants to remember of an opening bracket.
pub(super) struct Nesting<T> {
    group: Group,
    outer: Vec<(Group, T, Span)>,
}

impl<T> Nesting<T> {
    pub(super) fn new() -> Self {
        Self {
            group: Group::default(),
            outer: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, operand: RightSide, span: Span) {
        self.group.operands.push(operand);
        self.group.span = Some(self.group.span.unwrap_or(span).to(span));
    }

    /// Takes back the last operand, for the operator at `span`.
    pub(super) fn pop(&mut self, span: Span) -> Result<RightSide, Problem> {
        self.group
            .operands
            .pop()
            .ok_or_else(|| Problem::syntax(span, "nothing stands before this operator"))
    }

    pub(super) fn end_alternative(&mut self, span: Span) {
        let sequence = RightSide::sequence(self.group.operands.drain(..));
        self.group
            .alternatives
            .push((sequence, self.group.span.take().unwrap_or(span)));
    }

    pub(super) fn open(&mut self, opening: T, span: Span) -> Result<(), Problem> {
        if self.outer.len() == MOST_NESTING {
            return Err(Problem::syntax(
                span,
                format!("brackets nest deeper than the limit of {MOST_NESTING}"),
            ));
        }
        self.outer
            .push((std::mem::take(&mut self.group), opening, span));
        Ok(())
    }

    /// What the innermost brackets hold, what was remembered of them, and their span. `fits` tests the opening.
    pub(super) fn close(
        &mut self,
        span: Span,
        fits: impl Fn(&T) -> bool,
    ) -> Result<(RightSide, T, Span), Problem> {
        let Some((outer, opening, opened)) =
            self.outer.pop().filter(|(_, opening, _)| fits(opening))
        else {
            return Err(Problem::syntax(span, "this bracket closes nothing"));
        };
        self.end_alternative(span);
        let inner = std::mem::replace(&mut self.group, outer);
        Ok((
            RightSide::choice(inner.alternatives.into_iter().map(|(side, _)| side)),
            opening,
            opened.to(span),
        ))
    }

    /// The rule's alternatives. The span of the first starts at `lhs`.
    pub(super) fn finish(mut self, lhs: Span) -> Result<Vec<(RightSide, Span)>, Problem> {
        if let Some(&(_, _, opened)) = self.outer.last() {
            return Err(Problem::syntax(opened, "this bracket is never closed"));
        }
        self.end_alternative(lhs);
        self.group.alternatives[0].1.start = lhs.start;
        Ok(self.group.alternatives)
    }
}

/// Whether two brackets are a pair.
pub(super) fn are_a_pair(open: char, close: char) -> bool {
    matches!((open, close), ('(', ')') | ('[', ']') | ('{', '}'))
}
