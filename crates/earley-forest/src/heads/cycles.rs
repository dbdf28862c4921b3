//! Sums over the turns of a cycle.

use earley_core::LimitError;

use crate::Error;

/// Goes round a cycle until its probabilities stop growing. `round` takes one more turn, and returns their sum.
///
/// Each turn adds a fixed share of what is still missing: in a treebank grammar, about 99%. Only a cycle whose
/// weight is very near 1 takes too many turns, and it is then refused by the name that `name` gives.
pub(super) fn settle_cycle(
    mut round: impl FnMut() -> Result<f64, LimitError>,
    name: impl FnOnce() -> String,
) -> Result<(), Error> {
    const MOST_ROUNDS: usize = 100_000;
    const ROUNDING: f64 = 1e-15;
    let mut before = 0.0;
    for _ in 0..MOST_ROUNDS {
        let sum = round()?;
        if sum - before <= ROUNDING * sum {
            return Ok(());
        }
        before = sum;
    }
    Err(Error::Infinite(name()))
}
