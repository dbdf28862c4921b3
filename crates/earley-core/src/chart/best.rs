//! The keeper of the best source of each node. It needs weights of at most 1.

use super::keeper::Keeper;
use super::ledger::Ledger;
use super::predict::Waiting;
use super::sets::Sets;
use super::span::Completion;
use crate::automaton::{Finish, Scores};
use crate::graph::{Link, NodeRef};
use crate::limits::LimitError;
use crate::numbers::{Number, Score};

/// The best way to make a node so far.
#[derive(Clone, Copy)]
struct Source {
    score: Score,
    link: Link,
    finish: Finish,
}

impl Source {
    fn none() -> Self {
        Self {
            score: Score::zero(),
            link: Link::default(),
            finish: Finish::NONE,
        }
    }
}

pub(crate) struct BestLinks<'a> {
    scores: &'a Scores,
    ledger: Ledger<Score>,
    /// One for each node of the span being completed.
    sources: Vec<Source>,
}

impl<'a> BestLinks<'a> {
    pub(crate) fn new(scores: &'a Scores) -> Self {
        Self {
            scores,
            ledger: Ledger::new(),
            sources: Vec::new(),
        }
    }
}

impl Keeper for BestLinks<'_> {
    fn clear(&mut self) {
        self.ledger.clear();
    }

    fn catch_up(&mut self, sets: &Sets) {
        self.ledger.catch_up(self.scores, sets);
    }

    /// Both sides are shorter than the span, so their scores are final.
    #[inline(never)]
    fn advance(
        &mut self,
        span: &mut Completion<'_>,
        waiting: &[Waiting],
        place: usize,
        child: NodeRef,
    ) -> usize {
        let child_score = self.ledger.nodes[child.index()];
        for (run, (item, before)) in waiting
            .iter()
            .zip(&self.ledger.waiting[place..])
            .enumerate()
        {
            if item.origin != span.origin {
                return run;
            }
            if span.is_viable(item.target) {
                let node = span.node_for(item.target).index() - span.first;
                if node == self.sources.len() {
                    self.sources.push(Source::none());
                }
                let score = before.product(&child_score);
                if score > self.sources[node].score {
                    self.sources[node] = Source {
                        score,
                        link: Link {
                            left: item.left,
                            right: child,
                        },
                        finish: item.finish,
                    };
                }
            }
        }
        waiting.len()
    }

    /// Settles the links between nodes of the same span, and keeps one link for each node.
    /// Only a strictly better score replaces a source, so the links that stay form no cycle.
    fn seal(&mut self, span: &mut Completion<'_>) -> Result<(), LimitError> {
        let sets = &mut *span.sets;
        self.ledger.value_waiting(self.scores, sets, |_| {});
        self.sources
            .resize(sets.graph.nodes.len() - span.first, Source::none());
        self.ledger
            .nodes
            .extend(self.sources.iter().map(|source| source.score));
        let mut improved = true;
        while improved {
            improved = false;
            for found in &sets.pending {
                let [left, right] = [found.link.left, found.link.right]
                    .map(|side| self.ledger.of(side, self.scores, sets));
                let score = self.scores.finishing(&left.product(right), found.finish);
                if score > self.ledger.nodes[found.node.index()] {
                    self.ledger.nodes[found.node.index()] = score;
                    self.sources[found.node.index() - span.first] = Source {
                        score,
                        link: found.link,
                        finish: found.finish,
                    };
                    improved = true;
                }
            }
            // A long chain of unit rules can take a round for each of its links.
            if sets.pace.is_due(sets.pending.len()) {
                sets.budget.check_time()?;
            }
        }
        sets.pending.clear();
        for (node, source) in (span.first..).zip(self.sources.drain(..)) {
            sets.graph.push_link(source.link, source.finish);
            sets.graph.nodes[node].links_end = sets.graph.links.len() as u32;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.ledger.bytes()
    }
}
