//! How few tokens each rule needs, as far as the quick check can tell.
//!
//! The backbone alone says too little: in a large grammar, nearly every category has some empty rule, and many rules
//! ask for a word that the lexicon lacks.

use super::FeatureGrammar;
use super::quick_check::{QuickCheck, quick_check, surely_clash};
use crate::syntax::rules::{Symbol, Terminal};

pub(crate) struct Guide {
    /// Of each rule's left side.
    pub(super) quick_checks: Vec<QuickCheck>,
    /// For each rule, the fewest tokens of each child, unless one of them has no tree.
    pub(super) of_children: Vec<Option<Vec<u64>>>,
    /// The sum of those.
    pub(super) of_rules: Vec<Option<u64>>,
}

impl Guide {
    /// `tokens_in` gives a word's length, or `None` to leave it out.
    pub(crate) fn new(
        grammar: FeatureGrammar<'_>,
        tokens_in: impl Fn(Terminal) -> Option<u64>,
    ) -> Self {
        let features = grammar.features;
        let rules = &grammar.rules.rules;
        let mut guide = Self {
            quick_checks: features
                .forms
                .iter()
                .map(|form| quick_check(features, form, 0))
                .collect(),
            of_children: vec![None; rules.len()],
            of_rules: vec![None; rules.len()],
        };
        let mut has_improved = true;
        while has_improved {
            has_improved = false;
            for (number, rule) in rules.iter().enumerate() {
                let least = |(child, root): (Symbol, usize)| match child {
                    Symbol::Terminal(word) => tokens_in(word),
                    Symbol::Nonterminal(phrase) => {
                        let wanted = quick_check(features, &features.forms[number], root);
                        guide
                            .fitting(grammar.by_lhs.of(phrase.index()), wanted)
                            .map(|(_, tokens)| tokens)
                            .min()
                    }
                };
                let children: Option<Vec<u64>> =
                    grammar.rules.symbols(rule).zip(1..).map(least).collect();
                has_improved |= children != guide.of_children[number];
                guide.of_rules[number] = children
                    .as_ref()
                    .map(|children| children.iter().copied().fold(0, u64::saturating_add));
                guide.of_children[number] = children;
            }
        }
        guide
    }

    /// Those of `rules` that have a tree and may fit, each with its fewest tokens.
    pub(super) fn fitting(
        &self,
        rules: &[u32],
        wanted: QuickCheck,
    ) -> impl Iterator<Item = (u32, u64)> {
        let with_tokens = rules
            .iter()
            .filter_map(|&rule| Some((rule, self.of_rules[rule as usize]?)));
        with_tokens
            .filter(move |&(rule, _)| !surely_clash(&self.quick_checks[rule as usize], &wanted))
    }
}
