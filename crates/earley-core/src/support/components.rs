//! The strongly connected components of a graph.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// A group of nodes that can all reach each other.
pub(crate) struct Component {
    pub(crate) members: Vec<usize>,
    /// Whether they reach themselves. A lone node may not.
    pub(crate) is_cycle: bool,
}

/// A graph with these edges, and at least so many nodes.
pub(crate) fn graph_of(
    nodes: usize,
    edges: impl Iterator<Item = (usize, usize)>,
) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(nodes, 0);
    for _ in 0..nodes {
        graph.add_node(());
    }
    graph.extend_with_edges(edges.map(|(from, to)| (NodeIndex::new(from), NodeIndex::new(to))));
    graph
}

/// Each component comes after all that it leads to.
pub(crate) fn components(graph: &DiGraph<(), ()>) -> Vec<Component> {
    let component = |nodes: Vec<NodeIndex>| Component {
        is_cycle: nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]),
        members: nodes.into_iter().map(NodeIndex::index).collect(),
    };
    kosaraju_scc(graph).into_iter().map(component).collect()
}
