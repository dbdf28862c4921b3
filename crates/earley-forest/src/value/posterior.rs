//! The probability of each node and each link, given the sentence.
//!
//! The consensus tree, entropy, training, ambiguity, attachments and the likely trees all start from these. They are
//! worked out once, when first asked for, and kept with the forest.

use earley_core::LimitError;
use earley_core::derivations::{Budget, NodeRef};

use super::{Posterior, Probability, Scaled, Values};
use crate::{Error, Forest};

impl Forest {
    /// The posterior, unless the weights sum to zero or diverge.
    pub(crate) fn posterior(&self) -> Result<Option<&Posterior>, LimitError> {
        if let Some(known) = self.extras.posterior.get() {
            return Ok(known.as_ref());
        }
        let budget = self.derivations.budget();
        let inside = self.closed_inside(&Probability, &budget)?;
        let mut posterior = None;
        if !inside.total().is_zero() && !inside.total().is_infinite() {
            let outside = self.closed_outside(&Probability, &inside, &budget)?;
            posterior = Some(Posterior { inside, outside });
        }
        Ok(self.extras.posterior.get_or_init(|| posterior).as_ref())
    }

    /// The same, for an answer that means nothing without it.
    pub(crate) fn require_posterior(&self) -> Result<&Posterior, Error> {
        self.posterior()?
            .ok_or_else(|| match self.describe_cycle() {
                Some(cycle) if !self.is_weighted() => Error::Infinite(cycle),
                _ => Error::NoDistribution,
            })
    }
}

impl Posterior {
    /// The weight of all trees.
    pub(crate) fn total(&self) -> Scaled {
        *self.inside.total()
    }

    /// How often a tree is expected to hold a node. That is its probability, unless a tree can hold it twice.
    pub(crate) fn expected(&self, node: NodeRef) -> f64 {
        let weight = self.inside.of(node).times(*self.outside.of(node));
        weight.over(self.total())
    }

    pub(crate) fn bytes(&self) -> usize {
        2 * size_of_val(&self.inside.by_node[..])
    }

    /// The budget of a computation that reads these weights.
    pub(crate) fn budget(&self, forest: &Forest) -> Budget {
        forest.derivations.budget().holding(self.bytes())
    }
}

/// Inside weights.
impl Values<Scaled> {
    /// The probability that `node` is made by the link at `place`, given that a tree holds the node.
    #[inline]
    pub(crate) fn share(&self, forest: &Forest, node: NodeRef, place: usize) -> f64 {
        let link = forest.derivations.link(place);
        let weight = forest
            .derivations
            .weight(place)
            .times(*self.of(link.left))
            .times(*self.of(link.right));
        if weight.is_zero() {
            0.0
        } else {
            weight.over(*self.of(node))
        }
    }
}
