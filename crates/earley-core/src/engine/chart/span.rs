//! The span that is being completed, and its nodes.

use super::sets::Sets;
use crate::engine::automaton::{Automaton, Finish, Slot};
use crate::engine::graph::{Link, NodeRef};
use crate::support::bits;

/// A span of the newest set, whose nodes and links are still being found.
pub(crate) struct OpenSpan<'a> {
    pub(super) sets: &'a mut Sets,
    pub(super) automaton: &'a Automaton,
    /// The slots that the next token and the mask allow.
    pub(super) viable: &'a [u64],
    /// The span being completed, and its first node.
    pub(super) origin: u32,
    pub(super) end: u32,
    pub(super) first: usize,
}

impl<'a> OpenSpan<'a> {
    /// The span from `origin` to the newest set.
    #[inline(always)]
    pub(super) fn new(
        sets: &'a mut Sets,
        automaton: &'a Automaton,
        viable: &'a [u64],
        origin: u32,
    ) -> Self {
        Self {
            end: sets.reached,
            first: sets.graph.nodes.len(),
            sets,
            automaton,
            viable,
            origin,
        }
    }

    #[inline]
    pub(super) fn is_viable(&self, slot: Slot) -> bool {
        bits::contains(self.viable, slot.index())
    }

    /// Adds a source to the node for `target` over this span, if the next token allows one.
    #[inline(always)]
    pub(super) fn link(&mut self, target: Slot, link: Link, finish: Finish) {
        if self.is_viable(target) {
            self.add_source(target, link, finish);
        }
    }

    #[inline(always)]
    pub(super) fn add_source(&mut self, target: Slot, link: Link, finish: Finish) {
        let node = self.node_for(target);
        self.sets
            .graph
            .add_pending(&mut self.sets.pending, node, link, finish);
    }

    /// The one node for `slot` over this span. This is the sharing in a shared forest.
    #[inline]
    pub(super) fn node_for(&mut self, slot: Slot) -> NodeRef {
        let node = &mut self.sets.node_of[slot.index()];
        if *node == NodeRef::NONE {
            *node = self.sets.graph.open(slot, self.origin, self.end);
        }
        *node
    }
}
