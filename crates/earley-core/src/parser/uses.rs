//! How often a sentence's trees use each rule, whether a forest or an outside pass over the chart found it out.

use crate::engine::automaton::Finish;
use crate::grammar::Grammar;

/// What a tree that is drawn by its probability is expected to hold.
#[derive(Clone, Debug)]
pub struct FinishUses {
    /// The natural logarithm of the weight of all trees.
    pub log_probability: f64,
    /// The expected number of uses of each finish. It is empty for a grammar without weights.
    pub by_finish: Vec<f64>,
}

impl FinishUses {
    /// The entropy of the trees, in bits, if the sentence has no scores.
    pub fn entropy(&self, grammar: &Grammar) -> f64 {
        // A tree's log probability is the sum of its rules' log weights, less the log of the total.
        let log_weight: f64 = self
            .used()
            .map(|(finish, uses)| uses * grammar.weights.of(finish).ln())
            .sum();
        ((self.log_probability - log_weight) / std::f64::consts::LN_2).max(0.0)
    }

    /// The expected uses of each rule that some tree has, by its number.
    pub fn by_rule(&self, grammar: &Grammar) -> Vec<(usize, f64)> {
        self.used()
            .filter_map(|(finish, uses)| Some((grammar.credited_rule(finish)?, uses)))
            .collect()
    }

    fn used(&self) -> impl Iterator<Item = (Finish, f64)> {
        let all = self.by_finish.iter().enumerate();
        all.map(|(index, &uses)| (Finish::at(index), uses))
            .filter(|&(finish, uses)| finish != Finish::NONE && uses > 0.0)
    }
}
