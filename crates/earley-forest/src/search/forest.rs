//! Searches a parse, or the trees of a forest: all of them if they are few, and otherwise a sample.

use earley_core::LimitError;

use super::matches::{Matches, Search};
use super::pattern::Pattern;
use super::tree::{SearchNode, SearchTree};
use crate::{Count, Error, Forest, Tree};

/// A larger forest is not listed, but sampled.
const MOST_TREES_LISTED: u64 = 10_000;
const TREES_IN_A_SAMPLE: usize = 4000;
/// The chance that a sample misses a match's probability by more than the tolerance.
const CHANCE_OF_A_WORSE_SAMPLE: f64 = 1e-6;

impl Tree<'_> {
    /// The matches of a pattern in this tree. Each has the probability 1.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn search(&self, pattern: &Pattern) -> Result<Matches, LimitError> {
        self.forest
            .search_trees(pattern, [Ok(self.clone())].into_iter(), |_| 1.0)
    }
}

impl Forest {
    /// Whether a search lists so many trees, and so is exact.
    #[doc(hidden)]
    pub fn is_searched_exactly(trees: &Count) -> bool {
        trees
            .to_u64()
            .is_some_and(|trees| trees <= MOST_TREES_LISTED)
    }

    /// The matches of a pattern in all the trees. `Outcome::search` is the public way in.
    #[doc(hidden)]
    pub fn search(&self, pattern: &Pattern, seed: u64) -> Result<Matches, Error> {
        let forest = self.whole()?;
        // Without weights, each tree counts for exactly 1, so that a share such as 3 in 5 is not rounded.
        let log_total = forest.require_posterior()?.total().ln();
        let log_total = if forest.is_weighted() { log_total } else { 0.0 };
        if Self::is_searched_exactly(&forest.count()?) {
            let probability = |log_weight: f64| (log_weight - log_total).exp();
            return Ok(forest.search_trees(pattern, forest.trees(), probability)?);
        }
        let sample = forest.sample_by_weight(seed)?.take(TREES_IN_A_SAMPLE);
        let mut matches = forest.search_trees(pattern, sample, |_| 1.0)?;
        // This is Hoeffding's bound on the error of a share.
        let squared = (2.0 / CHANCE_OF_A_WORSE_SAMPLE).ln() / (2 * TREES_IN_A_SAMPLE) as f64;
        matches.add_tolerance(squared.sqrt());
        Ok(matches)
    }

    /// `counts_for` says how much a tree of some log weight counts.
    fn search_trees<'f>(
        &'f self,
        pattern: &Pattern,
        trees: impl Iterator<Item = Result<Tree<'f>, LimitError>>,
        counts_for: impl Fn(f64) -> f64,
    ) -> Result<Matches, LimitError> {
        let (ids, mut meter) = (self.derivations.len(), self.meter());
        meter.take(ids * size_of::<SearchNode<'_>>())?;
        let mut search = Search::new(pattern, ids, meter)?;
        let mut known = vec![None; ids];
        for tree in trees {
            let tree = tree?;
            let log_weight = tree.log_probability();
            search.add(
                &SearchTree::of_parse(tree, &mut known),
                counts_for(log_weight),
                log_weight,
            )?;
        }
        Ok(search.finish(self.tokens()))
    }
}
