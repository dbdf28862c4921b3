//! The outside pass: the probability of every node and every link of a chart that stores no links.
//!
//! Under a treebank grammar, a sentence of 50 words has millions of links, and nearly all of them are very improbable.
//! The chart is therefore filled with sums alone. Each node gets its *inside* weight: that of all the trees below it.
//! This pass then goes back from the root, and gives each node its *outside* weight: that of all the ways to build a
//! tree around it, divided by the weight of the sentence.
//!
//! ```text
//! VP[1,7] -> V[1,2] NP[2,7]     probability of this link = outside(VP) × rule's weight × inside(V) × inside(NP)
//!                               outside(NP) gains          outside(VP) × rule's weight × inside(V)
//! ```
//!
//! The links are not looked up but found again, as the completer found them: a finished constituent meets the items
//! that awaited it. Only the links that prove probable are stored, and `thinned` makes a forest of those.

use std::ops::Range;

use super::keeper::Keeper;
use super::predict::Waiting;
use super::sets::Sets;
use super::span::OpenSpan;
use super::span_table::SpanFactors;
use super::sums::Sums;
use crate::engine::automaton::{Automaton, Finish, Slot};
use crate::engine::graph::{Link, NodeRef, Pending};
use crate::engine::numbers::Weight;
use crate::limits::{LimitError, Meter};

/// A keeper of sums that also holds on to what the outside pass needs: every node, and the links within each span.
pub(crate) struct InsideWeights<'a, W> {
    sums: &'a mut Sums<W>,
    /// In the order in which they were completed.
    spans: Vec<SpanRecord>,
    /// The links whose child covers all of its parent. Within a span, a child's links come before its parent's.
    same_span_links: Vec<Pending>,
    /// Each word, with the items that it advanced.
    words: Vec<(NodeRef, Range<u32>)>,
}

/// What was made while one span was completed.
struct SpanRecord {
    origin: u32,
    end: u32,
    nodes: Range<usize>,
    same_span_links: Range<usize>,
    words: Range<usize>,
    /// How many items had been filed as waiting by then.
    waiting: usize,
}

/// What an outside pass finds.
pub(crate) struct Swept {
    /// The links that are probable enough, parents before children except in a cycle.
    pub(crate) links: Vec<Pending>,
    /// For each finish, how often a tree is expected to use it, outside empty constituents.
    pub(crate) uses: Vec<f64>,
    /// The sum of the other links' probabilities. The trees that hold any of them have no more than this together.
    pub(crate) left_out: f64,
}

impl<'a, W: Weight> InsideWeights<'a, W> {
    pub(crate) fn new(sums: &'a mut Sums<W>) -> Self {
        Self {
            sums,
            spans: Vec::new(),
            same_span_links: Vec::new(),
            words: Vec::new(),
        }
    }

    /// The weight of all the sentence's trees.
    pub(crate) fn total(&self, sets: &Sets) -> Option<W> {
        self.sums.of_root(sets).copied()
    }

    /// Goes back over a chart that has a root, and keeps the links whose probability is `least` or more.
    pub(crate) fn outside_pass(
        &self,
        sets: &Sets,
        automaton: &Automaton,
        least: f64,
    ) -> Result<Swept, LimitError> {
        let mut outside_pass = OutsidePass::new(self, sets, automaton, least)?;
        if let (Some(root), Some(total)) = (sets.root, self.total(sets)) {
            outside_pass.add_outside(root, total.inverse());
        }
        for set in self.spans.chunk_by(|a, b| a.end == b.end).rev() {
            outside_pass.set(set)?;
        }
        outside_pass.collect_from_waiting(0);
        Ok(outside_pass.found)
    }
}

impl<W: Weight> Keeper for InsideWeights<'_, W> {
    fn clear(&mut self, slots: usize) {
        self.sums.clear(slots);
        self.spans.clear();
        self.same_span_links.clear();
        self.words.clear();
    }

    fn needs_every_node(&self) -> bool {
        true
    }

    #[inline]
    fn catch_up(&mut self, sets: &Sets) {
        self.sums.catch_up(sets);
    }

    #[inline]
    fn advance(
        &mut self,
        span: &mut OpenSpan<'_>,
        waiting: &[Waiting],
        place: usize,
        child: NodeRef,
    ) -> usize {
        self.sums.advance(span, waiting, place, child)
    }

    #[inline]
    fn make_nodes(&mut self, span: &mut OpenSpan<'_>) {
        self.sums.make_nodes(span);
    }

    fn seal(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError> {
        self.sums.add_pending_links(span)?;
        let first_link = self.same_span_links.len();
        self.same_span_links.append(&mut span.sets.pending);
        let first_word = self.words.len();
        for scan in &span.sets.arrived {
            if scan.edge.start == span.origin {
                self.words.push((scan.node, scan.waiting.clone()));
            }
        }
        self.spans.push(SpanRecord {
            origin: span.origin,
            end: span.end,
            nodes: span.first..span.sets.graph.nodes.len(),
            same_span_links: first_link..self.same_span_links.len(),
            words: first_word..self.words.len(),
            waiting: span.sets.predictions.waiting.len(),
        });
        Ok(())
    }

    fn has_given_up(&self) -> bool {
        self.sums.has_given_up()
    }

    fn bytes(&self) -> usize {
        self.sums.bytes() + size_of_val(&self.spans[..]) + size_of_val(&self.same_span_links[..])
    }
}

struct OutsidePass<'a, W> {
    inside: &'a InsideWeights<'a, W>,
    sets: &'a Sets,
    automaton: &'a Automaton,
    least: f64,
    /// For each node, what has reached it so far.
    outside: Vec<W>,
    /// The same for each waiting item that has not yet passed it on to its children.
    outside_of_waiting: Vec<W>,
    /// The outside weights of the set being swept, in a row of slots for each origin. A waiting item knows only the
    /// origin and the slot of the node that it helped to make.
    parents: Vec<W>,
    /// The nodes that those weights belong to.
    parent_nodes: Vec<NodeRef>,
    span_factors: Option<SpanFactors<W>>,
    found: Swept,
    meter: Meter,
}

impl<'a, W: Weight> OutsidePass<'a, W> {
    fn new(
        inside: &'a InsideWeights<'a, W>,
        sets: &'a Sets,
        automaton: &'a Automaton,
        least: f64,
    ) -> Result<Self, LimitError> {
        let nodes = sets.graph.nodes.len();
        let waiting = sets.predictions.waiting.len();
        let cells = sets.reached().saturating_mul(automaton.slots());
        let held = sets.graph.bytes() + sets.index_bytes() + inside.bytes();
        let mut meter = Meter::new(sets.budget.holding(held));
        meter.take((nodes + waiting) * size_of::<W>())?;
        meter.take(cells.saturating_mul(size_of::<W>() + size_of::<NodeRef>()))?;
        meter.check()?;
        Ok(Self {
            inside,
            sets,
            automaton,
            least,
            outside: vec![W::zero(); nodes],
            outside_of_waiting: vec![W::zero(); waiting],
            parents: vec![W::zero(); cells],
            parent_nodes: vec![NodeRef::NONE; cells],
            span_factors: sets
                .span_table
                .as_ref()
                .map(|span_table| SpanFactors::new(span_table, W::of_score)),
            found: Swept {
                links: Vec::new(),
                left_out: 0.0,
                uses: vec![0.0; inside.sums.tables.factors.finishes.len()],
            },
            meter,
        })
    }

    #[inline]
    fn inside_of(&self, node: NodeRef) -> W {
        let sums = &self.inside.sums;
        *sums.chart_values.of(node, &sums.tables.factors, self.sets)
    }

    #[inline]
    fn finishing(&self, weight: W, finish: Finish) -> W {
        self.inside.sums.tables.factors.finishing(&weight, finish)
    }

    /// A node's outside weight times its own factor from the span table: what each of its links is multiplied by.
    #[inline]
    fn around_links(&self, node: NodeRef) -> W {
        let outside = self.outside[node.index()];
        let own = self
            .span_factors
            .as_ref()
            .and_then(|factors| factors.of(self.sets.graph.node(node).slot));
        own.map_or(outside, |own| outside.product(own))
    }

    /// An empty constituent has no node yet, and so takes nothing.
    #[inline]
    fn add_outside(&mut self, node: NodeRef, weight: W) {
        if let Some(sum) = self.outside.get_mut(node.index()) {
            sum.add_product(&weight, &W::one());
        }
    }

    #[inline]
    fn cell(&self, origin: u32, slot: Slot) -> usize {
        origin as usize * self.automaton.slots() + slot.index()
    }

    /// Goes over the spans that end at one position, from the longest.
    fn set(&mut self, spans: &[SpanRecord]) -> Result<(), LimitError> {
        self.collect_from_waiting(spans[0].waiting);
        for span in spans.iter().rev() {
            let links_before = self.found.links.len();
            let work = self.span(span);
            self.meter.step(work)?;
            self.meter
                .take(size_of_val(&self.found.links[links_before..]))?;
        }
        for span in spans {
            for node in &self.sets.graph.nodes[span.nodes.clone()] {
                let cell = self.cell(span.origin, node.slot);
                self.parents[cell] = W::zero();
            }
        }
        Ok(())
    }

    /// The items from `first` on have met all their later children, so they can pass their weight to the earlier ones.
    fn collect_from_waiting(&mut self, first: usize) {
        for place in first..self.outside_of_waiting.len() {
            let item = self.sets.predictions.waiting[place];
            let outside = self.outside_of_waiting[place];
            let inside = self.inside.sums.chart_values.waiting[place];
            self.found.uses[item.finish.index()] += outside.product(&inside).plain();
            self.add_outside(item.left, self.finishing(outside, item.finish));
        }
        self.outside_of_waiting.truncate(first);
    }

    /// Finishes the outside weights of one span's nodes, and returns how much work that was.
    fn span(&mut self, span: &SpanRecord) -> usize {
        let sets = self.sets;
        let mut work = span.nodes.len() + span.same_span_links.len();
        // The longer spans are done, so each constituent can take its share from the parents that it ends.
        for node in span.nodes.clone().map(NodeRef::at) {
            let slot = sets.graph.node(node).slot;
            if self.automaton.is_nonterminal(slot) {
                let waiting = sets.predictions.awaiting(span.origin, slot);
                work += waiting.len();
                self.meet(node, waiting);
            }
        }
        if let Some(factors) = &mut self.span_factors {
            factors.move_to(span.origin..span.end);
        }
        self.pass_within(span);
        for node in span.nodes.clone().map(NodeRef::at) {
            let cell = self.cell(span.origin, sets.graph.node(node).slot);
            self.parents[cell] = self.around_links(node);
            self.parent_nodes[cell] = node;
        }
        for (word, waiting) in &self.inside.words[span.words.clone()] {
            self.meet(*word, waiting.clone());
        }
        work
    }

    /// Goes through the links in which `child` advanced one of the waiting items. Nearly all the time is spent here.
    #[inline]
    fn meet(&mut self, child: NodeRef, waiting: Range<u32>) {
        let places = waiting.start as usize..waiting.end as usize;
        let items = &self.sets.predictions.waiting[places.clone()];
        let insides = &self.inside.sums.chart_values.waiting[places.clone()];
        let child_inside = self.inside_of(child);
        let slots = self.automaton.slots();
        let parents = &self.parents[..];
        let mut child_outside = W::zero();
        let mut left_out = 0.0;
        let outsides = &mut self.outside_of_waiting[places];
        for ((item, item_inside), item_outside) in items.iter().zip(insides).zip(outsides) {
            let cell = item.origin as usize * slots + item.target.index();
            let around = parents[cell].product(item_inside);
            item_outside.add_product(&parents[cell], &child_inside);
            child_outside.add_product(&around, &W::one());
            let probability = around.product(&child_inside).plain();
            if probability < self.least {
                left_out += probability;
            } else {
                self.found.links.push(Pending {
                    node: self.parent_nodes[cell],
                    link: Link {
                        left: item.left,
                        right: child,
                    },
                    finish: item.finish,
                });
            }
        }
        self.found.left_out += left_out;
        self.add_outside(child, child_outside);
    }

    /// Passes weights down the links whose child covers all of its parent, as in a unit rule.
    fn pass_within(&mut self, span: &SpanRecord) {
        let sets = self.sets;
        let same_span = self.automaton.same_span();
        let rank = |found: &Pending| same_span.rank(sets.graph.node(found.node).slot);
        let links = &self.inside.same_span_links[span.same_span_links.clone()];
        for links in links.chunk_by(|a, b| rank(a) == rank(b)).rev() {
            let members = match same_span.cycle(rank(&links[0])) {
                Some(cycle) => self.go_round(cycle, links),
                None => Vec::new(),
            };
            for found in links {
                self.pass_down(found, &members);
            }
        }
    }

    /// Adds all the turns of a cycle to the outside weights of its nodes, and returns those nodes.
    #[cold]
    fn go_round(&mut self, (cycle, slots): (usize, &[Slot]), links: &[Pending]) -> Vec<NodeRef> {
        let mut members = vec![NodeRef::NONE; slots.len()];
        let mut from_above = vec![W::zero(); slots.len()];
        for found in links {
            if let Ok(place) = slots.binary_search(&self.sets.graph.node(found.node).slot) {
                members[place] = found.node;
                from_above[place] = self.outside[found.node.index()];
            }
        }
        let solved = self.inside.sums.tables.cycles[cycle].solve_transposed(from_above);
        for (member, weight) in members.iter().zip(solved) {
            self.outside[member.index()] = weight;
        }
        members
    }

    /// `solved` are the nodes of the parent's cycle, which have their share already.
    #[inline]
    fn pass_down(&mut self, found: &Pending, solved: &[NodeRef]) {
        let around = self.finishing(self.around_links(found.node), found.finish);
        let Link { left, right } = found.link;
        let to_right = around.product(&self.inside_of(left));
        let to_left = around.product(&self.inside_of(right));
        for (child, weight) in [(left, to_left), (right, to_right)] {
            if !solved.contains(&child) {
                self.add_outside(child, weight);
            }
        }
        let probability = to_right.product(&self.inside_of(right)).plain();
        self.found.uses[found.finish.index()] += probability;
        if probability < self.least {
            self.found.left_out += probability;
        } else {
            self.found.links.push(*found);
        }
    }
}
