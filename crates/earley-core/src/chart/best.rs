//! The chart that keeps only the best source of each node. It needs weights of at most 1.

use super::complete::Completion;
use super::predict::Waiting;
use crate::automaton::Finish;
use crate::graph::{Link, NodeRef};
use crate::limits::LimitError;

#[derive(Default)]
pub(super) struct BestSources {
    /// For each node, the log weight of its best derivation.
    scores: Vec<f64>,
    /// For each node of the span being completed, its best source so far.
    sources: Vec<(Link, Finish)>,
}

impl BestSources {
    pub(super) fn clear(&mut self) {
        self.scores.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.scores[..])
    }

    pub(super) fn add_words(&mut self, nodes: usize) {
        self.scores.resize(nodes, 0.0);
    }

    #[inline]
    pub(super) fn add_node(&mut self) {
        self.scores.push(f64::NEG_INFINITY);
        self.sources.push(Default::default());
    }
}

impl<const BEST: bool> Completion<'_, BEST> {
    /// The score of a node's best derivation.
    #[inline]
    pub(super) fn score(&self, node: NodeRef) -> f64 {
        // A deferred node has a high bit set, and so lies past the end.
        if let Some(&score) = self.sets.best.scores.get(node.index()) {
            return score;
        }
        match (node.as_empty(), node.as_chain(), self.scores) {
            (Some(slot), _, Some(scores)) => scores.empties[slot.index()],
            (_, Some(chain), _) => self.sets.chains.score(chain),
            _ => 0.0,
        }
    }

    #[inline]
    pub(super) fn finish_score(&self, finish: Finish) -> f64 {
        self.scores
            .map_or(0.0, |scores| scores.finishes[finish.index()])
    }

    #[inline]
    fn offer(&mut self, node: NodeRef, score: f64, link: Link, finish: Finish) -> bool {
        let best = &mut self.sets.best;
        let is_better = score > best.scores[node.index()];
        if is_better {
            best.scores[node.index()] = score;
            best.sources[node.index() - self.first] = (link, finish);
        }
        is_better
    }

    /// Like `advance`. Both sides are shorter than the span, so their scores are final.
    #[inline(never)]
    pub(super) fn advance_best(&mut self, waiting: &[Waiting], child: NodeRef) -> usize {
        let child_score = self.score(child);
        for (run, item) in waiting.iter().enumerate() {
            if item.origin != self.origin {
                return run;
            }
            if self.is_viable(item.target) {
                let score = self.score(item.left) + child_score + self.finish_score(item.finish);
                let node = self.node_for(item.target);
                self.offer(
                    node,
                    score,
                    Link {
                        left: item.left,
                        right: child,
                    },
                    item.finish,
                );
            }
        }
        waiting.len()
    }

    /// Settles the links between nodes of the same span, and keeps one link for each node. Only a strictly
    /// better score replaces a source, so the links that stay form no cycle.
    pub(super) fn seal_best(&mut self) -> Result<(), LimitError> {
        let mut improved = true;
        while improved {
            improved = false;
            for found in 0..self.sets.pending.len() {
                let found = self.sets.pending[found];
                let score = self.score(found.link.left)
                    + self.score(found.link.right)
                    + self.finish_score(found.finish);
                improved |= self.offer(found.node, score, found.link, found.finish);
            }
            // A long chain of unit rules can take a round for each of its links.
            if self.sets.pace.is_due(self.sets.pending.len()) {
                self.sets.budget.check_time()?;
            }
        }
        self.sets.pending.clear();
        let graph = &mut self.sets.graph;
        for (node, (link, finish)) in (self.first..).zip(self.sets.best.sources.drain(..)) {
            graph.push_link(link, finish);
            graph.nodes[node].links_end = graph.links.len() as u32;
        }
        Ok(())
    }
}
