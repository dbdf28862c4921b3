//! Tables that have a value for each node. The passes in `value` fill them, and a forest keeps its posterior.

use earley_core::derivations::{NodeRef, Scaled};

use super::NodeId;

/// The value of every node of a forest.
#[derive(Clone, Debug)]
pub struct Values<V> {
    pub(crate) by_node: Vec<V>,
    /// The forest's serial number.
    pub(crate) forest: u32,
}

impl<V> Values<V> {
    /// The value of the root. From [`Forest::evaluate`](crate::Forest::evaluate), that is the sum over all trees of the sentence.
    pub fn total(&self) -> &V {
        &self.by_node[self.by_node.len() - 1]
    }

    /// The value of one node, if it is one of the forest's.
    pub fn get(&self, node: NodeId) -> Option<&V> {
        self.by_node.get(node.place_in(self.forest)?.index())
    }

    #[inline]
    pub(crate) fn of(&self, node: NodeRef) -> &V {
        &self.by_node[node.index()]
    }
}

/// The values of the trees below each node, and of the ways to build a tree around it.
#[derive(Clone, Debug)]
pub(crate) struct InsideOutside<V> {
    pub(crate) inside: Values<V>,
    pub(crate) outside: Values<V>,
}

/// The inside and the outside weight of every node. Without weights, every tree weighs 1.
pub(crate) type Posterior = InsideOutside<Scaled>;
