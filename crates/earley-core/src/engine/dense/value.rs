//! The kinds of number that a row can hold.

use crate::engine::automaton::Finish;
use crate::engine::numbers::Score;

/// A number that fits a lane of a vector instruction.
pub(crate) trait Value: Copy + PartialEq {
    /// The value of no tree.
    const ZERO: Self;
    /// The value of a rule that changes nothing.
    const ONE: Self;

    fn plus(self, other: Self) -> Self;

    fn times(self, other: Self) -> Self;

    /// Whether it is so near zero that a product with it could underflow.
    #[inline(always)]
    fn is_tiny(self) -> bool {
        false
    }
}

/// The weight of the rules that a finish ends. In an empty table, all are one.
pub(super) fn weight_of<V: Value>(weights: &[V], finish: Finish) -> V {
    weights.get(finish.index()).copied().unwrap_or(V::ONE)
}

impl Value for Score {
    const ZERO: Self = Self(f64::NEG_INFINITY);
    const ONE: Self = Self(0.0);

    /// `f64::max` would also test for NaN, which no score is.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(if self.0 > other.0 { self.0 } else { other.0 })
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// A sum of weights, or a rough count.
impl Value for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other
    }

    /// Two larger values and a rule's weight, which is at least 1e-30, have a product that floating point still holds.
    #[inline(always)]
    fn is_tiny(self) -> bool {
        (self > 0.0) & (self < 1e-138)
    }
}

/// The low 64 bits of a count.
impl Value for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }
}
