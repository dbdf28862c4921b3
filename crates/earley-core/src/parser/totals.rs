//! The count and the probability of a sentence, with no forest.
//!
//! Floating point is tried first. Slower numbers are used only where its answer cannot be trusted.

use std::sync::Arc;

use super::path::{Want, weights_tell_all};
use super::state::{LazyKeeper, Parser, SumKeepers};
use crate::engine::automaton::SumTables;
use crate::engine::chart::{Keeper, Sums};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Count, Summand, Weight};
use crate::limits::{Budget, LimitError, Meter};

/// What the trees of a sentence come to.
#[derive(Clone, Debug)]
pub struct Totals {
    /// Their number.
    pub count: Count,
    /// The natural logarithm of the sum of their weights, if it was asked for.
    pub log_probability: Option<f64>,
}

/// Why a path that stores no links gave no answer.
pub(super) enum NoAnswer {
    NoParse,
    /// This kind of number cannot hold the sums, or they give no probabilities.
    OutOfRange,
    /// No kind of number would help.
    NeedsAllLinks,
    Limit(LimitError),
}

impl From<LimitError> for NoAnswer {
    fn from(limit: LimitError) -> Self {
        Self::Limit(limit)
    }
}

impl Parser {
    pub(super) fn totals(
        &mut self,
        lattice: &Lattice,
        want: Want,
        budget: &Budget,
    ) -> Result<Totals, NoAnswer> {
        let mut keepers = self.sum_keepers.take().unwrap_or_default();
        let totals = self.totals_by(&mut keepers, lattice, want, budget);
        self.sum_keepers = Some(keepers);
        totals
    }

    fn totals_by(
        &mut self,
        keepers: &mut SumKeepers,
        lattice: &Lattice,
        want: Want,
        budget: &Budget,
    ) -> Result<Totals, NoAnswer> {
        if want != Want::Probability {
            return Ok(Totals {
                count: self.count(keepers, lattice, budget)?,
                log_probability: None,
            });
        }
        let pair = match self.sum(&mut keepers.quick_pair, lattice, budget) {
            Ok(pair) => Some(pair),
            Err(NoAnswer::OutOfRange) => None,
            Err(other) => return Err(other),
        };
        let count = match pair.and_then(|pair| pair.count.exact()) {
            Some(count) => count,
            None => self.count(keepers, lattice, budget)?,
        };
        let log_probability = match pair {
            Some(pair) => pair.weight.log(),
            None => match self.sum(&mut keepers.weight, lattice, budget) {
                Ok(weight) if weights_tell_all(&self.grammar) => weight.ln(),
                // The sentence has trees, but they may all weigh nothing. The sum is then missing, or is the fallback's.
                Ok(_) | Err(NoAnswer::NoParse) => return Err(NoAnswer::NeedsAllLinks),
                Err(other) => return Err(other),
            },
        };
        Ok(Totals {
            count,
            log_probability: Some(log_probability),
        })
    }

    /// Counts in floating point, and goes on in whole numbers of any size from the set where that stops being exact.
    fn count(
        &mut self,
        keepers: &mut SumKeepers,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Count, NoAnswer> {
        let quick = self.ready(&mut keepers.quick_count, budget)?;
        let is_accepted = self
            .fill(lattice, budget, quick)
            .inspect_err(|_| quick.shrink())?;
        if !quick.has_given_up() {
            let count = self.sum_at_root(quick, is_accepted)?;
            return count.exact().ok_or(NoAnswer::OutOfRange);
        }
        let exact = self.ready(&mut keepers.count, budget)?;
        exact.take_over(quick, self.grammar.compiled.automaton.slots());
        quick.shrink();
        let is_accepted = self
            .resume(lattice, budget, exact)
            .inspect_err(|_| exact.shrink())?;
        self.sum_at_root(exact, is_accepted)
    }

    /// The tables, unless they would be out of range or too large. A forest solves only the cycles that it has.
    fn tables<V: Summand>(&self, budget: &Budget) -> Result<Option<SumTables<V>>, LimitError> {
        const LARGEST_CYCLE: usize = 200;
        const MOST_BYTES: u64 = 4 << 20;
        let automaton = &self.grammar.compiled.automaton;
        if V::IS_WEIGHED && automaton.same_span().largest_cycle() > LARGEST_CYCLE {
            return Ok(None);
        }
        // The tables belong to the grammar, so their memory must not decide whether this one sentence passes.
        match SumTables::new(
            automaton,
            &self.grammar.weights,
            &mut Meter::new(budget.with_room(MOST_BYTES)),
        ) {
            Err(LimitError::Memory(_)) => Ok(None),
            other => other,
        }
    }

    /// The keeper for one kind of number, unless that kind cannot hold the grammar's values.
    pub(super) fn ready<'s, V: Summand>(
        &self,
        keeper: &'s mut LazyKeeper<V>,
        budget: &Budget,
    ) -> Result<&'s mut Sums<V>, NoAnswer> {
        if let LazyKeeper::Unused = keeper {
            *keeper = self.tables(budget)?.map_or(LazyKeeper::Unfit, |tables| {
                LazyKeeper::Ready(Sums::new(Arc::new(tables)))
            });
        }
        match keeper {
            LazyKeeper::Ready(sums) => Ok(sums),
            _ => Err(NoAnswer::OutOfRange),
        }
    }

    fn sum<V: Summand>(
        &mut self,
        keeper: &mut LazyKeeper<V>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<V, NoAnswer> {
        let sums = self.ready(keeper, budget)?;
        let is_accepted = self
            .fill(lattice, budget, sums)
            .inspect_err(|_| sums.shrink())?;
        self.sum_at_root(sums, is_accepted)
    }

    fn sum_at_root<V: Summand>(
        &self,
        sums: &mut Sums<V>,
        is_accepted: bool,
    ) -> Result<V, NoAnswer> {
        let sum = match sums.of_root(&self.sets) {
            _ if sums.has_given_up() => Err(NoAnswer::OutOfRange),
            Some(root) if is_accepted => Ok(root.clone()),
            _ => Err(NoAnswer::NoParse),
        };
        sums.shrink();
        sum
    }
}
