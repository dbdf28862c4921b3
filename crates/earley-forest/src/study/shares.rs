//! Works out the trees that have something: their number, and with weights their probability.

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};

use super::chains::{Chains, Occurrences};
use super::empties::Positions;
use super::marginals::Marginals;
use super::share::Share;
use super::shown_analyses::{Rest, ShownAnalysis, Taking};
use crate::Count;
use crate::value::{Closed, Counting, Probability, Scaled};

pub(crate) struct Shares<'a, 'f> {
    marginals: &'a Marginals<'f>,
    pub(super) counting: Chains<'a, Counting>,
    pub(super) weighing: Option<Chains<'a, Probability>>,
    /// Made when an empty constituent is first asked about.
    positions: Option<Positions>,
}

impl<'a, 'f> Shares<'a, 'f> {
    pub(crate) fn new(marginals: &'a Marginals<'f>) -> Result<Self, LimitError> {
        let (forest, counts, budget) = (marginals.forest, &marginals.counts, &marginals.budget());
        let weighing = marginals
            .weights
            .map(|weights| Chains::new(forest, &Probability, weights, budget));
        Ok(Self {
            marginals,
            counting: Chains::new(forest, &Counting, counts, budget)?,
            weighing: weighing.transpose()?,
            positions: None,
        })
    }

    /// The share of so many trees. `weigh` gives their weight, and is called only if there are probabilities.
    fn share(
        &mut self,
        trees: Count,
        weigh: impl FnOnce(&mut Chains<'a, Probability>) -> Result<Scaled, LimitError>,
    ) -> Result<Share, LimitError> {
        let probability = match &mut self.weighing {
            Some(chains) => Some(weigh(chains)?.over(*chains.inside.total()).min(1.0)),
            None => None,
        };
        Ok(Share { trees, probability })
    }

    /// The trees that have any of these variants of one labelled span.
    pub(super) fn of_constituent(
        &mut self,
        variants: &[NodeRef],
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        let trees = self.counting.with_node(variants, meter)?;
        self.share(trees, |chains| chains.with_node(variants, meter))
    }

    /// The trees in which one of `parents` has one of `children` over all its words.
    pub(super) fn of_only_child(
        &mut self,
        parents: &[NodeRef],
        children: &[NodeRef],
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        let is_meant = |child| children.contains(&child);
        let trees = self.counting.with_child(parents, is_meant, meter)?;
        self.share(trees, |chains| chains.with_child(parents, is_meant, meter))
    }

    /// The trees that use an analysis of `parent`.
    pub(crate) fn of_analysis(
        &mut self,
        parent: NodeRef,
        analysis: &ShownAnalysis,
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        let forest = self.marginals.forest;
        let span = forest.derivations.span(parent);
        let covers_all = |child: NodeRef| {
            !span.is_empty() && child != NodeRef::NONE && forest.derivations.span(child) == span
        };
        let trees = if span.is_empty() && !forest.is_cyclic() {
            let analyses = one_by_one(analysis, meter)?;
            let positions = match &self.positions {
                Some(positions) => positions,
                None => self
                    .positions
                    .insert(Positions::new(&forest.derivations, meter)?),
            };
            positions.trees_holding(
                &forest.derivations,
                &self.marginals.counts,
                &analyses,
                meter,
            )?
        } else {
            let occurrences = occurrences(&self.counting, analysis, covers_all, |_| Count::one());
            self.counting.with(&occurrences, meter)?
        };
        meter.take(size_of::<Share>() + trees.heap_bytes())?;
        self.share(trees, |chains| {
            chains.with(
                &occurrences(chains, analysis, covers_all, |weight| weight),
                meter,
            )
        })
    }
}

/// The sums over the trees that have an analysis at their root. `value_of` says what a weight counts for.
fn occurrences<S: Closed>(
    chains: &Chains<'_, S>,
    analysis: &ShownAnalysis,
    covers_all: impl Fn(NodeRef) -> bool,
    value_of: impl Fn(Scaled) -> S::Value,
) -> Occurrences<S::Value> {
    // Each sum is kept by its variant of the parent, and by any child that covers all of it. That child's own trees are left out.
    let take = |(parent, covering), sum: &S::Value, taking: &Taking| {
        let sum = sum.product(&value_of(taking.weight));
        if covers_all(taking.child) {
            ((parent, taking.child), sum)
        } else {
            (
                (parent, covering),
                sum.product(chains.inside.of(taking.child)),
            )
        }
    };
    let add = |sum: &mut S::Value, other: &S::Value| sum.add_product(other, &S::Value::one());
    let mut occurrences = Occurrences {
        at: Vec::new(),
        above: Vec::new(),
    };
    for ((parent, covering), sum) in analysis.fold(
        |parent| ((parent, NodeRef::NONE), S::Value::one()),
        take,
        add,
    ) {
        occurrences
            .at
            .push((parent, sum.product(chains.inside.of(covering))));
        occurrences
            .above
            .extend(covering.present().map(|child| (parent, child, sum)));
    }
    occurrences
}

/// Each parent and children that an analysis of an empty constituent stands for. Their number depends on the grammar alone.
fn one_by_one(
    analysis: &ShownAnalysis,
    meter: &mut Meter,
) -> Result<Vec<(NodeRef, Vec<NodeRef>)>, LimitError> {
    let mut analyses = Vec::new();
    for taking in &analysis.takings[0] {
        if let Rest::ChildrenOf(parent) = taking.from {
            analyses.push((parent, Vec::from_iter(taking.child.present()), taking.to));
        }
    }
    for takings in &analysis.takings[1..] {
        for (parent, children, rest) in std::mem::take(&mut analyses) {
            for taking in takings.iter().filter(|taking| taking.from == rest) {
                meter.step(1 + children.len())?;
                let longer = children.iter().copied().chain(taking.child.present());
                analyses.push((parent, longer.collect(), taking.to));
            }
        }
    }
    Ok(analyses
        .into_iter()
        .map(|(parent, children, _)| (parent, children))
        .collect())
}
