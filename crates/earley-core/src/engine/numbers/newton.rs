//! Newton's method, for the equations of a cycle.

use super::{Eliminated, Scaled, Term};
use crate::limits::{LimitError, Meter};

/// Newton's method gains at least a bit in each step.
const MOST_STEPS: usize = 200;
/// Away from a double root, it doubles the digits in each step.
const MOST_STEPS_AT_A_SIMPLE_ROOT: usize = 18;
/// Relative changes of a step.
const NEARLY_SETTLED: f64 = 1e-6;
pub(super) const SETTLED: f64 = 1e-15;

impl Term<Scaled> {
    /// Its value, if the unknowns have these.
    pub(super) fn at(&self, values: &[Scaled]) -> Scaled {
        let factors = self.factors().map(|unknown| values[unknown]);
        factors.fold(self.coefficient, Scaled::times)
    }

    /// Its derivative by each of its unknowns, as an entry of a matrix.
    fn slopes(&self, values: &[Scaled]) -> impl Iterator<Item = (usize, usize, Scaled)> {
        let [first, second] = self.factors;
        [(first, second), (second, first)]
            .into_iter()
            .filter_map(|(unknown, other)| {
                let factor = other.map_or(Scaled::ONE, |other| values[other]);
                Some((self.target, unknown?, factor.times(self.coefficient)))
            })
    }
}

/// The least solution, by Newton's method from zero (Etessami and Yannakakis, 2009), in the form that needs no
/// subtraction. One step is exact unless a term has two unknowns.
pub fn newton(
    unknowns: usize,
    terms: &[Term<Scaled>],
    meter: &mut Meter,
) -> Result<Vec<Scaled>, LimitError> {
    let sum_terms = |degree: usize, values: &[Scaled]| {
        let mut sums = vec![Scaled::ZERO; unknowns];
        for term in terms.iter().filter(|term| term.factors().count() == degree) {
            sums[term.target] = sums[term.target].plus(term.at(values));
        }
        sums
    };
    let mut values = vec![Scaled::ZERO; unknowns];
    let mut shortfall = sum_terms(0, &[]);
    let mut last_change = 1.0;
    let mut steps = 0;
    while steps < MOST_STEPS {
        steps += 1;
        let slopes = terms.iter().flat_map(|term| term.slopes(&values));
        let step = Eliminated::new(unknowns, slopes, meter)?.solve(shortfall, meter)?;
        // At a double root the slope reaches 1, and rounding decides on which side.
        if last_change < NEARLY_SETTLED && step.iter().any(|step| step.is_infinite()) {
            break;
        }
        for (value, step) in values.iter_mut().zip(&step) {
            *value = value.plus(*step);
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
    if steps > MOST_STEPS_AT_A_SIMPLE_ROOT
        && let Some(exact) = with_exact_ones(terms, &values, meter)?
    {
        return Ok(exact);
    }
    Ok(values)
}

/// The solution in which the values near 1 are exactly 1, if there is one.
///
/// Under `E -> E '+' E [0.5] | 'n' [0.5]`, the total of E solves `x = x²/2 + 1/2`, which has a double root at 1. Newton's
/// method finds only half the digits of such a root. A second such rule above the first has half of those, and so on.
fn with_exact_ones(
    terms: &[Term<Scaled>],
    values: &[Scaled],
    meter: &mut Meter,
) -> Result<Option<Vec<Scaled>>, LimitError> {
    const ROUNDING: f64 = 1e-14;
    let is_near = |value: Scaled, other: Scaled, tolerance: f64| {
        (value.is_zero() && other.is_zero()) || (value.over(other) - 1.0).abs() < tolerance
    };
    let is_one: Vec<bool> = values
        .iter()
        .map(|&value| is_near(value, Scaled::ONE, NEARLY_SETTLED))
        .collect();
    if !is_one.contains(&true) {
        return Ok(None);
    }
    // The other values follow from the ones, in a round for each child of the longest rule.
    let mut values = values.to_vec();
    for _ in 0..MOST_STEPS {
        for (value, _) in values
            .iter_mut()
            .zip(&is_one)
            .filter(|(_, is_one)| **is_one)
        {
            *value = Scaled::ONE;
        }
        let mut sums = vec![Scaled::ZERO; values.len()];
        for term in terms {
            sums[term.target] = sums[term.target].plus(term.at(&values));
        }
        meter.step(terms.len())?;
        if sums
            .iter()
            .zip(&values)
            .all(|(&sum, &value)| is_near(sum, value, ROUNDING))
        {
            return Ok(Some(values));
        }
        values = sums;
    }
    Ok(None)
}
