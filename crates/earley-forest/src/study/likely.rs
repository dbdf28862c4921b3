//! The forest of the likely trees: those that have no improbable constituent.

use earley_core::LimitError;
use earley_core::derivations::{Link, Meter, NodeRef, Refiner};

use super::chains::Chains;
use super::labelled_spans::{LabelledSpans, SpanId};
use super::share::reaches;
use crate::value::{Posterior, Probability, Scaled};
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
        let meter = &mut Meter::new(posterior.budget(forest));
        let spans = LabelledSpans::new(forest, true, meter)?;
        let mut is_allowed = vec![false; spans.len()];
        if let Some(best) = forest.best_trees()?.next() {
            for (_, node) in best?.preorder() {
                is_allowed[spans.of(node.at)] = true;
            }
        }
        let mut chains = Chains::new(forest, &Probability, posterior, &meter.rest())?;
        for (id, is_allowed) in is_allowed.iter_mut().enumerate() {
            if *is_allowed || !may_reach(&spans, id, posterior, min_probability) {
                continue;
            }
            // A tree may hold an empty constituent in many places, so the trees that do without it are weighed instead.
            let weight = if spans.node(id).span().is_empty() {
                posterior
                    .total()
                    .minus(*forest.evaluate(&Without(spans.variants(id)))?.total())
            } else {
                chains.with_node(spans.variants(id), meter)?
            };
            *is_allowed = reaches(weight.over(posterior.total()), min_probability);
        }
        // The best tree is always left.
        let kept = forest
            .keeping(|node| !forest.at(node).is_constituent() || is_allowed[spans.of(node)])?;
        kept.ok_or(Error::NoDistribution)
    }

    /// The forest of the trees whose nodes are all at least so probable. If there are none, it is the whole forest.
    /// It is quicker than [`likely`](Self::likely), because the variants of a labelled span are not added up.
    #[doc(hidden)]
    pub fn without_unlikely_nodes(&self, least: f64) -> Result<Self, Error> {
        let posterior = self.require_posterior()?;
        let kept = self.keeping(|node| posterior.expected(node) >= least)?;
        Ok(kept.unwrap_or_else(|| self.clone()))
    }

    /// The forest of the trees whose nodes are all allowed, if there are any.
    fn keeping(&self, is_allowed: impl Fn(NodeRef) -> bool) -> Result<Option<Self>, LimitError> {
        self.refined(|node, _| is_allowed(node).then_some(0), 0)
    }

    /// The forest of the trees whose root has the variant `of_root`, if there are any. `variant_of` gives a node's variant
    /// from those of a link's two sides, or `None` to drop the link.
    pub(super) fn refined(
        &self,
        variant_of: impl Fn(NodeRef, [u32; 2]) -> Option<u32>,
        of_root: u32,
    ) -> Result<Option<Self>, LimitError> {
        let mut refiner = ByFunction {
            variant_of,
            of_root,
        };
        let kept = self.derivations.refined(&mut refiner)?;
        Ok(kept.map(|kept| self.with_derivations(kept)))
    }
}

/// Whether a labelled span is expected at least so often. If not, it cannot be so probable.
pub(super) fn may_reach(
    spans: &LabelledSpans<'_>,
    id: SpanId,
    posterior: &Posterior,
    least: f64,
) -> bool {
    let variants = spans.variants(id).iter();
    reaches(
        variants.map(|&variant| posterior.expected(variant)).sum(),
        least,
    )
}

/// Weighs trees as [`Probability`] does, but gives nothing to those that hold one of some nodes.
struct Without<'a>(&'a [NodeRef]);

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
        self.0.contains(&node.at).then_some(Scaled::ZERO)
    }

    fn weight(&self, weight: f64) -> Option<Scaled> {
        Probability.weight(weight)
    }

    fn solve(&self, cycle: &Cycle<Scaled>) -> Option<Vec<Scaled>> {
        Probability.solve(cycle)
    }
}

struct ByFunction<F> {
    variant_of: F,
    of_root: u32,
}

impl<F: Fn(NodeRef, [u32; 2]) -> Option<u32>> Refiner for ByFunction<F> {
    fn combine(
        &mut self,
        parent: NodeRef,
        _: Link,
        sides: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError> {
        variants.extend((self.variant_of)(parent, sides));
        Ok(())
    }

    fn accepts(&mut self, variant: u32) -> bool {
        variant == self.of_root
    }
}
