use earley_core::LimitError;
use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::Tree;
use crate::value::Counting;
use crate::{Count, Error, Forest, Values};

/// A forest's trees by number, in the order of [`Forest::trees`].
#[derive(Debug)]
pub struct NumberedTrees<'f> {
    forest: &'f Forest,
    counts: Values<Count>,
}

impl Forest {
    /// Counts the trees below each node, so that any tree can be built directly.
    ///
    /// # Errors
    ///
    /// If there are infinitely many trees, or a limit is passed.
    pub fn numbered(&self) -> Result<NumberedTrees<'_>, Error> {
        match self.describe_cycle() {
            Some(cycle) => Err(Error::Infinite(cycle)),
            None => Ok(NumberedTrees { forest: self, counts: self.evaluate(&Counting)? }),
        }
    }
}

impl<'f> NumberedTrees<'f> {
    /// The tree with this number, counted from 1, or `None` if there is none.
    ///
    /// # Errors
    ///
    /// If the tree passes a limit.
    pub fn get(&self, number: &Count) -> Result<Option<Tree<'f>>, LimitError> {
        let number = number.to_big().filter(|_| !number.is_zero() && number <= self.counts.total());
        number.map(|number| self.at(number - 1u32)).transpose()
    }

    /// An endless run of trees, each drawn uniformly from all. The same seed gives the same run.
    pub fn sample(&self, seed: u64) -> impl Iterator<Item = Result<Tree<'f>, LimitError>> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let total = self.counts.total().to_big().unwrap_or_default();
        let digits = total.bits().div_ceil(32);
        let draw = move || loop {
            // Rejection keeps it uniform, and takes under two tries on average.
            let index = BigUint::new((0..digits).map(|_| random.next_u32()).collect())
                >> (digits * 32 - total.bits());
            if index < total {
                return index;
            }
        };
        std::iter::repeat_with(draw).map(|index| self.at(index))
    }

    fn at(&self, index: BigUint) -> Result<Tree<'f>, LimitError> {
        let derivations = &self.forest.derivations;
        Tree::build(self.forest, index, |node, mut index| {
            let links = derivations.link_range(node);
            for place in links.clone() {
                if index == BigUint::ZERO {
                    return Ok((place, Default::default()));
                }
                let link = derivations.link(place);
                let [left, right] =
                    [link.left, link.right].map(|side| self.counts.of(side).to_big().unwrap_or_default());
                let trees = left * &right;
                if index < trees {
                    return Ok((place, [&index / &right, index % right]));
                }
                index -= trees;
            }
            Ok((links.start, Default::default()))
        })
    }
}
