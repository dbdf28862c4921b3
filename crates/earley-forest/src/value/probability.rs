//! The sum of the weights of all trees.

use earley_core::LimitError;
use earley_core::internal::Meter;

use super::linear::{Closed, Eliminated};
use super::{Cycle, Scaled, Semiring};
use crate::Forest;

/// Newton's method gains at least a bit in each step.
const MOST_STEPS: usize = 200;
/// Relative changes of a step.
const NEARLY_SETTLED: f64 = 1e-6;
const SETTLED: f64 = 1e-15;
/// A loop whose weight is this close to 1 is taken to diverge.
const ROUNDING: f64 = 1e-14;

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

    fn solve(&self, cycle: &Cycle<Scaled>) -> Option<Vec<Scaled>> {
        cycle.within_limits(|meter| self.newton(cycle, meter))
    }
}

impl Probability {
    /// Newton's method from zero (Etessami and Yannakakis, 2009), in the form that needs no subtraction. One
    /// step is exact unless a rule has two children in the cycle, which only empty constituents can.
    fn newton(&self, cycle: &Cycle<Scaled>, meter: &mut Meter) -> Result<Vec<Scaled>, LimitError> {
        let sum_terms = |degree: usize, at: &[Scaled]| {
            let mut sums = vec![Scaled::ZERO; cycle.unknowns()];
            for term in cycle
                .terms()
                .iter()
                .filter(|term| term.factors().count() == degree)
            {
                self.add(
                    &mut sums[term.target()],
                    &term
                        .factors()
                        .fold(*term.coefficient(), |product, unknown| {
                            product.times(at[unknown])
                        }),
                );
            }
            sums
        };
        let mut values = vec![Scaled::ZERO; cycle.unknowns()];
        let mut shortfall = sum_terms(0, &[]);
        let mut last_change = 1.0;
        for _ in 0..MOST_STEPS {
            let slopes = cycle.terms().iter().flat_map(|term| {
                let slope = |unknown: usize, other: Option<usize>| {
                    (
                        term.target(),
                        unknown,
                        other
                            .map_or(Scaled::ONE, |other| values[other])
                            .times(*term.coefficient()),
                    )
                };
                let first = term.factors().next();
                let second = term.factors().nth(1);
                first
                    .map(|unknown| slope(unknown, second))
                    .into_iter()
                    .chain(second.map(|unknown| slope(unknown, first)))
            });
            let step = Eliminated::new(self, cycle.unknowns(), slopes, meter)?
                .solve(self, shortfall, meter)?;
            // At a double root the slope reaches 1, and rounding decides on which side.
            if last_change < NEARLY_SETTLED && step.iter().any(|step| step.is_infinite()) {
                break;
            }
            for (value, step) in values.iter_mut().zip(&step) {
                self.add(value, step);
            }
            shortfall = sum_terms(2, &step);
            last_change = step
                .iter()
                .zip(&values)
                .map(|(step, value)| step.over(*value))
                .fold(0.0, f64::max);
            if last_change < SETTLED || shortfall.iter().all(|missing| missing.is_zero()) {
                break;
            }
        }
        Ok(values)
    }
}

impl Closed for Probability {
    fn star(&self, value: &Scaled) -> Scaled {
        // Weights such as 0.1 and 10 multiply to 1 only up to rounding.
        let gap = 1.0 - value.over(Scaled::ONE);
        if gap > ROUNDING {
            Scaled::new(1.0 / gap)
        } else {
            Scaled::INFINITE
        }
    }

    fn is_zero(&self, value: &Scaled) -> bool {
        value.is_zero()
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
        Ok(forest
            .closed_inside(&Probability, &forest.derivations.budget())?
            .total()
            .ln())
    }
}
