//! Follows one constituent down to its children, through the intermediate nodes that binarising put between them.

use std::collections::BinaryHeap;
use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef, Number};

use super::semiring::pass_to_children;
use super::{Closed, Eliminated, Values};
use crate::Forest;

/// Passes a value from a constituent down as far as its children, or round a cycle.
pub(crate) struct Flow<'a, S: Closed> {
    forest: &'a Forest,
    semiring: &'a S,
    inside: &'a Values<S::Value>,
    meter: Meter,
    /// `None` for a node that nothing has reached.
    values: Vec<Option<S::Value>>,
    reached: Vec<NodeRef>,
    queue: BinaryHeap<NodeRef>,
    /// If there is one, nothing is passed to a node over another span.
    only_span: Option<Range<usize>>,
    /// What the values that have been passed down own.
    heap_bytes: usize,
}

impl<'a, S: Closed> Flow<'a, S> {
    pub(crate) fn new(
        forest: &'a Forest,
        semiring: &'a S,
        inside: &'a Values<S::Value>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let held = inside.heap_bytes(semiring);
        let budget = budget.holding(held + 3 * size_of_val(&inside.by_node[..]));
        budget.check(0)?;
        Ok(Self {
            forest,
            semiring,
            inside,
            meter: Meter::new(budget),
            values: vec![None; inside.by_node.len()],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            only_span: None,
            heap_bytes: 0,
        })
    }

    /// Each child of `parent`, in order of id, with the sum over the rest of the analyses that hold it.
    pub(crate) fn children(
        &mut self,
        parent: NodeRef,
    ) -> Result<Vec<(NodeRef, S::Value)>, LimitError> {
        self.meter.release(std::mem::take(&mut self.heap_bytes));
        self.meter
            .step(self.forest.derivations.links(parent).len())?;
        self.pass_down(parent, &self.semiring.one(), &(0..0));
        self.run()?;
        self.reached.sort_unstable();
        let reached = self
            .reached
            .drain(..)
            .filter_map(|node| Some((node, self.values[node.index()].take()?)));
        Ok(reached
            .filter(|child| !self.forest.derivations.is_intermediate(child.0))
            .collect())
    }

    /// The same for the children that cover all of `parent`, which takes far less work.
    pub(crate) fn children_over_same_span(
        &mut self,
        parent: NodeRef,
    ) -> Result<Vec<(NodeRef, S::Value)>, LimitError> {
        self.only_span = Some(self.forest.derivations.span(parent));
        let children = self.children(parent);
        self.only_span = None;
        children
    }

    /// For each pair of nodes of a cycle, the sum over the paths from the first down to the second.
    pub(crate) fn paths(&mut self, cycle: &Range<usize>) -> Result<Vec<Vec<S::Value>>, LimitError> {
        let bytes = cycle
            .len()
            .saturating_mul(cycle.len())
            .saturating_mul(size_of::<S::Value>());
        self.meter.take(bytes)?;
        let eliminated = self.eliminate(cycle, |_| true)?;
        let mut paths = Vec::with_capacity(cycle.len());
        for from in 0..cycle.len() {
            let mut unit = vec![self.semiring.zero(); cycle.len()];
            unit[from] = self.semiring.one();
            paths.push(eliminated.solve(unit, &mut self.meter)?);
        }
        self.meter.release(bytes);
        Ok(paths)
    }

    #[inline]
    fn add(&mut self, node: NodeRef, left: &S::Value, right: &S::Value) {
        if self.values[node.index()].is_none() {
            self.reached.push(node);
            if self.forest.derivations.is_intermediate(node) {
                self.queue.push(node);
            }
        }
        self.semiring.add_product(
            self.values[node.index()].get_or_insert_with(|| self.semiring.zero()),
            left,
            right,
        );
    }

    fn run(&mut self) -> Result<(), LimitError> {
        let derivations = &self.forest.derivations;
        while let Some(node) = self.queue.pop() {
            if let Some(cycle) = derivations.cycle_of(node) {
                self.pass_round(&cycle)?;
            } else if let Some(value) = self.values[node.index()].take() {
                self.pass_down(node, &value, &(0..0));
                let bytes = self.semiring.heap_bytes(&value);
                self.heap_bytes += bytes;
                self.meter.take(bytes)?;
                // Each link multiplies by a number of about this length.
                self.meter.step(
                    derivations
                        .links(node)
                        .len()
                        .saturating_mul(bytes / size_of::<u64>()),
                )?;
                self.values[node.index()] = Some(value);
            }
            self.meter.step(1 + derivations.links(node).len())?;
        }
        Ok(())
    }

    /// Passes a value to the children of `node`, other than those that a cycle's solution has served.
    fn pass_down(&mut self, node: NodeRef, value: &S::Value, solved: &Range<usize>) {
        let (forest, semiring, inside) = (self.forest, self.semiring, self.inside);
        let give = |child: NodeRef, above: &S::Value, sibling: &S::Value| {
            let is_wanted = self
                .only_span
                .as_ref()
                .is_none_or(|span| forest.derivations.span(child) == *span);
            let is_solved =
                solved.contains(&child.index()) && forest.derivations.is_intermediate(child);
            if is_wanted && !is_solved {
                self.add(child, above, sibling);
            }
        };
        pass_to_children(forest, semiring, inside, node, value, give);
    }

    /// The equations of the paths within a cycle that use only the members that `is_passed` accepts.
    fn eliminate(
        &mut self,
        cycle: &Range<usize>,
        is_passed: impl Fn(NodeRef) -> bool,
    ) -> Result<Eliminated<S::Value>, LimitError> {
        let (forest, semiring, inside) = (self.forest, self.semiring, self.inside);
        let mut entries = Vec::new();
        for parent in cycle
            .clone()
            .map(NodeRef::at)
            .filter(|&node| is_passed(node))
        {
            let give = |child: NodeRef, weight: &S::Value, sibling: &S::Value| {
                if cycle.contains(&child.index()) && is_passed(child) {
                    let [to, from] = [child, parent].map(|node| node.index() - cycle.start);
                    entries.push((to, from, semiring.multiply(weight, sibling)));
                }
            };
            pass_to_children(forest, semiring, inside, parent, &semiring.one(), give);
        }
        Eliminated::new(cycle.len(), entries.into_iter(), &mut self.meter)
    }

    fn pass_round(&mut self, cycle: &Range<usize>) -> Result<(), LimitError> {
        while self
            .queue
            .peek()
            .is_some_and(|next| cycle.contains(&next.index()))
        {
            self.queue.pop();
        }
        let incoming = self.values[cycle.clone()]
            .iter()
            .map(|value| value.clone().unwrap_or_else(|| self.semiring.zero()));
        let incoming: Vec<S::Value> = incoming.collect();
        let derivations = &self.forest.derivations;
        let is_passed = |node| derivations.is_intermediate(node);
        let eliminated = self.eliminate(cycle, is_passed)?;
        let solved = eliminated.solve(incoming, &mut self.meter)?;
        for member in cycle
            .clone()
            .map(NodeRef::at)
            .filter(|&node| is_passed(node))
        {
            let value = &solved[member.index() - cycle.start];
            if value.is_zero() && self.values[member.index()].is_none() {
                continue;
            }
            self.pass_down(member, value, cycle);
            if self.values[member.index()].replace(value.clone()).is_none() {
                self.reached.push(member);
            }
        }
        Ok(())
    }
}
