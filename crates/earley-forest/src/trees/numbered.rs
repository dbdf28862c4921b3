//! Trees by their number, and uniform draws.

use std::sync::Arc;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use earley_core::LimitError;
use earley_core::derivations::{Meter, Number};
use num_bigint::BigUint;

use super::{OwnedTree, Tree};
use crate::value::Counting;
use crate::{Count, Error, Forest, Values};

/// A forest's trees by number, in the order of [`Forest::trees`].
#[derive(Debug)]
pub struct NumberedTrees<'f> {
    forest: &'f Forest,
    counts: Arc<Values<Count>>,
}

impl Forest {
    /// Counts the trees below each node, so that any tree can be built directly.
    ///
    /// # Errors
    ///
    /// If there are infinitely many trees, or a limit is passed.
    pub fn numbered(&self) -> Result<NumberedTrees<'_>, Error> {
        let forest = self.whole()?;
        match forest.describe_cycle() {
            Some(cycle) => Err(Error::Infinite(cycle)),
            None => Ok(NumberedTrees {
                forest,
                counts: Arc::new(forest.evaluate(&Counting)?),
            }),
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
        let is_in_range = !number.is_zero() && number <= self.counts.total();
        let Some(number) = number.to_big_uint().filter(|_| is_in_range) else {
            return Ok(None);
        };
        let tree = tree_at(
            self.forest,
            &self.counts,
            number - 1u32,
            &mut self.forest.meter(),
        )?;
        tree.lent_by(self.forest).map(Some)
    }

    /// An endless run of trees, each drawn uniformly from all. The same seed gives the same run.
    pub fn sample(&self, seed: u64) -> impl Iterator<Item = Result<Tree<'f>, LimitError>> {
        self.draws(seed).map(|tree| tree?.lent_by(self.forest))
    }

    pub(super) fn draws(
        &self,
        seed: u64,
    ) -> impl Iterator<Item = Result<OwnedTree, LimitError>> + use<> {
        let forest = self.forest.clone();
        let counts = Arc::clone(&self.counts);
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let total = self.counts.total().to_big_uint().unwrap_or_default();
        let digits = total.bits().div_ceil(32);
        let draw = move || loop {
            // Rejection keeps it uniform, and takes under two tries on average.
            let index = BigUint::new((0..digits).map(|_| random.next_u32()).collect())
                >> (digits * 32 - total.bits());
            if index < total {
                return index;
            }
        };
        let mut meter = Meter::paused(self.forest.derivations.budget());
        std::iter::repeat_with(draw)
            .map(move |index| meter.turn(|meter| tree_at(&forest, &counts, index, meter)))
    }
}

/// The tree with this index, from 0. At each node, the links' trees are numbered one link after another, and
/// within a link the right side's number is the faster digit.
fn tree_at(
    forest: &Forest,
    counts: &Values<Count>,
    index: BigUint,
    meter: &mut Meter,
) -> Result<OwnedTree, LimitError> {
    let derivations = &forest.derivations;
    OwnedTree::build(forest.top(), index, meter, |node, mut index, meter| {
        let links = derivations.link_range(node);
        for place in links.clone() {
            if index == BigUint::ZERO {
                return Ok((place, Default::default()));
            }
            let link = derivations.link(place);
            let [left, right] = [link.left, link.right]
                .map(|side| counts.of(side).to_big_uint().unwrap_or_default());
            let trees = left * &right;
            meter.step(1 + trees.bits() as usize / 8)?;
            if index < trees {
                return Ok((place, [&index / &right, index % right]));
            }
            index -= trees;
        }
        Ok((links.start, Default::default()))
    })
}
