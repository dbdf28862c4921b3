//! A graph from which all that the root does not reach has been cut away.

use std::ops::Range;

use super::{Graph, Link, NodeRef};
use crate::engine::automaton::Finish;

/// The part of a chart that its root reaches.
///
/// Every node has at least one finite tree, and none is deferred. Children come before parents, except that the
/// nodes of a cycle stand side by side. The root is last.
#[derive(Clone, Debug)]
pub struct Trimmed {
    pub(crate) graph: Graph,
    /// The nodes of each cycle, in order.
    pub(super) cycles: Vec<Range<usize>>,
}

impl Trimmed {
    /// A graph that is in order already, and has no cycle.
    pub(crate) fn without_cycles(graph: Graph) -> Self {
        Self {
            graph,
            cycles: Vec::new(),
        }
    }

    /// The rules that the link at a place finishes. Only a weighted grammar's chart stores them.
    #[inline]
    pub fn stored_finish(&self, place: usize) -> Finish {
        self.graph.finish(place)
    }

    /// The length of a table indexed by node, place 0 included.
    #[expect(clippy::len_without_is_empty, reason = "there is always a root")]
    pub fn len(&self) -> usize {
        self.graph.nodes.len()
    }

    /// The number of links.
    pub(crate) fn link_count(&self) -> usize {
        self.graph.links.len()
    }

    /// The root.
    pub fn root(&self) -> NodeRef {
        NodeRef::at(self.len() - 1)
    }

    /// The nodes of each cycle, in order.
    pub fn cycles(&self) -> &[Range<usize>] {
        &self.cycles
    }

    /// The cycle that holds `node`.
    pub fn cycle_of(&self, node: NodeRef) -> Option<Range<usize>> {
        let after = self
            .cycles
            .partition_point(|cycle| cycle.end <= node.index());
        self.cycles
            .get(after)
            .filter(|cycle| cycle.contains(&node.index()))
            .cloned()
    }

    /// Each single node or cycle, children first, with whether it is a cycle.
    #[inline]
    pub fn components(&self) -> impl Iterator<Item = (Range<usize>, bool)> {
        let mut next = 1;
        let mut cycles = self.cycles.iter().peekable();
        std::iter::from_fn(move || {
            let cycle = cycles.next_if(|cycle| cycle.start == next);
            let nodes = cycle.cloned().unwrap_or(next..next + 1);
            next = nodes.end;
            (nodes.start < self.len()).then_some((nodes, cycle.is_some()))
        })
    }

    /// The places of a node's links among all links.
    #[inline]
    pub fn link_range(&self, node: NodeRef) -> Range<usize> {
        self.graph.link_range(node)
    }

    /// A node's links.
    #[inline]
    pub fn links(&self, node: NodeRef) -> &[Link] {
        &self.graph.links[self.link_range(node)]
    }

    /// The link at a place.
    #[inline]
    pub fn link(&self, place: usize) -> Link {
        self.graph.links[place]
    }

    /// The tokens that a node covers.
    #[inline]
    pub fn span(&self, node: NodeRef) -> Range<usize> {
        let node = self.graph.node(node);
        node.start as usize..node.end as usize
    }
}
