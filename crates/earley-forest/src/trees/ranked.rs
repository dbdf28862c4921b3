//! Numbers a weighted forest's trees from the best.
//!
//! The k-th best tree can only be found by finding all the better ones, and k may have a hundred digits. So the best
//! trees take the first numbers, and the others keep those of the plain order, in which any tree can be built directly.
//! That would number some trees twice and others never. So where the plain order gives the tree of rank r, it is asked
//! for tree r instead, whose number that tree has taken.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use hashbrown::HashMap;

use super::Tree;
use super::best::KBest;
use crate::{Count, Error, Forest};

/// So many trees are numbered by falling weight.
const RANKED: usize = 100_000;

impl Forest {
    /// The tree with this number, from 1. The first 100,000 are those of [`best_trees`](Self::best_trees), and all the
    /// others follow in a fixed order.
    ///
    /// # Errors
    ///
    /// If no tree is best, a limit is passed, or the number is past the ranked ones among infinitely many trees.
    #[doc(hidden)]
    pub fn ranked_tree(&self, number: &Count) -> Result<Option<Tree<'_>>, Error> {
        self.whole()?.tree_with_ranked_first(number, RANKED)
    }

    fn tree_with_ranked_first(
        &self,
        number: &Count,
        ranked: usize,
    ) -> Result<Option<Tree<'_>>, Error> {
        let mut search = KBest::new(self)?;
        let mut meter = self.meter();
        meter.take(size_of_val(&search.scores.by_node[..]))?;
        let mut with_rank = |rank: usize| {
            let tree = search.tree(self.derivations.root(), rank - 1, &mut meter)?;
            tree.map(|tree| tree.lent_by(self)).transpose()
        };
        if let Some(rank) = number
            .to_u64()
            .filter(|rank| (1..=ranked as u64).contains(rank))
        {
            return Ok(with_rank(rank as usize)?);
        }

        let plain = self.numbered()?;
        let Some(mut tree) = plain.get(number)? else {
            return Ok(None);
        };
        // Most trees are far too unlikely to be among the ranked ones. The margin allows for rounding.
        let least = with_rank(ranked)?.map_or(f64::NEG_INFINITY, |last| last.log_probability());
        if tree.log_probability() < least - 1e-6 {
            return Ok(Some(tree));
        }
        let mut ranks = HashMap::new();
        for rank in 1..=ranked {
            ranks.extend(with_rank(rank)?.map(|tree| (fingerprint(&tree), rank as u64)));
        }
        while let Some(rank) = ranks.remove(&fingerprint(&tree)) {
            tree = plain.get(&rank.into())?.unwrap_or(tree);
        }
        Ok(Some(tree))
    }
}

/// Tells apart even trees that look the same, and differ in hidden names.
fn fingerprint(tree: &Tree<'_>) -> u64 {
    let flat = &tree.flat;
    let weights: Vec<u64> = flat.weights.iter().map(|weight| weight.to_bits()).collect();
    BuildHasherDefault::<DefaultHasher>::default().hash_one((&flat.nodes, &flat.repeats, weights))
}

#[cfg(test)]
mod tests {
    use crate::{Forest, Grammar};

    #[test]
    fn each_tree_has_one_number_however_many_are_ranked() {
        let grammar: Grammar = "S -> S S [0.3] | S S S [0.1] | 'a' S [0.2] | 'a' [0.4]"
            .parse()
            .unwrap();
        let forest = Forest::parse(&grammar, "a a a a").unwrap();
        let mut all: Vec<String> = forest
            .trees()
            .map(|tree| tree.unwrap().to_string())
            .collect();
        all.sort();
        let by_weight: Vec<String> = forest
            .best_trees()
            .unwrap()
            .map(|tree| tree.unwrap().to_string())
            .collect();
        for ranked in 1..=all.len() {
            let numbered = |number: u64| {
                forest
                    .tree_with_ranked_first(&number.into(), ranked)
                    .unwrap()
            };
            let mut trees: Vec<String> = (1..)
                .map_while(numbered)
                .map(|tree| tree.to_string())
                .collect();
            assert_eq!(trees[..ranked], by_weight[..ranked]);
            trees.sort();
            assert_eq!(trees, all);
        }
    }
}
