use std::fmt;

use earley_core::LimitError;
use earley_core::internal::{Meter, NodeRef, Role};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::render::escape;
use crate::{Forest, Node};

/// One parse. It is stored flat, so it may be of any depth.
///
/// It displays in the bracketed form that NLTK reads, and serialises as `brackets` and, with a weighted
/// grammar, `log_probability`.
#[derive(Clone)]
pub struct Tree<'f> {
    pub(crate) forest: &'f Forest,
    /// Words and constituents in preorder, each with its depth.
    nodes: Vec<(NodeRef, u32)>,
    /// The weight of each node's rule.
    pub(crate) weights: Vec<f64>,
}

impl<'f> Tree<'f> {
    /// Builds a tree from the top down and from left to right. `choose` picks a link of a node, and says what
    /// to remember for each side.
    pub(super) fn build<S>(
        forest: &'f Forest,
        state: S,
        meter: &mut Meter,
        mut choose: impl FnMut(NodeRef, S, &mut Meter) -> Result<(usize, [S; 2]), LimitError>,
    ) -> Result<Self, LimitError> {
        let derivations = &forest.derivations;
        const BYTES_FOR_A_NODE: usize = size_of::<(NodeRef, u32)>() + size_of::<f64>();
        let mut tree = Self {
            forest,
            nodes: Vec::new(),
            weights: Vec::new(),
        };
        let mut pending = vec![(derivations.root(), 0, state)];
        while let Some((node, depth, state)) = pending.pop() {
            let (role, mut weight) = (derivations.role(node), 1.0);
            if role != Role::Word {
                let (place, [left, right]) = choose(node, state, meter)?;
                let (link, below) = (
                    derivations.link(place),
                    depth + u32::from(role == Role::Constituent),
                );
                pending.extend(
                    [(link.right, below, right), (link.left, below, left)]
                        .into_iter()
                        .filter(|side| side.0 != NodeRef::NONE),
                );
                weight = forest.weight(place);
            }
            if role != Role::Intermediate {
                tree.nodes.push((node, depth));
                tree.weights.push(weight);
                // Nested empty rules can make one tree exponentially larger than its forest.
                meter.take(BYTES_FOR_A_NODE)?;
            }
            meter.step(1)?;
        }
        // From here on the tree is the caller's.
        meter.release(tree.len() * BYTES_FOR_A_NODE);
        Ok(tree)
    }

    /// Whether the two have the same symbols over the same spans, even if they are of different forests.
    pub(super) fn has_shape_of(&self, other: &Tree<'_>) -> bool {
        let shape = |(depth, node): (usize, Node<'_>)| (depth, node.span(), node.symbol());
        self.preorder().map(shape).eq(other.preorder().map(shape))
    }

    /// Its words and constituents, each before its children, with its depth below the root.
    pub fn preorder(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, Node<'f>)> + ExactSizeIterator {
        self.nodes
            .iter()
            .map(|&(node, depth)| (depth as usize, self.forest.at(node)))
    }

    /// The natural logarithm of the product of its rules' weights.
    pub fn log_probability(&self) -> f64 {
        self.weights.iter().map(|weight| weight.ln()).sum::<f64>() + 0.0
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn node(&self, index: usize) -> Node<'f> {
        self.forest.at(self.nodes[index].0)
    }

    /// For each node, the places of its children.
    pub(crate) fn children(&self) -> Vec<Vec<usize>> {
        let (mut children, mut path): (Vec<Vec<usize>>, Vec<usize>) =
            (vec![Vec::new(); self.len()], Vec::new());
        for (index, (depth, _)) in self.preorder().enumerate() {
            path.truncate(depth);
            path.last()
                .into_iter()
                .for_each(|&parent| children[parent].push(index));
            path.push(index);
        }
        children
    }

    /// Writes the nested form: `write` gives each node's opening, and `close` ends each one that said it opened.
    pub(crate) fn nest(
        &self,
        f: &mut fmt::Formatter<'_>,
        close: &str,
        mut write: impl FnMut(&mut fmt::Formatter<'_>, Node<'f>) -> Result<bool, fmt::Error>,
    ) -> fmt::Result {
        let mut open = 0;
        for (depth, node) in self.preorder() {
            (depth..open).try_for_each(|_| f.write_str(close))?;
            f.write_str(if depth == 0 { "" } else { " " })?;
            open = depth + usize::from(write(f, node)?);
        }
        (0..open).try_for_each(|_| f.write_str(close))
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.nest(f, ")", |f, node| {
            f.write_str(if node.is_word() { "" } else { "(" })?;
            f.write_str(&escape::bracketed(node.label(), node.is_word()))?;
            Ok(!node.is_word())
        })
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_weighted = self.forest.grammar().is_weighted();
        let mut tree = serializer.serialize_struct("Tree", 1 + usize::from(is_weighted))?;
        tree.serialize_field("brackets", &self.to_string())?;
        if is_weighted {
            tree.serialize_field("log_probability", &self.log_probability())?;
        }
        tree.end()
    }
}
