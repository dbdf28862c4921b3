//! What unification needs to know of the context-free grammar beneath it.

use crate::engine::automaton::{Automaton, Slot};
use crate::support::Groups;
use crate::syntax::rules::RuleSet;
use crate::text::Lexicon;

/// A feature grammar without its features. Its rules have the numbers of the feature rules.
#[derive(Clone, Copy)]
pub(crate) struct Backbone<'a> {
    pub(crate) rules: &'a RuleSet,
    pub(crate) by_lhs: &'a Groups<u32>,
    pub(crate) automaton: &'a Automaton,
    pub(crate) lexicon: &'a Lexicon,
}

impl Backbone<'_> {
    /// The symbol as the rules write it. That is another only for the copies that precedence makes.
    pub(super) fn written(&self, symbol: Slot) -> Slot {
        self.rules.shown(symbol.symbol()).map_or(symbol, Slot::from)
    }

    pub(super) fn name(&self, symbol: Slot) -> &str {
        self.rules.name(self.written(symbol).symbol())
    }
}
