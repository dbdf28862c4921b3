//! The keeper of the best source of each node. No cycle may gain: weights must be at most 1, and
//! with a span table there must be no cycle.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::Arc;

use super::chart_values::{ChartValues, without_node};
use super::keeper::{AllLinks, Keeper};
use super::predict::Waiting;
use super::sets::Sets;
use super::span::OpenSpan;
use super::span_table::{IndexedSpanTable, SpanFactors};
use super::stack::{Stack, Values};
use super::touched::Touched;
use crate::engine::automaton::{Automaton, Finish, LogWeights, Slot};
use crate::engine::graph::{Graph, Link, NodeRef};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Number, Score};
use crate::limits::LimitError;

/// The best way to make a node so far.
#[derive(Clone, Copy)]
struct BestLink {
    /// Without the node's own score from a span table. Adding that could round two scores to one, and so make a tie that
    /// the search for the best trees of a whole forest does not see.
    score: Score,
    link: Link,
    finish: Finish,
}

impl BestLink {
    fn none() -> Self {
        Self {
            score: Score::zero(),
            link: Link::default(),
            finish: Finish::NONE,
        }
    }
}

/// The best way to reach a slot by advancing an item: its score, the item's place in `waiting`, and the child.
#[derive(Clone, Copy)]
struct Advance {
    score: f64,
    place_and_child: u64,
}

const NO_ADVANCE: Advance = Advance {
    score: f64::NEG_INFINITY,
    place_and_child: 0,
};

pub(crate) struct BestLinks<'a> {
    log_weights: &'a LogWeights,
    chart_values: ChartValues<Score>,
    /// One for each node of the span being completed.
    sources: Vec<BestLink>,
    advances: Touched<Advance>,
    span_scores: Option<SpanFactors<Score>>,
}

impl<'a> BestLinks<'a> {
    pub(crate) fn new(log_weights: &'a LogWeights) -> Self {
        Self {
            log_weights,
            chart_values: ChartValues::new(),
            sources: Vec::new(),
            advances: Touched::new(),
            span_scores: None,
        }
    }

    /// Looks up the span table's scores for the span that is being completed.
    #[inline(never)]
    fn move_to(&mut self, span: &OpenSpan<'_>, span_table: &Arc<IndexedSpanTable>) {
        self.span_scores
            .get_or_insert_with(|| SpanFactors::new(span_table, |score| Some(Score(score))))
            .move_to(span.origin..span.end);
    }
}

impl Keeper for BestLinks<'_> {
    fn clear(&mut self, slots: usize) {
        self.advances.reset(slots, &NO_ADVANCE);
        self.chart_values.clear();
        self.span_scores = None;
    }

    fn run_stack(
        &mut self,
        sets: &mut Sets,
        automaton: &Automaton,
        lattice: &Lattice,
    ) -> Result<u32, LimitError> {
        Stack::run(sets, automaton, lattice, self)
    }

    fn catch_up(&mut self, sets: &Sets) {
        self.chart_values.catch_up(self.log_weights, sets);
    }

    /// Both sides are shorter than the span, so their scores are final.
    #[inline]
    fn advance(
        &mut self,
        span: &mut OpenSpan<'_>,
        waiting: &[Waiting],
        place: usize,
        child: NodeRef,
    ) -> usize {
        let child_score = self.chart_values.nodes[child.index()].0;
        let mut place_and_child = (child.index() as u64) << u32::BITS | place as u64;
        let items = (waiting, &self.chart_values.waiting[place..]);
        self.advances
            .update_each(items, span.origin, |best, before| {
                let score = before.0 + child_score;
                let was_blank = best.score == f64::NEG_INFINITY;
                let is_better = score > best.score;
                best.place_and_child =
                    select_unpredictable(is_better, place_and_child, best.place_and_child);
                best.score = if is_better { score } else { best.score };
                place_and_child += 1;
                was_blank
            })
    }

    #[inline]
    fn make_nodes(&mut self, span: &mut OpenSpan<'_>) {
        self.advances.drain(|slot, best| {
            let Advance {
                score,
                place_and_child,
            } = std::mem::replace(best, NO_ADVANCE);
            if span.is_viable(slot) {
                span.node_for(slot);
                let item = span.sets.predictions.waiting[place_and_child as u32 as usize];
                let link = Link {
                    left: item.left,
                    right: NodeRef::at((place_and_child >> u32::BITS) as usize),
                };
                self.sources.push(BestLink {
                    score: Score(score),
                    link,
                    finish: item.finish,
                });
            }
        });
        if let Some(span_table) = &span.sets.span_table {
            self.move_to(span, span_table);
        }
    }

    /// Settles the links between nodes of the same span, and keeps one link for each node.
    /// Only a strictly better score replaces a source, so the links that stay form no cycle.
    fn seal(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError> {
        let sets = &mut *span.sets;
        self.chart_values
            .value_waiting(self.log_weights, sets, |_| {});
        self.sources
            .resize(sets.graph.nodes.len() - span.first, BestLink::none());
        let with_own = |score: Score, slot: Slot| {
            let own = self.span_scores.as_ref().and_then(|scores| scores.of(slot));
            own.map_or(score, |own| score.product(own))
        };
        let made = self.sources.iter().zip(&sets.graph.nodes[span.first..]);
        self.chart_values
            .nodes
            .extend(made.map(|(source, node)| with_own(source.score, node.slot)));
        let mut improved = true;
        while improved {
            improved = false;
            for found in &sets.pending {
                let [left, right] = [found.link.left, found.link.right]
                    .map(|side| self.chart_values.of(side, self.log_weights, sets));
                let score = self
                    .log_weights
                    .finishing(left, found.finish)
                    .product(right);
                if score > self.sources[found.node.index() - span.first].score {
                    self.chart_values.nodes[found.node.index()] =
                        with_own(score, sets.graph.node(found.node).slot);
                    self.sources[found.node.index() - span.first] = BestLink {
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
        self.chart_values.bytes()
    }
}

/// On the stack a node has one link, which is therefore its best. The chart will need its score.
impl Values for BestLinks<'_> {
    type Value = NodeRef;

    fn without_node(&self, side: NodeRef) -> NodeRef {
        side
    }

    fn word(&mut self, graph: &mut Graph, terminal: Slot, position: u32) -> NodeRef {
        let word = AllLinks.word(graph, terminal, position);
        self.chart_values
            .nodes
            .resize(graph.nodes.len(), Score::one());
        word
    }

    fn node(
        &mut self,
        graph: &mut Graph,
        node: (Slot, Range<u32>),
        (left, right): (&NodeRef, &NodeRef),
        finish: Finish,
    ) -> Option<NodeRef> {
        let score = |side: &NodeRef| match self.chart_values.nodes.get(side.index()) {
            Some(score) => score,
            None => without_node(self.log_weights, *side),
        };
        let score = self
            .log_weights
            .finishing(score(left), finish)
            .product(score(right));
        self.chart_values.nodes.push(score);
        AllLinks.node(graph, node, (left, right), finish)
    }

    fn hand_over(&mut self, _: &mut Graph, node: &NodeRef) -> NodeRef {
        *node
    }
}
