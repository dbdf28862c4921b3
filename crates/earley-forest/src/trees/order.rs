//! Lists of trees, in any order, that keep their forest alive.

use std::fmt;

use earley_core::LimitError;

use super::OwnedTree;
use super::best::ByWeight;
use super::list::InOrder;
use crate::{Error, Forest};

/// The order in which [`Forest::owned_trees`] gives trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// That of [`Forest::trees`].
    Listed,
    /// That of [`Forest::best_trees`].
    Best,
    /// The draws of [`NumberedTrees::sample`](crate::NumberedTrees::sample) with this seed.
    Uniform(u64),
    /// The draws of [`Forest::sample_by_weight`] with this seed.
    Weighted(u64),
}

/// A forest's trees, made lazily by an iterator that borrows nothing.
pub struct OwnedTrees(Box<dyn Iterator<Item = Result<OwnedTree, LimitError>> + Send + Sync>);

impl Iterator for OwnedTrees {
    type Item = Result<OwnedTree, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl fmt::Debug for OwnedTrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedTrees").finish_non_exhaustive()
    }
}

impl Forest {
    /// The trees in any of the orders, from an iterator that may outlive this forest.
    ///
    /// # Errors
    ///
    /// As for the method that the [`Order`] names.
    pub fn owned_trees(&self, order: Order) -> Result<OwnedTrees, Error> {
        Ok(OwnedTrees(match order {
            Order::Listed => Box::new(InOrder::new(self)),
            Order::Best => Box::new(ByWeight::new(self)?),
            Order::Uniform(seed) => Box::new(self.numbered()?.draws(seed)),
            Order::Weighted(seed) => Box::new(self.draws_by_weight(seed)?),
        }))
    }
}
