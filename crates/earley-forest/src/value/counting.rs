use earley_core::LimitError;
use earley_core::derivations::Number;

use super::semiring::{Closed, into_limit};
use super::{Count, Semiring};
use crate::Forest;

/// The semiring in which every tree is worth 1.
pub(crate) struct Counting;

impl Semiring for Counting {
    type Value = Count;

    fn zero(&self) -> Count {
        0.into()
    }

    fn one(&self) -> Count {
        1.into()
    }

    fn add(&self, sum: &mut Count, value: &Count) {
        sum.add_product(value, &self.one());
    }

    fn multiply(&self, left: &Count, right: &Count) -> Count {
        left.product(right)
    }

    #[inline]
    fn add_product(&self, sum: &mut Count, left: &Count, right: &Count) {
        sum.add_product(left, right);
    }

    fn heap_bytes(&self, value: &Count) -> usize {
        value.heap_bytes()
    }
}

impl Closed for Counting {
    fn minus(value: &Count, other: &Count) -> Count {
        value.minus(other)
    }

    /// Every node of a forest has a finite tree, so each turn of a cycle gives another.
    fn of_any_cycle(&self) -> Option<Count> {
        Some(Count::INFINITE)
    }
}

/// Counting in one machine word, which sticks at its highest value.
struct Saturating;

impl Semiring for Saturating {
    type Value = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, sum: &mut u64, value: &u64) {
        *sum = sum.saturating_add(*value);
    }

    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        left.saturating_mul(*right)
    }
}

impl Forest {
    /// The number of trees: exact at any size, and infinite if the forest has a cycle. No tree is listed.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn count(&self) -> Result<Count, LimitError> {
        let forest = self.whole()?;
        if forest.is_cyclic() {
            return Ok(Count::INFINITE);
        }
        let budget = forest.derivations.budget();
        // No node has zero trees, so an overflow anywhere reaches the root.
        let counted = forest.inside(&Saturating, None, &budget);
        let in_a_word = *counted.map_err(into_limit)?.total();
        if in_a_word < u64::MAX {
            return Ok(in_a_word.into());
        }
        Ok(forest.closed_inside(&Counting, &budget)?.total().clone())
    }
}
