//! A tree that keeps its forest alive.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use earley_core::derivations::{Meter, NodeRef};
use earley_core::{LimitError, NodeKind};
use serde::{Serialize, Serializer};

use super::Tree;
use super::flat::FlatTree;
use crate::{Forest, Node};

/// A [`Tree`] that shares the ownership of its forest, so it can be kept, returned or sent to another thread.
///
/// ```
/// use earley_study::{Forest, Grammar, Order};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let mut trees = Forest::parse(&grammar, "a a")?.owned_trees(Order::Listed)?;
/// let first = trees.next().unwrap()?;
/// drop(trees);
/// assert_eq!(first.tree().leaves().count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct OwnedTree {
    forest: Forest,
    flat: Arc<FlatTree>,
    places: Range<usize>,
}

impl OwnedTree {
    /// Builds a tree of `top`, from the top down and from left to right. `choose` picks a link of a node, and says what
    /// to remember for each side.
    pub(super) fn build<S>(
        top: Node<'_>,
        state: S,
        meter: &mut Meter,
        mut choose: impl FnMut(NodeRef, S, &mut Meter) -> Result<(usize, [S; 2]), LimitError>,
    ) -> Result<Self, LimitError> {
        const BYTES_FOR_A_NODE: usize = size_of::<(NodeRef, u32)>() + size_of::<f64>();
        let forest = top.forest;
        let derivations = &forest.derivations;
        let mut flat = FlatTree::default();
        let has_features = forest.grammar().has_features();
        // Each node comes with its depth, and the place of the constituent above it.
        let mut pending = vec![(top.at, 0, 0, state)];
        while let Some((node, depth, above, state)) = pending.pop() {
            let kind = derivations.kind(node);
            let mut weight = 1.0;
            if kind != NodeKind::Word {
                let (place, [left, right]) = choose(node, state, meter)?;
                let link = derivations.link(place);
                let below = depth + u32::from(kind == NodeKind::Constituent);
                let owner = if kind == NodeKind::Constituent {
                    flat.nodes.len()
                } else {
                    above
                };
                for (side, state) in [(link.right, right), (link.left, left)] {
                    if side != NodeRef::NONE {
                        pending.push((side, below, owner, state));
                    }
                }
                weight = derivations.rule_weight(place);
                if kind == NodeKind::Constituent && has_features {
                    let earlier = (derivations.link_range(node).start..place).rev();
                    let repeat = earlier
                        .take_while(|&other| derivations.link(other) == link)
                        .count();
                    if repeat > 0 {
                        flat.repeats.push((flat.nodes.len(), repeat));
                    }
                }
            }
            if kind != NodeKind::Intermediate {
                flat.nodes.push((node, depth));
                flat.weights.push(weight);
                // Nested empty rules can make one tree exponentially larger than its forest.
                meter.take(BYTES_FOR_A_NODE)?;
            } else if let Some(own) = flat.weights.get_mut(above) {
                // A helper's rule is part of its constituent's.
                *own *= weight;
            }
            meter.step(1)?;
        }
        // From here on the tree is the caller's.
        meter.release(flat.nodes.len() * BYTES_FOR_A_NODE);
        Ok(Self {
            forest: forest.clone(),
            places: 0..flat.nodes.len(),
            flat: Arc::new(flat),
        })
    }

    /// The tree, with all its methods. Nothing is copied.
    pub fn tree(&self) -> Tree<'_> {
        Tree {
            forest: &self.forest,
            flat: Arc::clone(&self.flat),
            places: self.places.clone(),
        }
    }

    /// The tree as a loan from the forest that it was taken from.
    pub(super) fn lent_by(self, forest: &Forest) -> Result<Tree<'_>, LimitError> {
        let forest = if forest.serial == self.forest.serial {
            forest
        } else {
            forest.whole()?
        };
        Ok(Tree {
            forest,
            flat: self.flat,
            places: self.places,
        })
    }
}

impl From<Tree<'_>> for OwnedTree {
    fn from(tree: Tree<'_>) -> Self {
        Self {
            forest: tree.forest.clone(),
            flat: tree.flat,
            places: tree.places,
        }
    }
}

impl PartialEq for OwnedTree {
    fn eq(&self, other: &Self) -> bool {
        self.tree() == other.tree()
    }
}

impl Eq for OwnedTree {}

impl Hash for OwnedTree {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.tree().hash(hasher);
    }
}

impl fmt::Display for OwnedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree().fmt(f)
    }
}

impl fmt::Debug for OwnedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for OwnedTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.tree().serialize(serializer)
    }
}
