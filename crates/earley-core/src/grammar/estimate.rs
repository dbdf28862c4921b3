//! New weights from how often each rule is used.

use petgraph::unionfind::UnionFind;

use super::Grammar;
use crate::engine::automaton::Finish;
use crate::syntax::diagnostic::GrammarError;

/// A share below this is taken to be zero. It could not change any sum, and would take a line of digits to write.
const LEAST_WEIGHT: f64 = 1e-20;

impl Grammar {
    /// The grammar in which each rule has its share of the `uses` of its left side's rules, after `smoothing` has been
    /// added to each. A left side that has no uses keeps its weights.
    #[doc(hidden)]
    pub fn with_shares(&self, uses: &[f64], smoothing: f64) -> Result<Self, GrammarError> {
        let rules = &self.compiled.rules;
        let repeats = self.compiled.rules_and_repeats();
        let repeat_of: Vec<Option<u32>> = repeats.map(|(_, earlier)| earlier).collect();
        // Rules that can make the same tree must have the same weight, so they pool their uses.
        let pools = self.pools(&repeat_of);
        let mut pooled = vec![(0.0, 0.0); rules.rules.len()];
        let mut totals = vec![(0.0, 0.0); rules.nonterminals.len()];
        for (number, rule) in rules.rules.iter().enumerate() {
            let is_repeat = repeat_of[number].is_some();
            let size = if is_repeat { 0.0 } else { 1.0 };
            for (sum, sizes) in [
                &mut pooled[pools.find(number)],
                &mut totals[rule.lhs.index()],
            ] {
                *sum += uses[number];
                *sizes += size;
            }
        }
        let weight = |number: usize| {
            let (own, size) = pooled[pools.find(number)];
            let (total, sizes) = totals[rules.rules[number].lhs.index()];
            if total == 0.0 {
                return self.weights.of_rule(number as u32).unwrap_or(1.0 / sizes);
            }
            let share = (own / size + smoothing) / (total + smoothing * sizes);
            if share < LEAST_WEIGHT { 0.0 } else { share }
        };
        self.with_weights(&(0..rules.rules.len()).map(weight).collect::<Vec<_>>())
    }

    /// `repeat_of` gives, for each rule, the earlier one that it only repeats.
    fn pools(&self, repeat_of: &[Option<u32>]) -> UnionFind<usize> {
        let rules = &self.compiled.rules;
        let mut pools = UnionFind::new(rules.rules.len());
        for (number, &earlier) in repeat_of.iter().enumerate() {
            if let Some(earlier) = earlier {
                pools.union(earlier as usize, number);
            }
        }
        let alphabet = self.compiled.lexicon.alphabet();
        for together in self.compiled.automaton.finishes.shared() {
            for &other in together
                .iter()
                .filter(|&&other| !alphabet.has_stand_in(rules, &rules.rules[other as usize]))
            {
                pools.union(together[0] as usize, other as usize);
            }
        }
        pools
    }

    /// The rule whose weight counts where a finish ends some: the first of the heaviest.
    pub(crate) fn credited_rule(&self, finish: Finish) -> Option<usize> {
        let rules = self.compiled.automaton.finishes.rules(finish).into_iter();
        rules
            .filter(|&rule| self.weights.of_rule(rule) == Some(self.weights.of(finish)))
            .min()
            .map(|rule| rule as usize)
    }
}
