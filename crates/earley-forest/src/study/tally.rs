//! The trees below and around each node, counted and weighed.

use std::sync::OnceLock;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef, Number};

use super::Share;
use super::empties::Positions;
use crate::value::{Counting, InsideOutside, Posterior, Scaled};
use crate::{Analysis, Count, Forest, Node, Semiring};

/// For each node, the trees below it and the ways to build a tree around it: counted, and weighed if the
/// grammar's weights give probabilities.
#[derive(Debug)]
pub(crate) struct Tally<'f> {
    pub(super) forest: &'f Forest,
    /// The memory that the tables take.
    bytes: usize,
    /// Made when an empty constituent is first asked about.
    positions: OnceLock<Positions>,
    pub(super) counts: InsideOutside<Count>,
    pub(super) weights: Option<&'f Posterior>,
}

impl<'f> Tally<'f> {
    pub(crate) fn new(forest: &'f Forest) -> Result<Self, LimitError> {
        let budget = forest.derivations.budget();
        let inside = forest.closed_inside(&Counting, &budget)?;
        let counts = InsideOutside {
            outside: forest.closed_outside(&Counting, &inside, &budget)?,
            inside,
        };
        let digits: usize = counts
            .inside
            .by_node
            .iter()
            .chain(&counts.outside.by_node)
            .map(Count::heap_bytes)
            .sum();
        let mut bytes = 2 * size_of_val(&counts.inside.by_node[..]) + digits;
        let mut weights = None;
        if forest.is_weighted() {
            weights = forest.posterior()?;
            bytes += weights.map_or(0, Posterior::bytes);
        }
        budget.check(bytes)?;
        Ok(Self {
            forest,
            bytes,
            positions: OnceLock::new(),
            counts,
            weights,
        })
    }

    /// The budget of a computation that uses these tables.
    pub(crate) fn budget(&self) -> Budget {
        self.forest.derivations.budget().holding(self.bytes)
    }

    pub(crate) fn total(&self) -> &Count {
        self.counts.inside.total()
    }

    pub(crate) fn trees_below(&self, node: Node<'_>) -> &Count {
        self.counts.inside.of(node.at)
    }

    /// The trees that use any of these analyses, each an empty constituent and its children, all at one position.
    /// The forest must have no cycle.
    pub(super) fn trees_using_empty(
        &self,
        analyses: &[(NodeRef, Vec<NodeRef>)],
        meter: &mut Meter,
    ) -> Result<Count, LimitError> {
        let derivations = &self.forest.derivations;
        let positions = match self.positions.get() {
            Some(positions) => positions,
            None => {
                let positions = Positions::new(derivations, meter)?;
                self.positions.get_or_init(|| positions)
            }
        };
        positions.trees_holding(derivations, &self.counts, analyses, meter)
    }

    /// The trees in which `node` has this analysis.
    pub(crate) fn through(
        &self,
        node: Node<'_>,
        analysis: &Analysis<'_>,
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        let children = analysis.children.iter().map(|child| child.at);
        let trees = if node.span().is_empty() && !self.forest.is_cyclic() {
            self.trees_using_empty(&[(node.at, children.clone().collect())], meter)?
        } else {
            let below = children.clone().fold(Counting.one(), |product, child| {
                Counting.multiply(&product, self.counts.inside.of(child))
            });
            Counting.multiply(self.counts.outside.of(node.at), &below)
        };
        let probability = self.weights.as_ref().map(|Posterior { inside, outside }| {
            let own = Scaled::exp(self.forest.derivations.node_score(node.at));
            let around = outside
                .of(node.at)
                .times(Scaled::new(analysis.weight))
                .times(own);
            children
                .fold(around, |product, child| product.times(*inside.of(child)))
                .over(*inside.total())
                .min(1.0)
        });
        meter.take(size_of::<Share>() + trees.heap_bytes())?;
        Ok(Share { trees, probability })
    }
}
