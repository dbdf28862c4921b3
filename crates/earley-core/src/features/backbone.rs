//! What unification needs to know of the context-free grammar beneath it.

use crate::automaton::Automaton;
use crate::rules::RuleSet;
use crate::support::Groups;
use crate::text::Lexicon;

/// A feature grammar without its features. Its rules have the numbers of the feature rules.
#[derive(Clone, Copy)]
pub(crate) struct Backbone<'a> {
    pub(crate) rules: &'a RuleSet,
    pub(crate) by_lhs: &'a Groups<u32>,
    pub(crate) automaton: &'a Automaton,
    pub(crate) lexicon: &'a Lexicon,
}
