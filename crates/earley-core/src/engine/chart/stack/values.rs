//! What the stack holds for a node. Each keeper has its own kind of value.

use std::ops::Range;

use crate::engine::automaton::{Finish, Slot};
use crate::engine::chart::keeper::AllLinks;
use crate::engine::graph::{Graph, Link, NodeRef};

pub(in crate::engine::chart) trait Values {
    type Value: Clone;

    /// The value of a link's side that has no node in the graph: none at all, or the empty derivations of a slot.
    fn without_node(&self, side: NodeRef) -> Self::Value;

    fn word(&mut self, graph: &mut Graph, terminal: Slot, position: u32) -> Self::Value;

    /// The value of a node that has just this one link, unless it is out of range.
    fn node(
        &mut self,
        graph: &mut Graph,
        node: (Slot, Range<u32>),
        link: (&Self::Value, &Self::Value),
        finish: Finish,
    ) -> Option<Self::Value>;

    /// A node that the chart can use for a value.
    fn hand_over(&mut self, graph: &mut Graph, value: &Self::Value) -> NodeRef;
}

/// For a forest, the value is the node itself.
impl Values for AllLinks {
    type Value = NodeRef;

    #[inline(always)]
    fn without_node(&self, side: NodeRef) -> NodeRef {
        side
    }

    #[inline(always)]
    fn word(&mut self, graph: &mut Graph, terminal: Slot, position: u32) -> NodeRef {
        graph.push_node(terminal, position, position + 1)
    }

    #[inline(always)]
    fn node(
        &mut self,
        graph: &mut Graph,
        (slot, span): (Slot, Range<u32>),
        (&left, &right): (&NodeRef, &NodeRef),
        finish: Finish,
    ) -> Option<NodeRef> {
        graph.push_link(Link { left, right }, finish);
        Some(graph.push_node(slot, span.start, span.end))
    }

    fn hand_over(&mut self, _: &mut Graph, node: &NodeRef) -> NodeRef {
        *node
    }
}
