//! Copies out the part of a graph that its root reaches, children before parents.
//!
//! This is Tarjan's algorithm with a heap stack, so the nodes of a cycle come out side by side.

use std::ops::Range;

use super::{Graph, Link, NodeRef};
use crate::limits::{Budget, LimitError, Pace};

/// Marks from here up are finished nodes, and hold the new id. Below are places on the stack, from 1.
const FINISHED: u32 = 1 << 31;

pub(crate) struct Trimmed {
    pub(crate) graph: Graph,
    pub(crate) cycles: Vec<Range<usize>>,
}

/// What the owner of a graph may do while it is trimmed.
pub(crate) trait Visitor {
    /// The node whose links stand for those of `node`; none of them may be deferred. It may grow the graph.
    fn resolve(&mut self, _graph: &mut Graph, node: NodeRef) -> NodeRef {
        node
    }

    /// Hears of each node that is kept, in the new order.
    fn kept(&mut self, _node: NodeRef) {}
}

struct Frame {
    /// The first link that may still have a child to visit.
    next: u32,
    links_end: u32,
    place: u32,
    lowest: u32,
}

/// Working space, kept from sentence to sentence.
#[derive(Default)]
pub(crate) struct Trimmer {
    marks: Vec<u32>,
    frames: Vec<Frame>,
    /// Nodes whose component is not finished, each with the node that holds its links.
    stack: Vec<(NodeRef, NodeRef)>,
}

impl Trimmer {
    pub(crate) fn trim(
        &mut self,
        source: &mut Graph,
        root: NodeRef,
        visitor: &mut impl Visitor,
        budget: &Budget,
    ) -> Result<Trimmed, LimitError> {
        let guess = source.nodes.len().min(512);
        let mut out = Trimmed {
            graph: Graph::with_capacity(source.is_weighted, guess, guess),
            cycles: Vec::new(),
        };
        self.frames.clear();
        self.stack.clear();
        self.marks.clear();
        self.marks.resize(source.nodes.len(), 0);
        self.marks[0] = FINISHED;
        self.enter(source, root, visitor);
        let mut pace = Pace::default();
        while let Some(frame) = self.frames.last_mut() {
            if let Some(child) = frame.next_unvisited(&source.links, &self.marks) {
                let nodes_before = source.nodes.len();
                self.enter(source, child, visitor);
                // Only making deferred nodes can take long on the way down.
                if source.nodes.len() > nodes_before
                    && pace.is_due(source.nodes.len() - nodes_before)
                {
                    source.check(budget, out.graph.bytes() + self.bytes())?;
                }
                continue;
            }
            let (place, lowest) = (frame.place, frame.lowest);
            self.frames.pop();
            if lowest < place {
                self.frames
                    .last_mut()
                    .into_iter()
                    .for_each(|parent| parent.lowest = parent.lowest.min(lowest));
                continue;
            }
            let (first, links_before) = (out.graph.nodes.len(), out.graph.links.len());
            self.copy_component(source, place as usize - 1, &mut out.graph, visitor);
            if lowest == place {
                out.cycles.push(first..out.graph.nodes.len());
            }
            if pace.is_due(1 + out.graph.links.len() - links_before) {
                source.check(budget, out.graph.bytes() + self.bytes())?;
            }
        }
        Ok(out)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.marks[..]) + size_of_val(&self.frames[..]) + size_of_val(&self.stack[..])
    }

    #[inline]
    fn enter(&mut self, source: &mut Graph, node: NodeRef, visitor: &mut impl Visitor) {
        let holder = visitor.resolve(source, node);
        if self.marks.len() < source.nodes.len() {
            self.marks.resize(source.nodes.len(), 0);
        }
        self.stack.push((node, holder));
        let (place, links) = (self.stack.len() as u32, source.link_range(holder));
        self.marks[node.index()] = place;
        self.frames.push(Frame {
            next: links.start as u32,
            links_end: links.end as u32,
            place,
            lowest: FINISHED,
        });
    }

    #[inline]
    fn copy_component(
        &mut self,
        source: &Graph,
        from: usize,
        out: &mut Graph,
        visitor: &mut impl Visitor,
    ) {
        for (&(node, _), id) in self.stack[from..]
            .iter()
            .rev()
            .zip(out.nodes.len() as u32..)
        {
            self.marks[node.index()] = FINISHED | id;
        }
        let renamed = |node: NodeRef| NodeRef::at((self.marks[node.index()] & !FINISHED) as usize);
        for &(node, holder) in self.stack[from..].iter().rev() {
            let links = source.link_range(holder);
            if source.is_weighted {
                out.weights
                    .extend_from_slice(&source.weights[links.clone()]);
            }
            out.links
                .extend(source.links[links].iter().map(|link| Link {
                    left: renamed(link.left),
                    right: renamed(link.right),
                }));
            let held = source.node(holder);
            out.push_node(held.slot, held.start, held.end);
            visitor.kept(node);
        }
        self.stack.truncate(from);
    }
}

impl Frame {
    #[inline]
    fn next_unvisited(&mut self, links: &[Link], marks: &[u32]) -> Option<NodeRef> {
        let first = self.next as usize;
        for (at, link) in (first..).zip(&links[first..self.links_end as usize]) {
            let (left, right) = (marks[link.left.index()], marks[link.right.index()]);
            if left == 0 || right == 0 {
                self.next = at as u32;
                return Some(if left == 0 { link.left } else { link.right });
            }
            self.lowest = self.lowest.min(left).min(right);
        }
        None
    }
}
