//! Makes a forest from some of a chart's links: the probable ones, which the outside pass in `outside` has found.

use super::sets::Sets;
use crate::engine::automaton::{Automaton, Finish};
use crate::engine::graph::{Graph, Link, NodeRef, Pending, Trimmed};
use crate::limits::{LimitError, Meter};

impl Sets {
    /// The trees that use only these links, if there are any. The links must come as the outside pass gives them.
    pub(crate) fn thinned(
        &mut self,
        automaton: &Automaton,
        mut links: Vec<Pending>,
        meter: &mut Meter,
    ) -> Result<Option<Trimmed>, LimitError> {
        meter.take(2 * size_of_val(&links[..]) + self.graph.nodes.len() * size_of::<NodeRef>())?;
        links.reverse();
        let mut copy = PartialCopy::of_words(&self.graph);
        let first_phrase = copy.graph.nodes.len();
        // A link is of use only if both its sides have a tree. One pass settles that, except in a cycle.
        let mut pending = Vec::with_capacity(links.len());
        loop {
            meter.step(links.len())?;
            let before = links.len();
            links.retain(|found| !copy.add(found, &self.graph, &mut pending));
            if links.len() == before {
                break;
            }
        }
        copy.graph.seal(first_phrase, &mut pending);
        let Some(root) = self.root.and_then(|root| copy.renamed(root)) else {
            return Ok(None);
        };
        std::mem::swap(&mut self.graph, &mut copy.graph);
        let trimmed = self.copy_out(automaton, root);
        std::mem::swap(&mut self.graph, &mut copy.graph);
        trimmed.map(Some)
    }
}

/// The nodes that are known to have a tree, in a graph of their own.
struct PartialCopy {
    graph: Graph,
    /// For each node of the chart, its copy or `NONE`.
    copies: Vec<NodeRef>,
}

impl PartialCopy {
    fn of_words(chart: &Graph) -> Self {
        let mut graph = Graph::new(chart.keeps_finishes);
        let mut copies = vec![NodeRef::NONE; chart.nodes.len()];
        for (place, node) in chart.nodes.iter().enumerate() {
            if !node.slot.is_terminal() {
                continue;
            }
            // The only links that such a chart stores are those from a terminal, given as a tag, to its token.
            for link in &chart.links[graph.links.len()..node.links_end as usize] {
                let right = copies[link.right.index()];
                graph.push_link(Link { right, ..*link }, Finish::NONE);
            }
            copies[place] = graph.push_node(node.slot, node.start, node.end);
        }
        Self { graph, copies }
    }

    /// What stands for a side of a link in the copy, if it has a tree.
    fn renamed(&self, side: NodeRef) -> Option<NodeRef> {
        if side == NodeRef::NONE || side.is_deferred() {
            Some(side)
        } else {
            self.copies[side.index()].present()
        }
    }

    /// Copies a link if both its sides have a tree, and says whether it did.
    fn add(&mut self, found: &Pending, chart: &Graph, pending: &mut Vec<Pending>) -> bool {
        let sides = (
            self.renamed(found.link.left),
            self.renamed(found.link.right),
        );
        let (Some(left), Some(right)) = sides else {
            return false;
        };
        let parent = &mut self.copies[found.node.index()];
        if *parent == NodeRef::NONE {
            let node = chart.node(found.node);
            *parent = self.graph.open(node.slot, node.start, node.end);
        }
        self.graph
            .add_pending(pending, *parent, Link { left, right }, found.finish);
        true
    }
}
