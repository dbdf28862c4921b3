//! What a reader gives: rules that have not been validated or compiled.

use super::Notation;
use crate::syntax::diagnostic::{Problem, Source};
use crate::syntax::features::FeatureRules;
use crate::syntax::rules::{Nonterminal, RuleSet};

/// A draft, or the one reason why there is none.
pub(super) type Reading = Result<Draft, Problem>;

#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) rules: RuleSet,
    pub(crate) start: Nonterminal,
    pub(crate) features: Option<FeatureRules>,
    pub(crate) source: Source,
    pub(crate) errors: Vec<Problem>,
    pub(crate) notes: Vec<Problem>,
    pub(crate) notation: Notation,
}

impl Draft {
    pub(crate) fn new(rules: RuleSet, start: Nonterminal) -> Self {
        Self {
            rules,
            start,
            features: None,
            source: Source::default(),
            errors: Vec::new(),
            notes: Vec::new(),
            notation: Notation::Standard,
        }
    }

    /// How many of its non-terminals have no rule.
    pub(super) fn undefined(&self) -> usize {
        let by_lhs = self.rules.by_lhs();
        self.rules
            .all_nonterminals()
            .filter(|symbol| by_lhs.of(symbol.index()).is_empty())
            .count()
    }
}
