//! The count and the probability of a sentence, with no forest.
//!
//! Floating point is tried first. Slower numbers are used only where its answer cannot be trusted.

use std::sync::Arc;

use super::path::Want;
use super::state::{LazyKeeper, Parser, SumKeepers};
use crate::engine::automaton::SumTables;
use crate::engine::chart::{Keeper, Sums};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Count, Summand};
use crate::limits::{Budget, LimitError, Meter};

/// What the trees of a sentence come to.
#[derive(Clone, Debug)]
pub struct Totals {
    /// Their number.
    pub count: Count,
    /// The natural logarithm of the sum of their weights, if it was asked for.
    pub log_probability: Option<f64>,
}

/// How a path that stores no links ended.
pub(super) enum Answer<T> {
    Found(T),
    NoParse,
    /// This kind of number cannot hold the sums, or they give no probabilities.
    OutOfRange,
    /// No kind of number would help.
    NeedsAllLinks,
}

impl<T> Answer<T> {
    pub(super) fn and_then<U>(self, next: impl FnOnce(T) -> Answer<U>) -> Answer<U> {
        match self {
            Self::Found(found) => next(found),
            Self::NoParse => Answer::NoParse,
            Self::OutOfRange => Answer::OutOfRange,
            Self::NeedsAllLinks => Answer::NeedsAllLinks,
        }
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        self.and_then(|found| Answer::Found(change(found)))
    }
}

impl Parser {
    pub(super) fn totals(
        &mut self,
        lattice: &Lattice,
        want: Want,
        budget: &Budget,
    ) -> Result<Answer<Totals>, LimitError> {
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
    ) -> Result<Answer<Totals>, LimitError> {
        let (mut count, mut log_probability) = (None, None);
        if want == Want::Probability {
            match self.sum(&mut keepers.quick_pair, lattice, budget)? {
                Answer::Found(pair) => {
                    (count, log_probability) = (pair.count.exact(), Some(pair.weight.ln()))
                }
                Answer::NoParse => return Ok(Answer::NoParse),
                _ => {}
            }
        }
        let count = match count {
            Some(count) => count,
            None => match self.count(keepers, lattice, budget)? {
                Answer::Found(count) => count,
                Answer::NoParse => return Ok(Answer::NoParse),
                _ => return Ok(Answer::OutOfRange),
            },
        };
        if want == Want::Probability && log_probability.is_none() {
            // The sentence has trees, but they may all weigh nothing.
            log_probability = match self.sum(&mut keepers.weight, lattice, budget)? {
                Answer::Found(weight) if self.grammar.compiled.automaton.fallback.is_none() => {
                    Some(weight.ln())
                }
                // With a weight of zero, this sum may be the fallback's where the count is the start symbol's.
                Answer::Found(weight) if !self.grammar.weights.has_zero() => Some(weight.ln()),
                _ => return Ok(Answer::OutOfRange),
            };
        }
        Ok(Answer::Found(Totals {
            count,
            log_probability,
        }))
    }

    /// Counts in floating point, and goes on in whole numbers of any size from the set where that stops being exact.
    fn count(
        &mut self,
        keepers: &mut SumKeepers,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Answer<Count>, LimitError> {
        let Some(quick) = self.ready(&mut keepers.quick_count, budget)? else {
            return Ok(Answer::OutOfRange);
        };
        let is_accepted = self
            .fill(lattice, budget, quick)
            .inspect_err(|_| quick.shrink())?;
        if !quick.has_given_up() {
            let count = self.sum_at_root(quick, is_accepted);
            return Ok(
                count.and_then(|count| count.exact().map_or(Answer::OutOfRange, Answer::Found))
            );
        }
        let Some(exact) = self.ready(&mut keepers.count, budget)? else {
            return Ok(Answer::OutOfRange);
        };
        exact.take_over(quick, self.grammar.compiled.automaton.slots());
        quick.shrink();
        let is_accepted = self
            .resume(lattice, budget, exact)
            .inspect_err(|_| exact.shrink())?;
        Ok(self.sum_at_root(exact, is_accepted))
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
    ) -> Result<Option<&'s mut Sums<V>>, LimitError> {
        if let LazyKeeper::Unused = keeper {
            *keeper = self.tables(budget)?.map_or(LazyKeeper::Unfit, |tables| {
                LazyKeeper::Ready(Sums::new(Arc::new(tables)))
            });
        }
        Ok(match keeper {
            LazyKeeper::Ready(sums) => Some(sums),
            _ => None,
        })
    }

    fn sum<V: Summand>(
        &mut self,
        keeper: &mut LazyKeeper<V>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Answer<V>, LimitError> {
        let Some(sums) = self.ready(keeper, budget)? else {
            return Ok(Answer::OutOfRange);
        };
        let is_accepted = self
            .fill(lattice, budget, sums)
            .inspect_err(|_| sums.shrink())?;
        Ok(self.sum_at_root(sums, is_accepted))
    }

    fn sum_at_root<V: Summand>(&self, sums: &mut Sums<V>, is_accepted: bool) -> Answer<V> {
        let sum = match sums.of_root(&self.sets) {
            _ if sums.has_given_up() => Answer::OutOfRange,
            Some(root) if is_accepted => Answer::Found(root.clone()),
            _ => Answer::NoParse,
        };
        sums.shrink();
        sum
    }
}
