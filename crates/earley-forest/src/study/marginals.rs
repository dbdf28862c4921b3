//! The trees below and around each node, counted and weighed.

use earley_core::LimitError;
use earley_core::derivations::{Budget, NodeRef};

use crate::value::{Counting, InsideOutside, Posterior};
use crate::{Count, Forest};

/// For each node, the trees below it and the ways to build a tree around it: counted, and weighed if the
/// grammar's weights give probabilities.
#[derive(Debug)]
pub(crate) struct Marginals<'f> {
    pub(super) forest: &'f Forest,
    /// The memory that the tables take.
    bytes: usize,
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
        let digits = counts.inside.heap_bytes(&Counting) + counts.outside.heap_bytes(&Counting);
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
}
