//! A tree as a treebank has it.

use compact_str::CompactString;
use smallvec::SmallVec;

/// A treebank has millions of nodes. Most have a short text and few children, which are stored without an allocation.
pub(super) type Children = SmallVec<[usize; 4]>;

/// The label of an outer bracket that has none, and of the root over trees whose own roots differ.
pub(super) const TOP: &str = "TOP";

/// A word, or a bracket with its label.
#[derive(Clone, Debug)]
pub struct Bracket {
    /// The word or the label. It is empty for a bracket that has none.
    pub text: CompactString,
    /// Whether it is a word.
    pub is_word: bool,
    /// The places of its children in the tree.
    pub children: Children,
}

/// A bracketed tree, stored flat so that it may be of any depth.
#[derive(Clone, Debug, Default)]
pub struct BracketedTree {
    /// Children come before their parent, and the root is last. A tree from which all was dropped has none.
    pub nodes: Vec<Bracket>,
    /// The line on which it starts.
    pub line: usize,
}

impl BracketedTree {
    /// Its words, from left to right.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.nodes
            .iter()
            .filter(|node| node.is_word)
            .map(|node| node.text.as_str())
    }

    /// Whether `node` is a bracket that holds one word and nothing else.
    pub fn is_tag(&self, node: &Bracket) -> bool {
        matches!(node.children[..], [only] if self.nodes[only].is_word)
    }

    /// Whether `node` is more than a word or a part of speech.
    pub(super) fn is_phrase(&self, node: &Bracket) -> bool {
        !node.is_word && !self.is_tag(node)
    }

    pub(super) fn phrases(&self) -> impl Iterator<Item = &Bracket> {
        self.nodes.iter().filter(|node| self.is_phrase(node))
    }

    /// The children of `node`, from left to right.
    pub(super) fn children(&self, node: &Bracket) -> impl Iterator<Item = &Bracket> {
        node.children.iter().map(|&child| &self.nodes[child])
    }

    /// Whether the root only wraps the sentence, and is no phrase of it.
    pub fn has_wrapper(&self) -> bool {
        self.nodes
            .last()
            .is_some_and(|root| matches!(root.text.as_str(), "" | TOP | "ROOT" | "VROOT" | "S1"))
    }

    /// Adds a node above those that are there, and gives its place.
    pub fn push(
        &mut self,
        text: &str,
        is_word: bool,
        children: impl IntoIterator<Item = usize>,
    ) -> usize {
        self.nodes.push(Bracket {
            text: text.into(),
            is_word,
            children: children.into_iter().collect(),
        });
        self.nodes.len() - 1
    }

    /// Drops the nodes that are flagged, all below them, and the brackets that this leaves with nothing.
    pub(super) fn remove(&mut self, mut is_dropped: Vec<bool>) {
        for (place, node) in self.nodes.iter().enumerate().rev() {
            for &child in &node.children {
                is_dropped[child] |= is_dropped[place];
            }
        }
        let mut new_places: Vec<Option<usize>> = Vec::new();
        for (mut node, is_dropped) in std::mem::take(&mut self.nodes).into_iter().zip(is_dropped) {
            let had_children = !node.children.is_empty();
            node.children = node
                .children
                .iter()
                .filter_map(|&child| new_places[child])
                .collect();
            if is_dropped || (had_children && node.children.is_empty()) {
                new_places.push(None);
            } else {
                new_places.push(Some(self.nodes.len()));
                self.nodes.push(node);
            }
        }
    }

    /// Makes `NP-SBJ-1` and `NP=2` into `NP`. A part of speech such as `N-A` stays whole, unless `is_phrase` says that what
    /// would be left is the label of phrases.
    pub fn drop_function_tags(&mut self, is_phrase: impl Fn(&str) -> bool) {
        for place in 0..self.nodes.len() {
            let node = &self.nodes[place];
            let label = without_function_tags(&node.text);
            if !node.is_word && (!self.is_tag(node) || is_phrase(label)) {
                let length = label.len();
                self.nodes[place].text.truncate(length);
            }
        }
    }

    /// The most brackets in a row that each hold just the next.
    pub(super) fn longest_unit_chain(&self) -> usize {
        let mut lengths: Vec<usize> = Vec::new();
        for node in &self.nodes {
            lengths.push(match node.children[..] {
                [only] => 1 + lengths[only],
                _ => 0,
            });
        }
        lengths.into_iter().max().unwrap_or(0)
    }
}

pub(super) fn without_function_tags(label: &str) -> &str {
    match label.find(['-', '=']) {
        // `-NONE-` and `-LRB-` are whole labels.
        Some(0) | None => label,
        Some(end) => &label[..end],
    }
}
