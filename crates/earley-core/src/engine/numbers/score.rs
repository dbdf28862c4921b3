//! The number for finding a best tree.

use super::Number;

/// The natural logarithm of a weight. The "sum" of two is the better one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Score(pub(crate) f64);

impl Number for Score {
    fn zero() -> Self {
        Self(f64::NEG_INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    fn is_zero(&self) -> bool {
        self.0 == f64::NEG_INFINITY
    }

    fn add_product(&mut self, left: &Self, right: &Self) {
        self.0 = self.0.max(left.0 + right.0);
    }

    #[inline]
    fn product(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn star(&self) -> Self {
        Self(if self.0 > 0.0 { f64::INFINITY } else { 0.0 })
    }
}
