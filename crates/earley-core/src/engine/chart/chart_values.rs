//! A value for each node and for each waiting item, for the keepers that work one out while the chart is filled.

use super::sets::Sets;
use crate::engine::automaton::Factors;
use crate::engine::graph::NodeRef;
use crate::engine::numbers::Number;

pub(super) struct ChartValues<V> {
    /// The value of each node whose span has been completed.
    pub(super) nodes: Vec<V>,
    /// For each waiting item, its children so far times the weight of the rule that it would finish.
    /// Advancing it then takes one multiplication, and no look at any older node.
    pub(super) waiting: Vec<V>,
    /// What the values in `waiting` own.
    heap_bytes: usize,
}

impl<V: Number> ChartValues<V> {
    pub(super) fn new() -> Self {
        Self {
            nodes: Vec::new(),
            waiting: Vec::new(),
            heap_bytes: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.waiting.clear();
        self.heap_bytes = 0;
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.waiting[..]) + self.heap_bytes
    }

    /// The value of one side of a link.
    #[inline]
    pub(super) fn of<'a>(&'a self, node: NodeRef, factors: &'a Factors<V>, sets: &Sets) -> &'a V {
        // A deferred node has a high bit set, and so lies past the end.
        if let Some(value) = self.nodes.get(node.index()) {
            return value;
        }
        match node.as_chain() {
            Some(step) => &self.waiting[sets.chains.shortcut(step)],
            None => without_node(factors, node),
        }
    }

    /// Gives the value one to the nodes that have none, which are words, and their values to new waiting items.
    #[inline]
    pub(super) fn catch_up(&mut self, factors: &Factors<V>, sets: &Sets) {
        self.nodes.resize(sets.graph.nodes.len(), V::one());
        self.value_waiting(factors, sets, |_| {});
    }

    /// Gives their values to new waiting items. `check_chain` sees those that stand for one of Leo's chains.
    #[inline]
    pub(super) fn value_waiting(
        &mut self,
        factors: &Factors<V>,
        sets: &Sets,
        mut check_chain: impl FnMut(&mut V),
    ) {
        for item in &sets.predictions.waiting[self.waiting.len()..] {
            let value = match item.left.as_chain() {
                None => factors.finishing(self.of(item.left, factors, sets), item.finish),
                Some(step) => {
                    let mut chain = self.of_chain(step, factors, sets);
                    check_chain(&mut chain);
                    chain
                }
            };
            self.heap_bytes += value.heap_bytes();
            self.waiting.push(value);
        }
    }

    /// The product over one of Leo's chains, from a step up to the top.
    fn of_chain(&self, step: usize, factors: &Factors<V>, sets: &Sets) -> V {
        let step = sets.chains.step(step);
        let own = match self.waiting.get(step.awaiting as usize) {
            Some(value) => value.clone(),
            None => factors.finishing(self.of(step.sibling, factors, sets), step.finish),
        };
        match step.above() {
            Some(above) => own.product(&self.waiting[sets.chains.shortcut(above)]),
            None => own,
        }
    }
}

/// The value of a link's side that is missing, or that stands for empty derivations.
#[inline]
pub(super) fn without_node<V>(factors: &Factors<V>, side: NodeRef) -> &V {
    match side.as_empty() {
        Some(slot) => &factors.empties[slot.index()],
        None => &factors.one,
    }
}
