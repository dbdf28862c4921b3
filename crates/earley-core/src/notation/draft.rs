//! What a reader gives: rules that have not been validated or compiled.

use crate::diagnostic::{Problem, Source};
use crate::features::FeatureRules;
use crate::rules::{Nonterminal, RuleSet};

pub(crate) struct Draft {
    pub(crate) rules: RuleSet,
    pub(crate) start: Nonterminal,
    pub(crate) features: Option<FeatureRules>,
    pub(crate) source: Source,
    pub(crate) errors: Vec<Problem>,
    pub(crate) notes: Vec<Problem>,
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
        }
    }
}
