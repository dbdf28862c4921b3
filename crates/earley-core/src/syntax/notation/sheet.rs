//! Collects the rules that a reader finds.

use regex_syntax::hir::ClassUnicode;

use super::draft::{Draft, DraftResult};
use crate::support::spelling;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::{Nonterminal, RightSide, RuleSet};

/// The most symbols and operators that counted repeats may add to one grammar.
const MOST_PARTS_REPEATED: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Sheet {
    pub(super) rules: RuleSet,
    pub(super) notes: Vec<Problem>,
    parts_repeated: usize,
}

impl Sheet {
    pub(super) fn new(is_of_characters: bool) -> Self {
        let mut sheet = Self::default();
        sheet.rules.is_of_characters = is_of_characters;
        sheet
    }

    pub(super) fn name(&mut self, name: &str, span: Span) -> Nonterminal {
        self.rules.nonterminal(&spelling::composed(name), span)
    }

    /// A word, or in a grammar of characters its characters in a row.
    pub(super) fn word(&mut self, word: &str) -> RightSide {
        if self.rules.is_of_characters || word.is_empty() {
            return RightSide::sequence(
                word.chars()
                    .map(|character| self.rules.character(character)),
            );
        }
        self.rules.terminal(word).into()
    }

    pub(super) fn class(&mut self, class: ClassUnicode, span: Span) -> Result<RightSide, Problem> {
        if class.ranges().is_empty() {
            return Err(Problem::syntax(span, "no character matches this"));
        }
        Ok(self.rules.class(class).into())
    }

    pub(super) fn repeated(
        &mut self,
        operand: RightSide,
        least: usize,
        most: Option<usize>,
        span: Span,
    ) -> Result<RightSide, Problem> {
        if most.is_some_and(|most| most < least) {
            return Err(Problem::syntax(
                span,
                "the least number of this repeat is above its most",
            ));
        }
        let copies = most.unwrap_or(least).saturating_sub(1);
        self.parts_repeated = self
            .parts_repeated
            .saturating_add(copies.saturating_mul(operand.parts.len() + 1));
        if self.parts_repeated > MOST_PARTS_REPEATED {
            return Err(Problem::error(
                "too-large",
                span,
                "this repeat is too long to write out; leave its upper bound open",
            ));
        }
        Ok(operand.repeated(least, most))
    }

    pub(super) fn rule(
        &mut self,
        lhs: Nonterminal,
        body: RightSide,
        weight: Option<f64>,
        span: Span,
    ) {
        self.rules.push(lhs, body.parts, weight, span);
    }

    /// The draft, which starts from the named symbol, or else from that of the first rule.
    pub(super) fn finish(mut self, start: Option<&str>) -> DraftResult {
        let Some(first) = self.rules.rules.first().map(|rule| rule.lhs) else {
            return Err(Problem::error(
                "empty",
                Span::NOWHERE,
                "the grammar has no rules",
            ));
        };
        let start = start.map_or(first, |name| self.rules.named_start(name));
        Ok(Draft {
            notes: self.notes,
            ..Draft::new(self.rules, start)
        })
    }
}
