//! A tree that keeps its forest alive.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use earley_core::LimitError;
use serde::{Serialize, Serializer};

use super::Tree;
use super::flat::FlatTree;
use crate::Forest;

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
    pub(super) fn new(forest: &Forest, flat: FlatTree) -> Self {
        Self {
            forest: forest.clone(),
            places: 0..flat.nodes.len(),
            flat: Arc::new(flat),
        }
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
