//! Finds the rules that only repeat an earlier one. Such a rule adds no tree, so it counts once.

use hashbrown::HashMap;

use super::{Compiled, Grammar};
use crate::syntax::rules::StoredRule;

impl Compiled {
    /// Each rule, with the number of the first earlier rule that is the same, if there is one.
    pub(crate) fn rules_and_repeats(&self) -> impl Iterator<Item = (&StoredRule, Option<u32>)> {
        // Equal rules end together in the automaton. So if no rules do, a large grammar is spared the search.
        let may_repeat =
            !self.automaton.finishes.shared().is_empty() || !self.rules.precedence.is_empty();
        let mut firsts = HashMap::new();
        self.rules.rules.iter().map(move |rule| {
            if !may_repeat {
                return (rule, None);
            }
            let features = self.features.as_ref();
            let identity = features.map(|features| features.identity(rule.number as usize));
            let key = (rule.lhs, self.rules.body(rule), identity);
            let first = *firsts.entry(key).or_insert(rule.number);
            (rule, (first != rule.number).then_some(first))
        })
    }

    /// The rules in written order, without the repeats.
    pub(crate) fn distinct_rules(&self) -> impl Iterator<Item = &StoredRule> {
        self.rules_and_repeats()
            .filter(|(_, earlier)| earlier.is_none())
            .map(|(rule, _)| rule)
    }
}

impl Grammar {
    /// For each rule, whether it only repeats an earlier one.
    #[doc(hidden)]
    pub fn repeats(&self) -> Vec<bool> {
        let rules = self.compiled.rules_and_repeats();
        rules.map(|(_, earlier)| earlier.is_some()).collect()
    }
}
