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

/// `T` is what stood before an opening bracket and applies to the whole group, such as the `1*` of ABNF's `1*(a b)`.
pub(super) struct Nesting<T> {
    group: Group,
    /// For each open bracket: the group around it, the bracket, what stood before it, and its span.
    outer: Vec<(Group, char, T, Span)>,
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

    pub(super) fn open(&mut self, bracket: char, before: T, span: Span) -> Result<(), Problem> {
        if self.outer.len() == MOST_NESTING {
            return Err(Problem::syntax(
                span,
                format!("brackets nest deeper than the limit of {MOST_NESTING}"),
            ));
        }
        self.outer
            .push((std::mem::take(&mut self.group), bracket, before, span));
        Ok(())
    }

    /// What the innermost brackets hold, what stood before them, and their span. Square brackets make it optional.
    pub(super) fn close(
        &mut self,
        bracket: char,
        span: Span,
    ) -> Result<(RightSide, T, Span), Problem> {
        let Some((outer, _, before, opened)) = self
            .outer
            .pop_if(|(_, open, ..)| are_a_pair(*open, bracket))
        else {
            return Err(Problem::syntax(span, "this bracket closes nothing"));
        };
        self.end_alternative(span);
        let inner = std::mem::replace(&mut self.group, outer);
        let mut held = RightSide::choice(inner.alternatives.into_iter().map(|(side, _)| side));
        if bracket == ']' {
            held = held.optional();
        }
        Ok((held, before, opened.to(span)))
    }

    /// The rule's alternatives. The span of the first starts at `lhs`.
    pub(super) fn finish(mut self, lhs: Span) -> Result<Vec<(RightSide, Span)>, Problem> {
        if let Some(&(.., opened)) = self.outer.last() {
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
