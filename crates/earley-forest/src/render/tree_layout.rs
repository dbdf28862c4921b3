//! Where a tree's nodes go, in whole units: pixels or character cells.
//!
//! Each subtree has a strip of its own, so nothing overlaps and the words can share one base line. A parent
//! stands midway between its first and last child.

use crate::Tree;

/// What an empty constituent has on the base line.
pub(super) const EMPTY: &str = "ε";

pub(super) struct TreeLayout {
    pub(super) centres: Vec<i64>,
    pub(super) width: i64,
    /// The depth of the base line.
    pub(super) base: usize,
}

impl TreeLayout {
    /// A node's centre and its reach, and room for its label and for finding its children.
    pub(super) const BYTES_FOR_A_NODE: usize = size_of::<[i64; 3]>() + size_of::<[usize; 8]>();
    pub(super) fn new(tree: &Tree<'_>, width_of: impl Fn(usize) -> i64, gap: i64) -> Self {
        // How far each subtree reaches to the left and right of its root, and the root's offset from its parent.
        let mut reach = vec![(0, 0); tree.len()];
        let mut centres = vec![0; tree.len()];
        for node in (0..tree.len()).rev() {
            let width = width_of(node).max(1);
            reach[node] = (width / 2, width - width / 2);
            let mut end = -gap;
            let children = tree.children_of(node);
            for child in children.clone() {
                centres[child] = end + gap + reach[child].0;
                end = centres[child] + reach[child].1;
            }
            if let Some(last) = children.clone().last() {
                let first = node + 1;
                let middle = (centres[first] + centres[last]) / 2;
                for child in children {
                    centres[child] -= middle;
                }
                reach[node] = (reach[node].0.max(middle), reach[node].1.max(end - middle));
            }
        }
        centres[0] = reach[0].0;
        for node in 0..tree.len() {
            for child in tree.children_of(node) {
                centres[child] += centres[node];
            }
        }
        let base = tree
            .preorder()
            .map(|(depth, node)| depth + usize::from(!node.is_word()))
            .max()
            .unwrap_or(0);
        Self {
            centres,
            width: reach[0].0 + reach[0].1,
            base,
        }
    }
}
