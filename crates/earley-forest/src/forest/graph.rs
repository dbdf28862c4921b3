//! The forest as a petgraph graph, with no copy. An edge leads from a node to each side of each of its links.

use std::ops::Range;
use std::slice;

use earley_core::derivations::{Link, NodeRef};
use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::{Directed, Direction, visit};

use super::{Forest, Node, NodeId};

/// A node's children from left to right, link by link, or its parents.
#[derive(Clone, Debug)]
pub struct Neighbors<'f> {
    links: slice::Iter<'f, Link>,
    right: NodeRef,
    parents: slice::Iter<'f, NodeId>,
    forest: u32,
}

impl Iterator for Neighbors<'_> {
    type Item = NodeId;

    fn next(&mut self) -> Option<NodeId> {
        loop {
            if let Some(right) = std::mem::take(&mut self.right).present() {
                return Some(NodeId::of(right, self.forest));
            }
            let Some(link) = self.links.next() else {
                return self.parents.next().copied();
            };
            self.right = link.right;
            if let Some(left) = link.left.present() {
                return Some(NodeId::of(left, self.forest));
            }
        }
    }
}

/// The ids of a forest's nodes.
#[derive(Clone, Debug)]
pub struct NodeIds {
    indices: Range<usize>,
    forest: u32,
}

impl Iterator for NodeIds {
    type Item = NodeId;

    fn next(&mut self) -> Option<NodeId> {
        Some(NodeId::from_index(self.indices.next()?, self.forest))
    }
}

/// The nodes that a petgraph walk has visited.
#[derive(Clone, Debug, Default)]
pub struct Visited(FixedBitSet);

impl visit::VisitMap<NodeId> for Visited {
    fn visit(&mut self, node: NodeId) -> bool {
        self.0.grow(node.index() + 1);
        !self.0.put(node.index())
    }

    fn is_visited(&self, node: &NodeId) -> bool {
        self.0.contains(node.index())
    }

    fn unvisit(&mut self, node: NodeId) -> bool {
        let was_visited = !self.visit(node);
        self.0.remove(node.index());
        was_visited
    }
}

impl visit::GraphBase for Forest {
    type NodeId = NodeId;
    type EdgeId = (NodeId, NodeId);
}

impl visit::GraphProp for Forest {
    type EdgeType = Directed;
}

impl visit::NodeCount for Forest {
    fn node_count(&self) -> usize {
        self.nodes().len()
    }
}

impl visit::NodeIndexable for Forest {
    fn node_bound(&self) -> usize {
        self.nodes().len()
    }

    fn to_index(&self, node: NodeId) -> usize {
        node.index()
    }

    fn from_index(&self, index: usize) -> NodeId {
        NodeId::from_index(index, self.serial)
    }
}

impl visit::NodeCompactIndexable for Forest {}

impl visit::Visitable for Forest {
    type Map = Visited;

    fn visit_map(&self) -> Visited {
        Visited(FixedBitSet::with_capacity(self.nodes().len()))
    }

    fn reset_map(&self, map: &mut Visited) {
        map.0.clear();
    }
}

impl visit::IntoNodeIdentifiers for &Forest {
    type NodeIdentifiers = NodeIds;

    fn node_identifiers(self) -> NodeIds {
        NodeIds {
            indices: 0..self.nodes().len(),
            forest: self.serial,
        }
    }
}

impl<'f> visit::IntoNeighbors for &'f Forest {
    type Neighbors = Neighbors<'f>;

    fn neighbors(self, node: NodeId) -> Neighbors<'f> {
        let links = self
            .node(node)
            .map_or(&[][..], |node| self.derivations.links(node.at));
        Neighbors {
            links: links.iter(),
            right: NodeRef::NONE,
            parents: [].iter(),
            forest: self.serial,
        }
    }
}

impl<'f> visit::IntoNeighborsDirected for &'f Forest {
    type NeighborsDirected = Neighbors<'f>;

    /// The parents are indexed when they are first asked for.
    fn neighbors_directed(self, node: NodeId, direction: Direction) -> Neighbors<'f> {
        if direction == Direction::Outgoing {
            return visit::IntoNeighbors::neighbors(self, node);
        }
        let parents = self.extras.parents.get_or_init(|| {
            let mut parents = vec![Vec::new(); self.nodes().len()];
            for (parent, child) in self.edges() {
                parents[child.index()].push(parent);
            }
            parents
        });
        Neighbors {
            links: [].iter(),
            right: NodeRef::NONE,
            parents: self
                .node(node)
                .map_or(&[][..], |_| &parents[node.index()])
                .iter(),
            forest: self.serial,
        }
    }
}

impl Forest {
    fn edges(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.nodes().flat_map(move |node| {
            visit::IntoNeighbors::neighbors(self, node.id()).map(move |child| (node.id(), child))
        })
    }

    /// A copy of the graph that the forest's petgraph traits show, with the same node numbers.
    pub fn to_digraph(&self) -> DiGraph<Node<'_>, ()> {
        let mut graph = DiGraph::new();
        for node in self.nodes() {
            graph.add_node(node);
        }
        for (parent, child) in self.edges() {
            graph.add_edge(
                NodeIndex::new(parent.index()),
                NodeIndex::new(child.index()),
                (),
            );
        }
        graph
    }
}
