//! The keeper that sums the trees of each node, and stores no link.
//!
//! A waiting item carries its own value, so no node is looked at again once its set is done. The nodes are dropped
//! then, and what is left of the chart is only the record of who awaits what.

use std::ops::Range;
use std::sync::Arc;

use super::chart_values::{ChartValues, without_node};
use super::keeper::Keeper;
use super::predict::Waiting;
use super::sets::Sets;
use super::span::OpenSpan;
use super::span_table::{IndexedSpanTable, SpanFactors};
use super::stack::{Stack, Values};
use super::touched::Touched;
use crate::engine::automaton::{Automaton, Finish, Slot, SumTables};
use crate::engine::graph::{Graph, NodeRef, Pending};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Count, QuickCount, Summand};
use crate::limits::{LimitError, Meter};

pub(crate) struct Sums<V> {
    pub(super) tables: Arc<SumTables<V>>,
    pub(super) chart_values: ChartValues<V>,
    /// For each slot, its sum so far over the span being completed.
    open: Touched<V>,
    /// A cycle is solved once for its grammar, so with these there must be none.
    span_factors: Option<SpanFactors<V>>,
    is_in_range: bool,
    /// The bytes of the large numbers that this span has made, as a measure of its work.
    digits: usize,
}

impl<V: Summand> Sums<V> {
    pub(crate) fn new(tables: Arc<SumTables<V>>) -> Self {
        Self {
            tables,
            chart_values: ChartValues::new(),
            open: Touched::new(),
            span_factors: None,
            is_in_range: true,
            digits: 0,
        }
    }

    /// The sum over the trees of the sentence so far, if it is one.
    pub(crate) fn of_root(&self, sets: &Sets) -> Option<&V> {
        Some(self.chart_values.of(sets.root?, &self.tables.factors, sets))
    }

    /// The state and the origin of each item of the newest set, and the sum over its children.
    pub(crate) fn of_items<'a>(
        &'a self,
        sets: &'a Sets,
    ) -> impl Iterator<Item = (Slot, usize, &'a V)> {
        sets.items.iter().map(|item| {
            (
                item.state,
                item.origin as usize,
                &self.chart_values.nodes[item.node.index()],
            )
        })
    }

    /// Gives back the memory of a long sentence.
    pub(crate) fn shrink(&mut self) {
        if self.bytes() > super::sets::MOST_BYTES_KEPT {
            self.chart_values = ChartValues::new();
        }
    }

    #[inline]
    fn add_link(&mut self, found: &Pending, sets: &Sets) {
        let factors = &self.tables.factors;
        let mut sum =
            std::mem::replace(&mut self.chart_values.nodes[found.node.index()], V::zero());
        let [left, right] = [found.link.left, found.link.right]
            .map(|side| self.chart_values.of(side, factors, sets));
        let mut before = factors.finishing(left, found.finish);
        if let Some(span_factors) = &self.span_factors
            && let Some(own) = span_factors.of(sets.graph.node(found.node).slot)
        {
            before = before.product(own);
        }
        sum.add_product(&before, right);
        self.is_in_range &= sum.settle();
        self.chart_values.nodes[found.node.index()] = sum;
    }

    /// Adds the links within the span, and leaves them sorted so that a child's links come before its parent's.
    #[inline]
    pub(super) fn add_pending_links(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError> {
        if span.sets.pending.is_empty() {
            return Ok(());
        }

        self.chart_values
            .nodes
            .resize(span.sets.graph.nodes.len(), V::zero());
        let mut pending = std::mem::take(&mut span.sets.pending);
        let same_span = span.automaton.same_span();
        let rank = |found: &Pending| same_span.rank(span.sets.graph.node(found.node).slot);
        pending.sort_unstable_by_key(rank);
        for links in pending.chunk_by(|first, second| rank(first) == rank(second)) {
            if let Some(cycle) = same_span.cycle(rank(&links[0])) {
                self.add_cycle(cycle, links, span)?;
            } else {
                for found in links {
                    self.add_link(found, span.sets);
                }
            }
        }
        span.sets.pending = pending;
        Ok(())
    }

    /// Adds the links into a cycle, and then all the turns of the cycle at once.
    #[cold]
    fn add_cycle(
        &mut self,
        (cycle, members): (usize, &[Slot]),
        links: &[Pending],
        span: &OpenSpan<'_>,
    ) -> Result<(), LimitError> {
        let sets = &*span.sets;
        let nodes = || members.iter().map(|member| sets.node_of[member.index()]);
        if !V::IS_WEIGHED {
            // Each turn of the cycle gives one more tree.
            let infinite = V::one().star();
            for node in nodes().filter_map(NodeRef::present) {
                self.chart_values.nodes[node.index()] = infinite.clone();
            }
            return Ok(());
        }
        let is_member = |side: NodeRef| {
            side.index() >= span.first
                && sets
                    .graph
                    .nodes
                    .get(side.index())
                    .is_some_and(|node| members.binary_search(&node.slot).is_ok())
        };
        for found in links
            .iter()
            .filter(|found| !is_member(found.link.left) && !is_member(found.link.right))
        {
            self.add_link(found, sets);
        }
        let from_outside = nodes().map(|node| {
            node.present().map_or_else(V::zero, |node| {
                self.chart_values.nodes[node.index()].clone()
            })
        });
        let solved = self.tables.cycles[cycle]
            .solve(from_outside.collect(), &mut Meter::new(sets.budget.clone()))?;
        for (node, mut sum) in nodes()
            .zip(solved)
            .filter(|(node, _)| *node != NodeRef::NONE)
        {
            self.is_in_range &= sum.settle();
            self.chart_values.nodes[node.index()] = sum;
        }
        Ok(())
    }

    /// Multiplies the nodes that have just been made by advancing items by the span table's factors.
    #[inline(never)]
    fn score_new_nodes(&mut self, span: &OpenSpan<'_>, span_table: &Arc<IndexedSpanTable>) {
        let span_factors = self
            .span_factors
            .get_or_insert_with(|| SpanFactors::new(span_table, V::of_score));
        self.is_in_range &= span_factors.move_to(span.origin..span.end);
        let nodes = &span.sets.graph.nodes[span.first..];
        for (sum, node) in self.chart_values.nodes[span.first..].iter_mut().zip(nodes) {
            if let Some(own) = span_factors.of(node.slot) {
                *sum = sum.product(own);
                self.is_in_range &= sum.settle();
            }
        }
    }

    /// Leo's shortcut multiplies many values into one, so that one is checked as a node is.
    #[inline]
    fn value_new_steps(&mut self, sets: &Sets) {
        self.chart_values
            .value_waiting(&self.tables.factors, sets, |chain| {
                self.is_in_range &= chain.settle()
            });
    }
}

impl Sums<Count> {
    /// Takes over from a quick count that gave up in the newest set. The sums of the sets before are exact, so only
    /// that set needs to be built again.
    pub(crate) fn take_over(&mut self, quick: &Sums<QuickCount>, slots: usize) {
        self.clear(slots);
        // One of Leo's chains may be what grew too large. The values that are left out here are worked out again.
        let exact = quick
            .chart_values
            .waiting
            .iter()
            .map_while(|count| count.exact());
        self.chart_values.waiting.extend(exact);
    }
}

impl<V: Summand> Keeper for Sums<V> {
    fn clear(&mut self, slots: usize) {
        self.chart_values.clear();
        self.open.reset(slots, &V::zero());
        self.span_factors = None;
        self.is_in_range = true;
    }

    fn run_stack(
        &mut self,
        sets: &mut Sets,
        automaton: &Automaton,
        lattice: &Lattice,
    ) -> Result<u32, LimitError> {
        Stack::run(sets, automaton, lattice, self)
    }

    #[inline]
    fn begin_set(&mut self, sets: &mut Sets) {
        sets.graph.clear();
        self.chart_values.nodes.clear();
    }

    #[inline]
    fn catch_up(&mut self, sets: &Sets) {
        self.chart_values.catch_up(&self.tables.factors, sets);
    }

    #[inline]
    fn advance(
        &mut self,
        span: &mut OpenSpan<'_>,
        waiting: &[Waiting],
        place: usize,
        child: NodeRef,
    ) -> usize {
        let child = &self.chart_values.nodes[child.index()];
        let values = &self.chart_values.waiting[place..];
        // Only the slow numbers can be zero. A slot whose trees all weigh nothing then gets no node.
        let add = |sum: &mut V, before: &V| {
            let was_zero = sum.is_zero();
            sum.add_product(before, child);
            was_zero && (V::IS_QUICK || !sum.is_zero())
        };
        if V::IS_QUICK {
            return self.open.update_each((waiting, values), span.origin, add);
        }
        let mut run = 0;
        while let Some(item) = waiting.get(run).filter(|item| item.origin == span.origin) {
            if span.is_viable(item.target) {
                self.open.update(item.target, |sum| add(sum, &values[run]));
            }
            run += 1;
        }
        run
    }

    #[inline]
    fn make_nodes(&mut self, span: &mut OpenSpan<'_>) {
        self.open.drain(|slot, sum| {
            let mut sum = std::mem::replace(sum, V::zero());
            if span.is_viable(slot) {
                span.node_for(slot);
                self.is_in_range &= sum.settle();
                self.digits += sum.heap_bytes();
                self.chart_values.nodes.push(sum);
            }
        });
        if V::IS_WEIGHED
            && let Some(span_table) = &span.sets.span_table
        {
            self.score_new_nodes(span, span_table);
        }
    }

    #[inline]
    fn seal(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError> {
        self.value_new_steps(span.sets);
        if !V::IS_QUICK && span.sets.pace.is_due(std::mem::take(&mut self.digits)) {
            span.sets.check(self.bytes())?;
        }
        self.add_pending_links(span)?;
        span.sets.pending.clear();
        Ok(())
    }

    fn has_given_up(&self) -> bool {
        !self.is_in_range
    }

    fn bytes(&self) -> usize {
        self.chart_values.bytes()
    }
}

/// The stack holds the sums themselves, so a long input needs no nodes at all.
impl<V: Summand> Values for Sums<V> {
    type Value = V;

    #[inline(always)]
    fn without_node(&self, side: NodeRef) -> V {
        without_node(&self.tables.factors, side).clone()
    }

    #[inline(always)]
    fn word(&mut self, _: &mut Graph, _: Slot, _: u32) -> V {
        V::one()
    }

    #[inline(always)]
    fn node(
        &mut self,
        _: &mut Graph,
        _: (Slot, Range<u32>),
        (left, right): (&V, &V),
        finish: Finish,
    ) -> Option<V> {
        let mut sum = self.tables.factors.finishing(left, finish).product(right);
        // The chart is left to deal with zeros, and with numbers so large that they must be counted against the limits.
        (sum.settle() && !sum.is_zero() && sum.heap_bytes() == 0).then_some(sum)
    }

    fn hand_over(&mut self, graph: &mut Graph, sum: &V) -> NodeRef {
        self.chart_values.nodes.resize(graph.nodes.len(), V::one());
        self.chart_values.nodes.push(sum.clone());
        graph.push_node(Slot::TOP, 0, 0)
    }
}
