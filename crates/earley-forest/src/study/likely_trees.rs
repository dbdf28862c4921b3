//! The forest of the likely trees: those that have no improbable constituent.

use earley_core::LimitError;
use earley_core::derivations::{Link, Meter, NodeRef, Refiner};
use hashbrown::{HashMap, HashSet};

use super::likely::reaches;
use super::twins::{Look, look};
use crate::value::{Closed, Eliminated, Posterior, Probability, Scaled};
use crate::{Cycle, Error, Forest, Node, Semiring};

impl Forest {
    /// The forest of the trees in which every constituent has a probability of `min_probability` or more among all
    /// trees, or is in the best tree. Without weights, all trees are equally probable, and the first counts as the best.
    ///
    /// ```
    /// use earley_study::{Forest, Grammar};
    ///
    /// let grammar: Grammar = "S -> A 'z' [0.9] | 'x' B [0.1]\nA -> 'x' 'y' [1]\nB -> 'y' 'z' [1]".parse()?;
    /// let forest = Forest::parse(&grammar, "x y z")?;
    /// assert_eq!(forest.likely(0.05)?.count()?.to_u64(), Some(2));
    /// assert_eq!(forest.likely(0.2)?.count()?.to_u64(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the weights sum to zero or diverge, there are infinitely many trees and no weights, or a limit is passed.
    pub fn likely(&self, min_probability: f64) -> Result<Self, Error> {
        if min_probability <= 0.0 {
            return Ok(self.clone());
        }
        let forest = self.whole()?;
        let posterior = forest.require_posterior()?;
        let mut allowed: HashSet<Look<'_>> = HashSet::new();
        if let Some(best) = forest.best_trees()?.next() {
            allowed.extend(best?.preorder().map(|(_, node)| look(node)));
        }
        let meter = &mut Meter::new(posterior.budget(forest));
        for (seen, twins) in often_expected(forest, posterior, min_probability, meter)? {
            if allowed.contains(&seen) {
                continue;
            }
            let probability = if seen.1.is_empty() {
                probability_of_empty(forest, posterior, &seen, meter)?
            } else {
                probability_of_twins(forest, posterior, &twins, meter)?
            };
            if reaches(probability, min_probability) {
                allowed.insert(seen);
            }
        }
        let mut is_allowed = vec![true; forest.derivations.len()];
        for node in forest.nodes().filter(|node| node.is_constituent()) {
            is_allowed[node.at.index()] = allowed.contains(&look(node));
            meter.step(size_of::<Look<'_>>())?;
        }
        // The best tree is always left.
        let kept = forest.derivations.refined(&mut Allowed(is_allowed))?;
        Ok(forest.with_derivations(kept.ok_or(Error::NoDistribution)?))
    }
}

/// The labels and spans that are expected at least so often, each with its nodes. No other is so probable.
fn often_expected<'f>(
    forest: &'f Forest,
    posterior: &Posterior,
    least: f64,
    meter: &mut Meter,
) -> Result<HashMap<Look<'f>, Vec<NodeRef>>, LimitError> {
    let mut by_look: HashMap<Look<'f>, Vec<NodeRef>> = HashMap::new();
    for node in forest.nodes().filter(|node| node.is_constituent()) {
        if posterior.expected(node.at) > 0.0 {
            by_look.entry(look(node)).or_default().push(node.at);
            meter.take(size_of::<Look<'_>>())?;
        }
    }
    let expected = |twins: &[NodeRef]| twins.iter().map(|&twin| posterior.expected(twin)).sum();
    by_look.retain(|_, twins| reaches(expected(twins), least));
    Ok(by_look)
}

/// The probability that a tree holds any of some nodes, which have one span with words in it.
///
/// A tree may hold several, in a chain of unit rules such as `NP -> NP`. It is then counted at the lowest of them: a
/// twin's expected number, less the times that another stands below it.
fn probability_of_twins(
    forest: &Forest,
    posterior: &Posterior,
    twins: &[NodeRef],
    meter: &mut Meter,
) -> Result<f64, LimitError> {
    let derivations = &forest.derivations;
    let span = derivations.span(twins[0]);
    // The unknowns are the nodes of the chains. Each stands for the probability that a twin lies below it.
    let mut nodes = twins.to_vec();
    let mut places: HashMap<NodeRef, usize> = nodes.iter().copied().zip(0..).collect();
    let mut has_twin_as_child = Vec::new();
    let mut entries = Vec::new();
    while let Some(&node) = nodes.get(has_twin_as_child.len()) {
        let mut sum = 0.0;
        meter.step(derivations.links(node).len())?;
        for at in derivations.link_range(node) {
            let Link { left, right } = derivations.link(at);
            let covers = |&side: &NodeRef| derivations.span(side) == span;
            let Some(child) = [left, right].into_iter().find(covers) else {
                continue;
            };
            let share = posterior.share(forest, node, at);
            if share == 0.0 {
                continue;
            }
            let place = *places.entry(child).or_insert_with(|| {
                nodes.push(child);
                nodes.len() - 1
            });
            if place < twins.len() {
                sum += share;
            } else {
                entries.push((has_twin_as_child.len(), place, Scaled::new(share)));
            }
        }
        has_twin_as_child.push(Scaled::new(sum));
    }
    let has_twin_below = Eliminated::new(nodes.len(), entries.into_iter(), meter)?
        .solve(has_twin_as_child, meter)?;
    let as_lowest = |(&twin, below): (&NodeRef, Scaled)| {
        posterior.expected(twin) * (1.0 - below.over(Scaled::ONE))
    };
    Ok(twins.iter().zip(has_twin_below).map(as_lowest).sum())
}

/// A tree may hold an empty constituent in many places, so the trees that do without it are weighed instead.
fn probability_of_empty(
    forest: &Forest,
    posterior: &Posterior,
    seen: &Look<'_>,
    meter: &Meter,
) -> Result<f64, LimitError> {
    let without = forest.closed_inside(&Without(seen), &meter.rest())?;
    Ok(1.0 - without.total().over(posterior.total()))
}

/// Weighs trees as [`Probability`] does, but gives nothing to those that hold one constituent.
struct Without<'a>(&'a Look<'a>);

impl Semiring for Without<'_> {
    type Value = Scaled;

    fn zero(&self) -> Scaled {
        Scaled::ZERO
    }

    fn one(&self) -> Scaled {
        Scaled::ONE
    }

    fn add(&self, sum: &mut Scaled, value: &Scaled) {
        *sum = sum.plus(*value);
    }

    fn multiply(&self, left: &Scaled, right: &Scaled) -> Scaled {
        left.times(*right)
    }

    fn constituent(&self, node: Node<'_>) -> Option<Scaled> {
        (node.span().is_empty() && look(node) == *self.0).then_some(Scaled::ZERO)
    }

    fn weight(&self, weight: f64) -> Option<Scaled> {
        Probability.weight(weight)
    }

    fn solve(&self, cycle: &Cycle<Scaled>) -> Option<Vec<Scaled>> {
        Probability.solve(cycle)
    }
}

impl Closed for Without<'_> {}

/// Keeps the trees whose nodes are all allowed.
struct Allowed(Vec<bool>);

impl Refiner for Allowed {
    fn combine(
        &mut self,
        parent: NodeRef,
        _: Link,
        _: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError> {
        if self.0[parent.index()] {
            variants.push(0);
        }
        Ok(())
    }

    fn accepts(&mut self, _: u32) -> bool {
        true
    }
}
