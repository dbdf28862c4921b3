//! The head word of one tree.

use earley_core::Symbol;
use earley_core::derivations::HeadRank;

use super::{OwnedTree, Tree};
use crate::Node;

/// A part of a tree that has words, while it waits for its parent.
struct Headed<'f> {
    depth: usize,
    node: Node<'f>,
    /// The position of its head word among the whole tree's words.
    head: usize,
}

impl<'f> Tree<'f> {
    /// The position of its head word in [`leaves`](Self::leaves), from 0. A tree with no words has none.
    ///
    /// The grammar's `%head` lines say which child of a constituent holds the head. A label with no line has a default,
    /// which prefers content words, and in a prepositional phrase the preposition.
    ///
    /// ```
    /// use earley_study::{Forest, Grammar};
    ///
    /// let grammar: Grammar = "S -> NP VP\nNP -> 'the' 'cat'\nVP -> 'has' VP | 'left'".parse()?;
    /// let forest = Forest::parse(&grammar, "the cat has left")?;
    /// let tree = forest.trees().next().unwrap()?;
    /// assert_eq!(tree.head(), Some(3));
    /// let subject = tree.children().next().unwrap();
    /// assert_eq!(subject.head(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn head(&self) -> Option<usize> {
        self.heads()[0]
    }

    /// For each node in preorder, the position of its head among its own words.
    pub(crate) fn heads(&self) -> Vec<Option<usize>> {
        if let Some(restored) = self.forest.extras.restored.get() {
            let saved = |node: Node<'_>| restored.heads.get(&node.at).copied().flatten();
            return self.preorder().map(|(_, node)| saved(node)).collect();
        }
        let mut heads = vec![None; self.len()];
        let mut words_left = self.leaves().count();
        // Backwards through the preorder, a node's children are on top of the stack, with the first child uppermost.
        let mut waiting: Vec<Headed<'f>> = Vec::new();
        for (place, (depth, node)) in self.preorder().enumerate().rev() {
            let head = if node.is_word() {
                words_left -= 1;
                Some(words_left)
            } else {
                let children = std::iter::from_fn(|| waiting.pop_if(|child| child.depth > depth));
                self.head_among(node, children)
            };
            heads[place] = head.map(|head| head - words_left);
            waiting.extend(head.map(|head| Headed { depth, node, head }));
        }
        heads
    }

    /// The head of `parent`, from all its children that have words, from left to right.
    fn head_among(
        &self,
        parent: Node<'f>,
        children: impl Iterator<Item = Headed<'f>>,
    ) -> Option<usize> {
        let derivations = &self.forest.derivations;
        let best = match derivations.symbol(parent.at) {
            Some(Symbol::Nonterminal(label)) => HeadRank::head_among(children, |child| {
                derivations.head_rank(label, child.node.at)
            }),
            _ => children.reduce(|first, _| first),
        }?;
        Some(best.head)
    }
}

impl OwnedTree {
    /// The position of its head word among its leaves, as [`Tree::head`] gives it.
    pub fn head(&self) -> Option<usize> {
        self.tree().head()
    }
}
