//! One tree as a flat list, apart from the forest that it is of.

use std::sync::OnceLock;

use earley_core::derivations::{Meter, NodeRef};
use earley_core::{LimitError, NodeKind};

use crate::Forest;

#[derive(Default)]
pub(super) struct FlatTree {
    /// Words and constituents in preorder, each with its depth.
    pub(super) nodes: Vec<(NodeRef, u32)>,
    /// The weight of each node's rule.
    pub(super) weights: Vec<f64>,
    /// With features: the nodes whose link repeats the one before it, each with how many times over.
    pub(super) repeats: Vec<(usize, usize)>,
    /// For each node, the place after its last descendant. It is made when subtrees are first asked for.
    ends: OnceLock<Vec<usize>>,
}

impl FlatTree {
    /// Builds a tree from the top down and from left to right. `choose` picks a link of a node, and says what
    /// to remember for each side.
    pub(super) fn build<S>(
        forest: &Forest,
        state: S,
        meter: &mut Meter,
        choose: impl FnMut(NodeRef, S, &mut Meter) -> Result<(usize, [S; 2]), LimitError>,
    ) -> Result<Self, LimitError> {
        Self::build_below(forest.derivations.root(), forest, state, meter, choose)
    }

    /// The same for a tree of any node.
    pub(super) fn build_below<S>(
        top: NodeRef,
        forest: &Forest,
        state: S,
        meter: &mut Meter,
        mut choose: impl FnMut(NodeRef, S, &mut Meter) -> Result<(usize, [S; 2]), LimitError>,
    ) -> Result<Self, LimitError> {
        const BYTES_FOR_A_NODE: usize = size_of::<(NodeRef, u32)>() + size_of::<f64>();
        let derivations = &forest.derivations;
        let mut flat = Self::default();
        let has_features = forest.grammar().has_features();
        // Each node comes with its depth, and the place of the constituent above it.
        let mut pending = vec![(top, 0, 0, state)];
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
        Ok(flat)
    }

    /// The place after the last descendant of the node at `place`.
    pub(super) fn end_of(&self, place: usize) -> usize {
        let ends = self.ends.get_or_init(|| {
            let mut ends = vec![self.nodes.len(); self.nodes.len()];
            let mut ancestors: Vec<usize> = Vec::new();
            for (place, &(_, depth)) in self.nodes.iter().enumerate() {
                for ended in ancestors.drain(depth as usize..) {
                    ends[ended] = place;
                }
                ancestors.push(place);
            }
            ends
        });
        ends[place]
    }
}
