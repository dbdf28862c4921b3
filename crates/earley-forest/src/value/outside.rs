//! The top-down pass: for each node, the sum over all the ways to build a tree around it.

use std::collections::BinaryHeap;
use std::ops::Range;

use earley_core::LimitError;
use earley_core::internal::{Budget, NodeRef, Pace, Role};

use super::Values;
use super::linear::{Closed, Eliminated};
use crate::Forest;

/// Passes values from parents down to children, either through the whole forest or as far as the children of
/// one constituent.
pub(crate) struct Flow<'a, S: Closed> {
    forest: &'a Forest,
    semiring: &'a S,
    inside: &'a Values<S::Value>,
    budget: Budget,
    pace: Pace,
    /// `None` for a node that nothing has reached.
    values: Vec<Option<S::Value>>,
    reached: Vec<NodeRef>,
    queue: BinaryHeap<NodeRef>,
    stops_at_constituents: bool,
    heap_bytes: usize,
}

impl<'a, S: Closed> Flow<'a, S> {
    pub(crate) fn new(
        forest: &'a Forest,
        semiring: &'a S,
        inside: &'a Values<S::Value>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let held: usize = inside.0.iter().map(|value| semiring.heap_bytes(value)).sum();
        let budget = budget.holding(held + 3 * size_of_val(&inside.0[..]));
        budget.check(0)?;
        let (values, reached, queue) = (vec![None; inside.0.len()], Vec::new(), BinaryHeap::new());
        Ok(Self {
            forest,
            semiring,
            inside,
            budget,
            pace: Pace::default(),
            values,
            reached,
            queue,
            stops_at_constituents: false,
            heap_bytes: 0,
        })
    }

    /// The outside value of every node.
    pub(crate) fn outside(mut self) -> Result<Values<S::Value>, LimitError> {
        let one = self.semiring.one();
        self.add(self.forest.derivations.root(), &one, &one);
        self.run()?;
        Ok(Values(
            self.values.into_iter().map(|value| value.unwrap_or_else(|| self.semiring.zero())).collect(),
        ))
    }

    /// Each child of `parent`, in order of id, with the sum over the rest of the analyses that hold it.
    pub(crate) fn children(&mut self, parent: NodeRef) -> Result<Vec<(NodeRef, S::Value)>, LimitError> {
        (self.stops_at_constituents, self.heap_bytes) = (true, 0);
        self.pass_down(parent, &self.semiring.one(), &(0..0));
        self.run()?;
        self.reached.sort_unstable();
        let reached =
            self.reached.drain(..).filter_map(|node| Some((node, self.values[node.index()].take()?)));
        Ok(reached.filter(|child| self.forest.derivations.role(child.0) != Role::Intermediate).collect())
    }

    /// For each pair of nodes of a cycle, the sum over the paths from the first down to the second.
    pub(crate) fn paths(&mut self, cycle: &Range<usize>) -> Result<Vec<Vec<S::Value>>, LimitError> {
        self.budget.check(cycle.len().saturating_mul(cycle.len()).saturating_mul(size_of::<S::Value>()))?;
        self.stops_at_constituents = false;
        let eliminated = self.eliminate(cycle);
        let unit = |from: usize| {
            (0..cycle.len())
                .map(|it| if it == from { self.semiring.one() } else { self.semiring.zero() })
                .collect()
        };
        Ok((0..cycle.len()).map(|from| eliminated.solve(self.semiring, unit(from))).collect())
    }

    fn passes_through(&self, node: NodeRef) -> bool {
        !self.stops_at_constituents || self.forest.derivations.role(node) == Role::Intermediate
    }

    #[inline]
    fn add(&mut self, node: NodeRef, left: &S::Value, right: &S::Value) {
        if self.values[node.index()].is_none() {
            self.reached.push(node);
            if self.passes_through(node) {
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
                self.pass_round(&cycle);
            } else if let Some(value) = self.values[node.index()].take() {
                self.pass_down(node, &value, &(0..0));
                self.heap_bytes += self.semiring.heap_bytes(&value);
                self.values[node.index()] = Some(value);
            }
            if self.pace.is_due(1 + derivations.links(node).len()) {
                self.budget.check(self.heap_bytes)?;
            }
        }
        Ok(())
    }

    /// Each side of each link of `node`, with the link's weight and the inside value of the other side.
    #[inline]
    fn sides(
        &self,
        node: NodeRef,
    ) -> impl Iterator<Item = (NodeRef, Option<S::Value>, &'a S::Value)> + use<'a, S> {
        let (forest, semiring, inside) = (self.forest, self.semiring, self.inside);
        forest.derivations.link_range(node).flat_map(move |place| {
            let link = forest.derivations.link(place);
            let weight = (forest.derivations.weight_id(place).index() > 0)
                .then(|| semiring.weight(forest.weight(place)))
                .flatten();
            [(link.left, weight.clone(), inside.of(link.right)), (link.right, weight, inside.of(link.left))]
        })
    }

    /// Passes a value to the children of `node`, other than those that a cycle's solution has served.
    fn pass_down(&mut self, node: NodeRef, value: &S::Value, solved: &Range<usize>) {
        for (child, weight, sibling) in self.sides(node) {
            if child != NodeRef::NONE && !(solved.contains(&child.index()) && self.passes_through(child)) {
                match weight {
                    Some(weight) => self.add(child, &self.semiring.multiply(value, &weight), sibling),
                    None => self.add(child, value, sibling),
                }
            }
        }
    }

    fn members(&self, cycle: &Range<usize>) -> Vec<NodeRef> {
        cycle.clone().map(NodeRef::at).filter(|&member| self.passes_through(member)).collect()
    }

    fn eliminate(&self, cycle: &Range<usize>) -> Eliminated<S::Value> {
        let entries = self.members(cycle).into_iter().flat_map(|parent| {
            let inner = self
                .sides(parent)
                .filter(|side| cycle.contains(&side.0.index()) && self.passes_through(side.0));
            inner.map(move |(child, weight, sibling)| {
                let factor =
                    weight.map_or_else(|| sibling.clone(), |weight| self.semiring.multiply(&weight, sibling));
                (child.index() - cycle.start, parent.index() - cycle.start, factor)
            })
        });
        Eliminated::new(self.semiring, cycle.len(), entries)
    }

    fn pass_round(&mut self, cycle: &Range<usize>) {
        while self.queue.peek().is_some_and(|next| cycle.contains(&next.index())) {
            self.queue.pop();
        }
        let incoming = self.values[cycle.clone()]
            .iter()
            .map(|value| value.clone().unwrap_or_else(|| self.semiring.zero()));
        let solved = self.eliminate(cycle).solve(self.semiring, incoming.collect());
        for member in self.members(cycle) {
            let value = &solved[member.index() - cycle.start];
            if self.semiring.is_zero(value)
                && self.values[member.index()].is_none()
                && self.stops_at_constituents
            {
                continue;
            }
            self.pass_down(member, value, cycle);
            if self.values[member.index()].replace(value.clone()).is_none() {
                self.reached.push(member);
            }
        }
    }
}
