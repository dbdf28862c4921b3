//! A tree in the form that is searched: its nodes in preorder, each with its parent.

use std::cell::OnceCell;
use std::ops::Range;

use earley_core::Tokens;
use earley_core::derivations::{Lemmas, default_head};

use crate::Tree;

/// A word or a constituent. Other nodes are named by their places in the tree's preorder.
#[derive(Clone)]
pub(super) struct SearchNode<'t> {
    pub(super) label: &'t str,
    pub(super) span: Range<usize>,
    pub(super) is_word: bool,
    /// The same node has the same id in every tree of a forest.
    pub(super) id: usize,
    pub(super) parent: Option<usize>,
    /// The place after its last descendant.
    pub(super) end: usize,
}

pub(super) struct SearchTree<'t> {
    pub(super) nodes: Vec<SearchNode<'t>>,
    pub(super) tokens: &'t Tokens,
    /// The trees of a model or of a treebank have lemmas. Those of a grammar have none.
    pub(super) lemmas: Option<&'t Lemmas>,
    /// The parse that this is a copy of, which knows its heads. A treebank's tree has none.
    parse: Option<Tree<'t>>,
    heads_of_parse: OnceCell<Vec<Option<usize>>>,
}

impl<'t> SearchTree<'t> {
    /// `nodes` must have their parents. Their ends are filled in here.
    pub(super) fn new(
        mut nodes: Vec<SearchNode<'t>>,
        tokens: &'t Tokens,
        lemmas: Option<&'t Lemmas>,
    ) -> Self {
        for place in (0..nodes.len()).rev() {
            let end = nodes[place].end.max(place + 1);
            nodes[place].end = end;
            if let Some(parent) = nodes[place].parent {
                nodes[parent].end = nodes[parent].end.max(end);
            }
        }
        Self {
            nodes,
            tokens,
            lemmas,
            parse: None,
            heads_of_parse: OnceCell::new(),
        }
    }

    /// `known` has a place for each node of the forest. Looking up a label is slow, and the trees share their nodes.
    pub(super) fn of_parse(tree: Tree<'t>, known: &mut [Option<SearchNode<'t>>]) -> Self {
        let mut nodes = Vec::with_capacity(tree.len());
        let mut ancestors: Vec<usize> = Vec::with_capacity(32);
        for (place, (depth, node)) in tree.preorder().enumerate() {
            let alone = known[node.at.index()].get_or_insert_with(|| SearchNode {
                label: node.label(),
                span: node.span(),
                is_word: node.is_word(),
                id: node.at.index(),
                parent: None,
                end: 0,
            });
            ancestors.truncate(depth);
            nodes.push(SearchNode {
                parent: ancestors.last().copied(),
                ..alone.clone()
            });
            ancestors.push(place);
        }
        let forest = tree.forest;
        Self {
            parse: Some(tree),
            ..Self::new(nodes, forest.tokens(), forest.lemmas())
        }
    }

    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        self.nodes[node].parent
    }

    pub(super) fn descendants(&self, node: usize) -> Range<usize> {
        node + 1..self.nodes[node].end
    }

    pub(super) fn first_child(&self, node: usize) -> Option<usize> {
        self.descendants(node).next()
    }

    pub(super) fn next_sister(&self, node: usize) -> Option<usize> {
        let next = self.nodes[node].end;
        (next < self.nodes[self.parent(node)?].end).then_some(next)
    }

    pub(super) fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.first_child(node), |&child| self.next_sister(child))
    }

    /// The child that holds a node's head word.
    pub(super) fn head_child(&self, node: usize) -> Option<usize> {
        let Some(parse) = &self.parse else {
            let children: Vec<usize> = self
                .children(node)
                .filter(|&child| !self.nodes[child].span.is_empty())
                .collect();
            let labels = children.iter().map(|&child| &self.nodes[child]);
            let labels = labels.map(|child| (child.label, child.is_word));
            return Some(children[default_head(self.nodes[node].label, labels)?]);
        };
        let words_before_head = self.heads_of_parse.get_or_init(|| parse.heads())[node]?;
        let word = self.words(node).nth(words_before_head)?;
        self.children(node)
            .find(|&child| word < self.nodes[child].end)
    }

    pub(super) fn head_word(&self, node: usize) -> Option<usize> {
        std::iter::successors(Some(node), |&node| self.head_child(node))
            .find(|&node| self.nodes[node].is_word)
    }

    /// The words below a node.
    pub(super) fn words(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.descendants(node)
            .filter(|&below| self.nodes[below].is_word)
    }
}

/// A label without its function tags, indices and features: `NP` for `NP-SBJ-1` or `NP[NUM=pl]`.
pub(super) fn category(label: &str) -> &str {
    const SEPARATORS: [char; 8] = ['-', '=', '|', '#', '^', '~', '_', '['];
    // A separator that opens a label is part of it, and so is the one that closes it, as in `-NONE-`.
    let kept = match label.chars().next() {
        Some(first) if SEPARATORS.contains(&first) => match label[1..].find(SEPARATORS) {
            Some(next) if next > 0 && label[1 + next..].starts_with(first) => next + 2,
            _ => 1,
        },
        _ => 0,
    };
    let length = label[kept..].find(SEPARATORS);
    length.map_or(label, |length| &label[..kept + length])
}
