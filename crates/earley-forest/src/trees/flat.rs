//! One tree as a flat list, apart from the forest that it is of.

use std::sync::OnceLock;

use earley_core::derivations::NodeRef;

#[derive(Default)]
pub(super) struct FlatTree {
    /// Words and constituents in preorder, each with its depth.
    pub(super) nodes: Vec<(NodeRef, u32)>,
    /// The weight of each node's rule.
    pub(super) weights: Vec<f64>,
    /// With features: the nodes whose link repeats the one before it, each with how many times over.
    pub(super) repeats: Vec<(usize, usize)>,
    /// It is made when children are first asked for.
    ends: OnceLock<Vec<usize>>,
}

impl FlatTree {
    /// For each node, the place after its last descendant. If it has a next sibling, that stands there.
    pub(super) fn ends(&self) -> &[usize] {
        self.ends.get_or_init(|| {
            let mut ends = vec![self.nodes.len(); self.nodes.len()];
            let mut ancestors: Vec<usize> = Vec::new();
            for (place, &(_, depth)) in self.nodes.iter().enumerate() {
                for ended in ancestors.drain(depth as usize..) {
                    ends[ended] = place;
                }
                ancestors.push(place);
            }
            ends
        })
    }
}
