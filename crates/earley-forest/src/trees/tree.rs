//! One parse.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use earley_core::Rule;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::flat::FlatTree;
use crate::{Forest, Node, escape};

/// One parse, or a part of one. It is stored flat, so it may be of any depth, and it is cheap to clone.
///
/// It displays in the bracketed form that NLTK reads, and serialises as `brackets` and, with a weighted
/// grammar, `log_probability`. Two trees are equal if they have the same labels and words over the same spans.
/// It borrows its forest; an [`OwnedTree`](crate::OwnedTree) does not.
///
/// ```
/// use earley_study::{Forest, Grammar};
///
/// let grammar: Grammar = "S -> NP 'left'\nNP -> 'the' 'cat'".parse()?;
/// let forest = Forest::parse(&grammar, "the cat left")?;
/// let tree = forest.trees().next().unwrap()?;
/// assert_eq!(tree.root().label(), "S");
/// let subject = tree.children().next().unwrap();
/// assert_eq!(subject.to_string(), "(NP the cat)");
/// assert!(subject.leaves().map(|word| word.label()).eq(["the", "cat"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tree<'f> {
    pub(crate) forest: &'f Forest,
    pub(super) flat: Arc<FlatTree>,
    /// The nodes of `flat` that are this tree's: one node, and all its descendants.
    pub(super) places: Range<usize>,
}

impl<'f> Tree<'f> {
    /// Its top node.
    pub fn root(&self) -> Node<'f> {
        self.node(0)
    }

    /// The trees below its root, from left to right. A word is a tree with no children.
    pub fn children(&self) -> impl Iterator<Item = Tree<'f>> + use<'f> {
        let parent = self.clone();
        let mut next = parent.places.start + 1;
        std::iter::from_fn(move || {
            if next == parent.places.end {
                return None;
            }
            let places = next..parent.flat.ends()[next];
            next = places.end;
            Some(Tree {
                places,
                ..parent.clone()
            })
        })
    }

    /// Its words, from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = Node<'f>> {
        self.preorder()
            .map(|(_, node)| node)
            .filter(|node| node.is_word())
    }

    /// The rules that make its root from its children, as [`Analysis::rules`](crate::Analysis::rules) gives them.
    pub fn rules(&self) -> Vec<Rule<'f>> {
        let children = self.children().map(|child| child.root().at).collect();
        self.root()
            .analysis_of(children)
            .map(|analysis| analysis.rules())
            .unwrap_or_default()
    }

    /// What equality and hashing look at.
    fn labelled_spans(&self) -> impl Iterator<Item = (usize, &'f str, Range<usize>, bool)> {
        self.preorder()
            .map(|(depth, node)| (depth, node.label(), node.span(), node.is_word()))
    }

    /// Its words and constituents, each before its children, with its depth below the root.
    pub fn preorder(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, Node<'f>)> + ExactSizeIterator {
        let nodes = &self.flat.nodes[self.places.clone()];
        let (_, top) = nodes[0];
        nodes
            .iter()
            .map(move |&(node, depth)| ((depth - top) as usize, self.forest.at(node)))
    }

    /// The natural logarithm of the product of its rules' weights, plus any scores of its constituents.
    pub fn log_probability(&self) -> f64 {
        // Adding zero turns the -0 of an empty sum into 0.
        (0..self.len())
            .map(|index| self.log_weight(index))
            .sum::<f64>()
            + 0.0
    }

    /// Whether it is only a part of a model's tree. A model weighs whole trees, so the
    /// [`log_probability`](Self::log_probability) of a part means nothing.
    pub fn is_part_of_a_models_tree(&self) -> bool {
        let is_whole = match self.forest.extras.restored.get() {
            Some(restored) => restored.whole_tree == Some(self.root().at),
            None => self.places.start == 0,
        };
        !is_whole && self.forest.is_of_model()
    }

    /// Whether it was restored from saved data, and so has lost its rules.
    #[doc(hidden)]
    pub fn is_restored(&self) -> bool {
        self.forest.extras.restored.get().is_some()
    }

    /// What one node adds to the log probability.
    pub(crate) fn log_weight(&self, index: usize) -> f64 {
        // Most nodes weigh 1, and a logarithm is slow.
        let weight = self.weights()[index];
        let of_rule = if weight == 1.0 { 0.0 } else { weight.ln() };
        of_rule + self.forest.derivations.node_score(self.node(index).at)
    }

    /// The weight of each node's rule.
    pub(crate) fn weights(&self) -> &[f64] {
        &self.flat.weights[self.places.clone()]
    }

    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn node(&self, index: usize) -> Node<'f> {
        self.forest.at(self.flat.nodes[self.places.start + index].0)
    }

    /// The places in the preorder of the children of the node at `parent`, from left to right.
    pub(crate) fn children_of(&self, parent: usize) -> impl Iterator<Item = usize> + Clone {
        let (ends, top) = (self.flat.ends(), self.places.start);
        let end_of = move |place: usize| ends[top + place] - top;
        let end = end_of(parent);
        let if_below = move |place: usize| (place < end).then_some(place);
        std::iter::successors(if_below(parent + 1), move |&child| if_below(end_of(child)))
    }

    /// Writes the nested form: `write` gives the opening of the node at a place, and `close` ends each one that said it
    /// opened.
    pub(crate) fn nest(
        &self,
        f: &mut fmt::Formatter<'_>,
        close: char,
        mut write: impl FnMut(&mut String, usize, Node<'f>) -> Result<bool, fmt::Error>,
    ) -> fmt::Result {
        // A formatter takes long over each piece, however short, so it is given few.
        const BYTES_WRITTEN_AT_ONCE: usize = 512;
        let mut text = String::with_capacity(2 * BYTES_WRITTEN_AT_ONCE);
        let mut open = 0;
        for (place, (depth, node)) in self.preorder().enumerate() {
            for _ in depth..open {
                text.push(close);
            }
            if depth > 0 {
                text.push(' ');
            }
            open = depth + usize::from(write(&mut text, place, node)?);
            if text.len() > BYTES_WRITTEN_AT_ONCE {
                f.write_str(&text)?;
                text.clear();
            }
        }
        text.extend(std::iter::repeat_n(close, open));
        f.write_str(&text)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.nest(f, ')', |text, _, node| {
            let is_word = node.is_word();
            if !is_word {
                text.push('(');
            }
            text.push_str(&escape::bracketed(node.shown(), is_word));
            Ok(!is_word)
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
        let is_weighted = self.forest.is_weighted();
        let mut tree = serializer.serialize_struct("Tree", 1 + usize::from(is_weighted))?;
        tree.serialize_field("brackets", &self.to_string())?;
        if is_weighted {
            tree.serialize_field("log_probability", &self.log_probability())?;
        }
        tree.end()
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.labelled_spans().eq(other.labelled_spans())
    }
}

impl Eq for Tree<'_> {}

impl Hash for Tree<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for shown in self.labelled_spans() {
            shown.hash(hasher);
        }
    }
}
