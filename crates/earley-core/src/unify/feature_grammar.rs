//! What unification needs to know of a grammar.

use crate::engine::automaton::{Automaton, Slot};
use crate::support::Groups;
use crate::syntax::features::rules::FeatureRules;
use crate::syntax::rules::{RuleSet, Symbol};
use crate::text::Lexicon;

/// A grammar's features, and the parts of its context-free backbone. A rule has the same number in both.
#[derive(Clone, Copy)]
pub(crate) struct FeatureGrammar<'a> {
    pub(crate) features: &'a FeatureRules,
    pub(crate) rules: &'a RuleSet,
    pub(crate) by_lhs: &'a Groups<u32>,
    pub(crate) automaton: &'a Automaton,
    pub(crate) lexicon: &'a Lexicon,
}

impl FeatureGrammar<'_> {
    /// The backbone's symbols on the right side of the rule with this number.
    pub(super) fn children(&self, rule: u32) -> impl Iterator<Item = Symbol> {
        self.rules.symbols(&self.rules.rules[rule as usize])
    }

    /// The symbol as the rules write it. That is another only for the copies that precedence makes.
    pub(super) fn written(&self, symbol: Slot) -> Slot {
        self.rules.shown(symbol.symbol()).map_or(symbol, Slot::from)
    }

    pub(super) fn name(&self, symbol: Slot) -> &str {
        self.rules.name(self.written(symbol).symbol())
    }
}
