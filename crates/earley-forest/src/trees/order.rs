//! The iterators over a forest's trees, in each order.

use std::fmt;

use earley_core::LimitError;
use earley_core::derivations::Meter;

use super::best::KBest;
use super::list::Odometer;
use super::{OwnedTree, Tree};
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

/// A forest's trees in a fixed order. Each costs time and memory in proportion to its own size.
///
/// The time limit covers all the trees together, but not the time between them.
#[derive(Debug)]
pub struct Trees<'f> {
    forest: &'f Forest,
    trees: TreeList,
}

impl<'f> Iterator for Trees<'f> {
    type Item = Result<Tree<'f>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.trees.next()?;
        Some(tree.and_then(|tree| tree.lent_by(self.forest)))
    }
}

/// A forest's trees from the best down, made lazily. They are the trees of [`Forest::trees`].
///
/// The time limit covers all the trees together, but not the time between them.
#[derive(Debug)]
pub struct BestTrees<'f>(Trees<'f>);

impl<'f> Iterator for BestTrees<'f> {
    type Item = Result<Tree<'f>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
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
    /// Lists the trees lazily. With a cycle, these are the finitely many in which no constituent stands below
    /// one of the same label and span, unless a mark is met between the two that is not met further down.
    pub fn trees(&self) -> Trees<'_> {
        Trees {
            forest: self,
            trees: TreeList::in_order(self),
        }
    }

    /// Lists the trees by falling weight.
    ///
    /// # Errors
    ///
    /// If going round a cycle raises the weight, or a limit is passed.
    pub fn best_trees(&self) -> Result<BestTrees<'_>, Error> {
        Ok(BestTrees(Trees {
            forest: self,
            trees: TreeList::by_weight(self)?,
        }))
    }

    /// The trees in any of the orders, from an iterator that may outlive this forest.
    ///
    /// # Errors
    ///
    /// As for the method that the [`Order`] names.
    pub fn owned_trees(&self, order: Order) -> Result<OwnedTrees, Error> {
        Ok(OwnedTrees(match order {
            Order::Listed => Box::new(TreeList::in_order(self)),
            Order::Best => Box::new(TreeList::by_weight(self)?),
            Order::Uniform(seed) => Box::new(self.numbered()?.draws(seed)),
            Order::Weighted(seed) => Box::new(self.draws_by_weight(seed)?),
        }))
    }
}

/// All a sentence's trees. If the forest holds only a best tree, that comes first. The list then starts again on the
/// whole forest, and passes over that tree.
#[derive(Debug)]
struct TreeList {
    forest: Forest,
    /// `None` after the last tree, or after an error.
    source: Option<TreeSource>,
    best: Option<OwnedTree>,
    meter: Meter,
}

#[derive(Debug)]
enum TreeSource {
    InOrder(Odometer),
    /// With the rank of the next tree.
    ByWeight(KBest, usize),
}

impl TreeList {
    /// `held` is the memory that the source has taken already.
    fn new(forest: &Forest, source: TreeSource, held: usize) -> Self {
        Self {
            forest: forest.clone(),
            source: Some(source),
            best: None,
            meter: Meter::paused(forest.derivations.budget().holding(held)),
        }
    }

    fn in_order(forest: &Forest) -> Self {
        Self::new(forest, TreeSource::InOrder(Odometer::default()), 0)
    }

    fn by_weight(forest: &Forest) -> Result<Self, Error> {
        let search = KBest::new(forest)?;
        let held = size_of_val(&search.scores.by_node[..]);
        Ok(Self::new(forest, TreeSource::ByWeight(search, 0), held))
    }

    fn advance(&mut self) -> Result<Option<OwnedTree>, LimitError> {
        while let Some(mut source) = self.source.take() {
            if self.best.is_some() && self.forest.is_best_only() {
                self.forest = self.forest.whole()?.clone();
                source = match source {
                    TreeSource::InOrder(_) => TreeSource::InOrder(Odometer::default()),
                    // Best links are kept alone only where no cycle can gain, so only a limit can stop this.
                    TreeSource::ByWeight(..) => match KBest::new(&self.forest) {
                        Ok(search) => TreeSource::ByWeight(search, 0),
                        Err(Error::Limit(limit)) => return Err(limit),
                        Err(_) => break,
                    },
                };
            }
            let tree = match &mut source {
                TreeSource::InOrder(odometer) => {
                    odometer.next_tree(&self.forest, &mut self.meter)?
                }
                TreeSource::ByWeight(search, rank) => {
                    let root = self.forest.derivations.root();
                    let tree = self.meter.turn(|meter| search.tree(root, *rank, meter))?;
                    *rank += 1;
                    tree
                }
            };
            let Some(tree) = tree else { break };
            self.source = Some(source);
            if self.forest.is_best_only() {
                self.best = Some(tree.clone());
            } else if self.best.as_ref() == Some(&tree) {
                continue;
            }
            return Ok(Some(tree));
        }
        Ok(None)
    }
}

impl Iterator for TreeList {
    type Item = Result<OwnedTree, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
