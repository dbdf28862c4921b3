//! The top-down pass: for each node, the sum over all the ways to build a tree around it.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef};

use super::semiring::{Closed, Stop, link_factor};
use super::{Cycle, Semiring, Term, Values};
use crate::{Error, Forest};

struct OutsidePass<'a, S: Semiring> {
    forest: &'a Forest,
    semiring: &'a S,
    inside: &'a Values<S::Value>,
    /// What has reached each node so far. A node's value is whole once all its parents have been passed.
    outside: Vec<S::Value>,
}

impl Forest {
    /// The inside values, as from [`evaluate`](Self::evaluate), and then the outside values, for a semiring in
    /// which the order of a product does not matter.
    ///
    /// A node's outside value is the sum over all the ways to build a tree around it. Times its inside value, that
    /// gives the sum over the trees that hold it, each as often as it does.
    ///
    /// ```
    /// use earley_study::{Forest, Grammar, Semiring};
    ///
    /// struct Trees;
    ///
    /// impl Semiring for Trees {
    ///     type Value = u64;
    ///     fn zero(&self) -> u64 { 0 }
    ///     fn one(&self) -> u64 { 1 }
    ///     fn add(&self, sum: &mut u64, value: &u64) { *sum += value }
    ///     fn multiply(&self, left: &u64, right: &u64) -> u64 { left * right }
    /// }
    ///
    /// let grammar: Grammar = "S -> S S | 'a'".parse()?;
    /// let forest = Forest::parse(&grammar, "a a a a")?;
    /// let (inside, outside) = forest.outside(&Trees)?;
    /// let pair = forest.nodes().find(|node| node.label() == "S" && node.span() == (0..2)).unwrap().id();
    /// // Two of the five trees join the first two words.
    /// assert_eq!(inside.get(pair).unwrap() * outside.get(pair).unwrap(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is passed, or there is a cycle that [`Semiring::solve`] does not solve.
    #[expect(
        clippy::type_complexity,
        reason = "a name for the pair would say less than the pair does"
    )]
    pub fn outside<S: Semiring>(
        &self,
        semiring: &S,
    ) -> Result<(Values<S::Value>, Values<S::Value>), Error> {
        let forest = self.whole()?;
        let inside = forest.evaluate(semiring)?;
        let outside = forest.pass_down(semiring, None, &inside, &forest.derivations.budget());
        Ok((inside, outside.map_err(|stop| stop.into_error(forest))?))
    }

    /// The outside values, for the semirings that solve every cycle.
    pub(crate) fn closed_outside<S: Closed>(
        &self,
        semiring: &S,
        inside: &Values<S::Value>,
        budget: &Budget,
    ) -> Result<Values<S::Value>, LimitError> {
        self.pass_down(semiring, semiring.of_any_cycle(), inside, budget)
            .map_err(Stop::into_limit)
    }

    fn pass_down<S: Semiring>(
        &self,
        semiring: &S,
        of_any_cycle: Option<S::Value>,
        inside: &Values<S::Value>,
        budget: &Budget,
    ) -> Result<Values<S::Value>, Stop> {
        let derivations = &self.derivations;
        let digits: usize = inside
            .by_node
            .iter()
            .map(|value| semiring.heap_bytes(value))
            .sum();
        let mut meter = Meter::new(budget.holding(digits + 2 * size_of_val(&inside.by_node[..])));
        meter.check()?;
        let mut pass = OutsidePass {
            forest: self,
            semiring,
            inside,
            outside: vec![semiring.zero(); derivations.len()],
        };
        pass.outside[derivations.root().index()] = semiring.one();

        // Parents come after their children, so go through the nodes backwards.
        let mut end = derivations.len();
        let mut cycles = derivations.cycles().iter().rev().peekable();
        while end > 1 {
            let cycle = cycles.next_if(|cycle| cycle.end == end).cloned();
            if let (Some(cycle), Some(value)) = (&cycle, &of_any_cycle) {
                pass.outside[cycle.clone()].fill(value.clone());
            } else if let Some(cycle) = &cycle {
                let solved = pass.equations(cycle, meter.rest()).solve(semiring, cycle)?;
                pass.outside.splice(cycle.clone(), solved);
            }
            let nodes = cycle.unwrap_or(end - 1..end);
            for node in nodes.clone().map(NodeRef::at) {
                pass.give_to_children(node, nodes.start);
                // Each link multiplies by a number of about this length.
                let bytes = semiring.heap_bytes(&pass.outside[node.index()]);
                meter.take(bytes)?;
                meter.step(
                    derivations
                        .links(node)
                        .len()
                        .saturating_mul(1 + bytes / size_of::<u64>()),
                )?;
            }
            end = nodes.start;
        }
        Ok(Values {
            by_node: pass.outside,
            forest: self.serial,
        })
    }
}

impl<S: Semiring> OutsidePass<'_, S> {
    /// `value` times the node's own factor, if it has one.
    fn with_own_factor(&self, node: NodeRef, value: S::Value) -> S::Value {
        let node = self.forest.at(node);
        if !node.is_constituent() {
            return value;
        }
        match self.semiring.constituent(node) {
            Some(factor) => self.semiring.multiply(&value, &factor),
            None => value,
        }
    }

    /// Adds to the children that stand before `first_solved`. The others are in the node's own cycle.
    fn give_to_children(&mut self, node: NodeRef, first_solved: usize) {
        let derivations = &self.forest.derivations;
        let around = self.with_own_factor(node, self.outside[node.index()].clone());
        for place in derivations.link_range(node) {
            let link = derivations.link(place);
            let weighted = link_factor(self.forest, self.semiring, place)
                .map(|weight| self.semiring.multiply(&around, &weight));
            for (child, sibling) in [(link.left, link.right), (link.right, link.left)] {
                if child != NodeRef::NONE && child.index() < first_solved {
                    let sum = &mut self.outside[child.index()];
                    self.semiring.add_product(
                        sum,
                        weighted.as_ref().unwrap_or(&around),
                        self.inside.of(sibling),
                    );
                }
            }
        }
    }

    /// Each member of a cycle gets what has reached it from above, and what the other members give it.
    fn equations(&self, cycle: &Range<usize>, budget: Budget) -> Cycle<S::Value> {
        let derivations = &self.forest.derivations;
        let mut terms = Vec::new();
        for (member, node) in cycle.clone().map(NodeRef::at).enumerate() {
            terms.push(Term::constant(member, self.outside[node.index()].clone()));
            for place in derivations.link_range(node) {
                let link = derivations.link(place);
                for (child, sibling) in [(link.left, link.right), (link.right, link.left)] {
                    if !cycle.contains(&child.index()) {
                        continue;
                    }
                    let mut coefficient =
                        self.with_own_factor(node, self.inside.of(sibling).clone());
                    if let Some(weight) = link_factor(self.forest, self.semiring, place) {
                        coefficient = self.semiring.multiply(&weight, &coefficient);
                    }
                    terms.push(Term::new(
                        child.index() - cycle.start,
                        coefficient,
                        [Some(member), None],
                    ));
                }
            }
        }
        Cycle::new(cycle.len(), terms, budget)
    }
}
