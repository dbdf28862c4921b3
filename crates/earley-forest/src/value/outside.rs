//! The top-down pass: for each node, the sum over all the ways to build a tree around it.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef};

use super::semiring::{Closed, into_limit, pass_to_children};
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
        let outside = forest.pass_down(semiring, None, &inside, &forest.derivations.budget())?;
        Ok((inside, outside))
    }

    /// The outside values, for the semirings that solve every cycle.
    pub(crate) fn closed_outside<S: Closed>(
        &self,
        semiring: &S,
        inside: &Values<S::Value>,
        budget: &Budget,
    ) -> Result<Values<S::Value>, LimitError> {
        self.pass_down(semiring, semiring.of_any_cycle(), inside, budget)
            .map_err(into_limit)
    }

    fn pass_down<S: Semiring>(
        &self,
        semiring: &S,
        of_any_cycle: Option<S::Value>,
        inside: &Values<S::Value>,
        budget: &Budget,
    ) -> Result<Values<S::Value>, Error> {
        let derivations = &self.derivations;
        let digits = inside.heap_bytes(semiring);
        let mut meter = Meter::new(budget.holding(digits + 2 * size_of_val(&inside.by_node[..])));
        meter.check()?;
        let mut pass = OutsidePass {
            forest: self,
            semiring,
            inside,
            outside: vec![semiring.zero(); derivations.len()],
        };
        pass.outside[derivations.root().index()] = semiring.one();

        for (nodes, is_cycle) in self.components_from_top() {
            if is_cycle && let Some(value) = &of_any_cycle {
                pass.outside[nodes.clone()].fill(value.clone());
            } else if is_cycle {
                let equations = pass.equations(&nodes, meter.rest());
                let solved = equations.solve(semiring, self, &nodes)?;
                pass.outside.splice(nodes.clone(), solved);
            }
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
        let (forest, semiring, inside) = (self.forest, self.semiring, self.inside);
        let around = self.with_own_factor(node, self.outside[node.index()].clone());
        let give = |child: NodeRef, above: &S::Value, sibling: &S::Value| {
            if child.index() < first_solved {
                semiring.add_product(&mut self.outside[child.index()], above, sibling);
            }
        };
        pass_to_children(forest, semiring, inside, node, &around, give);
    }

    /// Each member of a cycle gets what has reached it from above, and what the other members give it.
    fn equations(&self, cycle: &Range<usize>, budget: Budget) -> Cycle<S::Value> {
        let (forest, semiring, inside) = (self.forest, self.semiring, self.inside);
        let mut terms = Vec::new();
        for (member, node) in cycle.clone().map(NodeRef::at).enumerate() {
            terms.push(Term::constant(member, self.outside[node.index()].clone()));
            let give = |child: NodeRef, weight: &S::Value, sibling: &S::Value| {
                if cycle.contains(&child.index()) {
                    let beside = self.with_own_factor(node, sibling.clone());
                    let coefficient = semiring.multiply(weight, &beside);
                    let target = child.index() - cycle.start;
                    terms.push(Term::new(target, coefficient, [Some(member), None]));
                }
            };
            pass_to_children(forest, semiring, inside, node, &semiring.one(), give);
        }
        Cycle::new(cycle.len(), terms, budget)
    }
}
