//! The log weight of the best tree.

use earley_core::derivations::score;

use super::{Cycle, Semiring, Values};
use crate::{Error, Forest};

pub(crate) struct Viterbi;

/// Whether a score is better by more than rounding, so that a cycle of weight 1 does not seem to gain.
pub(crate) fn improves(new: f64, old: f64) -> bool {
    new > old && (old == f64::NEG_INFINITY || new - old > 1e-14 * old.abs().max(10.0))
}

impl Semiring for Viterbi {
    type Value = f64;

    fn zero(&self) -> f64 {
        f64::NEG_INFINITY
    }

    fn one(&self) -> f64 {
        0.0
    }

    fn add(&self, sum: &mut f64, value: &f64) {
        *sum = sum.max(*value);
    }

    fn multiply(&self, left: &f64, right: &f64) -> f64 {
        left + right
    }

    fn weight(&self, weight: f64) -> Option<f64> {
        Some(score(weight))
    }

    fn span_score(&self, score: f64) -> Option<f64> {
        Some(score)
    }

    /// Bellman and Ford: if a round for each unknown is not enough, some cycle gains.
    fn solve(&self, cycle: &Cycle<f64>) -> Option<Vec<f64>> {
        let mut best = vec![self.zero(); cycle.unknowns()];
        let has_settled = cycle.within_limits(|meter| {
            for _ in 0..=cycle.unknowns() {
                let mut improved = false;
                for term in cycle.terms() {
                    let score = term
                        .factors()
                        .fold(*term.coefficient(), |sum, unknown| sum + best[unknown]);
                    if improves(score, best[term.target()]) {
                        best[term.target()] = score;
                        improved = true;
                    }
                }
                if !improved {
                    return Ok(true);
                }
                meter.step(cycle.terms().len())?;
            }
            Ok(false)
        })?;
        (has_settled && best.iter().all(|score| score.is_finite())).then_some(best)
    }
}

impl Viterbi {
    pub(crate) fn scores(forest: &Forest) -> Result<Values<f64>, Error> {
        forest
            .inside(&Self, None, &forest.derivations.budget())
            .map_err(|error| match error {
                Error::Infinite(cycle) => Error::NoBest(cycle),
                other => other,
            })
    }
}
