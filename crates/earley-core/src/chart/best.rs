//! The chart that keeps only the best source of each node. It needs weights of at most 1.

use super::complete::Completion;
use super::predict::Waiting;
use crate::automaton::WeightId;
use crate::graph::{Link, NodeRef};
use crate::limits::LimitError;

#[derive(Default)]
pub(crate) struct BestSources {
    /// For each node, the log weight of its best derivation.
    scores: Vec<f64>,
    /// For each node of the span being completed, its best source so far.
    sources: Vec<(Link, WeightId)>,
}

impl BestSources {
    pub(crate) fn clear(&mut self) {
        self.scores.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.scores[..])
    }

    pub(crate) fn add_words(&mut self, nodes: usize) {
        self.scores.resize(nodes, 0.0);
    }

    #[inline]
    pub(crate) fn add_node(&mut self) {
        self.scores.push(f64::NEG_INFINITY);
        self.sources.push(Default::default());
    }
}

impl<const BEST: bool> Completion<'_, BEST> {
    #[inline]
    pub(crate) fn score(&self, node: NodeRef) -> f64 {
        // A deferred node has a high bit set, and so lies past the end.
        self.sets
            .best
            .scores
            .get(node.index())
            .copied()
            .unwrap_or_else(|| match (node.as_empty(), node.as_chain(), self.scores) {
                (Some(slot), _, Some(scores)) => scores.empties[slot.index()],
                (_, Some(chain), _) => self.sets.chains.score(chain),
                _ => 0.0,
            })
    }

    #[inline]
    pub(crate) fn weight_score(&self, weight: WeightId) -> f64 {
        self.scores
            .map_or(0.0, |scores| scores.weights[weight.index()])
    }

    #[inline]
    fn offer(&mut self, node: NodeRef, score: f64, link: Link, weight: WeightId) -> bool {
        let best = &mut self.sets.best;
        let is_better = score > best.scores[node.index()];
        if is_better {
            best.scores[node.index()] = score;
            best.sources[node.index() - self.first] = (link, weight);
        }
        is_better
    }

    /// Like `advance`. Both sides are shorter than the span, so their scores are final.
    #[inline]
    pub(crate) fn advance_best(&mut self, waiting: &[Waiting], child: NodeRef) -> usize {
        let child_score = self.score(child);
        for (run, item) in waiting.iter().enumerate() {
            if item.origin != self.origin {
                return run;
            }
            if self.is_viable(item.target) {
                let score = self.score(item.left) + child_score + self.weight_score(item.weight);
                let node = self.node_for(item.target);
                self.offer(
                    node,
                    score,
                    Link {
                        left: item.left,
                        right: child,
                    },
                    item.weight,
                );
            }
        }
        waiting.len()
    }

    /// Settles the links between nodes of the same span, and keeps one link for each node. Only a strictly
    /// better score replaces a source, so the links that stay form no cycle.
    pub(crate) fn seal_best(&mut self) -> Result<(), LimitError> {
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for found in 0..self.sets.pending.len() {
                let found = self.sets.pending[found];
                let score = self.score(found.link.left)
                    + self.score(found.link.right)
                    + self.weight_score(found.weight);
                improved |= self.offer(found.node, score, found.link, found.weight);
            }
            // A long chain of unit rules can take a round for each of its links.
            if self.sets.pace.is_due(self.sets.pending.len()) {
                self.sets.budget.check_time()?;
            }
        }
        self.sets.pending.clear();
        let graph = &mut self.sets.graph;
        for (node, (link, weight)) in (self.first..).zip(self.sets.best.sources.drain(..)) {
            graph.push_link(link, weight);
            graph.nodes[node].links_end = graph.links.len() as u32;
        }
        Ok(())
    }
}
