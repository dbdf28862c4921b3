//! The sum of the weights of all trees.

use earley_core::LimitError;
use earley_core::derivations::newton;

use super::{Closed, Cycle, Scaled, Semiring};
use crate::Forest;

pub(crate) struct Probability;

impl Semiring for Probability {
    type Value = Scaled;

    fn zero(&self) -> Scaled {
        Scaled::ZERO
    }

    fn one(&self) -> Scaled {
        Scaled::ONE
    }

    #[inline]
    fn add(&self, sum: &mut Scaled, value: &Scaled) {
        *sum = sum.plus(*value);
    }

    #[inline]
    fn multiply(&self, left: &Scaled, right: &Scaled) -> Scaled {
        left.times(*right)
    }

    #[inline]
    fn add_product(&self, sum: &mut Scaled, left: &Scaled, right: &Scaled) {
        *sum = sum.plus(left.times(*right));
    }

    fn weight(&self, weight: f64) -> Option<Scaled> {
        Some(Scaled::new(weight))
    }

    fn span_score(&self, score: f64) -> Option<Scaled> {
        Some(Scaled::exp(score))
    }

    fn solve(&self, cycle: &Cycle<Scaled>) -> Option<Vec<Scaled>> {
        cycle.within_limits(|meter| newton(cycle.unknowns(), cycle.terms(), meter))
    }
}

impl Closed for Probability {
    fn minus(value: &Scaled, other: &Scaled) -> Scaled {
        value.minus(*other)
    }
}

impl Forest {
    /// The natural logarithm of the sum of the weights of all trees, those that go round cycles included.
    /// It is infinite if the sum diverges.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn log_probability(&self) -> Result<f64, LimitError> {
        let forest = self.whole()?;
        if let Some(Some(posterior)) = forest.extras.posterior.get() {
            return Ok(posterior.total().ln());
        }
        Ok(forest
            .closed_inside(&Probability, &forest.derivations.budget())?
            .total()
            .ln())
    }
}
