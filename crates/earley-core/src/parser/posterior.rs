//! The probabilities of a sentence's readings, without building all of a vast forest.

use super::totals::Summer;
use super::{Chart, Derivations, FinishUses, Parser};
use crate::engine::chart::{FewLinks, InsideWeights, Keeper, Sums};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::Weight;
use crate::limits::{Budget, LimitError, Meter};

/// A forest with up to so many links, and some more for each token, costs too little to be worth thinning.
pub(super) const LINKS_IN_A_SMALL_FOREST: usize = 50_000;
const LINKS_FOR_A_TOKEN: usize = 100;

/// The trees that are left out may have so much probability together. If they have more, more links are kept.
const TOLERANCE: f64 = 1e-4;

/// What [`Parser::weigh_within`] gives.
#[derive(Debug)]
pub enum Weighed<'p> {
    /// The sentence has a small forest or none, or its weights do not allow thinning.
    Chart(Chart<'p>),
    /// The sentence has a vast forest.
    Thinned(Box<Thinned>),
}

/// The part of a vast forest that holds nearly all of its probability, and the exact figures of the whole.
#[derive(Debug)]
pub struct Thinned {
    /// The trees that have no very improbable link.
    pub derivations: Derivations,
    /// The natural logarithm of the weight of all trees.
    pub log_probability: f64,
    /// How often a tree is expected to use each rule. It is not given with empty rules, nor with scores.
    pub uses: Option<FinishUses>,
}

impl Thinned {
    /// Only a link that is less probable than this may be left out.
    pub const LEAST_PROBABILITY: f64 = 1e-10;
}

enum Attempt {
    Thinned(Box<Thinned>),
    NoParse,
    /// This kind of number cannot hold the weights, or they give no probabilities.
    OutOfRange,
    /// Thinning does not help with this sentence.
    Unfit,
}

impl Parser {
    /// For tests that compare a thinned forest with the whole one: thins every forest, however small.
    #[doc(hidden)]
    #[must_use]
    pub fn thinning_everything(self) -> Self {
        Self {
            most_links_unthinned: None,
            ..self
        }
    }

    /// Parses a sentence of which only probabilities will be asked.
    #[doc(hidden)]
    pub fn weigh_within(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
    ) -> Result<Weighed<'_>, LimitError> {
        // Sums cannot tell a sentence whose trees all weigh nothing from one that needs the fallback.
        let has_fallback = self.grammar.compiled.automaton.fallback.is_some();
        let is_unclear = has_fallback && self.grammar.weights.has_zero();
        if !self.grammar.is_weighted() || is_unclear || lattice.is_empty() {
            return self.parse_within(lattice, budget).map(Weighed::Chart);
        }
        if let Some(most) = self.most_links_unthinned {
            let mut keeper = FewLinks::new(most + LINKS_FOR_A_TOKEN * lattice.len());
            let is_accepted = self.fill(lattice, &budget, &mut keeper)?;
            if !keeper.has_given_up() {
                return self.chart(lattice, is_accepted).map(Weighed::Chart);
            }
        }

        if self.needs_forest_for(lattice) {
            return self.parse_within(lattice, budget).map(Weighed::Chart);
        }

        let mut summers = self.summers.take().unwrap_or_default();
        let mut attempt = self.thin(&mut summers.quick_weight, lattice, &budget);
        if let Ok(Attempt::OutOfRange) = attempt {
            attempt = self.thin(&mut summers.weight, lattice, &budget);
        }
        self.summers = Some(summers);
        match attempt? {
            Attempt::Thinned(thinned) => {
                self.sets.shrink(&self.grammar.compiled.automaton);
                Ok(Weighed::Thinned(thinned))
            }
            Attempt::NoParse if !self.grammar.weights.has_zero() => {
                self.chart(lattice, false).map(Weighed::Chart)
            }
            _ => self.parse_within(lattice, budget).map(Weighed::Chart),
        }
    }

    fn thin<W: Weight>(
        &mut self,
        summer: &mut Summer<W>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Attempt, LimitError> {
        let Some(sums) = self.ready(summer, budget)? else {
            return Ok(Attempt::OutOfRange);
        };
        // The sweep must meet every node, and Leo's shortcut skips some.
        let first_shortcut = self.sets.shortcut_from(u32::MAX);
        let attempt = self.fill_and_sweep(sums, lattice, budget);
        self.sets.shortcut_from(first_shortcut);
        sums.shrink();
        attempt
    }

    fn fill_and_sweep<W: Weight>(
        &mut self,
        sums: &mut Sums<W>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Attempt, LimitError> {
        let mut inside = InsideWeights::new(sums);
        let is_accepted = self.fill(lattice, budget, &mut inside)?;
        let log_probability = match inside.total(&self.sets).map(W::log) {
            _ if inside.has_given_up() => return Ok(Attempt::OutOfRange),
            _ if !is_accepted => return Ok(Attempt::NoParse),
            Some(log_probability) if log_probability.is_finite() => log_probability,
            _ => return Ok(Attempt::OutOfRange),
        };
        // Where all trees are about equally probable, few links are left out, and the whole forest takes less room.
        match self.sweep(&inside, log_probability, budget) {
            Err(LimitError::Memory(_)) => Ok(Attempt::Unfit),
            other => other,
        }
    }

    fn sweep<W: Weight>(
        &mut self,
        inside: &InsideWeights<'_, W>,
        log_probability: f64,
        budget: &Budget,
    ) -> Result<Attempt, LimitError> {
        let automaton = &self.grammar.compiled.automaton;
        let mut least = Thinned::LEAST_PROBABILITY;
        let swept = loop {
            let swept = inside.sweep(&self.sets, automaton, least)?;
            if swept.left_out <= TOLERANCE {
                break swept;
            }
            // What is left out shrinks more slowly than the threshold, so this aims well below the tolerance.
            least *= 0.1 * (TOLERANCE / swept.left_out).powi(2);
            if !least.is_normal() {
                return Ok(Attempt::Unfit);
            }
        };
        let mut meter = Meter::new(budget.holding(inside.bytes()));
        let Some(trimmed) = self.sets.thinned(automaton, swept.links, &mut meter)? else {
            return Ok(Attempt::Unfit);
        };
        Ok(Attempt::Thinned(Box::new(Thinned {
            derivations: Derivations::new(self.grammar.clone(), trimmed, budget.clone())
                .scored_by(self.sets.steering.clone())?,
            log_probability,
            uses: (!automaton.has_empty_rules && self.sets.steering.is_none()).then_some(
                FinishUses {
                    log_probability,
                    by_finish: swept.uses,
                },
            ),
        })))
    }
}
