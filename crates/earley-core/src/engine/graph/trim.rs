//! Copies out the part of a graph that its root reaches, children before parents.
//!
//! A chart holds many constituents that no whole parse uses. A depth-first walk from the root finds the others,
//! and copies each as it leaves it. Unit rules and empty rules can make cycles, so the walk is Tarjan's (1972),
//! which finds the nodes of each cycle together. Its stack is on the heap, so no depth can overflow it.

use super::{Graph, Link, NodeRef, Trimmed};
use crate::limits::{Budget, LimitError, Pace};

/// The mark of a node that the walk has not met.
const UNVISITED: u32 = 0;
/// A mark with this bit is that of a node that has been copied, and its other bits are the copy's number. Any
/// other mark is the node's place on the stack, from 1.
const FINISHED: u32 = 1 << 31;

/// A node on the path from the root.
struct Visit {
    /// The first link that may still have a child to visit.
    next: u32,
    links_end: u32,
    /// The node's place on the stack.
    place: u32,
    /// The lowest place on the stack that the node is known to lead back to, or `FINISHED` for none.
    lowest: u32,
}

/// Working space, kept from sentence to sentence.
#[derive(Default)]
pub(crate) struct Trimmer {
    marks: Vec<u32>,
    visits: Vec<Visit>,
    /// Nodes whose component is not finished, each with the node that holds its links.
    stack: Vec<(NodeRef, NodeRef)>,
}

impl Trimmer {
    /// `resolve` gives the node whose links stand for those of another. None of those links may be deferred, and it
    /// may grow the graph to see to that.
    pub(crate) fn trim(
        &mut self,
        source: &mut Graph,
        root: NodeRef,
        mut resolve: impl FnMut(&mut Graph, NodeRef) -> NodeRef,
        budget: &Budget,
    ) -> Result<Trimmed, LimitError> {
        const NODES_IN_A_TYPICAL_FOREST: usize = 512;
        const LINKS_IN_A_LARGE_CHART: usize = 50_000;
        let is_large = source.links.len() > LINKS_IN_A_LARGE_CHART;
        let guess = source.nodes.len().min(NODES_IN_A_TYPICAL_FOREST);
        let mut out = Trimmed {
            graph: Graph::with_capacity(source.keeps_finishes, guess, guess),
            cycles: Vec::new(),
        };
        // A large forest that grew by doubling would be copied again and again, each time to fresh pages.
        if is_large {
            out.graph.reserve_like(source);
        }
        self.visits.clear();
        self.stack.clear();
        self.marks.clear();
        self.marks.resize(source.nodes.len(), UNVISITED);
        // A missing side counts as copied already, to place 0.
        self.marks[NodeRef::NONE.index()] = FINISHED;
        self.enter(source, root, &mut resolve);
        let mut pace = Pace::default();
        while let Some(visit) = self.visits.last_mut() {
            // Go down, for as long as the node has a child that the walk has not met.
            if let Some(child) = visit.next_unvisited(&source.links, &self.marks) {
                let nodes_before = source.nodes.len();
                self.enter(source, child, &mut resolve);
                // Only making deferred nodes can take long on the way down.
                if source.nodes.len() > nodes_before
                    && pace.is_due(source.nodes.len() - nodes_before)
                {
                    source.check(budget, out.graph.bytes() + self.bytes())?;
                }
                continue;
            }
            // All its children are done, so go up.
            let place = visit.place;
            let lowest = visit.lowest;
            self.visits.pop();
            if lowest < place {
                // It leads back to an ancestor. It stays on the stack, to be copied with that ancestor's cycle.
                if let Some(parent) = self.visits.last_mut() {
                    parent.lowest = parent.lowest.min(lowest);
                }
                continue;
            }
            // It leads back to nothing higher. So it is alone, or the top of a cycle of all above it on the stack.
            let first = out.graph.nodes.len();
            let links_before = out.graph.links.len();
            self.copy_component(source, place as usize - 1, &mut out.graph);
            if lowest == place {
                out.cycles.push(first..out.graph.nodes.len());
            }
            if pace.is_due(1 + out.graph.links.len() - links_before) {
                source.check(budget, out.graph.bytes() + self.bytes())?;
            }
        }
        if is_large {
            out.graph.shrink_to_fit();
        }
        Ok(out)
    }

    /// The copy that the last trimming made of a node, if its root reached it.
    pub(super) fn copy_of(&self, node: NodeRef) -> Option<NodeRef> {
        let mark = self.marks[node.index()];
        (mark != UNVISITED).then(|| NodeRef::at((mark & !FINISHED) as usize))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.marks[..]) + size_of_val(&self.visits[..]) + size_of_val(&self.stack[..])
    }

    #[inline]
    fn enter(
        &mut self,
        source: &mut Graph,
        node: NodeRef,
        resolve: &mut impl FnMut(&mut Graph, NodeRef) -> NodeRef,
    ) {
        let holder = resolve(source, node);
        if self.marks.len() < source.nodes.len() {
            self.marks.resize(source.nodes.len(), UNVISITED);
        }
        self.stack.push((node, holder));
        let place = self.stack.len() as u32;
        let links = source.link_range(holder);
        self.marks[node.index()] = place;
        self.visits.push(Visit {
            next: links.start as u32,
            links_end: links.end as u32,
            place,
            lowest: FINISHED,
        });
    }

    #[inline]
    fn copy_component(&mut self, source: &Graph, from: usize, out: &mut Graph) {
        // The members of a cycle link to each other, so all get their numbers before any link is copied.
        for (&(node, _), id) in self.stack[from..]
            .iter()
            .rev()
            .zip(out.nodes.len() as u32..)
        {
            self.marks[node.index()] = FINISHED | id;
        }
        let renamed = |node: NodeRef| NodeRef::at((self.marks[node.index()] & !FINISHED) as usize);
        for &(_, holder) in self.stack[from..].iter().rev() {
            let links = source.link_range(holder);
            if source.keeps_finishes {
                out.finishes
                    .extend_from_slice(&source.finishes[links.clone()]);
            }
            out.links
                .extend(source.links[links].iter().map(|link| Link {
                    left: renamed(link.left),
                    right: renamed(link.right),
                }));
            let held = source.node(holder);
            out.push_node(held.slot, held.start, held.end);
        }
        self.stack.truncate(from);
    }
}

impl Visit {
    #[inline]
    fn next_unvisited(&mut self, links: &[Link], marks: &[u32]) -> Option<NodeRef> {
        let first = self.next as usize;
        for (at, link) in (first..).zip(&links[first..self.links_end as usize]) {
            let left = marks[link.left.index()];
            let right = marks[link.right.index()];
            if left == UNVISITED || right == UNVISITED {
                self.next = at as u32;
                return Some(if left == UNVISITED {
                    link.left
                } else {
                    link.right
                });
            }
            // The mark of a copied child is too high to matter here.
            self.lowest = self.lowest.min(left).min(right);
        }
        None
    }
}
