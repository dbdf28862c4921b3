//! The trees below and around each node, counted and weighed.

use std::sync::OnceLock;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef, Number};

use super::empties::Positions;
use crate::value::{Counting, InsideOutside, Posterior};
use crate::{Count, Forest};

/// For each node, the trees below it and the ways to build a tree around it: counted, and weighed if the
/// grammar's weights give probabilities.
#[derive(Debug)]
pub(crate) struct Marginals<'f> {
    pub(super) forest: &'f Forest,
    /// The memory that the tables take.
    bytes: usize,
    /// Made when an empty constituent is first asked about.
    positions: OnceLock<Positions>,
    pub(super) counts: InsideOutside<Count>,
    pub(super) weights: Option<&'f Posterior>,
}

impl<'f> Marginals<'f> {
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

    pub(crate) fn trees_below(&self, node: NodeRef) -> &Count {
        self.counts.inside.of(node)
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
}
