//! The probable links of a vast forest, found without building all of it.

use super::derivations::Derivations;
use super::state::{LazyKeeper, Parser};
use super::totals::NoAnswer;
use super::uses::FinishUses;
use crate::engine::chart::{InsideWeights, Keeper, Sums};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::Weight;
use crate::limits::{Budget, LimitError, Meter};

/// The trees that are left out may have so much probability together. If they have more, more links are kept.
const TOLERANCE: f64 = 1e-4;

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

impl Parser {
    /// Tries floating point, and then a number with a wider range.
    pub(super) fn thinned(
        &mut self,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Thinned, NoAnswer> {
        let mut keepers = self.sum_keepers.take().unwrap_or_default();
        let mut attempt = self.thin(&mut keepers.quick_weight, lattice, budget);
        if let Err(NoAnswer::OutOfRange) = attempt {
            attempt = self.thin(&mut keepers.weight, lattice, budget);
        }
        self.sum_keepers = Some(keepers);
        match attempt {
            // The sentence may have trees that all weigh nothing.
            Err(NoAnswer::NoParse) if self.grammar.weights.has_zero() => {
                Err(NoAnswer::NeedsAllLinks)
            }
            other => other,
        }
    }

    fn thin<W: Weight>(
        &mut self,
        keeper: &mut LazyKeeper<W>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Thinned, NoAnswer> {
        let sums = self.ready(keeper, budget)?;
        let attempt = self.fill_and_go_outside(sums, lattice, budget);
        sums.shrink();
        attempt
    }

    fn fill_and_go_outside<W: Weight>(
        &mut self,
        sums: &mut Sums<W>,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Thinned, NoAnswer> {
        let mut inside = InsideWeights::new(sums);
        let is_accepted = self.fill(lattice, budget, &mut inside)?;
        let log_probability = match inside.total(&self.sets).map(W::log) {
            _ if inside.has_given_up() => return Err(NoAnswer::OutOfRange),
            _ if !is_accepted => return Err(NoAnswer::NoParse),
            Some(log_probability) if log_probability.is_finite() => log_probability,
            _ => return Err(NoAnswer::OutOfRange),
        };
        // Where all trees are about equally probable, few links are left out, and the whole forest takes less room.
        match self.outside_pass(&inside, log_probability, budget) {
            Err(NoAnswer::Limit(LimitError::Memory(_))) => Err(NoAnswer::NeedsAllLinks),
            other => other,
        }
    }

    fn outside_pass<W: Weight>(
        &mut self,
        inside: &InsideWeights<'_, W>,
        log_probability: f64,
        budget: &Budget,
    ) -> Result<Thinned, NoAnswer> {
        let automaton = &self.grammar.compiled.automaton;
        let mut least = Thinned::LEAST_PROBABILITY;
        let swept = loop {
            let swept = inside.outside_pass(&self.sets, automaton, least)?;
            if swept.left_out <= TOLERANCE {
                break swept;
            }
            // What is left out shrinks more slowly than the threshold, so this aims well below the tolerance.
            least *= 0.1 * (TOLERANCE / swept.left_out).powi(2);
            if !least.is_normal() {
                return Err(NoAnswer::NeedsAllLinks);
            }
        };
        let mut meter = Meter::new(budget.holding(inside.bytes()));
        let Some(trimmed) = self.sets.thinned(automaton, swept.links, &mut meter)? else {
            return Err(NoAnswer::NeedsAllLinks);
        };
        Ok(Thinned {
            derivations: Derivations::new(self.grammar.clone(), trimmed, budget.clone())
                .scored_by(self.sets.span_table.clone())?,
            log_probability,
            uses: (!automaton.has_empty_rules && self.sets.span_table.is_none()).then_some(
                FinishUses {
                    log_probability,
                    by_finish: swept.uses,
                },
            ),
        })
    }
}
