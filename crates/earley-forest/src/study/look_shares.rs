//! The trees that use an analysis, whatever its hidden names.
//!
//! Mostly the trees of the analyses that look alike just add up. But `A^1 -> B^1 -> A^2 -> B^2` has what looks like
//! `A -> B` twice in one tree. The constituents over one span form a chain in any tree, so a tree is counted at the
//! lowest place in that chain where it has the analysis.

use std::collections::BTreeMap;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};
use hashbrown::HashMap;

use super::looks::{LookId, Looks, Rest};
use super::{Share, Tally};
use crate::value::{Eliminated, Scaled};
use crate::{Count, Node};

/// An analysis as the reader sees it, and the analyses that it stands for.
pub(crate) struct MergedAnalysis {
    pub(crate) parent: LookId,
    pub(crate) children: Vec<LookId>,
    /// For each twin of the parent, and each twin of any child that covers all of it, the sum of those analyses. It
    /// leaves out what is below that child.
    parts: BTreeMap<(NodeRef, Option<NodeRef>), Sum>,
}

#[derive(Clone)]
struct Sum {
    count: Count,
    weight: Scaled,
    /// The highest weight of any one analysis, without its children's.
    best_rule: f64,
}

impl Sum {
    fn new(number: u8) -> Self {
        Self {
            count: u64::from(number).into(),
            weight: Scaled::new(number.into()),
            best_rule: number.into(),
        }
    }

    /// Adds `sum`, taken on through a rule of this weight and all the trees below `child`.
    fn add(&mut self, sum: &Self, rule: f64, child: Option<NodeRef>, tally: &Tally<'_>) {
        let child = child.unwrap_or(NodeRef::NONE);
        self.count
            .add_product(&sum.count, tally.counts.inside.of(child));
        if let Some(weights) = &tally.weights {
            self.weight.add_product(
                &sum.weight.times(Scaled::new(rule)),
                weights.inside.of(child),
            );
        }
        self.best_rule = self.best_rule.max(sum.best_rule * rule);
    }
}

impl MergedAnalysis {
    pub(crate) fn new(
        looks: &Looks<'_>,
        tally: &Tally<'_>,
        parent: LookId,
        children: Vec<LookId>,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let span = looks.twins(parent)[0].span();
        let start = |twin: &Node<'_>| {
            let weight = Scaled::exp(tally.forest.derivations.node_score(twin.at));
            (
                ((twin.at, None), Rest::ChildrenOf(twin.at)),
                Sum {
                    weight,
                    ..Sum::new(1)
                },
            )
        };
        let mut sums: BTreeMap<_, Sum> = looks.twins(parent).iter().map(start).collect();
        for wanted in children.iter().rev().copied().map(Some).chain([None]) {
            let covers_all = !span.is_empty()
                && wanted.is_some_and(|child| looks.twins(child)[0].span() == span);
            for (((twin, covering), rest), sum) in std::mem::take(&mut sums) {
                for step in looks.steps(rest, meter)? {
                    if step.child.map(|child| looks.of(child)) != wanted {
                        continue;
                    }
                    let (covering, other) = if covers_all {
                        (step.child, None)
                    } else {
                        (covering, step.child)
                    };
                    sums.entry(((twin, covering), step.rest))
                        .or_insert_with(|| Sum::new(0))
                        .add(&sum, step.weight, other, tally);
                }
            }
        }
        let digits: usize = sums.values().map(|sum| sum.count.heap_bytes()).sum();
        meter.take(2 * sums.len() * size_of::<(NodeRef, NodeRef, Sum)>() + digits)?;
        let parts = sums
            .into_iter()
            .map(|((nodes, _), sum)| (nodes, sum))
            .collect();
        Ok(Self {
            parent,
            children,
            parts,
        })
    }

    /// The weight of the likeliest of the rules that look like this.
    pub(crate) fn weight(&self) -> f64 {
        self.parts
            .values()
            .map(|sum| sum.best_rule)
            .fold(0.0, f64::max)
    }

    /// The sentence's trees that use it. `chain` is every analysis over the same span from here down, this one too.
    /// It may be left empty if those never lead back to the parent's label.
    pub(crate) fn share(
        &self,
        looks: &Looks<'_>,
        tally: &Tally<'_>,
        chain: &[&Self],
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        if looks.twins(self.parent)[0].span().is_empty() {
            return self.share_of_empty(looks, tally, meter);
        }
        let counts = &tally.counts;
        let trees = self.sum(
            chain,
            |node| counts.outside.of(node).clone(),
            |node| counts.inside.of(node).clone(),
            |sum| sum.count.clone(),
            meter,
        )?;
        let mut probability = None;
        if let Some(weights) = &tally.weights {
            let weight = self.sum(
                chain,
                |node| *weights.outside.of(node),
                |node| *weights.inside.of(node),
                |sum| sum.weight,
                meter,
            )?;
            probability = Some(weight.over(*weights.inside.total()).min(1.0));
        }
        meter.take(size_of::<Share>() + trees.heap_bytes())?;
        Ok(Share { trees, probability })
    }

    fn sum<V: Number>(
        &self,
        chain: &[&Self],
        outside: impl Fn(NodeRef) -> V,
        inside: impl Fn(NodeRef) -> V,
        value: impl Fn(&Sum) -> V,
        meter: &mut Meter,
    ) -> Result<V, LimitError> {
        let without = self.below_without(chain, &value, meter)?;
        let mut total = V::zero();
        for (&(twin, covering), sum) in &self.parts {
            let below = covering.map_or_else(V::one, |child| {
                without
                    .get(&child)
                    .cloned()
                    .unwrap_or_else(|| inside(child))
            });
            total.add_product(&outside(twin).product(&value(sum)), &below);
        }
        Ok(total)
    }

    /// For each constituent of the chain, the sum of the trees below it that do without this analysis.
    fn below_without<V: Number>(
        &self,
        chain: &[&Self],
        value: impl Fn(&Sum) -> V,
        meter: &mut Meter,
    ) -> Result<HashMap<NodeRef, V>, LimitError> {
        let mut places = HashMap::new();
        for &(twin, _) in chain.iter().flat_map(|analysis| analysis.parts.keys()) {
            let next = places.len();
            places.entry(twin).or_insert(next);
        }
        let mut chain_ends = vec![V::zero(); places.len()];
        let mut descents = Vec::new();
        let others = chain.iter().filter(|&&other| !std::ptr::eq(other, self));
        for (&(twin, covering), sum) in others.flat_map(|other| &other.parts) {
            meter.step(1)?;
            match covering.and_then(|child| places.get(&child)) {
                Some(&child) => descents.push((places[&twin], child, value(sum))),
                None => chain_ends[places[&twin]].add_product(&value(sum), &V::one()),
            }
        }
        let sums =
            Eliminated::new(places.len(), descents.into_iter(), meter)?.solve(chain_ends, meter)?;
        Ok(places
            .into_iter()
            .map(|(twin, place)| (twin, sums[place].clone()))
            .collect())
    }

    /// How many analyses an empty constituent has depends on the grammar alone, so here they are listed.
    fn share_of_empty(
        &self,
        looks: &Looks<'_>,
        tally: &Tally<'_>,
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        let mut share = Share {
            trees: Count::zero(),
            probability: tally.weights.as_ref().map(|_| 0.0),
        };
        let mut alike = Vec::new();
        for &twin in looks.twins(self.parent) {
            for analysis in twin.analyses() {
                meter.step(1 + analysis.children.len())?;
                let children: Vec<NodeRef> =
                    analysis.children.iter().map(|child| child.at).collect();
                if children
                    .iter()
                    .map(|&child| looks.of(child))
                    .eq(self.children.iter().copied())
                {
                    share.add(&tally.through(twin, &analysis, meter)?);
                    alike.push((twin.at, children));
                }
            }
        }
        if alike.len() > 1 && !tally.forest.is_cyclic() {
            share.trees = tally.trees_using_empty(&alike, meter)?;
        }
        Ok(share)
    }
}
