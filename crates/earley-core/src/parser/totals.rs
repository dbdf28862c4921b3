//! The count and the probability of a sentence, with no forest.
//!
//! Floating point is tried first. Slower numbers are used only where its answer cannot be trusted.

use std::sync::Arc;

use super::{Chart, Parser};
use crate::engine::automaton::SumTables;
use crate::engine::chart::{Keeper, Sums};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Count, QuickCount, QuickPair, QuickWeight, Scaled, Summand};
use crate::limits::{Budget, LimitError, Meter};

/// What the trees of a sentence come to.
#[derive(Clone, Debug)]
pub struct Totals {
    /// Their number.
    pub count: Count,
    /// The natural logarithm of the sum of their weights, if it was asked for.
    pub log_probability: Option<f64>,
}

/// A keeper for each kind of number, made when it is first needed.
#[derive(Default)]
pub(super) struct Summers {
    quick_count: Summer<QuickCount>,
    quick_pair: Summer<QuickPair>,
    count: Summer<Count>,
    pub(super) quick_weight: Summer<QuickWeight>,
    pub(super) weight: Summer<Scaled>,
}

#[derive(Default)]
pub(super) enum Summer<V> {
    #[default]
    Unused,
    Ready(Sums<V>),
    /// The grammar has values that this kind of number cannot hold.
    Unfit,
}

/// What [`Parser::totals_within`] gives.
#[derive(Debug)]
pub enum Summed<'p> {
    /// The sums were enough.
    Totals(Totals),
    /// The sentence has no parse, or its totals cannot be had without a forest.
    Chart(Chart<'p>),
}

enum Sum<V> {
    Of(V),
    NoParse,
    OutOfRange,
}

impl Parser {
    /// The totals of a sentence, or else its chart.
    #[doc(hidden)]
    pub fn totals_within(
        &mut self,
        lattice: &Lattice,
        wants_probability: bool,
        budget: Budget,
    ) -> Result<Summed<'_>, LimitError> {
        let mut summers = self.summers.take().unwrap_or_default();
        let totals = if self.grammar.has_features() || self.needs_forest_for(lattice) {
            Ok(Sum::OutOfRange)
        } else {
            self.totals(&mut summers, lattice, wants_probability, &budget)
        };
        self.summers = Some(summers);
        match totals? {
            Sum::Of(totals) => {
                self.sets.shrink(&self.grammar.compiled.automaton);
                Ok(Summed::Totals(totals))
            }
            Sum::NoParse => Ok(Summed::Chart(Chart {
                work: (0, 0),
                filled: self.stopped(lattice),
                parser: self,
                tokens: lattice.len(),
            })),
            Sum::OutOfRange => self.parse_within(lattice, budget).map(Summed::Chart),
        }
    }

    fn totals(
        &mut self,
        summers: &mut Summers,
        lattice: &Lattice,
        wants_probability: bool,
        budget: &Budget,
    ) -> Result<Sum<Totals>, LimitError> {
        let mut log_probability = None;
        let mut count = None;
        if wants_probability {
            log_probability = self.weigh_densely(lattice, budget)?;
        }
        if wants_probability && log_probability.is_none() {
            match self.sum(&mut summers.quick_pair, lattice, budget)? {
                Sum::Of(pair) => {
                    (count, log_probability) = (pair.count.exact(), Some(pair.weight.ln()))
                }
                Sum::NoParse => return Ok(Sum::NoParse),
                Sum::OutOfRange => {}
            }
        } else {
            count = self.count_densely(lattice, budget)?;
        }
        let count = match count {
            Some(count) => count,
            None => match self.count(summers, lattice, budget)? {
                Sum::Of(count) => count,
                Sum::NoParse => return Ok(Sum::NoParse),
                Sum::OutOfRange => return Ok(Sum::OutOfRange),
            },
        };
        if wants_probability && log_probability.is_none() {
            // The sentence has trees, but they may all weigh nothing.
            log_probability = match self.sum(&mut summers.weight, lattice, budget)? {
                Sum::Of(weight) if self.grammar.compiled.automaton.fallback.is_none() => {
                    Some(weight.ln())
                }
                // With a weight of zero, this sum may be the fallback's where the count is the start symbol's.
                Sum::Of(weight) if !self.grammar.weights.has_zero() => Some(weight.ln()),
                _ => return Ok(Sum::OutOfRange),
            };
        }
        Ok(Sum::Of(Totals {
            count,
            log_probability,
        }))
    }

    /// Counts in floating point, and goes on in whole numbers of any size from the set where that stops being exact.
    fn count(
        &mut self,
        summers: &mut Summers,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Sum<Count>, LimitError> {
        let Some(quick) = self.ready(&mut summers.quick_count, budget)? else {
            return Ok(Sum::OutOfRange);
        };
        let is_accepted = self
            .fill(lattice, budget, quick)
            .inspect_err(|_| quick.shrink())?;
        if !quick.has_given_up() {
            return Ok(match self.sum_at_root(quick, is_accepted) {
                Sum::Of(count) => count.exact().map_or(Sum::OutOfRange, Sum::Of),
                Sum::NoParse => Sum::NoParse,
                Sum::OutOfRange => Sum::OutOfRange,
            });
        }
        let Some(exact) = self.ready(&mut summers.count, budget)? else {
            return Ok(Sum::OutOfRange);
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
        summer: &'s mut Summer<V>,
        budget: &Budget,
    ) -> Result<Option<&'s mut Sums<V>>, LimitError> {
        if let Summer::Unused = summer {
            *summer = self.tables(budget)?.map_or(Summer::Unfit, |tables| {
                Summer::Ready(Sums::new(Arc::new(tables)))
            });
        }
        Ok(match summer {
            Summer::Ready(sums) => Some(sums),
            _ => None,
        })
    }

    fn sum<V: Summand>(
        &mut self,
        summer: &mut Summer<V>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Sum<V>, LimitError> {
        let Some(sums) = self.ready(summer, budget)? else {
            return Ok(Sum::OutOfRange);
        };
        let is_accepted = self
            .fill(lattice, budget, sums)
            .inspect_err(|_| sums.shrink())?;
        Ok(self.sum_at_root(sums, is_accepted))
    }

    fn sum_at_root<V: Summand>(&self, sums: &mut Sums<V>, is_accepted: bool) -> Sum<V> {
        let sum = match sums.of_root(&self.sets) {
            _ if sums.has_given_up() => Sum::OutOfRange,
            Some(root) if is_accepted => Sum::Of(root.clone()),
            _ => Sum::NoParse,
        };
        sums.shrink();
        sum
    }
}
